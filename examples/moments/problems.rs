//! The linear problems of Zudrop and Hesthaven (2015), and some that go past the paper.

// The example and the tests each use a part of this file.
#![allow(dead_code)]

use std::f64::consts::{PI, TAU};

use ungibbs::solve::Stepping;
use ungibbs::solve::moments::{Auxiliary, DgOptions, Field, Medium, Moments, Reading};
use ungibbs::{Error, heap};

pub const INTERFACE: f64 = TAU / 3.0;
pub const SINE: Field<'static, f64> = Field::smooth(&f64::sin);
/// The speed of eqs. 5.1 and 5.7.
pub const LAYERS: Field<'static, f64> = Field::steps(&[INTERFACE], &[1.0, 0.5]);
/// Eq. 5.2.
const RIPPLES: Field<'static, f64> = Field::smooth(&|x: f64| {
    (5.0 * x + 0.1).cos() + 0.1 * (9.0 * x).cos() + 1e-3 * (20.0 * x).sin() + 1e-4 * (44.0 * x).sin()
});

/// Initial data in a medium, and the weight of a moment at a later time.
#[derive(Clone, Copy)]
pub struct Problem<const K: usize> {
    pub medium: Medium<'static, f64, K>,
    pub initial: [Field<'static, f64>; K],
    pub weight: [Field<'static, f64>; K],
    pub time: f64,
}

/// Section 5.1.
pub const ADVECTION: Problem<1> =
    Problem { medium: Medium::advection(LAYERS), initial: [RIPPLES], weight: [SINE], time: 1.0 };
/// The same with data whose modes never end, so that the decay of the error is truly exponential.
pub const ANALYTIC: Problem<1> =
    Problem { initial: [Field::smooth(&|x: f64| 1.0 / (1.25 - (x - 1.0).cos()))], ..ADVECTION };
/// Section 5.2.
pub const REACTION: Problem<1> =
    Problem { medium: Medium::still().reaction(Field::steps(&[INTERFACE], &[1.0, 0.0])), ..ADVECTION };
/// Section 5.3.
pub const WAVES: Problem<2> = Problem {
    medium: Medium::waves(LAYERS, LAYERS),
    initial: [
        Field::smooth(&|x: f64| {
            (4.0 * x + 0.2).cos() + 0.1 * (7.0 * x).cos() + 1e-3 * (16.0 * x).sin() + 1e-4 * (44.0 * x).sin()
        }),
        Field::smooth(&|x: f64| {
            (5.0 * x + 0.1).sin() + 0.1 * (9.0 * x).sin() + 1e-3 * (20.0 * x).cos() + 1e-4 * (42.0 * x).cos()
        }),
    ],
    weight: [SINE; 2],
    time: 0.6,
};
/// The paper's weight sees only the wave that goes right.
pub const LEFT_GOING: Problem<2> = Problem { weight: [SINE, Field::smooth(&|x: f64| -x.sin())], ..WAVES };
/// The paper's medium never reflects.
pub const REFLECTING: Problem<2> = Problem { medium: Medium::waves(LAYERS, Field::constant(1.0)), ..WAVES };
/// Section 5.4.
pub const ELEMENTS: Problem<1> = Problem {
    medium: Medium::advection(Field::steps(&[1.0, 1.0 + INTERFACE], &[0.5, 1.0, 0.5])),
    initial: [Field::smooth(&|x: f64| {
        x.sin() + (2.0 * x + 0.32).sin() + (9.0 * x + 1.31).sin() + 0.1 * (12.0 * x + 2.11).sin()
    })],
    weight: [SINE],
    time: PI / 8.0,
};

/// The computed moments less the exact one.
#[derive(Clone, Copy, Debug)]
pub struct Errors {
    pub smooth: f64,
    pub oscillatory: f64,
}

impl<const K: usize> Problem<K> {
    pub fn auxiliary(&self) -> Result<Auxiliary<'static, f64, K>, Error> {
        Auxiliary::new(&self.medium, &Reading::integral(self.weight, self.time))
    }

    /// The moment by characteristics.
    pub fn exact(&self) -> Result<f64, Error> {
        self.auxiliary()?.read(&self.initial)
    }

    /// Takes a solver that has the medium to the reading's time, in steps of at most `step`.
    pub fn run<S: Moments<f64, K>>(&self, mut solver: S, step: f64) -> Result<S, Error> {
        solver.set_initial(&self.initial)?;
        solver.set_auxiliary(&self.auxiliary()?)?;
        solver.set_stepping(Stepping::new().max_step(step))?;
        solver.advance_to(self.time).map(|()| solver)
    }

    /// The Fourier-Galerkin solution with the modes up to `top`, free of errors in time.
    pub fn galerkin(&self, top: usize) -> Result<heap::Galerkin<f64, K>, Error> {
        let mut solver = heap::Galerkin::new(2 * top + 1)?;
        solver.set_medium(&self.medium)?;
        self.run(solver, 2.5e-4)
    }

    pub fn errors(&self, solver: &impl Moments<f64, K>) -> Result<Errors, Error> {
        let exact = self.exact()?;
        Ok(Errors {
            smooth: solver.smooth_moment(&self.weight)? - exact,
            oscillatory: solver.oscillatory_moment()? - exact,
        })
    }
}

impl Problem<1> {
    /// The DG solution of this `degree` on the paper's six elements.
    pub fn dg(&self, degree: usize, options: DgOptions<f64>) -> Result<heap::Dg<f64>, Error> {
        let mut solver = heap::Dg::new(degree + 1, 6)?;
        solver.set_medium(&self.medium)?;
        solver.set_options(options)?;
        self.run(solver, self.time / 2000.0)
    }
}

/// The integral of a field over 2π.
pub fn integral(field: Field<'_, f64>) -> Result<f64, Error> {
    let mut mean = heap::FourierSeries::new(1)?;
    field.modes(TAU, &mut mean).map(|()| TAU * mean.mode(0).re)
}
