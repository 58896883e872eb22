//! The edges of a record, as far as they show without a model of the front end.

use crate::dering::check_values;
use crate::edge::Record;
use crate::edge::gaps::shifts::{self, Found, Known};
use crate::edge::gaps::{self, outliers};
use crate::slices::clipped;
use crate::{Error, Real};

/// Refuses values that are not finite or are too large, and gives the deviation of their rounding errors.
pub(super) fn check<T: Real>(values: &[T]) -> Result<T, Error> {
    check_values(values).map(rounding)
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
