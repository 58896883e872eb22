//! A measurement beside a paper's figure.

// Each example and test uses a part of this file.
#![allow(dead_code)]

use std::fmt;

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

    /// Within this share of `expected`, of either sign.
    pub fn near(self, expected: f64, share: f64) -> Self {
        self.between(expected - share * expected.abs(), expected + share * expected.abs())
    }

    /// Also within a factor of 2 of an error that is pinned.
    pub fn documented(self, error: f64) -> Self {
        let (least, most) = self.bounds.unwrap_or((0.0, f64::INFINITY));
        self.between(least.max(error / 2.0), most.min(2.0 * error))
    }

    pub fn is_met(&self) -> bool {
        self.bounds.is_none_or(|(least, most)| (least..=most).contains(&self.ours))
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let paper = self.paper.map_or(String::new(), |paper| format!("{paper:.3e}"));
        write!(f, "{:56}{paper:>11}{:>11.3e}", self.name, self.ours)?;
        match self.bounds {
            Some((0.0, most)) => write!(f, "   at most {most:.2e}")?,
            Some((least, most)) => write!(f, "   {least:.3e} to {most:.3e}")?,
            None => {}
        }
        f.write_str(if self.is_met() { "" } else { "   MISSED" })
    }
}

/// For tests: there are `count` figures, and none is missed.
#[track_caller]
pub fn assert_met(figures: Result<Vec<Figure>, ungibbs::Error>, count: usize) {
    let figures = figures.expect("the figures can be computed");
    let missed: Vec<String> = figures.iter().filter(|figure| !figure.is_met()).map(Figure::to_string).collect();
    assert!(missed.is_empty(), "{missed:#?}");
    assert_eq!(figures.len(), count);
}
