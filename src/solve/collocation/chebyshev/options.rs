//! The settings of the Chebyshev collocation solver.

use crate::Real;
use crate::transform::Domain;

/// Settings for [`Collocation`](super::Collocation).
///
/// ```
/// use ungibbs::solve::{Collocation, CollocationOptions, HyperbolicHeat};
/// use ungibbs::transform::Domain;
///
/// let mut solver = Collocation::<f64, 100, 2, _>::new(HyperbolicHeat::new(|_| [1.0, 0.0], |_, _| 0.0));
/// solver.set_options(CollocationOptions::new().domain(Domain::new(0.0, 1.0).mapped(0.96)))?;
/// assert!((solver.nodes().nth(45).unwrap() - 0.446756).abs() < 1e-6);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct CollocationOptions<T> {
    pub(super) domain: Domain<T>,
}

impl<T: Real> CollocationOptions<T> {
    /// The interval [−1, 1], and no map.
    pub const fn new() -> Self {
        Self { domain: Domain::STANDARD }
    }

    /// The interval and its map. A γ near 1 gives finer cells in the middle and longer steps, and adds an error of
    /// about exp(−N arcosh(1/γ)).
    pub const fn domain(self, domain: Domain<T>) -> Self {
        Self { domain }
    }
}

impl<T: Real> Default for CollocationOptions<T> {
    fn default() -> Self {
        Self::new()
    }
}
