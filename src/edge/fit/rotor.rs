//! exp(iωx - width/s²) at successive modes.

use core::ops::Range;

use super::band::Band;
use super::singularity::Place;
use crate::real::quick_root;
use crate::simd::Lanes;
use crate::{Complex, Real};

/// A rotation is started afresh after this many modes, before its rounding errors add up.
const RUN: usize = 128;

/// `a` `b` modulo `len`, for factors below a `len` of up to 2^24. On a 32-bit target the product itself may not fit.
fn product_modulo(a: usize, b: usize, len: usize) -> usize {
    let reduced = |value: usize| value.checked_rem(len).unwrap_or(0);
    if len <= 1 << 16 {
        return reduced(a * b);
    }
    // Horner's rule in digits of 7 bits, whose sums stay under 2^32.
    (0..4).rev().fold(0, |sum, digit| reduced((sum << 7) + (a >> (7 * digit) & 127) * b))
}

/// exp(iωx) at mode `k`.
pub(crate) fn phase<T: Real>(k: usize, place: &Place<T>, len: usize) -> Complex<T> {
    let turns = if k == 1 { place.cell } else { product_modulo(k, place.cell, len) };
    quick_root(turns, T::of_i32(k as i32) * place.offset, len)
}

/// For the Gaussian exp(-`rate` k²) in steps of `stride` modes from `k`: its value, the ratio to its next value, and the
/// share by which that ratio falls from step to step.
#[inline(never)]
fn gaussian<T: Real>(rate: T, k: usize, stride: usize) -> [T; 3] {
    let k = T::of_usize(k);
    let stride = T::of_usize(stride);
    let x = T::of(2.0) * rate * stride * stride;
    // 1 - exp(-x) would lose most digits of a small x.
    let fall = if x.abs() < T::of(1e-3) {
        x * (T::ONE - x * (T::of(0.5) - x * (T::of(1.0 / 6.0) - x * T::of(1.0 / 24.0))))
    } else {
        T::ONE - (-x).exp()
    };
    [(-rate * k * k).exp(), (-rate * stride * (k + k + stride)).exp(), fall]
}

/// The factors of one vector of modes.
pub(crate) struct Rotor<V> {
    pub re: V,
    pub im: V,
    step: (V, V),
    /// The share by which the step shrinks at each step.
    fall: V,
}

impl<V: Lanes> Rotor<V> {
    /// The `modes` in runs, each with a rotor at its start.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn runs(
        modes: Range<usize>,
        place: &Place<V::Float>,
        band: &Band<'_, V::Float>,
    ) -> impl Iterator<Item = (Range<usize>, Self)> {
        let step = phase(1, place, band.len);
        (0..modes.len().div_ceil(RUN)).map(
            #[cfg_attr(optimised, inline(always))]
            move |run| {
                let start = modes.start + run * RUN;
                let mut rotor = Self::new(phase(start, place, band.len), step);
                if place.width != Real::ZERO {
                    rotor.widen(place.width / (band.end * band.end), start);
                }
                (start..modes.end.min(start + RUN), rotor)
            },
        )
    }

    /// Each lane takes the powers of the `step` that the bits of its index call for.
    #[cfg_attr(optimised, inline(always))]
    fn new(first: Complex<V::Float>, step: Complex<V::Float>) -> Self {
        let step = (V::splat(step.re), V::splat(step.im));
        let mut rotor = Self { re: V::splat(first.re), im: V::splat(first.im), step, fall: V::zero() };
        for bit in 0..V::WIDTH.ilog2() {
            let bits: [V::Float; 8] = core::array::from_fn(|lane| Real::of_usize(lane >> bit & 1));
            let on = V::padded(&bits, Real::ZERO);
            let (cos, sin) = rotor.step;
            rotor.step = (on * cos + (V::splat(Real::ONE) - on), on * sin);
            rotor.advance();
            rotor.step = (cos * cos - sin * sin, (cos + cos) * sin);
        }
        rotor
    }

    /// Multiplies mode k, from `start` on, by exp(-`rate` k²).
    #[cfg_attr(optimised, inline(always))]
    fn widen(&mut self, rate: V::Float, start: usize) {
        let [mut values, mut ratios] = [[rate; 8]; 2];
        let mut fall = rate;
        for (lane, (value, ratio)) in values.iter_mut().zip(&mut ratios).take(V::WIDTH).enumerate() {
            [*value, *ratio, fall] = gaussian(rate, start + lane, V::WIDTH);
        }
        let value = V::padded(&values, Real::ZERO);
        let ratio = V::padded(&ratios, Real::ZERO);
        let step = (self.step.0 * ratio, self.step.1 * ratio);
        *self = Self { re: self.re * value, im: self.im * value, step, fall: V::splat(fall) };
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn advance(&mut self) {
        let (cos, sin) = self.step;
        (self.re, self.im) = (self.re * cos - self.im * sin, self.re * sin + self.im * cos);
        self.step = (cos - cos * self.fall, sin - sin * self.fall);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn products_of_long_records_are_reduced_within_32_bits() {
        for len in [92_701_u64, 1_000_003, 1 << 24] {
            for (a, b) in [(len / 2, len - 1), (len - 1, len - 1), (46_341, len / 3)] {
                assert_eq!(super::product_modulo(a as usize, b as usize, len as usize) as u64, a * b % len);
            }
            assert!(2 * 127 * len < 1 << 32);
        }
    }
}
