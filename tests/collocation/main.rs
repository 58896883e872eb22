//! Spectral viscosity and Chebyshev collocation.

#![cfg(feature = "std")]

#[path = "../../examples/spectral_viscosity/burgers.rs"]
mod burgers;

#[path = "../../examples/hyperbolic_heat/exact.rs"]
mod exact;
#[path = "../../examples/support/figure.rs"]
mod figure;
#[path = "../../examples/hyperbolic_heat/maccormack.rs"]
mod maccormack;
#[allow(dead_code)]
#[path = "../../examples/hyperbolic_heat/slabs.rs"]
mod slabs;
#[path = "../../examples/spectral_viscosity/table.rs"]
mod table;

#[path = "../../examples/spectral_viscosity/entropy.rs"]
mod entropy;
#[allow(dead_code)]
#[path = "../../examples/spectral_viscosity/waves.rs"]
mod waves;

mod defaults;
mod interval;
mod operators;
mod papers;
mod periodic;
mod systems;
