//! Accurate readings from rough solutions (Zudrop and Hesthaven 2015).
//!
//! A medium with jumps spoils a spectral solution u everywhere. Yet its moment ⟨u(T), f⟩ equals ⟨u(0), v(0)⟩, where v
//! solves an [`Auxiliary`] problem backward from v(T) = f, and that pairing is spectrally accurate.
//!
//! - For a reading of any initial data with no solve at all, use a [`Probe`].
//! - For the solution itself, use [`Galerkin`] or [`Dg`], and their [`Moments`].
//!
//! | Type | Role |
//! |---|---|
//! | `Field` | A function with known jumps. Its integrals are split there and refined to rounding; it is never sampled on a grid. |
//! | `Medium` | u_t + (A u)_x + σu = s: advection, two-way waves, or a still medium. |
//! | `Reading` | A weighted integral or a point value, at a time. |
//! | `Auxiliary` | v(0), by characteristics with reflections. `read` gives the exact reading for initial data that may jump. |
//! | `Probe` | Its Fourier weights, or with `sample_weights` one for each sample. |
//! | `Galerkin` | Fourier modes, with exact coefficients and exact products. |
//! | `Dg` | Legendre modes on equal elements, for advection and for Burgers' equation. |
//! | `Moments` | What both solvers give: the smooth and the oscillatory moment, u_N and g_N. |
//!
//! # Departures from the paper
//!
//! | In the paper | Here | Why |
//! |---|---|---|
//! | 5.4 pairs the upwind flux with its transpose (3.6) | The central flux, or upwind for both with the defect | The transpose is downwind, and blows up. That pairing is `UnstableFluxes`. |
//! | The auxiliary scheme (4.13) for Burgers | The same dissipation as the solution has | As printed it amplifies. |
//! | No α or T in 5.5 | α = 1.25, at T = π/4 and π/2 | Spectral decay shows only before a shock meets the bump. |
//! | The matrix itself in the auxiliary of a system | Its transpose | They differ where a ≠ b. |
//! | a = b and f = (sin, sin) in 5.3 | The tests add a left-going and a reflected wave | The paper's case has neither. |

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
