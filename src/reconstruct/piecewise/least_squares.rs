//! Piecewise polynomials that match the low modes.

use core::fmt;

use super::matching::{COLUMNS, Matching};
use super::pieces::{MOST_DEGREE, Piece, Piecewise};
use super::series::Series;
use crate::slices::{check_len, part_mut};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::Panels;
use crate::{Edge, Error, Real};

const ROWS: usize = COLUMNS + 2;
const MIN_LEN: usize = 4;
/// The work is O(N²), many times over.
const MAX_LEN: usize = 1 << 12;
/// A higher degree is taken if each step to it has divided the misfit by this much.
const WORTHWHILE: f64 = 2.0;
/// Parabolic steps of an edge's position, and rounds over the edges and the degree.
const STEPS: usize = 6;
const ROUNDS: usize = 4;

/// Choices for [`LeastSquares`]. The defaults come from the data.
///
/// ```
/// use ungibbs::reconstruct::LeastSquaresOptions;
///
/// // For a viscous solver's 161 modes.
/// let options = LeastSquaresOptions::new().modes(64).degree(8).shock_layers();
/// assert_ne!(options, LeastSquaresOptions::default());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LeastSquaresOptions {
    modes: Option<usize>,
    degree: Option<usize>,
    layers: bool,
    fixed_edges: bool,
}

impl LeastSquaresOptions {
    /// All modes, the degree from the misfit, and edges moved to where it is least.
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

    /// The edges are viscous shocks. Two more unknowns at each absorb its layer, and are left out of the result. Unless
    /// told otherwise, only the lowest two fifths of the modes are then matched.
    #[must_use]
    pub const fn shock_layers(mut self) -> Self {
        self.layers = true;
        self
    }

    /// The edges are known exactly, and are not moved.
    #[must_use]
    pub const fn fixed_edges(mut self) -> Self {
        self.fixed_edges = true;
        self
    }
}

/// Reconstructs a series of `N` modes between up to `E` edges, as the polynomials whose low modes match its own.
///
/// It suits a solver's output, whose top modes are damped. An edge need be right only to a cell.
///
/// ```
/// use ungibbs::reconstruct::{LeastSquares, LeastSquaresOptions, Series};
/// use ungibbs::transform::Basis;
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
    /// All zero bytes, 50 N reals of them. `N` must be from 4 to 4096.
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
        room: usize,
    ) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_LEN, MAX_LEN)?;
        Error::require((1..COLUMNS).contains(&room), "the room for edges", "from 1 to 47")?;
        Ok(Self {
            rows: source.rows::<T, ROWS>(len, T::ZERO)?,
            pieces: source.rows::<Piece<T>, 2>(room, Piece::EMPTY)?,
        })
    }
}

