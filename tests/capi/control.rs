//! A library that can panic, with the real one's handler: the control of `scripts/check_no_panic.sh`.

#![no_std]

#[path = "../../src/capi/panic.rs"]
mod panic;

#[unsafe(no_mangle)]
pub extern "C" fn ungibbs_control(index: usize) -> u8 {
    [2, 3, 5][index]
}
