//! Chooses which of the scan's candidates are fitted.

use super::budget::Budget;
use super::extent::Extent;
use super::scan::{Candidate, SEAM, Scan};
use super::singularity::{Singularities, Singularity, Verdict};
use super::solver::Samples;
use super::window::SIDE;
use crate::Real;
use crate::edge::Record;

/// A candidate has at least this share of the highest response before it. The scan leaks that much of an edge's ringing
/// from 8 samples away.
const FAINTEST: f64 = 2e-3;
/// Within a window of a singularity, a candidate with less than this share of its strength is a side lobe of it.
const SIDE_LOBE: f64 = 0.04;
/// Closer jumps cannot be told apart: a lone spike would pass for a pulse that is ever narrower and higher.
pub(super) const CLOSEST_JUMPS: f64 = 1.5;
/// A candidate this close to a corner is the other lobe of that corner, or the corner is a lobe of it.
const CLOSEST_TO_CORNER: f64 = 3.5;
/// A jump of the slope rings like a jump of the value that is this share of it.
const CORNER_STRENGTH: f64 = 0.25;

/// What the scan has found besides the list.
#[derive(Clone, Copy)]
pub(super) struct Shortlist<T> {
    /// The least size of a singularity that counts: half the threshold at which the scan ended.
    pub least_size: T,
    /// The total strength of those that did not fit in the list.
    pub lost: T,
}

fn strength<T: Real>(height: T, bend: T) -> T {
    height.abs() + T::of(CORNER_STRENGTH) * bend.abs()
}

fn strength_of<T: Real>(listed: &Singularity<T>) -> T {
    strength(listed.jumps[0], listed.jumps[1])
}

/// Whether the weaker of the two is only a part of the other's shape.
fn are_one_feature<T: Real>(listed: &Singularity<T>, new: &Candidate<T>, extent: Extent) -> bool {
    let distance = extent.distance(listed, new.gap, new.offset);
    if distance >= T::of(SIDE as f64) {
        return false;
    }
    let listed_strength = strength_of(listed);
    let new_strength = strength(new.height, new.bend);
    let is_side_lobe = listed_strength.min(new_strength) < T::of(SIDE_LOBE) * listed_strength.max(new_strength);
    let closest = if listed.is_corner || new.is_corner() { CLOSEST_TO_CORNER } else { CLOSEST_JUMPS };
    is_side_lobe || distance < T::of(closest)
}

/// Lists a `new` candidate, unless it is part of a stronger one. Gives the strength of the weakest if that has to go,
/// and otherwise 0.
fn offer<T: Real>(list: &mut Singularities<'_, T>, new: &Candidate<T>, extent: Extent) -> T {
    let new_strength = strength(new.height, new.bend);
    for index in (0..list.all().len()).rev() {
        if let Some(listed) = list.all().get(index).filter(|listed| are_one_feature(listed, new, extent)) {
            if strength_of(listed) >= new_strength {
                return T::ZERO;
            }
            list.remove(index);
        }
    }
    let mut lost = T::ZERO;
    if list.is_full() {
        let mut weakest = None;
        lost = new_strength;
        for (index, listed) in list.all().iter().enumerate() {
            let strength = strength_of(listed);
            if strength < lost {
                lost = strength;
                weakest = Some(index);
            }
        }
        if let Some(index) = weakest {
            list.remove(index);
        }
    }
    if let Some(entry) = list.push() {
        entry.cell = new.gap;
        entry.offset = new.offset;
        entry.jumps = [new.height, new.bend, T::ZERO, T::ZERO];
        entry.is_corner = new.is_corner();
        entry.is_due = true;
        entry.quality.verdict = Verdict::Unexplained;
        entry.quality.misfit = T::ZERO;
    }
    lost
}

/// Fills the `list` with the strongest candidates whose response is above `threshold`, as far as the `budget` goes.
/// `spare` is scratch.
#[inline(never)]
pub(super) fn fill<T: Real>(
    list: &mut Singularities<'_, T>,
    record: Record<'_, T>,
    mut threshold: T,
    budget: &mut Budget,
    spare: &mut Samples<T>,
) -> Shortlist<T> {
    let extent = Extent::new(record.values.len(), record.periodic);
    let mut lost = T::ZERO;
    let seam = &mut spare[..2 * SEAM];
    let seam_start = extent.len - SEAM as i32;
    let mut scan = Scan::new(record.values, 0);
    let mut has_seam = record.periodic;
    if has_seam {
        record.read(seam_start as isize, seam);
    }
    while !budget.is_spent() {
        let Some(candidate) = scan.next(threshold) else {
            if !core::mem::take(&mut has_seam) {
                break;
            }
            scan = Scan::new(seam, seam_start);
            continue;
        };
        budget.pay_for_candidate();
        let dropped = offer(list, &candidate, extent);
        if dropped > T::of(0.5) * threshold {
            lost += dropped;
        }
        threshold = threshold.max(T::of(FAINTEST) * candidate.peak);
    }
    let least_size = T::of(0.5) * threshold;
    for index in (0..list.all().len()).rev() {
        match list.all_mut().get_mut(index) {
            Some(entry) if entry.size() > least_size => entry.move_by(T::ZERO),
            _ => list.remove(index),
        }
    }
    Shortlist { least_size, lost }
}
