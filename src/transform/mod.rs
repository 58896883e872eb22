//! Transforms between values and modes, and calculus on the modes.

mod fourier;
mod polynomial;
mod series;

pub use fourier::*;
pub use polynomial::*;
pub use series::Series;
