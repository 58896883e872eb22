//! What the searches for least total variation share, in records and in images: the steps of Douglas-Rachford splitting.
//!
//! A step shrinks the slopes v to d, reflects them to 2d - v, projects that on the data to get p, and moves v by
//! [`RELAXATION`] (p - d).

use crate::Real;

/// Douglas-Rachford converges for any relaxation below 2, but from 1.8 on it oscillates for many steps.
pub(crate) const RELAXATION: f64 = 1.6;

/// For a `slope` v that has been `shrunk` to d: the reflection 2d - v, and the part v - [`RELAXATION`] d of its next value.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn reflect<T: Real>(slope: T, shrunk: T) -> (T, T) {
    (shrunk + shrunk - slope, slope - T::of(RELAXATION) * shrunk)
}

/// Sums up the sizes of slopes for the typical one at an edge, Σ|v|² / Σ|v|, which flat stretches do not dilute.
#[derive(Clone, Copy)]
pub(crate) struct Shrinkage<T> {
    squares: T,
    sizes: T,
}

impl<T: Real> Shrinkage<T> {
    pub(crate) const NONE: Self = Self { squares: T::ZERO, sizes: T::ZERO };

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn add(&mut self, size: T) {
        self.squares += size * size;
        self.sizes += size;
    }

    /// Takes in the sums of a `part`. Sums of parts round less than one long sum.
    pub(crate) fn merge(&mut self, part: Self) {
        self.squares += part.squares;
        self.sizes += part.sizes;
    }

    /// This `share` of the typical slope.
    pub(crate) fn length(self, share: T) -> T {
        share * self.squares / self.sizes.max(T::MIN_POSITIVE)
    }
}
