//! Gegenbauer reconstruction (Gottlieb and Shu; Sarra, section 4).
//!
//! A piece is sampled about 1.6 times a cell, at O(N) a sample. With λ up to 32 and the degree given, a long piece of a Fourier
//! or an unmapped Chebyshev series is integrated along an arc in the complex plane instead, whose few hundred nodes do not grow
//! with N: that is O(N). The automatic choice, Legendre's basis and mapped domains take O(N²).
//!
//! A series of N modes has memory for 3N quadrature nodes, too few for the narrow weight of a large λ. With d for the degree and
//! c for the cells of a piece, min(2λ, 12√λ) + d + max(πc/2, d) must be under 6N.

use core::fmt;

use super::automatic;
use super::contour::Contour;
use super::pieces::{Piece, Piecewise};
use super::projection::{Samples, growth};
use crate::slices::{check_len, part, part_mut};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::Series;
use crate::{Edge, Error, Real};

/// Nodes of the quadrature for each mode.
const ROWS: usize = 3;
const MIN_LEN: usize = 4;
/// The work may be O(N²).
const MAX_LEN: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Choice<'a, T> {
    Automatic,
    Global(T, T),
    Each(&'a [(T, usize)]),
}

/// How λ and the degree of each piece are chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct GegenbauerOptions<'a, T>(Choice<'a, T>);

impl<T: Real> Default for GegenbauerOptions<'_, T> {
    fn default() -> Self {
        Self::automatic()
    }
}

impl<'a, T: Real> GegenbauerOptions<'a, T> {
    /// From the data, with λ from 1 to 32 and a degree of up to 16. It costs about 15 times a given choice, and never
    /// makes one that rounding would ruin.
    pub const fn automatic() -> Self {
        Self(Choice::Automatic)
    }

    /// Sarra's rule: λ = `k_lambda` εM and degree = ⌈`k_degree` εM⌉, for a piece that is the share ε of the domain,
    /// and the series' highest mode M.
    pub const fn global(k_lambda: T, k_degree: T) -> Self {
        Self(Choice::Global(k_lambda, k_degree))
    }

    /// A λ and a degree, up to 32, for each piece; or one pair for all.
    pub const fn each(choices: &'a [(T, usize)]) -> Self {
        Self(Choice::Each(choices))
    }
}

/// Reconstructs a series of `N` modes between up to `E` known edges, by projecting each piece on Gegenbauer
/// polynomials. With λ and the degree given, a piece of a Fourier or an unmapped Chebyshev series takes O(N); otherwise
/// it takes O(N) for each cell that it spans.
///
/// ```
/// use ungibbs::reconstruct::{Gegenbauer, GegenbauerOptions};
/// use ungibbs::transform::{Basis, Series};
///
/// // The Chebyshev modes of the sign of x.
/// let mode = |k: usize| [0.0, 4.0, 0.0, -4.0][k % 4] / (core::f64::consts::PI * k.max(1) as f64);
/// let modes: [f64; 80] = core::array::from_fn(mode);
/// let (series, edges) = (Series::polynomial(Basis::Chebyshev, &modes), [ungibbs::Edge::new(0.0, 2.0)]);
/// let mut gegenbauer = Gegenbauer::<f64, 80>::new();
/// let sharp = gegenbauer.reconstruct(&series, &edges, &GegenbauerOptions::automatic())?;
/// assert!((sharp.evaluate(0.001)? - 1.0).abs() < 1e-8);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Gegenbauer<T, const N: usize, const E: usize = 8> = GegenbauerIn<T, Fixed<N>, Fixed<E>>;

/// [`Gegenbauer`] in any storage: `S` for the modes and `R` for the edges.
pub struct GegenbauerIn<T: Real, S: Storage, R: Storage> {
    rows: Rows<S, T, ROWS>,
    /// E edges make E + 1 pieces.
    pieces: Rows<R, Piece<T>, 2>,
}

