//! Values without ringing, from modes and known edges.

mod piecewise;
mod sawtooth;

pub use piecewise::*;
pub use sawtooth::*;
