//! What an ideal low-pass filter, cut at Nyquist, makes of a jump. Times `t` are in samples after the jump.
//!
//! The response to a unit jump of the value is S₀(t) = 1/2 + Si(πt)/π. That to a unit jump of derivative k is its
//! k-th integral, Sₖ(t) = (t Sₖ₋₁(t) + [`Phase::carries`]\[k - 1\]) / k. The *ringing* is what Sₖ has beyond the unfiltered
//! tᵏ/k!. At the samples it is (-1)ʲ times a slowly varying *envelope*.

use core::f64::consts::PI;

use crate::Real;

/// The derivatives whose jumps are modelled: the value, the slope, the curvature and the third.
pub(crate) const ORDERS: usize = 4;

/// For |t| ≥ 1/2, a unit jump of derivative k rings as ((a t³ + c t) U + (b t² + d) V) / (t⁴ + D t² + E), to 2e-4.
/// (U, V) is (cos πt, sin πt) for even k, and (sin πt, cos πt) for odd k. Row k holds a, b, c and d: a is exact, from
/// the asymptotic series of Si, and the others minimise the largest error.
const NUMERATORS: [[f32; 4]; ORDERS] = [
    [-0.101_321_2, -0.032_249_98, -0.080_726_37, -0.014_941_49],
    [-0.032_251_53, 0.019_097_47, -0.015_009_37, 0.005_111_84],
    [0.010_265_98, 0.008_412_231, 0.001_897_754, 0.000_789_262_6],
    [0.003_267_764, -0.003_156_689, 3.894_371e-5, -2.620_221e-5],
];
/// D and E of that formula.
const DENOMINATOR: [f64; 2] = [0.982_086, 0.053_301_6];

/// (-1)^`index`.
pub(super) fn alternating<T: Real>(index: i32) -> T {
    if index & 1 == 0 { T::ONE } else { -T::ONE }
}

/// sin(πt) / t, for |t| ≤ 1/2.
pub(super) fn sine_over<T: Real>(t: T) -> T {
    let square = t * t;
    T::of(3.141_584_2) + square * (T::of(-5.167_223_7) + square * (T::of(2.542_622_6) - square * T::of(0.556_440_5)))
}

/// S₀(t), for |t| ≤ 1/2.
pub(super) fn rising_step<T: Real>(t: T) -> T {
    let square = t * t;
    T::of(0.5) + t * (T::of(0.999_965) + square * (T::of(-0.547_068_9) + square * T::of(0.151_496_1)))
}

/// cos πt and sin πt at the sample nearest to a jump. From one sample to the next they only change their sign.
#[derive(Clone, Copy)]
pub(super) struct Phase<T> {
    pub cos: T,
    pub sin: T,
}

impl<T: Real> Phase<T> {
    /// For |t| ≤ 1/2.
    pub(super) fn at(t: T) -> Self {
        let complement = T::of(0.5) - t.abs();
        Self { cos: complement * sine_over(complement), sin: t * sine_over(t) }
    }

    /// What integration by parts adds to t Sₖ₋₁(t), for k = 1, 2 and 3.
    pub(super) fn carries(self) -> [T; ORDERS - 1] {
        [
            self.cos * T::of(1.0 / (PI * PI)),
            self.sin * T::of(1.0 / (PI * PI * PI)),
            self.cos * T::of(-1.0 / (PI * PI * PI * PI)),
        ]
    }
}

/// The envelope of a jump's ringing, by its numerator's coefficients from t³ down. Far away it is a/t + b/t².
#[derive(Clone, Copy)]
pub(super) struct Envelope<T>(pub [T; 4]);

impl<T: Real> Envelope<T> {
    /// Of a unit jump of the value.
    pub(super) fn of_step(phase: Phase<T>) -> Self {
        let [a, b, c, d] = NUMERATORS[0];
        Self([T::of_f32(a) * phase.cos, T::of_f32(b) * phase.sin, T::of_f32(c) * phase.cos, T::of_f32(d) * phase.sin])
    }

    /// Of these `jumps` of each derivative.
    fn new(jumps: [T; ORDERS], phase: Phase<T>) -> Self {
        let mut numerator = [T::ZERO; 4];
        let Phase { mut cos, mut sin } = phase;
        for (power, coefficient) in numerator.iter_mut().enumerate() {
            let term = |order: usize| jumps[order] * T::of_f32(NUMERATORS[order][power]);
            *coefficient = cos * (term(0) + term(2)) + sin * (term(1) + term(3));
            // U and V take turns.
            core::mem::swap(&mut cos, &mut sin);
        }
        Self(numerator)
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn at(self, t: T) -> T {
        let [a, b, c, d] = self.0;
        let square = t * t;
        (((a * t + b) * t + c) * t + d) / ((square + T::of(DENOMINATOR[0])) * square + T::of(DENOMINATOR[1]))
    }

    pub(super) fn times(self, factor: T) -> Self {
        let [a, b, c, d] = self.0;
        Self([a * factor, b * factor, c * factor, d * factor])
    }
}

/// The ringing of one jump or corner. At j samples from its nearest sample it is (-1)ʲ times the envelope.
#[derive(Clone, Copy)]
pub(super) struct Ringing<T> {
    pub envelope: Envelope<T>,
    /// What has to be added at the nearest sample, where the envelope does not hold.
    pub nearest: T,
    /// N times the mode at Nyquist, which a period of even length N lacks.
    pub nyquist: T,
}

impl<T: Real> Ringing<T> {
    pub(super) const NONE: Self = Self { envelope: Envelope([T::ZERO; 4]), nearest: T::ZERO, nyquist: T::ZERO };

    /// Of these `jumps` of each derivative, whose nearest sample is at `t`.
    pub(super) fn new(jumps: [T; ORDERS], t: T) -> Self {
        let phase = Phase::at(t);
        let carries = phase.carries();
        let envelope = Envelope::new(jumps, phase);
        let [height, slope, curvature, third] = jumps;

        let of_height = rising_step(t) - if t > T::ZERO { T::ONE } else { T::ZERO };
        let of_slope = t * of_height + carries[0];
        let of_curvature = (t * of_slope + carries[1]) * T::of(0.5);
        let of_third = (t * of_curvature + carries[2]) * T::of(1.0 / 3.0);
        let exact = height * of_height + slope * of_slope + curvature * of_curvature + third * of_third;

        let nyquist = carries[0] * slope + carries[1] * (curvature - height * T::of(PI * PI)) + carries[2] * third;
        Self { envelope, nearest: exact - envelope.at(t), nyquist }
    }
}
