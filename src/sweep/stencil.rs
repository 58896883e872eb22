//! Wiener interpolation: the reflection at a harmonic, from the points of the sweep round it.
//!
//! A reflection is the integral of the impulse response times exp(-2πi f t). The weights make the same sum of those
//! exponentials match the harmonic's, by least squares over the period, and most closely where the echoes are.
//!
//! The points come in pairs at c ± u. Their sums and differences stand for cos 2πut and sin 2πut, which makes the normal
//! equations real.

use super::impulse::Impulse;
use super::linear::Offset;
use crate::linalg::ldl::{Ldl, packed_index};
use crate::slices::{part_mut, set};
use crate::{Complex, Real};

/// The most pairs of points. With 16, echoes 7% of the period apart on either side of the cut are told apart.
pub(super) const PAIRS: usize = 16;
/// The reals in the normal matrix.
pub(super) const TRIANGLE: usize = packed_index(2 * PAIRS, 0);

/// The weight that all times share, beside the echoes' total of 1. It keeps the pivots above those that [`Ldl`] takes
/// for zero, and the error of an exact sweep is of its order.
fn floor<T: Real>() -> T {
    if T::SINGLE { T::of(2e-4) } else { T::of(1e-12) }
}

/// This share of the floor is added to the diagonal. The sine of a point near 0 Hz is otherwise all rounding error.
const RIDGE: f64 = 0.1;

/// The white noise that the floor and the ridge stand for, as a share of the variance of a reflection.
pub(super) fn own_noise<T: Real>() -> T {
    floor::<T>() * T::of(1.0 + 2.0 * RIDGE)
}

/// The covariance R of two reflections, by their distance in steps.
pub(super) struct Covariance<T> {
    /// From 0 on: between two points.
    whole: [Complex<T>; 2 * PAIRS],
    /// From twice the start on: between a point and the mirror image of one, at a negative frequency.
    mirrored: [Complex<T>; 2 * PAIRS],
    /// From the start's fraction less 2 `PAIRS` on: between a point and a harmonic.
    between: [Complex<T>; 5 * PAIRS],
    start: i32,
}

fn entry<T: Real>(table: &[Complex<T>], index: i32) -> Complex<T> {
    debug_assert!((index as usize) < table.len(), "a distance of {index} is not in the table");
    table.get(index as usize).copied().unwrap_or(Complex::new(T::ZERO, T::ZERO))
}

impl<T: Real> Covariance<T> {
    pub(super) fn new(impulse: &Impulse<'_, T>, offset: Offset<T>) -> Self {
        let zero = Complex::new(T::ZERO, T::ZERO);
        let (whole, between, start) = ([zero; 2 * PAIRS], [zero; 5 * PAIRS], offset.whole as i32);
        let mut tables = Self { whole, mirrored: whole, between, start };
        impulse.moments(T::ZERO, floor(), &mut tables.whole);
        impulse.moments(offset.steps() + offset.steps(), floor(), &mut tables.mirrored);
        impulse.moments(offset.fraction - T::of_usize(2 * PAIRS), floor(), &mut tables.between);
        tables
    }

    /// R(the frequency of `point` less `harmonic`).
    fn between(&self, point: i32, harmonic: i32) -> Complex<T> {
        entry(&self.between, self.start + point - harmonic + 2 * PAIRS as i32)
    }
}

/// What a stencil is symmetric about.
#[derive(Clone, Copy)]
pub(super) enum Centre {
    /// 0 Hz: the first points, and their complex conjugates at negative frequencies.
    Zero,
    /// The middle between this point and the one before it.
    Before(usize),
}

/// The factored normal equations for one shape of stencil.
pub(super) struct Stencil<'a, T> {
    covariance: &'a Covariance<T>,
    ldl: Ldl<'a, T>,
    pairs: usize,
}

