//! Finds jumps in data that does not ring: point values and cell averages.
//!
//! A jump is a short run of differences that stand out both from the noise and from the differences round them, and
//! after which the level stays changed. What is too weak or too slow for that is left to [`shifts`].

pub(crate) mod outliers;
pub(crate) mod shifts;
mod sides;

use super::Record;
use super::level::{QUANTISATION, quantile, quantum};
use crate::slices::{copy, part, part_mut};
use crate::{Edge, Real};

/// The differences to each side that give the local slope. A rise may take nearly this many samples.
const FLANK: usize = 7;
/// A jump is at least this many noise deviations high: six deviations of a difference.
const OVER_NOISE: f64 = 8.5;
/// It is at least this many times the spread of the slopes round it. Smooth signals stay below 2.
const OVER_SPREAD: f64 = 4.0;
/// A difference belongs to a jump's run while it has this share of the largest.
const RUN_SHARE: f64 = 0.12;
/// A step this much smaller than one close by is that one's overshoot or tail.
const SHADOW: f64 = 4.0;

/// The deviation of the noise, at least `floor`: the least that differences of order 1, 2, 4 and 8 allow.
pub(crate) fn noise<T: Real>(values: &[T], floor: T, scratch: &mut [T]) -> T {
    // A coarse converter's error is not white: it stays put, and then flips by a whole step.
    let floor = floor.max(quantum(values) * T::of(QUANTISATION));
    copy(values, scratch);
    let (mut least, mut gain) = (T::MAX, T::ONE);
    for order in 1..=values.len().min(8) {
        let mut previous = T::ZERO;
        for value in part_mut(scratch, order - 1, values.len()) {
            (*value, previous) = (*value - previous, *value);
        }
        gain *= T::of_usize(4 * order - 2) / T::of_usize(order);
        let differences = part(scratch, order, values.len());
        // High differences of few samples are too alike to give a level.
        if order.is_power_of_two() && (order <= 2 || differences.len() >= 6 * order) {
            let (median, ceiling) = (gain.sqrt() * T::of(0.675), T::largest_magnitude(differences));
            let level =
                quantile(differences, T::of(0.5), (floor * median).max(ceiling * T::of(1e-20)), ceiling) / median;
            // The least of several estimates would be biased, so a higher order has to be clearly lower.
            least = if level < least * T::of(0.75) { level } else { least };
        }
    }
    least
}

fn median<T: Real, const K: usize>(mut values: [T; K]) -> T {
    for end in (K / 2 - 1..K).rev() {
        for index in 0..end {
            (values[index], values[index + 1]) =
                (values[index].min(values[index + 1]), values[index].max(values[index + 1]));
        }
    }
    (values[(K - 1) / 2] + values[K / 2]) * T::of(0.5)
}

/// The jump whose steepest gap follows sample `gap`, if there is one. Its position is the centroid of its run, and
/// the position's uncertainty is that of a place anywhere in the run.
pub(crate) fn jump_at<T: Real>(record: Record<'_, T>, gap: usize, noise: T) -> Option<Edge<T>> {
    let (gap, least) = (gap as isize, noise * T::of(0.45 * OVER_NOISE));
    let stands_out =
        |side: isize| [3, 4, 5].into_iter().any(|lag| (record.step(gap) - record.step(gap + side * lag)).abs() > least);
    if !(stands_out(-1) && stands_out(1)) {
        return None;
    }
    let edge = abrupt(record, gap, noise).or_else(|| gradual(record, gap, noise))?;
    Some(Edge { position: T::of_i32(gap as i32) + T::of(0.5) + edge.position, ..edge })
}

/// The edge at the centroid of a `run` of offsets and their excess over the slope.
fn centroid<T: Real>(run: impl Iterator<Item = (isize, T)>, uncertainty: T) -> Edge<T> {
    let (mut height, mut moment, mut width) = (T::ZERO, T::ZERO, T::ZERO);
    for (offset, excess) in run {
        (height, moment, width) = (height + excess, moment + excess * T::of_i32(offset as i32), width + T::ONE);
    }
    Edge {
        position: moment / height,
        height,
        position_uncertainty: width * T::of(0.289),
        height_uncertainty: uncertainty,
    }
}

