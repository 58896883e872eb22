#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(any(feature = "std", test))]
extern crate std;

mod error;
mod linalg;
mod real;
mod simd;
mod slices;
pub mod storage;

pub mod transform;

pub mod filter;
pub mod viscosity;

pub mod edge;

pub mod reconstruct;

pub mod dering;

pub mod solve;

#[cfg(feature = "capi")]
mod capi;
#[cfg(feature = "std")]
pub mod heap;

pub use dering::Dering;
pub use edge::Edge;
pub use error::Error;
pub use num_complex::Complex;
pub use real::Real;

/// The manual's Rust snippets are tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/dering.md")]
    struct Dering;
    #[doc = include_str!("../docs/solvers.md")]
    struct Solvers;
    #[doc = include_str!("../docs/moments.md")]
    struct Moments;
}
