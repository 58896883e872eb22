//! Spectral viscosity and Chebyshev collocation.

#[allow(dead_code)]
#[path = "../../examples/spectral_viscosity/burgers.rs"]
mod burgers;

mod operators;
mod periodic;
