//! The filters that instruments put before their samples, run directly on a finely sampled signal.

// The tests and the benchmark use parts of this.
#![allow(dead_code)]

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use rand::Rng;
use realfft::RealFftPlanner;
use ungibbs::Complex;

use super::signals::{Random, Signal, spaced};

/// The taps for each sample.
pub const RATE: usize = 32;
/// An analogue filter is cut off after this many samples.
const ANALOGUE_SPAN: usize = 64;
/// The samples at each end of a record into which an edge outside it may ring.
pub const MARGIN: usize = 32;

/// An impulse response whose sum is 1.
#[derive(Clone)]
pub struct FrontEnd {
    pub taps: Vec<f64>,
}

impl FrontEnd {
    fn new(taps: impl Iterator<Item = f64>) -> Self {
        let taps: Vec<f64> = taps.collect();
        let sum: f64 = taps.iter().sum();
        Self { taps: taps.into_iter().map(|tap| tap / sum).collect() }
    }

    /// A converter's decimator: a sinc with this `corner` in cycles a sample, under a Blackman window of `span` samples.
    pub fn linear_phase(corner: f64, span: usize) -> Self {
        Self::new((0..=span * RATE).map(|k| k as f64 / RATE as f64 - span as f64 / 2.0).map(|t| {
            let (x, angle) = (TAU * corner * t, TAU * t / span as f64);
            (if x == 0.0 { 1.0 } else { x.sin() / x }) * (0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos())
        }))
    }

    /// The filter of the same gain and the least delay, by folding the cepstrum.
    pub fn minimum_phase(corner: f64, span: usize) -> Self {
        const LEN: usize = 1 << 15;
        let (mut planner, mut values) = (RealFftPlanner::<f64>::new(), Self::linear_phase(corner, span).taps);
        let (forward, inverse) = (planner.plan_fft_forward(LEN), planner.plan_fft_inverse(LEN));
        let mut modes = forward.make_output_vec();
        let mut through = |values: &mut Vec<f64>, change: fn(Complex<f64>) -> Complex<f64>| {
            forward.process(values, &mut modes).expect("the lengths match");
            modes.iter_mut().for_each(|mode| *mode = change(*mode) / LEN as f64);
            inverse.process(&mut modes, values).expect("the lengths match");
        };
        values.resize(LEN, 0.0);
        through(&mut values, |mode| (mode.norm() + 1e-7).ln().into());
        values[1..LEN / 2].iter_mut().for_each(|value| *value *= 2.0);
        values[LEN / 2 + 1..].fill(0.0);
        through(&mut values, Complex::exp);
        Self::new(values.into_iter().take(span * RATE + 1))
    }

    /// An analogue filter with these distinct `poles`, in radians a sample, by partial fractions.
    pub fn analogue(poles: &[Complex<f64>]) -> Self {
        let residue = |&pole: &Complex<f64>| {
            poles.iter().filter(|&&other| other != pole).map(|other| (pole - other).inv()).product::<Complex<f64>>()
        };
        let at = |t: f64| poles.iter().map(|pole| (residue(pole) * (pole * t).exp()).re).sum::<f64>();
        Self::new((0..ANALOGUE_SPAN * RATE).map(|k| at((k as f64 + 0.5) / RATE as f64)))
    }

    /// Nothing rings: a Gaussian of this deviation in samples.
    pub fn gaussian(width: f64) -> Self {
        Self::new((0..=20 * RATE).map(|k| (-0.5 * ((k as f64 / RATE as f64 - 10.0) / width).powi(2)).exp()))
    }

    fn delay(&self) -> f64 {
        self.taps.iter().zip(0..).map(|(tap, k)| tap * f64::from(k)).sum()
    }

    /// The response to a step at `time` = 0, with the delay taken out.
    pub fn step(&self, time: f64) -> f64 {
        let end = time * RATE as f64 + self.delay() + 0.5;
        self.taps.iter().zip(0..).map(|(tap, k)| tap * (end - f64::from(k)).clamp(0.0, 1.0)).sum()
    }

