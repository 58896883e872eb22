//! The place, the height and the overshoot of a shift, from a line through each of its two sides.
//!
//! Values are in units of the shift's rough height, and times in *cells* of half its width, from its rough place.

use core::ops::Range;

use super::rises::{RINGING_DEVIATIONS, RINGING_SHARE, Rise};
use crate::edge::{Record, within_period};
use crate::{Edge, Real};

/// The cells on each side: those in which the shift may rise, and all that belong to it.
const RISING: isize = 2;
const CELLS: isize = 8;
/// Beyond the noise, a side departs from its line by less than this share of the shift. Ringing has fallen below it at some
/// width; the swings of a voice or a chirp never do.
const SCATTER: f64 = 0.05;
/// On a parabola, a height is wrong by this many times what it changes when a part of each side is used.
const BIAS_PER_CHANGE: f64 = 1.7;
/// A tail that has not settled moves the height by this many times the change of slope, for each cell, in one deviation.
const UNSETTLED: f64 = 3.0;
/// That is at most this share of the height, since a tail casts no doubt on the edge itself.
const LARGEST_TAIL: f64 = 0.1;
/// In noise, the squared change of slope seldom exceeds this many variances of a cell.
const BEND_VARIANCES: f64 = 0.4;
/// Noise seldom makes a scatter with more than this many times its variance.
const NOISE_VARIANCES: f64 = 4.0;
/// Ringing that is too small to show in the scatter still moves the height by about this share of the overshoot.
const LEAKED_RINGING: f64 = 0.07;
/// The area under a rise places it. It is taken over no more samples than add noise of this variance to the place.
const AREA_VARIANCE: f64 = 0.125;

/// A line through one side.
#[derive(Clone, Copy)]
struct Line<T> {
    /// The value at time 0, and its variance for noise of variance 1.
    level: T,
    gain: T,
    slope: T,
    /// The variance of the cells about the line.
    scatter: T,
}

impl<T: Real> Line<T> {
    fn at(&self, time: T) -> T {
        self.level + self.slope * time
    }
}

/// The samples round a shift.
struct Surroundings<'a, T> {
    record: Record<'a, T>,
    /// The first sample after time 0, and the samples in a cell.
    start: isize,
    cell: isize,
    height: T,
}

impl<T: Real> Surroundings<'_, T> {
    /// The sample `lag` after the start.
    #[inline(never)]
    fn value(&self, lag: isize) -> T {
        (self.record.at(self.start + lag) - self.record.at(self.start)) / self.height
    }

    /// The time of that sample.
    fn time(&self, lag: isize) -> T {
        (T::of_i32(lag as i32) + T::of(0.5)) / T::of_i32(self.cell as i32)
    }

    /// Fits the means of those `cells` that the record has, if they are three or more. Fast ringing cancels in them.
    #[inline(never)]
    fn line(&self, cells: Range<isize>) -> Option<Line<T>> {
        let base = self.record.at(self.start);
        let [mut count, mut times, mut values, mut time_squares, mut products, mut squares] = [T::ZERO; 6];
        let mut first_value = None;
        for cell in cells {
            if let Some(mean) = self.record.mean(self.start + cell * self.cell, self.cell as usize, base) {
                let time = T::of_i32(cell as i32) + T::of(0.5);
                // Sums of the means themselves would lose a small scatter to rounding.
                let value = (mean - *first_value.get_or_insert(mean)) / self.height;
                count += T::ONE;
                times += time;
                values += value;
                time_squares += time * time;
                products += time * value;
                squares += value * value;
            }
        }
        let middle = times / count;
        let spread = time_squares - times * middle;
        let moment = products - values * middle;
        let slope = moment / spread;
        let left_over = (squares - values * values / count - slope * moment).max(T::ZERO);
        let level = first_value? / self.height + values / count - slope * middle;
        let gain = T::ONE / count + middle * middle / spread;
        (count > T::of(2.0)).then_some(Line { level, gain, slope, scatter: left_over / (count - T::of(2.0)) })
    }

    /// The lines through the cells from `near` to `far` on each side.
    fn sides(&self, near: isize, far: isize) -> Option<Sides<T>> {
        Some(Sides { left: self.line(-far..-near)?, right: self.line(near..far)? })
    }

    /// How far the sample `lag` has got from the left side to the right.
    #[inline(never)]
    fn progress(&self, sides: &Sides<T>, lag: isize) -> T {
        let time = self.time(lag);
        (self.value(lag) - sides.left.at(time)) / sides.height_at(time)
    }

    /// The sum of what the samples from `lag` on lack of their side, in the `direction` 1 or -1. It ends where they first get
    /// there, since later swings are ringing, or after `reach` samples.
    #[inline(never)]
    fn area(&self, sides: &Sides<T>, lag: isize, direction: isize, reach: isize) -> T {
        let mut area = T::ZERO;
        for distance in 0..reach {
            let progress = self.progress(sides, lag + direction * distance);
            let lack = if direction > 0 { T::ONE - progress } else { progress };
            if lack <= T::ZERO {
                break;
            }
            area += lack.min(T::ONE);
        }
        area
    }

    /// The first sample on the right, in the split between the two `sides` that fits best; and the furthest that a sample
    /// goes past either side.
    fn split(&self, sides: &Sides<T>) -> (isize, T) {
        let mut sum = T::ZERO;
        let mut least = T::ZERO;
        let mut split = -RISING * self.cell;
        let mut overshoot = T::ZERO;
        for lag in -RISING * self.cell..RISING * self.cell {
            let from_middle = self.progress(sides, lag) - T::of(0.5);
            overshoot = overshoot.max(from_middle.abs() - T::of(0.5));
            sum += from_middle;
            if sum < least {
                least = sum;
                split = lag + 1;
            }
        }
        (split, overshoot)
    }
}

