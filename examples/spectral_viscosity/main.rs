//! Legendre spectral viscosity on Burgers' equation: Table 4.1 of Guo, Ma and Tadmor (2001) beside ours, and a plot.

mod burgers;
mod entropy;
#[path = "../support/figure.rs"]
mod figure;
#[path = "../support/output.rs"]
mod output;
#[path = "../support/paper.rs"]
mod paper;
#[path = "../support/plot.rs"]
mod plot;
mod sharpening;
mod table;
mod waves;

use std::process::ExitCode;

use anyhow::Result;
use ungibbs::transform::Basis;
use ungibbs::{Error, heap};

use paper::Showing;
use plot::{Ink, Panel, Point};
use waves::Solution;

/// The degree of the plotted solutions.
const DEGREE: usize = 80;
/// The samples of the plotted periodic ones.
const SAMPLES: usize = 128;

fn main() -> ExitCode {
    paper::main("spectral_viscosity", "Guo, Ma and Tadmor (2001)", run)
}

fn run() -> Result<Showing> {
    let raw = |modes: &[f64]| curve(|x| Basis::Legendre.evaluate(modes, x));
    let linear = table::solve(DEGREE, table::linear(DEGREE))?;
    let curves = [
        ("as printed", Ink::Orange, raw(&table::solve(DEGREE, table::printed(DEGREE))?)?),
        ("linear profile", Ink::Green, raw(&linear)?),
        ("then least squares", Ink::Blue, table::sharpen(&linear, |sharp| curve(|x| sharp.evaluate(x)))?),
    ];
    let mut values = Panel::new(format!("Burgers at t = 1, degree {DEGREE}")).axes("x", "u");
    let mut errors = Panel::new("Error").axes("x", "|error|").log_y();
    for (label, ink, points) in curves {
        errors = errors.line(label, ink, points.iter().map(|&(x, u)| (x, (u - burgers::exact(x)).abs())));
        values = values.line(label, ink, points);
    }
    Ok(Showing {
        preface: "(a) and (b) are integrals of the error over |x| >= 0.2; the linear profile departs from the paper.\nThen come mean errors at the defaults, and the share of them that sharpening leaves.".into(),
        groups: vec![table::column_a()?, table::column_b::<f64>()?, table::column_b::<f32>()?, entropy::figures()?, sharpening::figures()?],
        panels: vec![values, errors, sharpened(waves::BUCKLEY_LEVERETT)?, sharpened(sharpening::FAN)?],
    })
}

/// The Fourier solver at its defaults, before and after sharpening.
fn sharpened(problem: waves::Problem) -> Result<Panel, Error> {
    let Solution { nodes, values, exact, grid } = problem.solve(waves::Method::Fourier, SAMPLES)?;
    let sharp = heap::Sharpener::new(SAMPLES)?.sharpen(&values, &grid)?.values().to_vec();
    let lines = [("exact", Ink::Grey, exact), ("solver", Ink::Orange, values), ("sharpened", Ink::Blue, sharp)];
    let panel = Panel::new(format!("{}, {SAMPLES} samples", problem.name)).axes("x", "u");
    Ok(lines.into_iter().fold(panel, |panel, (label, ink, row)| panel.line(label, ink, nodes.iter().copied().zip(row))))
}

fn curve(function: impl Fn(f64) -> Result<f64, Error>) -> Result<Vec<Point>, Error> {
    (0..600).map(|i| (f64::from(i) + 0.5) / 300.0 - 1.0).map(|x| Ok((x, function(x)?))).collect()
}
