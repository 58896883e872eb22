//! The spectral viscosity and collocation solvers, with sizes chosen at run time.

use crate::solve::{Boundary, CollocationIn, Flux, FourierSvIn, LegendreSvIn, LinearSystem};
use crate::storage::Heap;
use crate::{Error, Real};

/// [`solve::FourierSv`](crate::solve::FourierSv) with its number of samples chosen at run time.
pub type FourierSv<T, F> = FourierSvIn<T, Heap, F>;

impl<T: Real, F: Flux<T>> FourierSv<T, F> {
    /// `len` zeros at time 0, on a period of 2π.
    ///
    /// # Errors
    /// A length below 4 or above 2^24, or [`Error::OutOfMemory`].
    pub fn new(len: usize, flux: F) -> Result<Self, Error> {
        Self::build(&mut Heap, len, flux)
    }
}

/// [`solve::LegendreSv`](crate::solve::LegendreSv) with its number of nodes chosen at run time.
pub type LegendreSv<T, F, B> = LegendreSvIn<T, Heap, F, B>;

impl<T: Real, F: Flux<T>, B: Boundary<T>> LegendreSv<T, F, B> {
    /// `len` zeros at time 0, on [−1, 1].
    ///
    /// # Errors
    /// A length below 2 or above 32768, or [`Error::OutOfMemory`].
    pub fn new(len: usize, flux: F, boundary: B) -> Result<Self, Error> {
        Self::build(&mut Heap, len, flux, boundary)
    }
}

/// [`solve::Collocation`](crate::solve::Collocation) with its number of nodes chosen at run time.
pub type Collocation<T, const K: usize, Y> = CollocationIn<T, Heap, Heap, K, Y>;

impl<T: Real, const K: usize, Y: LinearSystem<T, K>> Collocation<T, K, Y> {
    /// Zeros at `len` nodes at time 0, on [−1, 1].
    ///
    /// # Errors
    /// Fewer than 3 nodes, more than 2^23 nodes or 2^24 values, or [`Error::OutOfMemory`].
    pub fn new(len: usize, system: Y) -> Result<Self, Error> {
        Self::build(&mut Heap, len, system)
    }
}
