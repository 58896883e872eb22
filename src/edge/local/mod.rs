//! The local fit: finds the jumps and corners behind an ideal low-pass filter, each from the 14 samples round it, with
//! no transform and in bounded time. It reaches the noise, or about 1e-4 of an edge's height without any.
//!
//! | Stage | Module | Gives |
//! |---|---|---|
//! | scan for peaks, and keep the strongest | [`scan`], [`shortlist`] | candidates |
//! | fit each in turn, within a [`budget`] | [`refine`], on [`window`] and [`solver`] | singularities, each with a verdict |
//! | vote on the filter | [`judge`] | a [`Fit`] |
//! | take the ringing out | [`subtract`], with the closed forms of [`ideal`] | the samples |

mod budget;
mod extent;
mod ideal;
mod judge;
pub(crate) mod leftover;
mod refine;
mod scan;
mod shortlist;
mod singularity;
mod solver;
mod subtract;
#[cfg(test)]
mod tests;
mod window;

pub(crate) use budget::Budget;
use extent::Extent;
use judge::Tally;
use refine::Refinement;
use singularity::Singularities;
pub(crate) use singularity::Singularity;
use window::Window;

use super::{Bounds, Record, rule};
use crate::{Edge, Real};

/// The fewest samples in a record.
pub(crate) const MIN_LEN: usize = 32;
/// A candidate's response exceeds this many of its deviations in the noise.
const CANDIDATE_DEVIATIONS: f64 = 5.0;
/// The noise is taken to be at least this share of the span, as rounding makes it in `f32`. With less, what the scan
/// leaks of distant ringing would use up the budget.
const LEAST_NOISE: f64 = 5e-7;

/// Working memory. It keeps nothing from one call to the next.
pub(crate) struct Scratch<T>(Window<T>);

impl<T: Real> Scratch<T> {
    pub(crate) const NEW: Self = Self(Window::NEW);
}

/// What the local fit has found in a record.
pub(crate) struct Fit<'a, T> {
    pub singularities: &'a [Singularity<T>],
    pub tally: Tally<T>,
    /// They have voted for an ideal filter, so those that are explained are *accepted* for correction.
    pub is_ideal: bool,
    /// There were more candidates than the list holds.
    pub too_many: bool,
    /// The budget ran out.
    pub cut_short: bool,
    extent: Extent,
}

/// Fits a `record` of at least [`MIN_LEN`] samples of this `span`, whose `noise` has a positive deviation. The number of `slots`
/// is the capacity.
pub(crate) fn fit<'a, T: Real>(
    record: Record<'_, T>,
    span: T,
    noise: T,
    slots: &'a mut [Singularity<T>],
    scratch: &mut Scratch<T>,
    budget: &mut Budget,
) -> Fit<'a, T> {
    let extent = Extent::new(record.values.len(), record.periodic);
    let noise = if T::SINGLE { noise } else { noise.max(T::of(LEAST_NOISE) * span) };
    let threshold = T::of(CANDIDATE_DEVIATIONS * scan::NOISE_GAIN) * noise;
    let mut list = Singularities::new(slots);
    let shortlist = shortlist::fill(&mut list, record, threshold, budget, &mut scratch.0.data);

    let least_size = shortlist.least_size;
    let has_settled =
        Refinement { record, extent, list: &mut list, window: &mut scratch.0, noise, least_size }.run(budget);

    let singularities = list.into_all();
    // One more could hide just under the threshold.
    let unseen = shortlist.lost + T::of(0.5) * threshold;
    let tally = Tally::of(singularities);
    let noise_is_real = rule::is_low(noise, span) && !rule::is_crowded(singularities.len(), record.values.len());
    let is_ideal = tally.has_majority(unseen)
        && tally.rings()
        && ((noise_is_real && tally.outweighs_slopes()) || tally.is_precise());
    for singularity in singularities.iter_mut() {
        singularity.settle(is_ideal && singularity.is_explained());
    }
    Fit { singularities, tally, is_ideal, too_many: shortlist.lost > T::ZERO, cut_short: !has_settled, extent }
}

impl<'a, T: Real> Fit<'a, T> {
    /// The jumps that are certain, in no order.
    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge<T>> {
        let len = self.extent.len as usize;
        let jumps = self.singularities.iter().filter(|singularity| singularity.is_certain_jump());
        jumps.map(move |jump| jump.edge(len))
    }

    /// Whether there are singularities, and every one was accepted and left only noise.
    pub(crate) fn is_complete(&self) -> bool {
        self.is_ideal && self.tally.are_exact() && !self.too_many && !self.cut_short
    }

    /// Whether an accepted singularity lies in the gap after sample `gap`, or has its nearest sample at one end of it.
    pub(crate) fn has_accepted_in(&self, gap: i32) -> bool {
        let is_in = |singularity: &Singularity<T>| matches!(self.extent.shortest(singularity.cell - gap), 0 | 1);
        self.singularities.iter().any(|singularity| singularity.is_accepted && is_in(singularity))
    }

    /// Takes the ringing of the accepted singularities out of the `samples` that were fitted, which have these `bounds`.
    pub(crate) fn subtract(&self, samples: &mut [T], bounds: Bounds<T>, scratch: &mut Scratch<T>) {
        if !self.is_ideal {
            return;
        }
        subtract::from_record(self.singularities, self.extent, samples, &mut scratch.0.data);
        rule::allowed_range(bounds, self.tally.steepness, self.is_complete()).hold_all(samples);
    }
}
