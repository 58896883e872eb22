//! Planes on the grid that is twice as fine as the pixels, and their Hartley transform along each axis.
//!
//! Pixel j covers the fine points 2j and 2j + 1. Index i of a transformed axis of n points is the mode i, or i - n.

use crate::Real;
use crate::simd::{Lanes, widest};
use crate::slices::{copy, copy_what_fits};
use crate::transform::{Batch, LINES};

/// The transforms of the rows and of the columns of a plane.
pub(super) struct Fine<'a, T> {
    pub rows: Batch<'a, T>,
    pub columns: Batch<'a, T>,
}

impl<T: Real> Fine<'_, T> {
    /// The points in a row and in a column.
    pub(super) fn sides(&self) -> [usize; 2] {
        [self.rows.lines.len() / LINES, self.columns.lines.len() / LINES]
    }

    pub(super) fn transform_rows(&mut self, plane: &mut [T]) -> Option<()> {
        let [width, height] = self.sides();
        for first in (0..height).step_by(LINES) {
            let (rows, count) = (plane.get_mut(first * width..)?, LINES.min(height - first));
            if count < LINES {
                self.rows.lines.fill(T::ZERO);
            }
            widest!(transpose, T, [width, count], (&*rows, width), (&mut *self.rows.lines, LINES))?;
            self.rows.transform()?;
            widest!(transpose, T, [count, width], (&*self.rows.lines, LINES), (&mut *rows, width))?;
        }
        Some(())
    }

    /// Lends `work` each batch of columns, with the index of the first, and puts back what it leaves. Lanes past the
    /// last column are zero.
    pub(super) fn each_batch_of_columns(
        &mut self,
        plane: &mut [T],
        work: &mut dyn FnMut(usize, &mut Batch<'_, T>) -> Option<()>,
    ) -> Option<()> {
        let [width, _] = self.sides();
        for first in (0..width).step_by(LINES) {
            let count = LINES.min(width - first);
            for (y, lanes) in self.columns.lines.chunks_exact_mut(LINES).enumerate() {
                let row = plane.get(y * width + first..)?;
                if count == LINES {
                    *lanes.first_chunk_mut::<LINES>()? = *row.first_chunk()?;
                } else {
                    lanes.fill(T::ZERO);
                    copy(row.get(..count)?, lanes);
                }
            }
            work(first, &mut self.columns)?;
            for (y, lanes) in self.columns.lines.chunks_exact(LINES).enumerate() {
                let row = plane.get_mut(y * width + first..)?;
                if count == LINES {
                    *row.first_chunk_mut::<LINES>()? = *lanes.first_chunk()?;
                } else {
                    copy_what_fits(lanes, row.get_mut(..count)?);
                }
            }
        }
        Some(())
    }
}

/// Writes the rows of a `width` by `height` block as columns. Each buffer comes with the stride of its rows.
#[cfg_attr(optimised, inline(always))]
fn transpose<V: Lanes>(
    [width, height]: [usize; 2],
    (from, from_stride): (&[V::Float], usize),
    (to, to_stride): (&mut [V::Float], usize),
) -> Option<()> {
    if V::WIDTH == 1 || width < LINES || height < LINES {
        for y in 0..height {
            for (x, &value) in from.get(y * from_stride..)?.iter().take(width).enumerate() {
                *to.get_mut(x * to_stride + y)? = value;
            }
        }
        return Some(());
    }
    // The last block of an axis may overlap the one before it.
    for top in 0..height.div_ceil(V::WIDTH) {
        for left in 0..width.div_ceil(LINES) {
            let (x, y) = ((left * LINES).min(width - LINES), (top * V::WIDTH).min(height - V::WIDTH));
            let mut block = [[V::Float::ZERO; LINES]; LINES];
            for (i, row) in block.iter_mut().enumerate().take(V::WIDTH) {
                *row = *from.get((y + i) * from_stride + x..)?.first_chunk()?;
            }
            V::store(&V::columns::<LINES>(block.as_flattened(), 0)?, x * to_stride + y, to_stride, to)?;
        }
    }
    Some(())
}
