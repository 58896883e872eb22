//! The cost of the reference case: 256 samples in `f32`, periodic, with four jumps between curved pieces, in noise.
#![no_std]
#![no_main]

use core::hint::black_box;

use cortex_m_rt::entry;
use firmware::cases::{CASES_256, SMOOTH};
use firmware::gauge::{Counter, stack};
use ungibbs::Dering;

#[entry]
fn main() -> ! {
    static mut DERING: Dering<f32, 256> = Dering::new();

    let mut counter = Counter::new();
    let mut samples = [0.0; 256];

    samples.copy_from_slice(CASES_256[0].samples);
    let fft = counter.count(&mut || _ = black_box(microfft::real::rfft_256(black_box(&mut samples)))) as f32;

    // The first call also builds tables. Each record is checked, and gauged for stack, before it is counted.
    let (mut total, mut deepest) = (0, 0);
    for case in &CASES_256 {
        samples.copy_from_slice(case.samples);
        let report = defmt::unwrap!(DERING.process(&mut samples));
        case.check(&samples, report.edges());
        samples.copy_from_slice(case.samples);
        total += counter.count(&mut || _ = black_box(DERING.process(&mut samples)));
        // Clipping and a spike take the search down its longest paths.
        samples
            .iter_mut()
            .zip(case.samples)
            .for_each(|(sample, value)| *sample = value.min(0.5) + if value.to_bits() % 64 == 0 { 1.0 } else { 0.0 });
        deepest = deepest.max(stack(&mut || _ = black_box(DERING.process(&mut samples))));
    }
    let mut smooth = 0;
    for record in &SMOOTH {
        samples = *record;
        smooth += counter.count(&mut || _ = black_box(DERING.process(&mut samples)));
        defmt::assert!(samples == *record);
    }
    let mean = total / CASES_256.len() as u32;
    defmt::println!("microfft-256/instructions {}", fft as u32);
    defmt::println!("dering-256/instructions {}", mean);
    defmt::println!("dering-256/microfft {}", (100.0 * mean as f32 / fft) as u32 as f32 / 100.0);
    defmt::println!(
        "dering-256-no-jumps/microfft {}",
        (100.0 * smooth as f32 / SMOOTH.len() as f32 / fft) as u32 as f32 / 100.0
    );
    defmt::println!("dering-256/stack {}", deepest);
    firmware::finish()
}
