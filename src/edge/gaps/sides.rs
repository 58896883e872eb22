//! The place and the height of a shift, from the samples on its two sides and with no model of its shape.

use super::Record;
use crate::{Edge, Real};

/// Above this many deviations of the noise, a shift's whole transition shows, and is used to place it.
const STRONG: f64 = 12.0;
/// Beyond the noise, a side departs from a line by less than this share of the shift. Ringing has fallen below it at
/// some width; the swings of a voice or a chirp never do.
const SCATTER: f64 = 0.05;
/// A weak shift is placed by this many samples.
const NEAR: usize = 12;
/// The half samples that it may take to rise.
const RISES: [i32; 3] = [3, 5, 8];

/// A line through one side of a shift.
#[derive(Clone, Copy)]
struct Line<T> {
    /// The value at the shift, and its variance for noise of variance 1.
    value: T,
    gain: T,
    slope: T,
    /// The variance of the samples about the line.
    scatter: T,
}

/// Fits those of the `(time, value)` `points` that there are; at least three.
fn line<T: Real>(points: impl Iterator<Item = (T, T)> + Clone) -> Option<Line<T>> {
    let count = points.clone().count();
    let size = T::of_usize(count);
    let (time, mean) = points.clone().fold((T::ZERO, T::ZERO), |(a, b), (t, y)| (a + t / size, b + y / size));
    let (mut spread, mut moment, mut power) = (T::ZERO, T::ZERO, T::ZERO);
    for (t, y) in points.map(|(t, y)| (t - time, y - mean)) {
        (spread, moment, power) = (spread + t * t, moment + t * y, power + y * y);
    }
    let slope = moment / spread;
    (count >= 3).then(|| Line {
        value: mean - slope * time,
        gain: T::ONE / size + time * time / spread,
        slope,
        scatter: (power - slope * moment).max(T::ZERO) / (size - T::of(2.0)),
    })
}

/// The mean and the variance of the place of a weak step from 0 to 1, from the middle of its `samples`: over all ramps,
/// each weighted by its likelihood in this deviation of `noise`.
fn likely_place<T: Real>(samples: [T; NEAR], noise: T) -> (T, T) {
    let ramps = || {
        RISES
            .into_iter()
            .flat_map(|rise| {
                (-12..13).map(move |quarter| (T::of_i32(rise) * T::of(0.5), T::of_i32(quarter) * T::of(0.25)))
            })
            .map(|(rise, place)| {
                let misfit = |(&sample, index): (&T, i32)| {
                    let time = T::of_i32(index) + T::of(0.5) - place;
                    sample - (T::of(0.5) + time / rise).max(T::ZERO).min(T::ONE)
                };
                (place, samples.iter().zip(-(NEAR as i32) / 2..).map(misfit).map(|misfit| misfit * misfit).sum::<T>())
            })
    };
    let least = ramps().fold(T::MAX, |least, (_, squares)| least.min(squares));
    let (mut sum, mut first, mut second) = (T::ZERO, T::ZERO, T::ZERO);
    for (place, squares) in ramps() {
        let weight = ((least - squares) / (T::of(2.0) * noise * noise)).exp();
        (sum, first, second) = (sum + weight, first + weight * place, second + weight * place * place);
    }
    (first / sum, (second / sum - first * first / (sum * sum)).max(T::ZERO))
}

/// Measures a shift of about this `height` that lies within a `width` of sample `start`, and has four widths to itself
/// on each side.
///
/// The height's uncertainty counts the scatter of the sides, and how far the height moves with the part of them that
/// is used: that shows curvature and slow settling.
pub(super) fn measure<T: Real>(
    record: Record<'_, T>,
    start: isize,
    width: isize,
    height: T,
    noise: T,
) -> Option<Edge<T>> {
    let (base, noise) = (record.at(start), noise / height.abs());
    // The sides are taken in means of half a width, in which fast ringing cancels.
    let (block, len) = (width / 2, record.values.len() as isize);
    let exists = |index: &isize| record.periodic || (0..len - block + 1).contains(&(start + index * block));
    let point = |lag: isize| (T::of_i32(lag as i32) + T::of(0.5), (record.at(start + lag) - base) / height);
    let count = T::of_i32(block as i32);
    let mean = |index: isize| {
        (index * block..(index + 1) * block)
            .map(point)
            .fold((T::ZERO, T::ZERO), |(a, b), (t, y)| (a + t / count, b + y / count))
    };
    let sides = |near: isize, far: isize| {
        Some((line((-far..-near).filter(exists).map(mean))?, line((near..far).filter(exists).map(mean))?))
    };
    let ((left, right), floor) = (sides(2, 8)?, noise * noise / count);
    let rise = |(left, right): (Line<T>, Line<T>), t: T| right.value - left.value + (right.slope - left.slope) * t;
    let share = |lag: isize| {
        let (t, y) = point(lag);
        (y - left.value - left.slope * t) / rise((left, right), t)
    };

    // The best split between two levels. A strong shift is then placed where a step of the same area would be.
    let (mut sum, mut least, mut split) = (T::ZERO, T::ZERO, -width);
    for lag in -width..width {
        sum += share(lag) - T::of(0.5);
        (least, split) = if sum < least { (sum, lag + 1) } else { (least, split) };
    }
    let (place, spread) = if noise * T::of(STRONG) < T::ONE {
        let area: T = (split - width..split + width).map(share).sum();
        (T::of_i32((split + width) as i32) - area, T::of_i32(2 * width as i32) * noise * noise)
    } else {
        let (offset, spread) =
            likely_place(core::array::from_fn(|i| share(split + i as isize - NEAR as isize / 2)), noise);
        (T::of_i32(split as i32) + offset, spread)
    };

    let (size, gain) = (rise((left, right), place), left.gain + right.gain);
    let moved = [sides(2, 5), sides(4, 8)].into_iter().flatten().map(|part| {
        let change = rise(part, place) - size;
        change * change - T::of(2.0) * floor * (part.0.gain + part.1.gain - gain)
    });

    let variance = left.gain * left.scatter.max(floor) + right.gain * right.scatter.max(floor);
    let moved = moved.fold(T::ZERO, T::max);
    let (doubt, scatter) = ((variance + moved).sqrt(), left.scatter.max(right.scatter) - T::of(4.0) * floor);
    let level =
        scatter < T::of(SCATTER * SCATTER) && moved < T::of(4.0 * SCATTER * SCATTER) + T::of(12.0) * floor * gain;
    // A step that the samples do not resolve is anywhere in its gap.
    let spread = spread + T::of_i32(2 * width as i32) * moved + T::of(1.0 / 12.0);
    (level && size > T::of(0.5) && place.abs() <= T::of_i32(width as i32) && doubt * T::of(3.0) < size).then(|| Edge {
        position: T::of_i32(start as i32) - T::of(0.5) + place,
        height: size * height,
        position_uncertainty: spread.sqrt(),
        height_uncertainty: doubt * height.abs(),
    })
}
