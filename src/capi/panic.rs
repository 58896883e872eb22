//! The panic handler of the static library.

unsafe extern "C" {
    safe fn abort() -> !;
}

/// Link-time optimisation drops this if nothing can panic, and `abort` with it: `scripts/check_no_panic.sh` checks just that.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}
