//! The empty image plus deringing on 256 samples, and nothing else. The samples are the caller's, on the stack.
#![no_std]
#![no_main]

use core::hint::black_box;

use ungibbs::Dering;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut DERING: Dering<f32, 256> = Dering::new();
    _ = black_box(DERING.process(black_box(&mut [0.0; 256])));
    firmware::finish()
}
