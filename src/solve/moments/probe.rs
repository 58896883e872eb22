//! A reading as one dot product.

use core::fmt;

use super::Auxiliary;
use super::field::sealed::Sealed;
use super::space::{Fourier, Space};
use crate::linalg::dot;
use crate::slices::{MAX_LEN, check_finite, check_len, copy, copy_what_fits, finite, part, tail_mut, take};
use crate::storage::sealed::Buffer;
use crate::storage::{FixedGrid, Rows, Storage};
use crate::transform::{FftIn, FourierSeriesIn, packed};
use crate::{Error, Real};

/// The weights, and the next ones while they are traced.
const ROWS: usize = 2;

/// Reads a solution at a later time from its initial data alone: `K` Fourier series of `N` samples each.
///
/// The rays are traced once, by [`set`](ProbeIn::set). Each [`read`](ProbeIn::read) is then `N K` multiplications, and
/// is exact to rounding for those series, however the medium jumps.
///
/// ```
/// use ungibbs::solve::moments::{Auxiliary, Field, Medium, Probe, Reading};
/// use ungibbs::transform::FourierSeries;
///
/// let medium = Medium::advection(Field::steps(&[2.0], &[1.0, 0.5]));
/// let mut probe = Probe::<f64, 33, 1>::new();
/// probe.set(&Auxiliary::new(&medium, &Reading::point(2.25, [1.0], 1.0))?)?;
///
/// let mut initial = FourierSeries::<f64, 33>::new();
/// initial.set_mode(3, 0.5.into())?; // cos 3x
/// assert!((probe.read([&initial])? - 2.0 * 4.5_f64.cos()).abs() < 1e-14);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Probe<T, const N: usize, const K: usize> = ProbeIn<T, FixedGrid<N, K>, K>;

/// [`Probe`] in any storage.
pub struct ProbeIn<T: Real, S: Storage, const K: usize> {
    rows: Rows<S, T, ROWS>,
    offset: T,
}

impl<T: Real, const N: usize, const K: usize> Probe<T, N, K> {
    /// A probe that reads 0. All zero bytes.
    pub const fn new() -> Self {
        const { assert!(N >= 1 && N <= MAX_LEN && (K == 1 || K == 2), "N must be from 1 to 2^24, and K 1 or 2") };
        Self { rows: FixedGrid::rows(T::ZERO), offset: T::ZERO }
    }
}

impl<T: Real, const N: usize, const K: usize> Default for Probe<T, N, K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Real, S: Storage, const K: usize> ProbeIn<T, S, K> {
    #[cfg(feature = "std")]
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(source: &mut R, len: usize) -> Result<Self, Error> {
        const { assert!(K == 1 || K == 2, "K must be 1 or 2") };
        crate::slices::check_range(len, 1, MAX_LEN)?;
        Ok(Self { rows: source.rows::<T, ROWS>(len * K, T::ZERO)?, offset: T::ZERO })
    }

    /// The number of samples of each series.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / (ROWS * K)
    }

    /// Traces the rays of a reading. O(N²).
    ///
    /// # Errors
    /// [`Error::TooManyReflections`], [`Error::TooManySteps`] or [`Error::Overflow`]. The probe then reads as before.
    pub fn set(&mut self, auxiliary: &Auxiliary<'_, T, K>) -> Result<(), Error> {
        let (len, mut next) = (self.len(), self.rows.flat_mut());
        let (weights, space) = (take(&mut next, len * K), Fourier::new(len, auxiliary.period()));
        next.fill(T::ZERO);
        let offset = auxiliary.integrate(&space, &mut |component, x, mass| {
            space.deposit(x, mass, tail_mut(next, component * len));
        })?;
        check_finite(next).map_err(|_| Error::Overflow)?;
        self.offset = finite(offset)?;
        copy(next, weights);
        Ok(())
    }

    /// The reading for the `initial` series of each component, whose period is the medium's.
    ///
    /// # Errors
    /// A series of another length, or [`Error::Overflow`].
    pub fn read(&self, initial: [&FourierSeriesIn<T, impl Storage>; K]) -> Result<T, Error> {
        let mut sum = self.offset;
        for (series, weights) in initial.into_iter().zip(self.rows.flat().chunks(self.len().max(1))) {
            check_len(series.len(), weights.len())?;
            sum += dot(series.packed(), weights);
        }
        finite(sum)
    }

    /// What the medium's source adds to every reading.
    pub fn offset(&self) -> T {
        self.offset
    }

    /// Writes a weight for each initial sample, one component after another, for a loop that has no transform. A
    /// reading is the [`offset`](Self::offset) plus the samples times these.
    ///
    /// # Errors
    /// A transform whose length is not N, `weights` that are not `N K` long, or [`Error::Overflow`].
    pub fn sample_weights(&self, fft: &mut FftIn<T, impl Storage>, weights: &mut [T]) -> Result<(), Error> {
        let len = self.len();
        check_len(fft.len(), len)?;
        check_len(weights.len(), len * K)?;
        packed::check_headroom(part(self.rows.flat(), 0, len * K))?;
        copy_what_fits(self.rows.flat(), weights);
        for row in weights.chunks_mut(len.max(1)) {
            packed::scale(row, |k| T::of(if k == 0 || 2 * k == len { 1.0 } else { 0.5 }) / T::of_usize(len));
            fft.plan().inverse(row);
        }
        Ok(())
    }
}

impl<T: Real, S: Storage, const K: usize> fmt::Debug for ProbeIn<T, S, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Probe").field("len", &self.len()).field("offset", &self.offset).finish_non_exhaustive()
    }
}
