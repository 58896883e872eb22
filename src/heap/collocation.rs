//! The spectral viscosity and collocation solvers, with sizes chosen at run time.

use crate::solve::{Flux, FourierSvIn};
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
