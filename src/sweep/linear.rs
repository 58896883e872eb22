//! A linear sweep, and where it lies among the harmonics of its step.

use crate::dering::MIN_LEN;
use crate::real::round;
use crate::slices::{MAX_LEN, check_range};
use crate::{Complex, Error, Real};

/// The most steps above 0 Hz at which a sweep may start. The error of what is filled in below it grows with each.
const MOST_MISSING: usize = 10;
/// A sweep must also have this many points for each such step.
const POINTS_PER_MISSING: usize = 4;

/// Reflections at evenly spaced frequencies, as a network analyser measures them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sweep<'a, T> {
    start: T,
    pub(super) step: T,
    pub(super) reflections: &'a [Complex<T>],
}

/// Point j of a sweep lies `whole` + `fraction` + j steps above 0 Hz.
#[derive(Clone, Copy)]
pub(super) struct Offset<T> {
    pub whole: usize,
    /// From 0 to below 1.
    pub fraction: T,
}

impl<T: Real> Offset<T> {
    pub(super) fn steps(self) -> T {
        T::of_usize(self.whole) + self.fraction
    }
}

impl<'a, T: Real> Sweep<'a, T> {
    /// The `reflections` at `start`, `start` + `step`, and so on. Times come out in the inverse unit: seconds for hertz,
    /// and nanoseconds for gigahertz. A delay is a falling phase, as analysers have it.
    pub const fn new(start: T, step: T, reflections: &'a [Complex<T>]) -> Self {
        Self { start, step, reflections }
    }

    /// The least `N` of a [`Tdr`](super::Tdr) for this sweep: twice the number of harmonics up to its end. That is never
    /// above twice the number of points, plus 20.
    ///
    /// # Errors
    ///
    /// A step that is not positive; fewer than 8 harmonics; or a start below 0 Hz, or above the lesser of 10 steps and
    /// a quarter of the number of points. Such a sweep has no step response.
    pub fn record_len(&self) -> Result<usize, Error> {
        Ok(2 * (self.offset()?.whole + self.reflections.len()))
    }

    pub(super) fn offset(&self) -> Result<Offset<T>, Error> {
        let (steps, points) = (self.start / self.step, self.reflections.len());
        let usable = self.step > T::ZERO && self.step.is_finite() && (T::ONE / self.step).is_finite();
        Error::require(usable, "the sweep's step", "positive and finite")?;
        Error::require(steps >= T::ZERO, "the sweep's start", "at least 0")?;
        // A start that is a harmonic but for rounding counts as one.
        let nearest = T::of_i32(round(steps));
        let steps = if (steps - nearest).abs() <= steps * T::EPSILON * T::of(8.0) { nearest } else { steps };
        let whole = steps.to_index();
        check_range(points, MIN_LEN / 2 - whole.min(1), MAX_LEN)?;
        Error::require(
            steps <= T::of_usize(MOST_MISSING) && steps * T::of_usize(POINTS_PER_MISSING) <= T::of_usize(points),
            "the sweep's start",
            "within 10 steps of 0 Hz, and within a quarter of its span",
        )?;
        Ok(Offset { whole, fraction: steps - T::of_usize(whole) })
    }
}

#[cfg(feature = "defmt")]
impl<T: defmt::Format> defmt::Format for Sweep<'_, T> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Sweep {{ start: {}, step: {}, points: {} }}", self.start, self.step, self.reflections.len());
    }
}
