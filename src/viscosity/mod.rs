//! Spectral viscosity: diffusion of the high modes only.
//!
//! Added to a spectral method's right-hand side, it keeps shocks stable and selects the entropy solution. The operators
//! stand alone; [`solve`](crate::solve) has complete solvers that use them.
//!
//! | `Profile` | q_k above the threshold m, up to the top mode n | Covered by the convergence theorem |
//! |---|---|---|
//! | `Smooth` | exp(−(n − k)²/(k − m)²) | no; but smooth solutions converge spectrally |
//! | `Linear` | (k − m)/(n − m) | no; the best for postprocessing |
//! | `Quadratic` | 1 − m²/k² | yes |
//! | `Quartic` | 1 − m⁴/k⁴ | yes |
//! | `Step` | 1 | yes |
//!
//! `Form::Derivative` is the paper's older form (3.10). Unless it is fixed, the amplitude follows the largest speed.

mod fourier;
mod legendre;
mod profile;
mod stiffness;

pub use fourier::FourierViscosity;
pub use legendre::{Form, LegendreViscosity};
pub use profile::Profile;
pub(crate) use stiffness::{Stiffness, inverse_norm};
