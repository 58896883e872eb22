//! Edge detection by concentration kernels (Gelb and Tadmor 1999, 2000).

mod detector;
mod jump_function;
mod options;
mod peaks;
mod search;

pub use detector::{Concentration, ConcentrationIn, Detection};
pub use options::{ConcentrationOptions, Factor};
pub(crate) use peaks::side_lobes;
pub(crate) use search::Search;
