//! The parts of a step that act on the slopes of the fine grid, point by point.
//!
//! Slopes are forward differences, and periodic. Each real part of the image has a plane of slopes along the rows,
//! and then one along the columns. The size of a slope, |v|, is taken over all of those planes.

use super::tuning::SHRINKAGE;
use crate::Real;
use crate::simd::vectorized;
use crate::slices::{at, part, part_mut, tail, tail_mut, take};
use crate::variation::{self, Shrinkage};

/// The shape of the planes.
#[derive(Clone, Copy)]
pub(super) struct Planes {
    pub width: usize,
    pub height: usize,
    /// The real parts of a pixel.
    pub parts: usize,
}

impl Planes {
    /// The points of one plane.
    pub(super) fn area(self) -> usize {
        self.width * self.height
    }

    pub(super) fn row<T>(self, planes: &[T], plane: usize, y: usize) -> &[T] {
        let start = (plane * self.height + y) * self.width;
        part(planes, start, start + self.width)
    }

    pub(super) fn row_mut<T>(self, planes: &mut [T], plane: usize, y: usize) -> &mut [T] {
        let start = (plane * self.height + y) * self.width;
        part_mut(planes, start, start + self.width)
    }

    /// v += `weight` grad u.
    pub(super) fn add_gradient<T: Real>(self, slopes: &mut [T], weight: T, field: &[T]) {
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                for plane in 0..self.parts {
                    for y in 0..self.height {
                        let here = self.row(field, plane, y);
                        let below = self.row(field, plane, if y + 1 < self.height { y + 1 } else { 0 });
                        let along = self.row_mut(slopes, 2 * plane, y);
                        add_difference(along, weight, tail(here, 1), here);
                        add_difference(tail_mut(along, self.width - 1), weight, here, tail(here, self.width - 1));
                        add_difference(self.row_mut(slopes, 2 * plane + 1, y), weight, below, here);
                    }
                }
            },
        );
    }

    /// The length by which a step shrinks the slopes. `scratch` holds a row.
    pub(super) fn shrinkage<T: Real>(self, slopes: &[T], scratch: &mut [T]) -> T {
        let sizes = part_mut(scratch, 0, self.width);
        let mut sums = Shrinkage::NONE;
        for y in 0..self.height {
            vectorized(
                #[cfg_attr(optimised, inline(always))]
                || {
                    self.squares(slopes, y, sizes);
                    for size in sizes.iter_mut() {
                        *size *= inverse_root(size.max(T::of(FLAT)));
                    }
                },
            );
            let mut row = Shrinkage::NONE;
            sizes.iter().for_each(|&size| row.add(size));
            sums.merge(row);
        }
        sums.length(T::of(SHRINKAGE))
    }

    /// With d = v max(0, 1 - `shrinkage` / |v|), writes div(2d - v) to `field` and takes the relaxation times d off v.
    /// `scratch` holds four rows.
    pub(super) fn shrink<T: Real>(self, slopes: &mut [T], shrinkage: T, field: &mut [T], mut scratch: &mut [T]) {
        let (losses, along) = (take(&mut scratch, self.width), take(&mut scratch, self.width));
        // The reflected slopes that lead down from the row above, for each part.
        let above = take(&mut scratch, self.parts * self.width);
        above.fill(T::ZERO);
        let floor = (shrinkage * shrinkage).max(T::of(FLAT));
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                for y in 0..self.height {
                    self.squares(slopes, y, losses);
                    for loss in losses.iter_mut() {
                        *loss = shrinkage * inverse_root(loss.max(floor));
                    }
                    for plane in 0..self.parts {
                        let divergence = self.row_mut(field, plane, y);
                        let down = self.row_mut(above, 0, plane);
                        reflect(self.row_mut(slopes, 2 * plane, y), losses, along);
                        for ((divergence, &along), &above) in divergence.iter_mut().zip(&*along).zip(&*down) {
                            *divergence = along - above;
                        }
                        reflect(self.row_mut(slopes, 2 * plane + 1, y), losses, down);
                        add_difference(tail_mut(divergence, 1), T::ONE, tail(down, 1), along);
                        add_difference(divergence, T::ONE, down, &[at(along, self.width - 1)]);
                    }
                }
            },
        );
        for plane in 0..self.parts {
            for (divergence, &above) in self.row_mut(field, plane, 0).iter_mut().zip(self.row(above, 0, plane)) {
                *divergence -= above;
            }
        }
    }

    /// |v|² along row `y`.
    #[cfg_attr(optimised, inline(always))]
    fn squares<T: Real>(self, slopes: &[T], y: usize, squares: &mut [T]) {
        squares.fill(T::ZERO);
        for plane in 0..self.parts {
            let (along, down) = (self.row(slopes, 2 * plane, y), self.row(slopes, 2 * plane + 1, y));
            for ((square, &along), &down) in squares.iter_mut().zip(along).zip(down) {
                *square += along * along + down * down;
            }
        }
    }
}

/// A squared slope that is as good as none in an image of size 1, and is still a normal `f32`.
const FLAT: f64 = 1e-36;

/// `sums` += `weight` (`plus` - `minus`), as far as all three go.
#[cfg_attr(optimised, inline(always))]
fn add_difference<T: Real>(sums: &mut [T], weight: T, plus: &[T], minus: &[T]) {
    for ((sum, &plus), &minus) in sums.iter_mut().zip(plus).zip(minus) {
        *sum += weight * (plus - minus);
    }
}

/// With d = v (1 - loss), writes 2d - v to `reflected` and takes the relaxation times d off v.
#[cfg_attr(optimised, inline(always))]
fn reflect<T: Real>(slopes: &mut [T], losses: &[T], reflected: &mut [T]) {
    for ((slope, &loss), reflected) in slopes.iter_mut().zip(losses).zip(reflected) {
        (*reflected, *slope) = variation::reflect(*slope, *slope - *slope * loss);
    }
}

/// 1/√`value` to 5e-6, for a value that is a normal `f32`: two Newton steps from a halved exponent.
///
/// `libm`'s root does not vectorise.
fn inverse_root<T: Real>(value: T) -> T {
    let bits = (value.to_f64() as f32).to_bits();
    let (guess, half) = (T::of(f32::from_bits(0x5f37_5a86_u32.wrapping_sub(bits >> 1)).into()), T::of(0.5) * value);
    let better = guess * (T::of(1.5) - half * guess * guess);
    better * (T::of(1.5) - half * better * better)
}

#[cfg(test)]
mod tests {
    #[test]
    fn inverse_root_is_within_its_bound() {
        for i in -3600..2000 {
            let value = libm::pow(10.0, f64::from(i) / 100.0);
            assert!((super::inverse_root(value) * libm::sqrt(value) - 1.0).abs() < 5e-6, "{value}");
        }
    }
}
