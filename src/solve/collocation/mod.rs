//! Solvers whose unknowns are values at nodes: spectral viscosity, and Chebyshev collocation for linear systems.

mod chebyshev;
mod fourier;
mod legendre;
mod range;

pub use chebyshev::{Collocation, CollocationIn, CollocationOptions, HyperbolicHeat, LinearSystem};
pub use fourier::{FourierSv, FourierSvIn, FourierSvOptions};
pub use legendre::{LegendreSv, LegendreSvIn, LegendreSvOptions};
