//! Learning beside one `realfft` transform of the same length, and the tracker beside a running median, in `f32`.

#![allow(clippy::duplicate_mod)]

#[path = "../../examples/accuracy/filters.rs"]
mod filters;
#[path = "../../examples/accuracy/front_ends.rs"]
mod front_ends;
#[path = "../../examples/support/signals.rs"]
mod signals;

use std::hint::black_box;

use filters::RunningMedian;
use front_ends::{FrontEnd, RATE, curved, serial};
use rand::Rng;
use realfft::RealFftPlanner;
use signals::{Signal, noisy, seeded};
use ungibbs::dering::{Data, Ends};
use ungibbs::heap;
use ungibbs::instrument::{Learner, RestorerOptions, StepResponse, Tracker};

use crate::timing::{ratio, seconds};

const NOISE: f64 = 1e-3;
const AUDIO_RATE: usize = 48_000;
const OPEN: RestorerOptions<'static, f32> = RestorerOptions::new(Data::BandLimited, Ends::Open);

fn record(front_end: &FrontEnd, signal: &Signal) -> Vec<f32> {
    noisy(&mut seeded(1), &front_end.record(signal), NOISE)
}

/// An edge in every hundred samples.
fn typical(front_end: &FrontEnd, len: usize) -> Vec<f32> {
    record(front_end, &curved(&mut seeded(2), len, len / 100))
}

fn learning(front_end: &FrontEnd) {
    let (samples, fft) = (typical(front_end, 1024), RealFftPlanner::<f32>::new().plan_fft_forward(1024));
    let (mut copy, mut modes, mut scratch) = (samples.clone(), fft.make_output_vec(), fft.make_scratch_vec());
    let mut transform = || {
        copy.copy_from_slice(&samples);
        fft.process_with_scratch(black_box(&mut copy), &mut modes, &mut scratch).expect("the lengths match");
    };
    let mut learner = Box::new(Learner::<f32>::new());
    let learn = || {
        learner.reset();
        learner.observe(&samples).expect("the samples are finite");
        black_box(learner.learn().expect("the edges share a response"));
    };
    ratio("learn-1024/realfft", learn, &mut transform);
    println!("learn-1024/bytes {}", size_of::<Learner<f32>>());

    let (mut restorer, mut values) = (heap::Restorer::new(1024).expect("the length is in range"), samples.clone());
    let mut restore = |options: &RestorerOptions<'_, f32>| {
        values.copy_from_slice(&samples);
        black_box(restorer.process_with(&mut values, options).expect("the samples are finite"));
    };
    ratio("restore-1024/realfft", || restore(&OPEN), &mut transform);
    let told = OPEN.step_response(learner.response().expect("it has been learnt"));
    ratio("restore-1024-told/realfft", || restore(&told), &mut transform);
}

/// The time a sample of streams of growing length, over that of the shortest.
fn growth(front_end: &FrontEnd) {
    let (samples, len) = (typical(front_end, 1 << 14), 1 << 14);
    let mut streams = [(); 2].map(|()| heap::RestorerStream::new(2048).expect("the length is in range"));
    let run = |stream: &mut heap::RestorerStream<f32>, times: usize| {
        stream.reset();
        let mut output = vec![0.0; len];
        for _ in 0..times {
            stream.push(&samples, &OPEN, black_box(&mut output), drop).expect("all is finite");
        }
        stream.flush(&OPEN, black_box(&mut output), drop).expect("the options are good");
    };
    for times in [4, 16] {
        let [long, short] = &mut streams;
        let (long, short) = seconds(|| run(long, times), || run(short, 1));
        println!("restore-stream-{}/stream-{len} {:.2} a sample", times * len, long / short / times as f64);
    }
}

/// Two seconds of timecode at 48 kHz, whose edges are 12 or 24 samples apart, in the counts of 16 bits. Each edge rises in
/// three steps of up to `irregularity` samples.
fn timecode(front_end: &FrontEnd, irregularity: f64) -> Vec<f64> {
    let mut random = seeded(5);
    let mut steps = Vec::new();
    let mut time = 100.3;
    let mut level = 1.0;
    while time < (2 * AUDIO_RATE - 100) as f64 {
        for share in [0.3, 0.7, 1.0] {
            steps.push((
                time + (share - 0.3) * irregularity * random.random_range(0.9..1.1),
                level * (2.0 * share - 1.0),
            ));
        }
        level = -level;
        time += if random.random_bool(0.5) { 12.012 } else { 24.024 };
    }
    let samples: Vec<f64> = noisy(&mut random, &front_end.record(&Signal::stairs(2 * AUDIO_RATE, steps)), NOISE);
    samples.into_iter().map(|sample| (sample * 16_000.0).round()).collect()
}

/// The speed on timecode, as the `dering` program runs it, and a running median's.
fn real_time() {
    let options = RestorerOptions::new(Data::BandLimited, Ends::Open).fallback();
    let (linear, minimum) = (FrontEnd::linear_phase(0.45, 32), FrontEnd::minimum_phase(0.35, 32));
    for (name, samples) in [
        ("linear", timecode(&linear, 0.0)),
        ("minimum", timecode(&minimum, 0.0)),
        ("irregular", timecode(&minimum, 2.0)),
    ] {
        let mut stream = heap::RestorerStream::new(2048).expect("the length is in range");
        let mut output = vec![0.0; samples.len()];
        let mut median = RunningMedian::<f64, 9>::new(0.0);
        let restore = || {
            stream.reset();
            stream.preview(&samples).expect("all is finite");
            stream.push(&samples, &options, black_box(&mut output), drop).expect("all is finite");
        };
        let (ours, peer) = seconds(restore, || samples.iter().for_each(|&sample| _ = black_box(median.push(sample))));
        println!("timecode-{name}/real-time {:.1}, /median-9 {:.0}", 2.0 / ours, ours / peer);
    }
}

fn tracking(front_end: &FrontEnd) {
    let (taps, mut buffer): (Vec<f32>, _) = (front_end.taps.iter().map(|&tap| tap as f32).collect(), [0.0; 128]);
    let response = StepResponse::from_taps(&taps, RATE, &mut buffer).expect("the filter is a low-pass");
    let inputs = [
        ("quiet", noisy(&mut seeded(3), &[0.0; 1 << 14], NOISE)),
        ("edge-per-100", typical(front_end, 1 << 14)),
        ("serial", record(front_end, &serial(&mut seeded(4), 1 << 14, 6.1))),
    ];
    for (name, samples) in inputs {
        let (mut tracker, mut median) = (Tracker::<f32>::new(response), RunningMedian::<f32, 9>::new(0.0));
        ratio(
            &format!("tracker-{name}/median-9"),
            || samples.iter().for_each(|&sample| _ = black_box(tracker.push(sample).expect("the sample is finite").0)),
            || samples.iter().for_each(|&sample| _ = black_box(median.push(sample))),
        );
    }
}

pub fn run() {
    let front_end = FrontEnd::minimum_phase(0.35, 32);
    learning(&front_end);
    growth(&front_end);
    real_time();
    tracking(&FrontEnd::linear_phase(0.35, 32));
}
