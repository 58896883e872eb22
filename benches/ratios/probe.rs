//! A reading by the probe beside one by a Fourier-Galerkin solve, with the modes up to 32.

use std::hint::black_box;

use ungibbs::Error;
use ungibbs::solve::Solver;
use ungibbs::solve::moments::{Auxiliary, Field, Galerkin, Medium, Probe, Reading};
use ungibbs::transform::FourierSeries;

use crate::timing::ratio;

const LEN: usize = 65;

/// The solve is as cheap as it can be: the longest stable steps, with no auxiliary and no moment taken.
fn compare() -> Result<(), Error> {
    let medium = Medium::advection(Field::steps(&[2.0], &[1.0, 0.5]));
    let auxiliary = Auxiliary::new(&medium, &Reading::integral([Field::smooth(&f64::sin)], 1.0))?;
    let (mut probe, mut solver) = (Probe::<f64, LEN, 1>::new(), Galerkin::<f64, LEN, 1>::new());
    let (values, mut series) = ([0.1; LEN], FourierSeries::<f64, LEN>::new());
    series.set_modes(&[0.1.into(); LEN / 2 + 1])?;
    probe.set(&auxiliary)?;
    solver.set_medium(&medium)?;
    let mut solve = || {
        let done = solver.set_time(0.0).and(solver.set_values(black_box(&values))).and(solver.advance_to(1.0));
        done.expect("the medium is valid");
    };
    ratio("solve/probe-reading", &mut solve, || _ = black_box(probe.read([black_box(&series)])));
    ratio("probe-setup/solve", || _ = black_box(probe.set(&auxiliary)), solve);
    Ok(())
}

pub fn run() {
    compare().expect("the medium is valid");
}
