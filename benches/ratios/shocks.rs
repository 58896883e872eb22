//! Error against time for the ENO spectral scheme and for WENO5, on Burgers' equation from 0.3 + 0.7 sin x to t = 4.

#[path = "../../examples/eno_burgers/burgers.rs"]
mod burgers;
mod errors;
mod weno;

use std::hint::black_box;

use ungibbs::solve::Solver;

use crate::timing;
use burgers::SINE;
use errors::{GRIDS, TABLE_COURANT, eno, errors, solve, weno};

/// The whole-period error at which the two are compared.
const TARGET: f64 = 1e-4;
/// WENO5 takes whichever of these Δt/Δx reaches the target with the least work. ENO takes its own steps.
const WENO_COURANTS: [f64; 6] = [0.5, 0.8, 1.0, 1.1, 1.2, 1.3];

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
