//! Decides which singularities of a spectral model are corrected, by the [one rule](crate::edge::rule).

use super::Frame;
use crate::dering::report::Summary;
use crate::edge::fit::model::Model;
use crate::edge::fit::noise::{CERTAIN, NEAR, QUIET};
use crate::edge::fit::singularity::{JUMP, Kind, RINGING_WIDTH, Singularity, WIDTH};
use crate::edge::{EdgeList, Treatment, rule, within_period};
use crate::{Edge, Real};

/// The energy of a step of 1 in the weighted band, as a sum of squares of samples.
const STEP_ENERGY: f64 = 0.18;
/// A jump with less width than this, in nepers at the top frequency, was sampled without a filter and does not ring.
const UNFILTERED_WIDTH: f64 = -0.05;
/// The leading term of a singularity *dominates* if its width and its next term add up to less than this share of it. The terms
/// after that count this many times, since those of smooth pieces fall as powers.
const MINOR_TERMS: f64 = 0.15;
const HIGHER_TERMS: f64 = 12.0;
/// A singularity that it does not dominate can imitate some front end or a smooth swing, though not to this share of its energy, noise included.
const EXACT: f64 = 1e-7;
/// A width takes up all but this share of what another filter would leave.
const LEFT_BY_WIDTH: f64 = 0.1;
/// A singularity with less than this share of a neighbour's size cannot spoil that one's fit.
const NEGLIGIBLE: f64 = 0.04;
/// A residual with this many times the variance of the noise may hold edges that have no singularity.
const INCOMPLETE: f64 = 1.5;

/// The verdict on a model. Each singularity says whether it was accepted.
pub(super) struct Judgement<T> {
    /// The size of the largest singularity that was accepted, or 0.
    pub largest: T,
    /// All were, and they leave only noise.
    pub is_complete: bool,
    /// The noise, the misfit and the refused singularities are all small beside that one.
    pub is_precise: bool,
    /// Some jump or spike that is sharp enough to ring was refused.
    pub has_refused: bool,
}

/// Whether a `singularity` explains its neighbourhood, in what may or may not be real noise.
fn explains<T: Real>(singularity: &Singularity<T>, model: &Model<'_, T>, noise_is_real: bool) -> bool {
    let energy = singularity.energy(singularity.leading_order(), &model.band);
    let width = singularity.place.width;
    let others = singularity.sum_from(singularity.leading_order() + 1)
        + T::of(HIGHER_TERMS) * singularity.sum_from(singularity.leading_order() + 2);
    if others < (T::of(MINOR_TERMS) - width.abs()) * singularity.size().abs() {
        let is_precise =
            rule::is_precise(model.band.deviation(model.noise), singularity.size().abs() * model.band.unit());
        let beyond_noise = singularity.misfit - T::of(QUIET) * model.noise;
        let share = if singularity.has(WIDTH) { T::of(LEFT_BY_WIDTH) } else { T::ONE };
        let ringing = energy * T::of(rule::IDEAL_RINGING / STEP_ENERGY) * share;
        return (noise_is_real || is_precise) && rule::explains(beyond_noise, ringing);
    }
    let rings = width > T::of(UNFILTERED_WIDTH) && !singularity.is_wide();
    rings && singularity.has_closed_form() && singularity.misfit + model.noise < T::of(EXACT) * energy
}

/// Whether a `singularity` and its close neighbours explain their neighbourhoods. They are fitted together, so it shares the
/// errors of any that is not much smaller.
fn is_explained<T: Real>(singularity: &Singularity<T>, model: &Model<'_, T>, noise_is_real: bool) -> bool {
    let matters = |other: &&Singularity<T>| {
        other.kind != Kind::End
            && singularity.gap(other, &model.band) < T::of(NEAR)
            && other.size().abs() > T::of(NEGLIGIBLE) * singularity.size().abs()
    };
    model.singularities.all().iter().filter(matters).all(|other| explains(other, model, noise_is_real))
}

/// Whether the leading term of a `singularity` stands clear of the noise and of the misfit near it.
fn is_certain<T: Real>(singularity: &Singularity<T>) -> bool {
    singularity.evidence() > T::of(CERTAIN)
}