/// The weights for one harmonic.
pub(super) struct Weights<T> {
    /// Of the cosines and the sines, in turn.
    re: [T; 2 * PAIRS],
    im: [T; 2 * PAIRS],
    pairs: usize,
    /// The variance of the error, as a share of that of a reflection.
    pub variance: T,
}

impl<'a, T: Real> Stencil<'a, T> {
    /// For so many `pairs` about a `centre`. All centres but 0 Hz have the same equations.
    pub(super) fn new(covariance: &'a Covariance<T>, centre: Centre, pairs: usize, matrix: &'a mut [T]) -> Self {
        for row in 0..2 * pairs {
            for column in 0..=row {
                let (u, v) = ((row / 2) as i32, (column / 2) as i32);
                let apart = entry(&covariance.whole, u - v);
                let across = match centre {
                    Centre::Zero => entry(&covariance.mirrored, u + v),
                    Centre::Before(_) => entry(&covariance.whole, u + v + 1),
                };
                let twice = match (row % 2, column % 2) {
                    (0, 0) => apart.re + across.re,
                    (0, _) => apart.im - across.im,
                    (_, 0) => -apart.im - across.im,
                    _ => apart.re - across.re,
                };
                let ridge = if row == column { floor::<T>() * T::of(RIDGE) } else { T::ZERO };
                set(matrix, packed_index(row, column), twice * T::of(0.5) + ridge);
            }
        }
        Self { covariance, ldl: Ldl::factor(matrix, 2 * pairs), pairs }
    }

    /// The weights for `harmonic`, which must lie within the stencil, or below it for one about 0 Hz.
    pub(super) fn weights(&self, centre: Centre, harmonic: usize) -> Weights<T> {
        let (mut re, mut im, harmonic) = ([T::ZERO; 2 * PAIRS], [T::ZERO; 2 * PAIRS], harmonic as i32);
        let between = |point, harmonic| self.covariance.between(point, harmonic);
        for pair in 0..self.pairs {
            let (upper, lower) = match (centre, pair as i32) {
                (Centre::Zero, j) => (between(j, harmonic).conj(), between(j, -harmonic)),
                (Centre::Before(point), j) => {
                    (between(point as i32 + j, harmonic).conj(), between(point as i32 - 1 - j, harmonic).conj())
                }
            };
            let (sum, difference) = ((upper + lower) * T::of(0.5), (upper - lower) * T::of(0.5));
            set(&mut re, 2 * pair, sum.re);
            set(&mut im, 2 * pair, sum.im);
            set(&mut re, 2 * pair + 1, difference.im);
            set(&mut im, 2 * pair + 1, -difference.re);
        }
        let side = 2 * self.pairs;
        let explained = self.ldl.solve(part_mut(&mut re, 0, side)) + self.ldl.solve(part_mut(&mut im, 0, side));
        Weights { re, im, pairs: self.pairs, variance: entry(&self.covariance.whole, 0).re - explained }
    }
}

impl<T: Real> Weights<T> {
    /// The harmonic that lies to this `centre` as the one that the weights were made for lies to its own.
    pub(super) fn apply(&self, centre: Centre, points: &[Complex<T>]) -> Complex<T> {
        let weights = self.re.chunks_exact(2).zip(self.im.chunks_exact(2)).take(self.pairs);
        let terms = weights.zip(0..).map(|((re, im), j)| {
            let (upper, lower) = match centre {
                Centre::Zero => (entry(points, j), entry(points, j).conj()),
                Centre::Before(point) => (entry(points, point as i32 + j), entry(points, point as i32 - 1 - j)),
            };
            Complex::new(re[0], im[0]) * (upper + lower) + Complex::new(-im[1], re[1]) * (upper - lower)
        });
        terms.sum::<Complex<T>>() * T::of(0.5)
    }

    /// The factor by which they multiply the variance of white noise.
    pub(super) fn gain(&self) -> T {
        self.re.iter().chain(&self.im).map(|&weight| weight * weight).sum::<T>() * T::of(0.5)
    }
}
