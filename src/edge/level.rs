//! Noise levels that a few large values do not move.

use super::Bounds;
use crate::Real;
use crate::real::round;
use crate::simd::vectorized;
use crate::slices::{at, clipped, copy, part, part_mut};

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
    let mut low = floor;
    let mut high = ceiling.max(floor);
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
    let mut units = 0;
    let mut reversals = 0;
    let mut recent = [T::ZERO; 2];
    for step in steps() {
        let unit = step != T::ZERO && step.abs() * T::of(0.7) < least;
        units += usize::from(unit);
        reversals += usize::from(unit && recent.iter().any(|&earlier| earlier * (step / least) < T::ZERO));
        recent = [recent[1], if unit { step } else { T::ZERO }];
    }
    let fine = Bounds::of(values).span() * T::of(1.0 / LEVELS) >= least;
    if (units >= FREQUENT && (fine || 5 * reversals >= units)) || (fine && reversals > 0) { least } else { T::ZERO }
}

/// The step of a converter whose noise is smooth and under a count, so that `values` drift among a few levels; or zero.
///
/// A clean pattern also has steps of one size. But most of its pulses are as short as its shortest, and those of noise
/// have all lengths.
pub(crate) fn drifting_quantum<T: Real>(values: &[T]) -> T {
    /// Noise comes back within this many samples now and then.
    const BRIEF: usize = 12;
    /// In a pattern of two levels, this many tenths of the pulses are of the shortest kind; and in one of more levels.
    const SHORTEST_OF_TWO: usize = 3;
    const SHORTEST_OF_MORE: usize = 8;
    let steps = || {
        (0_usize..).zip(values.windows(2).map(|pair| (at(pair, 1) - at(pair, 0)).abs())).filter(|step| step.1 > T::ZERO)
    };
    let pulses = || steps().zip(steps().skip(1)).map(|(start, end)| end.0 - start.0);
    let least = steps().fold(T::MAX, |least, step| least.min(step.1));
    let shortest = pulses().min().unwrap_or(usize::MAX);
    let count = pulses().count();
    let has_two_levels = Bounds::of(values).span() * T::of(0.7) < least;
    let tenths = if has_two_levels { SHORTEST_OF_TWO } else { SHORTEST_OF_MORE };
    let is_drift = shortest <= BRIEF
        && (FREQUENT..values.len() * 3 / 4).contains(&count)
        && 2 * steps().filter(|step| step.1 * T::of(0.7) < least).count() > count
        && 10 * pulses().filter(|&pulse| pulse <= shortest + 1).count() < tenths * count;
    if is_drift { least } else { T::ZERO }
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

/// The least noise in `len` samples of this `largest` size that have been computed, which is above zero.
///
/// Data in `f64` has mostly been made with phases that are off by a rounding error for every few samples of the period.
pub(crate) fn arithmetic_noise<T: Real>(largest: T, len: usize) -> T {
    let rounding_errors = if T::SINGLE { T::of(32.0) } else { T::of(200.0) + T::of(0.25) * T::of_usize(len) };
    (largest * T::EPSILON * rounding_errors).max(T::MIN_POSITIVE)
}

/// The quiet mean of [`run_sum`] for white noise of deviation 1, by simulation.
const RUN_GAIN: f64 = 9.6;

/// The sum of four neighbouring absolute values of the kernel [1 -2 -1 4 -1 -2 1], which is blind to cubics, and to a
/// zigzag whose envelope is a straight line. It is a second difference over two samples, of second differences.
fn run_sum<T: Real>(x: &[T; RUN]) -> T {
    let second = |a: T, b: T, c: T| a + c - (b + b);
    let bends = [
        second(x[0], x[1], x[2]),
        second(x[1], x[2], x[3]),
        second(x[2], x[3], x[4]),
        second(x[3], x[4], x[5]),
        second(x[4], x[5], x[6]),
        second(x[5], x[6], x[7]),
        second(x[6], x[7], x[8]),
        second(x[7], x[8], x[9]),
    ];
    second(bends[0], bends[2], bends[4]).abs()
        + second(bends[1], bends[3], bends[5]).abs()
        + second(bends[2], bends[4], bends[6]).abs()
        + second(bends[3], bends[5], bends[7]).abs()
}

/// The noise of a record, as standard deviations. Both are above zero.
#[derive(Clone, Copy)]
pub(crate) struct Noise<T> {
    /// Right to about a sixth. A fast tone counts as noise.
    pub deviation: T,
    /// What rounding alone leaves: a converter's, or that of the float type.
    pub floor: T,
}

impl<T: Real> Noise<T> {
    /// Of 16 or more `samples` within these `bounds`.
    pub(crate) fn of(samples: &[T], bounds: Bounds<T>) -> Self {
        let arithmetic = arithmetic_noise(bounds.largest(), samples.len());
        let floor = arithmetic.max(converter_noise(samples, bounds.span()));
        Self { deviation: floor.max(quiet_mean(samples, run_sum) * T::of(1.0 / RUN_GAIN)), floor }
    }

    /// With what else is known of the rounding.
    pub(crate) fn at_least(self, floor: T) -> Self {
        Self { deviation: self.deviation.max(floor), floor: self.floor.max(floor) }
    }
}

/// A Gaussian's median absolute deviation, over its standard deviation.
const MEDIAN_DEVIATION: f64 = 0.675;
/// The least of several estimates would be biased, so a higher order counts only if it gives less than this share.
const CLEARLY_LOWER: f64 = 0.75;

/// The deviation of the noise, at least `floor`, from all the `values`: the least that the median absolute differences of
/// order 1, 2, 4 and 8 allow. It is more exact than a [`Noise`], and costs a hundred times as much.
pub(crate) fn difference_noise<T: Real>(values: &[T], floor: T, scratch: &mut [T]) -> T {
    // A coarse converter's error is not white: it stays put, and then flips by a whole step.
    let floor = floor.max(quantum(values) * T::of(QUANTISATION));
    copy(values, scratch);
    let mut least = T::MAX;
    let mut gain = T::ONE;
    for order in 1..=values.len().min(8) {
        let mut previous = T::ZERO;
        for value in part_mut(scratch, order - 1, values.len()) {
            *value -= core::mem::replace(&mut previous, *value);
        }
        gain *= T::of_usize(4 * order - 2) / T::of_usize(order);
        let differences = part(scratch, order, values.len());
        // High differences of few samples are too alike to give a level.
        if order.is_power_of_two() && (order <= 2 || differences.len() >= 6 * order) {
            let median_of_unit = gain.sqrt() * T::of(MEDIAN_DEVIATION);
            let ceiling = T::largest_magnitude(differences);
            let lowest = (floor * median_of_unit).max(ceiling * T::of(1e-20));
            let level = quantile(differences, T::of(0.5), lowest, ceiling) / median_of_unit;
            if level < least * T::of(CLEARLY_LOWER) {
                least = level;
            }
        }
    }
    least
}

/// Sorts a few `values`, and gives their median.
pub(crate) fn median<T: Real>(values: &mut [T]) -> T {
    for end in (1..values.len()).rev() {
        for index in 0..end {
            if let Some([low, high, ..]) = values.get_mut(index..) {
                let least = low.min(*high);
                *high = low.max(*high);
                *low = least;
            }
        }
    }
    (at(values, values.len().saturating_sub(1) / 2) + at(values, values.len() / 2)) * T::of(0.5)
}
