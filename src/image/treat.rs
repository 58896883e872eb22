//! From the caller's pixels to the solver and back.

use super::magnitude::Magnitude;
use super::options::ImageOptions;
use super::pixels::{Layout, Pixel, unit};
use super::report::{Finding, ImageReport};
use super::solver::{Solver, pixel_mean, set_pixel};
use super::spectrum::Synthesis;
use super::survey::Survey;
use super::tuning::{MAGNITUDE_STEPS, SIGN_ROUNDS, STEPS};
use crate::Real;
use crate::slices::tail;

/// `largest` is the largest part of any pixel, and the pixels have passed their checks.
impl<T: Real> Solver<'_, T> {
    /// Decides for all the images of `layout` at once, and leaves the modes of the last one measured.
    pub(super) fn survey<P: Pixel<T>>(&mut self, pixels: &[P], layout: Layout, largest: T) -> Option<ImageReport> {
        let (mut survey, scale) = (Survey::new(self.sides(), self.slopes), T::ONE / unit(largest));
        for image in 0..layout.images {
            let pixels = tail(pixels, image * layout.height * layout.stride);
            self.measure_pixels(pixels, layout, scale)?;
            survey.add(pixels, layout.stride, scale, self.measured, self.slopes);
        }
        Some(survey.report(self.slopes))
    }

    /// Removes the ringing from one image, if it has any.
    pub(super) fn treat<P: Pixel<T>>(
        &mut self,
        pixels: &mut [P],
        layout: Layout,
        largest: T,
        options: &ImageOptions,
    ) -> Option<ImageReport> {
        let report = if let Some(band) = options.band {
            self.measure_pixels(pixels, layout, T::ONE / unit(largest))?;
            ImageReport { finding: Finding::Ringing, band }
        } else {
            self.survey(pixels, layout, largest)?
        };
        if !report.rings() || is_constant(pixels, layout) {
            return Some(report);
        }
        for (axis, band) in self.spectrum.axes.iter_mut().zip(report.band) {
            axis.band = band;
        }
        if options.magnitude {
            let image = Magnitude::new(pixels, layout, largest);
            (0..SIGN_ROUNDS).try_for_each(|_| self.restore_signs(&image))?;
            self.solve(MAGNITUDE_STEPS, Synthesis::Extended)?;
            self.raise_to_floor(&image);
        } else {
            self.solve(STEPS, Synthesis::Extended)?;
        }
        self.write_means(pixels, layout, unit(largest));
        Some(report)
    }

    fn measure_pixels<P: Pixel<T>>(&mut self, pixels: &[P], layout: Layout, scale: T) -> Option<()> {
        self.measure(&mut |part, y, upper, lower| {
            for (x, pixel) in layout.row(pixels, y).iter().enumerate() {
                set_pixel(upper, lower, x, pixel.part(part) * scale);
            }
        })
    }

    /// Replaces each pixel by its mean over the field, unless it is masked to zero.
    fn write_means<P: Pixel<T>>(&self, pixels: &mut [P], layout: Layout, unit: T) {
        let masked = P::from_parts(|_| T::ZERO);
        for y in 0..layout.height {
            for (x, pixel) in layout.row_mut(pixels, y).iter_mut().enumerate().filter(|(_, pixel)| **pixel != masked) {
                let row = |part, y| self.planes.row(self.field, part, y);
                *pixel = P::from_parts(|part| unit * pixel_mean(row(part, 2 * y), row(part, 2 * y + 1), x));
            }
        }
    }
}

/// Whether there is nothing to treat, so that the pixels can be spared a rounding.
fn is_constant<P: PartialEq>(pixels: &[P], layout: Layout) -> bool {
    (0..layout.height).all(|y| layout.row(pixels, y).iter().all(|pixel| Some(pixel) == pixels.first()))
}
