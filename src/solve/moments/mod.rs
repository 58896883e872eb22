//! Accurate readings from rough solutions (Zudrop and Hesthaven 2015).
//!
//! A medium with jumps spoils a spectral solution u everywhere. Yet its moment ⟨u(T), f⟩ equals ⟨u(0), v(0)⟩, where v
//! solves an [`Auxiliary`] problem backward from v(T) = f, and that pairing is spectrally accurate.
//!
//! - For a reading of any initial data with no solve at all, use a [`Probe`].
//! - For the solution itself, use [`Galerkin`] or [`Dg`], and their [`Moments`].

mod auxiliary;
mod dg;
mod field;
mod galerkin;
mod medium;
mod pairing;
mod probe;
mod rays;
mod space;

pub use auxiliary::{Auxiliary, Reading};
pub use dg::{AuxiliaryFlux, Dg, DgIn, DgOptions};
pub use field::{Field, Weight};
pub use galerkin::{Galerkin, GalerkinIn};
pub use medium::Medium;
pub use pairing::Moments;
pub use probe::{Probe, ProbeIn};
