//! Deringing on one record.

use core::borrow::Borrow;
use core::fmt;

use super::memory::{ROWS, SINGULARITIES_PER_EDGE, State, Workspace};
use super::options::Options;
use super::report::Report;
use super::routes::Surroundings;
use super::{MAX_LEN, MIN_LEN};
use crate::edge::fit::singularity::Singularity;
use crate::edge::local;
use crate::edge::{EdgeList, Treatment};
use crate::slices::{self, check_len, check_range};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::Planner;
use crate::{Complex, Edge, Error, Real};

/// Finds the jumps in records of `N` samples, up to `E` of them, and removes their ringing.
///
/// A record without jumps or corners comes back bit for bit. Unless a response is undone, no value goes past the
/// least or the greatest sample by more than the range between those two.
///
/// ```
/// use ungibbs::Dering;
///
/// // A pulse from 20.3 to 70.6, cut to the band of 128 samples.
/// let mut samples: [f64; 128] = core::array::from_fn(|j| {
///     let wave = |k: f64, x: f64| (core::f64::consts::TAU * k * (j as f64 - x) / 128.0).sin();
///     let mode = |k: f64| (wave(k, 20.3) - wave(k, 70.6)) / (core::f64::consts::PI * k);
///     50.3 / 128.0 + (1..64).map(|k| mode(k as f64)).sum::<f64>()
/// });
/// assert!(samples[22] > 1.02 || samples[21] > 1.02);
///
/// let mut dering = Dering::<f64, 128>::new();
/// let report = dering.process(&mut samples)?;
/// assert!((report.edges()[0].position - 20.3).abs() < 1e-10);
/// assert!(samples[21..=70].iter().all(|value| (value - 1.0).abs() < 1e-10));
/// # Ok::<(), ungibbs::Error>(())
/// ```
///
/// A length below [`MIN_LEN`] does not compile:
///
/// ```compile_fail
/// let dering = ungibbs::Dering::<f32, 8>::new();
/// ```
pub type Dering<T, const N: usize, const E: usize = 8> = DeringIn<T, Fixed<N>, Fixed<E>>;

/// [`Dering`] in any storage: `S` for the samples and `R` for the edges.
pub struct DeringIn<T: Real, S: Storage, R: Storage> {
    rows: Rows<S, T, ROWS>,
    singularities: Rows<R, Singularity<T>, SINGULARITIES_PER_EDGE>,
    local_fit: Rows<R, local::Singularity<T>, 1>,
    edges: Rows<R, Edge<T>, 1>,
    treatments: Rows<R, Treatment, 1>,
    state: State<T>,
}

impl<T: Real, const N: usize, const E: usize> Dering<T, N, E> {
    /// All zero bytes, so a `static` costs no flash.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN, "N must be from MIN_LEN to MAX_LEN") };
        const { assert!(E >= 1, "the capacity must be at least one edge") };
        Self {
            rows: [[T::ZERO; N]; ROWS],
            singularities: [[Singularity::EMPTY; E]; SINGULARITIES_PER_EDGE],
            local_fit: [[local::Singularity::NONE; E]],
            edges: [[Edge::new(T::ZERO, T::ZERO); E]],
            treatments: [[Treatment::Left; E]],
            state: State::new(Planner::new()),
        }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for Dering<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: Storage> DeringIn<T, S, S> {
    /// For records of `len` samples, with up to `capacity` edges.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
    ) -> Result<Self, Error> {
        check_range(len, MIN_LEN, MAX_LEN)?;
        super::memory::check_capacity(capacity)?;
        Ok(Self {
            rows: source.rows::<T, ROWS>(len, T::ZERO)?,
            singularities: source.rows::<Singularity<T>, SINGULARITIES_PER_EDGE>(capacity, Singularity::EMPTY)?,
            local_fit: source.rows::<local::Singularity<T>, 1>(capacity, local::Singularity::NONE)?,
            edges: source.rows::<Edge<T>, 1>(capacity, Edge::default())?,
            treatments: source.rows::<Treatment, 1>(capacity, Treatment::Left)?,
            state: State::new(Planner::for_source::<M>(len)?),
        })
    }
}

