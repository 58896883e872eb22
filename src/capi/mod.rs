//! The C interface: checks on pointers, and no mathematics.
//!
//! `routines` is compiled twice, with `fN` standing for `f32` and for `f64`. `scripts/header.sh` makes
//! `include/ungibbs.h` of this module, so its public doc comments are written for C, and its types have their C names.
//! Every exported function has the one safety contract that opens that header.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn, non_camel_case_types)]
#![allow(clippy::duplicate_mod, clippy::missing_safety_doc, clippy::too_many_arguments)]

mod call;
#[cfg(all(feature = "panic-handler", not(feature = "std"), not(test)))]
mod panic;
mod status;
mod workspace;

mod common;
mod explain;
mod header;

#[path = "."]
mod single {
    type fN = f32;
    macro_rules! symbol {
        ($name:literal) => {
            concat!($name, "_f32")
        };
    }
    mod routines;
}

#[path = "."]
mod double {
    type fN = f64;
    macro_rules! symbol {
        ($name:literal) => {
            concat!($name, "_f64")
        };
    }
    mod routines;
}
