//! Hyperbolic heat transfer by Chebyshev collocation: the figures of Sarra (2003) beside ours, and a plot.

mod exact;
#[path = "../support/figure.rs"]
mod figure;
mod maccormack;
#[path = "../support/output.rs"]
mod output;
#[path = "../support/paper.rs"]
mod paper;
#[path = "../support/plot.rs"]
mod plot;
mod slabs;

use std::process::ExitCode;

use anyhow::Result;
use ungibbs::Error;

use paper::Showing;
use plot::{Ink, Panel, Point};
use slabs::{HEATED_WALL, PULSED, Slab, TIME};

fn main() -> ExitCode {
    paper::main("hyperbolic_heat", "Sarra (2003)", run)
}

fn run() -> Result<Showing> {
    Ok(Showing {
        preface: "Errors are the largest, each piece against its own side of the front. The paper's is under 4.5e-4 in example 1.".into(),
        groups: vec![HEATED_WALL.figures()?, PULSED.figures()?],
        panels: [panels(&HEATED_WALL)?, panels(&PULSED)?].concat(),
    })
}

fn panels(slab: &Slab) -> Result<[Panel; 2], Error> {
    let solution = slab.solve()?;
    let (_, sharp) = solution.sharpen()?;
    let raw: Vec<Point> = solution.nodes.into_iter().zip(solution.values).collect();
    let curves = [
        ("MacCormack", Ink::Grey, slab.maccormack()),
        ("collocation", Ink::Orange, raw),
        ("sharpened", Ink::Blue, sharp),
    ];
    let mut values = Panel::new(format!("{} at t = {TIME}", slab.name)).axes("x", "temperature");
    let mut errors = Panel::new("Error").axes("x", "|error|").log_y().y_range(1e-8..10.0);
    for (label, ink, points) in curves {
        errors = errors.line(label, ink, points.iter().map(|&(x, value)| (x, (value - slab.exact(x)).abs())));
        values = values.line(label, ink, points);
    }
    Ok([values, errors])
}
