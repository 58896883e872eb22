//! Stable filters, and steps behind them. Their responses are summed here, without the library.

use std::f64::consts::PI;

use arbitrary::Arbitrary;
use ungibbs::instrument::StepResponse;
use ungibbs::{Complex, Error, Real};

/// A FIR filter runs at this many times the rate of the samples.
const RATE: usize = 8;

/// A recipe for a stable filter that passes a constant.
#[derive(Arbitrary, Debug)]
pub enum FrontEnd {
    /// The damping and the frequency of each pole, and of each zero in either half plane. Each has its conjugate.
    Analogue((u8, u8), [Option<(u8, u8)>; 3], [Option<(i8, u8)>; 2]),
    /// A sinc under a window that reaches unequally far to its sides, and the delay and the gain of each echo.
    Windowed { cutoff: u8, reach: [u8; 2], taper: u8, echoes: [Option<(u8, i8)>; 2] },
    /// Any taps after the first, and the time that each is held for.
    Taps(u8, [Option<i8>; 12]),
}

pub enum Filter {
    /// The step response is 1 + Σ residue exp(pole t).
    Analogue { poles: Vec<Complex<f64>>, zeros: Vec<Complex<f64>>, residues: Vec<Complex<f64>> },
    /// The running sum of the taps, from 0 to 1.
    Digital(Vec<f64>),
}

/// The root at `re`, and if its `frequency` is high enough, the pair.
fn roots(re: f64, frequency: u8) -> Vec<Complex<f64>> {
    let root = Complex::new(re, f64::from(frequency) / 64.0);
    if frequency < 12 { vec![re.into()] } else { vec![root, root.conj()] }
}

impl FrontEnd {
    pub fn filter(&self) -> Filter {
        match *self {
            Self::Analogue(first, poles, zeros) => {
                // No two are equal, so each has a residue.
                let pole = |((damping, frequency), index): ((u8, u8), i32)| {
                    roots(-0.05 * ((f64::from(damping / 8) + f64::from(index) / 4.0) / 7.0).exp(), frequency)
                };
                let poles: Vec<_> =
                    [first].into_iter().chain(poles.into_iter().flatten()).zip(0..).flat_map(pole).collect();
                let zeros = zeros.into_iter().flatten().map(|(re, im)| roots((f64::from(re) + 0.5) / 24.0, im));
                let zeros = zeros.fold(Vec::new(), |kept, new| {
                    if kept.len() + new.len() < poles.len() { [kept, new].concat() } else { kept }
                });
                let factors = |roots: &[Complex<f64>], s: Complex<f64>| -> Complex<f64> {
                    roots.iter().filter(|&&root| root != s).map(|root| 1.0 - s / root).product()
                };
                let residues = poles.iter().map(|&pole| -factors(&zeros, pole) / factors(&poles, pole)).collect();
                Filter::Analogue { poles, zeros, residues }
            }
            Self::Windowed { cutoff, reach, taper, echoes } => {
                let (pace, [before, after]) = (
                    PI * (0.15 + f64::from(cutoff) / 256.0) / RATE as f64,
                    reach.map(|reach| 4 + i32::from(reach / 2)),
                );
                let tap = |k: i32| {
                    let window = (PI / 2.0 * f64::from(k) / f64::from(if k < 0 { before } else { after })).cos();
                    let sinc = if k == 0 { 1.0 } else { (pace * f64::from(k)).sin() / (pace * f64::from(k)) };
                    sinc * window.powi(i32::from(taper % 6))
                };
                let mut taps: Vec<f64> = (1 - before..after).map(tap).collect();
                for (delay, gain) in echoes.into_iter().flatten() {
                    let delay = 1 + usize::from(delay / 4);
                    taps.resize(taps.len() + delay, 0.0);
                    (delay..taps.len()).rev().for_each(|k| taps[k] += taps[k - delay] * f64::from(gain) / 160.0);
                }
                Filter::digital(&taps)
            }
            Self::Taps(hold, taps) => {
                let mut taps: Vec<f64> = taps.into_iter().flatten().map(f64::from).collect();
                taps.insert(0, if taps.iter().sum::<f64>() < 0.0 { -16.0 } else { 16.0 });
                let held = taps.into_iter().flat_map(|tap| vec![tap; 1 + usize::from(hold) % RATE]);
                Filter::digital(&held.collect::<Vec<f64>>())
            }
        }
    }
}

impl Filter {
    fn digital(taps: &[f64]) -> Self {
        let mut sums = vec![0.0];
        taps.iter().for_each(|tap| sums.push(sums[sums.len() - 1] + tap));
        Self::Digital(sums.iter().map(|sum| sum / sums[taps.len()]).collect())
    }

