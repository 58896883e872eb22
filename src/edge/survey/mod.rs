//! Lists the edges of a record without a model of their shape, and measures how they ring.
//!
//! An edge is a lasting change of level that stands clear of the noise at its own scale. The survey goes from the finest
//! scale to the widest, and each measure is [merged](merge) with what the list already has at that place.
//!
//! | Module | Finds |
//! |---|---|
//! | [`abrupt`] | jumps within one cell, in point values and cell averages with little noise |
//! | [`rises`] | steep rises of a few samples, however close to each other |
//! | [`shifts`], with [`sides`] | weak, slow or ringing edges, in means of 2, 4, 8, ... samples |
//! | [`pulses`] | the edges of pulses of 2 to 4 samples, which are usual in a sweep |
//! | [`swings`] | ringing of any period, and edges that the others have missed |
//! | [`outliers`] | faults of logged data that are no edges |

pub(crate) mod abrupt;
pub(crate) mod outliers;
pub(crate) mod pulses;
pub(crate) mod rises;
mod shifts;
pub(crate) mod sides;
pub(crate) mod swings;

use super::level::{Noise, QUANTISATION, difference_noise, quantum};
use super::{EdgeList, Record, Treatment};
use crate::slices::clipped;
use crate::{Edge, Real};
use rises::{Rise, SteepGaps, variation};
use shifts::Shifts;

/// A measure at some width is of the same edge as any other within this many widths.
const SAME_PLACE: f64 = 1.5;
/// An edge whose height is less certain than this share of it may be only a piece of a slower one.
const VAGUE: f64 = 0.08;
/// Two measures of a height contradict each other if they differ by this many times the sum of their uncertainties.
const CONTRADICTION: f64 = 2.0;
/// An edge is higher than this many times its uncertainty.
const CERTAIN: f64 = 3.3;
/// It is higher than this many times the noise of rounding: a little over four counts of a converter.
const ABOVE_ROUNDING: f64 = 10.5;
/// A level wanders by a count or so, which leaves a height uncertain by this many times that noise.
const WANDER: f64 = 4.0;
/// An edge is small up to this many times its least height.
const SMALL: f64 = 3.0;

fn is_vague<T: Real>(edge: &Edge<T>) -> bool {
    edge.height_uncertainty > T::of(VAGUE) * edge.height.abs()
}

/// Whether a `rise` stands clear of its own uncertainty, and of a converter's noise of this `floor`. That noise is often smooth,
/// and lines through its slopes meet at a false step. So do lines through the swings of a voice.
/// A small or a vague edge must therefore also change the mean level.
fn is_edge<T: Real>(rise: &Rise<T>, floor: T) -> bool {
    let height = rise.edge.height.abs();
    let least = T::of(ABOVE_ROUNDING) * floor;
    let is_clear = height > T::of(SMALL) * least || height.min(rise.lasting) > least;
    let lasts = !is_vague(&rise.edge) || rise.lasting > T::of(0.5) * height;
    is_clear && lasts && height > T::of(CERTAIN) * rise.edge.height_uncertainty
}

/// Improves a `listed` edge by a `wider` measure of it. Tells whether the listed height was wrong.
fn improve<T: Real>(listed: &mut Edge<T>, wider: &Edge<T>) -> bool {
    let difference = (listed.height - wider.height).abs();
    let was_wrong = difference > T::of(CONTRADICTION) * (listed.height_uncertainty + wider.height_uncertainty);
    // The least of several uncertainties is likely to be too small, so only a clearly better measure counts.
    let share = if was_wrong || is_vague(listed) { T::ONE } else { T::of(0.5) };
    let is_better = wider.height_uncertainty < share * listed.height_uncertainty;
    let was_a_piece = was_wrong && T::of(2.0) * listed.height.abs() < wider.height.abs();
    if is_better || was_a_piece {
        if was_wrong || wider.position_uncertainty < listed.position_uncertainty {
            listed.position = wider.position;
            listed.position_uncertainty = wider.position_uncertainty;
        }
        listed.height = wider.height;
        listed.height_uncertainty = wider.height_uncertainty;
    } else {
        let unexplained = (difference - wider.height_uncertainty) * T::of(1.0 / CONTRADICTION);
        listed.height_uncertainty = listed.height_uncertainty.max(unexplained);
    }
    was_wrong
}