    /// The samples of the `signal` behind the filter, with the delay taken out.
    pub fn record(&self, signal: &Signal) -> Vec<f64> {
        let (rate, count) = (RATE as f64, self.taps.len());
        let start = self.delay() - (count - 1) as f64;
        let mut fine: Vec<f64> = (0..signal.len * RATE + count).map(|m| signal.at((start + m as f64) / rate)).collect();
        // A fine cell with a jump in it gets its share of each side.
        for (place, height) in signal.positions().into_iter().zip(signal.heights()) {
            for turn in [-1.0, 0.0, 1.0] {
                let x = (place + turn * signal.len as f64) * rate - start;
                if let Some(value) = fine.get_mut(x.round() as usize).filter(|_| x > 0.0) {
                    let after =
                        (signal.at((start + x.round()) / rate) - signal.at(place + 1e-9)).abs() < height.abs() / 2.0;
                    *value += height * (x.round() + 0.5 - x - f64::from(u8::from(after)));
                }
            }
        }
        (0..signal.len)
            .map(|j| self.taps.iter().rev().zip(&fine[j * RATE..]).map(|(tap, value)| tap * value).sum())
            .collect()
    }

    /// The times round an edge in which it rises from 10% to 90%, and half a sample more.
    pub fn rise(&self) -> Range<f64> {
        let times = || (0..160).map(|k| f64::from(k) / 20.0);
        let start = times().find(|&t| self.step(-t) < 0.1).unwrap_or(8.0) + 0.5;
        let end = times().find(|&t| self.step(t) > 0.9).unwrap_or(8.0) + 0.5;
        -start..end
    }

    /// The [`overshoot`] of `values`, bar [`MARGIN`] samples at each end.
    pub fn error(&self, signal: &Signal, values: &[f64]) -> f64 {
        overshoot(signal, values, MARGIN..values.len() - MARGIN, self.rise())
    }
}

/// The largest distance of these `samples` of `values` from the `signal`. During the `rise` of an edge, any value
/// between its two sides is right.
pub fn overshoot(signal: &Signal, values: &[f64], samples: Range<usize>, rise: Range<f64>) -> f64 {
    let (len, positions, heights) = (signal.len as f64, signal.positions(), signal.heights());
    let distance = |j: usize| {
        let (time, truth) = (j as f64, signal.at(j as f64));
        let since = |place: &f64| time - place - len * ((time - place) / len).round();
        let rising = positions.iter().map(since).zip(&heights).find(|(since, _)| rise.contains(since));
        let other = rising.map_or(truth, |(since, height)| if since < 0.0 { truth + height } else { truth - height });
        (values[j] - values[j].clamp(truth.min(other), truth.max(other))).abs()
    };
    samples.map(distance).fold(0.0, |most, error| if error <= most { most } else { error })
}

/// The poles of a Butterworth filter whose `corner` is in cycles a sample.
pub fn butterworth(order: usize, corner: f64) -> Vec<Complex<f64>> {
    let angles = (0..order).map(|k| PI * (k as f64 + 0.5) / order as f64);
    angles.map(|angle| Complex::new(-angle.sin(), angle.cos()) * TAU * corner).collect()
}

/// The poles of a resonance at this `frequency` in cycles a sample.
pub fn resonance(damping: f64, frequency: f64) -> [Complex<f64>; 2] {
    let pole = Complex::new(-damping, (1.0 - damping * damping).sqrt()) * TAU * frequency;
    [pole, pole.conj()]
}

/// A name, and a way to draw a filter of that kind.
pub type Kind = (&'static str, fn(&mut Random) -> FrontEnd);

pub const KINDS: [Kind; 5] = [
    ("linear phase", |random| FrontEnd::linear_phase(random.random_range(0.2..0.45), random.random_range(24..48))),
    ("half band", |random| FrontEnd::linear_phase(0.5, random.random_range(20..40))),
    ("minimum phase", |random| FrontEnd::minimum_phase(random.random_range(0.25..0.45), random.random_range(24..40))),
    ("Butterworth", |random| {
        FrontEnd::analogue(&butterworth(random.random_range(4..9), random.random_range(0.15..0.3)))
    }),
    ("resonance", |random| {
        FrontEnd::analogue(&resonance(random.random_range(0.25..0.45), random.random_range(0.1..0.2)))
    }),
];

/// `count` edges between curved pieces, at least 56 samples apart and 64 from the ends.
pub fn curved(random: &mut Random, len: usize, count: usize) -> Signal {
    let starts: Vec<f64> = spaced(random, len - 128, count, 56.0).into_iter().map(|place| place + 64.0).collect();
    Signal::curved(random, len, &starts, len as f64 / 512.0)
}

/// Random bits of this `width` in samples, between idle stretches of 64.
pub fn serial(random: &mut Random, len: usize, width: f64) -> Signal {
    let places = (0..((len - 128) as f64 / width) as usize).map(|bit| 64.3 + width * bit as f64);
    let mut changes: Vec<f64> = places.filter(|_| random.random_bool(0.5)).collect();
    changes.truncate(changes.len() & !1);
    Signal::stairs(len, changes.into_iter().zip([1.0, 0.0].into_iter().cycle()))
}
