//! The functions that exist in both float types, with `fN` for the type.

mod concentration;
mod dering;
mod filter;
mod fourier;
mod gegenbauer;
mod image;
mod instrument;
mod interval;
mod polynomial;
mod quick;
mod sawtooth;
mod sharpen;
mod solvers;
mod stream;
mod sweep;
mod tracker;
mod types;
mod viscosity;

/// What every routine needs.
mod prelude {
    pub(super) use super::super::fN;
    pub(super) use super::types::*;
    pub(super) use crate::capi::call::{Call, run};
    pub(super) use crate::capi::common::*;
    pub(super) use crate::capi::status::*;
    pub(super) use crate::capi::workspace::{self, Arena, Object, WithFallback, tag};
    pub(super) use crate::dering::Fallback;
    pub(super) use crate::storage::Lent;
    pub(super) use crate::{Complex, Edge, Error};
    pub(super) use core::ffi::c_void;
}
