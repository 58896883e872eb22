//! Finds the jumps in a band-limited signal and removes their ringing, and solves conservation laws with shocks to
//! spectral accuracy. Nothing here panics, and only the `heap` module, of the `std` feature, allocates.
//!
//! Start at [`Dering`]. The README and the `docs` folder of the package are the manual.
//!
//! | To | See |
//! |---|---|
//! | treat a record, a stream or a polynomial series, with nothing to tune | [`dering`] |
//! | learn a front end's step response, and undo it in a record or sample by sample | [`instrument`] |
//! | turn a network analyser's sweep into a step response | [`sweep`] |
//! | remove the ringing from an image, as in MRI | [`image`] |
//! | go between values and Fourier, Chebyshev or Legendre modes | [`transform`] |
//! | damp high modes | [`filter`], [`viscosity`] |
//! | sharpen a solver's output | [`reconstruct::Sharpener`] |
//! | solve an equation with shocks or a discontinuous medium | [`solve`] |

#![no_std]
// Traits are sealed by private supertraits, whose items a user's generic code then cannot name.
#![allow(private_bounds)]

#[cfg(any(feature = "std", test))]
extern crate std;

mod data;
mod error;
mod linalg;
mod real;
mod simd;
mod slices;
pub mod storage;
mod variation;

pub mod transform;

pub mod filter;
pub mod viscosity;

pub mod edge;

pub mod reconstruct;

pub mod dering;

pub mod image;
pub mod instrument;
pub mod sweep;

pub mod solve;

#[cfg(feature = "capi")]
mod capi;
#[cfg(feature = "std")]
pub mod heap;

pub use data::Data;
pub use dering::Dering;
pub use edge::Edge;
pub use error::Error;
pub use num_complex::Complex;
pub use real::Real;

/// The manual's Rust snippets are tests.
#[cfg(all(doctest, feature = "std"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/dering.md")]
    struct Dering;
    #[doc = include_str!("../docs/instrument.md")]
    struct Instrument;
    #[doc = include_str!("../docs/tracker.md")]
    struct Tracker;
    #[doc = include_str!("../docs/sweep.md")]
    struct Sweep;
    #[doc = include_str!("../docs/images.md")]
    struct Images;
    #[doc = include_str!("../docs/solvers.md")]
    struct Solvers;
    #[doc = include_str!("../docs/papers.md")]
    struct Papers;
}
