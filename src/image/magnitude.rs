//! Undoes the absolute value, which folds the negative lobes of the ringing up.

use super::pixels::{Layout, Pixel, unit};
use super::solver::{Solver, pixel_mean, set_pixel};
use super::spectrum::Synthesis;
use super::tuning::{DEEPEST_LOBE, FADING, LOBE_MARGIN, MASKED_LOBE, SIGN_STEPS};
use crate::Real;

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
    // Offsets count from three pixels before this one, and wrap round.
    let place = |index: usize, offset: usize, len: usize| (index + offset + 3 * len - 3).checked_rem(len).unwrap_or(0);
    let size = |right: usize, down: usize| {
        let row = layout.row(pixels, place(y, down, layout.height));
        row.get(place(x, right, layout.width)).map_or(T::ZERO, |pixel| pixel.part(0))
    };
    [(4, 2), (0, 2), (2, 4), (2, 0)].into_iter().any(|(left, top)| {
        (0..9).map(|cell| size(left + cell % 3, top + cell / 3)).sum::<T>() < T::of(9.0 * FADING) * size(3, 3)
    })
}
