//! The range of some samples, which bounds their correction.

use crate::Real;
use crate::simd::vectorized;

/// The least and the greatest of some values.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<T> {
    low: T,
    high: T,
}

impl<T: Real> Bounds<T> {
    /// Of one or more `values`. If one of those is not finite, neither is the [span](Self::span).
    pub(crate) fn of(values: &[T]) -> Self {
        let (low, high) = vectorized(
            #[cfg_attr(optimised, inline(always))]
            || T::range_of(values),
        );
        Self { low, high }
    }

    pub(crate) fn span(self) -> T {
        self.high - self.low
    }

    pub(crate) fn middle(self) -> T {
        self.low + T::of(0.5) * self.span()
    }

    /// The largest absolute value.
    pub(crate) fn largest(self) -> T {
        self.high.max(-self.low)
    }

    pub(crate) fn widened(self, margin: T) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    /// The nearest value within the bounds.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn hold(self, value: T) -> T {
        self.low.max(self.high.min(value))
    }

    pub(crate) fn hold_all(self, values: &mut [T]) {
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                for value in values {
                    // One test, which nearly all values pass, costs half as much as two selections.
                    let is_inside = (*value - self.low) * (self.high - *value) > T::ZERO;
                    if !is_inside {
                        *value = self.hold(*value);
                    }
                }
            },
        );
    }

    /// Holds a `value` within the bounds, widened by their span to each side. No resolved edge overshoots its samples that
    /// far, and this makes it a guarantee.
    pub(crate) fn clamp(self, value: T) -> T {
        self.widened(self.span()).hold(value)
    }

    pub(crate) fn clamp_all(self, values: &mut [T]) {
        self.widened(self.span()).hold_all(values);
    }
}