impl<T: Real, const N: usize, const E: usize> Gegenbauer<T, N, E> {
    /// All zero bytes. `N` must be from 4 to 32768.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN && E >= 1, "N must be from 4 to 32768, and E at least 1") };
        Self { rows: [[T::ZERO; N]; ROWS], pieces: [[Piece::EMPTY; E]; 2] }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for Gegenbauer<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: Storage> GegenbauerIn<T, S, S> {
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
    ) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_LEN, MAX_LEN)?;
        Error::require((1..=MAX_LEN).contains(&capacity), "the capacity for edges", "from 1 to 32768")?;
        Ok(Self {
            rows: source.rows::<T, ROWS>(len, T::ZERO)?,
            pieces: source.rows::<Piece<T>, 2>(capacity, Piece::EMPTY)?,
        })
    }
}

impl<T: Real, S: Storage, R: Storage> GegenbauerIn<T, S, R> {
    /// The number of modes of a polynomial series, or of samples of a Fourier series.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// The polynomials between the `edges`, of which only the positions count. A Fourier series without edges is one
    /// piece, cut at 0.
    ///
    /// # Errors
    ///
    /// A series of the wrong length or not finite; edges that are too many, unsorted, repeated or outside; a piece
    /// narrower than a cell; a λ that is negative or not finite; and [`Error::IllConditioned`] for a λ and a degree
    /// whose rounding errors would exceed about 1e-4 of the signal.
    pub fn reconstruct(
        &mut self,
        series: &Series<'_, T>,
        edges: &[Edge<T>],
        options: &GegenbauerOptions<'_, T>,
    ) -> Result<Piecewise<'_, T>, Error> {
        check_len(series.modes.len(), self.len())?;
        series.check()?;
        let pieces = self.pieces.flat_mut();
        let count = series.check_edges(edges, pieces.len() / 2)?;
        for (index, piece) in pieces.iter_mut().enumerate().take(count) {
            let (span @ [start, end], [left, right]) = (series.span(edges, index), series.ends());
            let given = match options.0 {
                Choice::Automatic => None,
                Choice::Global(k_lambda, k_degree) => {
                    Error::require(k_degree >= T::ZERO, "k_degree", "at least 0")?;
                    let modes = (end - start) / (right - left) * T::of_usize(series.top());
                    Some((k_lambda * modes, (-(-k_degree * modes).floor()).to_index()))
                }
                Choice::Each(&[choice]) => Some(choice),
                Choice::Each(choices) => {
                    Error::require(choices.len() == count, "the choices", "one for each piece, or one for all")?;
                    choices.get(index).copied()
                }
            };
            *piece = project(series, span, given, T::ONE, self.rows.flat_mut())?;
        }
        Ok(Piecewise { pieces: part(pieces, 0, count), period: series.period() })
    }
}

/// The polynomial on one `span`, of the `given` λ and degree or else of automatic ones with λ from `lowest` ≥ 1 on.
pub(in crate::reconstruct) fn project<T: Real>(
    series: &Series<'_, T>,
    span @ [start, end]: [T; 2],
    given: Option<(T, usize)>,
    lowest: T,
    memory: &mut [T],
) -> Result<Piece<T>, Error> {
    let (samples, (lambda, degree)) = if let Some(choice @ (lambda, degree)) = given {
        let nodes = (series.cells(start, end) * T::of(core::f64::consts::FRAC_PI_2)).to_index();
        if let Some(contour) = Contour::new(series, choice, growth(lambda, degree)?, nodes) {
            let mut piece = Piece { span, lambda, degree, ..Piece::EMPTY };
            contour.project(series, span, part_mut(&mut piece.weights, 0, degree + 1));
            return Ok(piece);
        }
        (Samples::new(series, span, choice, memory), choice)
    } else {
        let samples = Samples::new(series, span, (T::of(automatic::WIDEST.0), automatic::WIDEST.1), memory);
        let choice = automatic::choose(&samples, series.cells(start, end), lowest);
        (samples, choice)
    };
    samples.check(lambda, degree)?;
    let mut piece = Piece { span, lambda, degree, ..Piece::EMPTY };
    samples.project(lambda, part_mut(&mut piece.weights, 0, degree + 1));
    Ok(piece)
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for GegenbauerIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gegenbauer").field("len", &self.len()).finish_non_exhaustive()
    }
}
