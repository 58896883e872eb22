//! Polynomial transforms and reconstructions at run-time sizes.

use crate::reconstruct::{GegenbauerIn, LeastSquaresIn, SharpenerIn};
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
/// let total: f64 = ungibbs::heap::Legendre::<f64>::new(7)?.on_gauss_nodes().weights().sum();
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

/// [`Gegenbauer`](crate::reconstruct::Gegenbauer) for a length that is known only at run time.
pub type Gegenbauer<T> = GegenbauerIn<T, Heap, Heap>;

impl<T: Real> Gegenbauer<T> {
    /// For series of `len` modes or samples, from 4 to 32768, and as many edges as they can resolve.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len, len)
    }
}

/// [`LeastSquares`](crate::reconstruct::LeastSquares) for a length that is known only at run time.
pub type LeastSquares<T> = LeastSquaresIn<T, Heap, Heap>;

impl<T: Real> LeastSquares<T> {
    /// For series of `len` modes or samples, from 4 to 4096, and up to 47 edges.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len, 47)
    }
}

/// [`Sharpener`](crate::reconstruct::Sharpener) for a length that is known only at run time.
///
/// ```
/// let mut sharpener = ungibbs::heap::Sharpener::new(100)?;
/// assert_eq!(sharpener.sharpen(&[0.5; 100], &ungibbs::reconstruct::Grid::periodic())?.values(), [0.5; 100]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Sharpener<T> = SharpenerIn<T, Heap, Heap>;

impl<T: Real> Sharpener<T> {
    /// For `len` values, from 4 to 4096, and as many edges as they can resolve.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len, len.div_ceil(4))
    }
}
