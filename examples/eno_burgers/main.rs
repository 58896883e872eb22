//! The ENO spectral scheme on Burgers' equation: the figures of Cai, Gottlieb and Shu (1989) beside ours, and a plot.

mod burgers;
#[path = "../support/figure.rs"]
mod figure;
mod figures;
#[path = "../support/output.rs"]
mod output;
#[path = "../support/paper.rs"]
mod paper;
#[path = "../support/plot.rs"]
mod plot;
mod sawtooth;
#[path = "../support/signals.rs"]
mod signals;
mod spiral;
mod steady;

use std::f64::consts::TAU;

use std::process::ExitCode;

use anyhow::Result;

use ungibbs::solve::{EnoOptions, Solver};

use burgers::{Problem, SINE};
use figures::TWO_SHOCKS;
use paper::Showing;
use plot::{Ink, Panel, Point};
use spiral::Arm;

/// The exact solutions are drawn from this many cells.
const FINE: usize = 512;

fn main() -> ExitCode {
    paper::main("eno_burgers", "Cai, Gottlieb and Shu (1989)", run)
}

fn run() -> Result<Showing> {
    let arm = Arm::solve()?;
    let panels = vec![
        profile("Example 3 at t = 2, 64 cells", SINE, 2.0)?,
        pointwise_errors()?,
        profile("Two shocks at t = 2, 64 cells", TWO_SHOCKS, 2.0)?,
        steady_state()?,
        stand_in(&arm)?,
    ];

    let groups = vec![
        sawtooth::tables(false)?,
        sawtooth::tables(true)?,
        figures::table_3()?,
        figures::table_4()?,
        figures::table_5()?,
        figures::at_the_shock(EnoOptions::new())?,
        steady::figures()?,
        arm.figures()?,
    ];
    let preface = "The stand-in replaces Example 2, whose data the paper does not give.".into();
    Ok(Showing { preface, groups, panels })
}

fn at_centres(values: &[f64]) -> Vec<Point> {
    values.iter().enumerate().map(|(cell, &value)| (TAU * cell as f64 / values.len() as f64, value)).collect()
}

fn solution(problem: Problem, cells: usize, options: EnoOptions<f64>, time: f64) -> Result<Vec<f64>> {
    let mut solver = figures::start(problem, cells, options)?;
    solver.advance_to(time)?;
    Ok(solver.values().to_vec())
}

fn profile(title: &str, problem: Problem, time: f64) -> Result<Panel> {
    let solved = |options| solution(problem, 64, options, time).map(|values| at_centres(&values));
    Ok(Panel::new(title)
        .axes("x", "u")
        .line("exact", Ink::Grey, at_centres(&problem.averages(FINE, time)))
        .line("filter alone", Ink::Orange, solved(EnoOptions::new().sawtooth(false))?)
        .points("ENO", Ink::Blue, solved(EnoOptions::new())?))
}

/// The paper's Figure 7.
fn pointwise_errors() -> Result<Panel> {
    let mut panel = Panel::new("Example 3: error at t = 2").axes("x", "|error|").log_y();
    for (index, cells) in [16, 32, 64, 128].into_iter().enumerate() {
        let (values, exact) = (solution(SINE, cells, EnoOptions::new(), 2.0)?, SINE.averages(cells, 2.0));
        let errors: Vec<f64> = values.iter().zip(exact).map(|(value, exact)| (value - exact).abs()).collect();
        panel = panel.line(&format!("N = {cells}"), Ink::nth(index), at_centres(&errors));
    }
    Ok(panel)
}

/// The paper's Figure 8.
fn steady_state() -> Result<Panel> {
    let (solver, mut panel) =
        (steady::solve(steady::GRID)?, Panel::new("Example 4: steady state, 32 by 9").axes("x", "u"));
    let lines: Vec<_> = solver.values().chunks(steady::GRID.0).zip(solver.nodes()).collect();
    for ((values, y), ink) in [(lines[5], Ink::Blue), (lines[8], Ink::Orange)] {
        panel = panel.line("", ink, at_centres(&steady::INFLOW.averages(FINE, y + 1.0)));
        panel = panel.points(&format!("y = {y:.2}"), ink, at_centres(values));
    }
    Ok(panel)
}

/// In place of the paper's Figures 3 and 4.
fn stand_in(arm: &Arm) -> Result<Panel> {
    let [plain, sharp] = arm.approximations()?;
    let curve = |density: &[f64]| {
        let mut points: Vec<Point> = arm.phases.iter().map(|phase| phase % TAU).zip(density.iter().copied()).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points
    };
    Ok(Panel::new("A stand-in for Example 2: gas in a spiral arm")
        .axes("phase", "density")
        .line("exact", Ink::Grey, curve(&arm.density))
        .line("plain sum", Ink::Orange, curve(&plain))
        .line("with the sawtooth", Ink::Blue, curve(&sharp)))
}
