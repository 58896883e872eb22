//! Fluxes, boundaries, time steppers and the driver that every solver marches with.

mod boundary;
mod flux;
mod march;
mod setting;
mod solver;
mod state;
mod stepper;
mod stepping;
mod system;

pub use boundary::{Boundary, Bounded, End, Inflow, Outflow, Periodic};
pub use flux::{Advection, Burgers, Flux, NumericalFlux};
pub use march::{March, MarchIn};
pub(crate) use setting::Setting;
pub use solver::Solver;
pub(crate) use solver::sealed::Marching;
pub(crate) use state::State;
pub use stepper::Stepper;
pub use stepping::Stepping;
pub(crate) use system::STEP_FRACTION;
pub use system::System;
