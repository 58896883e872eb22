//! Polynomial transforms and reconstructions at run-time sizes.

use crate::storage::Heap;
use crate::transform::{ChebyshevIn, LegendreIn};
use crate::{Error, Real};

/// [`Chebyshev`](crate::transform::Chebyshev) for a length that is known only at run time.
///
/// ```
/// let mut modes = [0.0; 2];
/// ungibbs::heap::Chebyshev::new(2)?.forward(&[1.0, 3.0], &mut modes)?;
/// assert_eq!(modes, [2.0, 1.0]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Chebyshev<T> = ChebyshevIn<T, Heap>;

impl<T: Real> Chebyshev<T> {
    /// For `len` nodes, from 2 to 2^23.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}

/// [`Legendre`](crate::transform::Legendre) for a length that is known only at run time.
///
/// ```
/// let total: f64 = ungibbs::heap::Legendre::<f64>::new(7)?.gauss().weights().sum();
/// assert!((total - 2.0).abs() < 1e-14);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Legendre<T> = LegendreIn<T, Heap>;

impl<T: Real> Legendre<T> {
    /// For `len` Lobatto nodes, from 2 to 32768.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}