impl<T: Real, S: Storage, R: Storage> DeringIn<T, S, R> {
    /// The number of samples in a record.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// The memory for a record of `len` samples, at most [`Self::len`].
    pub(crate) fn workspace(&mut self, len: usize) -> Workspace<'_, T> {
        self.state.workspace(
            len,
            self.rows.flat_mut(),
            self.singularities.flat_mut(),
            self.local_fit.flat_mut(),
            EdgeList::new(self.edges.flat_mut(), self.treatments.flat_mut()),
        )
    }

    /// What the last call did to each edge that it listed, and then what earlier ones left.
    #[cfg(feature = "capi")]
    pub(crate) fn treatments(&self) -> &[Treatment] {
        self.treatments.flat()
    }

    /// Refuses `options` whose flat band or response does not suit the length, or samples of this `largest` size.
    pub(crate) fn check_front_end(&mut self, options: &Options<'_, T>, largest: T) -> Result<(), Error> {
        self.workspace(self.len()).front_end(largest + largest, options).map(drop)
    }

    /// Removes the ringing from one period of band-limited `samples`, in place.
    ///
    /// # Errors
    ///
    /// A wrong length, a value that is not finite, or one within a factor of 65 536 of the largest float.
    pub fn process(&mut self, samples: &mut [T]) -> Result<Report<'_, T>, Error> {
        check_len(samples.len(), self.len())?;
        let mut workspace = self.workspace(self.len());
        let summary = workspace.period(samples)?;
        Ok(Report::new(workspace.list, summary))
    }

    /// As [`process`](Self::process), for any kind of record.
    ///
    /// Cell averages are replaced by the values at the cells' centres. Point values are left as they are.
    ///
    /// # Errors
    ///
    /// Those of `process`, and options that are out of range or do not go together.
    pub fn process_with(&mut self, samples: &mut [T], options: &Options<'_, T>) -> Result<Report<'_, T>, Error> {
        check_len(samples.len(), self.len())?;
        let mut workspace = self.workspace(self.len());
        let summary = workspace.in_place(samples, options, Surroundings::none(samples.len()))?;
        Ok(Report::new(workspace.list, summary))
    }

    /// Interpolates `samples` without ringing, onto an `output` of any length.
    ///
    /// The output covers one period of a periodic record, and runs from the first sample to the last of an open one.
    /// The edges' positions are in samples of the output.
    ///
    /// # Errors
    ///
    /// Those of [`process_with`](Self::process_with), and an empty output.
    pub fn resample(
        &mut self,
        samples: &[T],
        options: &Options<'_, T>,
        output: &mut [T],
    ) -> Result<Report<'_, T>, Error> {
        check_len(samples.len(), self.len())?;
        check_range(output.len(), 1, slices::MAX_LEN)?;
        let mut workspace = self.workspace(self.len());
        let summary = workspace.resample(samples, options, false, output)?.summary;
        Ok(Report::new(workspace.list, summary))
    }

    /// Sums the Fourier `modes` c_0, c_1, ... of a real signal without ringing, onto one period in an `output` of any
    /// length. The edges' positions are in samples of the output.
    ///
    /// There must be at least 8 modes, and at most N / 2 + 1; a Nyquist mode has lost its phase, and is not used. The
    /// options must say band-limited and periodic; a flat band or a response refers to the modes of N samples.
    ///
    /// ```
    /// use ungibbs::dering::{Data, Dering, Ends, Options};
    /// use ungibbs::transform::{Fft, FourierSeries};
    ///
    /// let (mut series, mut finer) = (FourierSeries::<f64, 32>::new(), [0.0; 100]);
    /// Fft::<f64, 32>::new().forward(&[1.5; 32], &mut series)?;
    /// let options = Options::new(Data::BandLimited, Ends::Periodic);
    /// Dering::<f64, 32>::new().process_modes(series.modes(), &options, &mut finer)?; // or a slice of modes
    /// assert!((finer[99] - 1.5).abs() < 1e-14);
    /// # Ok::<(), ungibbs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`resample`](Self::resample).
    pub fn process_modes(
        &mut self,
        modes: impl IntoIterator<Item: Borrow<Complex<T>>, IntoIter: ExactSizeIterator>,
        options: &Options<'_, T>,
        output: &mut [T],
    ) -> Result<Report<'_, T>, Error> {
        check_range(output.len(), 1, slices::MAX_LEN)?;
        let mut modes = modes.into_iter().map(|mode| *mode.borrow());
        let mut workspace = self.workspace(self.len());
        let summary = workspace.fourier(&mut modes, T::ZERO, options, output)?;
        Ok(Report::new(workspace.list, summary))
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for DeringIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dering")
            .field("len", &self.len())
            .field("capacity", &self.edges.flat().len())
            .finish_non_exhaustive()
    }
}
