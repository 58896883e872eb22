//! The empty image plus step responses from 101 points, and nothing else. The sweep and the output are on the stack.
#![no_std]
#![no_main]

use core::hint::black_box;

use ungibbs::Complex;
use ungibbs::sweep::{Sweep, Tdr};

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut TDR: Tdr<f32, 256> = Tdr::new();
    let reflections = [Complex::new(0.0, 0.0); 101];
    _ = black_box(TDR.process(black_box(&Sweep::new(1.0, 1.0, &reflections)), black_box(&mut [0.0; 256])));
    firmware::finish()
}
