//! The methods that all solvers share.

use super::{Setting, Stepping};
use crate::{Error, Real};

pub(super) mod sealed {
    use super::super::{State, System};
    use crate::Real;
    use crate::storage::Storage;

    /// What a solver gives the driver.
    pub(crate) trait Marching<T: Real> {
        type Storage: Storage;

        fn state(&self) -> &State<T, Self::Storage>;

        /// The state alone. C sets a solver up before it has its rows, so there this must not touch them.
        fn state_mut(&mut self) -> &mut State<T, Self::Storage> {
            self.split().0
        }

        /// The state and the right-hand side, borrowed apart. Tables that are built on first use are built here.
        fn split(&mut self) -> (&mut State<T, Self::Storage>, impl System<T>);
    }
}

/// What every solver can do. Each starts from zeros at time 0.
///
/// After an error the solver holds its last good state, and [`time`](Self::time) says when that was.
/// See [`March`](super::March) for an example.
pub trait Solver<T: Real>: sealed::Marching<T> {
    /// The unknowns; each solver says what they are.
    fn values(&self) -> &[T] {
        self.state().values()
    }

    /// Replaces the unknowns, and leaves the time as it is.
    ///
    /// # Errors
    /// A length other than that of [`values`](Self::values), NaN or infinity.
    fn set_values(&mut self, values: &[T]) -> Result<(), Error> {
        self.split().0.set_values(values)
    }

    /// The time that the unknowns belong to.
    fn time(&self) -> T {
        self.state().clock.time
    }

    /// Sets the clock, and leaves the unknowns as they are.
    ///
    /// # Errors
    /// A time that is not finite.
    fn set_time(&mut self, time: T) -> Result<(), Error> {
        Error::require(time.is_finite(), "the time", "finite")?;
        self.split().0.clock.set_time(time);
        Ok(())
    }

    /// How many steps the solver has taken since it was built.
    fn steps(&self) -> u64 {
        self.state().clock.steps
    }

    /// Chooses the stepper and the steps.
    ///
    /// # Errors
    /// A step that is not positive and finite.
    fn set_stepping(&mut self, stepping: Stepping<T>) -> Result<(), Error> {
        stepping.check()?;
        self.state_mut().clock.stepping = Setting::Given(stepping);
        Ok(())
    }

    /// The longest step that [`step`](Self::step) accepts now. It is infinite where nothing moves.
    fn step_limit(&mut self) -> T {
        let (state, mut system) = self.split();
        state.step_limit(&mut system)
    }

    /// Takes one step of `dt`.
    ///
    /// # Errors
    /// A `dt` that is not positive and finite, [`Error::StepTooLarge`] or [`Error::BlowUp`].
    fn step(&mut self, dt: T) -> Result<(), Error> {
        let (state, mut system) = self.split();
        state.step(&mut system, dt)
    }

    /// Marches in stable steps, and lands exactly on `time`.
    ///
    /// # Errors
    /// A `time` in the past or not finite, [`Error::BlowUp`], [`Error::TooManySteps`], or [`Error::StepTooLarge`] for a
    /// fixed step.
    fn advance_to(&mut self, time: T) -> Result<(), Error> {
        let (state, mut system) = self.split();
        state.advance_to(&mut system, time)
    }
}
