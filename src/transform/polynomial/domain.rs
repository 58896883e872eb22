//! Where a polynomial series lives.

use crate::{Error, Real};

/// An interval of x, and the map onto it from the series' own coordinate ξ in [-1, 1].
///
/// ```
/// use ungibbs::transform::Domain;
///
/// let domain = Domain::new(0.0_f64, 1.0).mapped(0.96);
/// let x = domain.position(0.5)?;
/// assert!(x < 0.75 && (domain.coordinate(x)? - 0.5).abs() < 1e-15);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Domain<T> {
    /// The ends; none for [-1, 1], so that the standard domain is all zero bytes.
    ends: Option<[T; 2]>,
    gamma: T,
}

impl<T: Real> Default for Domain<T> {
    fn default() -> Self {
        Self::STANDARD
    }
}

impl<T: Real> Domain<T> {
    /// [-1, 1] itself.
    pub const STANDARD: Self = Self { ends: None, gamma: T::ZERO };

    /// The interval from `left` to `right`.
    pub const fn new(left: T, right: T) -> Self {
        Self { ends: Some([left, right]), gamma: T::ZERO }
    }

    /// Spreads the nodes more evenly by Kosloff and Tal-Ezer's map, arcsin(γξ) / arcsin γ. A `gamma` of 0 is no map,
    /// and it must stay below 1.
    #[must_use]
    pub const fn mapped(mut self, gamma: T) -> Self {
        self.gamma = gamma;
        self
    }

    /// The x at `xi`.
    ///
    /// # Errors
    ///
    /// An interval that is empty or not finite, a γ outside [0, 1), or a `xi` outside [-1, 1].
    pub fn position(&self, xi: T) -> Result<T, Error> {
        self.check()?;
        Error::require(xi.abs() <= T::ONE, "xi", "in [-1, 1]")?;
        Ok(self.outward(xi))
    }

    /// The ξ at `x`.
    ///
    /// # Errors
    ///
    /// A bad domain, as for [`position`](Self::position), or an `x` outside it.
    pub fn coordinate(&self, x: T) -> Result<T, Error> {
        self.check()?;
        let [left, right] = self.ends();
        Error::require(x >= left && x <= right, "x", "inside the domain")?;
        Ok(self.inward(x))
    }

    pub(crate) fn ends(&self) -> [T; 2] {
        self.ends.unwrap_or([-T::ONE, T::ONE])
    }

    /// Half the length.
    pub(crate) fn half(&self) -> T {
        let [left, right] = self.ends();
        T::of(0.5) * (right - left)
    }

    /// Below this γ the map is the identity to rounding.
    pub(crate) fn is_mapped(&self) -> bool {
        self.gamma > T::EPSILON
    }

    /// How far the map's singularities lie from the real axis of the angle, roughly; none without a map.
    pub(crate) fn clearance(&self) -> Option<T> {
        self.is_mapped().then(|| (T::ONE - self.gamma * self.gamma).sqrt() / self.gamma)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        Error::require(
            self.half() >= T::MIN_POSITIVE && self.half().is_finite(),
            "the interval",
            "finite, and of positive length",
        )?;
        Error::require(self.gamma >= T::ZERO && self.gamma < T::ONE, "the map's gamma", "at least 0 and below 1")
    }

    /// [`Self::position`], unchecked.
    pub(crate) fn outward(&self, xi: T) -> T {
        let even = if self.is_mapped() { (self.gamma * xi).asin() / self.gamma.asin() } else { xi };
        self.ends
            .map_or(even, |[left, right]| T::of(0.5) * (T::ONE - even) * left + T::of(0.5) * (T::ONE + even) * right)
    }

    /// [`Self::coordinate`], unchecked.
    pub(crate) fn inward(&self, x: T) -> T {
        let even = self.ends.map_or(x, |[left, _]| (x - left) / self.half() - T::ONE);
        let xi =
            if self.is_mapped() { crate::real::cis(even * self.gamma.asin() / T::TAU).im / self.gamma } else { even };
        xi.max(-T::ONE).min(T::ONE)
    }

    /// dξ/dx at `xi`.
    pub(crate) fn pace(&self, xi: T) -> T {
        let gamma = self.gamma;
        let stretch =
            if self.is_mapped() { gamma.asin() / gamma * (T::ONE - gamma * gamma * xi * xi).sqrt() } else { T::ONE };
        stretch / self.half()
    }

    /// Refuses a bad domain, and `values` whose derivative along it could overflow.
    pub(super) fn check_derivative(&self, values: &[T]) -> Result<(), Error> {
        self.check()?;
        let (largest, len) = (super::check_modes(values)?, T::of_usize(values.len()));
        crate::transform::packed::check_growth(largest * T::of(16.0) * len * len * len, self.pace(T::ZERO))
    }
}
