//! An image that does nothing, to measure the others against.
#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    firmware::finish()
}
