//! The whole path: learn the front end from a square wave at start-up, then track a signal in DMA blocks.
#![no_std]
#![no_main]

#[path = "../converter.rs"]
mod converter;

use converter::{Converter, error, position, square};
use ungibbs::instrument::{Learner, Tracker};

const BLOCK: usize = 64;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut LEARNER: Learner<f32> = Learner::new();

    let (mut converter, wave) = (Converter::new(), square::<10>(3113));
    let calibration: [f32; 1024] = core::array::from_fn(|index| converter.sample(index, &wave));
    defmt::unwrap!(LEARNER.observe(&calibration));
    let response = defmt::unwrap!(LEARNER.learn());
    defmt::println!(
        "learnt: it overshoots by {} and settles in {} samples",
        response.overshoot(),
        response.settling_time(0.01)
    );

    let mut place = 2000;
    let jumps: [_; 40] = core::array::from_fn(|k| {
        place += 130 + (900.0 * converter.uniform()) as i32;
        (place, (0.5 + 0.5 * converter.uniform()) * if k % 2 == 0 { 1.0 } else { -1.0 })
    });
    let (mut tracker, mut found, mut worst) = (Tracker::<f32>::new(response), 0, 0.0_f32);
    for start in (0..1280).step_by(BLOCK) {
        let mut block: [i16; BLOCK] = core::array::from_fn(|j| (8000.0 * converter.sample(start + j, &jumps)) as i16);
        defmt::unwrap!(tracker.process(&mut block, |edge| {
            defmt::assert!((edge.sample() as f32 + edge.edge().position - position(&jumps[found])).abs() < 0.03);
            found += 1;
        }));
        for (index, &clean) in
            (start..).zip(&block).filter_map(|(j, clean)| Some((j.checked_sub(tracker.latency())?, clean)))
        {
            worst = worst.max(error(index, f32::from(clean) / 8000.0, &jumps));
        }
    }
    defmt::println!("tracked {} edges; the largest error is {}", found, worst);
    defmt::assert!(found == jumps.len() && worst < 8e-3);
    firmware::finish()
}
