//! A real Fourier series that hides its packing.

use core::fmt;

use super::packed;
use crate::slices::MAX_LEN;
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::{Complex, Error, Real};

/// The modes c_0 to c_{N/2} of `N` real samples of one period, in `N` reals.
///
/// At x samples the series is c_0 + 2 Re Σ c_k exp(2πi kx/N) over 0 < k < N/2. An even `N` adds the Nyquist mode,
/// c_{N/2} cos πx. That mode and c_0 are real. The modes are always finite: a method that could break this returns
/// [`Error::Overflow`] and changes nothing.
///
/// ```
/// use core::f64::consts::TAU;
/// use ungibbs::transform::{Fft, FourierSeries};
///
/// let values: [f64; 12] = core::array::from_fn(|j| (TAU * j as f64 / 12.0).sin());
/// let mut series = FourierSeries::<f64, 12>::new();
/// Fft::<f64, 12>::new().forward(&values, &mut series)?;
///
/// series.differentiate(TAU)?;
/// assert!((series.evaluate(1.5)? - (TAU / 8.0).cos()).abs() < 1e-14);
///
/// let mut finer = FourierSeries::<f64, 48>::new();
/// series.resample(&mut finer)?;
/// assert!((finer.evaluate(6.0)? - (TAU / 8.0).cos()).abs() < 1e-14);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type FourierSeries<T, const N: usize> = FourierSeriesIn<T, Fixed<N>>;

/// [`FourierSeries`] in any storage.
pub struct FourierSeriesIn<T: Real, S: Storage> {
    rows: Rows<S, T, 1>,
}

impl<T: Real, const N: usize> FourierSeries<T, N> {
    /// The series that is zero everywhere.
    pub const fn new() -> Self {
        const { assert!(N >= 1 && N <= MAX_LEN, "N must be from 1 to 2^24") };
        Self { rows: [[T::ZERO; N]] }
    }
}

impl<T: Real, const N: usize> Default for FourierSeries<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Real, S: Storage> FourierSeriesIn<T, S> {
    #[cfg(feature = "std")]
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(source: &mut R, len: usize) -> Result<Self, Error> {
        crate::slices::check_range(len, 1, MAX_LEN)?;
        Ok(Self { rows: source.rows::<T, 1>(len, T::ZERO)? })
    }

    /// The number of samples, N. There are N/2 + 1 modes.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.packed().len()
    }

    /// c_k, which is 0 above N/2.
    pub fn mode(&self, k: usize) -> Complex<T> {
        packed::mode(self.packed(), k)
    }

    /// c_0 to c_{N/2}.
    pub fn modes(&self) -> impl ExactSizeIterator<Item = Complex<T>> + DoubleEndedIterator {
        (0..self.len() / 2 + 1).map(|k| self.mode(k))
    }

    /// Sets c_k. Of c_0 and the Nyquist mode, only the real part is kept.
    ///
    /// # Errors
    /// A `k` above N/2, NaN or infinity.
    pub fn set_mode(&mut self, k: usize, mode: Complex<T>) -> Result<(), Error> {
        Error::require(k <= self.len() / 2, "k", "at most half the length")?;
        packed::check_mode(k, mode)?;
        packed::set_mode(self.packed_mut(), k, mode);
        Ok(())
    }

    /// Sets c_0, c_1 and so on as [`set_mode`](Self::set_mode) does, and the modes after them to 0.
    ///
    /// # Errors
    /// No modes or more than N/2 + 1; NaN or infinity.
    pub fn set_modes(&mut self, modes: &[Complex<T>]) -> Result<(), Error> {
        packed::pack(modes, self.packed_mut())
    }

    /// The value at `position`, in samples with sample j at j, in any period. O(N).
    ///
    /// # Errors
    /// A position that is NaN or above 2^30 in size, or [`Error::Overflow`].
    pub fn evaluate(&self, position: T) -> Result<T, Error> {
        packed::evaluate(self.packed(), position)
    }

    /// Replaces the series by its derivative along a coordinate in which one period is `period` long: N gives the slope
    /// per sample. The Nyquist mode becomes 0, as its derivative is at every sample.
    ///
    /// # Errors
    /// A period that is not positive and finite, or [`Error::Overflow`].
    pub fn differentiate(&mut self, period: T) -> Result<(), Error> {
        packed::differentiate(self.packed_mut(), period)
    }

    /// Writes the same function into a series of any length, with sample 0 in the same place. A shorter one drops the
    /// modes that it cannot hold, so nothing aliases; an equal one is a copy.
    ///
    /// # Errors
    /// [`Error::Overflow`].
    pub fn resample(&self, resampled: &mut FourierSeriesIn<T, impl Storage>) -> Result<(), Error> {
        packed::resample(self.packed(), resampled.packed_mut())
    }

    /// Replaces the function by its average over a cell one sample wide, centred on each point: c_k is multiplied by
    /// sin(πk/N)/(πk/N) (Cai, Gottlieb and Shu 1989, eq. 3.7).
    ///
    /// # Errors
    /// [`Error::Overflow`].
    pub fn average_over_cells(&mut self) -> Result<(), Error> {
        packed::average_over_cells(self.packed_mut())
    }

    /// Undoes [`average_over_cells`](Self::average_over_cells): the series of cell averages becomes that of the values
    /// at the cells' centres. No mode grows by more than π/2.
    ///
    /// # Errors
    /// [`Error::Overflow`].
    pub fn recover_point_values(&mut self) -> Result<(), Error> {
        packed::recover_point_values(self.packed_mut())
    }

    pub(crate) fn packed(&self) -> &[T] {
        self.rows.flat()
    }

    pub(crate) fn packed_mut(&mut self) -> &mut [T] {
        self.rows.flat_mut()
    }
}

impl<T: Real, S: Storage> Clone for FourierSeriesIn<T, S>
where
    Rows<S, T, 1>: Clone,
{
    fn clone(&self) -> Self {
        Self { rows: self.rows.clone() }
    }
}

impl<T: Real, S: Storage> PartialEq for FourierSeriesIn<T, S> {
    fn eq(&self, other: &Self) -> bool {
        self.packed() == other.packed()
    }
}

impl<T: Real, S: Storage> fmt::Debug for FourierSeriesIn<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.modes()).finish()
    }
}
