//! Spectral viscosity and hyperviscosity on a period.

use super::{Profile, profile};
use crate::real::powi;
use crate::slices::{MAX_LEN, check_finite, check_len, check_range, copy};
use crate::storage::Storage;
use crate::transform::{FourierSeriesIn, packed};
use crate::{Error, Real};

/// The term that spectral viscosity adds to du/dt, for a Fourier series: −ε κ² (k/n)^(2s) q_k c_k.
///
/// Here n = ⌊N/2⌋ is the top mode and κ = 2πn/period its wavenumber. The order s = 1 gives ε (Qu)″, and a higher one
/// hyperviscosity, scaled to damp the top mode as fast.
///
/// ```
/// use core::f64::consts::TAU;
/// use ungibbs::{Complex, transform::FourierSeries, viscosity::FourierViscosity};
///
/// let (mut series, mut rate) = (FourierSeries::<f64, 16>::new(), FourierSeries::<f64, 16>::new());
/// series.set_modes(&[Complex::new(1.0, 0.0); 9])?;
/// FourierViscosity::hyper(2).apply(&series, TAU, &mut rate)?;
/// assert_eq!([0, 4, 8].map(|k| rate.mode(k).re), [0.0, -0.5, -8.0]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct FourierViscosity<T> {
    amplitude: Option<T>,
    threshold: Option<T>,
    profile: Option<Profile>,
    order: usize,
}

impl<T: Real> FourierViscosity<T> {
    /// Order 1, with ε = 1/κ, m = √n and [`Profile::Smooth`].
    ///
    /// That ε suits speeds near 1. A solver multiplies it by the largest speed. Where the flux needs it, a solver also
    /// takes [`Profile::Quadratic`] and m = n^¼, unless a profile has been chosen.
    pub const fn new() -> Self {
        Self { amplitude: None, threshold: None, profile: None, order: 1 }
    }

    /// Hyperviscosity: the derivative of order 2 × `order`, on every mode, with ε as in [`new`](Self::new).
    pub const fn hyper(order: usize) -> Self {
        Self { amplitude: None, threshold: Some(T::ZERO), profile: Some(Profile::Step), order }
    }

    /// Fixes ε, in length² per time.
    pub const fn amplitude(self, amplitude: T) -> Self {
        Self { amplitude: Some(amplitude), ..self }
    }

    /// Fixes m: q_k is 0 for k ≤ m. It need not be a whole number.
    pub const fn threshold(self, threshold: T) -> Self {
        Self { threshold: Some(threshold), ..self }
    }

    /// Chooses q_k above the threshold.
    pub const fn profile(self, profile: Profile) -> Self {
        Self { profile: Some(profile), ..self }
    }

    /// Writes the term over `rate`, for a coordinate in which one period is `period` long. O(N).
    ///
    /// # Errors
    /// Unequal lengths; a period that is not positive and finite; a negative amplitude or threshold; an order of 0;
    /// [`Error::Overflow`].
    pub fn apply(
        &self,
        series: &FourierSeriesIn<T, impl Storage>,
        period: T,
        rate: &mut FourierSeriesIn<T, impl Storage>,
    ) -> Result<(), Error> {
        self.apply_packed(series.packed(), period, rate.packed_mut())
    }

    /// [`apply`](Self::apply) on packed spectra.
    pub(crate) fn apply_packed(&self, modes: &[T], period: T, rate: &mut [T]) -> Result<(), Error> {
        let len = modes.len();
        self.check(period)?;
        check_range(len, 1, MAX_LEN)?;
        check_len(rate.len(), len)?;
        let (decay, factor) = (self.top_decay(len, period, T::ONE), self.factors(len));
        packed::check_growth(check_finite(modes)?, decay)?;
        copy(modes, rate);
        packed::scale(rate, |k| -decay * factor(k));
        Ok(())
    }

    pub(crate) fn check(&self, period: T) -> Result<(), Error> {
        let valid = period > T::ZERO && period.is_finite() && (T::TAU / period).is_finite();
        Error::require(valid, "the period", "positive and finite")?;
        Error::require(self.order > 0, "the hyperviscosity's order", "at least 1")?;
        profile::check(self.amplitude, self.threshold)
    }

    /// The form for `len` samples that finds the entropy solution of any flux, unless the user has chosen a profile.
    ///
    /// The error of a compound wave falls as m/n, so m is lower than for the smooth profile.
    pub(crate) fn for_any_flux(self, len: usize) -> Option<Self> {
        let threshold = self.threshold.unwrap_or(T::of_usize(len / 2).sqrt().sqrt());
        self.profile.is_none().then_some(self.profile(Profile::Quadratic).threshold(threshold))
    }

    /// εκ² for `len` samples whose largest speed is `speed`.
    pub(crate) fn top_decay(&self, len: usize, period: T, speed: T) -> T {
        let wavenumber = T::TAU / period * T::of_usize(len / 2);
        self.amplitude.map_or(speed, |amplitude| amplitude * wavenumber) * wavenumber
    }

    /// (k/n)^(2s) q_k as a function of k, for `len` samples.
    pub(crate) fn factors(&self, len: usize) -> impl Fn(usize) -> T + use<T> {
        let (top, profile, order) = ((len / 2).max(1), self.profile.unwrap_or_default(), self.order);
        let threshold = self.threshold.unwrap_or(T::of_usize(top).sqrt());
        move |k| powi(powi(T::of_usize(k) / T::of_usize(top), 2), order) * profile.factor(k, threshold, top)
    }
}

impl<T: Real> Default for FourierViscosity<T> {
    fn default() -> Self {
        Self::new()
    }
}
