//! Decides which knots of a spectral model are corrected, by the [one rule](crate::edge::rule).

use super::Frame;
use crate::dering::report::Summary;
use crate::edge::fit::knot::{Kind, Knot};
use crate::edge::fit::model::Model;
use crate::edge::fit::noise::{CERTAIN, NEAR, QUIET};
use crate::edge::{EdgeList, Treatment, rule, within_period};
use crate::{Edge, Real};

/// The energy of a step of 1 in the weighted band, as a sum of squares of samples.
const STEP_ENERGY: f64 = 0.18;
/// The widths, in nepers at the top frequency, of a jump that rings. Below them it was sampled without a filter; above
/// them the band ends where little of it is left.
const RINGING_WIDTHS: core::ops::Range<f64> = -0.05..1.6;
/// The leading term of a knot *dominates* if its width and its next term add up to less than this share of it. The terms
/// after that count this many times, since those of smooth pieces fall as powers.
const MINOR_TERMS: f64 = 0.15;
const HIGHER_TERMS: f64 = 12.0;
/// A knot that it does not dominate can imitate some front end or a smooth swing, though not to this share of its energy, noise included.
const EXACT: f64 = 1e-7;
/// A knot with less than this share of a neighbour's size cannot spoil that one's fit.
const NEGLIGIBLE: f64 = 0.04;
/// A residual with this many times the variance of the noise may hold edges that have no knot.
const INCOMPLETE: f64 = 1.5;

/// The verdict on a model. Each knot says whether it was accepted.
pub(super) struct Judgement<T> {
    /// The size of the largest knot that was accepted, or 0.
    pub largest: T,
    /// All were, and they leave only noise.
    pub is_complete: bool,
    /// The noise, the misfit and the refused knots are all small beside that one.
    pub is_precise: bool,
    /// Some jump or spike that is sharp enough to ring was refused.
    pub has_refused: bool,
}

/// Whether a `knot` explains its neighbourhood, in what may or may not be real noise.
fn explains<T: Real>(knot: &Knot<T>, model: &Model<'_, T>, noise_is_real: bool) -> bool {
    let energy = knot.energy(knot.lead(), &model.band);
    let width = knot.place.width;
    let others = knot.sum_from(knot.lead() + 1) + T::of(HIGHER_TERMS) * knot.sum_from(knot.lead() + 2);
    if others < (T::of(MINOR_TERMS) - width.abs()) * knot.size().abs() {
        let is_precise = rule::is_precise(model.band.deviation(model.noise), knot.size().abs() * model.band.unit());
        let beyond_noise = knot.misfit - T::of(QUIET) * model.noise;
        let ringing = energy * T::of(rule::IDEAL_RINGING / STEP_ENERGY);
        return (noise_is_real || is_precise) && rule::explains(beyond_noise, ringing);
    }
    let rings = width > T::of(RINGING_WIDTHS.start) && width < T::of(RINGING_WIDTHS.end);
    rings && knot.has_closed_form() && knot.misfit + model.noise < T::of(EXACT) * energy
}

/// Whether a `knot` and its close neighbours explain their neighbourhoods. They are fitted together, so it shares the
/// errors of any that is not much smaller.
fn is_explained<T: Real>(knot: &Knot<T>, model: &Model<'_, T>, noise_is_real: bool) -> bool {
    let matters = |other: &&Knot<T>| {
        other.kind != Kind::End
            && knot.gap(other, &model.band) < T::of(NEAR)
            && other.size().abs() > T::of(NEGLIGIBLE) * knot.size().abs()
    };
    model.knots.all().iter().filter(matters).all(|other| explains(other, model, noise_is_real))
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
        let noise_is_real = rule::is_low(model.band.deviation(model.noise), span) && !model.is_covered();

        let highest = T::of(1.0 + rule::LARGEST_MARGIN) * span / model.band.unit();

        let mut explained = T::ZERO;
        let mut others = T::ZERO;
        let mut largest = T::ZERO;
        for index in 0..count {
            let Some(knot) = model.knots.all().get(index).filter(|knot| knot.kind != Kind::End) else { continue };
            let size = knot.size().abs();
            let is_explained = (size < highest || knot.kind == Kind::Spike) && is_explained(knot, model, noise_is_real);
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
        let is_precise = rule::is_precise(model.band.deviation(model.variance()) + others * model.band.unit(), largest);
        Self { largest, is_precise, is_complete, has_refused }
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
        // The size of the jumps that are sharper than the band allows, less that of the others.
        let mut unfiltered = T::ZERO;
        for knot in model.knots.all() {
            let size = knot.size().abs();
            if knot.kind == Kind::Jump {
                unfiltered += if knot.place.width < T::of(0.5 * RINGING_WIDTHS.end) { size } else { -size };
            }
            if !is_certain(knot) {
                continue;
            }
            if knot.kind == Kind::Spike {
                let is_alone = !model.knots.all().iter().any(|other| knot.is_in_shadow_of(other, band));
                summary.warnings.too_close |= is_alone && !is_one_sample(knot, model);
            } else if knot.kind == Kind::Jump && knot.is_accepted && size * band.unit() > T::of(CERTAIN) * frame.floor {
                list.add(edge(knot, model, frame), Treatment::Sharpened);
            }
        }
        summary.unfiltered = !summary.corrected && unfiltered > T::ZERO;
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
