//! Spectral viscosity on an interval.

use super::{Profile, Stiffness, profile};
use crate::real::powi;
use crate::slices::{MAX_LEN, check_finite, check_len, check_range, copy};
use crate::transform::packed::check_growth;
use crate::{Error, Real};

/// What the coefficients of a [`LegendreViscosity`] multiply. Equations are those of Guo, Ma and Tadmor (2001).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Form {
    /// The modes of the solution: (V, φ) = ((Qu)′, (Qφ)′), eq. 2.16.
    #[default]
    Solution,
    /// The modes of its derivative: (V, φ) = (Q u′, φ′), eq. 3.10. This is the older form of Maday, Ould Kaber and
    /// Tadmor, whose convergence proof the 2001 paper shows to have a gap.
    Derivative,
}

/// The term −εV that spectral viscosity adds to du/dt, for a Legendre series on [−1, 1] (Guo, Ma and Tadmor 2001).
///
/// It keeps the mean, never raises the Gauss-Lobatto energy, and needs no boundary condition.
///
/// ```
/// use ungibbs::viscosity::{LegendreViscosity, Profile};
///
/// let viscosity = LegendreViscosity::new().profile(Profile::Step).threshold(1.0).amplitude(0.5);
/// let mut rate = [0.0_f32; 4];
/// viscosity.apply(&[7.0, 7.0, 1.0, 0.0], &mut rate)?;
/// assert_eq!(rate, [0.0, 0.0, -7.5, 0.0]); // ε ‖L₂′‖²/‖L₂‖² = 0.5 × 15
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct LegendreViscosity<T> {
    amplitude: Option<T>,
    threshold: Option<T>,
    profile: Option<Profile>,
    form: Form,
}

impl<T: Real> LegendreViscosity<T> {
    /// For degree n: ε = 1/n, m = n^¼, [`Profile::Smooth`] and [`Form::Solution`].
    ///
    /// That ε suits speeds near 1. A solver multiplies it by the largest speed and by half the interval's length. Where
    /// the flux needs it, a solver also takes [`Profile::Quadratic`], unless a profile has been chosen.
    pub const fn new() -> Self {
        Self { amplitude: None, threshold: None, profile: None, form: Form::Solution }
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

    /// Chooses what q_k multiplies.
    pub const fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// Writes the Legendre coefficients of −εV over `rate`, given those of u. O(N), with no other memory.
    ///
    /// The eigenvalues reach about εn⁴/10, so an explicit step must be O(1/n³).
    ///
    /// # Errors
    /// No modes; unequal lengths; NaN or infinity; a negative amplitude or threshold; [`Error::Overflow`].
    pub fn apply(&self, modes: &[T], rate: &mut [T]) -> Result<(), Error> {
        let len = modes.len();
        self.check()?;
        check_range(len, 1, MAX_LEN)?;
        check_len(rate.len(), len)?;
        let amplitude = self.amplitude_for(len, T::ONE);
        check_growth(check_finite(modes)? * amplitude.max(T::ONE), powi(T::of_usize(len), 4))?;
        copy(modes, rate);
        self.stiffness(self.factors(len)).multiply(-amplitude, rate);
        Ok(())
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        profile::check(self.amplitude, self.threshold)
    }

    /// The form that finds the entropy solution of any flux (eqs. 2.13 and 3.11), unless the user has chosen a profile.
    pub(crate) fn for_any_flux(self) -> Option<Self> {
        let least = if self.form == Form::Solution { Profile::Quadratic } else { Profile::Quartic };
        self.profile.is_none().then_some(self.profile(least))
    }

    /// ε for `len` modes, where `scale` is the largest speed times half the interval's length.
    pub(crate) fn amplitude_for(&self, len: usize, scale: T) -> T {
        self.amplitude.unwrap_or(scale / T::of_usize(len.max(2) - 1))
    }

    /// q_k as a function of k, for `len` modes.
    pub(crate) fn factors(&self, len: usize) -> impl Fn(usize) -> T + use<T> {
        let (degree, profile) = (len.saturating_sub(1), self.profile.unwrap_or_default());
        let threshold = self.threshold.unwrap_or(T::of_usize(degree).sqrt().sqrt());
        move |k| profile.factor(k, threshold, degree)
    }

    /// The matrix V, from [`factors`](Self::factors) or a table of them.
    pub(crate) fn stiffness<Q: Fn(usize) -> T>(&self, factor: Q) -> Stiffness<Q> {
        Stiffness { form: self.form, factor }
    }
}
