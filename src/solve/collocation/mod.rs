//! Solvers whose unknowns are values at nodes: spectral viscosity, and Chebyshev collocation for linear systems.

mod fourier;
mod range;

pub use fourier::{FourierSv, FourierSvIn, FourierSvOptions};
