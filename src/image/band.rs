//! Finds the band of a zero-filled image, where its power falls off a cliff.

use super::tuning::{CLIFF, LEVEL, MOST_ZOOM, OCTAVE, SHARED_CLIFF, SHELF};
use crate::Real;
use crate::slices::{at, at_or_zero, part, set, take};

/// The modes that each axis was made of, from its `powers` at each |k|. `scratch` is as long as both.
///
/// A band whose top holds less than `floor` has no edge to find.
pub(super) fn find<T: Real>(powers: [&[T]; 2], sides: [usize; 2], floor: T, mut scratch: &mut [T]) -> [usize; 2] {
    let across = cliffs(powers[0], sides[0], floor, take(&mut scratch, powers[0].len()));
    let down = cliffs(powers[1], sides[1], floor, take(&mut scratch, powers[1].len()));
    let alone = |cliffs: &[T]| highest(cliffs.len(), T::of(CLIFF), &|edge| at(cliffs, edge));

    // A cliff on one axis must not vouch for the other. And a low one needs more modes beyond it, since the spectrum of
    // a small square has nulls on both axes.
    let matching = |edge: usize| (edge * sides[1] + sides[0] / 2).checked_div(sides[0]).unwrap_or(0);
    let both = |edge: usize| {
        let (x, y) = (at(across, edge), at_or_zero(down, matching(edge)));
        x.min(y) * x.max(y).min(T::of(SHARED_CLIFF) * x.min(y))
    };
    let shared = highest(across.len().saturating_sub(2 * SHELF), T::of(SHARED_CLIFF * SHARED_CLIFF), &both);
    let (x, y) = (alone(across).or(shared), alone(down).or(shared.map(matching)));
    [x.map_or(sides[0], |edge| 2 * edge), y.map_or(sides[1], |edge| 2 * edge)]
}

/// The index below `len` at which `height` is greatest, if it is above `least` there.
fn highest<T: Real>(len: usize, least: T, height: &dyn Fn(usize) -> T) -> Option<usize> {
    (0..len)
        .fold((least, None), |best, index| if height(index) > best.0 { (height(index), Some(index)) } else { best })
        .1
}

/// For each |k| of an axis of `side` pixels, the drop in `power` from all of the shelf below it to all modes above.
///
/// The mode on the edge may have any power. A drop counts for less if the shelf is not level, or if the power falls
/// faster on either side than edges make it.
fn cliffs<'a, T: Real>(power: &[T], side: usize, floor: T, cliffs: &'a mut [T]) -> &'a [T] {
    // Until it is overwritten, each place holds the most power from there on.
    let mut most = T::MIN_POSITIVE;
    for (cliff, &power) in cliffs.iter_mut().zip(power).rev() {
        most = most.max(power);
        *cliff = most;
    }
    let shelf = |end: usize| part(power, end - SHELF, end).iter().copied();
    let steepness = |fall: T| (fall / T::of(OCTAVE)).max(T::ONE);
    for edge in 0..cliffs.len() {
        let possible = edge >= 2 * SHELF && 2 * edge * MOST_ZOOM >= side && edge + SHELF <= side / 2;
        let lowest = if possible { shelf(edge).fold(T::MAX, T::min) } else { T::ZERO };
        let mut cliff = T::ZERO;
        if T::of_usize(edge) * lowest > floor {
            let (level, beyond) = (shelf(edge).sum::<T>(), at(cliffs, edge + 1));
            let trend = shelf(edge - SHELF).sum::<T>() / level;
            let trend = trend.max(T::ONE / trend);
            let tilt = trend.max(shelf(edge).fold(T::ZERO, T::max) / lowest) / T::of(LEVEL);
            let before = steepness(shelf((edge + SHELF) / 2).sum::<T>() / level);
            let after = steepness(beyond / at(cliffs, (edge + edge / 2).min(side / 2 - 1)));
            cliff = lowest / beyond / (trend.sqrt().max(tilt * tilt) * before * after);
        }
        set(cliffs, edge, cliff);
    }
    cliffs
}
