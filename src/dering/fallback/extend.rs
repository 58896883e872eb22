//! Extends the band of some samples to twice its width, by least total variation.
//!
//! The unknowns are the slopes of a signal on a grid of half samples: those *within* a sample, and those *between* two.
//! Douglas-Rachford splitting, as for images, shrinks them and then gives them back the band of the samples:
//!
//! ```text
//! d = shrunk(v),   p = s + H (2d - v),   v += RELAXATION (p - d)
//! ```
//!
//! Here s is the slopes of the band-limited signal, and H a half-band high-pass filter. H is a short FIR, so that a record has
//! any length and any ends, and the top tenth of the band is held loosely, as a real filter holds it.

use super::ripple;
use crate::Real;
use crate::edge::Record;
use crate::real::limited;
use crate::simd::vectorized;
use crate::slices::{at, at_or_zero, clipped_mut, set};
use crate::variation::{RELAXATION, Shrinkage, reflect};

/// More steps start to cut texture into terraces.
const STEPS: usize = 8;
/// The shrinkage, as a share of the typical slope. Less leaves ringing, and more flattens texture.
const SHRINKAGE: f64 = 0.4;
/// The taps on each side of a filter that interpolates half way between samples: a sinc under a Kaiser window of β = 4.
const HALF_WAY: [f32; 8] =
    [0.634_387_6, -0.200_264_3, 0.107_531_9, -0.064_636_54, 0.039_432_26, -0.023_220_46, 0.012_595, -0.005_825_49];
/// A slope over half a sample is half the difference of two samples, less this share of its second difference. It matches the
/// exact factor, sinc(f/2) / (2 cos(πf/2)), to 1% up to two thirds of Nyquist.
const SHARPENING: f64 = 0.014;
/// The values that are interpolated together.
const BATCH: usize = 32;

/// Gives `take` each index below `len`, and the value half way between `value(index + shift - 1)` and `value(index + shift)`.
fn interpolate<T: Real>(len: usize, shift: isize, value: impl Fn(isize) -> T, mut take: impl FnMut(usize, T)) {
    const SIDE: usize = HALF_WAY.len();
    let mut window = [T::ZERO; BATCH + 2 * SIDE];
    for start in (0..len).step_by(BATCH) {
        for (slot, index) in window.iter_mut().zip(start as isize + shift - SIDE as isize..) {
            *slot = value(index);
        }
        let mut sums = [T::ZERO; BATCH];
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                for (lag, tap) in HALF_WAY.into_iter().enumerate() {
                    for (index, sum) in sums.iter_mut().enumerate() {
                        *sum += T::of_f32(tap) * (window[index + SIDE - 1 - lag] + window[index + SIDE + lag]);
                    }
                }
            },
        );
        for (index, sum) in (start..len).zip(sums) {
            take(index, sum);
        }
    }
}

/// The samples whose band is extended.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a, T> {
    pub record: Record<'a, T>,
    /// The slope of a ramp that has been taken out of them, for each sample.
    pub slope: T,
    /// They are those of a series, whose [`ripple`] is levelled too.
    pub is_series: bool,
}

impl<T: Real> Given<'_, T> {
    /// Entry `index` of some `slopes`: round the period, or zero past an open end.
    #[cfg_attr(optimised, inline(always))]
    fn read(&self, slopes: &[T], index: isize) -> T {
        match slopes.get(index as usize) {
            Some(&slope) => slope,
            None if self.record.periodic => Record { values: slopes, periodic: true }.at(index),
            None => T::ZERO,
        }
    }

    /// The slope s between sample `index` and the next.
    #[cfg_attr(optimised, inline(always))]
    fn between(&self, index: isize) -> T {
        let inside = self.record.values.get((index - 1) as usize..).and_then(<[T]>::first_chunk);
        let [a, b, c, d] = inside.copied().unwrap_or_else(|| [-1, 0, 1, 2].map(|lag| self.record.at(index + lag)));
        T::of(0.5) * (c - b + self.slope) - T::of(SHARPENING) * (d - a - T::of(3.0) * (c - b))
    }
}

/// A signal without ringing, as its means over one sample: at each sample, and half way to the next.
pub(crate) struct Extension<'a, T> {
    at_samples: Record<'a, T>,
    half_way: Record<'a, T>,
}

