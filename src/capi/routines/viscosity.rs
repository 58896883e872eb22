//! Spectral viscosity.

use super::prelude::*;
use crate::viscosity::{FourierViscosity, LegendreViscosity};

/// Spectral viscosity: a diffusion that spares the modes up to a threshold.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_viscosity_fN {
    /// The size of this struct.
    pub size: usize,
    /// In length^2 per time. 0 gives one over the top wavenumber, which suits speeds near 1.
    pub amplitude: fN,
    /// Modes up to this are spared; give 0.5 to spare only the mean. 0 gives the square root of the top mode for a
    /// Fourier series, and its fourth root for a Legendre series.
    pub threshold: fN,
    /// One of the `UNGIBBS_PROFILE_` constants.
    pub profile: u32,
    /// For a Legendre series: one of the `UNGIBBS_FORM_` constants.
    pub form: u32,
    /// For a Fourier series: if not 0, hyperviscosity with the derivative of twice this order, and no profile.
    pub hyper_order: u32,
}

impl ungibbs_viscosity_fN {
    pub(super) fn fourier(self) -> Result<FourierViscosity<fN>, Refusal> {
        let viscosity = match (self.hyper_order, self.profile) {
            (0, UNGIBBS_PROFILE_SMOOTH) => FourierViscosity::new(),
            (0, code) => FourierViscosity::new().profile(profile(code)?),
            (order, _) => FourierViscosity::hyper(order as usize),
        };
        let viscosity = unless_zero(viscosity, self.amplitude, FourierViscosity::amplitude);
        Ok(unless_zero(viscosity, self.threshold, FourierViscosity::threshold))
    }
}

/// Writes the term that viscosity adds to du/dt over `rate`. Both are Fourier series of one `period`.
#[unsafe(export_name = symbol!("ungibbs_viscosity_apply_fourier"))]
pub unsafe extern "C" fn viscosity_apply_fourier(
    series: *const fN,
    len: usize,
    period: fN,
    options: *const ungibbs_viscosity_fN,
    rate: *mut fN,
) -> ungibbs_status {
    run(|call| {
        let viscosity = call.options(options)?.fourier()?;
        Ok(viscosity.apply_packed(call.input(series, len)?, period, call.output(rate, len)?)?)
    })
}

/// The same for `len` Legendre coefficients on [-1, 1] (Guo, Ma and Tadmor 2001).
#[unsafe(export_name = symbol!("ungibbs_viscosity_apply_legendre"))]
pub unsafe extern "C" fn viscosity_apply_legendre(
    modes: *const fN,
    len: usize,
    options: *const ungibbs_viscosity_fN,
    rate: *mut fN,
) -> ungibbs_status {
    run(|call| {
        let given = call.options(options)?;
        Error::require(given.hyper_order == 0, "hyper_order", "0 for Legendre modes")?;
        let viscosity = LegendreViscosity::new().profile(profile(given.profile)?).form(form(given.form)?);
        let viscosity = unless_zero(viscosity, given.amplitude, LegendreViscosity::amplitude);
        let viscosity = unless_zero(viscosity, given.threshold, LegendreViscosity::threshold);
        Ok(viscosity.apply(call.input(modes, len)?, call.output(rate, len)?)?)
    })
}
