//! The empty image plus a tracker and its table, and nothing else.
#![no_std]
#![no_main]

#[path = "../front_end.rs"]
mod front_end;

use core::hint::black_box;

use ungibbs::instrument::Tracker;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut TRACKER: Tracker<'static, f32> = Tracker::new(front_end::FRONT_END);
    _ = black_box(black_box(TRACKER).push(black_box(0.0)));
    firmware::finish()
}
