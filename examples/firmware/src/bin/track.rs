//! The tracker with a response in flash, on the counts of a 12-bit converter. It fits a Cortex-M0.
#![no_std]
#![no_main]

#[path = "../converter.rs"]
mod converter;
#[path = "../front_end.rs"]
mod front_end;

use core::hint::black_box;

use converter::{Converter, error, position, square};
use firmware::gauge::Counter;
use ungibbs::instrument::Tracker;

/// Prints the instructions a sample, once the noise is known: without edges, and with one in every hundred samples.
fn costs(tracker: &mut Tracker<'static, f32>, converter: &mut Converter) {
    const LEN: usize = 1000;
    const WARM_UP: usize = 200;
    let mut counter = Counter::new();
    for (name, jumps) in [("quiet", &[][..]), ("edge-per-100", &square::<10>(3207))] {
        tracker.reset();
        let mut total = 0;
        for index in 0..LEN {
            let counts = (500.5 + 1000.0 * converter.sample(index, jumps)) as u16;
            let cost = counter.count(&mut || _ = black_box(tracker.push(counts)));
            total += if index < WARM_UP { 0 } else { cost };
        }
        let core = if cfg!(small) { "m0" } else { "m4f" };
        defmt::println!("{=str}-tracker/{=str} {}", core, name, total / (LEN - WARM_UP) as u32);
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut TRACKER: Tracker<'static, f32> = Tracker::new(front_end::FRONT_END);

    let (mut converter, jumps) = (Converter::new(), square::<12>(1171));
    let (latency, mut found, mut worst) = (TRACKER.latency(), 0, 0.0_f32);
    for index in 0..600 {
        let counts = (500.5 + 3000.0 * converter.sample(index, &jumps)) as u16;
        let (clean, edge) = defmt::unwrap!(TRACKER.push(counts));
        if let Some(edge) = edge {
            defmt::assert!((edge.sample() as f32 + edge.edge().position - position(&jumps[found])).abs() < 0.01);
            found += 1;
        }
        worst = worst.max(error(index.saturating_sub(latency), (f32::from(clean) - 500.0) / 3000.0, &jumps));
    }
    costs(TRACKER, &mut converter);
    defmt::assert!(found == jumps.len() && worst < 5e-3);
    defmt::println!("tracked {} edges, {} samples late; the largest error is {} of a step", found, latency, worst);
    firmware::finish()
}
