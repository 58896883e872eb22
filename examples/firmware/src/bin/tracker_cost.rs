//! What a call of the tracker costs, beside a running median of 9 and a FIR filter of 32 taps.
#![no_std]
#![no_main]

#[path = "../converter.rs"]
mod converter;
#[path = "../../../accuracy/filters.rs"]
mod filters;
#[path = "../front_end.rs"]
mod front_end;

use core::hint::black_box;

use converter::{Converter, Jump, NOISE, square};
use filters::RunningMedian;
use firmware::gauge::{Counter, stack};
use front_end::FRONT_END;
use ungibbs::instrument::{Sample, StepResponse, Tracker};

const LEN: usize = 4096;
/// The height of an edge in counts.
const STEP: f32 = 2000.0;

#[inline(always)]
fn push<X: Sample<f32>>(tracker: &mut Tracker<'static, f32>, sample: X, edges: &mut usize) -> X {
    let Ok((clean, edge)) = tracker.push(sample) else { return sample };
    if let Some(edge) = edge {
        black_box(edge);
        *edges += 1;
    }
    clean
}

/// The same, as an interrupt handler would call it.
#[inline(never)]
fn handler(tracker: &mut Tracker<'static, f32>, sample: f32) {
    black_box(push(tracker, sample, &mut 0));
}

/// The instructions a sample that `filter` takes.
fn mean<X: Copy>(counter: &mut Counter, samples: &[X; LEN], mut filter: impl FnMut(X) -> X) -> u32 {
    counter.count(&mut || samples.iter().for_each(|&sample| _ = black_box(filter(sample)))) / LEN as u32
}

/// Random bits that are `width` 32nds of a sample long. Those that change nothing have a height of 0.
fn serial(converter: &mut Converter, width: i32) -> [Jump; 1000] {
    let mut level = 0.0;
    core::array::from_fn(|bit| {
        let place = 2057 + width * bit as i32;
        let next = if converter.uniform() < 0.5 || place > 32 * (LEN as i32 - 64) { 0.0 } else { 1.0 };
        (place, next - core::mem::replace(&mut level, next))
    })
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut TRACKER: Tracker<'static, f32> = Tracker::new(FRONT_END);
    let (mut converter, mut counter) = (Converter::new(), Counter::new());
    let (sparse, fast, usual) = (square::<40>(3207), serial(&mut converter, 129), serial(&mut converter, 195));

    for (name, jumps) in [("quiet", &[][..]), ("edge-per-100", &sparse), ("serial", &usual), ("serial-4", &fast)] {
        let (samples, mut edges) = (core::array::from_fn(|index| converter.sample(index, jumps)), 0);
        TRACKER.reset();
        defmt::println!(
            "tracker/{=str} {}",
            name,
            mean(&mut counter, &samples, |sample| push(TRACKER, sample, &mut edges))
        );
        defmt::assert_eq!(edges, jumps.iter().filter(|jump| jump.1 != 0.0).count());
        if name == "edge-per-100" {
            let (mut median, mut line, mut at) = (RunningMedian::<f32, 9>::new(0.0), [0.0; 64], 0);
            let taps = black_box([1.0 / 32.0; 32]);
            defmt::println!("median-9/instructions {}", mean(&mut counter, &samples, |sample| median.push(sample)));
            let fir = |sample: f32| {
                (line[at], line[at + 32], at) = (sample, sample, (at + 1) % 32);
                line[at..].iter().zip(&taps).map(|(value, tap): (&f32, _)| value * tap).sum()
            };
            defmt::println!("fir-32/instructions {}", mean(&mut counter, &samples, fir));
        }
    }

    // The same in the counts of a converter, with so many tenths of a count of noise.
    for tenths in [0, 3, 10, 20] {
        converter.noise = tenths as f32 / (10.0 * STEP);
        for (name, jumps) in [("quiet", &[][..]), ("edge-per-100", &sparse)] {
            let counts: [u16; LEN] =
                core::array::from_fn(|index| (1000.5 + STEP * converter.sample(index, jumps)) as u16);
            let mut edges = 0;
            TRACKER.reset();
            let cost = mean(&mut counter, &counts, |count| push(TRACKER, count, &mut edges));
            defmt::println!("tracker/{=str}-counts-{}.{} {}", name, tenths / 10, tenths % 10, cost);
            TRACKER.reset();
            let cost = mean(&mut counter, &counts.map(f32::from), |sample| push(TRACKER, sample, &mut 0));
            defmt::println!("tracker/{=str}-counts-{}.{}-as-floats {}", name, tenths / 10, tenths % 10, cost);
            defmt::assert_eq!(edges, jumps.len());
        }
    }
    converter.noise = NOISE;

    let mut table = [0.0; 128];
    let taps = black_box([-1.0_f32, 0.0, 9.0, 16.0, 9.0, 0.0, -1.0]);
    let cost = counter.count(&mut || defmt::assert!(StepResponse::from_taps(&taps, 4, &mut table).is_ok()));
    defmt::println!("from-taps-7/instructions {}", cost);

    // Edges of any height at every spacing from 2 to 34 samples, on slopes, and among spikes.
    let (mut worst, mut deepest) = (0, 0);
    for spacing in (64..1100).step_by(13) {
        let mut place = 1000;
        let jumps: [Jump; 48] = core::array::from_fn(|_| {
            place += spacing + (40.0 * converter.uniform()) as i32;
            (place, 2.0 * converter.uniform() - 1.0)
        });
        let samples: [f32; 1024] = core::array::from_fn(|index| {
            let spike = if converter.uniform() < 0.01 * (spacing % 3) as f32 { converter.uniform() } else { 0.0 };
            converter.sample(index, &jumps) + spike + 4e-3 * (index % 200).abs_diff(100) as f32
        });
        TRACKER.reset();
        samples.iter().for_each(|&sample| worst = worst.max(counter.count(&mut || handler(TRACKER, sample))));
        TRACKER.reset();
        deepest = deepest.max(stack(&mut || samples.iter().for_each(|&sample| handler(TRACKER, sample))));
    }
    defmt::println!("tracker/worst-call {}", worst);
    defmt::println!("tracker/stack {}", deepest);
    defmt::println!("tracker/table {}", size_of_val(FRONT_END.table()));
    firmware::finish()
}
