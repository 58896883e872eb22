//! The same structs with sizes chosen at run time. Each allocates in its constructor and never again.
//!
//! ```
//! use ungibbs::solve::{Burgers, Solver};
//!
//! let mut solver = ungibbs::heap::Eno::new(100, Burgers)?;
//! solver.set_values(&[0.5; 100])?;
//! solver.advance_to(1.0)?;
//! assert_eq!(solver.values(), [0.5; 100]);
//! # Ok::<(), ungibbs::Error>(())
//! ```

mod collocation;
mod dering;
mod eno;
mod fourier;
mod image;
mod instrument;
mod moments;
mod polynomial;

pub use collocation::*;
pub use dering::*;
pub use eno::*;
pub use fourier::*;
pub use image::*;
pub use instrument::*;
pub use moments::*;
pub use polynomial::*;
