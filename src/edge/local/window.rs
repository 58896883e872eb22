//! The linear fit of the samples round one singularity, with its position held.
//!
//! The model is a polynomial on each side, cut at the singularity and filtered; a filtered pulse, which is what a small
//! move of the singularity adds; and a zigzag, for ringing that comes from afar. The polynomials gain terms until the
//! residual is noise.

use core::f64::consts::PI;

use super::ideal::{Envelope, ORDERS, Phase, alternating, rising_step, sine_over};
use super::solver::{Meaning, NONE, Samples, Solver, WINDOW, WORKED};
use super::subtract::BLOCK;
use crate::Real;
use crate::simd::vectorized;
use crate::slices::set;

/// The most samples on each side of a singularity.
pub(super) const SIDE: usize = WINDOW / 2;
/// The fewest samples that a fit needs: one for each of four columns, and [`FREEDOM`].
pub(super) const FEWEST_SAMPLES: usize = 4 + FREEDOM;
/// A further order is added only while there are this many more samples than columns.
const FREEDOM: usize = 3;
/// No further order is added once the residual is under this many deviations of the noise, or under this share of the
/// singularity's size, which is the error of the closed forms.
const ENOUGH_NOISE: f64 = 1.3;
const ENOUGH_SHARE: f64 = 3e-5;

/// The parameters: the jump of each derivative, then these two.
const PULSE_AREA: u8 = ORDERS as u8;
const LEFT_SLOPE: u8 = ORDERS as u8 + 1;

/// The samples of a window that belong to a singularity, on each side. Samples 0 to `SIDE` - 1 are on its left.
#[derive(Clone, Copy)]
pub(super) struct Sides {
    pub before: usize,
    pub after: usize,
}

/// The result, in the unit of the data.
pub(super) struct LinearFit<T> {
    pub jumps: [T; ORDERS],
    pub pulse_area: T,
    pub left_slope: T,
    /// The residual's squares for each degree of freedom.
    pub residual_variance: T,
    /// For noise of variance 1.
    pub height_variance: T,
    pub area_variance: T,
    /// By how much taking the ringing out lowers the squared third differences beside the singularity.
    pub smoothing: T,
    pub columns: usize,
}

/// The columns of a window. They are kept with the caller, since clearing arrays on the stack would cost half as much
/// as the fits do.
pub(super) struct Window<T> {
    /// The caller puts the samples here before a [fit](Self::fit).
    pub data: Samples<T>,
    /// The current term of each piece: tᵏ/k! on one side, filtered.
    left: Samples<T>,
    right: Samples<T>,
    /// First π sinc t, and later the sum of the two terms.
    spare: Samples<T>,
    /// (-1)ʲ, with j counted from the nearest sample.
    zigzag: Samples<T>,
    times: Samples<T>,
    solver: Solver<T>,
}

/// The third difference of the four samples next to the singularity, on each side.
fn third_differences<T: Real>(samples: &Samples<T>) -> [T; 2] {
    let third = |a: T, b: T, c: T, d: T| d - a + T::of(3.0) * (b - c);
    [
        third(samples[SIDE - 4], samples[SIDE - 3], samples[SIDE - 2], samples[SIDE - 1]),
        third(samples[SIDE], samples[SIDE + 1], samples[SIDE + 2], samples[SIDE + 3]),
    ]
}

impl<T: Real> Window<T> {
    pub(super) const NEW: Self = Self {
        data: [T::ZERO; BLOCK],
        left: [T::ZERO; BLOCK],
        right: [T::ZERO; BLOCK],
        spare: [T::ZERO; BLOCK],
        zigzag: [T::ZERO; BLOCK],
        times: [T::ZERO; BLOCK],
        solver: Solver::NEW,
    };

