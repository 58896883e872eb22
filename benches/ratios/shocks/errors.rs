//! The two schemes, and their errors.

use std::f64::consts::{PI, TAU};

use ungibbs::heap;
use ungibbs::solve::{Burgers, Solver, Stepper, Stepping};

use super::burgers::{SINE, late_times, mean_error, smooth_error};
use super::weno::Weno;

/// The grids on which both are tabulated.
pub const GRIDS: [usize; 5] = [16, 32, 64, 128, 512];
/// The Δt/Δx of WENO5 in the table, short enough not to spoil its accuracy away from the shock.
pub const TABLE_COURANT: f64 = 0.5;

pub fn eno(cells: usize) -> impl Solver<f64> {
    heap::Eno::new(cells, Burgers).expect("a valid length")
}

pub fn weno(cells: usize, courant: f64) -> impl Solver<f64> {
    let mut solver = heap::March::new(cells, Weno::default()).expect("a valid length");
    let stepping = Stepping::new().stepper(Stepper::TvdRk3).max_step(courant * TAU / cells as f64);
    solver.set_stepping(stepping).expect("a valid step");
    solver
}

/// Solves from `initial`, and shows `visit` the solution at each of the late times.
pub fn solve(solver: &mut impl Solver<f64>, initial: &[f64], mut visit: impl FnMut(f64, &[f64])) {
    solver.set_values(initial).and_then(|()| solver.set_time(0.0)).expect("finite data");
    for time in late_times() {
        solver.advance_to(time).expect("a stable scheme");
        visit(time, solver.values());
    }
}

/// The mean whole-period error over t in [2, 4], and the error away from the shock at t = 2.
pub fn errors(mut solver: impl Solver<f64>) -> (f64, f64) {
    let (cells, mut errors) = (solver.values().len(), Vec::new());
    solve(&mut solver, &SINE.averages(cells, 0.0), |time, values| {
        let exact = SINE.averages(cells, time);
        errors.push((mean_error(values, &exact), smooth_error(values, &exact, PI + 0.3 * time)));
    });
    (errors.iter().map(|error| error.0).sum::<f64>() / errors.len() as f64, errors[0].1)
}
