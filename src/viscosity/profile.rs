//! How viscosity sets in along the spectrum.

use crate::real::powi;
use crate::{Error, Real};

/// exp(−40) is below the rounding error of `f64`. Smaller coefficients are dropped, since subnormal products are slow.
const NEGLIGIBLE: f64 = 40.0;

/// The coefficient q_k of mode k. It is 0 up to a threshold m, and rises towards 1 at the top mode n.
///
/// The convergence theorem of Guo, Ma and Tadmor (2001) asks for q_k ≥ 1 − m²/k² (eq. 2.13). It covers `Quadratic`,
/// `Quartic` and `Step`. The other two damp less, and are more accurate, but may miss the entropy solution of a flux
/// that is neither convex nor concave. A solver that is given no profile chooses one by the flux.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Profile {
    /// exp(−(n − k)²/(k − m)²). It is smooth, and so small on the low modes that smooth solutions converge spectrally.
    #[default]
    Smooth,
    /// (k − m)/(n − m). The best for postprocessing a shock, but only of algebraic order on smooth solutions.
    Linear,
    /// 1 − m²/k²: the least that eq. 2.13 allows.
    Quadratic,
    /// 1 − m⁴/k⁴: the least that eq. 3.11 allows for [`Form::Derivative`](super::Form::Derivative).
    Quartic,
    /// 1.
    Step,
}

impl Profile {
    /// q_k, which lies in [0, 1] for k ≤ `top`.
    pub(super) fn factor<T: Real>(self, k: usize, threshold: T, top: usize) -> T {
        let (k, top) = (T::of_usize(k), T::of_usize(top));
        if k <= threshold {
            return T::ZERO;
        }
        match self {
            Self::Smooth => {
                let exponent = powi((top - k) / (k - threshold), 2);
                if exponent < T::of(NEGLIGIBLE) { (-exponent).exp() } else { T::ZERO }
            }
            Self::Linear => (k - threshold) / (top - threshold),
            Self::Quadratic => T::ONE - powi(threshold / k, 2),
            Self::Quartic => T::ONE - powi(threshold / k, 4),
            Self::Step => T::ONE,
        }
    }
}

/// Refuses an amplitude or a threshold that is negative or not finite.
pub(super) fn check<T: Real>(amplitude: Option<T>, threshold: Option<T>) -> Result<(), Error> {
    let valid = |value: Option<T>| value.is_none_or(|value| value >= T::ZERO && value.is_finite());
    Error::require(valid(amplitude), "the viscosity's amplitude", "finite and not negative")?;
    Error::require(valid(threshold), "the viscosity's threshold", "finite and not negative")
}
