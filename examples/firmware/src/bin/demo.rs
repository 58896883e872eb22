//! Deringing as firmware would use it: state in a `static`, a stream fed block by block, and logs through defmt.
#![no_std]
#![no_main]

use cortex_m_rt::entry;
use firmware::{TOLERANCE, cases};
use ungibbs::Dering;
use ungibbs::dering::{Data, Ends, Options, Stream};
#[cfg(not(small))]
use ungibbs::solve::{Burgers, Eno, Solver};

/// The Cortex-M0 board has 16 KiB of RAM in all.
const RECORD: usize = if cfg!(small) { 64 } else { 256 };
const BLOCK: usize = if cfg!(small) { 128 } else { 512 };
const CAPACITY: usize = if cfg!(small) { 4 } else { 16 };
/// Samples in each half of a DMA buffer.
const HALF: usize = 40;
const OPEN: Options<'static, f32> = Options::new(Data::BandLimited, Ends::Open);

/// One period, in place.
fn record(dering: &mut Dering<f32, RECORD, 4>) -> Result<(), ungibbs::Error> {
    let case = if cfg!(small) { &cases::CASES_64[0] } else { &cases::CASES_256[0] };
    let mut samples = [0.0; RECORD];
    samples.copy_from_slice(case.samples);
    let report = dering.process(&mut samples)?;
    for edge in report.edges() {
        defmt::info!("{}", edge);
    }
    case.check(&samples, report.edges());
    samples[3] = f32::NAN;
    defmt::info!("a bad sample: {}", dering.process(&mut samples).err());
    Ok(())
}

/// What the handler of a DMA's half-transfer interrupt would do.
fn on_half_transfer(
    stream: &mut Stream<f32, BLOCK, CAPACITY>,
    half: &[f32],
    clean: &mut [f32; HALF],
    edges: &mut usize,
) -> Result<usize, ungibbs::Error> {
    stream.push(half, &OPEN, clean, |edge| {
        defmt::info!("{} at sample {} + {}", edge.edge().height, edge.sample(), edge.edge().position);
        *edges += 1;
    })
}

/// A record of 2000 samples that repeats; the second time round is checked.
fn stream(stream: &mut Stream<f32, BLOCK, CAPACITY>) -> Result<(), ungibbs::Error> {
    let case = &cases::STREAMS[0];
    let (len, mut clean, mut sent, mut edges, mut worst) = (case.samples.len(), [0.0; HALF], 0, 0, 0.0_f32);
    for half in case.samples.chunks(HALF).cycle().take(2 * len / HALF) {
        let written = on_half_transfer(stream, half, &mut clean, &mut edges)?;
        for &value in &clean[..written] {
            worst = worst.max(if sent > 50 { case.error(sent % len, value) } else { 0.0 });
            sent += 1;
        }
    }
    defmt::info!("{}: {} samples out, {} edges, largest error {}", OPEN, sent, edges, worst);
    defmt::assert!(worst < TOLERANCE && edges > case.edges.len());
    Ok(())
}

/// Burgers' equation from a square wave. The shock moves at the mean of its two sides.
#[cfg(not(small))]
fn solver(eno: &mut Eno<f32, 32, Burgers>) -> Result<(), ungibbs::Error> {
    let start: [f32; 32] = core::array::from_fn(|cell| if (4..16).contains(&cell) { 1.0 } else { 0.0 });
    eno.set_values(&start)?;
    eno.advance_to(1.0)?;
    let expected = 15.5 + 0.5 * 32.0 / core::f32::consts::TAU;
    let shock = eno.edges().find(|edge| edge.height < -0.5);
    defmt::info!("shock: {}, expected at {}", shock, expected);
    defmt::assert!(shock.is_some_and(|shock| (shock.position - expected).abs() < 0.1));
    Ok(())
}

#[entry]
fn main() -> ! {
    // `entry` turns these into safe references. They are all zero bytes, so they cost no flash.
    static mut DERING: Dering<f32, RECORD, 4> = Dering::new();
    static mut STREAM: Stream<f32, BLOCK, CAPACITY> = Stream::new();
    #[cfg(not(small))]
    static mut ENO: Eno<f32, 32, Burgers> = Eno::new(Burgers);

    defmt::unwrap!(record(DERING));
    defmt::unwrap!(stream(STREAM));
    #[cfg(not(small))]
    defmt::unwrap!(solver(ENO));
    defmt::println!("firmware: all results are right");
    firmware::finish()
}
