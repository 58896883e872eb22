//! Finds jumps within one cell, between sides so clean that their slopes can be extrapolated. That shows a small jump at a
//! large corner, in point values and cell averages.

use crate::edge::{Record, within_period};
use crate::{Edge, Real};

/// A jump is this many deviations of the noise high, as seen from each side.
const OVER_NOISE: f64 = 17.0;
/// It is this many times the second difference of the slopes on either side. Smooth signals stay below 6.
const OVER_BEND: f64 = 24.0;
/// A neighbouring gap belongs to the jump if it has this share of the steepest. One that goes the other way by as much
/// belongs to a spike.
const NEIGHBOUR_SHARE: f64 = 0.12;
/// The deviation of a place that is anywhere in a gap: 1/√12.
const WITHIN_GAP: f64 = 0.289;

/// How much more the `gap` rises than the next one, beyond what the curve on either side of the two explains.
fn lead<T: Real>(record: Record<'_, T>, gap: isize) -> T {
    let second_difference = |gap: isize| record.rise(gap + 1) - record.rise(gap);
    T::of(0.5) * (second_difference(gap - 2) + second_difference(gap + 2)) - second_difference(gap)
}

/// The jump whose steepest gap follows sample `gap`, if there is one. Its position is the centroid of its gaps.
pub(crate) fn jump_at<T: Real>(record: Record<'_, T>, gap: isize, noise: T) -> Option<Edge<T>> {
    if !(record.periodic || (4..record.values.len() as isize - 5).contains(&gap)) {
        return None;
    }
    let rise = |offset: isize| record.rise(gap + offset);
    // What the gap `lag` towards a `side` has beyond the slope that this side leads up to.
    let excess = |side: isize, lag: isize| {
        rise(side * lag) - rise(2 * side) - (rise(2 * side) - rise(3 * side)) * T::of_i32(2 - lag as i32)
    };
    let bend = |side: isize| (rise(2 * side) - T::of(2.0) * rise(3 * side) + rise(4 * side)).abs();
    let from_left = excess(-1, 0);
    if from_left.abs() <= T::of(OVER_NOISE) * noise {
        return None;
    }
    let from_right = excess(1, 0);
    let bend = bend(-1).max(bend(1));
    let least = (T::of(OVER_BEND) * bend).max(T::of(OVER_NOISE) * noise);
    if from_left.abs().min(from_right.abs()) <= least || (from_left < T::ZERO) != (from_right < T::ZERO) {
        return None;
    }
    let peak = (from_left + from_right) * T::of(0.5);
    let before = excess(-1, 1) / peak;
    let after = excess(1, 1) / peak;
    // Both gaps of a cell compute the same lead, and a tie goes to the earlier, so a jump in mid-cell is found once.
    let direction = T::ONE.with_sign_of(peak);
    let is_steepest = direction * lead(record, gap - 1) < T::ZERO && direction * lead(record, gap) >= T::ZERO;
    if !is_steepest || before.min(after) < -T::of(NEIGHBOUR_SHARE) {
        return None;
    }
    let belonging = |share: T| if share > T::of(NEIGHBOUR_SHARE) { share } else { T::ZERO };
    let total = T::ONE + belonging(before) + belonging(after);
    let centroid = (belonging(after) - belonging(before)) / total;
    let gaps = if total > T::ONE { T::of(2.0) } else { T::ONE };
    Some(Edge {
        position: within_period(T::of_i32(gap as i32) + T::of(0.5) + centroid, record.values.len()),
        height: peak * total,
        position_uncertainty: gaps * T::of(WITHIN_GAP),
        height_uncertainty: T::of(core::f64::consts::SQRT_2) * noise + T::of(3.0) * bend,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_jump_may_be_smaller_than_the_second_difference_of_its_sides() {
        for height in [0.005, -0.005] {
            let values: [f64; 32] = core::array::from_fn(|j| 0.01 * (j * j) as f64 + height * f64::from(j > 15));
            let edge = jump_at(Record { values: &values, periodic: false }, 15, 1e-9).unwrap();
            assert!(edge.position == 15.5 && (edge.height - height).abs() < 1e-9);
        }
    }

    #[test]
    fn a_jump_near_the_middle_of_a_cell_is_found_once_between_any_slopes() {
        for (left, right) in [(0.0, 0.0), (0.02, -0.03), (-0.02, 0.03), (0.05, 0.01), (0.01, 0.05)] {
            for step in -100..=100 {
                // The means over cells of two lines that are 1 apart at the jump, from their integral.
                let jump = 16.0 + 1e-3 * f64::from(step);
                let integral = |t: f64| if t < 0.0 { 0.5 * left * t * t } else { t + 0.5 * right * t * t };
                let values: [f64; 32] =
                    core::array::from_fn(|j| integral(j as f64 + 0.5 - jump) - integral(j as f64 - 0.5 - jump));
                let record = Record { values: &values, periodic: false };
                assert_eq!((0..32).filter_map(|gap| jump_at(record, gap, 1e-9)).count(), 1, "{left} {right} {jump}");
            }
        }
    }
}
