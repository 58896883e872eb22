//! The costliest records that a search finds for `Quick`, beside the formula in its documentation.
#![no_std]
#![no_main]

#[path = "../costly.rs"]
mod costly;

use core::hint::black_box;

use cortex_m_rt::entry;
use costly::{Random, climb};
use firmware::cases::HARD;
use firmware::gauge::{Counter, microfft_256, ratio};
use ungibbs::dering::{Ends, Quick, QuickOptions};

/// The bound that `Quick` documents, in instructions.
const fn formula(len: u32, capacity: u32) -> u32 {
    20_000 + 250 * len + 11_000 * capacity + 4 * len * capacity + 400 * capacity * capacity
}

/// Climbs from so many `starts`, by so many `steps` from each. Gives the highest count of instructions.
fn costliest<const N: usize, const E: usize>(counter: &mut Counter, starts: usize, steps: usize) -> u32 {
    let mut quick = Quick::<f32, E>::new();
    let mut random = Random(1);
    let mut highest = 0;
    for (index, start) in HARD.iter().take(starts).enumerate() {
        let options = QuickOptions::new(if index % 2 == 0 { Ends::Periodic } else { Ends::Open });
        let mut cost =
            |samples: &mut [f32]| counter.count(&mut || _ = black_box(quick.process_with(samples, &options)));
        let record: [f32; N] = core::array::from_fn(|j| start[j % start.len()]);
        highest = highest.max(climb(record, steps, &mut random, &mut cost));
    }
    let bound = formula(N as u32, E as u32);
    defmt::println!("quick-{}-capacity-{}/worst-instructions {} (formula {})", N, E, highest, bound);
    defmt::assert!(highest <= bound);
    highest
}

#[entry]
fn main() -> ! {
    let counter = &mut Counter::new();
    let transform = microfft_256(counter);
    defmt::println!("quick-256/worst {}", ratio(costliest::<256, 8>(counter, 3, 6000), transform));
    costliest::<32, 1>(counter, 2, 1500);
    costliest::<64, 8>(counter, 2, 1500);
    costliest::<256, 1>(counter, 1, 3000);
    costliest::<256, 32>(counter, 1, 1500);
    costliest::<1024, 8>(counter, 1, 4000);
    firmware::finish()
}
