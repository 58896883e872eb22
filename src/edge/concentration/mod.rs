//! Edge detection by concentration kernels (Gelb and Tadmor 1999, 2000).

mod detector;
mod jump_function;
mod options;
mod peaks;
mod search;

pub use detector::{Concentration, ConcentrationIn, Detection};
pub use options::{ConcentrationOptions, Factor};
