//! Noise levels that a few large values do not move.

use super::Bounds;
use crate::Real;
use crate::real::round;
use crate::simd::vectorized;
use crate::slices::{at, clipped};

/// The noise of rounding, in steps of a converter: a little above 1/√12, since it is seldom white.
pub(crate) const QUANTISATION: f64 = 0.4;

/// A converter's step occurs at least this often, and a fine one at least this many times in the span.
const FREQUENT: usize = 6;
const LEVELS: f64 = 16.0;

/// The samples that are looked at to tell whether a record has been rounded.
const GLANCES: usize = 16;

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

/// The samples in a run of [`quiet_mean`].
pub(crate) const RUN: usize = 10;

/// The mean of a `measure` of roughness, over the quietest 12 of 32 runs of `samples` that are spread evenly. Edges can
/// spoil the other 20 without effect. The cost does not depend on the number of samples, which is at least a run's.
pub(crate) fn quiet_mean<T: Real>(samples: &[T], measure: fn(&[T; RUN]) -> T) -> T {
    const RUNS: usize = 32;
    const QUIETEST: usize = 12;
    // In ascending order, with one more place for the one that drops out.
    let mut quietest = [T::MAX; QUIETEST + 1];
    for index in 0..RUNS {
        let start = index * samples.len().saturating_sub(RUN) / RUNS;
        let Some(run) = clipped(samples, start, usize::MAX).first_chunk() else { break };
        let roughness = measure(run);
        let mut place = index.min(QUIETEST);
        while place > 0 && quietest[place - 1] > roughness {
            quietest[place] = quietest[place - 1];
            place -= 1;
        }
        quietest[place] = roughness;
    }
    quietest[..QUIETEST].iter().copied().sum::<T>() * T::of(1.0 / QUIETEST as f64)
}

/// The step of the converter that `values` came through, if it is coarser than the noise; otherwise zero.
///
/// Many neighbours are then equal. The smallest step counts as the converter's, and not as a clean pattern's, if it
/// is frequent and either flickers back and forth or is small beside the range.
pub(crate) fn quantum<T: Real>(values: &[T]) -> T {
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
    let fine = Bounds::of(values).span() * T::of(1.0 / LEVELS) >= least;
    if (units >= FREQUENT && (fine || 5 * reversals >= units)) || (fine && reversals > 0) { least } else { T::ZERO }
}

/// The noise of rounding, if 16 or more `samples` of this `largest` size lie on a converter's levels; or zero.
///
/// Unlike [`converter_noise`] it needs no equal neighbours, of which ringing leaves few. The least first or second difference over
/// two samples is most likely one step, and the differences of neighbours must then be whole numbers of it.
pub(crate) fn lattice_noise<T: Real>(samples: &[T], largest: T) -> T {
    /// A step is at least this many rounding errors of the float type.
    const RESOLVED: f64 = 64.0;
    /// A difference is within this many steps of a whole number, unless it has more steps than can be told.
    const SLACK: f64 = 0.15;
    const MOST_STEPS: f64 = 128.0;
    // An odd stride is not in step with a square wave.
    let stride = (samples.len() / (2 * GLANCES)) | 1;
    let glances = || samples.windows(5).step_by(stride).filter_map(<[T]>::first_chunk::<5>);
    let resolution = T::of(RESOLVED) * T::EPSILON * largest;
    let small = glances().flat_map(|x| [(x[0] + x[4] - x[2] - x[2]).abs(), (x[3] - x[1]).abs()]);
    let step = small.filter(|&size| size > resolution).fold(T::MAX, T::min);
    let mut confirmed = 0;
    for steps in glances().map(|x| (x[1] - x[0]).abs() / step).filter(|&steps| steps < T::of(MOST_STEPS)) {
        if (steps - T::of_i32(round(steps))).abs() > T::of(SLACK) {
            return T::ZERO;
        }
        confirmed += usize::from(steps > T::of(0.5));
    }
    if confirmed > GLANCES / 2 { step * T::of(QUANTISATION) } else { T::ZERO }
}

/// The noise of a converter that is coarser than the noise before it, in 16 or more band-limited `samples` of this `span`;
/// or zero.
///
/// Ringing leaves no two neighbours equal unless it was rounded. The converter's step is then the least difference, if that
/// is small beside the span. A pattern of exact levels has few differences.
pub(crate) fn converter_noise<T: Real>(samples: &[T], span: T) -> T {
    // An odd stride is not in step with a square wave.
    let glances = samples.chunks((samples.len() / GLANCES) | 3);
    if glances.filter(|chunk| matches!(chunk, [first, second, ..] if first == second)).count() < 2 {
        return T::ZERO;
    }
    let mut least = T::MAX;
    let mut count = 0;
    for pair in samples.windows(2) {
        let size = (at(pair, 1) - at(pair, 0)).abs();
        if at(pair, 1) != at(pair, 0) {
            least = least.min(size);
            count += 1;
        }
    }
    if count >= FREQUENT && least * T::of(LEVELS) <= span { least * T::of(QUANTISATION) } else { T::ZERO }
}
