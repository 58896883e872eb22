//! The bound on the work of the local fit. A unit is about 50 instructions of a Cortex-M4F.

/// The units for each place in the list. An edge in noise takes two candidates and one fit, which is 150.
const UNITS_PER_PLACE: i32 = 165;
/// The units for offering a candidate to the list, for each column of a fit, and for each pair of its columns.
const CANDIDATE: i32 = 17;
const COLUMN: i32 = 8;
const PAIR: i32 = 1;
/// A fit also takes this many for each singularity in the list. Only so many of those are charged, so that the budget is
/// the same number of fits for each place at any capacity.
const NEIGHBOUR: i32 = 3;
const CHARGED_NEIGHBOURS: usize = 8;

/// The work that is left. The last step may overdraw it.
#[derive(Clone, Copy)]
pub(crate) struct Budget(i32);

impl Budget {
    /// For a list with this `capacity`, which is at most 2^24.
    pub(crate) fn new(capacity: usize) -> Self {
        Self(UNITS_PER_PLACE.saturating_mul(capacity as i32))
    }

    /// No more than `units`.
    pub(crate) fn at_most(self, units: usize) -> Self {
        Self(i32::try_from(units).map_or(self.0, |units| units.min(self.0)))
    }

    /// The units that have been spent since it was as `before`.
    pub(crate) fn spent_since(self, before: Self) -> usize {
        before.0.abs_diff(self.0) as usize
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0 <= 0
    }

    pub(super) fn pay_for_candidate(&mut self) {
        self.0 -= CANDIDATE;
    }

    /// For a fit with this many `columns`, in a list of `count`.
    pub(super) fn pay_for_fit(&mut self, columns: usize, count: usize) {
        let columns = columns as i32;
        self.0 -= (COLUMN + PAIR * columns) * columns + NEIGHBOUR * count.min(CHARGED_NEIGHBOURS) as i32;
    }
}
