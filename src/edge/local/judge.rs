//! Decides whether the front end is an ideal filter.
//!
//! Another filter can imitate an ideal one at one edge, but all edges have passed the same filter. So they vote.

use super::singularity::{Singularity, Verdict};
use crate::Real;
use crate::edge::rule;

/// What the singularities of a record have in common.
#[derive(Clone, Copy)]
pub(crate) struct Tally<T> {
    /// The total size of those that are explained, and of those that are not. A crowded one says nothing about the filter.
    explained: T,
    unexplained: T,
    /// Over the explained ones: the sums of their misfit and their smoothing, and the steepest side.
    misfit: T,
    smoothing: T,
    pub(super) steepness: T,
    /// The largest root mean square of a residual.
    pub worst_misfit: T,
    /// One bit for each [`Verdict`] that occurs.
    verdicts: u32,
}

impl<T: Real> Tally<T> {
    pub(super) fn of(all: &[Singularity<T>]) -> Self {
        let zero = T::ZERO;
        let mut tally = Self {
            explained: zero,
            unexplained: zero,
            misfit: zero,
            smoothing: zero,
            steepness: zero,
            worst_misfit: zero,
            verdicts: 0,
        };
        for singularity in all {
            let quality = &singularity.quality;
            let size = singularity.size();
            tally.verdicts |= 1 << quality.verdict as u32;
            tally.worst_misfit = tally.worst_misfit.max(quality.misfit);
            if singularity.is_explained() {
                tally.explained += size;
                tally.misfit += quality.misfit;
                tally.smoothing += quality.smoothing;
                tally.steepness = tally.steepness.max(quality.steepness);
            } else if quality.verdict != Verdict::Crowded {
                tally.unexplained += size;
            }
        }
        tally
    }

    /// Whether there are some, and all leave only noise.
    pub(super) fn are_exact(&self) -> bool {
        self.verdicts == 1 << Verdict::Exact as u32
    }

    /// Whether one was too close to another for a fit.
    pub(crate) fn has_crowded(&self) -> bool {
        self.verdicts & 1 << Verdict::Crowded as u32 != 0
    }

    /// Whether the explained ones outweigh the others, together with some of the total size `unseen` that were not fitted.
    pub(super) fn has_majority(&self, unseen: T) -> bool {
        rule::has_majority(self.explained, self.unexplained + unseen)
    }

    /// Whether their correction makes the samples smoother. In strong noise an edge that does not ring fits as well as
    /// one that does, but its correction would add ringing.
    pub(super) fn rings(&self) -> bool {
        self.smoothing >= T::ZERO
    }

    /// Whether they are larger than the slopes beside them. The bends of a steep smooth pulse can pass for faint jumps.
    pub(super) fn outweighs_slopes(&self) -> bool {
        self.explained > self.steepness
    }

    /// Whether they fit so closely that it does not matter what the noise is.
    pub(super) fn is_precise(&self) -> bool {
        rule::is_precise(self.misfit, self.explained)
    }
}