/// Takes into the `list` an `edge` of a `record` that was measured at this `width`. Tells whether it was new, or
/// contradicted the listed height.
#[inline(never)]
fn merge<T: Real>(list: &mut EdgeList<'_, T>, record: Record<'_, T>, edge: Edge<T>, width: T) -> bool {
    let is_near = |other: &Edge<T>| record.distance(other.position, edge.position) <= T::of(SAME_PLACE) * width;
    let mut count = 0;
    let mut has_vague = false;
    for (other, treatment) in list.iter().filter(|(other, _)| is_near(other)) {
        if treatment == Treatment::Sharpened {
            return false;
        }
        count += 1;
        has_vague |= is_vague(other);
    }
    if count > 1 && (!has_vague || is_vague(&edge)) {
        return false;
    }
    let mut was_wrong = true;
    let mut merged = edge;
    while let Some(index) = list.edges().iter().position(is_near) {
        if let Some(only) = list.edges().get(index).filter(|_| count == 1) {
            merged = *only;
            was_wrong = improve(&mut merged, &edge);
        }
        list.remove(index);
    }
    list.add(merged, Treatment::Left);
    was_wrong
}

/// The passes of a whole survey of `len` samples: one for the steep rises, and one for each width 2, 4, 8, ... of shifts.
pub(crate) fn passes(len: usize) -> usize {
    (len / shifts::BLOCKS).checked_ilog2().unwrap_or(0) as usize + 1
}

/// No limit on the passes.
pub(crate) const ALL_PASSES: usize = usize::MAX;

/// Adds the edges of a `record` with this `noise` to the `list`, in 1 to `most_passes`. Gives the largest overshoot of those that ring, as a share of its edge; or 0.
///
/// The record has at least 16 samples. Wide means are taken from `without_outliers`, which may be the record itself.
#[inline(never)]
pub(crate) fn survey<T: Real>(
    record: Record<'_, T>,
    without_outliers: Record<'_, T>,
    noise: Noise<T>,
    most_passes: usize,
    list: &mut EdgeList<'_, T>,
) -> T {
    let mut overshoot = T::ZERO;
    let mut take = |rise: Rise<T>, width: T| {
        if is_edge(&rise, noise.floor) && merge(list, record, rise.edge, width) && rise.rings {
            overshoot = overshoot.max(rise.overshoot);
        }
    };
    for gap in SteepGaps::new(record, variation, noise.deviation, noise.floor) {
        if let Some(rise) = Rise::across(record, gap.position.to_i32() as isize, noise.deviation) {
            let width = rise.width();
            take(rise, width);
        }
    }
    for pass in 1..passes(record.values.len()).min(most_passes) {
        let width = 1 << pass;
        for rise in Shifts::new(without_outliers, width, noise) {
            take(rise, T::of_i32(width as i32));
        }
    }
    for (edge, treatment) in list.iter_mut() {
        if *treatment != Treatment::Sharpened {
            edge.height_uncertainty = edge.height_uncertainty.max(T::of(WANDER) * noise.floor);
        }
    }
    overshoot
}

/// As [`survey`] for a record that may have outliers, and whose noise is at least `floor`. Gives the deviation of the noise.
/// `scratch` is as long as the record.
pub(crate) fn with_scratch<T: Real>(
    record: Record<'_, T>,
    floor: T,
    scratch: &mut [T],
    list: &mut EdgeList<'_, T>,
) -> T {
    let deviation = difference_noise(record.values, floor, scratch);
    let noise = Noise { deviation, floor }.at_least(quantum(record.values) * T::of(QUANTISATION));
    outliers::remove(record, deviation, scratch);
    survey(record, Record { values: clipped(scratch, 0, record.values.len()), ..record }, noise, ALL_PASSES, list);
    deviation
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vague_edge_must_change_the_mean_level() {
        let passes = |height_uncertainty: f64, lasting: f64| {
            let edge = Edge { height_uncertainty, ..Edge::new(0.0, 1.0) };
            is_edge(&Rise { edge, lasting, overshoot: 0.0, rings: false }, 0.0)
        };
        assert!(passes(0.2, 0.9) && passes(0.01, 0.2) && !passes(0.2, 0.2));
    }
}
