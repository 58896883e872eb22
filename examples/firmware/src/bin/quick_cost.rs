#![no_std]
#![no_main]
use core::hint::black_box;
use cortex_m_rt::entry;
use firmware::cases::{CASES_256, HARD, KINDS};
use firmware::gauge::{Counter, stack};
use ungibbs::dering::{Ends, Quick, QuickOptions};
#[entry]
fn main() -> ! {
    static mut QUICK: Quick<f32> = Quick::new();
    let mut counter = Counter::new();
    let mut cost = |record: &[f32], open: bool| {
        let mut samples = [0.0;256]; samples.copy_from_slice(record);
        let o=QuickOptions::new(if open {Ends::Open} else {Ends::Periodic});
        counter.count(&mut || _ = black_box(QUICK.process_with(&mut samples, black_box(&o)))) as f32/11337.0
    };
    defmt::println!("usual {}", CASES_256.iter().map(|c|cost(c.samples,false)).sum::<f32>()/128.0);
    for &(name, open, records) in KINDS { defmt::println!("{=str} {}", name, records.iter().map(|c|cost(c,open)).sum::<f32>()/32.0); }
    defmt::println!("hard {}", HARD.iter().map(|c|cost(c,false).max(cost(c,true))).fold(0.0,f32::max));
    let mut deepest = 0;
    for record in HARD { let mut samples = *record; deepest = deepest.max(stack(&mut || _ = black_box(QUICK.process(&mut samples)))); }
    defmt::println!("stack {}", deepest);
    firmware::finish()
}
