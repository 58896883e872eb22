//! The edges of a record, as far as they show without a model of the front end.

use crate::edge::gaps::shifts::{self, Found, Known};
use crate::edge::gaps::{self, Record, outliers};
use crate::slices::{check_finite, clipped};
use crate::{Error, Real};

/// Samples must be this far below the largest float, which leaves room for high differences and overshoot.
pub(super) const HEADROOM: f64 = 65_536.0;

/// Refuses values that are not finite or are too large, and gives the deviation of their rounding errors.
pub(super) fn check<T: Real>(values: &[T]) -> Result<T, Error> {
    let largest = check_finite(values)?;
    if largest < T::MAX * T::of(1.0 / HEADROOM) { Ok(rounding(largest)) } else { Err(Error::Overflow) }
}

/// The least noise in values of this `size`. Data in `f64` has seldom been computed to its last digits.
pub(super) fn rounding<T: Real>(size: T) -> T {
    (size * T::EPSILON * T::of(if T::SINGLE { 8.0 } else { 65_536.0 })).max(T::MIN_POSITIVE)
}

/// Adds the lasting shifts of level in `record` to `found`. Returns the deviation of the noise, at least `floor`.
pub(super) fn survey<T: Real>(record: Record<'_, T>, floor: T, scratch: &mut [T], found: &mut Found<'_, T>) -> T {
    let noise = gaps::noise(record.values, floor, scratch);
    outliers::remove(record, noise, scratch);
    let known = if found.count == 0 { Known::Shifts } else { Known::Fitted };
    shifts::find(Record { values: clipped(scratch, 0, record.values.len()), ..record }, noise, found, known);
    noise
}
