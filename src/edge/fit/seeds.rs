//! The singularities that the search starts from: those of the local fit, and jumps at the steep gaps of the samples.

use super::band::{Band, Gain};
use super::model::Singularities;
use super::response::attenuate;
use super::singularity::{JUMP, Kind, Singularity, UNSOLVED};
use super::work::{EXAMINE, OFFER, Work};
use crate::Real;
use crate::edge::Record;
use crate::edge::local;
use crate::edge::survey::rises::{Ramp, SteepGaps, slow_variation};
use crate::real::round;
use crate::slices::copy;
use crate::transform::Plan;

/// A rise may take this many intervals to each side of its steepest gap.
const REACH: f64 = 6.0;
/// A seed has this share of the strongest one's size. Fainter jumps wait for a cleaner residual.
const FAINTEST: f64 = 0.04;
/// An edge's *breadth* b is its height over what it rises in the middle two intervals. An ideal jump has up to 1.08. A seed
/// with more than this starts with the width of a Gaussian rounding, about (b² - 1) π, which saves most of the search.
const SHARP_BREADTH: f64 = 1.13;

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

/// Appends a singularity of size zero for each that the local fit has `found` and accepted.
pub(crate) fn from_local_fit<T: Real>(
    band: &Band<'_, T>,
    found: &[local::Singularity<T>],
    singularities: &mut Singularities<'_, T>,
) {
    let mut seed = Singularity::EMPTY;
    for known in found.iter().filter(|known| known.is_accepted) {
        let kind = if known.is_corner { Kind::Corner } else { Kind::Jump };
        seed.plant(kind, 0, known.offset, band.len);
        seed.move_by(T::of_i32(known.cell), band.len);
        offer(band, singularities, &seed);
    }
}

fn is_seed<T: Real>(singularity: &Singularity<T>) -> bool {
    singularity.stale == T::of(UNSOLVED) && singularity.kind == Kind::Jump
}

/// Lists a `seed`, at the cost of the weakest other if the list is full. None stays as a side lobe of another.
#[inline(never)]
fn offer<T: Real>(band: &Band<'_, T>, singularities: &mut Singularities<'_, T>, seed: &Singularity<T>) {
    let is_weaker =
        |other: &Singularity<T>| is_seed(other) && other.size() != T::ZERO && other.size().abs() < seed.size().abs();
    let hides = |high: &Singularity<T>, low: &Singularity<T>| {
        low.size() != T::ZERO
            && (low.may_be_side_lobe_of(high, band) || low.size().abs() < T::of(FAINTEST) * high.size().abs())
    };
    if singularities.all().iter().any(|other| hides(other, seed) || (seed.collides(other, band) && !is_weaker(other))) {
        return;
    }
    for other in singularities.all_mut() {
        if is_weaker(other) && (hides(seed, other) || seed.collides(other, band)) {
            other.active = 0;
        }
    }
    singularities.compact();
    if let Some(place) = singularities.push() {
        place.copy_from(seed);
        return;
    }
    let weaker = singularities.all_mut().iter_mut().filter(|other| is_weaker(other));
    if let Some(weakest) = weaker.reduce(|a, b| if b.size().abs() < a.size().abs() { b } else { a }) {
        weakest.copy_from(seed);
    }
}

/// Appends a jump of about the right size for each rise of one period of `samples`, whose rounding has the
/// deviation `floor`.
#[inline(never)]
pub(crate) fn from_steep_gaps<T: Real>(
    band: &Band<'_, T>,
    samples: &[T],
    floor: T,
    singularities: &mut Singularities<'_, T>,
    work: &mut Work,
) {
    let record = Record { values: samples, periodic: true };
    let interval = round(band.stretch) as isize;
    let reach = round(T::of(REACH) * band.stretch) as isize;
    let mut seed = Singularity::EMPTY;
    for gap in SteepGaps::new(record, slow_variation, floor, floor) {
        let comparisons = (singularities.all().len().min(16) * OFFER).checked_div(band.len).unwrap_or(0);
        if !work.try_spend(2 * EXAMINE + comparisons) {
            break;
        }
        let Some(ramp) = Ramp::around(record, gap.position.to_i32() as isize, reach) else { continue };
        seed.plant(Kind::Jump, 0, ramp.middle(record, ramp.change(record)), band.len);
        let height = ramp.widened(interval).change(record);
        let centre = seed.place.cell as isize;
        let breadth = height / (record.at(centre + interval) - record.at(centre - interval));
        seed.terms[JUMP] = ramp.change(record) / band.unit();
        if breadth > T::of(SHARP_BREADTH) {
            seed.widen(T::PI * (breadth * breadth - T::ONE));
        }
        offer(band, singularities, &seed);
    }
}

/// Sets the size of each seed to zero: the residual still holds all of it.
pub(crate) fn forget_sizes<T: Real>(singularities: &mut Singularities<'_, T>) {
    for singularity in singularities.all_mut() {
        singularity.terms[JUMP] = T::ZERO;
    }
}
