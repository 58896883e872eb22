//! The settings of the Legendre spectral viscosity solver.

use crate::transform::Domain;
use crate::viscosity::LegendreViscosity;
use crate::{Error, Real};

/// Settings for [`LegendreSv`](super::LegendreSv).
///
/// ```
/// use ungibbs::solve::{Burgers, LegendreSv, LegendreSvOptions, Periodic};
/// use ungibbs::transform::Domain;
/// use ungibbs::viscosity::{LegendreViscosity, Profile};
///
/// let viscosity = LegendreViscosity::new().profile(Profile::Quadratic);
/// let mut solver = LegendreSv::<f64, 41, _, _>::new(Burgers, Periodic);
/// solver.set_options(LegendreSvOptions::new().domain(Domain::new(0.0, 10.0)).viscosity(viscosity))?;
/// assert_eq!(solver.nodes().last(), Some(10.0));
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct LegendreSvOptions<T> {
    pub(super) domain: Domain<T>,
    pub(super) viscosity: LegendreViscosity<T>,
}

impl<T: Real> LegendreSvOptions<T> {
    /// The interval [−1, 1], and the default viscosity.
    pub const fn new() -> Self {
        Self { domain: Domain::STANDARD, viscosity: LegendreViscosity::new() }
    }

    /// The interval. It cannot be mapped.
    pub const fn domain(self, domain: Domain<T>) -> Self {
        Self { domain, ..self }
    }

    /// The viscosity. Unless its amplitude is fixed, it follows the largest speed.
    pub const fn viscosity(self, viscosity: LegendreViscosity<T>) -> Self {
        Self { viscosity, ..self }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        self.domain.check()?;
        Error::require(!self.domain.is_mapped(), "the domain", "without a map")?;
        self.viscosity.check()
    }
}

impl<T: Real> Default for LegendreSvOptions<T> {
    fn default() -> Self {
        Self::new()
    }
}
