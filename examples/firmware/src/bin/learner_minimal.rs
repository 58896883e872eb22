//! The empty image plus learning from 1024 samples, and nothing else. The samples are the caller's, on the stack.
#![no_std]
#![no_main]

use core::hint::black_box;

use ungibbs::instrument::Learner;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut LEARNER: Learner<f32> = Learner::new();
    _ = black_box(LEARNER.observe(black_box(&[0.0; 1024])));
    _ = black_box(LEARNER.learn());
    firmware::finish()
}
