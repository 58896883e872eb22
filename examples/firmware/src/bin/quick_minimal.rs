//! The empty image plus `Quick`, with a record and options that are not known until it runs.
#![no_std]
#![no_main]

use core::hint::black_box;

use ungibbs::dering::{Ends, Quick, QuickOptions};

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut QUICK: Quick<f32> = Quick::new();
    let options = QuickOptions::new(Ends::Open);
    _ = black_box(QUICK.process_with(black_box(&mut [][..]), black_box(&options)));
    firmware::finish()
}
