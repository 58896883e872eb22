//! How a solver chooses its steps.

use super::Stepper;
use crate::{Error, Real};

/// How [`Solver::advance_to`](super::Solver::advance_to) steps. By default: the solver's own stepper and stable step.
///
/// ```
/// use ungibbs::solve::{Stepper, Stepping};
///
/// const CAREFUL: Stepping<f32> = Stepping::new().stepper(Stepper::Rk4).max_step(1e-3).max_steps(5000);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Stepping<T> {
    pub(super) stepper: Option<Stepper>,
    pub(super) max_step: Option<T>,
    pub(super) fixed_step: Option<T>,
    max_steps: Option<usize>,
}

impl<T: Real> Stepping<T> {
    /// The defaults.
    pub const fn new() -> Self {
        Self { stepper: None, max_step: None, fixed_step: None, max_steps: None }
    }

    /// Uses this method instead of the solver's own.
    pub const fn stepper(self, stepper: Stepper) -> Self {
        Self { stepper: Some(stepper), ..self }
    }

    /// Keeps automatic steps at or below `dt`, for accuracy in time. It replaces a fixed step.
    pub const fn max_step(self, dt: T) -> Self {
        Self { max_step: Some(dt), fixed_step: None, ..self }
    }

    /// Takes steps of `dt`, and a shorter last one to land. A `dt` beyond the limit is [`Error::StepTooLarge`].
    pub const fn fixed_step(self, dt: T) -> Self {
        Self { fixed_step: Some(dt), max_step: None, ..self }
    }

    /// Bounds the steps of one call, 2^24 by default. A call stops as soon as it sees that it would need more.
    pub const fn max_steps(self, steps: usize) -> Self {
        Self { max_steps: Some(steps), ..self }
    }

    pub(super) fn budget(&self, default: usize) -> usize {
        self.max_steps.unwrap_or(default)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        self.max_step.or(self.fixed_step).map_or(Ok(()), check_step)
    }
}

pub(super) fn check_step<T: Real>(dt: T) -> Result<(), Error> {
    Error::require(dt > T::ZERO && dt.is_finite(), "the time step", "positive and finite")
}
