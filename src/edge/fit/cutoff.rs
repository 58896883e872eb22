//! Finds where the band of zero-filled or oversampled data ends.
//!
//! Jumps make |k c_k|² level, on average, up to the end of the band. A smooth signal also sinks into the noise, but
//! it has been falling all the way there.

use core::ops::Range;

use super::band::mode;
use crate::Real;

/// The least that a fit can work with.
pub(crate) const FEWEST_MODES: usize = 7;
/// How many modes below a cliff are compared with those above it.
const WINDOW: usize = 6;
/// The drop in power that makes a cliff. The speckle of several edges does not reach it.
const DROP: f64 = 40.0;
/// The drop if fewer than `WINDOW` modes lie above, which might all be in one null of the spectrum.
const SHEER_DROP: f64 = 3e4;
/// The drop that makes the end of a real filter's band, from a fifth below it to a fifth above.
const ROLL_OFF: f64 = 2000.0;
/// Two levels are alike if neither is this many times the other.
const ALIKE: f64 = 15.0;
/// The same below a roll-off, which the side of a smooth pulse's spectrum would otherwise pass for.
const VERY_ALIKE: f64 = 2.5;

struct Powers<'a, T> {
    spectrum: &'a [T],
    top: usize,
    /// The ends of the record leak into every mode, so the spectrum is seen through a Hann window.
    open: bool,
    floor: T,
}

impl<T: Real> Powers<'_, T> {
    #[inline(never)]
    fn at(&self, k: usize) -> T {
        let mut middle = mode(self.spectrum, k);
        if self.open {
            middle -= (mode(self.spectrum, k.wrapping_sub(1)) + mode(self.spectrum, k + 1)) * T::of(0.5);
        }
        middle.norm_sqr() + self.floor
    }

    /// The mean of |k c_k|².
    #[inline(never)]
    fn level(&self, modes: Range<usize>) -> T {
        let modes = modes.start.max(1)..modes.end.max(modes.start + 1).min(self.top + 1);
        let count = T::of_usize(modes.len().max(1));
        modes.map(|k| self.at(k) * T::of_usize(k) * T::of_usize(k)).sum::<T>() / count
    }

    /// Whether the level just below `end` is like that further down.
    fn is_level_up_to(&self, end: usize, alike: T) -> bool {
        let (high, low) = (self.level(end * 3 / 4..end + 1), self.level(end / 4..end * 5 / 8));
        high * alike > low && high < low * alike
    }

    /// The last mode before the steepest cliff, as an ideal filter leaves it.
    fn cliff(&self) -> Option<usize> {
        let (mut best, mut steepest, mut above) = (None, T::ONE, T::ZERO);
        for k in (FEWEST_MODES + WINDOW..self.top).rev() {
            above += self.at(k + 1);
            let mean = above / T::of_usize(self.top - k);
            if self.at(k) < mean * T::of(10.0) {
                continue;
            }
            // A spectrum that merely decays is also far above its mean further up, but not above the next few modes.
            let square = T::of_usize(k) * T::of_usize(k);
            let next = (self.level(k + 1..k + 1 + WINDOW) / square).max(mean);
            let needed = next * if self.top - k < WINDOW { T::of(SHEER_DROP) } else { T::of(DROP) };
            let drop = self.level(k - WINDOW..k + 1) / (square * needed);
            if drop > steepest
                && self.at(k).max(self.at(k - 1)) > next * T::of(0.5 * DROP)
                && self.is_level_up_to(k, T::of(ALIKE))
            {
                (best, steepest) = (Some(k), drop);
            }
        }
        best
    }

    /// A mode safely below the lowest roll-off.
    fn roll_off(&self) -> Option<usize> {
        let ends = core::iter::successors(Some(FEWEST_MODES + WINDOW), |end| Some(end + 1 + end / 32));
        let mut ends = ends.take_while(|end| end + end / 5 + 3 < self.top);
        let falls = |end: usize| {
            self.level(end * 3 / 4..end + 1) > T::of(ROLL_OFF) * self.level(end + end / 5 + 2..end + end / 3 + 4)
        };
        ends.find(|&end| falls(end) && self.is_level_up_to(end, T::of(VERY_ALIKE)))
    }
}

/// The highest mode, up to `top`, that has the signal in it unweakened. Noise in a sample is at least `floor`.
pub(crate) fn last_mode<T: Real>(spectrum: &[T], top: usize, open: bool, floor: T) -> usize {
    let powers =
        Powers { spectrum, top: top - usize::from(open), open, floor: floor * floor * T::of_usize(spectrum.len()) };
    // Most records are as strong at the top as lower down, and need no search.
    let low = (top / 12).max(2);
    if powers.level(powers.top.saturating_sub(3)..top + 1) * T::of(6.0) > powers.level(low..low + 6)
        && powers.at(powers.top) * T::of(SHEER_DROP) > powers.at(powers.top.saturating_sub(4))
    {
        return top;
    }
    // The window spreads a cliff over two more modes.
    let cliff = powers.cliff().map(|end| end - 2 * usize::from(open));
    cliff.or_else(|| powers.roll_off()).unwrap_or(top)
}
