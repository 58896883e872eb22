//! Finds steep *rises*, up or down, after which the level stays changed.
//!
//! Gap j lies between samples j and j + 1.

use crate::edge::level::{RUN, quiet_mean};
use crate::edge::{Record, within_period};
use crate::slices::at;
use crate::{Edge, Real};

/// The steepest gap of a rise has this many times the quiet mean of the absolute differences. In white noise that is 5.5
/// deviations of a difference.
const STANDS_OUT: f64 = 12.0;
/// The quiet mean of white noise is this many of its deviations, and no record's counts as less.
const QUIET_DIFFERENCE: f64 = 0.65;
/// A rise that is listed takes at most this many gaps to each side of its steepest.
const REACH: isize = 4;
/// It has at least this many samples between it and an open end, to show a level there.
const SHORTEST_SIDE: isize = 3;
/// A gap belongs to a rise while it has this share of the steepest.
const FOOT: f64 = 0.2;
/// A gap with this many times its difference is the steepest of that rise instead. A correction may have changed both a little.
const STEEPER: f64 = 1.5;
/// The level two and three samples to each side of a steepest gap differs by this share of the gap's own difference, and
/// by this many deviations of the noise.
const LASTING: f64 = 0.3;
const SHIFT_DEVIATIONS: f64 = 3.0;
/// The level of a side is off by about this share of its overshoot, since it spans no whole number of cycles.
const LEAKED_RINGING: f64 = 0.1;
/// The middle of a rise is uncertain as the edge's position by this share of its width.
const MIDDLE: f64 = 0.25;
/// An edge rings if it overshoots by this share of its height, plus this many deviations of the noise.
pub(super) const RINGING_SHARE: f64 = 0.025;
pub(super) const RINGING_DEVIATIONS: f64 = 4.0;

/// One side of a rise, measured over twice its width: that is a period of the ringing of most filters.
struct Side<T> {
    level: T,
    /// The difference from the level over the next stretch as long.
    drift: T,
    /// How far a sample goes past the level, away from the other side.
    overshoot: T,
}

impl<T: Real> Side<T> {
    /// The side beyond the sample `end`, in the `direction` 1 or -1. `away` is the sign of its difference from the other.
    fn beyond(record: Record<'_, T>, end: isize, direction: isize, len: isize, away: T) -> Self {
        let base = record.at(end);
        let mut near = T::ZERO;
        let mut far = T::ZERO;
        let mut furthest = T::ZERO;
        for distance in 1..len + 1 {
            let value = record.at(end + direction * distance) - base;
            near += value;
            far += record.at(end + direction * (distance + len)) - base;
            furthest = furthest.max(value * away);
        }
        let count = T::of_i32(len as i32);
        let mean = near / count;
        Self { level: base + mean, drift: (far / count - mean).abs(), overshoot: furthest - away * mean }
    }
}

/// An edge, as the samples on its two sides show it.
pub(crate) struct Rise<T> {
    pub edge: Edge<T>,
    /// How far the mean of one side is from that of the other, in the edge's direction.
    pub lasting: T,
    /// How far a sample goes past a side, as a share of the height.
    pub overshoot: T,
    /// That is more than the noise and the drift of its sides explain.
    pub rings: bool,
}

/// How many gaps in a row go the way of `gap`, in the `direction` 1 or -1 from it; unless that is more than `reach`, or
/// one of them is steeper.
fn extent<T: Real>(record: Record<'_, T>, gap: isize, direction: isize, reach: isize) -> Option<isize> {
    let steepest = record.rise(gap);
    for count in 0..reach + 1 {
        let share = record.rise(gap + direction * (count + 1)) / steepest;
        if share < T::of(FOOT) {
            return Some(count);
        }
        if share > T::of(STEEPER) {
            break;
        }
    }
    None
}

/// The samples from the foot of a rise to its top.
#[derive(Clone, Copy)]
pub(crate) struct Ramp {
    first: isize,
    last: isize,
}

impl Ramp {
    /// The one whose steepest `gap` this is, if it takes at most `reach` more gaps to each side.
    pub(crate) fn around<T: Real>(record: Record<'_, T>, gap: isize, reach: isize) -> Option<Self> {
        Some(Self { first: gap - extent(record, gap, -1, reach)?, last: gap + extent(record, gap, 1, reach)? + 1 })
    }

    /// With this many more `samples` on each side.
    pub(crate) fn widened(self, samples: isize) -> Self {
        Self { first: self.first - samples, last: self.last + samples }
    }

    /// From its foot to its top.
    pub(crate) fn change<T: Real>(self, record: Record<'_, T>) -> T {
        record.at(self.last) - record.at(self.first)
    }

    /// The position of the step that has the same area.
    pub(crate) fn middle<T: Real>(self, record: Record<'_, T>, change: T) -> T {
        let foot = record.at(self.first);
        let area: T = (self.first..self.last).map(|index| record.at(index) - foot).sum();
        T::of_i32(self.last as i32) - T::of(0.5) - area / change
    }
}

