//! The moment solvers and the probe, with sizes chosen at run time.

use crate::solve::moments::{DgIn, GalerkinIn, ProbeIn};
use crate::storage::Heap;
use crate::{Error, Real};

/// [`moments::Galerkin`](crate::solve::moments::Galerkin) with its length chosen at run time.
pub type Galerkin<T, const K: usize> = GalerkinIn<T, Heap, Heap, K>;

impl<T: Real, const K: usize> Galerkin<T, K> {
    /// `len` zeros for each component at time 0, in a medium that does nothing.
    ///
    /// # Errors
    /// A length below 3 or above 2^22, or [`Error::OutOfMemory`].
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}

/// [`moments::Dg`](crate::solve::moments::Dg) with its sizes chosen at run time.
pub type Dg<T> = DgIn<T, Heap, Heap>;

impl<T: Real> Dg<T> {
    /// So many `modes` on each of the `elements`, all zero at time 0, in a medium that does nothing.
    ///
    /// # Errors
    /// Fewer than 2 or more than 512 modes, no elements, more than 2^24/3 values, or [`Error::OutOfMemory`].
    pub fn new(modes: usize, elements: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, modes, elements)
    }
}

/// [`moments::Probe`](crate::solve::moments::Probe) with its length chosen at run time.
pub type Probe<T, const K: usize> = ProbeIn<T, Heap, K>;

impl<T: Real, const K: usize> Probe<T, K> {
    /// A probe for series of `len` samples, which reads 0.
    ///
    /// # Errors
    /// A length of 0 or above 2^24, or [`Error::OutOfMemory`].
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}
