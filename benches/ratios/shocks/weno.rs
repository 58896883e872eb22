//! The baseline: fifth-order WENO finite volumes (Jiang and Shu, 1996) for Burgers' equation on a period of 2π.
//!
//! Its loops vectorise, with AVX2 where ours do, and each cell's smoothness indicators serve both of its faces.

use std::f64::consts::TAU;

use ungibbs::solve::{Burgers, Flux, Stepper, System};

/// Jiang and Shu's guard against division by zero.
const EPSILON: f64 = 1e-6;

#[derive(Default)]
pub struct Weno {
    padded: Vec<f64>,
    /// Each cell's value at its left and at its right face, with one more cell at each end.
    sides: [Vec<f64>; 2],
    flows: Vec<f64>,
}

#[inline(always)]
fn reconstruct([a, b, c, d, e]: [f64; 5]) -> (f64, f64) {
    let roughness =
        |curvature: f64, slope: f64| (EPSILON + 13.0 / 12.0 * curvature.powi(2) + 0.25 * slope.powi(2)).powi(2);
    let left = roughness(a - 2.0 * b + c, a - 4.0 * b + 3.0 * c);
    let centre = roughness(b - 2.0 * c + d, b - d);
    let right = roughness(c - 2.0 * d + e, 3.0 * c - 4.0 * d + e);
    // The weights over a common denominator, so that a face costs one division.
    let (left, centre, right) = (centre * right, 6.0 * left * right, left * centre);
    let blend = |[a, b, c, d, e]: [f64; 5], far: f64, near: f64| {
        let sum =
            far * (2.0 * a - 7.0 * b + 11.0 * c) + centre * (5.0 * c - b + 2.0 * d) + near * (2.0 * c + 5.0 * d - e);
        sum / (6.0 * (far + centre + near))
    };
    (blend([e, d, c, b, a], right, 3.0 * left), blend([a, b, c, d, e], left, 3.0 * right))
}

impl Weno {
    #[inline(always)]
    fn differences(&mut self, values: &[f64], rate: &mut [f64]) {
        let cells = values.len();
        self.padded.clear();
        [&values[cells - 3..], values, &values[..3]].iter().for_each(|part| self.padded.extend_from_slice(part));
        self.sides.iter_mut().for_each(|side| side.resize(cells + 2, 0.0));
        let [lefts, rights] = &mut self.sides;
        for ((left, right), u) in lefts.iter_mut().zip(&mut *rights).zip(self.padded.windows(5)) {
            (*left, *right) = reconstruct([u[0], u[1], u[2], u[3], u[4]]);
        }
        self.flows.resize(cells + 1, 0.0);
        for ((flow, &before), &after) in self.flows.iter_mut().zip(&*rights).zip(&lefts[1..]) {
            *flow = Burgers.godunov(before, after);
        }
        for (rate, flows) in rate.iter_mut().zip(self.flows.windows(2)) {
            *rate = (flows[0] - flows[1]) * (cells as f64 / TAU);
        }
    }
}

impl System<f64> for Weno {
    #[allow(unsafe_code)]
    fn rate(&mut self, _: f64, _: f64, values: &[f64], rate: &mut [f64]) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            unsafe fn with_avx2(weno: &mut Weno, values: &[f64], rate: &mut [f64]) {
                weno.differences(values, rate);
            }
            // SAFETY: the processor has just been seen to support AVX2.
            return unsafe { with_avx2(self, values, rate) };
        }
        self.differences(values, rate);
    }

    /// Linear stability with TVD RK3, at the top speed of 1. The benchmark chooses the step.
    fn step_limit(&mut self, _: Stepper, _: f64, values: &[f64]) -> f64 {
        1.43 * TAU / values.len() as f64
    }
}
