//! The knots that the search starts from: those of the local fit, and jumps at the steep gaps of the samples.

use super::band::{Band, Gain, ramp, update};
use super::knot::{CORNER, JUMP, Kind, Knot, UNSOLVED, WIDTH};
use super::model::Knots;
use super::tuning::{CLOSE, FAINTEST, WEAK_GAIN, WIDTHS};
use super::work::{EXAMINE, OFFER, Work};
use crate::Real;
use crate::edge::Record;
use crate::edge::local::Singularity;
use crate::edge::survey::rises::{Ramp, SteepGaps, slow_variation};
use crate::real::round;
use crate::slices::copy;
use crate::transform::Plan;

/// A rise may take this many intervals to each side of its steepest gap.
const REACH: f64 = 6.0;
/// An edge's *breadth* is its height over what it rises in the middle two intervals. An ideal jump has up to 1.08, and a seed
/// with more than this starts with a width.
const ROUNDED_BREADTH: f64 = 1.13;
/// A Gaussian rounding that gives the breadth b has a width of about (b² - `SHARP_BREADTH`²) π.
const SHARP_BREADTH: f64 = 0.9;

/// Writes the samples of the unweighted `spectrum` within its `band` to `samples`. What a response has weakened stays weak.
#[inline(never)]
pub(crate) fn samples_of_band<T: Real>(
    band: &Band<'_, T>,
    spectrum: &[T],
    gain: Gain<'_, T>,
    plan: &mut Plan<'_, T>,
    samples: &mut [T],
) {
    copy(spectrum, samples);
    update(samples, 0..band.len / 2 + 1, &mut |k, mode| {
        mode * if k > band.top { T::ZERO } else { gain.map_or(T::ONE, |gain| ramp(gain(k) * T::of(1.0 / WEAK_GAIN))) }
    });
    plan.inverse(samples);
}

/// Appends a knot of size zero for each of the `singularities` that the local fit has accepted.
pub(crate) fn from_local_fit<T: Real>(band: &Band<'_, T>, singularities: &[Singularity<T>], knots: &mut Knots<'_, T>) {
    let mut seed = Knot::EMPTY;
    for singularity in singularities.iter().filter(|singularity| singularity.is_accepted) {
        let kind = if singularity.is_corner { Kind::Corner } else { Kind::Jump };
        seed.plant(kind, 0, singularity.offset, band.len);
        seed.move_by(T::of_i32(singularity.cell), band.len);
        offer(band, knots, &seed);
    }
    give_slopes(band, knots);
}

fn is_seed<T: Real>(knot: &Knot<T>) -> bool {
    knot.stale == T::of(UNSOLVED) && knot.kind == Kind::Jump
}

/// Lists a `seed`, at the cost of the weakest other if the list is full. None stays in another's shadow.
#[inline(never)]
fn offer<T: Real>(band: &Band<'_, T>, knots: &mut Knots<'_, T>, seed: &Knot<T>) {
    let is_weaker =
        |other: &Knot<T>| is_seed(other) && other.size() != T::ZERO && other.size().abs() < seed.size().abs();
    let hides = |high: &Knot<T>, low: &Knot<T>| {
        low.size() != T::ZERO
            && (low.is_in_shadow_of(high, band) || low.size().abs() < T::of(FAINTEST) * high.size().abs())
    };
    if knots.all().iter().any(|other| hides(other, seed) || (seed.collides(other, band) && !is_weaker(other))) {
        return;
    }
    for other in knots.all_mut() {
        if is_weaker(other) && (hides(seed, other) || seed.collides(other, band)) {
            other.active = 0;
        }
    }
    knots.compact();
    if let Some(place) = knots.push() {
        *place = *seed;
        return;
    }
    let weaker = knots.all_mut().iter_mut().filter(|other| is_weaker(other));
    if let Some(weakest) = weaker.reduce(|a, b| if b.size().abs() < a.size().abs() { b } else { a }) {
        *weakest = *seed;
    }
}

/// Lets the slope jump too, at each seed that has no close neighbour.
fn give_slopes<T: Real>(band: &Band<'_, T>, knots: &mut Knots<'_, T>) {
    for index in 0..knots.all().len() {
        let Some(seed) = knots.all().get(index).filter(|knot| is_seed(knot)) else { continue };
        let is_alone = knots.all().iter().filter(|other| seed.gap(other, band) < T::of(CLOSE)).count() < 2;
        if let Some(seed) = knots.all_mut().get_mut(index) {
            seed.active |= u16::from(is_alone) << CORNER;
        }
    }
}

/// Appends a jump of about the right size and width for each rise of one period of `samples`, whose rounding has the
/// deviation `floor`.
#[inline(never)]
pub(crate) fn from_steep_gaps<T: Real>(
    band: &Band<'_, T>,
    samples: &[T],
    floor: T,
    knots: &mut Knots<'_, T>,
    work: &mut Work,
) {
    let record = Record { values: samples, periodic: true };
    let interval = round(band.stretch) as isize;
    let reach = round(T::of(REACH) * band.stretch) as isize;
    let mut seed = Knot::EMPTY;
    for gap in SteepGaps::new(record, slow_variation, floor, floor) {
        let comparisons = (knots.all().len().min(16) * OFFER).checked_div(band.len).unwrap_or(0);
        if !work.try_spend(2 * EXAMINE + comparisons) {
            break;
        }
        let Some(ramp) = Ramp::around(record, gap.position.to_i32() as isize, reach) else { continue };
        seed.plant(Kind::Jump, 0, ramp.middle(record, ramp.change(record)), band.len);
        let height = ramp.widened(interval).change(record);
        let centre = seed.place.cell as isize;
        let breadth = height / (record.at(centre + interval) - record.at(centre - interval));
        seed.terms[JUMP] = height / band.unit();
        if breadth > T::of(ROUNDED_BREADTH) {
            seed.active |= 1 << WIDTH;
            seed.place.width = T::of(WIDTHS[1]).min(T::PI * (breadth * breadth - T::of(SHARP_BREADTH * SHARP_BREADTH)));
        }
        offer(band, knots, &seed);
    }
    give_slopes(band, knots);
}

/// Sets the size of each seed to zero: the residual still holds all of it.
pub(crate) fn forget_sizes<T: Real>(knots: &mut Knots<'_, T>) {
    for knot in knots.all_mut() {
        knot.terms[JUMP] = T::ZERO;
    }
}
