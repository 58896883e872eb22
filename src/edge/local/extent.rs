//! Distances in a record, which may be one period.

use super::singularity::Singularity;
use crate::Real;

/// The length of a record, and whether it is one period.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub len: i32,
    /// The length of a period, and 0 for an open record.
    pub period: i32,
}

impl Extent {
    pub(crate) fn new(len: usize, periodic: bool) -> Self {
        Self { len: len as i32, period: if periodic { len as i32 } else { 0 } }
    }

    pub(crate) fn is_periodic(self) -> bool {
        self.period != 0
    }

    /// A `distance` of less than one and a half periods, taken the short way round.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn shortest(self, distance: i32) -> i32 {
        let distance = if 2 * distance > self.len { distance - self.period } else { distance };
        if 2 * distance < -self.len { distance + self.period } else { distance }
    }

    /// The absolute distance from `singularity` to the place `cell` + `offset`.
    pub(crate) fn distance<T: Real>(self, singularity: &Singularity<T>, cell: i32, offset: T) -> T {
        (T::of_i32(self.shortest(singularity.cell - cell)) + singularity.offset - offset).abs()
    }
}
