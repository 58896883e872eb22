//! A record of samples, and how it goes on past its ends.

use crate::Real;
use crate::slices::{at, clipped};

/// Samples that may be read past their ends.
#[derive(Clone, Copy)]
pub(crate) struct Record<'a, T> {
    pub values: &'a [T],
    pub periodic: bool,
}

impl<T: Real> Record<'_, T> {
    /// Sample `index`: round the period, or the nearest end of an open record.
    #[inline(never)]
    pub(crate) fn at(&self, index: isize) -> T {
        if let Some(&value) = self.values.get(index as usize) {
            return value;
        }
        let len = self.values.len() as isize;
        let index = if self.periodic { index.checked_rem_euclid(len).unwrap_or(0) } else { index.min(len - 1).max(0) };
        at(self.values, index as usize)
    }

    /// Fills `values` with the samples from `start` on, as [`Self::at`] gives them.
    #[inline(never)]
    pub(crate) fn read(&self, start: isize, values: &mut [T]) {
        for (value, index) in values.iter_mut().zip(start..) {
            *value = self.values.get(index as usize).copied().unwrap_or_else(|| self.at(index));
        }
    }

    /// The difference across the gap after sample `index`. Past an open end it is zero.
    #[inline(never)]
    pub(crate) fn rise(&self, index: isize) -> T {
        self.at(index + 1) - self.at(index)
    }

    /// The mean of the `count` samples from `start` on, less `base`; or `None` if they pass an open end. A base near the samples
    /// keeps the sum exact. The record has at least `count` samples.
    #[inline(never)]
    pub(crate) fn mean(&self, start: isize, count: usize, base: T) -> Option<T> {
        let sum = |values: &[T]| values.iter().map(|&value| value - base).sum::<T>();
        let total = match self.values.get(start as usize..(start as usize).wrapping_add(count)) {
            Some(inside) => sum(inside),
            None if self.periodic => {
                let first = start.checked_rem_euclid(self.values.len() as isize)? as usize;
                let before_end = clipped(self.values, first, first + count);
                sum(before_end) + sum(clipped(self.values, 0, count - before_end.len()))
            }
            None => return None,
        };
        Some(total / T::of_usize(count))
    }

    /// The distance between two positions in the record, the short way round a period.
    pub(crate) fn distance(&self, first: T, second: T) -> T {
        let distance = (first - second).abs();
        if self.periodic { distance.min(T::of_usize(self.values.len()) - distance) } else { distance }
    }
}
