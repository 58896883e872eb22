//! Problems on the period [−1, 1] with known entropy solutions, and the two viscous solvers on them.

use std::f64::consts::PI;

use ungibbs::reconstruct::Grid;
use ungibbs::solve::{Flux, FourierSvOptions, Periodic, Solver};
use ungibbs::transform::Basis;
use ungibbs::{Error, Real, heap};

/// States between which Osher's formula searches.
const STATES: u32 = 2000;

#[derive(Clone, Copy, Debug)]
pub enum Law {
    Advection,
    Burgers,
    Traffic,
    /// Oil and water, with a mobility ratio of 1/4.
    BuckleyLeverett,
    Cubic,
}

impl<T: Real> Flux<T> for Law {
    fn value(&self, u: T) -> T {
        let v = T::ONE - u;
        match self {
            Self::Advection => u,
            Self::Burgers => T::of(0.5) * u * u,
            Self::Traffic => u * v,
            Self::BuckleyLeverett => u * u / (u * u + T::of(0.25) * v * v),
            Self::Cubic => u * u * u,
        }
    }
    fn speed(&self, u: T) -> T {
        let (v, total) = (T::ONE - u, u * u + T::of(0.25) * (T::ONE - u) * (T::ONE - u));
        match self {
            Self::Advection => T::ONE,
            Self::Burgers => u,
            Self::Traffic => v - u,
            Self::BuckleyLeverett => T::of(0.5) * u * v / (total * total),
            Self::Cubic => T::of(3.0) * u * u,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Start {
    /// The second state between the two places, and the first elsewhere. The two waves must not meet.
    Square([f64; 2], [f64; 2]),
    /// A mean, and the amplitude of sin πx. A wave that breaks must obey Burgers' equation.
    Sine(f64, f64),
    /// Any periodic function, for advection.
    #[cfg_attr(not(test), allow(dead_code))]
    Shape(fn(f64) -> f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Problem {
    pub name: &'static str,
    pub law: Law,
    pub start: Start,
    pub time: f64,
}

pub const BUCKLEY_LEVERETT: Problem = Problem {
    name: "Buckley-Leverett",
    law: Law::BuckleyLeverett,
    start: Start::Square([0.0, 1.0], [-0.75, 0.0]),
    time: 0.3,
};
pub const CUBIC: Problem =
    Problem { name: "cubic", law: Law::Cubic, start: Start::Square([-1.0, 1.0], [-0.5, 0.5]), time: 0.15 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Fourier,
    Legendre,
}

fn wrap(x: f64) -> f64 {
    (x + 1.0).rem_euclid(2.0) - 1.0
}

impl Problem {
    pub fn initial(&self, x: f64) -> f64 {
        match self.start {
            Start::Square(states, [from, to]) => states[usize::from(from < x && x < to)],
            Start::Sine(mean, amplitude) => mean + amplitude * (PI * x).sin(),
            Start::Shape(shape) => shape(x),
        }
    }

    pub fn exact(&self, x: f64) -> f64 {
        let speed = |u: f64| self.law.speed(u);
        match (self.start, self.law) {
            (_, Law::Advection) | (Start::Shape(_), _) => self.initial(wrap(x - self.time)),
            (Start::Square([low, high], [from, to]), _) => {
                self.riemann(low, high, x - from) + self.riemann(high, low, x - to) - high
            }
            (Start::Sine(mean, _), law) => {
                // The foot of the characteristic. Burgers' shock stands at the end of the period that moves with the mean.
                let x = if let Law::Burgers = law { wrap(x - mean * self.time) + mean * self.time } else { x };
                let (mut low, mut high) = match law {
                    Law::Burgers if x > mean * self.time => (0.0, 1.0),
                    Law::Burgers => (-1.0, 0.0),
                    _ => (x - 2.0, x + 2.0),
                };
                for _ in 0..f64::MANTISSA_DIGITS {
                    let foot = 0.5 * (low + high);
                    *(if foot + self.time * speed(self.initial(foot)) < x { &mut low } else { &mut high }) = foot;
                }
                self.initial(low)
            }
        }
    }

    /// Osher's formula: the state at which t f(u) − xu is least if the states rise, and greatest if they fall.
    fn riemann(&self, left: f64, right: f64, x: f64) -> f64 {
        let cost = |u: f64| (right - left).signum() * (self.time * self.law.value(u) - x * u);
        let states = (0..=STATES).map(|i| left + (right - left) * f64::from(i) / f64::from(STATES));
        states
            .map(|u| (cost(u), u))
            .fold((f64::INFINITY, left), |best, next| if next.0 < best.0 { next } else { best })
            .1
    }

    /// By a solver at its defaults.
    pub fn solve<T: Real>(&self, method: Method, len: usize) -> Result<Solution<T>, Error> {
        if method == Method::Fourier {
            let mut solver = heap::FourierSv::new(len, self.law)?;
            solver.set_options(FourierSvOptions::new().period(T::of(2.0)))?;
            let nodes = (0..len).map(|j| (2 * j + 1) as f64 / len as f64 - 1.0).collect();
            return self.march(solver.grid(), nodes, &mut solver);
        }
        let mut solver = heap::LegendreSv::new(len, self.law, Periodic)?;
        let nodes = solver.nodes().map(T::to_f64).collect();
        self.march(solver.grid(), nodes, &mut solver)
    }

    fn march<T: Real>(
        &self,
        grid: Grid<T>,
        nodes: Vec<f64>,
        solver: &mut impl Solver<T>,
    ) -> Result<Solution<T>, Error> {
        solver.set_values(&nodes.iter().map(|&x| T::of(self.initial(x))).collect::<Vec<T>>())?;
        solver.advance_to(T::of(self.time))?;
        Ok(Solution {
            exact: nodes.iter().map(|&x| self.exact(x)).collect(),
            nodes,
            values: solver.values().to_vec(),
            grid,
        })
    }
}

pub struct Solution<T> {
    pub nodes: Vec<f64>,
    pub values: Vec<T>,
    pub exact: Vec<f64>,
    pub grid: Grid<T>,
}

impl<T: Real> Solution<T> {
    /// The mean over the period of the error of `values` at the nodes.
    pub fn error(&self, values: &[T]) -> Result<f64, Error> {
        let len = self.nodes.len();
        let mut weights = vec![2.0 / len as f64; len];
        if self.grid != Grid::periodic() {
            Basis::Legendre.lobatto(&mut vec![0.0; len], &mut weights)?;
        }
        let errors = values.iter().zip(&self.exact).map(|(value, exact)| (value.to_f64() - exact).abs());
        Ok(errors.zip(weights).map(|(error, weight)| error * weight / 2.0).sum())
    }
}
