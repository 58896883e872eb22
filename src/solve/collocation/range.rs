//! The states that a solution takes, and the interval that it lives on.

use crate::solve::Flux;
use crate::{Error, Real};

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

/// The domain: the image of [−1, 1] under a linear map.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Interval<T>(Option<[T; 2]>);

impl<T: Real> Interval<T> {
    /// [−1, 1] itself.
    pub(super) const STANDARD: Self = Self(None);

    pub(super) const fn new(left: T, right: T) -> Self {
        Self(Some([left, right]))
    }

    /// dx/dξ.
    pub(super) fn half(self) -> T {
        self.0.map_or(T::ONE, |[left, right]| T::of(0.5) * (right - left))
    }

    /// x at ξ, exact at both ends.
    pub(super) fn at(self, xi: T) -> T {
        self.0.map_or(xi, |[left, right]| T::of(0.5) * (T::ONE - xi) * left + T::of(0.5) * (T::ONE + xi) * right)
    }

    pub(super) fn check(self) -> Result<(), Error> {
        let half = self.half();
        Error::require(half >= T::MIN_POSITIVE && half.is_finite(), "the interval", "finite, and of positive length")
    }
}
