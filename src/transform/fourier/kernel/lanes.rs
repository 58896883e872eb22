//! Several numbers that go through the same arithmetic side by side.

use core::ops::{Add, Mul, Neg, Range, Sub};

use crate::Real;

/// `WIDTH` neighbouring numbers. A float is the case of one lane, and every width gives the same bits.
pub(super) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// The type of one lane.
    type Float: Real;
    const WIDTH: usize;

    /// Runs `work` as a function of its own, compiled for the instructions that these lanes need.
    fn compiled<R>(work: impl FnOnce() -> R) -> R;
    fn splat(value: Self::Float) -> Self;
    fn reversed(self) -> Self;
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

    #[cfg_attr(optimised, inline(always))]
    fn splat(value: T) -> T {
        value
    }

    #[cfg_attr(optimised, inline(always))]
    fn reversed(self) -> T {
        self
    }

    #[cfg_attr(optimised, inline(always))]
    fn load(from: &[T], start: usize, stride: usize, rows: &mut [T]) -> Option<()> {
        for (i, row) in rows.iter_mut().enumerate() {
            *row = *from.get(start + i * stride)?;
        }
        Some(())
    }

    #[cfg_attr(optimised, inline(always))]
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
