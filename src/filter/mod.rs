//! Multipliers on modes.
//!
//! A filter of order p makes the error O(N^(1-p)) away from the jumps. It blurs the jumps themselves, which
//! [`dering`](crate::dering) and [`reconstruct`](crate::reconstruct) do not.

mod apply;
mod classical;
mod high_order;

pub use apply::Filter;
pub(crate) use apply::filter_packed;
pub use classical::{Fejer, Lanczos, RaisedCosine};
pub use high_order::{ErfcLog, Exponential, Vandeven};
