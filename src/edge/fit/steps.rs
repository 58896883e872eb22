//! The first guess: jumps that stand out in the differences of the samples.
//!
//! The difference across two samples is a concentration kernel with the factor sin ω. It is blind to ringing at
//! Nyquist and so short that it separates edges two samples apart.

use super::Knots;
use super::band::{Band, update};
use super::knot::{CORNER, JUMP, Knot, Seed, short_way, slots};

use crate::edge::level::count_below;
use crate::real::cis;
use crate::simd::{Lanes, vectorized, widest};
use crate::slices::{at_or_zero, clipped, clipped_mut, copy_what_fits, set_if_inside, take_up_to};
use crate::transform::Plan;
use crate::{Complex, Real};

/// The kernel's peak for a unit jump, 2 Si(π)/π; and the sum of its three highest samples, wherever the jump lies.
const PEAK: f64 = 1.179;
const AREA: f64 = 2.02;
/// The centroid of those three samples is the jump's offset divided by this.
const CENTROID: f64 = 1.06;
/// A jump must be this many times what two neighbours of the background stay under, two times in five: five standard
/// deviations of Gaussian noise. Pairs are counted because a tone can be zero at every other sample.
const OVER_NOISE: f64 = 5.5;
/// Where edges are so dense that they fill the background, it must be this many times what one pair in six stays under.
const OVER_GAPS: f64 = 14.0;
/// About this many pairs are looked at to judge the background.
const PAIRS: usize = 40;
/// Bends are looked through in blocks of this many.
const BLOCK: usize = 16;
/// A jump with less than this share of the height of one within `SHADOW` Nyquist intervals may be that one's ringing.
/// Within `CLOSE`, three times that share may be its change of slope.
const FAINT: f64 = 0.15;
const SHADOW: f64 = 7.0;
/// Jumps closer than this many Nyquist intervals start without a change of slope, which would be too free.
pub(super) const CLOSE: f64 = 5.0;

/// `result[i]` = `values[i + 1]` - `values[i - 1]`, round the period.
#[inline(never)]
pub(crate) fn differences<T: Real>(values: &[T], result: &mut [T]) {
    let (len, last) = (values.len(), values.len().wrapping_sub(1));
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || {
            let sides = values.iter().zip(clipped(values, 2, len));
            for (difference, (&left, &right)) in clipped_mut(result, 1, len).iter_mut().zip(sides) {
                *difference = right - left;
            }
        },
    );
    set_if_inside(result, 0, at_or_zero(values, 1) - at_or_zero(values, last));
    set_if_inside(result, last, at_or_zero(values, 0) - at_or_zero(values, last.wrapping_sub(1)));
}

/// What [`differences`] is to the full band, for any band, from the `spectrum`.
pub(crate) fn band_differences<T: Real>(band: &Band<'_, T>, spectrum: &[T], plan: &mut Plan<'_, T>, result: &mut [T]) {
    copy_what_fits(spectrum, result);
    let (turn, scale) = (T::of(0.5) / (T::of_usize(band.top) + T::of(0.5)), T::of(2.0) / T::of_usize(band.len));
    update(result, 0..band.len / 2 + 1, &mut |k, mode| {
        let factor = if k > band.top { T::ZERO } else { cis(turn * T::of_usize(k)).im * scale };
        Complex::new(-mode.im * factor, mode.re * factor)
    });
    plan.inverse(result);
}

/// Writes the larger size in each of some neighbouring pairs to `room`: of the `slopes`, or of their differences over a
/// `lag` that is not zero.
#[inline(never)]
fn background<'r, T: Real>(slopes: &[T], lag: usize, room: &'r mut [T]) -> &'r [T] {
    let (stride, later) = ((slopes.len() / PAIRS).max(1), clipped(slopes, lag, usize::MAX));
    let (earlier, share) = (clipped(slopes, 0, later.len()), if lag == 0 { T::ZERO } else { T::ONE });
    // The stride is uneven, so that it does not fall in step with a square wave.
    let mut strides = if stride > 2 { [stride + 1, stride + 1, stride - 2] } else { [stride; 3] };
    let (mut start, mut count) = (0, 0);
    for size in room.iter_mut() {
        let (Some([a, b, ..]), Some([c, d, ..])) = (earlier.get(start..), later.get(start..)) else { break };
        *size = (*c - share * *a).abs().max((*d - share * *b).abs());
        (start, count, strides) = (start + strides[0], count + 1, [strides[1], strides[2], strides[0]]);
    }
    clipped(room, 0, count)
}

