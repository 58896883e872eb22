//! The settings of the DG solver.

use crate::solve::NumericalFlux;
use crate::{Error, Real};

/// The flux between elements for the auxiliary. See [`DgOptions`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum AuxiliaryFlux {
    /// The same kind as the solution's.
    #[default]
    Same,
    /// Central, whatever the solution's is.
    Central,
    /// The transpose of the solution's (eqs. 3.6 and 4.13), which leaves no defect. It turns dissipation into growth,
    /// so it pairs only with the central flux.
    Transposed,
}

/// Settings for [`Dg`](super::Dg).
///
/// ```
/// use ungibbs::Error;
/// use ungibbs::solve::NumericalFlux;
/// use ungibbs::solve::moments::{AuxiliaryFlux, Dg, DgOptions};
///
/// let (mut solver, options) = (Dg::<f32, 5, 6>::new(), DgOptions::new().auxiliary_flux(AuxiliaryFlux::Transposed));
/// assert_eq!(solver.set_options(options.numerical_flux(NumericalFlux::Upwind)), Err(Error::UnstableFluxes));
/// assert_eq!(solver.set_options(options.numerical_flux(NumericalFlux::Central)), Ok(()));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct DgOptions<T> {
    pub(super) flux: NumericalFlux,
    pub(super) auxiliary: AuxiliaryFlux,
    pub(super) dissipation: Option<T>,
    pub(super) projected: bool,
}

impl<T: Real> DgOptions<T> {
    /// Godunov's flux, which for advection is the upwind one.
    pub const fn new() -> Self {
        Self { flux: NumericalFlux::Godunov, auxiliary: AuxiliaryFlux::Same, dissipation: None, projected: false }
    }

    /// The flux between elements for the solution.
    pub const fn numerical_flux(self, flux: NumericalFlux) -> Self {
        Self { flux, dissipation: None, ..self }
    }

    /// The Lax-Friedrichs flux with a fixed α: the mean flux, less α times the jump of u (eq. 4.5).
    pub const fn dissipation(self, alpha: T) -> Self {
        Self { flux: NumericalFlux::LaxFriedrichs, dissipation: Some(alpha), ..self }
    }

    /// The flux between elements for the auxiliary.
    pub const fn auxiliary_flux(self, auxiliary: AuxiliaryFlux) -> Self {
        Self { auxiliary, ..self }
    }

    /// Whether advection's fluxes take the ends of each element's projection of a u, rather than of u. Use it for long
    /// runs: without it the central flux grows slowly if the speed jumps inside an element.
    pub const fn projected_traces(self, projected: bool) -> Self {
        Self { projected, ..self }
    }

    pub(super) fn check(&self, burgers: bool) -> Result<(), Error> {
        let valid = self.dissipation.is_none_or(|alpha| alpha >= T::ZERO && alpha.is_finite());
        Error::require(valid, "the dissipation", "finite and not negative")?;
        let central = self.flux == NumericalFlux::Central || self.dissipation == Some(T::ZERO);
        let unstable = if central { burgers } else { self.auxiliary == AuxiliaryFlux::Transposed };
        if unstable { Err(Error::UnstableFluxes) } else { Ok(()) }
    }
}
