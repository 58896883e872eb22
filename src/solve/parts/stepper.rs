//! Runge-Kutta steps on slices.

use super::System;
use crate::Real;
use crate::slices::{copy, take};

/// The rows that a step works in: see [`Stages`].
pub(super) const STAGE_ROWS: usize = 5;

/// An explicit Runge-Kutta method. Both add a step's increment by a compensated sum, so `f32` can take many small steps.
///
/// ```
/// use ungibbs::solve::Stepper;
///
/// let fastest_frequency = 100.0;
/// let limit = Stepper::Rk4.imaginary_limit::<f64>() / fastest_frequency;
/// assert!(limit > 0.028);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Stepper {
    /// Shu and Osher's three stages, of third order. It keeps any bound on total variation that an Euler step keeps.
    TvdRk3,
    /// The classical four stages, of fourth order.
    Rk4,
}

impl Stepper {
    /// The largest ω dt for which du/dt = iωu is stable.
    pub fn imaginary_limit<T: Real>(self) -> T {
        match self {
            Self::TvdRk3 => T::of(1.732_050_807_568_877),
            Self::Rk4 => T::of(2.0 * core::f64::consts::SQRT_2),
        }
    }

    /// The largest λ dt for which du/dt = −λu is stable.
    pub fn real_limit<T: Real>(self) -> T {
        match self {
            Self::TvdRk3 => T::of(2.512_745_326_618_328),
            Self::Rk4 => T::of(2.785_293_563_405_282),
        }
    }

    /// The longest step for a mode that turns and decays at these rates. Both methods are stable in the triangle between
    /// their limits on the two axes.
    pub(crate) fn limit<T: Real>(self, turning: T, decay: T) -> T {
        T::ONE / (turning / self.imaginary_limit() + decay / self.real_limit())
    }

    /// The largest |λ| dt that is stable anywhere in the left half-plane.
    pub(crate) fn disc_limit<T: Real>(self) -> T {
        match self {
            Self::TvdRk3 => self.imaginary_limit(),
            Self::Rk4 => T::of(2.6),
        }
    }
}

/// The state, and the memory to step it.
pub(super) struct Stages<'a, T> {
    pub(super) values: &'a mut [T],
    /// What rounding has kept out of `values` so far.
    pub(super) carry: &'a mut [T],
    /// The argument of the next stage; at the end, the proposed state.
    pub(super) trial: &'a mut [T],
    rate: &'a mut [T],
    increment: &'a mut [T],
}

impl<'a, T: Real> Stages<'a, T> {
    pub(super) fn new(len: usize, mut memory: &'a mut [T]) -> Self {
        let [values, carry, trial, rate, increment] = [(); STAGE_ROWS].map(|()| take(&mut memory, len));
        Self { values, carry, trial, rate, increment }
    }

    /// Leaves the state at `time` + `dt` in `trial`, without touching `values`.
    pub(super) fn propose(&mut self, stepper: Stepper, system: &mut dyn System<T>, time: T, dt: T) {
        copy(self.values, self.trial);
        system.constrain(time, self.trial);
        system.begin_step(time, self.trial);
        self.increment.fill(T::ZERO);
        match stepper {
            Stepper::TvdRk3 => self.tvd_rk3(system, time, dt),
            Stepper::Rk4 => self.rk4(system, time, dt),
        }
        // Kahan's sum. The new carry waits in `increment` until the step is accepted.
        let old = self.values.iter().zip(&*self.carry);
        for ((new, increment), (&value, &carry)) in self.trial.iter_mut().zip(&mut *self.increment).zip(old) {
            let change = *increment + carry;
            *new = value + change;
            *increment = change - (*new - value);
        }
        system.constrain(time + dt, self.trial);
        system.end_step(time + dt, self.trial);
    }

    /// Makes the proposed state the state, and leaves the old one in `trial`.
    pub(super) fn accept(&mut self) {
        self.values.iter_mut().zip(&mut *self.trial).for_each(|(value, trial)| core::mem::swap(value, trial));
        copy(self.increment, self.carry);
    }

    /// Each stage is u + w (previous stage + dt L − u), held as its difference from u.
    fn tvd_rk3(&mut self, system: &mut dyn System<T>, time: T, dt: T) {
        let stages = [(T::ZERO, T::ONE), (T::ONE, T::of(0.25)), (T::of(0.5), T::of(2.0 / 3.0))];
        for (stage, (offset, weight)) in stages.into_iter().enumerate() {
            let time = time + offset * dt;
            if stage > 0 {
                for ((trial, &value), &increment) in self.trial.iter_mut().zip(&*self.values).zip(&*self.increment) {
                    *trial = value + increment;
                }
                system.constrain(time, self.trial);
            }
            system.rate(time, dt, self.trial, self.rate);
            let terms = self.values.iter().zip(&*self.trial).zip(&*self.rate);
            for (increment, ((&value, &trial), &rate)) in self.increment.iter_mut().zip(terms) {
                let constraint = trial - (value + *increment);
                *increment = weight * (*increment + constraint + dt * rate);
            }
        }
    }

    fn rk4(&mut self, system: &mut dyn System<T>, time: T, dt: T) {
        let (half, third, sixth) = (T::of(0.5) * dt, dt / T::of(3.0), dt / T::of(6.0));
        for (stage, (offset, weight)) in
            [(T::ZERO, sixth), (half, third), (half, third), (dt, sixth)].into_iter().enumerate()
        {
            if stage > 0 {
                for ((trial, &value), &rate) in self.trial.iter_mut().zip(&*self.values).zip(&*self.rate) {
                    *trial = value + offset * rate;
                }
                system.constrain(time + offset, self.trial);
            }
            system.rate(time + offset, dt, self.trial, self.rate);
            for (increment, &rate) in self.increment.iter_mut().zip(&*self.rate) {
                *increment += weight * rate;
            }
        }
    }
}
