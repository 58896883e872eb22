//! The empty image plus a restorer of 1024 samples, and nothing else. The samples are the caller's, on the stack.
#![no_std]
#![no_main]

use core::hint::black_box;

use ungibbs::instrument::Restorer;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut RESTORER: Restorer<f32, 1024> = Restorer::new();
    _ = black_box(RESTORER.process(black_box(&mut [0.0; 1024])));
    firmware::finish()
}
