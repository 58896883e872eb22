//! As `minimal`, with options that are not known until it runs.
#![no_std]
#![no_main]

use core::hint::black_box;

use ungibbs::dering::{Data, Dering, Ends, Options};

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut DERING: Dering<f32, 256> = Dering::new();
    let options = Options::new(Data::BandLimited, Ends::Open);
    _ = black_box(DERING.process_with(black_box(&mut [0.0; 256]), black_box(&options)));
    firmware::finish()
}