/// The lowest of a few shares of the `highest` bend that still stands out from the background.
#[inline(never)]
fn threshold<T: Real>(slopes: &[T], lag: usize, highest: T, floor: T, mut room: &mut [T]) -> Option<T> {
    let (bends, mut flats) = (background(slopes, lag, take_up_to(&mut room, 2 * PAIRS)), None);
    let mut stands_out = |percent: i32| {
        let level = highest * T::of_i32(percent) * T::of(0.01);
        let (low, quiet) = (level * T::of(1.0 / OVER_GAPS), count_below(bends, level * T::of(1.0 / OVER_NOISE)));
        let gaps = |sizes: &[T]| 6 * count_below(sizes, low) > sizes.len();
        let clear = 5 * quiet > 2 * bends.len()
            || (6 * quiet > bends.len() && gaps(bends))
            || gaps(flats.get_or_insert_with(|| background(slopes, 0, core::mem::take(&mut room))));
        (clear && level > floor * T::of(3.0 * OVER_NOISE)).then_some(level)
    };
    let mut found = None;
    for percent in [8, 70, 25] {
        let level = stands_out(percent);
        found = level.or(found);
        if level.is_some() == (percent == 8) {
            break;
        }
    }
    found
}

/// The jump at `cell`, if the slopes peak there by more than `level`.
#[inline(never)]
fn examine<T: Real>(band: &Band<'_, T>, slopes: &[T], cell: usize, level: T, knots: &mut Knots<'_, T>) {
    let sign = if at_or_zero(slopes, cell) < T::ZERO { -T::ONE } else { T::ONE };
    let beside = |samples: isize| {
        let index = cell.wrapping_add_signed(samples);
        sign * slopes
            .get(index)
            .copied()
            .unwrap_or_else(|| at_or_zero(slopes, index.wrapping_add(band.len).checked_rem(band.len).unwrap_or(0)))
    };
    let peak = beside(0);
    if peak <= beside(-1) || peak < beside(1) {
        return;
    }
    let mut around = [T::ZERO; 9];
    for (step, value) in (-4..).zip(&mut around) {
        *value =
            beside(if band.stretch < T::of(1.1) { step } else { crate::real::round(T::of_i32(step) * band.stretch) }
                as isize);
    }
    // A neighbouring jump can raise or lower one flank, so the flank nearer to zero is the slope.
    let calmer = |a: T, b: T| if a.abs() < b.abs() { a } else { b };
    let (left, right) = (calmer(around[1], around[0]), calmer(around[7], around[8]));
    let alone = (left - right).abs() < peak * T::of(0.2);
    let slope = if alone { (left + right) * T::of(0.5) } else { calmer(left, right) };
    let rise = peak - slope;
    let overshadowed = around.iter().any(|&other| (other - slope).abs() > rise * T::of(5.0));
    // At a corner the slopes stay up on one side.
    let drop = peak - around[0].min(around[1]).min(around[2]).max(around[6].min(around[7]).min(around[8]));
    if rise.min(drop) < level || drop < rise * T::of(0.5) || peak < rise * T::of(0.5) || overshadowed {
        return;
    }
    let (before, after) = (around[3] - slope, around[5] - slope);
    let (offset, height) = if band.stretch < T::of(1.1) {
        let area = before.max(T::ZERO) + rise + after.max(T::ZERO);
        ((after.max(T::ZERO) - before.max(T::ZERO)) / area * T::of(CENTROID), area * T::of(1.0 / AREA))
    } else {
        ((beside(1) - beside(-1)) * T::of(0.6) / (peak + peak - beside(1) - beside(-1)), rise * T::of(1.0 / PEAK))
    };
    keep_strongest(band, knots, &Seed::new(cell, offset, JUMP, sign * height / band.top_frequency));
}

/// Adds a knot, unless another is in its place, at the cost of a weaker one if there is no room.
fn keep_strongest<T: Real>(band: &Band<'_, T>, knots: &mut Knots<'_, T>, seed: &Seed<T>) {
    if nearest(band, knots, seed.position(), usize::MAX) < T::of(1.5) {
        return;
    }
    if knots.is_full() {
        knots.overflowed = true;
        match knots.weakest(&|knot| knot.size().abs()) {
            (index, size) if size < seed.size.abs() => knots.discard(index),
            _ => return,
        }
    }
    knots.push(seed, band.len);
}