impl<'a, T: Real> Extension<'a, T> {
    /// Of the `given` samples, of this `span`, in three `rows` that are at least as long. Gives back the row that it does not keep.
    #[inline(never)]
    pub(crate) fn new(given: Given<'_, T>, span: T, rows: [&'a mut [T]; 3]) -> (Self, &'a mut [T]) {
        let len = given.record.values.len();
        let [within, mut between, mut spare] = rows.map(|row| clipped_mut(row, 0, len));
        let mut shrinkage = Shrinkage::NONE;
        for (slope, index) in between.iter_mut().zip(0..) {
            *slope = given.between(index);
            shrinkage.add(slope.abs() / span);
        }
        interpolate(len, 0, |index| given.read(between, index), |index, slope| set(within, index, slope));
        let limit = shrinkage.length(T::of(SHRINKAGE)) * span;

        let half = T::of(0.5);
        let reflected = |slope: T| reflect(slope, slope - limited(slope, limit)).0;
        for step in 1..=STEPS {
            // The last step gives p itself, which has the band of the samples.
            let advance = |slope: T, projected: T| match step {
                STEPS => projected,
                _ => reflect(slope, slope - limited(slope, limit)).1 + T::of(RELAXATION) * projected,
            };
            interpolate(
                len,
                1,
                |index| reflected(given.read(within, index)),
                |index, other| {
                    let slope = at(between, index);
                    set(
                        spare,
                        index,
                        advance(slope, given.between(index as isize) + half * (reflected(slope) - other)),
                    );
                },
            );
            interpolate(
                len,
                0,
                |index| given.between(index) - half * reflected(given.read(between, index)),
                |index, other| {
                    let slope = at(within, index);
                    set(within, index, advance(slope, other + half * reflected(slope)));
                },
            );
            core::mem::swap(&mut between, &mut spare);
        }
        integrate(given, within, between);
        if given.is_series {
            ripple::level(within, spare);
            ripple::level(between, spare);
        }
        let periodic = given.record.periodic;
        (
            Self { at_samples: Record { values: within, periodic }, half_way: Record { values: between, periodic } },
            spare,
        )
    }

    /// The mean at `half_samples` / 2.
    fn on_grid(&self, half_samples: isize) -> T {
        if half_samples % 2 == 0 { self.at_samples.at(half_samples >> 1) } else { self.half_way.at(half_samples >> 1) }
    }

    /// The mean at sample `cell`.
    pub(crate) fn at_sample(&self, cell: usize) -> T {
        at(self.at_samples.values, cell)
    }

    /// The mean at `cell` + `offset`, for |`offset`| ≤ 1/2: a cubic through four, held between the middle two.
    pub(crate) fn at(&self, cell: usize, offset: T) -> T {
        let is_before = offset < T::ZERO;
        let first = 2 * cell as isize - isize::from(is_before);
        let t = offset + offset + if is_before { T::ONE } else { T::ZERO };
        let [a, b, c, d] = [-1, 0, 1, 2].map(|lag| self.on_grid(first + lag));
        let bends = (T::of(2.0) - t) * (a - b - b + c) + (T::ONE + t) * (b - c - c + d);
        let cubic = b + t * (c - b) - t * (T::ONE - t) * bends * T::of(1.0 / 6.0);
        cubic.max(b.min(c)).min(b.max(c))
    }
}

/// Turns the slopes `within` and `between` the `given` samples into the means at and half way between them.
fn integrate<T: Real>(given: Given<'_, T>, within: &mut [T], between: &mut [T]) {
    let half = T::of(0.5);
    let record = given.record;
    // The sum is of the differences from the samples, which stay small and so keep their digits.
    let mut change = T::ZERO;
    let mut total = T::ZERO;
    let first = given.read(within, within.len() as isize);
    for index in 0..within.len() {
        let next = if index + 1 < within.len() { at_or_zero(within, index + 1) } else { first };
        let to_half_way = half * (at(within, index) + at(between, index) - given.slope);
        let to_next = half * (at(between, index) + next - given.slope);
        set(within, index, change);
        set(between, index, change + to_half_way);
        total += change;
        change += to_half_way + to_next - record.rise(index as isize);
    }
    let mean = total / T::of_usize(within.len());
    for ((at_sample, half_way), &sample) in within.iter_mut().zip(between).zip(record.values) {
        *at_sample = sample + (*at_sample - mean);
        *half_way = sample + (*half_way - mean);
    }
}
