//! Finds lasting shifts of level, whatever their shape: weak, slow or ringing.
//!
//! The record is averaged over eight blocks of one width. A shift is a rise between the middle two that stands out from the six
//! rises beside it, and from what such rises are elsewhere in the record. Averaging lowers the noise, and cancels ringing.

use super::rises::Rise;
use super::sides;
use crate::Real;
use crate::edge::Record;
use crate::edge::level::{Noise, median, quantile};
use crate::slices::{clipped, set_if_inside};

pub(super) const BLOCKS: usize = 8;
/// A shift is this many deviations of its estimate high: one false alarm in about 10^9 samples of white noise.
const SIGNIFICANT: f64 = 6.0;
/// The rises beside a shift stay within this share of it. Those beside a sine's steepest part reach 0.75 or more.
const FLANK_SHARE: f64 = 0.3;
/// Noise adds up to this many of its deviations to them.
const FLANK_DEVIATIONS: f64 = 2.5;
/// The variance of a rise less the median of six others, in white noise of variance 1 and blocks of one sample.
const NOISE_GAIN: f64 = 2.3;
/// Smooth noise moves the means as white noise of up to this many times its deviation would, or this many times that of a
/// converter's rounding. Any more comes from the signal's own curves.
const SMOOTH_DEVIATIONS: f64 = 2.0;
const SMOOTH_ROUNDINGS: f64 = 10.0;
/// The places at which the usual size of a rise is measured.
const PROBES: usize = 128;
/// Its deviation comes from this quantile of the absolute values, which for a Gaussian is 0.524σ. Edges raise it,
/// so a little more is used.
const QUANTILE: f64 = 0.4;
const DEVIATIONS_AT_QUANTILE: f64 = 0.62;

/// The shifts of a record at one width, from left to right.
pub(super) struct Shifts<'a, T> {
    record: Record<'a, T>,
    width: isize,
    /// The deviation of the noise in a sample, and of what that makes of a rise.
    noise: T,
    white: T,
    /// The most that smooth noise can count as.
    smoothest: T,
    /// The least height of a shift, once it has been measured. Most records have no rise above white noise, and need none.
    least: Option<T>,
    /// Where the next block starts.
    next: isize,
}

impl<'a, T: Real> Shifts<'a, T> {
    pub(super) fn new(record: Record<'a, T>, width: isize, noise: Noise<T>) -> Self {
        let white = noise.deviation * (T::of(NOISE_GAIN) / T::of_i32(width as i32)).rough_sqrt();
        let smoothest = (T::of(SMOOTH_DEVIATIONS) * noise.deviation).max(T::of(SMOOTH_ROUNDINGS) * noise.floor);
        Self { record, width, noise: noise.deviation, white, smoothest, least: None, next: 0 }
    }

    /// The mean of the block that starts `lag` blocks after `start`, less `base`; `None` past an open end.
    fn block(&self, start: isize, lag: isize, base: T) -> Option<T> {
        self.record.mean(start + lag * self.width, self.width as usize, base)
    }

    /// The rise at `start`, and the largest of the six beside it, each less the median of those six. A rise is the mean of a
    /// block less that of the one before. Past an open end the outer ones are mirrored.
    #[inline(never)]
    fn excess(&self, start: isize) -> Option<(T, T)> {
        let base = self.record.at(start);
        let mut left = self.block(start, -1, base)?;
        let mut right = self.block(start, 0, base)?;
        let rise = right - left;
        let mut flanks = [[T::ZERO; 2]; 3];
        for (pair, lag) in flanks.iter_mut().zip(1..) {
            let outer_left = self.block(start, -1 - lag, base);
            let outer_right = self.block(start, lag, base);
            *pair = match (outer_left, outer_right) {
                (Some(outer_left), Some(outer_right)) => [left - outer_left, outer_right - right],
                (Some(outer_left), None) if lag > 1 => [left - outer_left; 2],
                (None, Some(outer_right)) if lag > 1 => [outer_right - right; 2],
                _ => return None,
            };
            left = outer_left.unwrap_or(left);
            right = outer_right.unwrap_or(right);
        }
        let slope = median(flanks.as_flattened_mut());
        // `median` has sorted them.
        let [[least, _], _, [_, greatest]] = flanks;
        Some((rise - slope, (greatest - slope).max(slope - least)))
    }

    /// Whether a shift of the `least` height may be at `start`. This rules out most places at a third of the cost: it is the
    /// rise there less the mean of the two beside it, which is blind to a parabola.
    fn may_shift(&self, start: isize, least: T) -> Option<bool> {
        let base = self.record.at(start);
        let inner = self.block(start, 0, base)? - self.block(start, -1, base)?;
        let outer = self.block(start, 1, base)? - self.block(start, -2, base)?;
        Some((T::of(1.5) * inner - T::of(0.5) * outer).abs() > T::of(1.0 - FLANK_SHARE) * least)
    }

    /// The deviation of the excess away from edges, or that of white noise if that is more.
    fn usual(&self) -> T {
        let len = self.record.values.len();
        let stride = (len / PROBES + 1).max(self.width as usize / 2);
        let mut probes = [T::ZERO; PROBES];
        let mut count = 0;
        for start in (0..PROBES).map(|index| index * stride).take_while(|&start| start < len) {
            if let Some((excess, _)) = self.excess(start as isize) {
                set_if_inside(&mut probes, count, excess);
                count += 1;
            }
        }
        let probes = clipped(&probes, 0, count);
        let floor = self.white * T::of(DEVIATIONS_AT_QUANTILE);
        quantile(probes, T::of(QUANTILE), floor, T::largest_magnitude(probes)) * T::of(1.0 / DEVIATIONS_AT_QUANTILE)
    }

    /// The height of the shift at `start`, if there is one.
    #[inline(never)]
    fn height_at(&mut self, start: isize) -> Option<T> {
        let least = self.least.unwrap_or(T::of(SIGNIFICANT) * self.white);
        if !self.may_shift(start, least)? {
            return None;
        }
        let (height, flank) = self.excess(start)?;
        if height.abs() <= least || flank > T::of(FLANK_SHARE) * height.abs() + T::of(FLANK_DEVIATIONS) * self.white {
            return None;
        }
        let least = self.least.unwrap_or_else(|| T::of(SIGNIFICANT) * self.usual());
        self.least = Some(least);
        (height.abs() > least).then_some(height)
    }
}

impl<T: Real> Iterator for Shifts<'_, T> {
    type Item = Rise<T>;

    fn next(&mut self) -> Option<Rise<T>> {
        let stride = (self.width / 4).max(1);
        while self.next < self.record.values.len() as isize {
            let mut start = self.next;
            self.next += stride;
            let Some(mut height) = self.height_at(start) else { continue };
            while let Some(higher) = self.height_at(start + stride).filter(|&next| next / height > T::ONE) {
                height = higher;
                start += stride;
            }
            self.next = start + self.width + stride;
            // White noise of this deviation would move the means as far as the record's own does.
            let smoothness = self.least.map_or(T::ONE, |least| least / (T::of(SIGNIFICANT) * self.white));
            let noise = (self.noise * smoothness).min(self.smoothest);
            if let Some(rise) = sides::measure(self.record, start, self.width, height, noise) {
                return Some(rise);
            }
        }
        None
    }
}
