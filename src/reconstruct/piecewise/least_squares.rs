//! Piecewise polynomials that match the low modes.
//!
//! The result is the piecewise polynomial whose low modes match the series', under a cos² taper. Each edge moves by up to a
//! cell, to where the misfit is least. The degree is the one at which the values at the pieces' ends settle, and is lower on
//! narrow pieces. All pieces together have at most 48 unknowns. `shock_layers` adds two at each edge, which absorb a viscous
//! layer, and matches only the lowest two fifths of the modes.
//!
//! A polynomial's modes come from spherical Bessel functions in O(N), or O(N²) in Legendre's basis, and one QR factorisation
//! serves all the degrees that are tried.

use core::fmt;

use super::matching::{Matching, ROWS};
use super::pieces::{Piece, Piecewise};
use super::refine::DEGREES_PER_CELL;
use crate::slices::{check_len, part_mut};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::Series;
use crate::{Edge, Error, Real};

const MIN_LEN: usize = 4;
/// The work is O(N²) for a Legendre series, many times over.
pub(in crate::reconstruct) const MAX_LEN: usize = 1 << 12;

/// Choices for [`LeastSquares`]. The defaults come from the data.
///
/// For a viscous solver's 161 modes, a fixed choice is `.modes(64).degree(8).shock_layers(true)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LeastSquaresOptions {
    modes: Option<usize>,
    degree: Option<usize>,
    layers: bool,
    fixed_edges: bool,
}

impl LeastSquaresOptions {
    /// All modes, the degree at which the result settles, and edges moved to where the misfit is least.
    pub const fn new() -> Self {
        Self { modes: None, degree: None, layers: false, fixed_edges: false }
    }

    /// Matches only the modes below this one, under a cos² taper.
    #[must_use]
    pub const fn modes(mut self, modes: usize) -> Self {
        self.modes = Some(modes);
        self
    }

    /// The degree of every piece. All pieces together may have 48 unknowns.
    #[must_use]
    pub const fn degree(mut self, degree: usize) -> Self {
        self.degree = Some(degree);
        self
    }

    /// Whether the edges are viscous shocks. Two more unknowns at each absorb its layer, and are left out of the result. Unless
    /// told otherwise, only the lowest two fifths of the modes are then matched.
    #[must_use]
    pub const fn shock_layers(mut self, layers: bool) -> Self {
        self.layers = layers;
        self
    }

    /// Whether the edges are known exactly, and are not moved.
    #[must_use]
    pub const fn fixed_edges(mut self, fixed: bool) -> Self {
        self.fixed_edges = fixed;
        self
    }
}

/// Reconstructs a series of `N` modes between up to `E` edges, as the polynomials whose low modes match its own.
///
/// It suits a solver's output, whose top modes are damped. An edge need be right only to a cell.
///
/// ```
/// use ungibbs::reconstruct::{LeastSquares, LeastSquaresOptions};
/// use ungibbs::transform::{Basis, Series};
///
/// // The Chebyshev modes of the sign of x.
/// let mode = |k: usize| [0.0, 4.0, 0.0, -4.0][k % 4] / (core::f64::consts::PI * k.max(1) as f64);
/// let modes: [f64; 24] = core::array::from_fn(mode);
/// let (series, edges) = (Series::polynomial(Basis::Chebyshev, &modes), [ungibbs::Edge::new(0.05, 2.0)]);
/// let mut fit = LeastSquares::<f64, 24>::new();
/// let sharp = fit.reconstruct(&series, &edges, &LeastSquaresOptions::new())?;
/// assert!(sharp.pieces()[0].end().abs() < 1e-8 && (sharp.evaluate(0.001)? - 1.0).abs() < 1e-6);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type LeastSquares<T, const N: usize, const E: usize = 8> = LeastSquaresIn<T, Fixed<N>, Fixed<E>>;

/// [`LeastSquares`] in any storage: `S` for the modes and `R` for the edges.
pub struct LeastSquaresIn<T: Real, S: Storage, R: Storage> {
    rows: Rows<S, T, ROWS>,
    /// E edges make E + 1 pieces.
    pieces: Rows<R, Piece<T>, 2>,
}

