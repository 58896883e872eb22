//! The bound on the work of the local fit. A unit is about 300 instructions of a Cortex-M4F.

/// The units for each place in the list. The usual edge takes two fits of 17.
const UNITS_PER_PLACE: i32 = 36;
/// The units for offering a candidate to the list, for a fit without its columns, and for each column.
const CANDIDATE: i32 = 2;
const FIT: i32 = 1;
const COLUMN: i32 = 2;
/// A fit also takes a unit for each singularity whose ringing it subtracts. Only this many are charged, so that the
/// budget is the same number of fits for each place at any capacity.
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
        self.0 -= FIT + COLUMN * columns as i32 + count.min(CHARGED_NEIGHBOURS) as i32;
    }
}