impl<T: Real> Matching<'_, T> {
    fn fit_degree(&mut self, pieces: &mut [Piece<T>], degree: usize, layers: bool) -> T {
        pieces.iter_mut().for_each(|piece| piece.degree = degree);
        self.fit(pieces, layers)
    }

    /// The degree, up to `most`, beyond which the misfit stops falling fast.
    fn choose_degree(&mut self, pieces: &mut [Piece<T>], most: usize, layers: bool) -> usize {
        let (mut best, mut needed) = (0, T::MAX);
        for degree in 0..=most {
            let misfit = self.fit_degree(pieces, degree, layers).max(T::EPSILON * T::of(16.0));
            if misfit < needed {
                (best, needed) = (degree, misfit);
            } else if degree > best + 2 {
                break;
            }
            needed /= T::of(WORTHWHILE);
        }
        best
    }

    /// Moves the edge at the start of piece `index` to the least misfit, by parabolas through its square. It stays
    /// within a cell of its `origin`, and leaves its pieces most of a cell.
    fn refine(&mut self, pieces: &mut [Piece<T>], index: usize, origin: T) {
        let (series, before) = (self.series, index.checked_sub(1).unwrap_or(pieces.len() - 1));
        let (cell, wrap) =
            (T::PI / T::of_usize(series.top().max(1)), series.period().filter(|_| index == 0).unwrap_or(T::ZERO));
        let (Some(left), Some(right)) = (pieces.get(before), pieces.get(index)) else { return };
        let low = (series.angle(origin) - cell).max(series.angle(left.start() - wrap) + cell * T::of(0.8));
        let high = (series.angle(origin) + cell).min(series.angle(right.end()) - cell * T::of(0.8));
        let (mut angle, mut step) = (series.angle(right.start()), cell * T::of(0.2));
        let mut misfit = |angle: T| {
            let position = series.position(angle);
            pieces.get_mut(before).into_iter().for_each(|piece| piece.span[1] = position + wrap);
            pieces.get_mut(index).into_iter().for_each(|piece| piece.span[0] = position);
            let misfit = self.fit(pieces, false);
            misfit * misfit
        };
        for _ in 0..STEPS {
            let (below, here, above) = (misfit(angle - step), misfit(angle), misfit(angle + step));
            let bend = below + above - here - here;
            let shift = if bend > T::ZERO {
                (below - above) / (bend + bend)
            } else if below < above {
                -T::ONE
            } else {
                T::ONE
            };
            let moved = (angle + (shift * step).min(cell * T::of(0.4)).max(cell * T::of(-0.4))).min(high).max(low);
            (step, angle) = (
                (moved - angle).abs().min(step).max(cell * T::EPSILON.sqrt() * T::of(16.0)),
                if moved.is_finite() { moved } else { angle },
            );
        }
        misfit(angle);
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
        let (scale, periodic) = (series.check()?.max(T::MIN_POSITIVE), series.basis.is_none());
        let all = if periodic { self.len().div_ceil(2) } else { self.len() };
        let room = self.pieces.flat_mut();
        let count = series.check_edges(edges, room.len() / 2)?;
        let pieces = part_mut(room, 0, count);
        let modes = options.modes.unwrap_or(if options.layers { all * 2 / 5 } else { all });
        Error::require((1..=all).contains(&modes), "the modes to match", "from 1 to the number that the series has")?;
        let rows = if periodic { 2 * modes - 1 } else { modes };

        let extra = if options.layers { 2 * (count - usize::from(!periodic)) } else { 0 };
        let terms = |rows: usize| (rows.min(COLUMNS).saturating_sub(extra) / count.max(1)).min(MOST_DEGREE + 1);
        Error::require(
            options.degree.unwrap_or(0) < terms(rows),
            "the unknowns",
            "no more than the modes, and at most 48",
        )?;
        for (index, piece) in pieces.iter_mut().enumerate() {
            *piece = Piece { span: series.span(edges, index), lambda: T::of(0.5), ..Piece::EMPTY };
        }
        let mut matching = Matching { series, count: rows, scale, panels: Panels::new(), memory: self.rows.flat_mut() };
        // The tapered rows count for little, so a free degree may use only three quarters of them.
        let most = terms(rows * 3 / 4).saturating_sub(1);
        for round in 0..if options.fixed_edges { 0 } else { ROUNDS } {
            // Until the edges are close, a high degree would imitate their shift.
            let degree = match options.degree {
                Some(degree) => degree,
                None if round == 0 => most.min(2),
                None => matching.choose_degree(pieces, most, options.layers),
            };
            pieces.iter_mut().for_each(|piece| piece.degree = degree);
            for (index, edge) in edges.iter().enumerate() {
                matching.refine(pieces, index + usize::from(!periodic), edge.position);
            }
        }
        let degree = options.degree.unwrap_or_else(|| matching.choose_degree(pieces, most, options.layers));
        matching.fit_degree(pieces, degree, options.layers);
        if pieces.iter().flat_map(|piece| piece.weights).any(|weight| !weight.is_finite()) {
            return Err(Error::Overflow);
        }
        Ok(Piecewise { pieces, period: series.period() })
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for LeastSquaresIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LeastSquares").field("len", &self.len()).finish_non_exhaustive()
    }
}