impl<T: Real> Rise<T> {
    /// The gaps that one from [`Self::across`] takes.
    pub(super) fn width(&self) -> T {
        self.edge.position_uncertainty * T::of(1.0 / MIDDLE)
    }

    /// The edge on the [`Ramp::around`] a `gap`, if the level stays changed. The `noise` has this deviation.
    pub(crate) fn across(record: Record<'_, T>, gap: isize, noise: T) -> Option<Self> {
        let ramp = Ramp::around(record, gap, REACH)?;
        let Ramp { first, last } = ramp;
        if !record.periodic && (first < SHORTEST_SIDE || last + SHORTEST_SIDE >= record.values.len() as isize) {
            return None;
        }
        let change = ramp.change(record);
        let sign = T::ONE.with_sign_of(change);
        let left = Side::beyond(record, first, -1, 2 * (last - first), -sign);
        let right = Side::beyond(record, last, 1, 2 * (last - first), sign);
        let height = right.level - left.level;
        let overshoot = left.overshoot.max(right.overshoot);
        let drift = left.drift + right.drift;
        if height * sign <= drift + T::of(SHIFT_DEVIATIONS) * noise {
            return None;
        }

        let width = T::of_i32((last - first) as i32);
        let edge = Edge {
            position: within_period(ramp.middle(record, change), record.values.len()),
            height,
            position_uncertainty: T::of(MIDDLE) * width,
            height_uncertainty: noise + drift + T::of(LEAKED_RINGING) * overshoot,
        };
        let harmless = T::of(RINGING_SHARE) * height.abs() + T::of(RINGING_DEVIATIONS) * noise;
        Some(Self {
            edge,
            lasting: height.abs(),
            overshoot: overshoot / height.abs(),
            rings: overshoot > harmless + T::of(0.5) * drift,
        })
    }
}

/// Twice the sum of two absolute differences over two samples. It is blind to ringing at Nyquist, and fits between the edges
/// of a fast square wave.
pub(crate) fn slow_variation<T: Real>(run: &[T; RUN]) -> T {
    T::of(2.0) * ((run[5] - run[3]).abs() + (run[6] - run[4]).abs())
}

/// The sum of four absolute differences. More would not fit between the edges of a serial line.
pub(crate) fn variation<T: Real>(run: &[T; RUN]) -> T {
    run[3..8].windows(2).map(|pair| (at(pair, 1) - at(pair, 0)).abs()).sum()
}

/// The steepest gaps of a record's rises, from left to right. Some will prove to be ringing, or slopes.
pub(crate) struct SteepGaps<'a, T> {
    record: Record<'a, T>,
    /// The least difference across a gap, and the least shift of the level.
    least_difference: T,
    least_shift: T,
    /// The last six samples that were read, and the index of the next. What they start as is never used.
    recent: [T; 6],
    next: isize,
}

impl<'a, T: Real> SteepGaps<'a, T> {
    /// In a `record` of 10 or more samples, whose `noise` has this deviation and rounding alone that of `floor`.
    /// They stand out from the `background`: [`variation`] or [`slow_variation`].
    pub(crate) fn new(record: Record<'a, T>, background: fn(&[T; RUN]) -> T, noise: T, floor: T) -> Self {
        let background = (quiet_mean(record.values, background) * T::of(0.25)).max(T::of(QUIET_DIFFERENCE) * floor);
        let least_shift = T::of(SHIFT_DEVIATIONS) * noise;
        Self { record, least_difference: T::of(STANDS_OUT) * background, least_shift, recent: [noise; 6], next: -2 }
    }

    /// Whether the middle gap of the recent samples is the steepest of a rise.
    #[cfg_attr(optimised, inline(always))]
    fn is_steepest(&self) -> bool {
        let [a, b, c, d, e, f] = self.recent;
        let size = (d - c).abs();
        // Means of two are blind to ringing at Nyquist, and these leave a spike out.
        let shift = T::of(0.5) * (e + f - a - b);
        size > self.least_difference
            && size >= (c - b).abs()
            && size > (e - d).abs()
            && shift / (d - c) > T::of(LASTING)
            && shift.abs() > self.least_shift
    }
}

impl<T: Real> Iterator for SteepGaps<'_, T> {
    /// The middle of the gap, and the difference across it.
    type Item = Edge<T>;

    fn next(&mut self) -> Option<Edge<T>> {
        loop {
            let gap = self.next - 3;
            if gap >= self.record.values.len() as isize {
                return None;
            }
            let [_, a, b, c, d, e] = self.recent;
            self.recent = [a, b, c, d, e, self.record.at(self.next)];
            self.next += 1;
            if gap >= 0 && self.is_steepest() {
                return Some(Edge::new(T::of_i32(gap as i32) + T::of(0.5), d - c));
            }
        }
    }
}
