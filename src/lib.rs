//! Spectral methods for signals with jumps: transforms, filters, edge detection, ENO reconstruction, spectral viscosity and
//! Gegenbauer postprocessing, and calls that remove Gibbs ringing with nothing to tune.
//!
//! Each routine is a struct over the float type and the length, with a `const fn new()`. `Quick` takes any length, and its
//! parameter is the most edges. Only the `heap` module allocates.
//! Bad input gives an [`Error`], and leaves the caller's buffers as they were.
//!
//! # Example
//!
//! A pulse rings when it is cut to 64 modes. A filter blurs its edges, and [`Dering`] restores them.
//!
//! ```
//! use core::f32::consts::TAU;
//! use ungibbs::filter::{Filter, RaisedCosine};
//! use ungibbs::transform::{Fft, FourierSeries};
//! use ungibbs::{Complex, Dering};
//!
//! // The modes of a pulse of height 1, from sample 20.3 to 70.6 of 128.
//! let mut series = FourierSeries::<f32, 128>::new();
//! series.set_mode(0, Complex::from(50.3 / 128.0))?;
//! for k in 1..64 {
//!     let turn = TAU * k as f32;
//!     let step = |x: f32| Complex::new((turn * x / 128.0).sin(), (turn * x / 128.0).cos()) / turn;
//!     series.set_mode(k, step(70.6) - step(20.3))?;
//! }
//! let mut fft = Fft::<f32, 128>::new();
//! let mut samples = [0.0; 128];
//! fft.inverse(&series, &mut samples)?;
//! assert!(samples[21] > 1.02); // it overshoots
//!
//! let mut filtered = [0.0; 128];
//! RaisedCosine.apply_fourier(&mut series)?;
//! fft.inverse(&series, &mut filtered)?;
//! assert!(filtered[21] < 0.85); // it is blurred
//!
//! let mut dering = Dering::<f32, 128>::new();
//! let report = dering.process(&mut samples)?;
//! assert!((report.edges()[0].position - 20.3).abs() < 1e-3 && (samples[21] - 1.0).abs() < 1e-3);
//! # Ok::<(), ungibbs::Error>(())
//! ```
//!
//! # Modules
//!
//! | To | See |
//! |---|---|
//! | go between values and Fourier, Chebyshev or Legendre modes | [`transform`] |
//! | damp high modes | [`filter`], [`viscosity`] |
//! | find jumps, and reconstruct the pieces between them | [`edge`], [`reconstruct`] |
//! | solve an equation with shocks or a discontinuous medium | [`solve`] |
//! | remove the ringing from a block in firmware, or from exact data | [`dering::Quick`], [`Dering`] |
//! | do so behind a real filter: in a capture, or sample by sample | [`instrument::Restorer`], [`instrument::Tracker`] |
//! | do so in a network analyser's sweep, or in an MRI slice | [`sweep`], [`image`] |
//!
//! The README and the `docs` folder of the package are the manual.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | the `heap` module, with sizes chosen at run time |
//! | `capi`, `panic-handler` | the C interface, and a panic handler for a static library without `std` |
//! | `defmt` | `defmt::Format` on results, options and errors |
//! | `size-512` to `size-4096` | microfft's tables, for `f32` transforms of those lengths in less flash |
//!
//! # Scaling
//!
//! - The forward transform divides by N: c(k) = (1/N) Σ u(j) exp(−2πi jk/N). So c(0) is the mean, and a round trip is the identity.
//!   RustFFT and numpy do not divide there.
//! - A real series keeps the modes 0 to N/2. A cosine of amplitude 1 has c(k) = 1/2.
//! - Chebyshev and Legendre modes are the coefficients a(k) of u(x) = Σ a(k) P(k, x), on ascending nodes.
//! - An [`Edge`] has its position in samples, with sample j at j, and its height is the right limit less the left.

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
    #[doc = include_str!("../docs/kernel.md")]
    struct Kernel;
    #[doc = include_str!("../docs/programs.md")]
    struct Programs;
    #[doc = include_str!("../docs/images.md")]
    struct Images;
    #[doc = include_str!("../docs/solvers.md")]
    struct Solvers;
}
