//! The memory for one record.

use crate::edge::fit::band::Cache;
use crate::edge::fit::model::Scratch;
use crate::edge::fit::singularity::Singularity;
use crate::edge::local;
use crate::edge::{Bounds, EdgeList};
use crate::slices::{check_finite, first_bad, part_mut, take};
use crate::transform::{PLAN_ROWS, Plan, Planner};
use crate::{Error, Real};

/// Rows of the record's length: the spectrum, a work row, the band's tables, and the transform's.
pub(super) const ROWS: usize = 3 + PLAN_ROWS;
/// Singularities for each edge of the capacity. The spare ones hold corners, spikes and ends.
pub(super) const SINGULARITIES_PER_EDGE: usize = 2;
/// Inputs must be this far below the largest float, as headroom for high differences and overshoot.
pub(crate) const HEADROOM: f64 = 65_536.0;

/// The part of the memory whose size does not depend on the record.
pub(super) struct State<T: Real> {
    planner: Planner<T>,
    cache: Cache<T>,
    scratch: Scratch<T>,
}

impl<T: Real> State<T> {
    pub(super) const fn new(planner: Planner<T>) -> Self {
        Self { planner, cache: Cache::new(), scratch: Scratch::new() }
    }

    /// Notes that the band's tables have been overwritten.
    pub(super) fn forget_tables(&mut self) {
        self.cache = Cache::new();
    }

    /// Lays out `rows` for a record of `len` samples.
    pub(super) fn workspace<'a>(
        &'a mut self,
        len: usize,
        mut rows: &'a mut [T],
        singularities: &'a mut [Singularity<T>],
        local_fit: &'a mut [local::Singularity<T>],
        list: EdgeList<'a, T>,
    ) -> Workspace<'a, T> {
        let capacity = rows.len() / ROWS;
        let mut row = || part_mut(take(&mut rows, capacity), 0, len);
        let [spectrum, row, tables] = [row(), row(), row()];
        let plan = self.planner.plan(len, rows);
        Workspace {
            capacity,
            spectrum,
            row,
            tables,
            plan,
            singularities,
            local_fit,
            list,
            cache: &mut self.cache,
            scratch: &mut self.scratch,
        }
    }
}

/// All the memory for one record.
pub(crate) struct Workspace<'a, T: Real> {
    /// The longest record, to which a response refers.
    pub capacity: usize,
    pub spectrum: &'a mut [T],
    pub row: &'a mut [T],
    pub tables: &'a mut [T],
    pub plan: Plan<'a, T>,
    pub singularities: &'a mut [Singularity<T>],
    pub local_fit: &'a mut [local::Singularity<T>],
    pub list: EdgeList<'a, T>,
    pub cache: &'a mut Cache<T>,
    pub scratch: &'a mut Scratch<T>,
}

/// Refuses values that are not finite or are too large, and gives the largest.
pub(crate) fn check_values<T: Real>(values: &[T]) -> Result<T, Error> {
    check_headroom(check_finite(values)?)
}

/// As [`check_values`], and gives the least and the greatest.
pub(crate) fn checked_bounds<T: Real>(values: &[T]) -> Result<Bounds<T>, Error> {
    let bounds = Bounds::of(values);
    if bounds.span().is_finite() { check_headroom(bounds.largest()).map(|_| bounds) } else { Err(first_bad(values)) }
}

/// Refuses a `capacity` for edges that cannot work.
#[cfg(any(feature = "std", feature = "capi"))]
pub(super) fn check_capacity(capacity: usize) -> Result<(), Error> {
    Error::require((1..=super::MAX_LEN).contains(&capacity), "the capacity for edges", "from 1 to MAX_LEN")
}

/// Refuses a size that results could overflow from.
pub(super) fn check_headroom<T: Real>(largest: T) -> Result<T, Error> {
    if largest < T::MAX * T::of(1.0 / HEADROOM) { Ok(largest) } else { Err(Error::Overflow) }
}
