//! The filters of any order.

use super::Filter;
use crate::real::powi;
use crate::{Error, Real};

/// Above this order, the first term of Vandeven's sum underflows in `f32` where the sum still matters.
const HIGHEST_VANDEVEN: u32 = 64;

/// σ = exp(-α ((η - η₀)/(1 - η₀))^p) above the cutoff η₀, and 1 below it.
///
/// This is eq. 1.2 of Cai, Gottlieb and Shu (1989), with p = 2m and with α scaled so that σ(1) = exp(-α) at any cutoff.
///
/// ```
/// use ungibbs::filter::{Exponential, Filter};
///
/// const FILTER: Exponential<f64> = Exponential::new(8).cutoff(0.5).strength(20.0);
/// assert_eq!(FILTER.factor(0.4), 1.0);
/// assert!((FILTER.factor(1.0).ln() + 20.0).abs() < 1e-14);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Exponential<T> {
    order: u32,
    cutoff: T,
    strength: Option<T>,
}

impl<T: Real> Exponential<T> {
    /// The filter of order p ≥ 1, with no cutoff, that takes the top mode down to the rounding error of `T`.
    pub const fn new(order: u32) -> Self {
        Self { order, cutoff: T::ZERO, strength: None }
    }

    /// Leaves the modes up to η₀, in [0, 1), alone.
    #[must_use]
    pub const fn cutoff(self, cutoff: T) -> Self {
        Self { cutoff, ..self }
    }

    /// Sets α ≥ 0. The default is -ln ε: 15.9 in `f32` and 36.0 in `f64`.
    #[must_use]
    pub const fn strength(self, strength: T) -> Self {
        Self { strength: Some(strength), ..self }
    }

    fn alpha(&self) -> T {
        let bits = if T::SINGLE { T::of(23.0) } else { T::of(52.0) };
        self.strength.unwrap_or(bits * T::of(core::f64::consts::LN_2))
    }
}

impl<T: Real> Filter<T> for Exponential<T> {
    fn factor(&self, eta: T) -> T {
        if eta <= self.cutoff {
            return T::ONE;
        }
        (-self.alpha() * powi((eta - self.cutoff) / (T::ONE - self.cutoff), self.order as usize)).exp()
    }

    fn bound(&self) -> Result<Option<T>, Error> {
        Error::require(self.order >= 1, "order", "at least 1")?;
        Error::require(self.cutoff >= T::ZERO && self.cutoff < T::ONE, "cutoff", "at least 0 and below 1")?;
        Error::require(self.alpha() >= T::ZERO && self.alpha().is_finite(), "strength", "finite and at least 0")?;
        Ok(Some(T::ONE))
    }
}

/// Vandeven's filter: the polynomial of degree 2p - 1 that falls from 1 to 0 with p - 1 zero derivatives at each end.
///
/// ```
/// use ungibbs::filter::{Filter, Vandeven};
///
/// assert_eq!(Vandeven::new(2).factor(0.25), 1.0 - 3.0 / 16.0 + 2.0 / 64.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Vandeven {
    order: u32,
}

impl Vandeven {
    /// The filter of order p, from 1 to 64. A factor costs O(p).
    pub const fn new(order: u32) -> Self {
        Self { order }
    }
}

impl<T: Real> Filter<T> for Vandeven {
    /// (1 - η)^p Σ_{j<p} C(p - 1 + j, j) η^j, whose terms are all positive.
    fn factor(&self, eta: T) -> T {
        let p = self.order.min(HIGHEST_VANDEVEN) as usize;
        let (mut sum, mut term) = (T::ZERO, powi(T::ONE - eta, p));
        for j in 0..p {
            sum += term;
            term *= eta * T::of_usize(p + j) / T::of_usize(j + 1);
        }
        sum.min(T::ONE)
    }

    fn bound(&self) -> Result<Option<T>, Error> {
        Error::require(matches!(self.order, 1..=HIGHEST_VANDEVEN), "order", "from 1 to 64")?;
        Ok(Some(T::ONE))
    }
}

/// Boyd's erfc-log filter, σ = erfc(±√(-p ln 4η(1 - η)))/2 with the sign of η - 1/2.
///
/// It is close to [`Vandeven`] of the same order, but the order need not be whole, and the cost does not grow with it.
///
/// ```
/// use ungibbs::filter::{ErfcLog, Filter, Vandeven};
///
/// let difference: f64 = ErfcLog::new(8.0).factor(0.4) - Vandeven::new(8).factor(0.4);
/// assert!(difference.abs() < 0.004);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ErfcLog<T> {
    order: T,
}

impl<T: Real> ErfcLog<T> {
    /// The filter of order p > 0.
    pub const fn new(order: T) -> Self {
        Self { order }
    }
}

impl<T: Real> Filter<T> for ErfcLog<T> {
    fn factor(&self, eta: T) -> T {
        let offset = eta + eta - T::ONE;
        // The logarithm is divided by the square that `rest` has kept, so that its rounding cancels near η = 1/2.
        let rest = T::ONE - offset * offset;
        let stretch = if rest < T::ONE { rest.ln() / (rest - T::ONE) } else { T::ONE };
        (offset * self.order.sqrt() * stretch.sqrt()).erfc() * T::of(0.5)
    }

    fn bound(&self) -> Result<Option<T>, Error> {
        Error::require(self.order > T::ZERO && self.order.is_finite(), "order", "positive and finite")?;
        Ok(Some(T::ONE))
    }
}
