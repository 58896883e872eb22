//! The public face of sharpening, and its memory.

use core::fmt;

use super::fronts::Band;
use super::judge::Judge;
use super::mollifier::{self, Mollified, sample_half_cells};
use super::tuning::UNMOLLIFIED;
use super::{Grid, Sharpened};
use crate::edge::sort_by_position;
use crate::reconstruct::piecewise::{FIT_ROWS, MOST_FITTED};
use crate::reconstruct::{Piece, wrap};
use crate::slices::{check_len, copy, part, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{Series, check_modes};
use crate::{Edge, Error, Real};

/// The modes, the result at the nodes, the mollifier's samples, and memory that each method uses in turn.
const ROWS: usize = 2 + mollifier::ROWS + FIT_ROWS;
const MIN_LEN: usize = 4;

/// Takes the ringing out of a solver's `N` values, with up to `E` edges, in any basis and with nothing to choose.
///
/// It finds the edges, and replaces the series by polynomials where they explain it: by [`LeastSquares`](super::super::LeastSquares)
/// or by [`Gegenbauer`](super::super::Gegenbauer) projection, on a whole piece or on its part beside an edge. Elsewhere
/// it uses Tadmor and Tanner's mollifier. A solution without an edge that rings stays as it is. The cost
/// is O(N²).
///
/// ```
/// use ungibbs::reconstruct::Sharpener;
/// use ungibbs::solve::{Burgers, FourierSv, Solver};
///
/// // By t = 2, sin x has a standing shock at x = π, which is sample 32.
/// let mut solver = FourierSv::<f64, 64, _>::new(Burgers);
/// solver.set_values(&core::array::from_fn::<_, 64, _>(|j| (core::f64::consts::TAU * j as f64 / 64.0).sin()))?;
/// solver.advance_to(2.0)?;
///
/// let mut sharpener = Sharpener::<f64, 64>::new();
/// let sharp = sharpener.sharpen(solver.values(), &solver.grid())?;
/// // Just left of the shock, u = sin 2u, so u = 0.9477.
/// assert!((sharp.edges()[0].position - 32.0).abs() < 1e-6 && (sharp.evaluate(31.99)? - 0.9477).abs() < 0.01);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Sharpener<T, const N: usize, const E: usize = 8> = SharpenerIn<T, Fixed<N>, Fixed<E>>;

/// [`Sharpener`] in any storage: `S` for the values and `R` for the edges.
pub struct SharpenerIn<T: Real, S: Storage, R: Storage> {
    rows: Rows<S, T, ROWS>,
    /// All fronts, and those that ring.
    edges: Rows<R, Edge<T>, 2>,
    /// Two for each edge from least squares, and two in the result.
    pieces: Rows<R, Piece<T>, 4>,
}

impl<T: Real, const N: usize, const E: usize> Sharpener<T, N, E> {
    /// All zero bytes: 56 N reals, and about 160 for each edge. `N` must be from 4 to 4096.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MOST_FITTED && E >= 1, "N must be from 4 to 4096, and E at least 1") };
        Self {
            rows: [[T::ZERO; N]; ROWS],
            edges: [[Edge::new(T::ZERO, T::ZERO); E]; 2],
            pieces: [[Piece::EMPTY; E]; 4],
        }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for Sharpener<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: Storage> SharpenerIn<T, S, S> {
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
    ) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_LEN, MOST_FITTED)?;
        Error::require((1..=MOST_FITTED).contains(&capacity), "the capacity for edges", "from 1 to 4096")?;
        Ok(Self {
            pieces: source.rows::<_, 4>(capacity, Piece::EMPTY)?,
            edges: source.rows::<_, 2>(capacity, Edge::default())?,
            rows: source.rows::<T, ROWS>(len, T::ZERO)?,
        })
    }
}

impl<T: Real, S: Storage, R: Storage> SharpenerIn<T, S, R> {
    /// The number of values.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// Sharpens the `values` at the nodes of a `grid`.
    ///
    /// # Errors
    ///
    /// A wrong length; NaN or infinity; a bad domain; [`Error::Overflow`].
    pub fn sharpen(&mut self, values: &[T], grid: &Grid<T>) -> Result<Sharpened<'_, T>, Error> {
        check_len(values.len(), self.len())?;
        check_modes(values)?;
        let mut memory = self.rows.flat_mut();
        let modes = take(&mut memory, values.len());
        grid.forward(values, modes, memory);
        sharpen(grid.series(modes), Some(values), memory, self.edges.flat_mut(), self.pieces.flat_mut())
    }

    /// The same for a solution that is given by its modes. Its values are those at the samples or the Lobatto nodes.
    ///
    /// # Errors
    ///
    /// As for [`sharpen`](Self::sharpen).
    pub fn sharpen_series(&mut self, series: &Series<'_, T>) -> Result<Sharpened<'_, T>, Error> {
        check_len(series.modes.len(), self.len())?;
        let mut memory = self.rows.flat_mut();
        let modes = take(&mut memory, series.modes.len());
        copy(series.modes, modes);
        sharpen(Grid::of(series).series(modes), None, memory, self.edges.flat_mut(), self.pieces.flat_mut())
    }
}

/// Sharpens a `series`, whose values at the nodes may be `given`.
fn sharpen<'a, T: Real>(
    series: Series<'a, T>,
    given: Option<&[T]>,
    mut memory: &'a mut [T],
    mut edges: &'a mut [Edge<T>],
    mut pieces: &'a mut [Piece<T>],
) -> Result<Sharpened<'a, T>, Error> {
    series.check()?;
    let (len, capacity) = (series.modes.len(), edges.len() / 2);
    let (values, samples) = (take(&mut memory, len), take(&mut memory, mollifier::ROWS * len));
    let mollified = Mollified { series, edges: &[], samples: &[], narrowest: T::ZERO };
    let mut sharp = Sharpened { mollified, judge: None, edges: &[], pieces: &[], values: &[], too_many: false };
    if let Some(band) = Band::new(series) {
        let (fronts, too_many) = band.fronts(memory, take(&mut edges, capacity))?;
        let edges = band.edges(fronts, edges);
        if !edges.is_empty() {
            let samples = sample_half_cells(&series, samples);
            let judge = sharp.judge.insert(Judge { band, samples });
            let count = judge.select(fronts, edges, memory, take(&mut pieces, 2 * capacity), pieces);
            sharp.pieces = part(pieces, 0, count);
            if let Some(period) = series.period() {
                edges.iter_mut().for_each(|edge| edge.position = wrap(edge.position, period));
                sort_by_position(edges);
            }
            sharp.mollified = Mollified { series, edges: fronts, samples, narrowest: T::of(UNMOLLIFIED) * band.cell };
        }
        (sharp.edges, sharp.too_many) = (edges, too_many);
    }
    match given {
        Some(given) if sharp.edges.is_empty() => copy(given, values),
        _ => {
            Grid::of(&series).nodes(values, memory);
            values.iter_mut().for_each(|value| *value = sharp.at(*value));
        }
    }
    Ok(Sharpened { values, ..sharp })
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for SharpenerIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sharpener").field("len", &self.len()).finish_non_exhaustive()
    }
}
