//! A series in any basis, as the reconstructions see it.

use crate::storage::Storage;
use crate::transform::{Basis, Domain, FourierSeriesIn, check_modes, packed};
use crate::{Edge, Error, Real};

/// A Fourier, Chebyshev or Legendre series to be reconstructed.
///
/// Positions are samples for a Fourier series, and x for the other two.
///
/// ```
/// use ungibbs::reconstruct::Series;
/// use ungibbs::transform::{Basis, Domain};
///
/// let series = Series::polynomial(Basis::Legendre, &[1.0, 2.0]).on(Domain::new(0.0, 4.0));
/// assert_eq!(series.evaluate(3.0)?, 2.0);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Series<'a, T> {
    /// None for a packed Fourier series.
    pub(super) basis: Option<Basis>,
    pub(super) modes: &'a [T],
    pub(super) domain: Domain<T>,
}

impl<'a, T: Real> Series<'a, T> {
    /// A periodic series.
    pub fn fourier(series: &'a FourierSeriesIn<T, impl Storage>) -> Self {
        Self::packed(series.packed())
    }

    pub(crate) fn packed(modes: &'a [T]) -> Self {
        Self { basis: None, modes, domain: Domain::STANDARD }
    }

    /// A series on [-1, 1].
    pub const fn polynomial(basis: Basis, modes: &'a [T]) -> Self {
        Self { basis: Some(basis), modes, domain: Domain::STANDARD }
    }

    /// Puts a polynomial series on another interval, or on a mapped grid.
    #[must_use]
    pub const fn on(mut self, domain: Domain<T>) -> Self {
        self.domain = domain;
        self
    }

    /// The plain sum at `position`, with its ringing. O(N).
    ///
    /// # Errors
    ///
    /// Modes that are not finite or could overflow, a bad domain, or a position outside it.
    pub fn evaluate(&self, position: T) -> Result<T, Error> {
        self.check()?;
        match self.basis {
            Some(basis) => Ok(basis.sum(self.modes, self.domain.coordinate(position)?)),
            None => packed::evaluate(self.modes, position),
        }
    }

    /// Gives the largest mode.
    pub(super) fn check(&self) -> Result<T, Error> {
        self.domain.check()?;
        Error::require(
            self.basis.is_some() || self.domain == Domain::STANDARD,
            "a series with a domain",
            "polynomial",
        )?;
        check_modes(self.modes)
    }

    pub(super) fn at(&self, position: T) -> T {
        match self.basis {
            Some(basis) => basis.sum(self.modes, self.domain.inward(position)),
            None => packed::value_at(self.modes, position),
        }
    }

    pub(super) fn period(&self) -> Option<T> {
        self.basis.is_none().then(|| T::of_usize(self.modes.len()))
    }

    pub(super) fn ends(&self) -> [T; 2] {
        self.period().map_or(self.domain.ends(), |period| [T::ZERO, period])
    }

    /// The highest wavenumber or degree.
    pub(super) fn top(&self) -> usize {
        if self.basis.is_some() { self.modes.len().saturating_sub(1) } else { self.modes.len() / 2 }
    }

    /// The angle in which the modes are waves: mode k turns through k times it.
    pub(super) fn angle(&self, position: T) -> T {
        self.period().map_or_else(|| (-self.domain.inward(position)).acos(), |period| T::TAU * position / period)
    }

    /// The position at an [`angle`](Self::angle).
    pub(super) fn position(&self, angle: T) -> T {
        self.period()
            .map_or_else(|| self.domain.outward(-crate::real::cis(angle / T::TAU).re), |period| angle * period / T::TAU)
    }

    /// The cells of the series' own grid between two positions.
    pub(super) fn cells(&self, start: T, end: T) -> T {
        (self.angle(end) - self.angle(start)) * T::of_usize(self.top()) / T::PI
    }

    /// Refuses edges that are out of order or outside, and pieces narrower than a cell. Gives the number of pieces.
    pub(super) fn check_edges(&self, edges: &[Edge<T>], room: usize) -> Result<usize, Error> {
        let ([left, right], periodic) = (self.ends(), self.basis.is_none());
        let mut previous = None;
        for (index, &Edge { position, .. }) in edges.iter().enumerate() {
            match previous.replace(position) {
                _ if !((position > left || (periodic && position == left)) && position < right) => {
                    return Err(Error::EdgeOutside { index });
                }
                Some(before) if position < before => return Err(Error::EdgesUnsorted { index }),
                Some(before) if position == before => return Err(Error::EdgeRepeated { index }),
                _ => {}
            }
        }
        if edges.len() > room {
            return Err(Error::TooManyEdges { room });
        }
        let count = if periodic { edges.len().max(1) } else { edges.len() + 1 };
        let narrow = (0..count).find(|&index| {
            let [start, end] = self.span(edges, index);
            self.cells(start, end) < T::of(0.999)
        });
        narrow.map_or(Ok(count), |index| Err(Error::PieceTooNarrow { index }))
    }

    /// The ends of piece `index`. A periodic series' first piece starts at its first edge, and its last wraps round.
    pub(super) fn span(&self, edges: &[Edge<T>], index: usize) -> [T; 2] {
        let ([left, right], at) = (self.ends(), |index: usize| edges.get(index).map(|edge| edge.position));
        match self.period() {
            Some(period) => [at(index).unwrap_or(left), at(index + 1).unwrap_or(at(0).unwrap_or(left) + period)],
            None => [at(index.wrapping_sub(1)).unwrap_or(left), at(index).unwrap_or(right)],
        }
    }
}
