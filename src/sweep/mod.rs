//! Time-domain reflectometry: from a network analyser's sweep to a step response without ringing.
//!
//! A sweep in steps of Δf describes one period 1/Δf of the response. Its *harmonics* are the reflections at 0, Δf,
//! 2Δf, ...; divided by 2πik, they are the Fourier modes of the step response, less a ramp that rises by the reflection
//! at 0 Hz. An analyser measures none at 0 Hz, and mostly starts between two harmonics, so [`Tdr`] first estimates them.

mod harmonics;
mod impulse;
mod linear;
mod stencil;
mod tdr;
mod trace;

pub use linear::Sweep;
pub use tdr::{Tdr, TdrIn};
pub use trace::Trace;
