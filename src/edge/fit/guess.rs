//! The first guess: jumps that stand out in the *slopes*, the differences of the samples across two intervals.
//!
//! That difference is a concentration kernel with the factor sin ω. It is blind to ringing at the top frequency, and so
//! short that it separates edges two intervals apart.

use super::band::{Band, Gain, ramp, update};
use super::knot::{CORNER, JUMP, Kind, Knot, UNSOLVED, WIDTH};
use super::model::Knots;
use super::noise::wrap;
use super::tuning::{CLOSE, FAINTEST, LEVEL_FLANKS, OVER_BACKGROUND, WEAK_GAIN, WIDE_PEAK, WIDTH_OF_PEAK, WIDTHS};
use super::work::{EXAMINE, OFFER, Work};
use crate::edge::level::{count_below, quantile};
use crate::real::{cis, round};
use crate::simd::vectorized;
use crate::slices::{at, clipped, clipped_mut, copy, set, tail, tail_mut};
use crate::transform::Plan;
use crate::{Complex, Real};

/// The sum of the three highest slopes of a unit jump, wherever it lies.
const AREA: f64 = 2.02;
/// The centroid of those three is the jump's offset divided by this.
const CENTROID: f64 = 1.06;
/// About this many pairs of bends are looked at to judge the background.
const PAIRS: usize = 32;

/// `result[i]` = `values[i + lag]` - `values[i - lag]`, round the period.
pub(crate) fn slopes<T: Real>(values: &[T], lag: usize, result: &mut [T]) {
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || {
            for (slope, (&left, &right)) in
                tail_mut(result, lag).iter_mut().zip(values.iter().zip(tail(values, 2 * lag)))
            {
                *slope = right - left;
            }
        },
    );
    let (lag, index) = (lag as i32, |distance: i32| wrap(0, distance, values.len()));
    for cell in -lag..lag {
        set(result, index(cell), at(values, index(cell + lag)) - at(values, index(cell - lag)));
    }
}

/// What [`slopes`] is to the full band, for any band, from the unweighted `spectrum`.
#[inline(never)]
pub(crate) fn band_slopes<T: Real>(
    band: &Band<'_, T>,
    spectrum: &[T],
    gain: Gain<'_, T>,
    plan: &mut Plan<'_, T>,
    result: &mut [T],
) {
    copy(spectrum, result);
    update(result, 0..band.len / 2 + 1, &mut |k, mode| {
        let trust =
            if k > band.top { T::ZERO } else { gain.map_or(T::ONE, |gain| ramp(gain(k) * T::of(1.0 / WEAK_GAIN))) };
        let factor = cis(T::of(0.5) * T::of_usize(k) / band.end).im * trust * T::of(2.0) / T::of_usize(band.len);
        Complex::new(-mode.im * factor, mode.re * factor)
    });
    plan.inverse(result);
}

/// Twice the height of each of the `slopes` over those a `lag` to each side, from the first that has both.
fn peaks<T: Real>(slopes: &[T], lag: usize) -> impl Iterator<Item = T> {
    let sides = slopes.iter().zip(clipped(slopes, 2 * lag, usize::MAX));
    sides.zip(clipped(slopes, lag, usize::MAX)).map(|((&left, &right), &middle)| middle + middle - left - right)
}

/// The largest of the [`peaks`]. Over two samples that is blind to Nyquist, and has √20 times the deviation of white noise.
pub(crate) fn roughness<T: Real>(slopes: &[T], lag: usize) -> T {
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || T::largest_of(peaks(slopes, lag)),
    )
}

/// The least rise that stands out from the background of the `slopes`, if any does. Noise is at least `floor`.
#[inline(never)]
fn threshold<T: Real>(slopes: &[T], lag: usize, floor: T) -> Option<T> {
    let highest = roughness(slopes, lag);
    let (count, factor) = (slopes.len() - 2 * lag - 1, T::of(OVER_BACKGROUND));
    let mut sizes = [T::ZERO; PAIRS];
    let sizes = clipped_mut(&mut sizes, 0, count);
    // The golden ratio's multiples fall in step with no square wave.
    let (stride, mut index) = (if count > PAIRS { (T::of(0.381_966) * T::of_usize(count)).to_index() } else { 1 }, 0);
    for (pair, size) in sizes.iter_mut().enumerate() {
        index += stride + (pair & usize::from(stride > 1));
        index -= if index < count { 0 } else { count };
        let two = |step: usize| tail(slopes, index + step).first_chunk().copied().unwrap_or([T::ZERO; 2]);
        let ([a, b], [c, d], [e, f]) = (two(0), two(lag), two(2 * lag));
        // Differences of the slopes suit most records, second differences curved pieces, and the slopes themselves dense edges. The last
        // two are scaled to 1.4 times the noise of the first.
        let larger = |first: T, second: T| first.abs().max(second.abs());
        *size =
            larger(c - a, d - b).min(larger(a + e - c - c, b + f - d - d) * T::of(0.63)).min(larger(c, d) * T::of(2.0));
    }
    let stands_out = |level: T| 10 * count_below(sizes, level / factor) > 3 * sizes.len();
    let lowest = (highest * T::of(0.5 * FAINTEST)).max(floor * T::of(3.0) * factor);
    if stands_out(lowest) {
        return Some(lowest);
    }
    stands_out(highest).then(|| quantile(sizes, T::of(0.3), lowest / factor, highest / factor) * factor)
}

