//! From Fourier modes to the pixels that they sum to.

use super::pixels::{Layout, Pixel};
use super::solver::Solver;
use crate::slices::{at, take};
use crate::{Complex, Real};

impl<T: Real> Solver<'_, T> {
    /// Writes the sum of the `modes` to the `pixels`: its real part, if they are real.
    ///
    /// The fine transform does it, since every other fine point is a pixel if no half-cell shift is made.
    pub(super) fn sum_modes<P: Pixel<T>>(
        &mut self,
        (modes, from): (&[Complex<T>], Layout),
        centred: bool,
        (pixels, to): (&mut [P], Layout),
    ) -> Option<()> {
        let (planes, mut field) = (self.planes, &mut *self.field);
        // The fine indices of k and of -k. Adding the number of pixels to k changes nothing at a pixel.
        let pair = |index: usize, len: usize| {
            let k = if centred { index + len.div_ceil(2) } else { index };
            (k, if k == 0 { 0 } else { 2 * len - k })
        };
        for part in 0..P::PARTS {
            let plane = take(&mut field, planes.area());
            plane.fill(T::ZERO);
            for y in 0..from.height {
                for (x, mode) in from.row(modes, y).iter().enumerate() {
                    let ((right, left), (down, up)) = (pair(x, from.width), pair(y, from.height));
                    let (cos, sin) = if part == 0 { (mode.re, -mode.im) } else { (mode.im, mode.re) };
                    // 2 cos(a + b) = cas a cas -b + cas -a cas b, and 2 sin(a + b) = cas a cas b - cas -a cas -b.
                    for (x, y, term) in [(right, up, cos), (left, down, cos), (right, down, sin), (left, up, -sin)] {
                        *plane.get_mut(y * planes.width + x)? += T::of(0.5) * term;
                    }
                }
            }
            self.spectrum.fine.each_batch_of_columns(plane, &mut |_, batch| batch.transform())?;
            self.spectrum.fine.transform_rows(plane)?;
        }
        for y in 0..to.height {
            for (x, pixel) in to.row_mut(pixels, y).iter_mut().enumerate() {
                *pixel = P::from_parts(|part| at(planes.row(self.field, part, 2 * y), 2 * x));
            }
        }
        Some(())
    }
}
