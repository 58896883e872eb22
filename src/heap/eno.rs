//! The driver and the ENO solvers, with sizes chosen at run time.

use crate::solve::{MarchIn, System};
use crate::storage::Heap;
use crate::{Error, Real};

/// [`solve::March`](crate::solve::March) with its length chosen at run time.
pub type March<T, Y> = MarchIn<T, Heap, Y>;

impl<T: Real, Y: System<T>> March<T, Y> {
    /// `len` zeros at time 0.
    ///
    /// # Errors
    /// A length of 0 or above 2^24, or [`Error::OutOfMemory`].
    pub fn new(len: usize, system: Y) -> Result<Self, Error> {
        Self::build(&mut Heap, len, system)
    }
}
