//! A `Dering` of 4096 samples in a `static` runs on a 16 KiB stack, in a debug build.
//!
//! A program of its own, built by `tests/capi/run`, since the crate's tests are optimised.

use std::f64::consts::{PI, TAU};
use std::sync::Mutex;
use std::thread;

use ungibbs::dering::{Data, Ends, Options};
use ungibbs::{Dering, Real};

const LEN: usize = 4096;
const STACK: usize = 16 << 10;
const EDGES: [f64; 2] = [1000.3, 2900.6];

static SINGLE: Mutex<Dering<f32, LEN>> = Mutex::new(Dering::new());
static DOUBLE: Mutex<Dering<f64, LEN>> = Mutex::new(Dering::new());

/// A band-limited pulse on a wave.
fn sample(j: usize) -> f64 {
    let wave = |k: f64, x: f64| (TAU * k * (j as f64 - x) / LEN as f64).sin();
    let mode = |k: f64| (wave(k, EDGES[0]) - wave(k, EDGES[1])) / (PI * k);
    wave(2.0, 0.0) + (1..LEN / 2).map(|k| mode(k as f64)).sum::<f64>()
}

fn check<T: Real>(dering: &'static Mutex<Dering<T, LEN>>, signal: &[f64]) {
    for ends in [Ends::Periodic, Ends::Open] {
        let mut samples: Vec<T> = signal.iter().map(|&value| T::of(value)).collect();
        let work = move || {
            let mut dering = dering.lock().unwrap();
            dering.process_with(&mut samples, &Options::new(Data::BandLimited, ends)).unwrap().edges().to_vec()
        };
        let edges = thread::Builder::new().stack_size(STACK).spawn(work).unwrap().join().unwrap();
        assert_eq!(edges.len(), EDGES.len());
        assert!(edges.iter().zip(EDGES).all(|(edge, truth)| (edge.position.to_f64() - truth).abs() < 1e-3));
    }
}

fn main() {
    const { assert!(cfg!(debug_assertions), "this is a test of the debug build") };
    let signal: Vec<f64> = (0..LEN).map(sample).collect();
    check(&SINGLE, &signal);
    check(&DOUBLE, &signal);
    println!("stack: {LEN} samples in f32 and f64 ran on {STACK} bytes in a debug build");
}
