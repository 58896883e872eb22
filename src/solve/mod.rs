//! Solvers for conservation laws with shocks, and the parts that they are made of.

mod collocation;
mod eno;
pub mod moments;
mod parts;

pub use collocation::*;
pub use eno::*;
pub use parts::*;
