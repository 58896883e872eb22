//! The Fourier transform, filters, concentration detectors and the sawtooth reconstruction.

#![cfg(feature = "std")]

#[path = "../../examples/support/signals.rs"]
mod signals;

mod concentration;
mod filters;
mod least_squares;
mod sawtooth;
mod series;
mod support;
mod transform;
