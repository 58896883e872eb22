//! One call that takes the ringing out of a solver's output.
//!
//! Distances in here are in *band cells*: half waves of the highest mode that the solver has left alive.

mod fronts;
mod grid;
mod judge;
mod mollifier;
mod select;
mod sharpened;
mod sharpener;
mod tuning;

pub use grid::Grid;
pub use sharpened::Sharpened;
pub use sharpener::{Sharpener, SharpenerIn};
