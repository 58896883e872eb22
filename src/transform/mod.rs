//! Transforms between values and modes, and calculus on the modes.

mod fourier;
mod polynomial;

pub use fourier::*;
pub use polynomial::*;
