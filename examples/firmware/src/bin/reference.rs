//! The cost of 256 samples in `f32`. The reference case is periodic, with four jumps between curved pieces, in noise.
#![no_std]
#![no_main]

use core::hint::black_box;

use cortex_m_rt::entry;
use firmware::cases::{CASES_256, HARD, KINDS};
use firmware::gauge::{Counter, microfft_256, ratio, stack};
use ungibbs::dering::{Data, Dering, Ends, Options};

#[entry]
fn main() -> ! {
    static mut DERING: Dering<f32, 256> = Dering::new();

    let mut counter = Counter::new();
    let mut samples = [0.0; 256];

    let transform = microfft_256(&mut counter);
    let ratio = |instructions: u32| ratio(instructions, transform);
    defmt::println!("microfft-256/instructions {}", transform);

    // The first call also builds tables. Each record is checked before it is counted.
    let (mut total, mut most) = (0, 0);
    for case in &CASES_256 {
        samples.copy_from_slice(case.samples);
        let report = defmt::unwrap!(DERING.process(&mut samples));
        case.check(&samples, report.edges());
        samples.copy_from_slice(case.samples);
        let count = counter.count(&mut || _ = black_box(DERING.process(&mut samples)));
        (total, most) = (total + count, most.max(count));
    }
    defmt::println!("dering-256/instructions {}", total / CASES_256.len() as u32);
    defmt::println!("dering-256/microfft {}", ratio(total / CASES_256.len() as u32));
    defmt::println!("dering-256/worst {}", ratio(most));

    let options = |open: bool| Options::new(Data::BandLimited, if open { Ends::Open } else { Ends::Periodic });
    let mut cost = |record: &[f32; 256], options: &Options<'_, f32>| {
        let mut samples = *record;
        counter.count(&mut || _ = black_box(DERING.process_with(&mut samples, options)))
    };
    let (mut unlimited, mut limited) = (0, 0);
    for &(name, open, records) in KINDS {
        let (mut total, mut most) = (0, 0);
        for record in records {
            let count = cost(record, &options(open));
            (total, most) = (total + count, most.max(count));
            limited = limited.max(cost(record, &options(open).work_limit(20)));
        }
        defmt::println!("dering-256-{=str}/microfft {}", name, ratio(total / records.len() as u32));
        defmt::println!("dering-256-{=str}/worst {}", name, ratio(most));
    }
    for (index, record) in HARD.iter().enumerate() {
        limited =
            limited.max(cost(record, &options(false).work_limit(20))).max(cost(record, &options(true).work_limit(20)));
        if index < 24 {
            unlimited = unlimited.max(cost(record, &options(index % 2 == 0)));
        }
    }
    defmt::println!("dering-256-hard/worst {}", ratio(unlimited));
    defmt::println!("dering-256-limit-20/worst {}", ratio(limited));

    let mut surveyed = 0;
    for &(_, open, records) in KINDS {
        for record in records {
            surveyed = surveyed.max(cost(record, &options(open).work_limit(80)));
        }
    }
    defmt::println!("dering-256-limit-80/worst {}", ratio(surveyed));

    let mut deepest = 0;
    for (index, record) in HARD.iter().enumerate().take(24) {
        samples = *record;
        deepest =
            deepest.max(stack(&mut || _ = black_box(DERING.process_with(&mut samples, &options(index % 2 == 0)))));
    }
    defmt::println!("dering-256/stack {}", deepest);
    firmware::finish()
}
