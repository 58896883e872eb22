//! The cost of `Quick` in `f32` with a capacity of 8, beside a transform and a running median of 9.
#![no_std]
#![no_main]

#[path = "../../../accuracy/filters.rs"]
mod filters;

use core::hint::black_box;

use cortex_m_rt::entry;
use filters::RunningMedian;
use firmware::gauge::{Counter, microfft_256, ratio};
use firmware::{Case, cases};
use ungibbs::dering::Quick;

/// What the figures' names start with.
const PREFIX: &str = if cfg!(small) { "m0-" } else { "" };

/// The mean instructions for the `cases` of `N` samples, each of which is checked.
fn usual<const N: usize>(quick: &mut Quick<f32>, counter: &mut Counter, cases: &[Case]) -> u32 {
    let mut samples = [0.0; N];
    let mut total = 0;
    for case in cases {
        samples.copy_from_slice(case.samples);
        let report = defmt::unwrap!(quick.process(&mut samples));
        case.check(&samples, report.edges());
        samples.copy_from_slice(case.samples);
        total += counter.count(&mut || _ = black_box(quick.process(black_box(&mut samples))));
    }
    let mean = total / cases.len() as u32;
    defmt::println!("{=str}quick-{}/instructions {}", PREFIX, N, mean);
    mean
}

/// The other kinds of record, and the stack.
#[cfg(not(small))]
fn kinds(quick: &mut Quick<f32>, counter: &mut Counter, transform: u32) {
    use ungibbs::dering::{Ends, QuickOptions};

    for &(name, open, records) in cases::KINDS {
        let options = QuickOptions::new(if open { Ends::Open } else { Ends::Periodic });
        let mut total = 0;
        for &(mut samples) in records {
            total += counter.count(&mut || _ = black_box(quick.process_with(&mut samples, &options)));
        }
        defmt::println!("quick-256-{=str}/microfft {}", name, ratio(total / records.len() as u32, transform));
    }
    let mut deepest = 0;
    for &(mut samples) in cases::HARD {
        deepest = deepest.max(firmware::gauge::stack(&mut || _ = black_box(quick.process(&mut samples))));
    }
    defmt::println!("quick-256/stack {}", deepest);
}

#[entry]
fn main() -> ! {
    static mut QUICK: Quick<f32> = Quick::new();
    let counter = &mut Counter::new();

    let mut short = [0.0; 64];
    short.copy_from_slice(cases::CASES_64[0].samples);
    let transform = counter.count(&mut || _ = black_box(microfft::real::rfft_64(black_box(&mut short))));
    defmt::println!(
        "{=str}quick-64/microfft {}",
        PREFIX,
        ratio(usual::<64>(QUICK, counter, &cases::CASES_64), transform)
    );

    let transform = microfft_256(counter);
    let records: &[Case] = if cfg!(small) { &cases::FEW_256 } else { &cases::CASES_256 };
    defmt::println!("{=str}quick-256/microfft {}", PREFIX, ratio(usual::<256>(QUICK, counter, records), transform));

    let mut median = RunningMedian::<f32, 9>::new(0.0);
    let running =
        counter.count(&mut || records[0].samples.iter().for_each(|&sample| _ = black_box(median.push(sample))));
    defmt::println!("{=str}median-9-256/instructions {}", PREFIX, running);
    defmt::println!("{=str}median-9-256/microfft {}", PREFIX, ratio(running, transform));

    #[cfg(not(small))]
    {
        usual::<1024>(QUICK, counter, &cases::CASES_1024);
        kinds(QUICK, counter, transform);
    }
    firmware::finish()
}
