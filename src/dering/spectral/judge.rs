//! Decides which knots of a spectral model are corrected, by the [one rule](crate::edge::rule).

use super::Frame;
use crate::dering::report::Summary;
use crate::edge::fit::knot::{CORNER, JUMP, Kind, Knot};
use crate::edge::fit::model::Model;
use crate::edge::fit::tuning::{CERTAIN, QUIET};
use crate::edge::{EdgeList, Treatment, rule, within_period};
use crate::{Edge, Real};

/// The energy of a step of 1 in the weighted band, as a sum of squares of samples.
const STEP_ENERGY: f64 = 0.18;
/// The degrees of freedom of the noise in a knot's neighbourhood.
const NOISE_FREEDOM: f64 = 7.0;
/// The widths, in nepers at the top frequency, of a jump that rings. Below them it was sampled without a filter; above
/// them the band ends where little of it is left.
const RINGING_WIDTHS: core::ops::Range<f64> = -0.1..1.6;
/// The terms of a knot beyond the slope add up to less than this share of its size. Larger ones can imitate any front end.
const HIGHER_TERMS: f64 = 0.1;
/// A residual with this many times the variance of the noise may hold edges that have no knot.
const INCOMPLETE: f64 = 1.5;

/// The verdict on a model. Each knot says whether it was accepted.
pub(super) struct Judgement<T> {
    /// The size of the largest knot that was accepted, or 0.
    pub largest: T,
    /// All were, and they leave only noise.
    pub is_complete: bool,
    /// Some jump or spike that is sharp enough to ring was refused.
    pub has_refused: bool,
}

/// Whether a `knot` has the shape of an edge behind an ideal filter, or is a spike.
fn is_ideal<T: Real>(knot: &Knot<T>) -> bool {
    let width = knot.place.width;
    width > T::of(RINGING_WIDTHS.start)
        && width < T::of(RINGING_WIDTHS.end)
        && knot.sum_from(CORNER + 1) <= T::of(HIGHER_TERMS) * (knot.terms[JUMP].abs() + knot.terms[CORNER].abs())
}

/// Whether a `knot` explains its neighbourhood, where this much energy is `excused` as noise.
fn explains<T: Real>(knot: &Knot<T>, model: &Model<'_, T>, excused: T) -> bool {
    let left = knot.misfit + T::of(NOISE_FREEDOM) * model.noise - excused;
    // A rounded edge rings less, by what the band's top has lost.
    let loss = T::ONE + knot.place.width.abs();
    let energy = knot.energy(knot.lead(), &model.band) / (loss * loss);
    is_ideal(knot) && rule::explains(left, energy * T::of(rule::IDEAL_RINGING / STEP_ENERGY))
}

/// Whether the leading term of a `knot` stands clear of the noise and of the misfit near it.
fn is_certain<T: Real>(knot: &Knot<T>) -> bool {
    knot.evidence() > T::of(CERTAIN)
}

impl<T: Real> Judgement<T> {
    /// Judges a `model` of samples with this `span`, and marks the knots that are accepted.
    #[inline(never)]
    pub(super) fn of(model: &mut Model<'_, T>, span: T) -> Self {
        model.settle_variances();
        let count = model.knots.all().len();
        let intervals = (T::of_usize(model.band.len) / model.band.stretch).to_index();
        let noise_is_real =
            rule::is_low(model.band.deviation(model.noise), span) && !rule::is_crowded(count, intervals);
        let excused = if noise_is_real { T::of(QUIET + NOISE_FREEDOM) * model.noise } else { T::ZERO };

        let mut explained = T::ZERO;
        let mut others = T::ZERO;
        let mut largest = T::ZERO;
        for index in 0..count {
            let Some(knot) = model.knots.all().get(index).filter(|knot| knot.kind != Kind::End) else { continue };
            let size = knot.size().abs();
            let is_explained = explains(knot, model, excused);
            let is_accepted = is_explained && knot.is_singular();
            if !is_explained {
                others += size;
            } else if is_accepted && is_certain(knot) {
                explained += size;
                largest = largest.max(size);
            }
            if let Some(knot) = model.knots.all_mut().get_mut(index) {
                knot.is_explained = is_explained;
                knot.is_accepted = is_accepted;
            }
        }

        let has_majority = rule::has_majority(explained, others);
        let mut has_refused = false;
        let mut all_accepted = true;
        for knot in model.knots.all_mut().iter_mut().filter(|knot| knot.kind != Kind::End) {
            knot.is_accepted &= has_majority;
            all_accepted &= knot.is_accepted;
            has_refused |= !knot.is_accepted && is_certain(knot) && knot.place.width < T::of(RINGING_WIDTHS.end);
        }
        let leaves_noise = model.variance() <= T::of(INCOMPLETE) * model.noise;
        let is_complete = has_majority && all_accepted && leaves_noise && !model.knots.overflowed;
        let largest = if has_majority { largest * model.band.unit() } else { T::ZERO };
        Self { largest, is_complete, has_refused }
    }