/// Plants a jump at `cell` in `found`, if the slopes peak there by more than `level`.
#[inline(never)]
fn examine<T: Real>(band: &Band<'_, T>, slopes: &[T], cell: usize, level: T, found: &mut Knot<T>) -> bool {
    let sign = if at(slopes, cell) < T::ZERO { -T::ONE } else { T::ONE };
    let beside = |samples: i32| sign * at(slopes, wrap(cell, samples, band.len));
    let mut around = [T::ZERO; 9];
    for (step, value) in (-4..).zip(&mut around) {
        let place = T::of_i32(step) * band.stretch;
        let (near, rest) =
            if band.stretch < T::of(1.02) { (step, T::ZERO) } else { (round(place), place - T::of_i32(round(place))) };
        *value = beside(near);
        if rest.abs() > T::of(0.1) {
            *value += rest.abs() * (beside(if rest > T::ZERO { near + 1 } else { near - 1 }) - *value);
        }
    }
    let peak = around[4];
    // A neighbouring jump can raise or lower one flank, so the flank nearer to zero is the slope.
    let smaller = |a: T, b: T| if a.abs() < b.abs() { a } else { b };
    let (left, right) = (smaller(around[1], around[0]), smaller(around[7], around[8]));
    let slope = if (left - right).abs() < peak * T::of(LEVEL_FLANKS) {
        (left + right) * T::of(0.5)
    } else {
        smaller(left, right)
    };
    let rise = peak - slope;
    // At a corner the slopes stay up on one side.
    let drop = peak - around[0].min(around[1]).min(around[2]).max(around[6].min(around[7]).min(around[8]));
    if rise.min(drop) < level || drop + drop < rise || peak + peak < rise {
        return false;
    }
    let [far_before, before, after, far_after] = [2, 3, 5, 6].map(|index| (at(&around, index) - slope).max(T::ZERO));
    let area = before + rise + after;
    found.plant(Kind::Jump, cell, (after - before) / area * T::of(CENTROID) * band.stretch, band.len);
    found.terms[JUMP] = sign * area / (T::of(AREA) * band.unit());
    let breadth = (before + after) / (rise + rise);
    if breadth > T::of(WIDE_PEAK[0]) && far_before + far_after > rise * T::of(WIDE_PEAK[1]) {
        found.active |= 1 << WIDTH;
        found.place.width = (T::of(WIDTH_OF_PEAK[0]) * breadth / (T::ONE - breadth).max(T::EPSILON)
            - T::of(WIDTH_OF_PEAK[1]))
        .min(T::of(WIDTHS[1]));
    }
    true
}

/// Lists a jump that has been `found`, at the cost of the weakest if the list is full. No knot stays in another's shadow.
#[inline(never)]
fn offer<T: Real>(band: &Band<'_, T>, knots: &mut Knots<'_, T>, found: &Knot<T>) {
    // A broad peak close to a higher one is that one's change of slope.
    let hides = |high: &Knot<T>, low: &Knot<T>| {
        low.is_in_shadow_of(high, band)
            || (low.has(WIDTH) && low.size().abs() < high.size().abs() && low.gap(high, band) < T::of(CLOSE))
    };
    let weaker = |other: &Knot<T>| {
        other.stale == T::of(UNSOLVED) && other.kind == Kind::Jump && other.size().abs() < found.size().abs()
    };
    if knots.all().iter().any(|other| hides(other, found) || (found.collides(other, band) && !weaker(other))) {
        return;
    }
    for other in knots.all_mut().iter_mut().filter(|other| weaker(other)) {
        other.active = if hides(found, other) || found.collides(other, band) { 0 } else { other.active };
    }
    knots.compact();
    if let Some(place) = knots.push() {
        *place = *found;
    } else if let Some(weakest) = knots
        .all_mut()
        .iter_mut()
        .filter(|other| weaker(other))
        .reduce(|a, b| if b.size().abs() < a.size().abs() { b } else { a })
    {
        *weakest = *found;
    }
}

/// Appends the jumps that stand out in the `slopes`, in whose unit noise is at least `floor`. Their rough sizes are
/// multiplied by `factor`.
pub(crate) fn jumps<T: Real>(
    band: &Band<'_, T>,
    slopes: &[T],
    floor: T,
    factor: T,
    knots: &mut Knots<'_, T>,
    work: &mut Work,
) {
    let lag = 2 * (round(band.stretch) as usize).min(band.len / 8).max(1);
    let Some(level) = threshold(slopes, lag, floor) else { return };
    let (len, high, mut found, mut cell) = (slopes.len(), level * T::of(0.7), Knot::EMPTY, 0);
    while cell < len {
        if (lag..len - lag).contains(&cell) {
            cell += peaks(tail(slopes, cell - lag), lag).position(|peak| peak.abs() > high).unwrap_or(len - lag - cell);
        }
        let slope = at(slopes, cell);
        let rise = |distance: i32| (slope - at(slopes, wrap(cell, distance, len))) * slope;
        if slope.abs() > high && rise(-1) > T::ZERO && rise(1) >= T::ZERO {
            if !work.try_spend(EXAMINE) {
                break;
            }
            if examine(band, slopes, cell, level, &mut found) {
                work.spend(EXAMINE + (knots.all().len().min(16) * OFFER).checked_div(len).unwrap_or(0));
                offer(band, knots, &found);
            }
        }
        cell += 1;
    }
    for index in 0..knots.all().len() {
        let Some(knot) = knots.all().get(index).filter(|knot| knot.stale == T::of(UNSOLVED)) else { continue };
        let alone = knots.all().iter().filter(|other| knot.gap(other, band) < T::of(CLOSE)).count() < 2;
        let Some(knot) = knots.all_mut().get_mut(index) else { break };
        knot.active |= u16::from(alone) << CORNER;
        knot.terms[JUMP] *= factor;
    }
}