/// A jump within one cell, between sides so clean that their slopes can be extrapolated. This finds a small jump at a
/// large corner.
fn abrupt<T: Real>(record: Record<'_, T>, gap: isize, noise: T) -> Option<Edge<T>> {
    let step = |offset: isize| record.step(gap + offset);
    let excess = |side: isize, lag: isize| {
        step(side * lag) - step(2 * side) - (step(2 * side) - step(3 * side)) * T::of_i32(2 - lag as i32)
    };
    let bend = |side: isize| (step(2 * side) - step(3 * side) - step(3 * side) + step(4 * side)).abs();
    let (left, right, before, after) = (excess(-1, 0), excess(1, 0), excess(-1, 1), excess(1, 1));
    let (peak, error) = ((left + right) * T::of(0.5), T::of(3.0) * bend(-1).max(bend(1)));
    let inside = record.periodic || (4..record.values.len() as isize - 5).contains(&gap);
    let clear = left.abs().min(right.abs()) > (T::of(2.0 * OVER_SPREAD) * error).max(noise * T::of(2.0 * OVER_NOISE));
    // A spike has a second difference as large as the first, and of the other sign.
    let lone =
        before.abs() < peak.abs() && after.abs() <= peak.abs() && (before / peak).min(after / peak) > T::of(-0.3);
    let run = [(-1, before), (0, peak), (1, after)].into_iter().filter(|&(_, excess)| excess / peak > T::of(RUN_SHARE));
    (inside && clear && lone && (left < T::ZERO) == (right < T::ZERO))
        .then(|| centroid(run, noise * T::of(1.414) + error))
}

/// A rise of up to several samples, in noise or among other edges.
fn gradual<T: Real>(record: Record<'_, T>, gap: isize, noise: T) -> Option<Edge<T>> {
    let (step, least) = (|offset: isize| record.step(gap + offset), noise * T::of(OVER_NOISE));
    let flanks: [T; 2 * FLANK] = core::array::from_fn(|i| step(i as isize - FLANK as isize + isize::from(i >= FLANK)));
    let slope = median(flanks);
    let sign = if step(0) < slope { -T::ONE } else { T::ONE };
    let excess = |offset: isize| sign * (step(offset) - slope);
    let peak = excess(0);
    let spread = median(flanks.map(|step| (step - slope).abs()));
    // Beside a corner, a whole stretch of one side stands out from the median of both.
    let over = |side: isize| {
        sign * (step(0) - median::<T, FLANK>(core::array::from_fn(|lag| step(side * (lag as isize + 1)))))
    };
    if peak <= T::of(OVER_SPREAD) * spread || over(-1).min(over(1)) < peak * T::of(0.6) {
        return None;
    }
    let exists = |offset: isize| record.periodic || (0..record.values.len() as isize - 1).contains(&(gap + offset));
    let belongs = |offset: isize| {
        exists(offset) && excess(offset) > (peak * T::of(RUN_SHARE)).max(noise * T::of(3.0)).max(spread + spread)
    };
    let extent = |side: isize| (1..FLANK as isize).take_while(|&lag| belongs(side * lag)).count() as isize;
    let (first, last) = (-extent(-1), extent(1));
    if (first..last + 1).any(|offset| excess(offset) > peak || (offset < 0 && excess(offset) == peak)) {
        return None;
    }
    let edge = centroid((first..last + 1).map(|offset| (offset, step(offset) - slope)), noise * T::of(1.414) + spread);
    let height = edge.height.abs();
    // A spike or a dropout of one sample does not move the median of three.
    let level =
        |from: isize| median([0, 1, 2].map(|i| record.at(gap + from + i) - slope * T::of_i32((from + i) as i32)));
    let lasting = sign * (level(last + 1) - level(first - 2));
    let at_end = !exists(first - 1) || !exists(last + 1);
    // A wide run that ends at a steeper step is only the slope that leads up to it.
    let shadow = if last - first < 2 { peak * T::of(SHADOW) } else { peak };
    let overshadowed = (first - 3..last + 4).any(|offset| excess(offset).abs() > shadow);
    (height >= least && lasting >= (least * T::of(0.7)).max(height * T::of(0.4)) && !overshadowed && !at_end)
        .then_some(edge)
}
