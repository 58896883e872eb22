//! The public face of the concentration detector.

use core::fmt;

use super::ConcentrationOptions;

use super::search::{ROWS, Search};
use crate::slices::{MAX_LEN, check_len};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{PLAN_ROWS, Planner, Series};
use crate::{Edge, Error, Real};

/// With fewer modes a jump's peak is as wide as the domain.
const MIN_LEN: usize = 8;

/// Finds the jumps in a Fourier series of `N` ≥ 8 samples, or in `N` Chebyshev or Legendre coefficients.
///
/// Each mode is weighted so that the series concentrates at the jumps: it tends to the height at a jump, and to zero
/// elsewhere (Gelb and Tadmor 1999, 2000; Sarra, eq. 11). The peaks of this jump function are the edges, and lie between
/// the nodes. A *cell* is the gap between two samples, or between two of `N` Chebyshev-Lobatto points.
///
/// It costs O(`N` log `N`) at every `N`, and O(`N`) more for each edge; Legendre adds O(`N`²). The default threshold
/// suits jumps that are sparse, one in 16 cells or fewer. [`Dering`](crate::dering) is more accurate and finds more.
///
/// ```
/// use ungibbs::edge::{Concentration, ConcentrationOptions};
/// use ungibbs::Edge;
/// use ungibbs::transform::{Basis, Series};
///
/// // The Chebyshev coefficients of a step of 2 at x = 0.3, less their mean.
/// let mut modes = [0.0; 48];
/// for (k, mode) in modes.iter_mut().enumerate().skip(1) {
///     *mode = 4.0 * (k as f64 * 0.3_f64.acos()).sin() / (k as f64 * core::f64::consts::PI);
/// }
///
/// let mut slots = [Edge::default(); 4];
/// let mut detector = Concentration::<f64, 48>::new();
/// let found = detector.detect(&Series::polynomial(Basis::Chebyshev, &modes), &ConcentrationOptions::new(), &mut slots)?;
/// let &[edge] = found.edges() else { panic!("there is one edge") };
/// assert!((edge.position - 0.3).abs() < 1e-4 && (edge.height - 2.0).abs() < 1e-3);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Concentration<T, const N: usize> = ConcentrationIn<T, Fixed<N>>;

/// [`Concentration`] in any storage.
pub struct ConcentrationIn<T: Real, S: Storage> {
    planner: Planner<T>,
    tables: Rows<S, T, PLAN_ROWS>,
    rows: Rows<S, T, ROWS>,
}

impl<T: Real, const N: usize> Concentration<T, N> {
    /// Memory for the detector: 9`N` reals.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN, "N must be from 8 to 2^24") };
        Self { planner: Planner::new(), tables: [[T::ZERO; N]; PLAN_ROWS], rows: [[T::ZERO; N]; ROWS] }
    }
}

impl<T: Real, const N: usize> Default for Concentration<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Real, S: Storage> ConcentrationIn<T, S> {
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(source: &mut R, len: usize) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_LEN, MAX_LEN)?;
        let (tables, rows) = (source.rows::<T, PLAN_ROWS>(len, T::ZERO)?, source.rows::<T, ROWS>(len, T::ZERO)?);
        Ok(Self { planner: Planner::new(), tables, rows })
    }

    /// The number of samples or coefficients.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// Finds the edges of the `series`. If `edges` is too short, it gets the strongest.
    ///
    /// # Errors
    /// A wrong length; NaN or infinity; a bad option or domain; [`Error::Overflow`].
    pub fn detect<'a>(
        &mut self,
        series: &Series<'_, T>,
        options: &ConcentrationOptions<T>,
        edges: &'a mut [Edge<T>],
    ) -> Result<Detection<'a, T>, Error> {
        check_len(series.modes.len(), self.len())?;
        let search = Search::new(series, options)?;
        let mut plan = self.planner.plan(1 << self.len().checked_ilog2().unwrap_or(0), self.tables.flat_mut());
        Ok(search.detect(&mut plan, self.rows.flat_mut(), edges))
    }

    /// The jump function at each of `positions`, after the options' minmod and, if they set it, the nonlinear
    /// enhancement. O(N) a position.
    ///
    /// # Errors
    /// As for [`detect`](Self::detect), and a position that is outside the domain, NaN or above 2^30 in size.
    pub fn evaluate(
        &mut self,
        series: &Series<'_, T>,
        positions: &[T],
        options: &ConcentrationOptions<T>,
        values: &mut [T],
    ) -> Result<(), Error> {
        check_len(series.modes.len(), self.len())?;
        Search::new(series, options)?.evaluate(positions, self.rows.flat_mut(), values)
    }
}

impl<T: Real, S: Storage> fmt::Debug for ConcentrationIn<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Concentration").field("len", &self.len()).finish_non_exhaustive()
    }
}

/// What a [`Concentration`] detector has found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Detection<'a, T> {
    pub(super) edges: &'a [Edge<T>],
    pub(super) threshold: T,
    pub(super) too_many: bool,
}

impl<'a, T: Real> Detection<'a, T> {
    /// The edges, in ascending order.
    pub fn edges(&self) -> &'a [Edge<T>] {
        self.edges
    }

    /// The size that the jump function had to exceed, in the signal's unit. Smaller jumps go unseen.
    pub fn threshold(&self) -> T {
        self.threshold
    }

    /// Whether there were more edges than the slice holds.
    pub fn too_many(&self) -> bool {
        self.too_many
    }
}
