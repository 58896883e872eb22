//! The Fourier multipliers that turn third differences into face values and the filter's flux.

use crate::Real;
use crate::real::{powi, root_of_unity};
use crate::simd::vectorized;
use crate::slices::{at, copy, copy_what_fits, part, part_mut, set, set_if_inside, tail, take};
use crate::transform::Plan;

/// Face values are filtered by exp(−16 η¹⁶), η being the mode over the highest one.
const FACE_FILTER: f64 = 16.0;
/// The averages' modes decay at the rate 20 η⁸ + 60 η¹⁶ in the time that the fastest wave takes to cross a cell.
const DAMPING: [f64; 2] = [20.0, 60.0];
/// That rate levels off here, which is what both steppers bear at their longest step.
const MOST_DAMPING: f64 = 3.5;
/// Below this sin(θ/2) a series replaces a difference that would cancel.
const SMALL_SINE: f64 = 0.25;
/// Terms of that series: each is 16 times smaller than the last.
const SERIES_TERMS: usize = 13;

/// Up to this length a direct convolution is cheaper than three transforms.
const DIRECT: usize = 48;

/// The face value of the cubic that has these four averages.
#[cfg_attr(optimised, inline(always))]
pub(super) fn cubic<T: Real>([a, b, c, d]: [T; 4]) -> T {
    T::of(0.5) * (b + c) + T::of(1.0 / 12.0) * ((b - a) + (c - d))
}

/// Fills `table` for [`apply`]: with the multipliers or, for a short line, with their kernel.
pub(super) fn tabulate<T: Real>(plan: &mut Plan<'_, T>, filtered: bool, table: &mut [T]) {
    multipliers(filtered, table);
    if table.len() <= DIRECT {
        plan.inverse(table);
    }
}

/// Turns the third differences in `filter` into the filter's flux at unit speed, and writes into `correction` what each
/// face value needs beyond its [`cubic`].
pub(super) fn apply<T: Real>(plan: &mut Plan<'_, T>, table: &[T], filter: &mut [T], correction: &mut [T]) {
    if table.len() <= DIRECT {
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || convolve(table, filter, correction),
        );
    } else {
        multiply(plan, table, filter, correction);
    }
}

/// Fills `table`, packed like a spectrum: the filter's multipliers in the real parts, and the face values' in the others.
///
/// With θ the mode's angle a cell and s = sin(θ/2), a third difference multiplies a mode by −8is³.
fn multipliers<T: Real>(filtered: bool, table: &mut [T]) {
    let n = table.len();
    let strength = if filtered { T::ONE } else { T::ZERO };
    set(table, 0, T::ZERO);
    for mode in 1..=n / 2 {
        let (eta, half_angle) = (T::of_usize(2 * mode) / T::of_usize(n), root_of_unity::<T>(mode, 2 * n));
        let (sin, cos, eighth) = (half_angle.im, half_angle.re, powi(eta, 8));
        let damping = strength * eighth * (T::of(DAMPING[0]) + T::of(DAMPING[1]) * eighth);
        let damping = T::of(MOST_DAMPING) * saturate(damping / T::of(MOST_DAMPING));
        set(table, mode, damping / (T::of(16.0) * powi(sin, 4) * T::of_usize(n)));

        // 1/σ of (3.7) takes an average to a point value.
        let inverse_sigma = T::of(0.5) * T::PI * eta / sin;
        let removed = saturate(strength * T::of(FACE_FILTER) * eighth * eighth) * inverse_sigma;
        let correction = beyond_cubic(inverse_sigma, sin, cos) - removed;
        // The highest mode of an even length has no imaginary part.
        set_if_inside(table, n / 2 + mode, correction / (T::of(8.0) * powi(sin, 3) * T::of_usize(n)));
    }
}

/// 1 − exp(−x), which keeps its relative accuracy at small x.
fn saturate<T: Real>(x: T) -> T {
    if x * x < T::EPSILON { x } else { T::ONE - (-x).exp() }
}

/// 1/σ less the multiplier of [`cubic`], from arcsin s / s = √(1 − s²) (1 + 2s²/3 + 8s⁴/15 + …).
fn beyond_cubic<T: Real>(inverse_sigma: T, sin: T, cos: T) -> T {
    let mut term = T::of(2.0 / 3.0) * sin * sin;
    if sin > T::of(SMALL_SINE) {
        return inverse_sigma - cos * (T::ONE + term);
    }
    let terms = (2..2 + SERIES_TERMS).map(|k| {
        term *= sin * sin * T::of_usize(2 * k) / T::of_usize(2 * k + 1);
        term
    });
    cos * terms.sum()
}

/// The kernel's even part is the filter's, and its odd part the correction's.
#[cfg_attr(optimised, inline(always))]
fn convolve<T: Real>(kernel: &[T], filter: &mut [T], correction: &mut [T]) {
    let (n, reach) = (kernel.len(), kernel.len() / 2);
    // The period, with `reach` more values at each end.
    let mut padded = [T::ZERO; 2 * DIRECT];
    copy(part(filter, n - reach, n), &mut padded);
    copy(filter, part_mut(&mut padded, reach, reach + n));
    copy_what_fits(filter, part_mut(&mut padded, reach + n, 2 * reach + n));
    filter.fill(T::ZERO);
    correction.fill(T::ZERO);
    for lag in 0..=reach {
        let (behind, ahead) = (at(kernel, lag), at(kernel, if lag == 0 { 0 } else { n - lag }));
        // Lags 0 and n/2 meet the same value on both sides.
        let share = if lag == 0 || 2 * lag == n { T::of(0.25) } else { T::of(0.5) };
        let (even, odd) = (share * (behind + ahead), share * (behind - ahead));
        let sides = tail(&padded, reach - lag).iter().zip(tail(&padded, reach + lag));
        for ((filter, correction), (&behind, &ahead)) in filter.iter_mut().zip(correction.iter_mut()).zip(sides) {
            *filter += even * (behind + ahead);
            *correction += odd * (behind - ahead);
        }
    }
}

/// The same by three transforms.
fn multiply<T: Real>(plan: &mut Plan<'_, T>, table: &[T], filter: &mut [T], correction: &mut [T]) {
    let n = filter.len();
    plan.forward(filter);
    let (mut modes, mut turned) = (&mut *filter, &mut *correction);
    let (mean, turned_mean) = (take(&mut modes, 1), take(&mut turned, 1));
    let (real, turned_real) = (take(&mut modes, n / 2), take(&mut turned, n / 2));
    mean.fill(T::ZERO);
    turned_mean.fill(T::ZERO);
    // The highest mode of an even length has no value at a face.
    set(turned_real, (n / 2).wrapping_sub(1), T::ZERO);
    let (damping, shift) = (part(table, 1, n / 2 + 1), part(table, n / 2 + 1, n));
    for ((turned, &real), &shift) in turned.iter_mut().zip(&*real).zip(shift) {
        *turned = shift * real;
    }
    for ((turned, &imaginary), &shift) in turned_real.iter_mut().zip(&*modes).zip(shift) {
        *turned = -shift * imaginary;
    }
    for half in [real, modes] {
        half.iter_mut().zip(damping).for_each(|(mode, &damping)| *mode *= damping);
    }
    plan.inverse(filter);
    plan.inverse(correction);
}
