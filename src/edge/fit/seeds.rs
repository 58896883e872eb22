//! The knots that the search starts from: those of the local fit, and jumps at the steep gaps of the samples.

use super::band::{Band, Gain};
use super::knot::{JUMP, Kind, Knot, UNSOLVED};
use super::model::Knots;
use super::response::attenuate;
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
/// A seed has this share of the strongest one's size. Fainter jumps wait for a cleaner residual.
const FAINTEST: f64 = 0.04;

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
    attenuate(samples, band.top, gain);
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

/// Appends a jump of about the right size for each rise of one period of `samples`, whose rounding has the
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
        seed.terms[JUMP] = ramp.widened(interval).change(record) / band.unit();
        offer(band, knots, &seed);
    }
}

/// Sets the size of each seed to zero: the residual still holds all of it.
pub(crate) fn forget_sizes<T: Real>(knots: &mut Knots<'_, T>) {
    for knot in knots.all_mut() {
        knot.terms[JUMP] = T::ZERO;
    }
}
