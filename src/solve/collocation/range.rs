//! The states that a solution takes.

use crate::Real;
use crate::solve::Flux;

/// An entropy solution never exceeds its data, and ringing stays within a few times that: this much is a blow-up.
pub(super) const GROWTH: f64 = 16.0;

/// The speed is sampled on this many parts of a range. An inflection nearer than one to its end does not matter.
const PARTS: usize = 32;
/// Speeds that differ by fewer rounding errors than this count as equal.
const ROUNDINGS: f64 = 64.0;
/// A solution is resolved if its upper modes are smaller than those of a jump by this share of its range.
const RESOLVED: f64 = 1e-3;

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

    /// Whether a viscosity that spares the middle modes could settle on a wrong shock: the flux is neither convex nor
    /// concave in the range, and the solution is not resolved. `jump` gives the height that its upper modes amount to.
    pub(super) fn may_miss_entropy(self, flux: &impl Flux<T>, jump: impl FnOnce() -> T) -> bool {
        let Self(least, most) = self;
        let (mut before, mut rise, mut fall, mut fastest) = (flux.speed(least), T::ZERO, T::ZERO, T::ZERO);
        for part in 1..=PARTS {
            let speed = flux.speed(least + (most - least) * (T::of_usize(part) / T::of_usize(PARTS)));
            (rise, fall, fastest) = (rise.max(speed - before), fall.max(before - speed), fastest.max(speed.abs()));
            before = speed;
        }
        rise.min(fall) > T::of(ROUNDINGS) * T::EPSILON * fastest && jump() > T::of(RESOLVED) * (most - least)
    }
}