    /// Sums up the `model` in the signal's unit, and starts the `list` with its accepted jumps.
    #[inline(never)]
    pub(super) fn summary(&self, model: &Model<'_, T>, frame: &Frame<T>, list: &mut EdgeList<'_, T>) -> Summary<T> {
        let band = &model.band;
        let mut summary = Summary {
            misfit: band.deviation(model.variance()) * frame.scale,
            noise: band.deviation(model.noise) * frame.scale,
            corrected: self.largest > T::ZERO,
            tallest: self.largest * frame.scale,
            ..Summary::NONE
        };
        list.clear();
        let mut sharp_jumps = 0;
        let mut round_jumps = 0;
        for knot in model.knots.all().iter().filter(|knot| is_certain(knot)) {
            if knot.kind == Kind::Spike {
                summary.warnings.too_close |= knot.is_explained && !is_one_sample(knot, model);
            } else if knot.kind == Kind::Jump {
                if knot.is_accepted && (knot.size() * band.unit()).abs() > T::of(CERTAIN) * frame.floor {
                    list.add(edge(knot, model, frame), Treatment::Sharpened);
                }
                *(if knot.place.width < T::of(0.5 * RINGING_WIDTHS.end) {
                    &mut sharp_jumps
                } else {
                    &mut round_jumps
                }) += 1;
            }
        }
        summary.unfiltered = !summary.corrected && sharp_jumps > round_jumps;
        summary.warnings.too_many = model.knots.overflowed && summary.corrected;
        summary
    }

    /// Adds the certain jumps that were refused to the `list`, unless they may be the ringing of another.
    pub(super) fn list_refused(&self, model: &Model<'_, T>, frame: &Frame<T>, list: &mut EdgeList<'_, T>) {
        let knots = model.knots.all();
        for knot in knots.iter().filter(|knot| knot.kind == Kind::Jump && !knot.is_accepted && is_certain(knot)) {
            if !knots.iter().any(|other| knot.is_in_shadow_of(other, &model.band)) {
                list.add(edge(knot, model, frame), Treatment::Left);
            }
        }
    }
}

/// Whether a spike lies on a sample, as one does that came in after the filter. Any other is a narrow pulse.
fn is_one_sample<T: Real>(spike: &Knot<T>, model: &Model<'_, T>) -> bool {
    let shift = spike.place.offset * model.band.top_frequency;
    model.band.is_full() && shift * shift * spike.energy(spike.lead(), &model.band) < T::of(CERTAIN) * model.noise
}

/// A `jump` as it is reported.
fn edge<T: Real>(jump: &Knot<T>, model: &Model<'_, T>, frame: &Frame<T>) -> Edge<T> {
    let unit = model.band.unit() * frame.scale;
    Edge {
        position: within_period(jump.position(), model.band.len),
        height: jump.size() * unit,
        position_uncertainty: jump.position_uncertainty(model.band.top_frequency),
        height_uncertainty: jump.variances[0].sqrt() * unit,
    }
}
