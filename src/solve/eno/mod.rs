//! The essentially nonoscillatory (ENO) spectral scheme of Cai, Gottlieb and Shu (1989).
//!
//! The solution is a Fourier series plus, at each shock, a sawtooth with jumps in u, u′ and u″: their (2.10) and (2.16).
//! Those three and the shock's place are fitted to the three cells on each side. The smooth remainder's third
//! differences are then the solution's own, except that they vanish on the stencils that touch a shock. So the
//! sawtooth is never formed: a face value is a local cubic plus a Fourier multiplier on the masked third differences,
//! and the cost does not depend on the number of shocks.
//!
//! Lengths are in cells here, and face i lies between cells i and i + 1.

mod cells;
mod detect;
mod limiter;
mod line;
mod options;
mod plane;
mod ring;
mod scheme;
mod spectral;

pub use line::{Eno, EnoIn};
pub use options::EnoOptions;
pub use plane::{Eno2d, Eno2dIn};
