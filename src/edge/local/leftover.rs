//! Tells whether a local fit has left nothing but white noise, from all the samples between its singularities.
//!
//! The fit sees only its windows and the peaks of its scan. So it can miss a tone, a spike, a faint or a rounded edge, or
//! ringing from outside the record. Two differences show those: the third, [-1 3 -3 1], and the sum of two neighbouring
//! ones, [-1 2 0 -2 1], which is blind to ringing at Nyquist and is called the *blind* one here.

use core::ops::Range;

use super::singularity::Singularity;
use crate::Real;
use crate::edge::{Record, rule};
use crate::slices::{at, clipped};

/// The variances of the two differences in white noise of variance 1.
const THIRD_GAIN: f64 = 20.0;
const BLIND_GAIN: f64 = 10.0;
/// Noise has no blind difference above this many of its deviations: one in two million has.
const LARGEST_BLIND: f64 = 5.0;
/// The crest factor of noise exceeds this; that of a tone is √2.
const LEAST_CREST: f64 = 1.9;
/// No third difference is above this many of its deviations. That leaves ringing of up to 2.5 deviations of the noise.
const LARGEST_THIRD: f64 = 7.6;
/// The blind differences have half the power of the third ones in white noise, and four times their power in a smooth curve.
const MOST_BLIND_POWER: f64 = 0.9;
/// Noise of up to this many times the variance of rounding is rounding, with the error of the fit.
const MOSTLY_ROUNDING: f64 = 2.0;
/// Noise under this share of a singularity's size is less than the error of the fit.
const PRECISION: f64 = 5e-5;
/// The same where the singularities crowd the record, so that the error of the fit is everywhere and passes for noise.
const CROWDED_PRECISION: f64 = 2e-3;
/// A piece of fewer samples has no differences, so nothing shows whether the fit of its ends is right.
const SHORTEST_PIECE: usize = 4;

/// A correction has added ringing if a side comes out this many times as rough as it went in. Noise seldom does that.
const ROUGHER: f64 = 5.0;
/// The [`roughness`] of white noise, in its deviations.
const ROUGHNESS_OF_NOISE: f64 = 10.0;

/// The sum of some squares, and the largest.
#[derive(Clone, Copy)]
struct Squares<T> {
    sum: T,
    largest: T,
}

impl<T: Real> Squares<T> {
    const NONE: Self = Self { sum: T::ZERO, largest: T::ZERO };

    #[cfg_attr(optimised, inline(always))]
    fn add(&mut self, value: T) {
        self.sum += value * value;
        self.largest = self.largest.max(value * value);
    }
}

/// The two differences of some pieces.
struct Differences<T> {
    third: Squares<T>,
    blind: Squares<T>,
    count: usize,
}

impl<T: Real> Differences<T> {
    /// Takes in a `piece` times `scale`.
    fn add(&mut self, piece: &[T], scale: T) {
        let third = |a: T, b: T, c: T, d: T| (d - a + T::of(3.0) * (b - c)) * scale;
        let [a, b, c, d, ..] = *piece else { return };
        let mut previous = third(a, b, c, d);
        for samples in piece.windows(4).skip(1) {
            if let [a, b, c, d] = *samples {
                let current = third(a, b, c, d);
                self.third.add(current);
                self.blind.add(current + previous);
                previous = current;
            }
        }
        self.count += piece.len() - 4;
    }
}

/// The first sample from `start` on that is nearest to one of the `singularities`, in a record of `len`; or `len`.
fn next_cut<T: Real>(singularities: &[Singularity<T>], start: usize, len: usize) -> usize {
    let cells =
        singularities.iter().map(|singularity| singularity.cell.checked_rem_euclid(len as i32).unwrap_or(0) as usize);
    cells.filter(|&cell| cell >= start).fold(len, usize::min)
}

