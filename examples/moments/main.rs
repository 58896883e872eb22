//! Moments of rough solutions: sections 5.1 to 5.5 of Zudrop and Hesthaven (2015), and a plot.

mod burgers;
#[path = "../support/figure.rs"]
mod figure;
#[path = "../support/output.rs"]
mod output;
#[path = "../support/paper.rs"]
mod paper;
#[path = "../support/plot.rs"]
mod plot;
mod problems;
mod tables;

use std::process::ExitCode;

use anyhow::Result;

use paper::Showing;
use plot::{Ink, Panel};
use tables::Table;

fn main() -> ExitCode {
    paper::main("moments", "Zudrop and Hesthaven (2015)", run)
}

fn run() -> Result<Showing> {
    let tables = [
        tables::advection()?,
        tables::analytic()?,
        tables::reaction()?,
        tables::waves()?,
        tables::central()?,
        tables::upwind()?,
        tables::before_the_shock()?,
        tables::after_the_shock()?,
    ];
    let moments: Vec<String> = tables.iter().map(|table| format!("{:26}{:.11e}", table.name, table.exact)).collect();
    Ok(Showing {
        preface: format!(
            "Exact moments, by characteristics:\n{}\n\nErrors are computed less exact. The paper shows only plots.",
            moments.join("\n")
        ),
        panels: tables.iter().map(panel).collect(),
        groups: tables.into_iter().map(|table| table.figures).collect(),
    })
}

fn panel(table: &Table) -> Panel {
    let rows = || table.errors.iter().map(|&(n, errors)| (n as f64, errors));
    Panel::new(table.name)
        .axes("N", "|error|")
        .log_y()
        .line_and_points("smooth", Ink::Orange, rows().map(|(n, errors)| (n, errors.smooth.abs())))
        .line_and_points("oscillatory", Ink::Blue, rows().map(|(n, errors)| (n, errors.oscillatory.abs().max(1e-17))))
}
