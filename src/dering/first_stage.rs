//! The local fit, as the first stage of `Dering`. It finishes a record if it leaves only noise, and the record is no more
//! exact than it is. Otherwise the spectral search starts from its edges.

use super::memory::Workspace;
use super::options::Ends;
use super::report::Summary;
use super::routes::Surroundings;
use crate::Real;
use crate::edge::fit::work::{FLOOR, TRANSFORM};
use crate::edge::level::{Noise, QUANTISATION, converter_noise, lattice_noise, quantum};
use crate::edge::local::{self, Budget, Fit, Scratch, leftover};
use crate::edge::{Bounds, Record};
use crate::slices::copy;

/// The share of a work limit that the budget may take is one over this.
const LIMIT_SHARE: usize = 3;
/// The work besides the budget: the bounds, the noise, the scan, and the look at what is left.
const FIXED_WORK: usize = 2 * TRANSFORM;

/// What the spectral search gets from the local fit.
#[derive(Clone, Copy)]
pub(super) struct Start {
    /// The number of singularities in the workspace.
    pub count: usize,
    /// They explain every peak of the scan.
    pub is_complete: bool,
    /// What they have cost, in the search's unit.
    pub work: usize,
}

impl Start {
    pub(super) const NONE: Self = Self { count: 0, is_complete: false, work: 0 };
}

/// How the first stage has ended.
pub(super) enum Outcome<T> {
    /// The samples are corrected, and the edges are listed.
    Finished(Summary<T>),
    /// The samples are as they came.
    Unfinished(Start),
}

/// The noise that a converter's rounding has left in `samples` within these `bounds`; or zero.
pub(crate) fn rounding_noise<T: Real>(samples: &[T], bounds: Bounds<T>) -> T {
    let coarse = converter_noise(samples, bounds.span()).max(quantum(samples) * T::of(QUANTISATION));
    coarse.max(lattice_noise(samples, bounds.largest()))
}

/// A local fit, and what it was made with.
struct Attempt<'a, T> {
    fit: Fit<'a, T>,
    noise: Noise<T>,
    start: Start,
}

impl<'a, T: Real> Attempt<'a, T> {
    /// Fits a `record` within these `bounds`, whose noise is at least `floor`, unless it is too short.
    fn new(
        record: Record<'_, T>,
        bounds: Bounds<T>,
        floor: T,
        work_limit: Option<u32>,
        slots: &'a mut [local::Singularity<T>],
        scratch: &mut Scratch<T>,
    ) -> Option<Self> {
        let len = record.values.len();
        if len < local::MIN_LEN {
            return None;
        }
        let noise =
            Noise::of(record.values, bounds).at_least(lattice_noise(record.values, bounds.largest()).max(floor));
        // A transform costs about one unit of the budget for each sample.
        let units_per_transform = len;
        let transforms = work_limit.map_or(usize::MAX, |limit| limit.max(FLOOR) as usize / LIMIT_SHARE);
        let allowed = Budget::new(slots.len()).at_most(transforms.saturating_mul(units_per_transform));
        let mut budget = allowed;
        let fit = local::fit(record, bounds.span(), noise.deviation, slots, scratch, &mut budget);
        let work = FIXED_WORK + budget.spent_since(allowed).saturating_mul(TRANSFORM) / units_per_transform;
        let start = Start { count: fit.singularities.len(), is_complete: fit.is_complete(), work };
        Some(Self { fit, noise, start })
    }
}

impl<T: Real> Workspace<'_, T> {
    /// Tries to finish checked `samples` within these `bounds`.
    #[inline(never)]
    pub(super) fn first_stage(
        &mut self,
        samples: &mut [T],
        bounds: Bounds<T>,
        ends: Ends,
        surroundings: &Surroundings<T>,
        work_limit: Option<u32>,
    ) -> Outcome<T> {
        let periodic = ends == Ends::Periodic;
        let record = Record { values: samples, periodic };
        // It is on the stack because a C workspace has no place for it, and the search's frames are larger anyway.
        let mut scratch = Scratch::NEW;
        let Some(Attempt { fit, noise, start }) =
            Attempt::new(record, bounds, surroundings.floor, work_limit, self.local_fit, &mut scratch)
        else {
            return Outcome::Unfinished(Start::NONE);
        };
        if !(fit.is_complete() || fit.singularities.is_empty()) {
            return Outcome::Unfinished(start);
        }
        copy(samples, self.row);
        fit.subtract(samples, bounds, &mut scratch);
        let before = Record { values: self.row, periodic };
        let after = Record { values: samples, periodic };
        let is_harmed = leftover::has_added_ringing(before, after, fit.singularities, noise.floor);
        let left =
            leftover::white_noise(samples, surroundings.kept.clone(), fit.singularities, bounds.span(), noise.floor);
        let floor = noise.floor;
        let Some(noise) = left.filter(|_| !is_harmed) else {
            copy(self.row, samples);
            return Outcome::Unfinished(start);
        };
        let summary = Summary::of_local_fit(&fit, noise, &mut self.list);
        let tallest = self.list.edges().iter().fold(T::ZERO, |most, edge| most.max(edge.height.abs()));
        Outcome::Finished(Summary { misfit: noise, floor, tallest, ..summary })
    }

    /// The local fit of checked `samples`, for a search that has to be made whatever it finds.
    #[inline(never)]
    pub(super) fn start_only(
        &mut self,
        samples: &[T],
        bounds: Bounds<T>,
        ends: Ends,
        floor: T,
        work_limit: Option<u32>,
    ) -> Start {
        let record = Record { values: samples, periodic: ends == Ends::Periodic };
        let mut scratch = Scratch::NEW;
        Attempt::new(record, bounds, floor, work_limit, self.local_fit, &mut scratch)
            .map_or(Start::NONE, |attempt| attempt.start)
    }
}
