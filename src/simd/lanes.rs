//! Several numbers that go through the same arithmetic side by side.

use core::ops::{Add, Div, Mul, Neg, Range, Sub};

use crate::Real;
use crate::slices::{copy, copy_what_fits};

const MOST_LANES: usize = 8;

/// `WIDTH` neighbouring numbers. A float is the case of one lane. Every width gives the same bits, but for
/// the order in which it is [reduced](Self::reduce).
pub(crate) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    /// The type of one lane.
    type Float: Real;
    const WIDTH: usize;

    /// Runs `work` as a function of its own, compiled for the instructions that these lanes need.
    fn compiled<R>(work: impl FnOnce() -> R) -> R;
    fn splat(value: Self::Float) -> Self;
    fn reversed(self) -> Self;
    fn larger(self, other: Self) -> Self;
    /// Joins all lanes into one number.
    fn reduce(self, join: impl Fn(Self, Self) -> Self) -> Self::Float;
    /// Fills `rows[i]` from `from[start + i * stride..]`.
    fn load(from: &[Self::Float], start: usize, stride: usize, rows: &mut [Self]) -> Option<()>;
    /// Writes `rows[i]` to `to[start + i * stride..]`.
    fn store(rows: &[Self], start: usize, stride: usize, to: &mut [Self::Float]) -> Option<()>;
    /// Reads `WIDTH` groups of `P` numbers from `start` on, and gives each group a lane.
    fn columns<const P: usize>(from: &[Self::Float], start: usize) -> Option<[Self; P]>;

    #[cfg_attr(optimised, inline(always))]
    fn zero() -> Self {
        Self::splat(Self::Float::ZERO)
    }

    #[cfg_attr(optimised, inline(always))]
    fn read(from: &[Self::Float], start: usize) -> Option<Self> {
        let mut row = [Self::zero()];
        Self::load(from, start, 0, &mut row)?;
        Some(row[0])
    }

    #[cfg_attr(optimised, inline(always))]
    fn write(self, start: usize, to: &mut [Self::Float]) -> Option<()> {
        Self::store(&[self], start, 0, to)
    }

    #[cfg_attr(optimised, inline(always))]
    fn sum(self) -> Self::Float {
        self.reduce(
            #[cfg_attr(optimised, inline(always))]
            |a, b| a + b,
        )
    }

    /// The first of the `values`, padded with `fill`.
    #[cfg_attr(optimised, inline(always))]
    fn padded(values: &[Self::Float], fill: Self::Float) -> Self {
        if let Some(whole) = Self::read(values, 0) {
            return whole;
        }
        let mut lanes = [fill; MOST_LANES];
        copy(values, &mut lanes);
        Self::read(&lanes, 0).unwrap_or(Self::zero())
    }

    /// Writes as many lanes as fit.
    #[cfg_attr(optimised, inline(always))]
    fn write_some(self, to: &mut [Self::Float]) {
        if self.write(0, to).is_none() {
            let mut lanes = [Self::Float::ZERO; MOST_LANES];
            self.write(0, &mut lanes);
            copy_what_fits(&lanes, to);
        }
    }

    /// Calls `work` at the starts of vectors that cover `range`, which must be empty or hold at least `WIDTH` indices.
    /// The last vector may overlap the one before it.
    #[cfg_attr(optimised, inline(always))]
    fn cover(range: Range<usize>, mut work: impl FnMut(usize) -> Option<()>) -> Option<()> {
        let mut start = range.start;
        while start < range.end {
            work(start.min(range.end.wrapping_sub(Self::WIDTH)))?;
            start += Self::WIDTH;
        }
        Some(())
    }
}

impl<T: Real> Lanes for T {
    type Float = T;
    const WIDTH: usize = 1;

    #[inline(never)]
    fn compiled<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    fn splat(value: T) -> T {
        value
    }

    fn reversed(self) -> T {
        self
    }

    fn larger(self, other: T) -> T {
        self.max(other)
    }

    fn reduce(self, _: impl Fn(T, T) -> T) -> T {
        self
    }

    fn load(from: &[T], start: usize, stride: usize, rows: &mut [T]) -> Option<()> {
        for (i, row) in rows.iter_mut().enumerate() {
            *row = *from.get(start + i * stride)?;
        }
        Some(())
    }

    fn store(rows: &[T], start: usize, stride: usize, to: &mut [T]) -> Option<()> {
        for (i, row) in rows.iter().enumerate() {
            *to.get_mut(start + i * stride)? = *row;
        }
        Some(())
    }

    #[cfg_attr(optimised, inline(always))]
    fn columns<const P: usize>(from: &[T], start: usize) -> Option<[T; P]> {
        from.get(start..)?.first_chunk().copied()
    }
}
