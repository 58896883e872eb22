//! Finds where the band of zero-filled or oversampled data ends.
//!
//! Jumps make |k c_k|² level, on average, up to the end of the band. A smooth signal also sinks into the noise, but
//! it has been falling all the way there.

use core::ops::Range;

use super::band::mode;
use super::tuning::{
    ALIKE, CLIFF_DROP, CLIFF_MODES, DROP_NEAR_NYQUIST, FEWEST_MODES, ROLL_OFF_DROP, VERY_ALIKE, WEAK_BAND_END,
};
use crate::Real;
use crate::slices::{at_or_zero, part_mut};

/// |k c_k|². The ends of an `open` record leak into every mode, so its spectrum is seen through a Hann window.
#[inline(never)]
fn power<T: Real>(spectrum: &[T], k: usize, open: bool, floor: T) -> T {
    let mut middle = mode(spectrum, k);
    if open {
        middle -= (mode(spectrum, k.saturating_sub(1)) + mode(spectrum, k + 1)) * T::of(0.5);
    }
    (middle.norm_sqr() + floor) * T::of_usize(k) * T::of_usize(k)
}

/// Sums of the [`power`] from each mode up to the top. The small ones come first, and so are not lost.
struct Powers<'a, T> {
    sums: &'a [T],
    top: usize,
}

impl<T: Real> Powers<'_, T> {
    /// The mean power.
    #[inline(never)]
    fn level(&self, modes: Range<usize>) -> T {
        let end = modes.end.max(modes.start + 1).min(self.top + 1);
        (at_or_zero(self.sums, modes.start) - at_or_zero(self.sums, end))
            / T::of_usize(end.saturating_sub(modes.start).max(1))
    }

    /// Whether the level just below `end` is like that further down.
    fn is_level_up_to(&self, end: usize, alike: T) -> bool {
        let (high, low) = (self.level(end * 3 / 4..end + 1), self.level(end / 4..end * 5 / 8));
        high * alike > low && high < low * alike
    }

    /// The last mode before the steepest cliff, as an ideal filter leaves it.
    fn cliff(&self) -> Option<usize> {
        let (mut best, mut steepest) = (None, T::ONE);
        for k in (FEWEST_MODES + CLIFF_MODES..self.top).rev() {
            let (last, next) = (self.level(k..k + 1), self.level(k + 1..k + 1 + CLIFF_MODES));
            if last < next * T::of(10.0) {
                continue;
            }
            // Noise is level without the factor k², which the two shares undo. A square wave has gaps between its modes.
            let share = T::of_usize(k) / T::of_usize(self.top);
            let next =
                next.max(self.level(k + 1..self.top + 1) * share * share).max(self.level(k + 1..2 * k) * T::of(0.4));
            let needed = next * if self.top - k < CLIFF_MODES { T::of(DROP_NEAR_NYQUIST) } else { T::of(CLIFF_DROP) };
            let below = self.level(k - CLIFF_MODES..k + 1);
            let drop = below / needed;
            // Nor is a short gap below Nyquist a cliff, if there is one like it just before.
            let gap = self.top - k;
            if drop > steepest
                && (gap > CLIFF_MODES || self.level(k - gap..k) > next * T::of(CLIFF_DROP))
                && self.level(k - 1..k + 1) > next * T::of(0.3 * CLIFF_DROP)
                // A tone is one strong mode, and the band goes on behind it as it was before.
                && self.level(k / 4..k) > next * T::of(0.1 * CLIFF_DROP)
                && self.is_level_up_to(k, T::of(ALIKE))
            {
                // A last mode nearer to the noise than to the signal is left out: one mode too few does no harm, while
                // one too many is taken for a true zero.
                (best, steepest) = (Some(k - usize::from(last / next < below / last)), drop);
            }
        }
        best
    }

    /// A mode safely below the lowest roll-off.
    fn roll_off(&self) -> Option<usize> {
        let ends = core::iter::successors(Some(FEWEST_MODES + CLIFF_MODES), |end| Some(end + 1 + end / 32));
        let mut ends = ends.take_while(|end| end + end / 5 + 3 < self.top);
        // What lies further up counts too: a square wave has gaps between its harmonics.
        let falls = |end: usize| {
            let beyond = |last: usize| self.level(end + end / 5 + 2..last);
            self.level(end * 3 / 4..end + 1)
                > T::of(ROLL_OFF_DROP) * beyond(end + end / 3 + 4).max(beyond(3 * end) * T::of(0.3))
        };
        ends.find(|&end| falls(end) && self.is_level_up_to(end, T::of(VERY_ALIKE)))
    }
}

/// Whether the spectrum is as strong at mode `top` as lower down, as most are. Noise in a sample is at least `floor`.
#[inline(never)]
pub(crate) fn reaches<T: Real>(spectrum: &[T], top: usize, open: bool, floor: T) -> bool {
    let (last, floor) = (top - usize::from(open), floor * floor / T::of_usize(spectrum.len()));
    let (power, mut high, mut low) = (|k: usize| power(spectrum, k, open, floor), T::ZERO, T::ZERO);
    for step in 0..5 {
        (high, low) = (high + power(last.saturating_sub(step)), low + power((top / 10).max(2) + step));
    }
    high * T::of(10.0) > low && power(last) * T::of(DROP_NEAR_NYQUIST) > high
}

/// The highest mode, up to `top`, that has the signal in it unweakened, for a spectrum that does not [reach](reaches) it.
#[inline(never)]
pub(crate) fn last_mode<T: Real>(spectrum: &[T], scratch: &mut [T], top: usize, open: bool, floor: T) -> usize {
    let (last, floor) = (top - usize::from(open), floor * floor / T::of_usize(spectrum.len()));
    let power = |k: usize| power(spectrum, k, open, floor);
    let (sums, mut sum) = (part_mut(scratch, 0, last + 1), T::ZERO);
    for (k, entry) in sums.iter_mut().enumerate().rev() {
        sum += power(k);
        *entry = sum;
    }
    let powers = Powers { sums, top: last };
    // The window spreads a cliff over two more modes.
    let cliff = powers.cliff().map(|end| end - 2 * usize::from(open));
    // A cliff whose last modes are weak may be the foot of a roll-off.
    let is_foot =
        |end: usize| powers.level(end - 2..end + 1) * T::of(WEAK_BAND_END) < powers.level(end * 3 / 4..end + 1);
    cliff.filter(|&end| !is_foot(end)).or_else(|| powers.roll_off()).or(cliff).unwrap_or(top)
}
