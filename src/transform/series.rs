//! A series in any basis, as the detector and the reconstructions see it.

use crate::slices::{at_or_zero, copy_what_fits};
use crate::storage::Storage;
use crate::transform::{Basis, Domain, FourierSeriesIn, check_modes, packed};
use crate::{Error, Real};

/// A Fourier, Chebyshev or Legendre series.
///
/// Positions are samples for a Fourier series, and x for the other two.
///
/// ```
/// use ungibbs::transform::{Basis, Domain, Series};
///
/// let series = Series::polynomial(Basis::Legendre, &[1.0, 2.0]).domain(Domain::new(0.0, 4.0));
/// assert_eq!(series.evaluate(3.0)?, 2.0);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Series<'a, T> {
    /// None for a packed Fourier series.
    pub(crate) basis: Option<Basis>,
    pub(crate) modes: &'a [T],
    pub(crate) domain: Domain<T>,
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
    pub const fn domain(mut self, domain: Domain<T>) -> Self {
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

    pub(crate) fn check_domain(&self) -> Result<(), Error> {
        self.domain.check()?;
        Error::require(self.basis.is_some() || self.domain == Domain::STANDARD, "a series with a domain", "polynomial")
    }

    /// Gives the largest mode.
    pub(crate) fn check(&self) -> Result<T, Error> {
        self.check_domain()?;
        check_modes(self.modes)
    }

    pub(crate) fn at(&self, position: T) -> T {
        match self.basis {
            Some(basis) => basis.sum(self.modes, self.domain.inward(position)),
            None => packed::value_at(self.modes, position),
        }
    }

    /// Replaces each of the `positions` by the series' value there. Four sums go side by side, which hides their latency
    /// and shares their loads.
    pub(crate) fn sample(&self, positions: &mut [T]) {
        for block in positions.chunks_mut(4) {
            let places = [0, 1, 2, 3].map(|lane| at_or_zero(block, lane));
            let values = match self.basis {
                Some(basis) => basis.four_sums(self.modes, places.map(|x| self.domain.inward(x))),
                None => packed::four_values(self.modes, places),
            };
            copy_what_fits(&values, block);
        }
    }

    pub(crate) fn period(&self) -> Option<T> {
        self.basis.is_none().then(|| T::of_usize(self.modes.len()))
    }

    pub(crate) fn ends(&self) -> [T; 2] {
        self.period().map_or(self.domain.ends(), |period| [T::ZERO, period])
    }

    /// The highest wavenumber or degree.
    pub(crate) fn top(&self) -> usize {
        if self.basis.is_some() { self.modes.len().saturating_sub(1) } else { self.modes.len() / 2 }
    }

    /// The angle in which the modes are waves: mode k turns through k times it.
    pub(crate) fn angle(&self, position: T) -> T {
        self.period().map_or_else(|| (-self.domain.inward(position)).acos(), |period| T::TAU * position / period)
    }

    /// The position at an [`angle`](Self::angle).
    pub(crate) fn position(&self, angle: T) -> T {
        self.period()
            .map_or_else(|| self.domain.outward(-crate::real::cis(angle / T::TAU).re), |period| angle * period / T::TAU)
    }

    /// The gaps between the nodes of the series' own grid.
    pub(crate) fn cell_count(&self) -> usize {
        if self.basis.is_some() { self.top() } else { self.modes.len() }
    }

    /// A position in those cells, with node j at j.
    pub(crate) fn cell(&self, position: T) -> T {
        if self.basis.is_some() { self.angle(position) * T::of_usize(self.top()) / T::PI } else { position }
    }

    /// The position of a [`cell`](Self::cell).
    pub(crate) fn at_cell(&self, cell: T) -> T {
        if self.basis.is_some() { self.position(cell * T::PI / T::of_usize(self.top())) } else { cell }
    }

    /// The cells between two positions, the short way round a period.
    pub(crate) fn gap(&self, one: T, other: T) -> T {
        let gap = (self.cell(one) - self.cell(other)).abs();
        self.period().map_or(gap, |period| gap.min((period - gap).abs()))
    }

    /// The cells of the series' own grid between two positions.
    pub(crate) fn cells(&self, start: T, end: T) -> T {
        (self.angle(end) - self.angle(start)) * T::of_usize(self.top()) / T::PI
    }
}
