//! Moments by characteristics, Fourier-Galerkin and DG.

#![cfg(feature = "std")]

#[path = "../../examples/moments/burgers.rs"]
mod burgers;
#[path = "../../examples/support/figure.rs"]
mod figure;
#[path = "../../examples/moments/problems.rs"]
mod problems;
#[allow(dead_code)]
#[path = "../../examples/moments/tables.rs"]
mod tables;

mod errors;
mod paper;
mod probe;
mod solvers;

use std::f64::consts::TAU;

use problems::{ANALYTIC, INTERFACE, Problem, SINE};
use ungibbs::solve::moments::{Field, Medium};

const BOX: Field<'static, f64> = Field::steps(&[1.0, 2.5], &[0.0, 1.0, 0.0]);
const SWELL: Field<'static, f64> = Field::smooth(&|x: f64| 1.0 + 0.5 * x.sin());
/// Section 2.1: initial data with jumps in a smooth medium.
const ROUGH_DATA: Problem<1> = Problem { medium: Medium::advection(SWELL), initial: [BOX], weight: [SINE], time: 1.0 };
/// Section 2.2: a source with jumps.
const ROUGH_SOURCE: Problem<1> =
    Problem { medium: Medium::advection(SWELL).source([BOX]), initial: [Field::constant(0.0)], ..ROUGH_DATA };
/// Speed and reaction vary within each layer.
const CURVED: Problem<1> = Problem {
    medium: Medium::advection(Field::piecewise(&[INTERFACE], &|x: f64| {
        if x < INTERFACE { 1.0 + 0.3 * x.sin() } else { 0.5 + 0.1 * (2.0 * x).cos() }
    }))
    .reaction(Field::piecewise(&[INTERFACE], &|x: f64| if x < INTERFACE { x / 2.0 } else { 0.2 })),
    ..ANALYTIC
};

/// The L2 norm of a smooth periodic function, by the trapezoidal rule.
fn norm(square: impl Fn(f64) -> f64) -> f64 {
    ((0..512).map(|j| square(TAU * f64::from(j) / 512.0)).sum::<f64>() * TAU / 512.0).sqrt()
}