struct Sides<T> {
    left: Line<T>,
    right: Line<T>,
}

impl<T: Real> Sides<T> {
    fn height_at(&self, time: T) -> T {
        self.right.at(time) - self.left.at(time)
    }

    /// The variance of the height, for cells with noise of variance 1.
    fn gain(&self) -> T {
        self.left.gain + self.right.gain
    }
}

/// Measures a shift of about this `height` that lies within a `width` of sample `start`, and has four widths to itself
/// on each side. The `noise` has this deviation.
///
/// The height's uncertainty counts the scatter of the sides, and how far the height moves with the part of them that
/// is used: that shows curvature and slow settling.
pub(crate) fn measure<T: Real>(
    record: Record<'_, T>,
    start: isize,
    width: isize,
    height: T,
    noise: T,
) -> Option<Rise<T>> {
    let around = Surroundings { record, start, cell: width / RISING, height };
    let cell = T::of_i32(around.cell as i32);
    let noise = noise / height.abs();
    let cell_variance = noise * noise / cell;
    let sides = around.sides(RISING, CELLS)?;

    // The place is that of a step with the same area. Overshoot is not counted, since it may be cut off anywhere.
    let (split, overshoot) = around.split(&sides);
    let reach = (T::of(0.5 * AREA_VARIANCE) / (noise * noise)).min(T::of_i32(width as i32)).to_i32().max(2) as isize;
    let place =
        T::of_i32(split as i32) + around.area(&sides, split, 1, reach) - around.area(&sides, split - 1, -1, reach);
    let size = sides.height_at(place / cell);

    let mut moved = T::ZERO;
    for (near, far) in [(RISING, CELLS - 3), (CELLS - 4, CELLS)] {
        if let Some(part) = around.sides(near, far) {
            let change = part.height_at(place / cell) - size;
            let beyond_noise = change * change - T::of(2.0) * cell_variance * (part.gain() - sides.gain());
            moved = moved.max(T::of(BIAS_PER_CHANGE * BIAS_PER_CHANGE) * beyond_noise);
        }
    }
    // An edge that has yet to settle goes on moving after it, from a level that was flat.
    let bend = (sides.right.slope.abs() - sides.left.slope.abs()).max(T::ZERO);
    let tail = T::of(UNSETTLED * UNSETTLED) * (bend * bend - T::of(BEND_VARIANCES) * cell_variance);
    moved = moved.max(tail.min(T::of(LARGEST_TAIL * LARGEST_TAIL)));
    let scatter = sides.left.scatter.max(sides.right.scatter);
    let uncertainty = (sides.gain() * scatter.max(cell_variance) + moved).rough_sqrt();
    let is_level = scatter < T::of(SCATTER * SCATTER) + T::of(NOISE_VARIANCES) * cell_variance;
    if !(is_level && size > T::ZERO) {
        return None;
    }

    // A step that the samples do not resolve is anywhere in its gap.
    let place_variance = T::of_i32(2 * reach as i32) * (noise * noise + moved) + T::of(1.0 / 12.0);
    let edge = Edge {
        position: within_period(T::of_i32(start as i32) - T::of(0.5) + place, record.values.len()),
        height: size * height,
        position_uncertainty: place_variance.rough_sqrt(),
        height_uncertainty: (uncertainty + T::of(LEAKED_RINGING) * overshoot) * height.abs(),
    };
    let harmless = T::of(RINGING_SHARE) + T::of(RINGING_DEVIATIONS) * noise + T::of(2.0) * uncertainty;
    let middle = T::of(0.5 * (RISING + CELLS) as f64);
    let lasting = (sides.right.at(middle) - sides.left.at(-middle)) * height.abs();
    Some(Rise { edge, lasting, overshoot, rings: overshoot > harmless })
}
