//! Values without ringing, from modes and known edges.

mod piecewise;
mod sawtooth;
pub(crate) mod singular;
pub(crate) mod stencil;

pub use piecewise::*;
pub use sawtooth::*;
