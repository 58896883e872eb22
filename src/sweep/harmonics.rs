//! From a sweep to the reflections at the harmonics of its step, 0 Hz included.
//!
//! Interpolation needs to know where the echoes are, and the harmonics tell that. So the two are found in turn.
//!
//! 1. Each missing harmonic is a Wiener interpolation from the 32 nearest points, those at negative frequencies included. The
//!    weights are exact where the echoes are, and may be wrong where the period is quiet.
//! 2. The impulse response of the harmonics, under a window, says where the echoes are. These two steps run eight times.

use super::impulse::Impulse;
use super::linear::Offset;
use super::stencil::{Centre, Covariance, PAIRS, Stencil, TRIANGLE, own_noise};
use crate::transform::{Plan, packed};
use crate::{Complex, Real};

/// Rounds of interpolation. Sharp echoes need four, and slow tails gain little after eight.
const ROUNDS: usize = 8;
/// A sweep that starts within this many steps of 0 Hz has as good as measured the reflection there.
const NEAR_ZERO: f64 = 0.25;
/// A step response that ends with more slope than this, in reflection per period, has not settled.
const SETTLED_SLOPE: f64 = 0.05;
/// Nor has one whose levels are predicted less well than this. With a slow tail, the true error is about 20 times as
/// large as predicted, since the missing harmonics take the tail's evidence with them.
const SETTLED_LEVEL: f64 = 1e-3;
/// Both limits are raised by this many deviations of the noise.
const DEVIATIONS: f64 = 4.0;

/// What is known of the period, besides its harmonics.
pub(super) struct Period<T> {
    /// A quiet moment near time 0, in periods, at which it starts.
    pub start: T,
    pub unsettled: bool,
}

/// The error that the estimates of the lowest harmonics put into the levels of the step response.
#[derive(Default)]
struct LevelError<T> {
    /// Its variance, as a share of that of a reflection.
    variance: T,
    /// The same if the reflections were white noise.
    noise_gain: T,
}

/// Sets the packed `harmonics` from the `points` of a sweep, the largest part of which is `scale`.
pub(super) fn estimate<T: Real>(
    points: &[Complex<T>],
    offset: Offset<T>,
    scale: T,
    plan: &mut Plan<'_, T>,
    row: &mut [T],
    harmonics: &mut [T],
) -> Period<T> {
    harmonics.fill(T::ZERO);
    points.iter().zip(offset.whole..).for_each(|(&point, k)| packed::set_mode(harmonics, k, point));
    let (mut impulse, mut error) = (Impulse::assumed(row, offset.whole + points.len()), LevelError::default());
    if offset.steps() == T::ZERO {
        impulse.update(harmonics, scale, plan);
    }
    for round in 0..if offset.steps() == T::ZERO { 0 } else { ROUNDS } {
        error = interpolate(points, offset, &Covariance::new(&impulse, offset), harmonics);
        impulse.update(harmonics, scale, plan);
        // Where a slow tail crosses zero it looks quiet, and the next round would keep it there. The flattest stretch
        // is the better zero. The last rounds are left to themselves, since they weigh noise better.
        let baseline = impulse.baseline();
        let off = baseline.level * baseline.level > baseline.variance;
        if off && offset.steps() > T::of(NEAR_ZERO) && round + 2 < ROUNDS {
            impulse.lower(baseline.level);
        }
    }

    let baseline = impulse.baseline();
    let slope = T::of(SETTLED_SLOPE) / scale + T::of(DEVIATIONS) * baseline.noise.sqrt();
    let (power, noise) = (impulse.power(), T::of(DEVIATIONS * DEVIATIONS) * impulse.noise(baseline));
    let excess = error.variance * power - error.noise_gain * (noise + own_noise::<T>() * power);
    let vague = excess.max(T::ZERO).sqrt() * scale > T::of(SETTLED_LEVEL);
    Period { start: impulse.start(), unsettled: vague || impulse.ends_above(slope) }
}

/// Sets each of the packed `harmonics` that is not itself a point of the sweep.
fn interpolate<T: Real>(
    points: &[Complex<T>],
    offset: Offset<T>,
    covariance: &Covariance<T>,
    harmonics: &mut [T],
) -> LevelError<T> {
    let (mut matrix, mut error) = ([T::ZERO; TRIANGLE], LevelError::default());
    let (pairs, on_harmonics) = (PAIRS.min(points.len() / 2), offset.fraction == T::ZERO);
    let low = offset.whole + if on_harmonics { 0 } else { pairs / 2 + 1 };

    let stencil = Stencil::new(covariance, Centre::Zero, pairs, &mut matrix);
    for k in 0..low {
        let weights = stencil.weights(Centre::Zero, k);
        packed::set_mode(harmonics, k, weights.apply(Centre::Zero, points));
        // Harmonic 0 tilts the step response by its whole size, and harmonic k adds a wave of 1/πk of it.
        let share = if k == 0 { T::ONE } else { T::of(2.0) / (T::PI * T::PI * T::of_usize(k * k)) };
        error.variance += share * weights.variance;
        error.noise_gain += share * (T::ONE + weights.gain());
    }
    if on_harmonics {
        return error;
    }

    // Harmonic k lies just before point k - whole. The stencil follows it, and stops at the ends of the sweep.
    let centre = |k: usize| (k - offset.whole).max(pairs).min(points.len() - pairs);
    let stencil = Stencil::new(covariance, Centre::Before(pairs), pairs, &mut matrix);
    let mut weights = stencil.weights(Centre::Before(centre(low)), low);
    for k in low..offset.whole + points.len() {
        if k > low && centre(k) == centre(k - 1) {
            weights = stencil.weights(Centre::Before(centre(k)), k);
        }
        packed::set_mode(harmonics, k, weights.apply(Centre::Before(centre(k)), points));
    }
    error
}
