//! The same structs with sizes chosen at run time. Each allocates in its constructor and never again.

mod collocation;
mod dering;
mod eno;
mod fourier;
mod moments;
mod polynomial;

pub use collocation::*;
pub use dering::*;
pub use eno::*;
pub use fourier::*;
pub use moments::*;
pub use polynomial::*;
