//! The noise level of a record that has edges and ringing in it.

use crate::Real;
use crate::edge::Bounds;
use crate::edge::level::{RUN, converter_noise, quiet_mean};

/// The quiet mean of [`run_sum`] for white noise of deviation 1, by simulation.
const GAIN: f64 = 9.6;
/// Samples that were computed are off by about this many rounding errors of the largest.
const ROUNDING_ERRORS: f64 = 4.0;

/// The sum of four neighbouring absolute values of the kernel [1 -2 -1 4 -1 -2 1], which is blind to cubics, and to a
/// zigzag whose envelope is a straight line. It is a second difference over two samples, of second differences.
fn run_sum<T: Real>(x: &[T; RUN]) -> T {
    let second = |a: T, b: T, c: T| a + c - (b + b);
    let bends = [
        second(x[0], x[1], x[2]),
        second(x[1], x[2], x[3]),
        second(x[2], x[3], x[4]),
        second(x[3], x[4], x[5]),
        second(x[4], x[5], x[6]),
        second(x[5], x[6], x[7]),
        second(x[6], x[7], x[8]),
        second(x[7], x[8], x[9]),
    ];
    second(bends[0], bends[2], bends[4]).abs()
        + second(bends[1], bends[3], bends[5]).abs()
        + second(bends[2], bends[4], bends[6]).abs()
        + second(bends[3], bends[5], bends[7]).abs()
}

/// The noise of a record, as standard deviations. Both are above zero.
#[derive(Clone, Copy)]
pub(crate) struct Noise<T> {
    /// Right to about a sixth. A fast tone counts as noise.
    pub deviation: T,
    /// What rounding alone leaves: a converter's, or that of the float type.
    pub floor: T,
}

impl<T: Real> Noise<T> {
    /// Of 16 or more `samples` within these `bounds`.
    pub(crate) fn of(samples: &[T], bounds: Bounds<T>) -> Self {
        let arithmetic = (T::of(ROUNDING_ERRORS) * T::EPSILON * bounds.largest()).max(T::MIN_POSITIVE);
        let floor = arithmetic.max(converter_noise(samples, bounds.span()));
        Self { deviation: floor.max(quiet_mean(samples, run_sum) * T::of(1.0 / GAIN)), floor }
    }

    /// With what else is known of the rounding.
    pub(crate) fn at_least(self, floor: T) -> Self {
        Self { deviation: self.deviation.max(floor), floor: self.floor.max(floor) }
    }
}
