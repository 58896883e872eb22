//! A solver's state and clock, and the loop that advances them.

use core::fmt;

use super::stepper::{STAGE_ROWS, Stages};
use super::stepping::check_step;
use super::{Setting, Stepper, Stepping, System};
use crate::slices::{check_finite, check_len, copy, part};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::{Error, Real};

/// The default bound on the steps of one call: 2^24, up to which `f32` counts them exactly.
const MAX_STEPS: usize = 1 << 24;
/// The same for a steady state, where failure shows only when the steps are spent.
const MAX_SETTLING_STEPS: usize = 1 << 16;
/// A step may be this much longer than planned, so that rounding in the clock never leaves a sliver of a last step.
const STRETCH: f64 = 1.0 + 1.0 / 1024.0;

/// What every solver holds: the unknowns, the time, and memory for the stages.
pub struct State<T: Real, S: Storage> {
    /// The unknowns in use; 0 for all that the memory holds.
    len: usize,
    pub(super) clock: Clock<T>,
    rows: Rows<S, T, STAGE_ROWS>,
}

impl<T: Real, const N: usize> State<T, Fixed<N>> {
    /// `N` zeros at time 0.
    pub(crate) const fn new() -> Self {
        Self { len: 0, clock: Clock::new(), rows: [[T::ZERO; N]; STAGE_ROWS] }
    }
}

impl<T: Real, const N: usize, const K: usize, const C: usize> State<T, FixedGrid<N, K, C>> {
    /// `N` × `K` × `C` zeros at time 0.
    pub(crate) const fn grid() -> Self {
        Self { len: 0, clock: Clock::new(), rows: FixedGrid::rows(T::ZERO) }
    }
}

impl<T: Real, S: Storage> State<T, S> {
    /// `len` zeros at time 0.
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn build<R>(source: &mut R, len: usize) -> Result<Self, Error>
    where
        R: crate::storage::Source<Storage = S>,
    {
        crate::slices::check_range(len, 1, crate::slices::MAX_LEN)?;
        Ok(Self { len: 0, clock: Clock::new(), rows: source.rows::<T, STAGE_ROWS>(len, T::ZERO)? })
    }

    fn len(&self) -> usize {
        self.values().len()
    }

    pub(crate) fn values(&self) -> &[T] {
        self.values_among(1)
    }

    /// The unknowns of a state that can hold so many `copies` of them, and starts with one.
    pub(crate) fn values_among(&self, copies: usize) -> &[T] {
        let rows = self.rows.flat();
        part(rows, 0, if self.len == 0 { rows.len() / STAGE_ROWS / copies.max(1) } else { self.len })
    }

    /// Makes those the unknowns for every other method.
    pub(crate) fn start_among(&mut self, copies: usize) {
        self.len = self.values_among(copies).len();
    }

    pub(crate) fn set_values(&mut self, values: &[T]) -> Result<(), Error> {
        check_len(values.len(), self.len())?;
        check_finite(values)?;
        self.set_with(|new| copy(values, new))
    }

    /// Sets the state to what `fill` writes over a copy of it, if that is finite.
    pub(crate) fn set_with(&mut self, fill: impl FnOnce(&mut [T])) -> Result<(), Error> {
        self.resize_with(self.len(), |values| {
            fill(values);
            Ok(())
        })
    }

    /// The same for a `fill` that may fail, and a `len` that is the present one, or at least twice that and fits.
    pub(crate) fn resize_with(
        &mut self,
        len: usize,
        fill: impl FnOnce(&mut [T]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let stages = Stages::new(len, self.rows.flat_mut());
        copy(stages.values, stages.trial);
        fill(stages.trial)?;
        (self.clock.initial, self.len) = (check_finite(stages.trial)?, len);
        copy(stages.trial, stages.values);
        stages.carry.fill(T::ZERO);
        Ok(())
    }

    /// Changes the stepper that is used unless the user chooses another. It is RK4 at first.
    pub(crate) fn set_own_stepper(&mut self, stepper: Stepper) {
        self.clock.own_stepper = Setting::Given(stepper);
    }

    pub(crate) fn step_limit(&self, system: &mut dyn System<T>) -> T {
        system.step_limit(self.clock.stepper(), self.clock.time, self.values())
    }

    pub(crate) fn step(&mut self, system: &mut dyn System<T>, dt: T) -> Result<(), Error> {
        check_step(dt)?;
        let mut stages = Stages::new(self.len(), self.rows.flat_mut());
        if dt > self.clock.limit(system, stages.values)? {
            return Err(Error::StepTooLarge);
        }
        self.clock.step(system, &mut stages, dt)
    }

    /// Steps until one changes the state by at most `tolerance` of its size, both in the 1-norm.
    pub(crate) fn settle(&mut self, system: &mut dyn System<T>, tolerance: T) -> Result<(), Error> {
        Error::require(tolerance >= T::EPSILON, "the tolerance", "at least the float type's epsilon")?;
        let mut stages = Stages::new(self.len(), self.rows.flat_mut());
        for _ in 0..self.clock.stepping.get().budget(MAX_SETTLING_STEPS) {
            let dt = self.clock.plan(self.clock.limit(system, stages.values)?, system.step_fraction(), T::MAX)?;
            self.clock.step(system, &mut stages, dt)?;
            let change: T = stages.values.iter().zip(&*stages.trial).map(|(&new, &old)| (new - old).abs()).sum();
            if change <= tolerance * stages.trial.iter().map(|old| old.abs()).sum() {
                return Ok(());
            }
        }
        Err(Error::NoConvergence { task: "the march to a steady state" })
    }

    pub(crate) fn advance_to(&mut self, system: &mut dyn System<T>, time: T) -> Result<(), Error> {
        let mut stages = Stages::new(self.len(), self.rows.flat_mut());
        self.clock.advance_to(system, &mut stages, time)
    }
}

impl<T: Real, S: Storage> fmt::Debug for State<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State").field("len", &self.len()).field("time", &self.clock.time).finish_non_exhaustive()
    }
}

