//! The solver for a right-hand side of the user's own.

use core::fmt;

use super::{Marching, Solver, State, System};
use crate::Real;
use crate::storage::{Fixed, Storage};

/// Solves a [`System`] of `N` unknowns, by [`Stepper::Rk4`](super::Stepper::Rk4) unless told otherwise.
///
/// ```
/// use ungibbs::solve::{March, Solver, Stepper, Stepping, System};
///
/// struct Spring;
///
/// impl System<f64> for Spring {
///     fn rate(&mut self, _time: f64, _dt: f64, values: &[f64], rate: &mut [f64]) {
///         rate.copy_from_slice(&[values[1], -values[0]]);
///     }
///     fn step_limit(&mut self, stepper: Stepper, _time: f64, _values: &[f64]) -> f64 {
///         stepper.imaginary_limit()
///     }
/// }
///
/// let mut solver = March::<f64, 2, _>::new(Spring);
/// solver.set_values(&[1.0, 0.0])?;
/// solver.set_stepping(Stepping::new().max_step(0.01))?;
/// solver.advance_to(1.0)?;
/// assert!((solver.values()[0] - 1.0_f64.cos()).abs() < 1e-10);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type March<T, const N: usize, Y> = MarchIn<T, Fixed<N>, Y>;

/// [`March`] in any storage.
pub struct MarchIn<T: Real, S: Storage, Y> {
    state: State<T, S>,
    system: Y,
}

impl<T: Real, const N: usize, Y: System<T>> March<T, N, Y> {
    /// Zeros at time 0. `N` = 0 does not compile.
    pub const fn new(system: Y) -> Self {
        const { assert!(N > 0, "a system needs at least one unknown") };
        Self { state: State::new(), system }
    }
}

impl<T: Real, S: Storage, Y: System<T>> MarchIn<T, S, Y> {
    #[cfg(feature = "std")]
    pub(crate) fn build<R>(source: &mut R, len: usize, system: Y) -> Result<Self, crate::Error>
    where
        R: crate::storage::Source<Storage = S>,
    {
        Ok(Self { state: State::build(source, len)?, system })
    }

    /// The right-hand side.
    pub fn system(&self) -> &Y {
        &self.system
    }

    /// The right-hand side, to change between steps.
    pub fn system_mut(&mut self) -> &mut Y {
        &mut self.system
    }
}

impl<T: Real, S: Storage, Y: System<T>> Marching<T> for MarchIn<T, S, Y> {
    type Storage = S;

    fn state(&self) -> &State<T, S> {
        &self.state
    }
    fn split(&mut self) -> (&mut State<T, S>, impl System<T>) {
        (&mut self.state, &mut self.system)
    }
}

impl<T: Real, S: Storage, Y: System<T>> Solver<T> for MarchIn<T, S, Y> {}

impl<T: Real, S: Storage, Y> fmt::Debug for MarchIn<T, S, Y> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("March").field("state", &self.state).finish_non_exhaustive()
    }
}
