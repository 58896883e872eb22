//! What the papers' examples share: one flag, a plot, and a table whose misses fail the run.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{Arg, Command, value_parser};

use crate::figure::Figure;
use crate::output;
use crate::plot::{self, Panel};

/// What an example has to show.
pub struct Showing {
    /// Printed above the table.
    pub preface: String,
    pub groups: Vec<Vec<Figure>>,
    pub panels: Vec<Panel>,
}

/// The `main` of the example `name`, which reproduces `paper`.
pub fn main(name: &'static str, paper: &str, compute: fn() -> Result<Showing>) -> ExitCode {
    let flag = Arg::new("plot").long("plot").value_name("OUT.svg").value_parser(value_parser!(PathBuf));
    let arguments = Command::new(name)
        .about(format!("Prints the figures of {paper} beside ours, and fails if one is missed"))
        .arg(flag.help(format!("Where to write the plot [default: {name}.svg]")))
        .get_matches();
    let path = arguments.get_one("plot").cloned().unwrap_or_else(|| PathBuf::from(format!("{name}.svg")));
    output::exit_code(compute().and_then(|Showing { preface, groups, panels }| {
        output::write(&path, plot::svg(&panels, 2)?)?;
        let mut stdout = io::stdout().lock();
        writeln!(stdout, "{preface}\n\n{:56}{:>11}{:>11}   held to", "", "paper", "ours")?;
        for group in &groups {
            group.iter().try_for_each(|figure| writeln!(stdout, "{figure}"))?;
            writeln!(stdout)?;
        }
        writeln!(stdout, "The plot is in {}", path.display())?;
        let missed = groups.iter().flatten().filter(|figure| !figure.is_met()).count();
        ensure!(missed == 0, "{missed} figures were missed");
        Ok(())
    }))
}