/// The part of a state that does not depend on its storage.
pub(super) struct Clock<T> {
    pub(super) time: T,
    /// What rounding has kept out of `time`.
    carry: T,
    pub(super) steps: u64,
    pub(super) stepping: Setting<Stepping<T>>,
    own_stepper: Setting<Stepper>,
    /// The largest absolute value that was set.
    initial: T,
}

impl<T: Real> Clock<T> {
    const fn new() -> Self {
        let (stepping, own_stepper) = (Setting::Default, Setting::Default);
        Self { time: T::ZERO, carry: T::ZERO, steps: 0, stepping, own_stepper, initial: T::ZERO }
    }

    pub(super) fn set_time(&mut self, time: T) {
        (self.time, self.carry) = (time, T::ZERO);
    }

    fn stepper(&self) -> Stepper {
        self.stepping.get().stepper.unwrap_or(self.own_stepper.or(Stepper::Rk4))
    }

    /// A limit of zero or NaN means that the speeds have run away.
    fn limit(&self, system: &mut dyn System<T>, values: &[T]) -> Result<T, Error> {
        let limit = system.step_limit(self.stepper(), self.time, values);
        if limit > T::ZERO { Ok(limit) } else { Err(Error::BlowUp) }
    }

    fn step(&mut self, system: &mut dyn System<T>, stages: &mut Stages<'_, T>, dt: T) -> Result<(), Error> {
        let change = dt + self.carry;
        let time = self.time + change;
        if !time.is_finite() {
            return Err(Error::Overflow);
        }
        stages.propose(self.stepper(), system, self.time, dt);
        if check_finite(stages.trial).map_err(|_| Error::BlowUp)? > system.bound(time, self.initial) {
            return Err(Error::BlowUp);
        }
        stages.accept();
        (self.time, self.carry) = (time, change - (time - self.time));
        self.steps = self.steps.saturating_add(1);
        Ok(())
    }

    fn advance_to(&mut self, system: &mut dyn System<T>, stages: &mut Stages<'_, T>, end: T) -> Result<(), Error> {
        Error::require(end.is_finite() && end >= self.time, "the end time", "finite and not in the past")?;
        let fraction = system.step_fraction();
        Error::require(fraction > T::ZERO && fraction <= T::ONE, "the step fraction", "above 0 and at most 1")?;
        for budget in (0..=self.stepping.get().budget(MAX_STEPS)).rev() {
            let remaining = (end - self.time) - self.carry;
            if end == self.time || remaining <= T::ZERO {
                break;
            }
            let limit = self.limit(system, stages.values)?;
            let planned = self.plan(limit, fraction, remaining)?;
            let count = (-(T::of(STRETCH - 1.0) - remaining / planned).floor()).max(T::ONE);
            if !count.is_finite() || count > T::of_usize(budget) {
                return Err(Error::TooManySteps);
            }
            let last = count == T::ONE;
            self.step(
                system,
                stages,
                if last || self.stepping.get().fixed_step.is_none() { remaining / count } else { planned },
            )?;
            if last {
                break;
            }
        }
        self.set_time(end);
        Ok(())
    }

    /// The longest step that the settings and the stability `limit` allow.
    fn plan(&self, limit: T, fraction: T, remaining: T) -> Result<T, Error> {
        match self.stepping.get().fixed_step {
            Some(dt) if dt.min(remaining) > limit => Err(Error::StepTooLarge),
            Some(dt) => Ok(dt),
            None => {
                Ok((fraction * limit).min(limit / T::of(STRETCH)).min(self.stepping.get().max_step.unwrap_or(T::MAX)))
            }
        }
    }
}
