//! Deringing beside one `realfft` transform of the same length, in `f32`.

#[path = "../../examples/support/kinds.rs"]
pub mod kinds;
#[path = "../../examples/support/signals.rs"]
pub mod signals;

use std::hint::black_box;

use realfft::RealFftPlanner;
use signals::{Signal, noisy, seeded, spaced};
use ungibbs::dering::{Data, Ends, Options, Stream};
use ungibbs::{Dering, heap};

use crate::timing::seconds;

/// Signals in each mean.
const SIGNALS: usize = 128;
const NOISE: f64 = 1e-3;
const PERIODIC: Options<'static, f32> = Options::new(Data::BandLimited, Ends::Periodic);

/// The mean time of `work` on copies of the `records` over that of a transform of each.
pub fn ratio(records: &[Vec<f32>], mut work: impl FnMut(&mut [f32])) -> f64 {
    let fft = RealFftPlanner::<f32>::new().plan_fft_forward(records[0].len());
    let (mut ours, mut theirs) = (records[0].clone(), records[0].clone());
    let (mut modes, mut scratch) = (fft.make_output_vec(), fft.make_scratch_vec());
    let (ours, peer) = seconds(
        || {
            for record in records {
                ours.copy_from_slice(record);
                work(black_box(&mut ours));
            }
        },
        || {
            for record in records {
                theirs.copy_from_slice(record);
                fft.process_with_scratch(black_box(&mut theirs), &mut modes, &mut scratch).expect("the lengths match");
            }
        },
    );
    ours / peer
}

/// Four jumps at random places between curved pieces, in noise.
fn reference(len: usize) -> Vec<Vec<f32>> {
    records(len, |random, len| kinds::typical(random, len, NOISE, |_| 1.0))
}

fn records(len: usize, make: kinds::Maker) -> Vec<Vec<f32>> {
    let mut random = seeded(1);
    (0..SIGNALS).map(|_| make(&mut random, len)).collect()
}

fn blocks<const N: usize>() {
    let mut dering = Box::new(Dering::<f32, N>::new());
    let mut process = |samples: &mut [f32]| _ = black_box(dering.process(samples).expect("the samples are finite"));
    println!("dering-{N}/realfft {:.2}", ratio(&reference(N), &mut process));

    for (name, open, make) in kinds::KINDS {
        let options = Options::new(Data::BandLimited, if open { Ends::Open } else { Ends::Periodic });
        let ratio = ratio(&records(N, make), |samples| _ = black_box(dering.process_with(samples, &options)));
        println!("dering-{N}-{name}/realfft {ratio:.2}");
    }
    for (name, options) in [("worst", PERIODIC), ("worst-limit-20", PERIODIC.work_limit(20))] {
        let ratio = ratio(&[costliest(N, &mut dering, &options)], |samples| {
            _ = black_box(dering.process_with(samples, &options))
        });
        println!("dering-{N}-{name}/realfft {ratio:.0}");
    }
    let limited = PERIODIC.work_limit(20);
    let cut = |mut record: Vec<f32>| dering.process_with(&mut record, &limited).is_ok_and(|report| report.cut_short());
    println!(
        "dering-{N}-limit-20/cut-short {} of {SIGNALS}",
        reference(N).into_iter().map(cut).filter(|&cut| cut).count()
    );
}

/// The costliest over the cheapest of 16 turns of the same records round their period.
fn places() {
    let (mut dering, mut records) = (Dering::<f32, 256>::new(), reference(256));
    let (mut least, mut most) = (f64::MAX, 0.0_f64);
    for _ in 0..16 {
        records.iter_mut().for_each(|record| record.rotate_left(17));
        let ratio = ratio(&records, |samples| _ = black_box(dering.process(samples)));
        (least, most) = (least.min(ratio), most.max(ratio));
    }
    println!("dering-256-costliest-place/cheapest {:.2}", most / least);
}

/// The slowest of many records made to be hard.
fn costliest<const N: usize>(len: usize, dering: &mut Dering<f32, N>, options: &Options<'_, f32>) -> Vec<f32> {
    let mut random = seeded(3);
    let timed = (0..300).map(|_| {
        let record = kinds::hard(&mut random, len);
        let time = (0..3).map(|_| {
            let (mut samples, start) = (record.clone(), std::time::Instant::now());
            black_box(dering.process_with(&mut samples, options).is_ok());
            start.elapsed()
        });
        (time.min(), record)
    });
    timed.max_by_key(|(time, _)| *time).map(|(_, record)| record).unwrap_or_default()
}

/// Half a million and five million samples with an edge in every hundred, through blocks of 512.
fn stream() {
    let mut random = seeded(4);
    let starts = spaced(&mut random, 25_000, 250, 8.0);
    let samples = Signal::curved(&mut random, 25_000, &starts, 300.0).band_limited();
    let period: Vec<f32> = noisy(&mut random, &samples, NOISE);
    let options = Options::new(Data::BandLimited, Ends::Open);
    let run = |periods: usize| {
        let (mut stream, mut output) = (Box::new(Stream::<f32, 512, 16>::new()), [0.0; 1000]);
        for chunk in std::iter::repeat_n(period.chunks(output.len()), periods).flatten() {
            stream.push(chunk, &options, &mut output, |edge| _ = black_box(edge)).expect("the samples are finite");
        }
    };
    let (long, short) = seconds(|| run(200), || run(20));
    println!("stream-10x/stream {:.2}", long / short);
    println!("stream/samples-per-second {:.3e}", 200.0 * period.len() as f64 / long);
    println!("stream/bytes {} at any length", size_of::<Stream<f32, 512, 16>>());
}

pub fn run() {
    blocks::<64>();
    blocks::<256>();
    blocks::<1024>();
    blocks::<4096>();
    places();
    let mut dering = heap::Dering::new(1000).expect("the length is allowed");
    println!(
        "dering-1000-heap/realfft {:.2}",
        ratio(&reference(1000), |samples| _ = black_box(dering.process(samples)))
    );
    stream();
}
