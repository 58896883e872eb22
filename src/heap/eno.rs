//! The driver and the ENO solvers, with sizes chosen at run time.

use crate::solve::{Eno2dIn, EnoIn, Flux, MarchIn, System};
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

/// [`solve::Eno`](crate::solve::Eno) with its number of cells chosen at run time.
pub type Eno<T, F> = EnoIn<T, Heap, F>;

impl<T: Real, F: Flux<T>> Eno<T, F> {
    /// `len` zeros at time 0, on a period of 2π.
    ///
    /// # Errors
    /// A length below 8 or above 2^24, or [`Error::OutOfMemory`].
    pub fn new(len: usize, flux: F) -> Result<Self, Error> {
        Self::build(&mut Heap, len, flux)
    }
}

/// [`solve::Eno2d`](crate::solve::Eno2d) with its sizes chosen at run time.
pub type Eno2d<T, F> = Eno2dIn<T, Heap, Heap, F>;

impl<T: Real, F: Flux<T>> Eno2d<T, F> {
    /// `lines` lines of `cells` zeros at time 0, with the speed 1 along y.
    ///
    /// # Errors
    /// Fewer than 8 cells or 2 lines, more than 2^24 values, or [`Error::OutOfMemory`].
    pub fn new(cells: usize, lines: usize, flux: F) -> Result<Self, Error> {
        Self::build(&mut Heap, cells, lines, flux)
    }
}