/// The deviation of the noise in the `kept` part of corrected `samples` of this `span`, if that is all that they hold
/// besides smooth pieces, and a better fit of the `singularities` would not show in it. Rounding leaves noise of `floor`.
pub(crate) fn white_noise<T: Real>(
    samples: &[T],
    kept: Range<usize>,
    singularities: &[Singularity<T>],
    span: T,
    floor: T,
) -> Option<T> {
    let unit = span.max(floor);
    let mut differences = Differences { third: Squares::NONE, blind: Squares::NONE, count: 0 };
    let mut start = kept.start;
    while start < kept.end {
        let end = next_cut(singularities, start, samples.len()).min(kept.end);
        if start > kept.start && end < kept.end && end - start < SHORTEST_PIECE {
            return None;
        }
        differences.add(clipped(samples, start, end), T::ONE / unit);
        start = end + 1;
    }
    let Differences { third, blind, count } = differences;
    let measured = blind.sum / (T::of(BLIND_GAIN) * T::of_usize(count));
    let rounding = (floor / unit) * (floor / unit);
    let variance = measured.max(rounding);
    let exceeds = |squares: Squares<T>, gain: f64, deviations: f64| {
        squares.largest > T::of(gain * deviations * deviations) * variance
    };

    // Rounding need not be white.
    let is_rounding = measured <= T::of(MOSTLY_ROUNDING) * rounding;
    let is_white =
        is_rounding || (exceeds(blind, BLIND_GAIN, LEAST_CREST) && blind.sum < T::of(MOST_BLIND_POWER) * third.sum);
    let has_feature = exceeds(blind, BLIND_GAIN, LARGEST_BLIND) || exceeds(third, THIRD_GAIN, LARGEST_THIRD);
    let deviation = variance.sqrt() * unit;
    let is_known = is_rounding || !rule::is_crowded(singularities.len(), samples.len());
    let precision = if is_known { T::of(PRECISION) } else { T::of(CROWDED_PRECISION) };
    let hides_error = deviation >= precision * T::largest_of(singularities.iter().map(Singularity::size));
    (is_white && !has_feature && hides_error && rule::is_low(deviation, span)).then_some(deviation)
}

/// The sum of the absolute second differences from 2 to 6 samples beyond `cell`, in the `direction` 1 or -1.
#[inline(never)]
fn roughness<T: Real>(record: Record<'_, T>, cell: i32, direction: isize) -> T {
    let mut side = [T::ZERO; 7];
    record.read(cell as isize + 4 * direction - 3, &mut side);
    side.windows(3).map(|x| (at(x, 0) + at(x, 2) - at(x, 1) - at(x, 1)).abs()).sum()
}

/// Whether the correction of some of the `singularities` has made a side rougher, from the record `before` to that `after`.
/// In a short record other edges pass for noise, and a fit can then seem exact at an edge that does not ring.
pub(crate) fn has_added_ringing<T: Real>(
    before: Record<'_, T>,
    after: Record<'_, T>,
    singularities: &[Singularity<T>],
    floor: T,
) -> bool {
    let is_rougher = |cell: i32, direction: isize| {
        roughness(after, cell, direction)
            > T::of(ROUGHER) * roughness(before, cell, direction) + T::of(ROUGHNESS_OF_NOISE) * floor
    };
    singularities.iter().any(|singularity| is_rougher(singularity.cell, -1) || is_rougher(singularity.cell, 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zigzag_on_a_side_that_was_flat_is_added_ringing() {
        let flat: [f64; 32] = core::array::from_fn(|j| f64::from(j > 15));
        let ringing: [f64; 32] = core::array::from_fn(|j| flat[j] + if j > 15 && j % 2 == 0 { 0.01 } else { 0.0 });
        let [flat, ringing] = [&flat, &ringing].map(|values| Record { values, periodic: false });
        let edge = [Singularity { cell: 15, ..Singularity::NONE }];
        assert!(has_added_ringing(flat, ringing, &edge, 1e-6));
        assert!(!has_added_ringing(ringing, flat, &edge, 1e-6) && !has_added_ringing(flat, ringing, &edge, 0.02));
    }
}