impl<T: Real, const N: usize, const E: usize> LeastSquares<T, N, E> {
    /// All zero bytes, 52 N reals of them. `N` must be from 4 to 4096.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN && E >= 1, "N must be from 4 to 4096, and E at least 1") };
        Self { rows: [[T::ZERO; N]; ROWS], pieces: [[Piece::EMPTY; E]; 2] }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for LeastSquares<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "std")]
impl<T: Real, S: Storage> LeastSquaresIn<T, S, S> {
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
    ) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_LEN, MAX_LEN)?;
        Error::require((1..super::matching::COLUMNS).contains(&capacity), "the capacity for edges", "from 1 to 47")?;
        Ok(Self {
            rows: source.rows::<T, ROWS>(len, T::ZERO)?,
            pieces: source.rows::<Piece<T>, 2>(capacity, Piece::EMPTY)?,
        })
    }
}

impl<T: Real, S: Storage, R: Storage> LeastSquaresIn<T, S, R> {
    /// The number of modes of a polynomial series, or of samples of a Fourier series.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// The polynomials between the `edges`, of which only the positions count. The pieces' ends are the refined edges.
    ///
    /// # Errors
    ///
    /// A series of the wrong length or not finite; edges that are too many, unsorted, repeated or outside; a piece
    /// narrower than a cell; more modes than the series has; or more unknowns than modes, or than 48.
    pub fn reconstruct(
        &mut self,
        series: &Series<'_, T>,
        edges: &[Edge<T>],
        options: &LeastSquaresOptions,
    ) -> Result<Piecewise<'_, T>, Error> {
        check_len(series.modes.len(), self.len())?;
        let pieces = fit(series, edges, options, self.rows.flat_mut(), self.pieces.flat_mut())?;
        Ok(Piecewise { pieces, period: series.period() })
    }
}

/// [`LeastSquaresIn::reconstruct`] in [`ROWS`] rows of `memory`, with two `slots` for each edge.
pub(in crate::reconstruct) fn fit<'a, T: Real>(
    series: &Series<'_, T>,
    edges: &[Edge<T>],
    options: &LeastSquaresOptions,
    memory: &mut [T],
    slots: &'a mut [Piece<T>],
) -> Result<&'a [Piece<T>], Error> {
    let (scale, periodic) = (series.check()?.max(T::MIN_POSITIVE), series.basis.is_none());
    let all = if periodic { series.modes.len().div_ceil(2) } else { series.modes.len() };
    let count = series.check_edges(edges, slots.len() / 2)?;
    let pieces = part_mut(slots, 0, count);
    let modes = options.modes.unwrap_or(if options.layers { all * 2 / 5 } else { all });
    Error::require((1..=all).contains(&modes), "the modes to match", "from 1 to the number that the series has")?;
    let rows = if periodic { 2 * modes - 1 } else { modes };

    let impulses = if options.layers { 2 } else { usize::from(!options.fixed_edges) };
    for (index, piece) in pieces.iter_mut().enumerate() {
        *piece = Piece { span: series.span(edges, index), lambda: T::of(0.5), ..Piece::EMPTY };
    }
    let mut matching = Matching { series, count: rows, impulses, degree: options.degree, scale, memory };
    let fits = options.degree.unwrap_or(0) < matching.terms(rows, count);
    Error::require(fits, "the unknowns", "no more than the modes, and at most 48")?;
    matching.prepare();
    if !options.fixed_edges {
        matching.place_edges(pieces);
    }
    matching.choose_degree(pieces, DEGREES_PER_CELL);
    matching.impulses = if options.layers { impulses } else { 0 };
    matching.fit(pieces);
    if pieces.iter().flat_map(|piece| piece.weights).any(|weight| !weight.is_finite()) {
        return Err(Error::Overflow);
    }
    Ok(pieces)
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for LeastSquaresIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LeastSquares").field("len", &self.len()).finish_non_exhaustive()
    }
}
