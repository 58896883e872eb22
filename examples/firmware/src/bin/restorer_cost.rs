//! The cost of learning, and of restoring with nothing told, on square waves of 3 to 30 edges in 1024 samples.
#![no_std]
#![no_main]

#[path = "../converter.rs"]
mod converter;

use converter::{Converter, Jump, error, position, square};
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
        // The ideal fit gives a sample within a quarter step of a jump a value between its sides.
        let is_clear = |j: usize| wave[..count].iter().all(|jump| (position(jump) - j as f32).abs() > 0.25);
        let errors = (0..LEN).filter(|&j| is_clear(j)).map(|j| error(j, samples[j], &wave[..count]));
        let worst = errors.fold(0.0, f32::max);
        defmt::assert!(worst < 2e-2, "{} edges are left with an error of {}", count, worst);
    }
    // Contacts that bounce: one edge in so many goes back once, for about this gap, before it stays.
    let mut bouncing = [0_u32; 2];
    for (count, every, gap) in [
        (10, 1, 70),
        (10, 2, 110),
        (20, 1, 110),
        (20, 2, 70),
        (20, 3, 190),
        (30, 2, 45),
        (30, 4, 110),
        (30, 7, 70),
        (26, 3, 30),
    ] {
        let wave = square::<30>(29_471 / count as i32);
        let bounces: [Jump; 90] = core::array::from_fn(|k| {
            let (place, height) = wave[k / 3];
            let turn = k % 3;
            let is_there = k / 3 < count && (turn == 0 || k / 3 % every == 0);
            let sign = if is_there { [1.0, -1.0, 1.0][turn] } else { 0.0 };
            (place + turn as i32 * (gap + 7 * (k as i32 % 5)), sign * height)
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