    /// Sets the columns of order 0, for a singularity `offset` from its nearest sample. Takes the level out of the data,
    /// and multiplies it by `scale`. Samples outside the `sides` become 0 in all of them.
    fn prepare(&mut self, offset: T, phase: Phase<T>, sides: Sides, scale: T) {
        let nearest = if offset < T::ZERO { SIDE } else { SIDE - 1 };
        let envelope = Envelope::of_step(phase);
        let level = self.data[SIDE];
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                let mut t = -T::of_usize(nearest) - offset;
                let mut sign: T = alternating(nearest as i32);
                for index in 0..WORKED {
                    let is_used = index.wrapping_add(sides.before).wrapping_sub(SIDE) < sides.before + sides.after;
                    let weight = if is_used { T::ONE } else { T::ZERO };
                    let zigzag = sign * weight;
                    let step = zigzag * envelope.at(t) + if index < SIDE { T::ZERO } else { weight };
                    self.left[index] = weight - step;
                    self.right[index] = step;
                    self.spare[index] = zigzag * phase.sin / t;
                    self.zigzag[index] = zigzag;
                    self.times[index] = t;
                    self.data[index] = (self.data[index] - level) * scale * weight;
                    sign = -sign;
                    t += T::ONE;
                }
            },
        );
        set(&mut self.left, nearest, rising_step(offset));
        set(&mut self.right, nearest, rising_step(-offset));
        set(&mut self.spare, nearest, sine_over(offset));
    }

    /// Integrates the terms of both pieces, to this `order`: Sₖ = (t Sₖ₋₁ ± carry) / k.
    fn raise(&mut self, order: usize, carry: T) {
        let inverse = T::ONE / T::of_usize(order);
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                for index in 0..WORKED {
                    let carry = self.zigzag[index] * carry;
                    self.left[index] = (self.times[index] * self.left[index] - carry) * inverse;
                    self.right[index] = (self.times[index] * self.right[index] + carry) * inverse;
                    self.spare[index] = self.left[index] + self.right[index];
                }
            },
        );
    }

    /// Fits the data times `scale`, whose noise then has this deviation, with a singularity that is
    /// `offset` from its nearest sample. The `sides` must hold [`FEWEST_SAMPLES`].
    pub(super) fn fit(&mut self, offset: T, sides: Sides, scale: T, noise: T) -> LinearFit<T> {
        let phase = Phase::at(-offset);
        self.prepare(offset, phase, sides, scale);
        let data_roughness = third_differences(&self.data);
        let mut term_roughness = [[T::ZERO; 2]; 2];
        self.solver.restart();
        self.solver.add(&self.spare, Meaning { adds_to: PULSE_AREA, takes_from: NONE });
        self.solver.add(&self.zigzag, Meaning { adds_to: NONE, takes_from: NONE });

        let samples = sides.before + sides.after;
        let shorter_side = sides.before.min(sides.after);
        let enough = T::of(ENOUGH_NOISE * ENOUGH_NOISE) * noise * noise + T::of(ENOUGH_SHARE * ENOUGH_SHARE);
        let carries = phase.carries();
        let mut order = 0;
        let residual_variance = loop {
            if let Some(roughness) = term_roughness.get_mut(order) {
                *roughness = third_differences(&self.right);
            }
            let slope = if order == 1 { LEFT_SLOPE } else { NONE };
            let has_own_terms = shorter_side >= order + FREEDOM && self.solver.count + FREEDOM < samples;
            if has_own_terms | (order == 0) {
                self.solver.add(&self.left, Meaning { adds_to: slope, takes_from: order as u8 });
                self.solver.add(&self.right, Meaning { adds_to: order as u8, takes_from: NONE });
            } else {
                // A short piece cannot show this derivative, and takes it from the other.
                self.solver.add(&self.spare, Meaning { adds_to: slope, takes_from: NONE });
            }
            // Each piece has at least a slope.
            let variance = if order == 0 {
                T::MAX
            } else {
                self.solver.solve(&self.data) / T::of_usize(samples - self.solver.count)
            };
            match carries.get(order) {
                Some(&carry) if variance >= enough && self.solver.count + FREEDOM <= samples => {
                    self.raise(order + 1, carry)
                }
                _ => break variance,
            }
            order += 1;
        };

        let solution = |index: u8| self.solver.solution(index.into());
        let mut smoothing = T::ZERO;
        for (side, len) in [sides.before, sides.after].into_iter().enumerate() {
            if len >= 4 {
                let ringing = solution(0) * term_roughness[0][side % 2] + solution(1) * term_roughness[1][side % 2];
                // x² - (x - r)²
                smoothing += ringing * (T::of(2.0) * data_roughness[side % 2] - ringing);
            }
        }
        let (height_variance, pulse_variance) = self.solver.variances(0, PULSE_AREA.into());
        LinearFit {
            jumps: [solution(0), solution(1), solution(2), solution(3)],
            pulse_area: solution(PULSE_AREA) * T::PI,
            left_slope: solution(LEFT_SLOPE),
            residual_variance,
            height_variance,
            area_variance: pulse_variance * T::of(PI * PI),
            smoothing,
            columns: self.solver.count,
        }
    }
}
