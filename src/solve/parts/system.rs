//! A right-hand side, as the driver sees it.

use super::Stepper;
use crate::Real;

/// The default of [`System::step_fraction`].
pub(crate) const STEP_FRACTION: f64 = 0.9;

/// The equations du/dt = L(t, u) that a discretisation in space leaves. [`March`](super::March) solves them.
pub trait System<T: Real> {
    /// Writes L(`time`, `values`) over all of `rate`, which is as long as `values`.
    ///
    /// `dt` is the step being taken. A scheme that filters u to u* in every stage adds (u* − u)/`dt`.
    fn rate(&mut self, time: T, dt: T, values: &[T], rate: &mut [T]);

    /// The longest stable step from this state; infinity if there is no limit.
    ///
    /// For eigenvalues of size up to λ it is [`Stepper::imaginary_limit`] or [`Stepper::real_limit`] over λ.
    fn step_limit(&mut self, stepper: Stepper, time: T, values: &[T]) -> T;

    /// The fraction of the limit that an automatic step takes. The default, 0.9, leaves a margin for change within a step.
    fn step_fraction(&self) -> T {
        T::of(STEP_FRACTION)
    }

    /// Sees the state before every step, to make choices that must hold through its stages.
    fn begin_step(&mut self, time: T, values: &[T]) {
        let _ = (time, values);
    }

    /// Changes the result of every whole step in place, after [`constrain`](Self::constrain). By default it does nothing.
    fn end_step(&mut self, time: T, values: &mut [T]) {
        let _ = (time, values);
    }

    /// Changes the result of every stage in place, to overwrite boundary values or to limit. By default it does nothing.
    fn constrain(&mut self, time: T, values: &mut [T]) {
        let _ = (time, values);
    }

    /// The absolute value beyond which the state at `time` has blown up, if the largest one set was `initial`.
    ///
    /// By default only NaN and infinity count.
    fn bound(&mut self, time: T, initial: T) -> T {
        let _ = (time, initial);
        T::MAX
    }
}

impl<T: Real, Y: System<T> + ?Sized> System<T> for &mut Y {
    fn rate(&mut self, time: T, dt: T, values: &[T], rate: &mut [T]) {
        (**self).rate(time, dt, values, rate);
    }
    fn step_limit(&mut self, stepper: Stepper, time: T, values: &[T]) -> T {
        (**self).step_limit(stepper, time, values)
    }
    fn step_fraction(&self) -> T {
        (**self).step_fraction()
    }
    fn begin_step(&mut self, time: T, values: &[T]) {
        (**self).begin_step(time, values);
    }
    fn end_step(&mut self, time: T, values: &mut [T]) {
        (**self).end_step(time, values);
    }
    fn constrain(&mut self, time: T, values: &mut [T]) {
        (**self).constrain(time, values);
    }
    fn bound(&mut self, time: T, initial: T) -> T {
        (**self).bound(time, initial)
    }
}
