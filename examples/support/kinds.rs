//! The kinds of record whose cost is measured, on the host and on a microcontroller.

use std::f64::consts::{PI, TAU};

use rand::Rng;

use super::signals::{Random, Signal, noisy, spaced};

/// Makes a record of so many samples.
pub type Maker = fn(&mut Random, usize) -> Vec<f32>;

/// Each kind's name, whether its records are open, and its maker. All but the first and the last have four jumps
/// between curved pieces.
pub const KINDS: [(&str, bool, Maker); 7] = [
    ("no-jumps", false, no_jumps),
    ("noise-1e-2", false, |random, len| typical(random, len, 1e-2, |_| 1.0)),
    ("no-noise", false, |random, len| typical(random, len, 0.0, |_| 1.0)),
    ("rounded", false, |random, len| typical(random, len, 1e-3, |share| (-0.5 * (0.7 * PI * share).powi(2)).exp())),
    ("open", true, open),
    ("resonant", true, resonant),
    ("square-12-bit", false, square),
];

/// Four jumps at random places between curved pieces, behind a filter with this `gain`, in `noise`.
pub fn typical(random: &mut Random, len: usize, noise: f64, gain: fn(f64) -> f64) -> Vec<f32> {
    let samples = Signal::typical(random, len, 4).filtered(|share| gain(share).into());
    noisy(random, &samples, noise)
}

fn no_jumps(random: &mut Random, len: usize) -> Vec<f32> {
    let sine: Vec<f64> = (0..len).map(|j| (TAU * 3.0 * j as f64 / len as f64).sin()).collect();
    noisy(random, &sine, 1e-3)
}

/// A period of four times the length, whose first quarter has four jumps.
fn longer(random: &mut Random, len: usize) -> Signal {
    let mut starts: Vec<f64> =
        spaced(random, len * 3 / 4, 4, 8.0).iter().map(|start| start + len as f64 / 8.0).collect();
    starts.push(random.random_range(1.5..3.5) * len as f64);
    Signal::curved(random, 4 * len, &starts, 12.0)
}

fn open(random: &mut Random, len: usize) -> Vec<f32> {
    let samples = longer(random, len).band_limited();
    noisy(random, &samples[..len], 1e-3)
}

/// Behind a resonance at 0.3 of Nyquist with a damping of 0.35, which the fit cannot explain.
fn resonant(random: &mut Random, len: usize) -> Vec<f32> {
    let gain = |share: f64| ungibbs::Complex::new(1.0 - (share / 0.3).powi(2), 0.7 * share / 0.3).inv();
    let samples = longer(random, len).filtered(gain);
    noisy(random, &samples[..len], 1e-3)
}

/// Four periods of a square wave, in the counts of a 12-bit converter without noise.
fn square(random: &mut Random, len: usize) -> Vec<f32> {
    let (first, period) = (random.random_range(0.0..len as f64 / 8.0), len as f64 / 8.0);
    let signal = Signal::stairs(len, (0..8).map(|i| (first + period * f64::from(i), f64::from(i % 2))));
    signal.band_limited().iter().map(|value| (500.0 + 3000.0 * value).round() as f32).collect()
}

/// A record made to be costly: a crowd of exact, rounded or unresolvable edges, with tones and spikes.
pub fn hard(random: &mut Random, len: usize) -> Vec<f32> {
    let (count, gap) = (random.random_range(2..24.min(len / 7)), random.random_range(0.5..6.0));
    let span = (count * random.random_range(7..40)).min(len);
    let starts = spaced(random, span, count, gap);
    let (rounding, band) = (random.random_range(-1.0_f64..1.5).max(0.0), random.random_range(0.4..2.5));
    let gain = |share: f64| f64::from(share < band) * (-rounding * share * share).exp();
    let mut record = Signal::curved(random, len, &starts, len as f64 / 20.0).filtered(|share| gain(share).into());
    for _ in 0..random.random_range(-3..4) {
        let (pace, size) = (random.random_range(0.5..3.0), random.random_range(0.0..0.3));
        record.iter_mut().zip(0..).for_each(|(value, j)| *value += size * (pace * f64::from(j)).sin());
        record[random.random_range(0..len)] += 1.0;
    }
    let noise = [0.0, 1e-4, 1e-2][random.random_range(0..3)];
    noisy(random, &record, noise)
}
