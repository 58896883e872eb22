//! The adaptive mollifier of Tadmor and Tanner (2002).

use core::fmt;

use super::wrap;
use crate::real::cis;
use crate::slices::{at, check_len, finite, part_mut};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{Series, packed};
use crate::{Edge, Error, Real};

/// The series at every half cell.
pub(super) const ROWS: usize = 2;
const MIN_LEN: usize = 4;
/// The work is O(N²).
const MAX_LEN: usize = 1 << 15;
/// The paper's κ = 1/√e: the share of the modes that the kernel passes.
const KAPPA: f64 = 0.606_530_659_712_633_4;
/// The paper's c in the window exp(ct²/(t² − 1)).
const LOCALISER: f64 = 10.0;
/// A window of this half-width, in cells, is exact to the rounding of `f64`.
const WIDEST: f64 = 160.0;
/// One narrower than this holds too few samples. The series stays as it is there, and a cell further is all mollified.
const NARROWEST: f64 = 2.0;

/// Smooths a series of `N` modes with a kernel that reaches as far as the nearest edge, and no further.
///
/// It assumes nothing about the pieces, so fans and corners survive it. The error falls root-exponentially with the
/// distance from the edges; within two cells of one, or of an interval's end, the series stays as it is. It keeps the
/// lowest three fifths of the modes. Setting up costs O(N²), and a value O(1).
///
/// ```
/// use ungibbs::reconstruct::Mollifier;
/// use ungibbs::transform::{Basis, Series};
///
/// // The Chebyshev modes of the sign of x.
/// let mode = |k: usize| [0.0, 4.0, 0.0, -4.0][k % 4] / (core::f64::consts::PI * k.max(1) as f64);
/// let modes: [f64; 128] = core::array::from_fn(mode);
/// let (series, edges) = (Series::polynomial(Basis::Chebyshev, &modes), [ungibbs::Edge::new(0.0, 2.0)]);
/// let mut mollifier = Mollifier::<f64, 128>::new();
/// let smooth = mollifier.reconstruct(&series, &edges)?;
/// assert!((series.evaluate(0.72)? - 1.0).abs() > 1e-3 && (smooth.evaluate(0.72)? - 1.0).abs() < 1e-6);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Mollifier<T, const N: usize> = MollifierIn<T, Fixed<N>>;

/// [`Mollifier`] in any storage.
pub struct MollifierIn<T: Real, S: Storage> {
    rows: Rows<S, T, ROWS>,
}

impl<T: Real, const N: usize> Mollifier<T, N> {
    /// All zero bytes, 2 N reals of them. `N` must be from 4 to 32768.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN, "N must be from 4 to 32768") };
        Self { rows: [[T::ZERO; N]; ROWS] }
    }
}

impl<T: Real, const N: usize> Default for Mollifier<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Real, S: Storage> MollifierIn<T, S> {
    #[cfg(feature = "std")]
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(source: &mut R, len: usize) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_LEN, MAX_LEN)?;
        Ok(Self { rows: source.rows::<T, ROWS>(len, T::ZERO)? })
    }

    /// The number of modes of a polynomial series, or of samples of a Fourier series.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// The `series`, smoothed between the `edges`, of which only the positions count.
    ///
    /// # Errors
    ///
    /// A series of the wrong length or not finite; edges that are unsorted, repeated or outside.
    pub fn reconstruct<'a>(
        &'a mut self,
        series: &Series<'a, T>,
        edges: &'a [Edge<T>],
    ) -> Result<Mollified<'a, T>, Error> {
        check_len(series.modes.len(), self.len())?;
        series.check()?;
        series.check_order(edges)?;
        let samples = sample_half_cells(series, self.rows.flat_mut());
        Ok(Mollified { series: *series, edges, samples, narrowest: T::of(NARROWEST) })
    }
}

impl<T: Real, S: Storage> fmt::Debug for MollifierIn<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mollifier").field("len", &self.len()).finish_non_exhaustive()
    }
}

/// The `series` at every half cell of a period, or from one end of an interval to the other.
pub(super) fn sample_half_cells<'a, T: Real>(series: &Series<'_, T>, rows: &'a mut [T]) -> &'a [T] {
    let samples = part_mut(rows, 0, series.cell_count() + series.modes.len());
    samples.iter_mut().enumerate().for_each(|(j, place)| *place = series.at_cell(T::of(0.5) * T::of_usize(j)));
    series.sample(samples);
    samples
}

/// The half cells strictly between two places in cells, each with its sample. A period wraps round.
pub(super) fn half_cells<T: Real>(samples: &[T], [start, end]: [T; 2]) -> impl Iterator<Item = (T, T)> {
    let (first, last) = ((start + start).floor().to_i32() + 1, -(-(end + end)).floor().to_i32());
    let sample = move |j: i32| at(samples, j.checked_rem_euclid(samples.len() as i32).unwrap_or(0) as usize);
    (first..last).map(move |j| (T::of(0.5) * T::of_i32(j), sample(j)))
}

/// The function that a [`Mollifier`] has made.
#[derive(Clone, Copy, Debug)]
pub struct Mollified<'a, T> {
    pub(super) series: Series<'a, T>,
    pub(super) edges: &'a [Edge<T>],
    pub(super) samples: &'a [T],
    /// See [`NARROWEST`].
    pub(super) narrowest: T,
}

impl<T: Real> Mollified<'_, T> {
    /// The value at `position`: in samples and in any period for a Fourier series, and x for the other two.
    ///
    /// # Errors
    ///
    /// A position outside the interval, NaN or above 2^30 in size.
    pub fn evaluate(&self, position: T) -> Result<T, Error> {
        finite(self.at(self.inside(position)?))
    }

    /// Refuses a position outside an interval, and brings any other into the first period.
    pub(super) fn inside(&self, position: T) -> Result<T, Error> {
        match self.series.period() {
            Some(period) => packed::check_position(position).map(|()| wrap(position, period)),
            None => self.series.domain.coordinate(position).map(|_| position),
        }
    }

    /// The discrete convolution with the windowed Dirichlet kernel, scaled to a mass of 1.
    pub(super) fn at(&self, position: T) -> T {
        let (series, half) = (&self.series, T::of(0.5));
        let (cell, cells) = (series.cell(position), T::of_usize(series.cell_count()));
        let room = if series.basis.is_some() { cell.min(cells - cell) } else { half * cells }.min(T::of(WIDEST));
        let reach = self.edges.iter().fold(room, |reach, edge| reach.min(series.gap(position, edge.position)));
        let share = reach - self.narrowest;
        if share <= T::ZERO {
            return series.at(position);
        }
        let (order, mut sum, mut mass) = (T::of(KAPPA) * reach + half, T::ZERO, T::ZERO);
        for (place, sample) in half_cells(self.samples, [cell - reach, cell + reach]) {
            let t = (place - cell) / reach;
            let below = cis(T::of(0.25) * t).im;
            let dirichlet = if t.abs() > T::EPSILON { cis(half * order * t).im / below } else { order + order };
            let weight = dirichlet * (T::of(-LOCALISER) * t * t / (T::ONE - t * t).max(T::EPSILON)).exp();
            (sum, mass) = (sum + weight * sample, mass + weight);
        }
        if share < T::ONE { share * (sum / mass) + (T::ONE - share) * series.at(position) } else { sum / mass }
    }
}
