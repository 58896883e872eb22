//! The Fourier transform, filters, concentration detectors and the sawtooth reconstruction.

mod filters;
mod series;
mod support;
mod transform;