    /// The response to a step at the time 0. Between the taps it is the cubic through the four nearest sums.
    pub fn step(&self, time: f64) -> f64 {
        match self {
            Self::Analogue { .. } if time <= 0.0 => 0.0,
            Self::Analogue { poles, residues, .. } => {
                let term = |(pole, residue): (&Complex<f64>, &Complex<f64>)| {
                    let (sin, cos) = (pole.im * time).sin_cos();
                    (pole.re * time).exp() * (residue.re * cos - residue.im * sin)
                };
                1.0 + poles.iter().zip(residues).map(term).sum::<f64>()
            }
            Self::Digital(sums) => {
                let (cell, x) = ((time * RATE as f64).floor(), (time * RATE as f64).rem_euclid(1.0));
                let [a, b, c, d] = [-1.0, 0.0, 1.0, 2.0].map(|k| sums[((cell + k) as usize).min(sums.len() - 1)]);
                b + x * (c - b + (x - 1.0) * ((2.0 - x) * (a - b - b + c) + (1.0 + x) * (b - c - c + d)) / 6.0)
            }
        }
    }

    /// The library's table of it.
    pub fn response<'a, T: Real>(&self, buffer: &'a mut [T]) -> Result<StepResponse<'a, T>, Error> {
        let narrow = |roots: &[Complex<f64>]| -> Vec<Complex<T>> {
            roots.iter().map(|root| Complex::new(T::of(root.re), T::of(root.im))).collect()
        };
        match self {
            Self::Analogue { poles, zeros, .. } => StepResponse::from_poles(&narrow(poles), &narrow(zeros), buffer),
            Self::Digital(sums) => {
                let values: Vec<T> = sums.iter().copied().map(T::of).collect();
                StepResponse::from_samples(&values, T::of_usize(RATE), buffer)
            }
        }
    }
}

/// A recipe for a signal that is level between its steps.
#[derive(Arbitrary, Debug)]
pub struct Steps {
    /// The time since the last step, in 1024ths of a sample, and the new level.
    first: (u16, i8),
    more: [Option<(u16, i8)>; 9],
    /// Noise of up to 2^-n, and its seed.
    noise: Option<(u8, u8)>,
    offset: i8,
    /// A factor of 2^(n / 4).
    scale: i8,
}

/// Steps behind a filter.
pub struct Record<T> {
    pub samples: Vec<T>,
    /// The least and the greatest level before the filter.
    pub range: [f64; 2],
}

impl Steps {
    /// A record of `len` samples. If it is `periodic`, its last step leads back to the first level.
    pub fn behind<T: Real>(&self, filter: &Filter, len: usize, periodic: bool) -> Record<T> {
        let (mut steps, mut time) = (vec![(0.0, 0.0)], 0.0);
        for (gap, level) in [self.first].into_iter().chain(self.more.into_iter().flatten()) {
            time += f64::from(gap) / 1024.0;
            steps.extend((time < len as f64).then_some((time, f64::from(level) / 64.0)));
        }
        if periodic {
            steps.push(((steps[steps.len() - 1].0 + len as f64) / 2.0, 0.0));
        }
        let periods: &[f64] = if periodic { &[0.0, 1.0, 2.0] } else { &[0.0] };
        let filtered = |time: f64| -> f64 {
            steps.windows(2).map(|pair| (pair[1].1 - pair[0].1) * filter.step(time - pair[1].0)).sum()
        };

        let (size, mut state) =
            self.noise.map_or((0.0, 0), |(n, seed)| (0.5_f64.powi(i32::from(n % 16)), u64::from(seed)));
        let scale = (f64::from(self.scale) / 4.0).exp2();
        let placed = |level: f64| (level + f64::from(self.offset) / 8.0) * scale;
        let sample = |j: usize| {
            // The mean of three uniform numbers is nearly normal.
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let error =
                size * [48, 32, 16].map(|shift| f64::from((state >> shift) as i16) / 98304.0).iter().sum::<f64>();
            T::of(placed(error + periods.iter().map(|past| filtered(j as f64 + past * len as f64)).sum::<f64>()))
        };
        let samples = (0..len).map(sample).collect();
        let range = [f64::min, f64::max].map(|extreme| placed(steps.iter().map(|step| step.1).fold(0.0, extreme)));
        Record { samples, range }
    }
}

impl<T: Real> Record<T> {
    /// How far the `values` go beyond the range of the levels.
    pub fn overshoot(&self, values: &[T]) -> f64 {
        let beyond = |value: &T| (value.to_f64() - self.range[1]).max(self.range[0] - value.to_f64());
        values.iter().map(beyond).fold(0.0, f64::max)
    }
}
