//! Least total variation with the measured modes held, by Douglas-Rachford splitting.

use super::fine::Fine;
use super::spectrum::{Spectrum, Synthesis};
use super::variation::Planes;
use crate::Real;
use crate::slices::{at, part_mut, take};
use crate::transform::aligned;
use crate::variation::RELAXATION;

/// The reals for each real part of a pixel: a measured mode, and a value and two slopes in each of four fine cells.
pub(super) const PIXEL_ROWS: usize = 13;

/// Takes a part, a row's index, and the two fine rows that it is to set with [`set_pixel`]. It may read them first.
type Fill<'a, T> = dyn FnMut(usize, usize, &mut [T], &mut [T]) + 'a;

/// The memory of one call. Each buffer has the planes of the real parts end to end.
pub(super) struct Solver<'a, T> {
    pub spectrum: Spectrum<'a, T>,
    pub planes: Planes,
    pub measured: &'a mut [T],
    /// The image on the fine grid.
    pub field: &'a mut [T],
    pub slopes: &'a mut [T],
}

impl<'a, T: Real> Solver<'a, T> {
    pub(super) fn new(spectrum: Spectrum<'a, T>, parts: usize, mut memory: &'a mut [T]) -> Self {
        let [width, height] = spectrum.fine.sides();
        let planes = Planes { width, height, parts };
        let len = parts * planes.area();
        memory = aligned(memory, PIXEL_ROWS * len / 4);
        let (field, slopes) = (take(&mut memory, len), take(&mut memory, 2 * len));
        Self { spectrum, planes, measured: memory, field, slopes }
    }

    /// The pixels in a row and in a column.
    pub(super) fn sides(&self) -> [usize; 2] {
        [self.planes.width / 2, self.planes.height / 2]
    }

    /// Measures the modes of the image that `fill` puts in the field.
    pub(super) fn measure(&mut self, fill: &mut Fill<'_, T>) -> Option<()> {
        let (planes, mut field, mut measured) = (self.planes, &mut *self.field, &mut *self.measured);
        for part in 0..planes.parts {
            let plane = take(&mut field, planes.area());
            let mut rows = &mut *plane;
            for y in 0..planes.height / 2 {
                fill(part, y, take(&mut rows, planes.width), take(&mut rows, planes.width));
            }
            self.spectrum.analyse(plane, take(&mut measured, planes.area() / 4))?;
        }
        Some(())
    }

    /// Takes `steps` steps from the measured image, more in proportion if it is zero-filled, and leaves the `result` of
    /// the last in the field.
    pub(super) fn solve(&mut self, steps: usize, result: Synthesis) -> Option<()> {
        let [x, y] = &self.spectrum.axes;
        let steps = (steps * x.pixels).checked_div(x.band)?.max((steps * y.pixels).checked_div(y.band)?);
        self.synthesize(Synthesis::Measured)?;
        self.slopes.fill(T::ZERO);
        self.planes.add_gradient(self.slopes, T::ONE, self.field);
        let shrinkage = self.planes.shrinkage(self.slopes, scratch(&mut self.spectrum.fine));
        for step in 1..=steps {
            self.planes.shrink(self.slopes, shrinkage, self.field, scratch(&mut self.spectrum.fine));
            if step < steps {
                self.synthesize(Synthesis::Blended)?;
                self.planes.add_gradient(self.slopes, T::of(RELAXATION), self.field);
            }
        }
        self.synthesize(result)
    }

    fn synthesize(&mut self, synthesis: Synthesis) -> Option<()> {
        let (area, mut field, mut measured) = (self.planes.area(), &mut *self.field, &mut *self.measured);
        (0..self.planes.parts).try_for_each(|_| {
            self.spectrum.synthesize(take(&mut field, area), take(&mut measured, area / 4), synthesis)
        })
    }
}

/// Eight fine rows that are free between transforms.
fn scratch<'a, T>(fine: &'a mut Fine<'_, T>) -> &'a mut [T] {
    fine.rows.lines
}

/// The mean of pixel `x` over its cells in two fine rows.
pub(super) fn pixel_mean<T: Real>(upper: &[T], lower: &[T], x: usize) -> T {
    T::of(0.25) * ((at(upper, 2 * x) + at(upper, 2 * x + 1)) + (at(lower, 2 * x) + at(lower, 2 * x + 1)))
}

/// Gives all the cells of pixel `x` in two fine rows one `value`.
pub(super) fn set_pixel<T: Real>(upper: &mut [T], lower: &mut [T], x: usize, value: T) {
    for row in [upper, lower] {
        part_mut(row, 2 * x, 2 * x + 2).fill(value);
    }
}
