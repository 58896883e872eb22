//! Tells a C program which parameter was refused, through a function of its own.

use core::ffi::c_char;
use core::mem::transmute;
use core::sync::atomic::{AtomicPtr, Ordering};

/// Receives a sentence such as "the flat band must be at least 7 modes wide". It lasts only for the call.
pub type ungibbs_on_parameter = Option<unsafe extern "C" fn(message: *const c_char)>;

/// The longest message, with its final zero.
const LONGEST: usize = 160;

/// The caller's function, and [`forward`] once there is one. So a program that sets none links no code to make a message.
static RECEIVER: AtomicPtr<()> = AtomicPtr::new(core::ptr::null_mut());
static FORWARD: AtomicPtr<()> = AtomicPtr::new(core::ptr::null_mut());

fn forward(name: &str, requirement: &str) {
    let mut message = [0_u8; LONGEST];
    let text = name.bytes().chain(" must be ".bytes()).chain(requirement.bytes());
    for (place, byte) in message.iter_mut().zip(text).take(LONGEST - 1) {
        *place = byte;
    }
    // SAFETY: it holds null or the caller's function, which takes a string that ends in zero.
    unsafe {
        if let Some(receiver) = transmute::<*mut (), ungibbs_on_parameter>(RECEIVER.load(Ordering::Acquire)) {
            receiver(message.as_ptr().cast());
        }
    }
}

/// Says that `name` must be as in the `requirement`, if the program listens.
#[inline(never)]
pub(super) fn explain(name: &str, requirement: &str) {
    // SAFETY: it holds null or `forward`.
    if let Some(forward) = unsafe { transmute::<*mut (), Option<fn(&str, &str)>>(FORWARD.load(Ordering::Acquire)) } {
        forward(name, requirement);
    }
}

/// Has `receiver` told which parameter is wrong, whenever a call is about to return `UNGIBBS_PARAMETER`. It runs within that
/// call, in its thread. Null turns this off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ungibbs_explain_parameters(receiver: ungibbs_on_parameter) {
    RECEIVER.store(transmute::<ungibbs_on_parameter, *mut ()>(receiver), Ordering::Release);
    FORWARD.store(forward as fn(&str, &str) as *mut (), Ordering::Release);
}
