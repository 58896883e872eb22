//! Finds where the band of zero-filled or oversampled data ends.
//!
//! Jumps make |k c_k|² level, on average, up to the end of the band. A smooth signal also sinks into the noise, but
//! it has been falling all the way there.

use core::ops::Range;

use super::band::{FEWEST_MODES, mode};
use crate::Real;
use crate::slices::{at_or_zero, part_mut};

/// How many modes below a cliff are compared with those above it.
const CLIFF_MODES: usize = 6;
/// The drop in power that makes a cliff. The speckle of several edges does not reach it.
const CLIFF_DROP: f64 = 40.0;
/// The drop if fewer than [`CLIFF_MODES`] lie above, which might all be in one null of the spectrum.
const DROP_NEAR_NYQUIST: f64 = 3e4;
/// The drop that makes the end of a real filter's band, from a fifth below it to a fifth above.
const ROLL_OFF_DROP: f64 = 2000.0;
/// The last three modes before a cliff are seldom this many times weaker than the quarter of the band below it.
const WEAK_BAND_END: f64 = 30.0;
/// Two levels are alike if neither is this many times the other.
const ALIKE: f64 = 10.0;
/// A square wave has gaps between its harmonics. So the level above an end counts as at least this share of the mean over the
/// next octave or two.
const BEYOND_GAPS: f64 = 0.35;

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
    fn is_level_up_to(&self, end: usize) -> bool {
        let high = self.level(end * 3 / 4..end + 1);
        let low = self.level(end / 4..end * 5 / 8);
        high * T::of(ALIKE) > low && high < low * T::of(ALIKE)
    }

    /// The level above mode `k`, were the band to end there.
    fn level_above(&self, k: usize) -> T {
        // Noise is level without the factor k², which this undoes.
        let share = T::of_usize(k) / T::of_usize(self.top);
        let noise = self.level(k + 1..self.top + 1) * share * share;
        let harmonics = self.level(k + 1..2 * k) * T::of(BEYOND_GAPS);
        self.level(k + 1..k + 1 + CLIFF_MODES).max(noise).max(harmonics)
    }

    /// The last mode before the steepest cliff, as an ideal filter leaves it.
    fn cliff(&self) -> Option<usize> {
        let mut best = None;
        let mut steepest = T::ONE;
        for k in (FEWEST_MODES + CLIFF_MODES..self.top).rev() {
            let last = self.level(k..k + 1);
            if last < T::of(ALIKE) * self.level(k + 1..k + 1 + CLIFF_MODES) {
                continue;
            }
            let above = self.level_above(k);
            let below = self.level(k - CLIFF_MODES..k + 1);
            let needed = if self.top - k < CLIFF_MODES { T::of(DROP_NEAR_NYQUIST) } else { T::of(CLIFF_DROP) };
            let drop = below / (above * needed);
            let ends_here = self.level(k - 1..k + 1) > T::of(ALIKE) * above;
            // A tone is one strong mode, and the band goes on behind it as it was before.
            let is_no_tone = self.level(k / 4..k) > T::of(CLIFF_DROP / ALIKE) * above;
            // Nor is a short gap below Nyquist a cliff, if there is one like it just before.
            let gap = self.top - k;
            let is_no_gap = gap > CLIFF_MODES || self.level(k - gap..k) > T::of(CLIFF_DROP) * above;
            if drop > steepest && ends_here && is_no_tone && is_no_gap && self.is_level_up_to(k) {
                // A last mode nearer to the noise than to the signal is left out: one mode too few does no harm, while
                // one too many is taken for a true zero.
                best = Some(k - usize::from(last / above < below / last));
                steepest = drop;
            }
        }
        best
    }

    /// A mode safely below the lowest roll-off.
    fn roll_off(&self) -> Option<usize> {
        let mut end = FEWEST_MODES + CLIFF_MODES;
        while end + end / 5 + 3 < self.top {
            let past = end + end / 5 + 2;
            let above = self.level(past..end + end / 3 + 4).max(self.level(past..3 * end) * T::of(BEYOND_GAPS));
            if self.level(end * 3 / 4..end + 1) > T::of(ROLL_OFF_DROP) * above && self.is_level_up_to(end) {
                return Some(end);
            }
            end += 1 + end / 32;
        }
        None
    }
}

/// Whether the spectrum is as strong at mode `top` as lower down, as most are. Noise in a sample is at least `floor`.
#[inline(never)]
pub(crate) fn reaches<T: Real>(spectrum: &[T], top: usize, open: bool, floor: T) -> bool {
    let last = top - usize::from(open);
    let floor = floor * floor / T::of_usize(spectrum.len());
    let power = |k: usize| power(spectrum, k, open, floor);
    let mut high = T::ZERO;
    let mut low = T::ZERO;
    for step in 0..5 {
        high += power(last.saturating_sub(step));
        low += power((top / 10).max(2) + step);
    }
    high * T::of(ALIKE) > low && power(last) * T::of(DROP_NEAR_NYQUIST) > high
}

/// The highest mode, up to `top`, that has the signal in it unweakened, for a spectrum that does not [reach](reaches) it.
#[inline(never)]
pub(crate) fn last_mode<T: Real>(spectrum: &[T], scratch: &mut [T], top: usize, open: bool, floor: T) -> usize {
    let last = top - usize::from(open);
    let floor = floor * floor / T::of_usize(spectrum.len());
    let power = |k: usize| power(spectrum, k, open, floor);
    let sums = part_mut(scratch, 0, last + 1);
    let mut sum = T::ZERO;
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
