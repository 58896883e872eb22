//! Section 5.5: Burgers' equation from u = 2 + ½ sin 2x, with a bump for the auxiliary.
//!
//! The potential φ, with φ_x = u, is constant along dx/dt = u/2, also through shocks. So is v, which gives it exactly.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use ungibbs::solve::moments::{DgOptions, Field, Moments};
use ungibbs::solve::{Solver, Stepping};
use ungibbs::{Error, heap};

use super::problems::{Errors, integral};

/// The bump's half-width.
const EPSILON: f64 = 0.25;
const ELEMENTS: usize = 12;
/// The α of the flux: half the largest speed.
const ALPHA: f64 = 1.25;

fn initial(x: f64) -> f64 {
    2.0 + 0.5 * (2.0 * x).sin()
}

/// Eq. 5.11.
fn bump(x: f64) -> f64 {
    let inside = 1.0 - ((x - PI) / EPSILON).powi(2);
    if inside > 0.0 { (-1.0 / inside).exp() / EPSILON } else { 0.0 }
}

/// Where a `function` that crosses `level` once, upward, does so.
fn root(level: f64, span: (f64, f64), function: impl Fn(f64) -> f64) -> f64 {
    let halve = |(low, high): (f64, f64), _| {
        let middle = 0.5 * (low + high);
        if function(middle) < level { (middle, high) } else { (low, middle) }
    };
    (0..60).fold(span, halve).1
}

/// The foot of the entropy characteristic. In the frame of the mean flow the shocks stand at odd multiples of π/2.
fn foot(x: f64, time: f64) -> f64 {
    let centre = ((x - 2.0 * time) / PI).round() * PI;
    let offset = x - 2.0 * time - centre;
    centre + root(offset.abs(), (0.0, FRAC_PI_2), |y| y + 0.5 * time * (2.0 * y).sin()).copysign(offset)
}

fn potential(y: f64, time: f64) -> f64 {
    2.0 * y - 0.25 * (2.0 * y).cos() + 0.5 * time * initial(y).powi(2)
}

/// The integral of u times `weight` at `time`.
pub fn moment(time: f64, weight: &dyn Fn(f64) -> f64) -> Result<f64, Error> {
    integral(Field::piecewise(&shocks(time), &|x: f64| initial(foot(x, time)) * weight(x)))
}

fn shocks(time: f64) -> [f64; 2] {
    let first = (FRAC_PI_2 + 2.0 * time) % PI;
    [first, first + PI]
}

/// v at `time`.
pub fn auxiliary(x: f64, time: f64) -> f64 {
    bump(root(potential(foot(x, time), time), (-TAU, 2.0 * TAU), |y| potential(y, 0.0)))
}

/// The moment, which is the same at all times.
pub fn exact() -> Result<f64, Error> {
    moment(0.0, &bump)
}

/// The errors at `time`, and the defect C′.
pub fn solve(degree: usize, time: f64) -> Result<(Errors, f64), Error> {
    let mut solver = heap::Dg::new(degree + 1, ELEMENTS)?;
    solver.set_burgers(TAU)?;
    solver.set_options(DgOptions::new().dissipation(ALPHA))?;
    solver.set_initial(&[Field::smooth(&initial)])?;
    solver.set_auxiliary(&[Field::smooth(&bump)])?;
    solver.set_stepping(Stepping::new().max_step(FRAC_PI_2 / (16 * (degree + 1).pow(2)).max(2000) as f64))?;
    solver.advance_to(time)?;
    let (smooth, exact) =
        (solver.smooth_moment(&[Field::piecewise(&shocks(time), &|x: f64| auxiliary(x, time))])?, exact()?);
    Ok((Errors { smooth: smooth - exact, oscillatory: solver.oscillatory_moment()? - exact }, solver.defect()))
}
