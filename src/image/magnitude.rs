//! Undoes the absolute value, which folds the negative lobes of the ringing up.
//!
//! A lobe is negative only where the image is dark, as in the air round a head. A dip in tissue looks much the same, and
//! negating that would leave a hole. So a pixel is negated only if it passes every test here. A *masked* pixel is exactly zero.

use super::pixels::{Layout, Pixel, unit};
use super::solver::{Solver, pixel_mean, set_pixel};
use super::spectrum::Synthesis;
use super::tuning::{
    ABOVE_AIR, AIR_TILE, DEEPEST_LOBE, FADINGS, FLOOR_BLOCK, FLOOR_SHARE, LOBE_MARGIN, MASKED_LOBE, SIGN_STEPS,
};
use crate::Real;
use crate::slices::take;

/// A magnitude, as it came.
pub(super) struct Magnitude<'a, T, P> {
    pixels: &'a [P],
    layout: Layout,
    /// The brightest pixel.
    largest: T,
    /// The level of the noise in the air.
    air: T,
}

impl<'a, T: Real, P: Pixel<T>> Magnitude<'a, T, P> {
    pub(super) fn new(pixels: &'a [P], layout: Layout, largest: T) -> Self {
        let image = Self { pixels, layout, largest, air: T::ZERO };
        Self { air: image.darkest_tile(), ..image }
    }

    /// The pixels of the square with this `side` whose first pixel lies `back` from `place`. It wraps at the borders.
    fn square(&self, place: [usize; 2], back: [usize; 2], side: usize) -> impl Iterator<Item = T> {
        let wrapped = move |start: usize, back: usize, len: usize| {
            let first = (start + back * len - back).checked_rem(len).unwrap_or(0);
            (first..len).chain((0..len).cycle()).take(side)
        };
        wrapped(place[1], back[1], self.layout.height).flat_map(move |y| {
            let row = self.layout.row(self.pixels, y);
            wrapped(place[0], back[0], self.layout.width).filter_map(move |x| Some(row.get(x)?.part(0)))
        })
    }

    #[inline(never)]
    fn mean(&self, place: [usize; 2], back: [usize; 2], side: usize) -> T {
        let share = T::ONE / T::of_usize(side * side);
        self.square(place, back, side).map(|size| size * share).sum()
    }

    /// The least mean of a tile that is not masked.
    fn darkest_tile(&self) -> T {
        let mut least = T::MAX;
        for y in (0..self.layout.height).step_by(AIR_TILE) {
            for x in (0..self.layout.width).step_by(AIR_TILE) {
                if self.square([x, y], [0, 0], AIR_TILE).all(|size| size > T::ZERO) {
                    least = least.min(self.mean([x, y], [0, 0], AIR_TILE));
                }
            }
        }
        least
    }

    /// Whether the image fades into the dark on one of the four sides of a pixel of this `size`.
    fn fades(&self, place: [usize; 2], size: T) -> bool {
        (0..4).any(|direction| {
            FADINGS.iter().all(|&(side, share)| {
                // The square that touches the pixel with the middle of one side.
                let [x, y] = place;
                let (start, back) = match direction {
                    0 => ([x + 1, y], [0, side / 2]),
                    1 => ([x, y + 1], [side / 2, 0]),
                    2 => (place, [side, side / 2]),
                    _ => (place, [side / 2, side]),
                };
                self.mean(start, back, side) < T::of_f32(share) * size
            })
        })
    }

    /// `value`, or the floor at `place` if that is higher: a share of the darkest pixel round it that is not masked.
    fn floored(&self, place: [usize; 2], value: T) -> T {
        let round = self.square(place, [FLOOR_BLOCK / 2; 2], FLOOR_BLOCK).filter(|&size| size > T::ZERO);
        value.max(T::of(FLOOR_SHARE) * round.fold(T::MAX, T::min))
    }
}

impl<T: Real> Solver<'_, T> {
    /// Measures the `image` again, with its folded lobes negated.
    ///
    /// The modes beyond the band are what the measured image lacks, so where their sum is positive it undershoots.
    pub(super) fn restore_signs<P: Pixel<T>>(&mut self, image: &Magnitude<'_, T, P>) -> Option<()> {
        self.solve(SIGN_STEPS, Synthesis::Extension)?;
        let unit = unit(image.largest);
        let scale = T::ONE / unit;
        self.measure(&mut |_, y, upper, lower| {
            for (x, pixel) in image.layout.row(image.pixels, y).iter().enumerate() {
                let size = pixel.part(0);
                let undershoot = unit * pixel_mean(upper, lower, x).max(T::ZERO);
                let is_predicted = size < T::of(LOBE_MARGIN) * undershoot && size < T::of(DEEPEST_LOBE) * image.largest;
                let signed = if size == T::ZERO {
                    -T::of(MASKED_LOBE) * undershoot
                } else if is_predicted && size / T::of(ABOVE_AIR) > image.air && image.fades([x, y], size) {
                    -size
                } else {
                    size
                };
                set_pixel(upper, lower, x, signed * scale);
            }
        })
    }

    /// Raises each pixel of the field to its floor. So none becomes zero.
    pub(super) fn raise_to_floor<P: Pixel<T>>(&mut self, image: &Magnitude<'_, T, P>) {
        let unit = unit(image.largest);
        let mut rows = &mut *self.field;
        for y in 0..image.layout.height {
            let upper = take(&mut rows, self.planes.width);
            let lower = take(&mut rows, self.planes.width);
            for (x, pixel) in image.layout.row(image.pixels, y).iter().enumerate() {
                let mean = unit * pixel_mean(upper, lower, x);
                if pixel.part(0) > T::ZERO && mean < T::of(FLOOR_SHARE) * pixel.part(0) {
                    set_pixel(upper, lower, x, image.floored([x, y], mean) / unit);
                }
            }
        }
    }
}
