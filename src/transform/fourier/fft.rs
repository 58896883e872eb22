//! The public real FFT.

use core::fmt;

use super::{FourierSeriesIn, PLAN_ROWS, Plan, Planner, packed};
use crate::slices::MAX_LEN;
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::{Error, Real};

/// The real FFT of `N` samples, for any `N` from 1 to 2^24, in 3`N` reals of memory.
///
/// The cost is `N` times the sum of the prime factors of `N`: O(`N` log `N`) if they are small, and O(`N`²) for a
/// prime. `heap::Fft` is O(`N` log `N`) at every length.
///
/// ```
/// use ungibbs::Complex;
/// use ungibbs::transform::{Fft, FourierSeries};
///
/// let (mut fft, mut series) = (Fft::<f32, 4>::new(), FourierSeries::<f32, 4>::new());
/// fft.forward(&[3.0, 4.0, 3.0, 2.0], &mut series)?; // 3 + sin
/// assert_eq!(series.mode(0), Complex::new(3.0, 0.0));
/// assert_eq!(series.mode(1), Complex::new(0.0, -0.5));
///
/// let mut values = [0.0; 4];
/// fft.inverse(&series, &mut values)?;
/// assert_eq!(values, [3.0, 4.0, 3.0, 2.0]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
///
/// ```compile_fail
/// let fft = ungibbs::transform::Fft::<f32, 0>::new();
/// ```
pub type Fft<T, const N: usize> = FftIn<T, Fixed<N>>;

/// [`Fft`] in any storage.
pub struct FftIn<T: Real, S: Storage> {
    planner: Planner<T>,
    rows: Rows<S, T, PLAN_ROWS>,
}

impl<T: Real, const N: usize> Fft<T, N> {
    /// A transform that builds its tables on first use.
    pub const fn new() -> Self {
        const { assert!(N >= 1 && N <= MAX_LEN, "N must be from 1 to 2^24") };
        Self { planner: Planner::new(), rows: [[T::ZERO; N]; PLAN_ROWS] }
    }
}

impl<T: Real, const N: usize> Default for Fft<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Real, S: Storage> FftIn<T, S> {
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(source: &mut R, len: usize) -> Result<Self, Error> {
        crate::slices::check_range(len, 1, MAX_LEN)?;
        let rows = source.rows::<T, PLAN_ROWS>(len, T::ZERO)?;
        Ok(Self { planner: Planner::for_source::<R>(len)?, rows })
    }

    /// The number of samples.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / PLAN_ROWS
    }

    /// The series through `values`: c_k = (1/N) Σ u_j exp(-2πi jk/N), so c_0 is the mean.
    ///
    /// # Errors
    /// A wrong length; NaN or infinity; [`Error::Overflow`] for values within a factor of 16N of the largest float.
    pub fn forward(&mut self, values: &[T], series: &mut FourierSeriesIn<T, impl Storage>) -> Result<(), Error> {
        packed::forward(&mut self.plan(), values, series.packed_mut())
    }

    /// The values of `series` at its samples. It undoes [`forward`](Self::forward).
    ///
    /// # Errors
    /// A wrong length, or [`Error::Overflow`].
    pub fn inverse(&mut self, series: &FourierSeriesIn<T, impl Storage>, values: &mut [T]) -> Result<(), Error> {
        packed::inverse(&mut self.plan(), series.packed(), values)
    }

    pub(crate) fn plan(&mut self) -> Plan<'_, T> {
        self.planner.plan(self.len(), self.rows.flat_mut())
    }
}

impl<T: Real, S: Storage> fmt::Debug for FftIn<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fft").field("len", &self.len()).finish_non_exhaustive()
    }
}
