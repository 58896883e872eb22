//! What the firmware images share: test signals, an instruction counter, a stack gauge, and a way out of QEMU.
#![no_std]

pub mod gauge;

use defmt_semihosting as _;
use ungibbs::Edge;

/// A band-limited record in noise of 1e-3, and what it was made from.
pub struct Case {
    pub samples: &'static [f32],
    pub truth: &'static [f32],
    pub edges: &'static [f32],
}

/// The signals that `build.rs` writes.
#[allow(clippy::approx_constant, clippy::excessive_precision)]
pub mod cases {
    use super::Case;
    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

/// Ten times the noise.
pub const TOLERANCE: f32 = 1e-2;

impl Case {
    /// The error of `value` as sample `index`; 0 within a quarter sample of a jump, whose side noise can change.
    pub fn error(&self, index: usize, value: f32) -> f32 {
        let len = self.truth.len() as f32;
        let beside = |edge: &f32| [-len, 0.0, len].iter().any(|turn| (index as f32 - edge + turn).abs() < 0.25);
        if self.edges.iter().any(beside) { 0.0 } else { (value - self.truth[index]).abs() }
    }

    /// Stops the run unless the `values` and the `edges` are right.
    pub fn check(&self, values: &[f32], edges: &[Edge<f32>]) {
        defmt::assert_eq!(edges.len(), self.edges.len());
        defmt::assert!(edges.iter().zip(self.edges).all(|(edge, truth)| (edge.position - truth).abs() < 0.1));
        defmt::assert!(values.iter().enumerate().all(|(index, &value)| self.error(index, value) < TOLERANCE));
    }
}

/// Ends the emulation with success.
pub fn finish() -> ! {
    semihosting::process::exit(0)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    semihosting::process::exit(1)
}
