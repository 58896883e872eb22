//! Undoes the absolute value, which folds the negative lobes of the ringing up.

use core::array::from_fn;

use super::pixels::{Layout, Pixel, unit};
use super::solver::{Solver, pixel_mean, set_pixel};
use super::spectrum::Synthesis;
use super::tuning::{DEEPEST_LOBE, FADING, LOBE_MARGIN, MASKED_LOBE, SIGN_STEPS};
use crate::Real;
use crate::slices::part;

impl<T: Real> Solver<'_, T> {
    /// Measures a magnitude whose brightest pixel is `largest` again, with its folded lobes turned down.
    ///
    /// The modes beyond the band are what the measured image lacks, so where their sum is positive it undershoots.
    pub(super) fn restore_signs<P: Pixel<T>>(&mut self, pixels: &[P], layout: Layout, largest: T) -> Option<()> {
        self.solve(SIGN_STEPS, Synthesis::Extension)?;
        let scale = T::ONE / unit(largest);
        let deepest = T::of(DEEPEST_LOBE) * largest * scale;
        self.measure(&mut |_, y, upper, lower| {
            for (x, pixel) in layout.row(pixels, y).iter().enumerate() {
                let (size, undershoot) = (pixel.part(0) * scale, pixel_mean(upper, lower, x).max(T::ZERO));
                let signed = if size == T::ZERO {
                    -T::of(MASKED_LOBE) * undershoot
                } else if size < deepest.min(T::of(LOBE_MARGIN) * undershoot) && fades(pixels, layout, [x, y]) {
                    -size
                } else {
                    size
                };
                set_pixel(upper, lower, x, signed);
            }
        })
    }
}

/// Whether this pixel is brighter than the block of 3 by 3 on one of its four sides.
fn fades<T: Real, P: Pixel<T>>(pixels: &[P], layout: Layout, [x, y]: [usize; 2]) -> bool {
    // The block of 7 by 7 round the pixel, which wraps at the borders.
    let places = |middle: usize, len: usize| -> [usize; 7] {
        from_fn(|offset| (middle + offset + 3 * len - 3).checked_rem(len).unwrap_or(0))
    };
    let (columns, rows) = (places(x, layout.width), places(y, layout.height));
    let sum = |left: usize, top: usize, side: usize| -> T {
        let along = |&y: &usize| -> T {
            let row = layout.row(pixels, y);
            part(&columns, left, left + side).iter().filter_map(|&x| Some(row.get(x)?.part(0))).sum()
        };
        part(&rows, top, top + side).iter().map(along).sum()
    };
    let limit = T::of(9.0 * FADING) * sum(3, 3, 1);
    [(4, 2), (0, 2), (2, 4), (2, 0)].into_iter().any(|(left, top)| sum(left, top, 3) < limit)
}
