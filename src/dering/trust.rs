//! Whether the front end is an ideal one, from all edges together.

use crate::Real;
use crate::edge::fit::knot::{CORNER, JUMP, Kind, Knot};
use crate::edge::fit::model::Model;
use crate::edge::fit::tuning::{
    CLEAN_MAJORITY, CLOSE, CLOSE_FIT, FAINTEST, IDEAL_WIDTH, IMPLAUSIBLE_SHARE, MOST_DOUBT, QUIET, SLIGHT_WIDTH,
    SLOW_SERIES, SMOOTH_REMAINDER,
};

/// Whether a knot leaves only noise.
pub(super) fn is_quiet<T: Real>(knot: &Knot<T>, model: &Model<'_, T>) -> bool {
    knot.misfit <= T::of(QUIET) * model.noise
}

/// Whether a knot is an ideal jump, alone and tame, that leaves nothing in the band but noise of this `deviation`.
pub(super) fn is_clean<T: Real>(knot: &Knot<T>, model: &Model<'_, T>, deviation: T) -> bool {
    let (band, size) = (&model.band, knot.size().abs());
    let only_noise = is_quiet(knot, model) && band.deviation(model.noise) < deviation + deviation;
    knot.kind == Kind::Jump
        && knot.place.width.abs() < T::of(IDEAL_WIDTH)
        && knot.terms[CORNER].abs() < T::of(IMPLAUSIBLE_SHARE) * size
        && knot.sum_from(CORNER + 1) < T::of(SLOW_SERIES) * size
        && (only_noise || knot.misfit + model.noise < T::of(CLOSE_FIT * CLOSE_FIT) * knot.energy(JUMP, band))
        && model.knots.all().iter().filter(|other| knot.gap(other, band) < T::of(CLOSE)).count() < 2
}

/// Whether the jumps together look ideal. In strong noise no single one shows that it is rounded, or was sampled without
/// a filter, but they all have the front end in common.
pub(super) fn front_end_is_ideal<T: Real>(model: &Model<'_, T>) -> bool {
    let [mut count, mut sum, mut squares] = [T::ZERO; 3];
    for knot in model.knots.all().iter().filter(|knot| knot.kind == Kind::Jump) {
        let gain = if knot.place.width.abs() < T::of(IDEAL_WIDTH) {
            knot.width_gain * knot.size() / knot.size().abs()
        } else {
            knot.place.width * knot.energy(JUMP, &model.band)
        };
        // A width that is significant but slight is no reason for doubt.
        if gain.abs() > T::of(SLIGHT_WIDTH) * knot.energy(JUMP, &model.band) {
            let doubt = (gain.abs() / model.noise).min(T::of(MOST_DOUBT));
            (sum, squares) = (sum + if gain < T::ZERO { -doubt.sqrt() } else { doubt.sqrt() }, squares + doubt);
        }
        count += T::ONE;
    }
    sum * sum <= T::of(SMOOTH_REMAINDER) * count && squares < T::of(SMOOTH_REMAINDER) + count + count
}

/// What all edges together say about the front end being ideal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trust {
    /// It is not: noise excuses no error.
    Doubtful,
    Plausible,
    /// Most edges are [clean](is_clean).
    Proven,
}

impl Trust {
    /// A front end can imitate an ideal jump at one place between two samples, but not at most of them. Noise has this
    /// `deviation`.
    #[inline(never)]
    pub(super) fn of<T: Real>(model: &Model<'_, T>, deviation: T) -> Self {
        let (knots, mut clean, mut others) = (model.knots.all(), 0, 0);
        let largest =
            knots.iter().filter(|knot| knot.is_singular()).fold(T::ZERO, |most, knot| most.max(knot.size().abs()));
        for knot in knots.iter().filter(|knot| knot.kind != Kind::End && knot.size().abs() > T::of(FAINTEST) * largest)
        {
            *(if is_clean(knot, model, deviation) { &mut clean } else { &mut others }) += 1;
        }
        match front_end_is_ideal(model) {
            true if clean > 1 && clean >= CLEAN_MAJORITY * others => Self::Proven,
            true => Self::Plausible,
            false => Self::Doubtful,
        }
    }
}
