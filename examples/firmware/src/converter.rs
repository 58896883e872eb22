//! A simulated converter: a FIR filter at 32 times the rate of its samples, and noise.

// Each image uses a part of this.
#![allow(dead_code)]

use core::f32::consts::TAU;

use ungibbs::Real;

const RATE: i32 = 32;
/// The filter is a sinc with this corner in cycles a sample, under a Blackman window of this many samples.
const CORNER: f32 = 0.35;
const SPAN: i32 = 32;
const TAPS: usize = (SPAN * RATE + 1) as usize;
pub const NOISE: f32 = 1e-3;

/// A jump: its place in 32nds of a sample, and its height.
pub type Jump = (i32, f32);

pub struct Converter {
    /// The running sums of the taps.
    step: [f32; TAPS],
    random: u32,
    /// The deviation of the noise.
    pub noise: f32,
}

impl Converter {
    pub fn new() -> Self {
        let (mut step, mut sum) = ([0.0; TAPS], 0.0);
        for (value, k) in step.iter_mut().zip(-SPAN * RATE / 2..) {
            let (x, angle) = (TAU * CORNER * k as f32 / RATE as f32, TAU * k as f32 / (SPAN * RATE) as f32);
            let tap = if k == 0 { 1.0 } else { x.sin() / x } * (0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos());
            *value = sum + 0.5 * tap;
            sum += tap;
        }
        step.iter_mut().for_each(|value| *value /= sum);
        Self { step, random: 1, noise: NOISE }
    }

    /// Uniform from 0 to 1, by a xorshift generator.
    pub fn uniform(&mut self) -> f32 {
        self.random ^= self.random << 13;
        self.random ^= self.random >> 17;
        self.random ^= self.random << 5;
        (self.random >> 8) as f32 / (1 << 24) as f32
    }

    /// Sample `index` of a signal that has these `jumps`, with the filter's delay taken out.
    pub fn sample(&mut self, index: usize, jumps: &[Jump]) -> f32 {
        let step = |&(place, height): &Jump| {
            height * self.step[(index as i32 * RATE - place + SPAN * RATE / 2).clamp(0, SPAN * RATE) as usize]
        };
        jumps.iter().map(step).sum::<f32>()
            + self.noise * 2.0 * (self.uniform() + self.uniform() + self.uniform() - 1.5)
    }
}

/// A jump's position in samples.
pub fn position(jump: &Jump) -> f32 {
    jump.0 as f32 / RATE as f32
}

/// How far `value` is from sample `index` of the signal before the filter; 0 for a sample that lies on a jump.
pub fn error(index: usize, value: f32, jumps: &[Jump]) -> f32 {
    let level: f32 = jumps.iter().filter(|jump| position(jump) < index as f32).map(|jump| jump.1).sum();
    if jumps.iter().any(|jump| position(jump) == index as f32) { 0.0 } else { (value - level).abs() }
}

/// A square wave from 0 to 1, whose jumps are `half_period` 32nds of a sample apart.
pub fn square<const K: usize>(half_period: i32) -> [Jump; K] {
    core::array::from_fn(|k| (64 * RATE + 9 + half_period * k as i32, if k % 2 == 0 { 1.0 } else { -1.0 }))
}
