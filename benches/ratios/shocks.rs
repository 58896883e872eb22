//! Error against time for the ENO spectral scheme and for WENO5, on Burgers' equation from 0.3 + 0.7 sin x to t = 4.

#[path = "../../examples/eno_burgers/burgers.rs"]
mod burgers;
mod weno;

use std::f64::consts::{PI, TAU};
use std::hint::black_box;

use ungibbs::heap;
use ungibbs::solve::{Burgers, Solver, Stepper, Stepping};

use crate::timing;
use burgers::{SINE, late_times, mean_error, smooth_error};

/// The whole-period error at which the two are compared.
const TARGET: f64 = 1e-4;
/// The grids on which both are tabulated.
const GRIDS: [usize; 5] = [16, 32, 64, 128, 512];
/// WENO5 takes whichever of these Δt/Δx reaches the target with the least work. ENO takes its own steps.
const WENO_COURANTS: [f64; 6] = [0.5, 0.8, 1.0, 1.1, 1.2, 1.3];
/// The Δt/Δx of WENO5 in the table, short enough not to spoil its accuracy away from the shock.
const TABLE_COURANT: f64 = 0.5;

fn eno(cells: usize) -> impl Solver<f64> {
    heap::Eno::new(cells, Burgers).expect("a valid length")
}

fn weno(cells: usize, courant: f64) -> impl Solver<f64> {
    let mut solver = heap::March::new(cells, weno::Weno::default()).expect("a valid length");
    let stepping = Stepping::new().stepper(Stepper::TvdRk3).max_step(courant * TAU / cells as f64);
    solver.set_stepping(stepping).expect("a valid step");
    solver
}

/// Solves from `initial`, and shows `visit` the solution at each of the late times.
fn solve(solver: &mut impl Solver<f64>, initial: &[f64], mut visit: impl FnMut(f64, &[f64])) {
    solver.set_values(initial).and_then(|()| solver.set_time(0.0)).expect("finite data");
    for time in late_times() {
        solver.advance_to(time).expect("a stable scheme");
        visit(time, solver.values());
    }
}

/// The mean whole-period error over t in [2, 4], and the error away from the shock at t = 2.
fn errors(mut solver: impl Solver<f64>) -> (f64, f64) {
    let (cells, mut errors) = (solver.values().len(), Vec::new());
    solve(&mut solver, &SINE.averages(cells, 0.0), |time, values| {
        let exact = SINE.averages(cells, time);
        errors.push((mean_error(values, &exact), smooth_error(values, &exact, PI + 0.3 * time)));
    });
    (errors.iter().map(|error| error.0).sum::<f64>() / errors.len() as f64, errors[0].1)
}

fn work(mut solver: impl Solver<f64>) -> impl FnMut() {
    let initial = SINE.averages(solver.values().len(), 0.0);
    move || solve(&mut solver, black_box(&initial), |_, values| _ = black_box(values))
}

/// The coarsest grid that meets the target, of 16, 20, 24, 28, 32, 40 and so on.
fn coarsest<S: Solver<f64>>(scheme: impl Fn(usize) -> S) -> usize {
    let mut grids = (2..10).flat_map(|doublings| (4..8).map(move |quarters| quarters << doublings));
    grids.find(|&cells| errors(scheme(cells)).0 <= TARGET).expect("a scheme that converges")
}

pub fn run() {
    println!("# cells: whole-period error, smooth-region error and microseconds, for ENO | WENO5");
    for cells in GRIDS {
        let (ours, peer) = timing::seconds(work(eno(cells)), work(weno(cells, TABLE_COURANT)));
        let row = |(whole, smooth), seconds: f64| format!("{whole:.1e} {smooth:.1e} {:6.0}", seconds * 1e6);
        println!("# {cells:3}: {} | {}", row(errors(eno(cells)), ours), row(errors(weno(cells, TABLE_COURANT)), peer));
    }
    let ours = coarsest(eno);
    let candidates = WENO_COURANTS.map(|courant| (coarsest(|cells| weno(cells, courant)), courant));
    let cost = |&(cells, courant): &(usize, f64)| (cells.pow(2) as f64 / courant) as u64;
    let (cells, courant) = candidates.into_iter().min_by_key(cost).expect("some candidates");
    println!("# an error of {TARGET:.0e} takes {ours} cells by ENO, and {cells} by WENO5 at dt/dx = {courant}");
    timing::ratio("eno-1e-4/weno5", work(eno(ours)), work(weno(cells, courant)));
}
