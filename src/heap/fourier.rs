//! Run-time sizes for the Fourier transform and its series.

use crate::storage::Heap;
use crate::transform::{FftIn, FourierSeriesIn};
use crate::{Error, Real};

/// [`transform::Fft`](crate::transform::Fft) for a length chosen at run time, and O(N log N) for primes too.
///
/// ```
/// use ungibbs::heap::{Fft, FourierSeries};
///
/// let mut series = FourierSeries::new(1009)?;
/// Fft::new(1009)?.forward(&[2.0_f64; 1009], &mut series)?;
/// assert!((series.mode(0).re - 2.0).abs() < 1e-14);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Fft<T> = FftIn<T, Heap>;

impl<T: Real> Fft<T> {
    /// A transform of `len` samples.
    ///
    /// # Errors
    /// A length of 0 or above 2^24, or too little memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}

/// [`transform::FourierSeries`](crate::transform::FourierSeries) for a length chosen at run time.
///
/// ```
/// use ungibbs::{Complex, heap::FourierSeries};
///
/// let mut series = FourierSeries::new(10)?;
/// series.set_mode(1, Complex::new(0.5, 0.0))?; // a cosine
/// assert_eq!(series.evaluate(5.0)?, -1.0);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type FourierSeries<T> = FourierSeriesIn<T, Heap>;

impl<T: Real> FourierSeries<T> {
    /// The series of `len` samples that is zero everywhere.
    ///
    /// # Errors
    /// A length of 0 or above 2^24, or too little memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}
