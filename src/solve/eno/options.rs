//! The settings of the ENO scheme.

use crate::solve::{NumericalFlux, Stepper};
use crate::{Error, Real};

/// Settings for [`Eno`](super::Eno). The defaults need no tuning.
///
/// ```
/// use ungibbs::solve::{Burgers, Eno, EnoOptions, NumericalFlux};
///
/// let mut solver = Eno::<f64, 64, _>::new(Burgers);
/// solver.set_options(EnoOptions::new().period(1.0).numerical_flux(NumericalFlux::LaxFriedrichs))?;
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct EnoOptions<T> {
    pub(super) period: T,
    pub(super) numerical_flux: NumericalFlux,
    pub(super) limiter: Option<T>,
    pub(super) sawtooth: bool,
    pub(super) filter: bool,
}

impl<T: Real> EnoOptions<T> {
    /// A period of 2π, Godunov's flux, the sawtooth and the filter, and no limiter.
    pub const fn new() -> Self {
        Self { period: T::TAU, numerical_flux: NumericalFlux::Godunov, limiter: None, sawtooth: true, filter: true }
    }

    /// The length of the domain.
    pub const fn period(self, period: T) -> Self {
        Self { period, ..self }
    }

    /// The flux where a face has two states: Godunov's or Lax-Friedrichs.
    pub const fn numerical_flux(self, numerical_flux: NumericalFlux) -> Self {
        Self { numerical_flux, ..self }
    }

    /// Applies the limiter (3.11) to (3.13) at every face, and steps by [`Stepper::TvdRk3`].
    ///
    /// Total variation is then provably bounded, and shocks are less sharp. `m` is the paper's M: two
    /// thirds of the largest |u″| at smooth extrema. With 0 the variation never grows, and extrema are clipped.
    pub const fn limiter(self, m: T) -> Self {
        Self { limiter: Some(m), ..self }
    }

    /// Whether to fit shocks. Without, this is a plain Fourier method, which rings; it is there for comparison.
    pub const fn sawtooth(self, sawtooth: bool) -> Self {
        Self { sawtooth, ..self }
    }

    /// Whether to filter the smooth part. Without the filter or the limiter, a nonlinear flux can blow up.
    pub const fn filter(self, filter: bool) -> Self {
        Self { filter, ..self }
    }

    pub(super) const fn stepper(&self) -> Stepper {
        if self.limiter.is_some() { Stepper::TvdRk3 } else { Stepper::Rk4 }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let monotone = matches!(self.numerical_flux, NumericalFlux::Godunov | NumericalFlux::LaxFriedrichs);
        Error::require(monotone, "the numerical flux", "Godunov or Lax-Friedrichs")?;
        Error::require(self.period > T::ZERO && self.period.is_finite(), "the period", "positive and finite")?;
        let m = self.limiter.unwrap_or(T::ZERO);
        Error::require(m >= T::ZERO && m.is_finite(), "the limiter's M", "finite and not negative")
    }
}

impl<T: Real> Default for EnoOptions<T> {
    fn default() -> Self {
        Self::new()
    }
}
