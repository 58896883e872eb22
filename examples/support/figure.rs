//! A measurement beside a paper's figure, and the table that the papers' examples print.

// Each example and test uses a part of this file.
#![allow(dead_code)]

use std::fmt;
use std::io::{self, Write};

use anyhow::{Result, ensure};

/// One measurement and what it is held to.
#[derive(Debug)]
pub struct Figure {
    pub name: String,
    pub ours: f64,
    /// What the paper prints, if it does.
    pub paper: Option<f64>,
    /// The least and the most that count as met. A figure without them is there for comparison.
    pub bounds: Option<(f64, f64)>,
}

impl Figure {
    pub fn new(name: impl Into<String>, ours: f64) -> Self {
        Self { name: name.into(), ours, paper: None, bounds: None }
    }

    pub fn paper(self, paper: f64) -> Self {
        Self { paper: Some(paper), ..self }
    }

    pub fn between(self, least: f64, most: f64) -> Self {
        Self { bounds: Some((least, most)), ..self }
    }

    pub fn at_most(self, most: f64) -> Self {
        self.between(0.0, most)
    }

    pub fn is_met(&self) -> bool {
        self.bounds.is_none_or(|(least, most)| (least..=most).contains(&self.ours))
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let paper = self.paper.map_or(String::new(), |paper| format!("{paper:.2e}"));
        write!(f, "{:56}{paper:>10}{:>10.2e}", self.name, self.ours)?;
        match self.bounds {
            Some((0.0, most)) => write!(f, "   at most {most:.2e}")?,
            Some((least, most)) => write!(f, "   {least:.2e} to {most:.2e}")?,
            None => {}
        }
        f.write_str(if self.is_met() { "" } else { "   MISSED" })
    }
}

/// Prints the groups as one table, and fails if a figure is missed.
pub fn report(groups: &[Vec<Figure>]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    writeln!(stdout, "{:56}{:>10}{:>10}   held to", "", "paper", "ours")?;
    for group in groups {
        group.iter().try_for_each(|figure| writeln!(stdout, "{figure}"))?;
        writeln!(stdout)?;
    }
    let missed = groups.iter().flatten().filter(|figure| !figure.is_met()).count();
    ensure!(missed == 0, "{missed} figures were missed");
    Ok(())
}
