//! The states that a solution takes.

use crate::Real;
use crate::solve::Flux;

/// An entropy solution never exceeds its data, and ringing stays within a few times that: this much is a blow-up.
pub(super) const GROWTH: f64 = 16.0;

/// The least and the greatest of some states.
#[derive(Clone, Copy)]
pub(super) struct Range<T>(T, T);

impl<T: Real> Range<T> {
    pub(super) fn of(values: &[T]) -> Self {
        Self(T::MAX, -T::MAX).with(values.iter().copied())
    }

    /// The range that also holds `values`.
    pub(super) fn with(self, values: impl IntoIterator<Item = T>) -> Self {
        values.into_iter().fold(self, |Self(least, most), value| Self(least.min(value), most.max(value)))
    }

    /// The largest |f′| in the range.
    pub(super) fn speed(self, flux: &impl Flux<T>) -> T {
        flux.max_speed(self.0, self.1)
    }
}
