//! The solvers' parts and the ENO spectral scheme.

#![cfg(feature = "std")]

#[path = "../../examples/eno_burgers/burgers.rs"]
mod burgers;
#[path = "../../benches/ratios/shocks/errors.rs"]
mod errors;
#[path = "../../examples/support/figure.rs"]
mod figure;
#[path = "../../examples/eno_burgers/figures.rs"]
mod figures;
#[path = "../../examples/eno_burgers/sawtooth.rs"]
mod sawtooth;
#[path = "../../examples/support/signals.rs"]
mod signals;
#[path = "../../examples/eno_burgers/spiral.rs"]
mod spiral;
#[path = "../../examples/eno_burgers/steady.rs"]
mod steady;
#[path = "../../benches/ratios/shocks/weno.rs"]
mod weno;

mod convergence;
mod driver;
mod fluxes;
mod paper;
mod plane;
mod shocks;
