//! Sets `cfg(optimised)` at any optimisation level above 0.
//!
//! The kernels force inlining only then. Without optimisation, inlined functions do not share stack slots, and one
//! pass of the FFT would take 400 kB of stack.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimised)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimised");
    }
}
