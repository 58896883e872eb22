//! Values without ringing, from modes and known edges; and [`Sharpener`], which finds the edges and the method too.

mod piecewise;
mod sawtooth;
mod sharpen;
pub(crate) mod singular;
pub(crate) mod stencil;

pub use piecewise::*;
pub use sawtooth::*;
pub use sharpen::{Grid, Sharpened, Sharpener, SharpenerIn};

/// `x` modulo `period`, in [0, `period`).
fn wrap<T: crate::Real>(x: T, period: T) -> T {
    (x - (x / period).floor() * period).max(T::ZERO).min(period * (T::ONE - T::of(0.5) * T::EPSILON))
}
