//! Noise levels that a few large values do not move.

use crate::Real;
use crate::simd::vectorized;

/// How many of the absolute values are at most `limit`.
#[inline(never)]
pub(crate) fn count_below<T: Real>(values: &[T], limit: T) -> usize {
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || values.iter().map(|value| u32::from(value.abs() <= limit)).sum::<u32>() as usize,
    )
}

/// The absolute value that the given `share` of the values stay under, or `floor` > 0 if that is more.
///
/// It bisects the logarithm, to about 4%: ten passes at the most, and nothing is reordered.
pub(crate) fn quantile<T: Real>(values: &[T], share: T, floor: T, ceiling: T) -> T {
    let wanted = (share * T::of_usize(values.len())).to_index();
    let (mut low, mut high) = (floor, ceiling.max(floor));
    for _ in 0..10 {
        if high < low * T::of(1.08) {
            break;
        }
        let middle = low * (high / low).sqrt();
        if count_below(values, middle) > wanted { high = middle } else { low = middle }
    }
    (low + high) * T::of(0.5)
}

/// The step of the converter that `values` came through, if it is coarser than the noise; otherwise zero.
///
/// Many neighbours are then equal. The smallest step counts as the converter's, and not as a clean pattern's, if it
/// is frequent and either flickers back and forth or is small beside the range.
pub(crate) fn quantum<T: Real>(values: &[T]) -> T {
    const FREQUENT: usize = 6;
    const LEVELS: f64 = 16.0;
    let steps = || values.iter().zip(values.iter().skip(1)).map(|(&left, &right)| right - left);
    if 4 * steps().filter(|&step| step == T::ZERO).count() < values.len() {
        return T::ZERO;
    }
    let least = steps().filter(|&step| step != T::ZERO).fold(T::MAX, |least, step| least.min(step.abs()));
    let (mut units, mut reversals, mut recent) = (0, 0, [T::ZERO; 2]);
    for step in steps() {
        let unit = step != T::ZERO && step.abs() * T::of(0.7) < least;
        units += usize::from(unit);
        reversals += usize::from(unit && recent.iter().any(|&earlier| earlier * (step / least) < T::ZERO));
        recent = [recent[1], if unit { step } else { T::ZERO }];
    }
    let (low, high) = range(values);
    let fine = (high - low) * T::of(1.0 / LEVELS) >= least;
    if (units >= FREQUENT && (fine || 5 * reversals >= units)) || (fine && reversals > 0) { least } else { T::ZERO }
}

/// The least and the greatest value.
#[inline(never)]
fn range<T: Real>(values: &[T]) -> (T, T) {
    values.iter().fold((T::MAX, -T::MAX), |(low, high), &value| (low.min(value), high.max(value)))
}

/// The range of some samples, which bounds their correction.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<T>(T, T);

impl<T: Real> Bounds<T> {
    pub(crate) fn of(values: &[T]) -> Self {
        let (low, high) = range(values);
        Self(low, high)
    }

    /// Holds a `value` within the range, widened by itself to each side. No resolved edge overshoots its samples that
    /// far, and this makes it a guarantee.
    pub(crate) fn clamp(self, value: T) -> T {
        let Self(low, high) = self;
        (low + (low - high)).max((high + (high - low)).min(value))
    }

    /// Holds a `value` within the range itself, unless it is outside by more than `doubt`.
    pub(crate) fn confine(self, value: T, doubt: T) -> T {
        let inside = self.0.max(self.1.min(value));
        if (value - inside).abs() > doubt { value } else { inside }
    }

    pub(crate) fn clamp_all(self, values: &mut [T]) {
        values.iter_mut().for_each(|value| *value = self.clamp(*value));
    }
}