impl<T: Real> Judgement<T> {
    /// Judges a `model` of samples with this `span`, and marks the singularities that are accepted.
    #[inline(never)]
    pub(super) fn of(model: &mut Model<'_, T>, span: T) -> Self {
        model.settle_variances();
        let count = model.singularities.all().len();
        let noise_is_real = rule::is_low(model.band.deviation(model.noise), span) && !model.is_covered();

        let highest = T::of(1.0 + rule::LARGEST_MARGIN) * span / model.band.unit();

        let mut explained = T::ZERO;
        let mut others = T::ZERO;
        let mut largest = T::ZERO;
        for index in 0..count {
            let Some(singularity) =
                model.singularities.all().get(index).filter(|singularity| singularity.kind != Kind::End)
            else {
                continue;
            };
            let size = singularity.size().abs();
            let is_explained =
                (size < highest || singularity.kind == Kind::Spike) && is_explained(singularity, model, noise_is_real);
            let is_accepted = is_explained && singularity.is_singular();
            if !is_explained {
                others += size;
            } else if is_accepted && is_certain(singularity) {
                explained += size;
                largest = largest.max(size);
            }
            if let Some(singularity) = model.singularities.all_mut().get_mut(index) {
                singularity.is_explained = is_explained;
                singularity.is_accepted = is_accepted;
            }
        }

        let has_majority = rule::has_majority(explained, others);
        let mut has_refused = false;
        let mut all_accepted = true;
        for singularity in model.singularities.all_mut().iter_mut().filter(|singularity| singularity.kind != Kind::End)
        {
            singularity.is_accepted &= has_majority;
            all_accepted &= singularity.is_accepted;
            let stands_out =
                singularity.energy(singularity.leading_order(), &model.band) > T::of(CERTAIN) * model.noise;
            has_refused |= !singularity.is_accepted && stands_out && !singularity.is_wide();
        }
        let leaves_noise = model.variance() <= T::of(INCOMPLETE) * model.noise;
        let is_complete = has_majority && all_accepted && leaves_noise && !model.singularities.overflowed;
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
            floor: frame.floor * frame.scale,
            corrected: self.largest > T::ZERO,
            tallest: self.largest * frame.scale,
            ..Summary::NONE
        };
        list.clear();
        // The size of the jumps that are sharper than the band allows, less that of the others.
        let mut unfiltered = T::ZERO;
        for singularity in model.singularities.all() {
            let size = singularity.size().abs();
            if singularity.kind == Kind::Jump {
                unfiltered += if singularity.place.width < T::of(0.5 * RINGING_WIDTH) { size } else { -size };
            }
            if !is_certain(singularity) {
                continue;
            }
            if singularity.kind == Kind::Spike {
                let is_alone =
                    !model.singularities.all().iter().any(|other| singularity.may_be_side_lobe_of(other, band));
                summary.warnings.too_close |= is_alone && !is_one_sample(singularity, model);
            } else if singularity.kind == Kind::Jump
                && singularity.is_accepted
                && size * band.unit() > T::of(CERTAIN) * frame.floor
            {
                list.add(edge(singularity, model, frame), Treatment::Sharpened);
            }
        }
        summary.unfiltered = !summary.corrected && unfiltered > T::ZERO;
        summary.warnings.too_many = model.singularities.overflowed && summary.corrected;
        summary
    }

    /// Adds the certain jumps that were refused to the `list`, unless they may be the ringing of another.
    pub(super) fn list_refused(&self, model: &Model<'_, T>, frame: &Frame<T>, list: &mut EdgeList<'_, T>) {
        let singularities = model.singularities.all();
        for singularity in singularities
            .iter()
            .filter(|singularity| singularity.kind == Kind::Jump && !singularity.is_accepted && is_certain(singularity))
        {
            if !singularities.iter().any(|other| singularity.may_be_side_lobe_of(other, &model.band)) {
                // Its minor terms imitate something else, and the height is wrong by about as much as they are.
                let minor = singularity.place.width.abs() * singularity.size().abs() + singularity.sum_from(JUMP + 1);
                let mut edge = edge(singularity, model, frame);
                edge.height_uncertainty += T::of(0.5) * minor * model.band.unit() * frame.scale;
                list.add(edge, Treatment::Left);
            }
        }
    }
}

/// Whether a spike lies on a sample, as one does that came in after the filter. Any other is a narrow pulse.
fn is_one_sample<T: Real>(spike: &Singularity<T>, model: &Model<'_, T>) -> bool {
    let shift = spike.place.offset * model.band.top_frequency;
    model.band.is_full()
        && shift * shift * spike.energy(spike.leading_order(), &model.band) < T::of(CERTAIN) * model.noise
}

/// A `jump` as it is reported.
fn edge<T: Real>(jump: &Singularity<T>, model: &Model<'_, T>, frame: &Frame<T>) -> Edge<T> {
    let unit = model.band.unit() * frame.scale;
    Edge {
        position: within_period(jump.position(), model.band.len),
        height: jump.size() * unit,
        position_uncertainty: jump.position_uncertainty(model.band.top_frequency),
        height_uncertainty: jump.variances[0].sqrt() * unit,
    }
}
