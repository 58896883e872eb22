//! The first guess: jumps that stand out in the *slopes*, the differences of the samples across two intervals.
//!
//! That difference is a concentration kernel with the factor sin ω. It is blind to ringing at the top frequency, and so
//! short that it separates edges two intervals apart.

use super::band::{Band, Gain, ramp, update};
use super::knot::{CORNER, JUMP, Kind, Knot, UNSOLVED, WIDTH};
use super::model::Knots;
use super::noise::wrap;
use super::tuning::{CLOSE, FAINTEST, OVER_BACKGROUND, WEAK_GAIN};
use crate::edge::level::{count_below, quantile};
use crate::real::{cis, round};
use crate::simd::vectorized;
use crate::slices::{at, clipped_mut, copy, set, tail, tail_mut};
use crate::transform::Plan;
use crate::{Complex, Real};

/// The sum of the three highest slopes of a unit jump, wherever it lies.
const AREA: f64 = 2.02;
/// The centroid of those three is the jump's offset divided by this.
const CENTROID: f64 = 1.06;
/// About this many pairs of bends are looked at to judge the background.
const PAIRS: usize = 40;

/// `result[i]` = `values[i + lag]` - `values[i - lag]`, round the period.
#[inline(never)]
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

/// The least peak that stands out among the *bends*, the differences of the slopes over a `lag`. Noise is at least `floor`.
#[inline(never)]
fn threshold<T: Real>(slopes: &[T], lag: usize, floor: T) -> T {
    let highest = vectorized(
        #[cfg_attr(optimised, inline(always))]
        || T::largest_of(slopes.iter().zip(tail(slopes, lag)).map(|(&left, &right)| right - left)),
    );
    let (count, factor) = (slopes.len() - 2 * lag - 1, T::of(OVER_BACKGROUND));
    let (lowest, mut level) = ((highest * T::of(FAINTEST)).max(floor * T::of(3.0) * factor), highest * factor);
    // The bends suit most records. Their own differences suit curved pieces, and the slopes themselves dense edges; those
    // two are scaled to 1.4 times the noise of the bends, since the least of several estimates is biased.
    for [first, second, third] in
        [[-T::ONE, T::ONE, T::ZERO], [T::of(-0.63), T::of(1.26), T::of(-0.63)], [T::ZERO, T::of(2.0), T::ZERO]]
    {
        let bend = |index: usize| {
            let [left, middle, right] = [0, lag, 2 * lag].map(|step| at(slopes, index + step));
            (first * left + second * middle + third * right).abs()
        };
        let mut sizes = [T::ZERO; PAIRS];
        let sizes = clipped_mut(&mut sizes, 0, count);
        // The golden ratio's multiples fall in step with no square wave.
        let (stride, mut index) = ((T::of(0.381_966) * T::of_usize(count)).to_index(), 0);
        for (pair, size) in sizes.iter_mut().enumerate() {
            index = if count <= PAIRS { pair } else { wrap(index + pair % 2, stride as i32, count) };
            *size = bend(index).max(bend(index + 1));
        }
        if 10 * count_below(sizes, lowest / factor) > 3 * sizes.len() {
            return lowest;
        }
        level = level.min(quantile(sizes, T::of(0.3), lowest / factor, highest) * factor);
    }
    level
}

/// Plants a jump at `cell` in `found`, if the slopes peak there by more than `level`.
#[inline(never)]
fn examine<T: Real>(band: &Band<'_, T>, slopes: &[T], cell: usize, level: T, found: &mut Knot<T>) -> bool {
    let sign = if at(slopes, cell) < T::ZERO { -T::ONE } else { T::ONE };
    let beside = |samples: i32| sign * at(slopes, wrap(cell, samples, band.len));
    let mut around = [T::ZERO; 9];
    for (step, value) in (-4..).zip(&mut around) {
        let place = T::of_i32(step) * band.stretch;
        let (near, rest) = (round(place), place - T::of_i32(round(place)));
        *value = beside(near);
        if rest.abs() > T::of(0.1) {
            *value += rest.abs() * (beside(if rest > T::ZERO { near + 1 } else { near - 1 }) - *value);
        }
    }
    let peak = around[4];
    // A neighbouring jump can raise or lower one flank, so the flank nearer to zero is the slope.
    let calmer = |a: T, b: T| if a.abs() < b.abs() { a } else { b };
    let (left, right) = (calmer(around[1], around[0]), calmer(around[7], around[8]));
    let slope =
        if (left - right).abs() < peak * T::of(0.2) { (left + right) * T::of(0.5) } else { calmer(left, right) };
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
    // The sides of an ideal jump's peak add up to at most 1.07 times its top; those of a Gaussian give its width.
    let bluntness = (before + after) / (rise + rise);
    if bluntness > T::of(0.55) && far_before + far_after > rise * T::of(0.08) {
        found.active |= 1 << WIDTH;
        found.place.width = T::of(2.5) * bluntness / (T::ONE - bluntness).max(T::of(0.08)) - T::of(1.5);
    }
    true
}

/// Lists a jump that has been `found`, at the cost of the weakest if there is no room. No knot stays in another's shadow.
#[inline(never)]
fn offer<T: Real>(band: &Band<'_, T>, knots: &mut Knots<'_, T>, found: &Knot<T>) {
    let weaker = |other: &Knot<T>| {
        other.stale == T::of(UNSOLVED) && other.kind == Kind::Jump && other.size().abs() < found.size().abs()
    };
    if knots
        .all()
        .iter()
        .any(|other| found.is_in_shadow_of(other, band) || (found.collides(other, band) && !weaker(other)))
    {
        return;
    }
    for other in knots.all_mut().iter_mut().filter(|other| weaker(other)) {
        other.active = if other.is_in_shadow_of(found, band) || found.collides(other, band) { 0 } else { other.active };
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
#[inline(never)]
pub(crate) fn jumps<T: Real>(band: &Band<'_, T>, slopes: &[T], floor: T, factor: T, knots: &mut Knots<'_, T>) {
    let lag = 2 * (round(band.stretch) as usize).min(band.len / 8).max(1);
    let (level, len, mut found) = (threshold(slopes, lag, floor), slopes.len(), Knot::EMPTY);
    let (high, mut start) = (level * T::of(0.75), 0);
    while let Some(skipped) = tail(slopes, start).iter().position(|slope| slope.abs() > high) {
        let cell = start + skipped;
        let beside = |distance: i32| at(slopes, wrap(cell, distance, len));
        let rise = |distance: i32| (beside(0) - beside(distance)) * beside(0);
        let stands_out = (beside(0) - beside(-(lag as i32))).abs() > high * T::of(0.25);
        if stands_out && rise(-1) > T::ZERO && rise(1) >= T::ZERO && examine(band, slopes, cell, level, &mut found) {
            offer(band, knots, &found);
        }
        start = cell + 1;
    }
    for index in 0..knots.all().len() {
        let Some(knot) = knots.all().get(index).filter(|knot| knot.stale == T::of(UNSOLVED)) else { continue };
        let alone = knots.all().iter().filter(|other| knot.gap(other, band) < T::of(CLOSE)).count() < 2;
        let Some(knot) = knots.all_mut().get_mut(index) else { break };
        knot.active |= u16::from(alone) << CORNER;
        knot.terms[JUMP] *= factor;
    }
}
