//! The functions that exist in both float types, with `fN` for the type. They stand in the header's order.

mod types;

mod dering;

mod quick;

mod stream;

mod fourier;

mod filter;

mod viscosity;

mod concentration;

mod sawtooth;

mod polynomial;

mod interval;

mod gegenbauer;

mod instrument;

mod tracker;

mod sweep;

mod sharpen;

mod solvers;

mod image;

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
