//! The method of local sub-sample shifts (Kellner, Dhital, Kiselev and Reisert 2016), as a baseline.
//!
//! Ringing is sampled at its zeros if the grid is shifted by the right fraction. So each sample takes the shift under
//! which one of its sides varies least, and is interpolated back linearly.

use std::f64::consts::TAU;
use std::sync::Arc;

use realfft::{ComplexToReal, FftNum, RealFftPlanner, RealToComplex};
use ungibbs::{Complex, Real};

/// Shifts to each side, up to half a sample.
const SHIFTS: i32 = 20;
/// A side's variation is the sum of the three differences that start one sample away. They reach this far.
const REACH: usize = 4;

/// The plans, the phase factors and the memory for periods of one length.
pub struct Kellner<T> {
    forward: Arc<dyn RealToComplex<T>>,
    inverse: Arc<dyn ComplexToReal<T>>,
    /// Each shift, and what it multiplies the modes by.
    shifts: Vec<(T, Vec<Complex<T>>)>,
    modes: Vec<Complex<T>>,
    moved: Vec<Complex<T>>,
    scratch: Vec<Complex<T>>,
    /// The shifted samples, with `REACH` more from round the period at each end.
    shifted: Vec<T>,
    least_variation: Vec<T>,
}

impl<T: Real + FftNum> Kellner<T> {
    pub fn new(len: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        let forward = planner.plan_fft_forward(len);
        let inverse = planner.plan_fft_inverse(len);
        let factors = |shift: f64| {
            let factor = |k: usize| {
                let (sin, cos) = (TAU * k as f64 * shift / len as f64).sin_cos();
                Complex::new(T::of(cos), T::of(if 2 * k == len { 0.0 } else { sin })) / T::of_usize(len)
            };
            (T::of(shift), (0..=len / 2).map(factor).collect())
        };
        Self {
            shifts: (-SHIFTS..=SHIFTS).map(|step| factors(0.5 * f64::from(step) / f64::from(SHIFTS))).collect(),
            modes: forward.make_output_vec(),
            moved: forward.make_output_vec(),
            scratch: vec![Complex::default(); forward.get_scratch_len().max(inverse.get_scratch_len())],
            shifted: vec![T::ZERO; len + 2 * REACH],
            least_variation: vec![T::ZERO; len],
            forward,
            inverse,
        }
    }

    /// Treats one period in place.
    pub fn unring(&mut self, samples: &mut [T]) {
        let len = samples.len();
        self.forward.process_with_scratch(samples, &mut self.modes, &mut self.scratch).expect("the lengths match");
        self.least_variation.fill(T::of(f64::INFINITY));
        for (shift, factors) in &self.shifts {
            for ((moved, mode), factor) in self.moved.iter_mut().zip(&self.modes).zip(factors) {
                *moved = mode * factor;
            }
            let period = &mut self.shifted[REACH..REACH + len];
            self.inverse.process_with_scratch(&mut self.moved, period, &mut self.scratch).expect("the lengths match");
            self.shifted.copy_within(len..len + REACH, 0);
            self.shifted.copy_within(REACH..2 * REACH, len + REACH);

            let behind = if *shift > T::ZERO { REACH - 1 } else { REACH + 1 };
            for ((sample, least), x) in
                samples.iter_mut().zip(&mut self.least_variation).zip(self.shifted.windows(2 * REACH + 1))
            {
                let step = |index: usize| Real::abs(x[index + 1] - x[index]);
                let variation = (step(0) + step(1) + step(2)).min(step(5) + step(6) + step(7));
                let value = x[REACH] + Real::abs(*shift) * (x[behind] - x[REACH]);
                *sample = if variation < *least { value } else { *sample };
                *least = variation.min(*least);
            }
        }
    }
}
