//! The cost of learning, and of restoring with nothing told, on square waves of 3 to 30 edges in 1024 samples.
#![no_std]
#![no_main]

#[path = "../converter.rs"]
mod converter;

use converter::{Converter, Jump, error, square};
use firmware::gauge::{Counter, stack};
use ungibbs::instrument::{Learner, Restorer};

const LEN: usize = 1024;
const EDGES: [usize; 7] = [3, 5, 7, 10, 15, 20, 30];

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut LEARNER: Learner<f32> = Learner::new();
    static mut RESTORER: Restorer<f32, LEN> = Restorer::new();

    let (mut converter, mut counter) = (Converter::new(), Counter::new());
    let (mut costs, mut depths) = ([[0_u32; EDGES.len()]; 2], [0_usize; 2]);
    for (index, count) in EDGES.into_iter().enumerate() {
        let wave = square::<30>(29_471 / count as i32);
        let record: [f32; LEN] = core::array::from_fn(|j| converter.sample(j, &wave[..count]));
        let mut samples = record;
        let mut learn = || {
            LEARNER.reset();
            defmt::unwrap!(LEARNER.observe(&record));
            _ = core::hint::black_box(LEARNER.learn());
        };
        let mut restore = || {
            samples = record;
            defmt::unwrap!(RESTORER.process(&mut samples));
        };
        for (call, work) in [&mut learn as &mut dyn FnMut(), &mut restore].into_iter().enumerate() {
            depths[call] = depths[call].max(stack(&mut || costs[call][index] = counter.count(work)));
        }
        let worst =
            samples.iter().zip(0..).fold(0.0, |most: f32, (&value, j)| most.max(error(j, value, &wave[..count])));
        defmt::assert!(worst < 2e-2, "{} edges are left with an error of {}", count, worst);
    }
    // Contacts that bounce make the costliest records: each edge goes back once before it stays.
    let mut bouncing = [0_u32; 2];
    for gap in [45, 70, 110, 190] {
        let wave = square::<10>(2947);
        let bounces: [Jump; 30] = core::array::from_fn(|k| {
            let (place, height) = wave[k / 3];
            let turn = (k % 3) as i32;
            (place + turn * (gap + 7 * (k as i32 % 5)), [height, -height, height][k % 3])
        });
        let mut samples: [f32; LEN] = core::array::from_fn(|j| converter.sample(j, &bounces));
        LEARNER.reset();
        bouncing[0] = bouncing[0].max(counter.count(&mut || {
            defmt::unwrap!(LEARNER.observe(&samples));
            _ = core::hint::black_box(LEARNER.learn());
        }));
        bouncing[1] = bouncing[1].max(counter.count(&mut || _ = defmt::unwrap!(RESTORER.process(&mut samples))));
    }
    defmt::println!("learn-1024/bounce {}\nrestore-1024/bounce {}", bouncing[0], bouncing[1]);
    for ((name, costs), depth) in ["learn-1024", "restore-1024"].into_iter().zip(&mut costs).zip(depths) {
        costs.sort_unstable();
        defmt::println!("{=str}/median {}", name, costs[EDGES.len() / 2]);
        defmt::println!("{=str}/worst {}\n{=str}/stack {}", name, costs[EDGES.len() - 1], name, depth);
    }
    firmware::finish()
}
