//! A `Dering` of 4096 samples in a `static` runs on a 16 KiB stack in `f32`, and on 18 KiB in `f64`, in a debug build.
//!
//! A program of its own, built by `scripts/check_c.sh`, since the crate's tests are optimised.

use std::f64::consts::{PI, TAU};
use std::hint::black_box;
use std::sync::Mutex;
use std::{ptr, thread};

use ungibbs::dering::{Data, Ends, Options};
use ungibbs::{Dering, Real};

const LEN: usize = 4096;
const SINGLE_STACK: usize = 16 << 10;
const DOUBLE_STACK: usize = 18 << 10;
const PAINTED: usize = 1 << 20;
const EDGES: [f64; 2] = [1000.3, 2900.6];

static SINGLE: Mutex<Dering<f32, LEN>> = Mutex::new(Dering::new());
static DOUBLE: Mutex<Dering<f64, LEN>> = Mutex::new(Dering::new());

/// A band-limited pulse on a wave.
fn sample(j: usize) -> f64 {
    let wave = |k: f64, x: f64| (TAU * k * (j as f64 - x) / LEN as f64).sin();
    let mode = |k: f64| (wave(k, EDGES[0]) - wave(k, EDGES[1])) / (PI * k);
    wave(2.0, 0.0) + (1..LEN / 2).map(|k| mode(k as f64)).sum::<f64>()
}

/// The bytes of stack that `work` uses: paints the free stack, and finds the deepest byte that has changed.
///
/// A thread that asks for 16 KiB would prove less, as the system rounds its stack up.
#[inline(never)]
fn stack_of(work: &mut dyn FnMut()) -> usize {
    const PAINT: u8 = 0xA5;
    /// Left alone, for the frames of the painting itself.
    const SPARED: usize = 2048;
    let marker = 0_u8;
    let top = black_box(&raw const marker).expose_provenance();
    let byte = |depth: usize| ptr::with_exposed_provenance_mut::<u8>(top - depth);
    // SAFETY: these bytes lie in this thread's stack, below every live frame.
    (SPARED..PAINTED).for_each(|depth| unsafe { byte(depth).write_volatile(PAINT) });
    work();
    // SAFETY: as above.
    (SPARED..PAINTED).rfind(|&depth| unsafe { byte(depth).read_volatile() } != PAINT).unwrap_or(SPARED)
}

fn deepest<T: Real>(dering: &Mutex<Dering<T, LEN>>, signal: &[f64]) -> usize {
    let depths = [Ends::Periodic, Ends::Open].map(|ends| {
        let mut samples: Vec<T> = signal.iter().map(|&value| T::of(value)).collect();
        let (mut dering, options) = (dering.lock().unwrap(), Options::new(Data::BandLimited, ends));
        let mut edges = Vec::new();
        let depth = stack_of(&mut || edges = dering.process_with(&mut samples, &options).unwrap().edges().to_vec());
        assert_eq!(edges.len(), EDGES.len());
        assert!(edges.iter().zip(EDGES).all(|(edge, truth)| (edge.position.to_f64() - truth).abs() < 1e-3));
        depth
    });
    depths[0].max(depths[1])
}

fn main() {
    const { assert!(cfg!(debug_assertions), "this is a test of the debug build") };
    let signal: Vec<f64> = (0..LEN).map(sample).collect();
    let measure = move || (deepest(&SINGLE, &signal), deepest(&DOUBLE, &signal));
    let (single, double) = thread::Builder::new().stack_size(2 * PAINTED).spawn(measure).unwrap().join().unwrap();
    println!("dering-4096/debug-stack {single} bytes in f32, {double} in f64");
    assert!(single <= SINGLE_STACK && double <= DOUBLE_STACK);
}