/// The distance, in Nyquist intervals, from `position` to the nearest knot but the one at `except`.
#[inline(never)]
fn nearest<T: Real>(band: &Band<'_, T>, knots: &Knots<'_, T>, position: T, except: usize) -> T {
    let others = knots.all().iter().enumerate().filter(|&(index, _)| index != except);
    others.fold(T::of(1e9), |least, (_, knot)| {
        least.min(short_way(knot.position() - position, T::of_usize(band.len)).abs())
    }) / band.stretch
}

/// Writes the largest difference of the `slopes` over a `lag` in each block, and gives the largest of all. The last
/// block reaches back into the one before it.
#[cfg_attr(optimised, inline(always))]
fn largest_bends<V: Lanes>(slopes: &[V::Float], lag: usize, bends: &mut [V::Float]) -> V::Float {
    let (later, mut highest) = (clipped(slopes, lag, usize::MAX), V::Float::ZERO);
    for (block, bend) in bends.iter_mut().enumerate() {
        let start = (BLOCK * block).min(later.len().saturating_sub(BLOCK));
        let (before, after) = (clipped(slopes, start, start + BLOCK), clipped(later, start, start + BLOCK));
        let mut most = V::zero();
        V::cover(
            0..before.len().min(after.len()),
            #[cfg_attr(optimised, inline(always))]
            |at| {
                most = most.larger((V::read(after, at)? - V::read(before, at)?).absolute());
                Some(())
            },
        );
        *bend = most.reduce(V::larger);
        highest = highest.max(*bend);
    }
    highest
}

/// Appends the jumps that stand out in the `slopes` from [`differences`]. Noise is at least `floor`.
#[inline(never)]
pub(crate) fn propose<T: Real>(
    band: &Band<'_, T>,
    slopes: &[T],
    scratch: [&mut [T]; 2],
    floor: T,
    knots: &mut Knots<'_, T>,
) {
    // A peak in the slopes is a bend on each side of it, of nearly its own height: a difference over this lag.
    let lag = 2 * (band.stretch + T::of(0.4)).to_index().min(band.len / 8).max(1);
    let [row, room] = scratch;
    let bends = clipped_mut(row, 0, slopes.len().saturating_sub(lag).div_ceil(BLOCK));
    let highest = widest!(largest_bends, T, slopes, lag, bends);
    let Some(level) = threshold(slopes, lag, highest, floor, room) else { return };
    let high = level * T::of(0.5);
    for (block, _) in bends.iter().enumerate().filter(|&(_, &bend)| bend > high) {
        // The first cells have their bend after them.
        let first = if block == 0 { 0 } else { BLOCK * block + lag };
        let mut previous = at_or_zero(slopes, first.wrapping_sub(1));
        for (cell, value) in (first..).zip(clipped(slopes, first, BLOCK * (block + 1) + lag)) {
            let rising = |from: T| (*value - from) * *value;
            if value.abs() > high && rising(previous) > T::ZERO && rising(at_or_zero(slopes, cell + 1)) >= T::ZERO {
                examine(band, slopes, cell, level, knots);
            }
            previous = *value;
        }
    }
    for index in (0..knots.count).rev() {
        let shadows = |knot: &Knot<T>, other: &Knot<T>| {
            let distance = short_way(knot.position() - other.position(), T::of_usize(band.len)).abs();
            let (ratio, distance) = (knot.size().abs() / other.size().abs(), distance / band.stretch);
            (ratio < T::of(FAINT) && distance < T::of(SHADOW))
                || (ratio < T::of(3.0 * FAINT) && distance < T::of(CLOSE))
        };
        if knots.get(index).is_some_and(|knot| !knot.end && knots.all().iter().any(|other| shadows(knot, other))) {
            knots.discard(index);
        }
    }
    for index in 0..knots.count {
        let apart = knots.get(index).is_some_and(|knot| nearest(band, knots, knot.position(), index) > T::of(CLOSE));
        if let Some(knot) = knots.get_mut(index).filter(|_| apart) {
            knot.active |= slots(CORNER, CORNER);
        }
    }
}
