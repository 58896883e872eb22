//! Checks on the caller's slices, and slice operations that cannot panic.

use core::mem;

use crate::simd::vectorized;
use crate::{Error, Real};

/// The longest length that anything accepts: 2^24, up to which `f32` counts exactly.
pub(crate) const MAX_LEN: usize = 1 << 24;

/// Refuses a length outside `min..=max`.
pub(crate) const fn check_range(len: usize, min: usize, max: usize) -> Result<(), Error> {
    if len == 0 && min > 0 {
        Err(Error::Empty)
    } else if len < min {
        Err(Error::TooShort { len, min })
    } else if len > max {
        Err(Error::TooLong { len, max })
    } else {
        Ok(())
    }
}

/// Refuses any length but `expected`.
pub(crate) const fn check_len(len: usize, expected: usize) -> Result<(), Error> {
    if len == expected {
        Ok(())
    } else if len == 0 {
        Err(Error::Empty)
    } else {
        Err(Error::WrongLength { len, expected })
    }
}

/// Refuses NaN and infinity, naming the first; otherwise gives the largest absolute value.
pub(crate) fn check_finite<T: Real>(values: &[T]) -> Result<T, Error> {
    // Integer maxima vectorise and carry NaN along, which float maxima do not.
    let largest = vectorized(
        #[cfg_attr(optimised, inline(always))]
        || T::largest_magnitude(values),
    );
    if largest.is_finite() {
        return Ok(largest);
    }
    match values.iter().enumerate().find(|(_, value)| !value.is_finite()) {
        Some((index, value)) if value.abs() > T::MAX => Err(Error::Infinite { index }),
        other => Err(Error::NotANumber { index: other.map_or(0, |(index, _)| index) }),
    }
}

/// Splits the first `len` elements off `rest`, or all of them if it is shorter.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn take<'a, X>(rest: &mut &'a mut [X], len: usize) -> &'a mut [X] {
    let whole = mem::take(rest);
    let (head, tail) = whole.split_at_mut(len.min(whole.len()));
    *rest = tail;
    head
}

/// `values[start..end]`, cut to what exists.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn part<X>(values: &[X], start: usize, end: usize) -> &[X] {
    values.get(start..end.min(values.len())).unwrap_or(&[])
}

/// `values[start..end]`, cut to what exists.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn part_mut<X>(values: &mut [X], start: usize, end: usize) -> &mut [X] {
    let end = end.min(values.len());
    values.get_mut(start..end).unwrap_or(&mut [])
}

/// `values[index]`, or zero past the end.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn at<T: Real>(values: &[T], index: usize) -> T {
    values.get(index).copied().unwrap_or(T::ZERO)
}

/// Sets `values[index]`, if it exists.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn set<X>(values: &mut [X], index: usize, value: X) {
    if let Some(slot) = values.get_mut(index) {
        *slot = value;
    }
}

/// Copies as many elements as both slices have.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn copy<X: Copy>(from: &[X], to: &mut [X]) {
    let len = from.len().min(to.len());
    if let (Some(from), Some(to)) = (from.get(..len), to.get_mut(..len)) {
        to.copy_from_slice(from);
    }
}

/// A result, unless it has overflowed.
#[inline]
pub(crate) fn finite<T: Real>(value: T) -> Result<T, Error> {
    if value.is_finite() { Ok(value) } else { Err(Error::Overflow) }
}
