//! Finds where the band of zero-filled or oversampled data ends.

use super::band::mode;
use crate::Real;

/// The narrowest band that is looked for, in modes, and the least that a fit can work with.
pub(crate) const FEWEST_MODES: usize = 7;
/// How many modes below a cliff are compared with those above it.
const WINDOW: usize = 6;
/// The drop in power that makes a cliff. The speckle of several edges does not reach it.
const DROP: f64 = 40.0;
/// The drop if fewer than `WINDOW` modes lie above, which might all be in one null of the spectrum.
const SHEER_DROP: f64 = 3e4;

/// The highest mode, up to `top`, that has signal in it. In an `open` record the ends leak into every mode, so the
/// spectrum is seen through a Hann window.
pub(crate) fn last_mode<T: Real>(spectrum: &[T], top: usize, open: bool, floor: T) -> usize {
    let power = |k: usize| {
        let middle = mode(spectrum, k);
        if open && k < top {
            (middle - (mode(spectrum, k - 1) + mode(spectrum, k + 1)) * T::of(0.5)).norm_sqr()
        } else {
            middle.norm_sqr()
        }
    };
    let top = top - usize::from(open);
    // The mean of |k mode|² over some of the modes between two shares of `end`. It is level for a signal with jumps.
    let level = |from: usize, to: usize, end: usize| {
        let (start, count) = ((end * from / 16).max(1), (end * (to - from) / 16).max(1));
        let taken = count.min(16);
        let ks = (0..taken).map(|i| start + (i * count).checked_div(taken).unwrap_or(0));
        ks.map(|k| power(k) * T::of_usize(k) * T::of_usize(k)).sum::<T>() / T::of_usize(taken)
    };
    let floor = floor * floor * T::of_usize(spectrum.len());
    let (mut best, mut steepest, mut above) = (None, T::ONE, T::ZERO);
    for k in (FEWEST_MODES + WINDOW..top).rev() {
        above += power(k + 1);
        let mean = above / T::of_usize(top - k) + floor;
        if power(k) < mean * T::of(10.0) {
            continue;
        }
        // A spectrum that merely decays is also far above its mean further up, but not above the next few modes.
        let next = k + 1 + usize::from(open)..(k + 1 + WINDOW).min(top + 1);
        let mean = mean.max(next.clone().map(power).sum::<T>() / T::of_usize(next.len().max(1)));
        let needed = mean * if top - k < WINDOW { T::of(SHEER_DROP) } else { T::of(DROP) };
        // The two strongest are left out, so that a tone is not a cliff.
        let (mut sum, mut strongest) = (T::ZERO, [T::ZERO; 2]);
        for power in (k - WINDOW..k + 1).map(power) {
            sum += power;
            strongest = [strongest[0].max(power), strongest[1].max(power.min(strongest[0]))];
        }
        let drop = (sum - strongest[0] - strongest[1]) / (T::of_usize(WINDOW - 1) * needed);
        if drop > steepest {
            (best, steepest) = (Some(k), drop);
        }
    }
    let Some(mut end) = best else { return top + usize::from(open) };
    // A smooth signal also falls into the noise, but it has been falling all the way.
    if level(8, 13, end) < level(3, 8, end) * T::of(0.02) {
        return top + usize::from(open);
    }
    // A filter that is not ideal has started to fall before the cliff.
    if open || level(15, 16, end) < level(8, 13, end) * T::of(0.05) {
        end -= end / 8;
    }
    end
}
