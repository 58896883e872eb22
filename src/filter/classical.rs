//! The filters without parameters, of first and second order.

use super::Filter;
use crate::real::cis;
use crate::{Error, Real};

/// σ = 1 - η: the mean of the partial sums. First order, and a Fourier series never overshoots with it.
///
/// ```
/// use ungibbs::filter::{Fejer, Filter};
///
/// assert_eq!(Fejer.factor(0.25), 0.75);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Fejer;

impl<T: Real> Filter<T> for Fejer {
    fn factor(&self, eta: T) -> T {
        T::ONE - eta
    }

    fn bound(&self) -> Result<Option<T>, Error> {
        Ok(Some(T::ONE))
    }
}

/// σ = sin(πη)/(πη): the average over one wavelength of the top mode.
///
/// ```
/// use ungibbs::filter::{Filter, Lanczos};
///
/// assert_eq!(Lanczos.factor(0.5), core::f64::consts::FRAC_2_PI);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Lanczos;

impl<T: Real> Filter<T> for Lanczos {
    fn factor(&self, eta: T) -> T {
        if eta.abs() < T::EPSILON { T::ONE } else { (cis(eta * T::of(0.5)).im / (T::PI * eta)).min(T::ONE) }
    }

    fn bound(&self) -> Result<Option<T>, Error> {
        Ok(Some(T::ONE))
    }
}

/// σ = (1 + cos πη)/2, the Hann window. Second order.
///
/// ```
/// use ungibbs::filter::{Filter, RaisedCosine};
///
/// assert_eq!(RaisedCosine.factor(0.5), 0.5);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RaisedCosine;

impl<T: Real> Filter<T> for RaisedCosine {
    fn factor(&self, eta: T) -> T {
        (T::ONE + cis(eta * T::of(0.5)).re) * T::of(0.5)
    }

    fn bound(&self) -> Result<Option<T>, Error> {
        Ok(Some(T::ONE))
    }
}
