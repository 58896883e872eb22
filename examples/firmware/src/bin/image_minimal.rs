//! The empty image plus the treatment of 32 by 32 pixels, and nothing else. The pixels are the caller's, on the stack.
#![no_std]
#![no_main]

use core::hint::black_box;

use ungibbs::image::{ImageDering, ImageOptions};

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut DERING: ImageDering<f32, 32, 32> = ImageDering::new();
    _ = black_box(DERING.process_with(black_box(&mut [0.0; 32 * 32]), black_box(&ImageOptions::new())));
    firmware::finish()
}
