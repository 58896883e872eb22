//! The sharpener and the mollifier.

#![cfg(feature = "std")]

#[path = "../../examples/support/figure.rs"]
mod figure;
#[path = "../../examples/spectral_viscosity/sharpening.rs"]
mod sharpening;
#[allow(dead_code)]
#[path = "../../examples/spectral_viscosity/waves.rs"]
mod waves;

mod inputs;
mod solvers;
