//! Checks on the caller's slices, and slice operations that cannot panic in a release build.
//!
//! There an access past the end reads zero or does nothing. With debug assertions it panics, unless the function's name
//! says that it is meant.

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
    if largest.is_finite() { Ok(largest) } else { Err(first_bad(values)) }
}

/// Names the first of the `values` that is NaN or infinite. If none is, a result of theirs has overflowed.
pub(crate) fn first_bad<T: Real>(values: &[T]) -> Error {
    match values.iter().enumerate().find(|(_, value)| !value.is_finite()) {
        Some((index, value)) if value.abs() > T::MAX => Error::Infinite { index },
        Some((index, _)) => Error::NotANumber { index },
        None => Error::Overflow,
    }
}

/// Splits the first `len` elements off `rest`.
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn take<'a, X>(rest: &mut &'a mut [X], len: usize) -> &'a mut [X] {
    debug_assert!(len <= rest.len(), "{len} elements are taken from {}", rest.len());
    take_up_to(rest, len)
}

/// Splits the first `len` elements off `rest`, or all of them if it is shorter.
pub(crate) fn take_up_to<'a, X>(rest: &mut &'a mut [X], len: usize) -> &'a mut [X] {
    let whole = mem::take(rest);
    let (head, tail) = whole.split_at_mut(len.min(whole.len()));
    *rest = tail;
    head
}

/// `values[start..end]`.
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn part<X>(values: &[X], start: usize, end: usize) -> &[X] {
    debug_assert!(start <= end && end <= values.len(), "{start}..{end} is not within {}", values.len());
    clipped(values, start, end)
}

/// `values[start..end]`.
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn part_mut<X>(values: &mut [X], start: usize, end: usize) -> &mut [X] {
    debug_assert!(start <= end && end <= values.len(), "{start}..{end} is not within {}", values.len());
    clipped_mut(values, start, end)
}

/// `values[start..]`.
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn tail<X>(values: &[X], start: usize) -> &[X] {
    part(values, start, values.len())
}

/// `values[start..]`.
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn tail_mut<X>(values: &mut [X], start: usize) -> &mut [X] {
    part_mut(values, start, values.len())
}

/// `values[start..end]`, cut to what exists.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn clipped<X>(values: &[X], start: usize, end: usize) -> &[X] {
    values.get(start..end.min(values.len())).unwrap_or(&[])
}

/// `values[start..end]`, cut to what exists.
pub(crate) fn clipped_mut<X>(values: &mut [X], start: usize, end: usize) -> &mut [X] {
    let end = end.min(values.len());
    values.get_mut(start..end).unwrap_or(&mut [])
}

/// `values[index]`.
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn at<T: Real>(values: &[T], index: usize) -> T {
    debug_assert!(index < values.len(), "index {index} is not within {}", values.len());
    at_or_zero(values, index)
}

/// `values[index]`, or zero past the end.
pub(crate) fn at_or_zero<T: Real>(values: &[T], index: usize) -> T {
    values.get(index).copied().unwrap_or(T::ZERO)
}

/// Sets `values[index]`.
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn set<X>(values: &mut [X], index: usize, value: X) {
    debug_assert!(index < values.len(), "index {index} is not within {}", values.len());
    set_if_inside(values, index, value);
}

/// Sets `values[index]`, if it exists.
pub(crate) fn set_if_inside<X>(values: &mut [X], index: usize, value: X) {
    if let Some(slot) = values.get_mut(index) {
        *slot = value;
    }
}

/// Copies all of `from` to the start of `to`.
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn copy<X: Copy>(from: &[X], to: &mut [X]) {
    debug_assert!(from.len() <= to.len(), "{} elements are copied to {}", from.len(), to.len());
    copy_what_fits(from, to);
}

/// Copies as many elements as both slices have.
pub(crate) fn copy_what_fits<X: Copy>(from: &[X], to: &mut [X]) {
    let len = from.len().min(to.len());
    if let (Some(from), Some(to)) = (from.get(..len), to.get_mut(..len)) {
        to.copy_from_slice(from);
    }
}

/// A result, unless it has overflowed.
pub(crate) fn finite<T: Real>(value: T) -> Result<T, Error> {
    if value.is_finite() { Ok(value) } else { Err(Error::Overflow) }
}
