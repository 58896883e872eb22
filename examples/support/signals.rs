//! Piecewise-smooth signals whose values, modes and cell averages are all known in closed form.
#![allow(dead_code)]

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use realfft::RealFftPlanner;
use ungibbs::{Complex, Real};

pub type Random = ChaCha8Rng;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// `level` + `swing` sin(`pace` t + `phase`), from `start` to the next piece. Positions are in samples.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub start: f64,
    pub level: f64,
    pub swing: f64,
    pub pace: f64,
    pub phase: f64,
}

impl Piece {
    fn at(&self, t: f64) -> f64 {
        self.level + self.swing * (self.pace * t + self.phase).sin()
    }

    /// The integral of the piece times exp(-i `omega` t), from `from` to `to`.
    fn transform(&self, omega: f64, from: f64, to: f64) -> Complex<f64> {
        let wave = |rate: f64, phase: f64| {
            let (half, angle) = (rate * (to - from) / 2.0, phase + rate * (from + to) / 2.0);
            Complex::new(angle.cos(), angle.sin()) * (to - from) * if half == 0.0 { 1.0 } else { half.sin() / half }
        };
        let sine = wave(self.pace - omega, self.phase) - wave(-self.pace - omega, -self.phase);
        wave(-omega, 0.0) * self.level + sine * Complex::new(0.0, -self.swing / 2.0)
    }
}

/// One period of `len` samples, in sorted pieces.
#[derive(Clone, Debug)]
pub struct Signal {
    pub len: usize,
    pub pieces: Vec<Piece>,
}

/// Sorted random places on a circle of `len` samples, at least `gap` apart.
pub fn spaced(random: &mut Random, len: usize, count: usize, gap: f64) -> Vec<f64> {
    let (slack, turn) = (len as f64 - count as f64 * gap, random.random_range(0.0..len as f64));
    let mut places: Vec<f64> = (0..count).map(|_| random.random_range(0.0..slack)).collect();
    places.sort_by(f64::total_cmp);
    places
        .iter_mut()
        .zip(0..)
        .for_each(|(place, index)| *place = (*place + gap * f64::from(index) + turn) % len as f64);
    places.sort_by(f64::total_cmp);
    places
}

impl Signal {
    /// Flat pieces, each a start and a level.
    pub fn stairs(len: usize, steps: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let piece = |(start, level): (f64, f64)| Piece { start, level, swing: 0.0, pace: 0.0, phase: 0.0 };
        Self { len, pieces: steps.into_iter().map(piece).collect() }
    }

    /// Curved pieces from `starts`, with up to `cycles` of their sines in a period. Every jump is above 0.2.
    pub fn curved(random: &mut Random, len: usize, starts: &[f64], cycles: f64) -> Self {
        let mut draw = |start: f64| Piece {
            start,
            level: random.random_range(-1.0..1.0),
            swing: random.random_range(0.1..0.5),
            pace: random.random_range(cycles / 6.0..cycles) * TAU / len as f64,
            phase: random.random_range(0.0..TAU),
        };
        let mut signal = Self { len, pieces: starts.iter().map(|&start| draw(start)).collect() };
        while let Some(index) = signal.heights().iter().position(|height| height.abs() <= 0.2) {
            signal.pieces[index] = draw(starts[index]);
        }
        signal
    }

    /// `count` jumps at least 8 samples apart, between pieces of up to 3 cycles a period.
    pub fn typical(random: &mut Random, len: usize, count: usize) -> Self {
        let starts = spaced(random, len, count, 8.0);
        Self::curved(random, len, &starts, 3.0)
    }

    fn spans(&self) -> impl Iterator<Item = (&Piece, f64)> {
        let ends = self.pieces.iter().skip(1).map(|piece| piece.start).chain([self.pieces[0].start + self.len as f64]);
        self.pieces.iter().zip(ends)
    }

    pub fn positions(&self) -> Vec<f64> {
        self.pieces.iter().map(|piece| piece.start).collect()
    }

    pub fn heights(&self) -> Vec<f64> {
        let mut limits: Vec<f64> = self.spans().map(|(piece, end)| piece.at(end)).collect();
        limits.rotate_right(1);
        self.pieces.iter().zip(limits).map(|(piece, left)| piece.at(piece.start) - left).collect()
    }

    pub fn at(&self, t: f64) -> f64 {
        let t = (t - self.pieces[0].start).rem_euclid(self.len as f64) + self.pieces[0].start;
        self.pieces[self.pieces.partition_point(|piece| piece.start <= t) - 1].at(t)
    }

    pub fn points(&self) -> Vec<f64> {
        (0..self.len).map(|j| self.at(j as f64)).collect()
    }

    pub fn cell_averages(&self) -> Vec<f64> {
        let part = |low: f64| {
            let overlaps = self.spans().filter(move |&(piece, end)| piece.start < low + 1.0 && end > low);
            overlaps
                .map(move |(piece, end)| piece.transform(0.0, piece.start.max(low), end.min(low + 1.0)).re)
                .sum::<f64>()
        };
        (0..self.len)
            .map(|j| [-1.0, 0.0, 1.0].iter().map(|turn| part(j as f64 - 0.5 + turn * self.len as f64)).sum())
            .collect()
    }

    /// The Fourier coefficient c_k.
    pub fn mode(&self, k: usize) -> Complex<f64> {
        let omega = TAU * k as f64 / self.len as f64;
        self.spans().map(|(piece, end)| piece.transform(omega, piece.start, end)).sum::<Complex<f64>>()
            / self.len as f64
    }

    /// The samples behind a filter with this `gain` at each share of Nyquist below 1.
    pub fn filtered(&self, gain: impl Fn(f64) -> Complex<f64>) -> Vec<f64> {
        let mode = |k: usize| {
            if 2 * k < self.len { self.mode(k) * gain(2.0 * k as f64 / self.len as f64) } else { 0.0.into() }
        };
        let (mut modes, mut samples) = ((0..=self.len / 2).map(mode).collect::<Vec<_>>(), vec![0.0; self.len]);
        modes[0].im = 0.0;
        RealFftPlanner::new().plan_fft_inverse(self.len).process(&mut modes, &mut samples).expect("the lengths match");
        samples
    }

    pub fn band_limited(&self) -> Vec<f64> {
        self.filtered(|_| 1.0.into())
    }

    /// From `t` to the nearest jump, round the period.
    pub fn distance(&self, t: f64) -> f64 {
        let len = self.len as f64;
        self.pieces
            .iter()
            .map(|piece| ((t - piece.start + len / 2.0).rem_euclid(len) - len / 2.0).abs())
            .fold(len, f64::min)
    }

    /// The largest error of `values` that are `step` samples apart, bar those within a quarter step of a jump.
    pub fn error<T: Real>(&self, values: &[T], step: f64) -> f64 {
        let errors = values.iter().zip(0..).map(|(value, i)| (value.to_f64(), f64::from(i) * step));
        errors
            .filter(|&(_, t)| self.distance(t) > step / 4.0)
            .map(|(value, t)| (value - self.at(t)).abs())
            .fold(0.0, |worst, error| if error <= worst { worst } else { error })
    }
}

/// `values` with Gaussian noise of this `deviation`, in the float type `T`.
pub fn noisy<T: Real>(random: &mut Random, values: &[f64], deviation: f64) -> Vec<T> {
    values.iter().map(|value| T::of(value + deviation * random.sample::<f64, _>(StandardNormal))).collect()
}
