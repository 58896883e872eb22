//! Spectral viscosity: diffusion of the high modes only.
//!
//! Added to a spectral method's right-hand side, it keeps shocks stable and selects the entropy solution. The operators
//! stand alone; [`solve`](crate::solve) has complete solvers that use them.

mod fourier;
mod legendre;
mod profile;
mod stiffness;

pub use fourier::FourierViscosity;
pub use legendre::{Form, LegendreViscosity};
pub use profile::Profile;
pub(crate) use stiffness::{Stiffness, inverse_norm};
