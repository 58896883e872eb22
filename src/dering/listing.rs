//! Lists the edges: those that are corrected by their model, and the others by the samples on their two sides.

use super::load::Frame;
use super::report::Summary;
use super::sides::{Side, Step};
use super::trust::is_quiet;
use super::verdict::{is_bad_sample, is_certain};
use crate::edge::fit::knot::{CORNER, Kind, Knot};
use crate::edge::fit::model::Model;
use crate::edge::fit::noise::Span;
use crate::edge::fit::seeds;
use crate::edge::fit::tuning::{
    ABRUPT, BACKSWING, CERTAIN, FAINTEST, MINOR_TERMS, NEAR, RINGS, RISE_DEVIATIONS, SHARP_RISE, SIDE, STEEPEST,
    SUSPECT_PENALTY, TERM_PENALTY, UNFILTERED_WIDTH, UNTOUCHED,
};
use crate::edge::fit::work::{SIDES, TRANSFORM};
use crate::edge::insert_among_strongest;
use crate::slices::{at, set};
use crate::{Edge, Real};

/// The samples as they came, for the edges that are not corrected.
pub(super) struct Uncorrected<'a, T> {
    /// The deviation of their noise.
    pub deviation: T,
    /// The output, in which the samples round those edges are put back.
    pub values: &'a mut [T],
}

/// Drops the knots that the verdict has shown to be wrong, and guesses the jumps among them from the samples again: a
/// knot that does not fit may have drifted anywhere. Tells whether one of them was a pulse too narrow to resolve.
#[inline(never)]
fn guess_again<T: Real>(model: &mut Model<'_, T>, frame: &Frame<T>, deviation: T) -> bool {
    let mut pulse = false;
    for index in 0..model.knots.all().len() {
        let Some(knot) = model.knots.all().get(index) else { break };
        let energy = knot.energy(knot.lead(), &model.band);
        let apart = |other: &Knot<T>| {
            knot.gap(other, &model.band) * model.band.stretch
                > T::of(NEAR) * model.band.stretch + knot.rounding(&model.band) + other.rounding(&model.band)
        };
        let alone = model.knots.all().iter().filter(|other| !apart(other)).count() < 2;
        let fits = alone && is_certain(knot, model) && model.band.deviation(model.noise) < deviation + deviation;
        let stays = match knot.kind {
            Kind::End => true,
            Kind::Spike => {
                let dominates = |other: &Knot<T>| {
                    knot.size().abs()
                        < other.size().abs()
                            * if knot.gap(other, &model.band) < T::of(UNTOUCHED) { T::ONE } else { T::of(FAINTEST) }
                };
                let real = energy > T::of(SUSPECT_PENALTY) * model.local_variance(knot.misfit)
                    && !model.knots.all().iter().any(dominates);
                pulse |= real && !is_bad_sample(knot, model);
                false
            }
            Kind::Jump => {
                knot.sharp
                    || (fits && is_quiet(knot, model) && knot.sum_from(CORNER) < T::of(MINOR_TERMS) * knot.size().abs())
            }
            Kind::Corner => knot.sharp,
        };
        model.knots.all_mut().get_mut(index).into_iter().filter(|_| !stays).for_each(|knot| knot.active = 0);
    }
    model.knots.compact();
    if !model.work.try_spend(TRANSFORM) {
        return pulse;
    }
    seeds::from_steep_gaps(&model.band, model.residual, frame.floor, &mut model.knots, &mut model.work);
    pulse
}

/// The step that the samples make across a knot, unless it does not last or has no two sides.
#[inline(never)]
fn step_across<T: Real>(knot: &Knot<T>, model: &Model<'_, T>, deviation: T) -> Option<Step<T>> {
    let band = &model.band;
    let guard = |knot: &Knot<T>| T::of(SIDE[0]) * band.stretch + T::of(RISE_DEVIATIONS) * knot.rounding(band);
    let (near, longest) = (guard(knot), (T::of(SIDE[2]) * band.stretch).min(T::of_usize(band.len / 4)));
    let shortest = T::of(SIDE[1]) * band.stretch;
    let mut sides = [-T::ONE, T::ONE].map(|sign| Side { sign, near, far: near + longest });
    for other in
        model.knots.all().iter().filter(|other| !core::ptr::eq(*other, knot) && !other.is_in_shadow_of(knot, band))
    {
        let apart = band.short_way(other.position() - knot.position());
        let clearance = apart.abs() - if other.kind == Kind::End { T::ONE } else { guard(other) };
        let backswing =
            other.kind == Kind::Jump && !other.sharp && other.size().abs() < T::of(BACKSWING) * knot.size().abs();
        if !(backswing && clearance < near + near + shortest) {
            let side = &mut sides[usize::from(apart > T::ZERO)];
            side.far = side.far.min(clearance);
        }
    }
    // A side that is too short to be seen to be flat will do only for a sharp rise, which no oscillation has.
    let (sharp, fitted) = (knot.place.width < T::of(SHARP_RISE), knot.variances[0] > T::ZERO);
    let one_is_long = sides[0].far.max(sides[1].far) >= near + shortest;
    for side in &mut sides {
        if side.far < near + shortest && !(sharp && (fitted || (one_is_long && side.far + near > shortest))) {
            return None;
        }
        side.near = near.min((side.far + near) * T::of(0.5));
        side.far = side.far.max(side.near);
    }
    let step = Step::new(model.residual, &knot.place, sides, deviation);
    (step.height * step.height
        > (T::of(CERTAIN) * step.scatter * step.scatter).max(T::of(TERM_PENALTY) * step.uncertainty * step.uncertainty)
        && step.height.abs() > step.drift + step.drift
        && step.rise / step.height > T::of(ABRUPT)
        && step.height / (knot.size() * band.unit()) > T::of(ABRUPT))
    .then_some(step)
}

/// Writes the `edges`, and completes the `summary`. If there are `uncorrected` edges, the model's residual holds the
/// samples as they came.
#[inline(never)]
pub(super) fn list<T: Real>(
    model: &mut Model<'_, T>,
    frame: &Frame<T>,
    mut uncorrected: Option<Uncorrected<'_, T>>,
    edges: &mut [Edge<T>],
    summary: &mut Summary<T>,
) {
    if let Some(uncorrected) = &uncorrected {
        summary.warnings.too_close = guess_again(model, frame, uncorrected.deviation);
    }
    let mut work = model.work;
    let (band, period, mut listed, mut unfiltered) = (&model.band, T::of_usize(model.band.len), 0, 0);
    for knot in model.knots.all().iter().filter(|knot| knot.kind == Kind::Jump) {
        let position = if knot.position() < T::ZERO { knot.position() + period } else { knot.position() };
        let mut edge = Edge {
            position: if position < period { position } else { T::ZERO },
            height: knot.size() * band.unit(),
            position_uncertainty: knot.position_uncertainty(band.top_frequency),
            height_uncertainty: knot.variances[0].sqrt() * band.unit(),
        };
        if knot.sharp {
            if !is_certain(knot, model) || edge.height.abs() < T::of(CERTAIN) * frame.floor {
                continue;
            }
            summary.tallest = summary.tallest.max(edge.height.abs() * frame.scale);
        } else {
            let Some(Uncorrected { deviation, values }) = &mut uncorrected else { continue };
            let step = work.try_spend(SIDES).then(|| step_across(knot, model, *deviation)).flatten();
            // A model that leaves only noise knows the edge best, unless the sides contradict it.
            let fitted = knot.variances[0] > T::ZERO;
            let is_better = |step: &&Step<T>| {
                let difference = (step.height - edge.height).abs();
                !fitted || step.uncertainty < edge.height_uncertainty || difference > step.uncertainty * T::of(2.0)
            };
            if let Some(step) = step.as_ref().filter(is_better) {
                (edge.height, edge.height_uncertainty) = (step.height, step.uncertainty);
                edge.position_uncertainty = T::of(STEEPEST) * (band.stretch + knot.rounding(band));
            } else if !fitted || (step.is_none() && !band.is_full()) {
                continue;
            }
            let least = T::of(RINGS[0]) * edge.height.abs() + T::of(RINGS[1]) * *deviation;
            let rings = step.map_or(knot.place.width < T::of(UNFILTERED_WIDTH), |step| {
                step.overshoot > least + step.uncertainty.min(least)
            });
            summary.warnings.unexplained |= rings;
            unfiltered += usize::from(!rings && knot.place.width < T::of(UNFILTERED_WIDTH));
            for (_, index) in Span::of(knot, T::of(UNTOUCHED / NEAR), model.knots.all(), band).samples(band.len) {
                set(values, index, at(model.residual, index));
            }
        }
        (edge.height, edge.height_uncertainty) = (edge.height * frame.scale, edge.height_uncertainty * frame.scale);
        (summary.count, listed) = (insert_among_strongest(edges, summary.count, edge), listed + 1);
    }
    // Beside ringing that is not explained, a spike is only a part of it.
    summary.warnings.too_close &= !summary.warnings.unexplained;
    model.work = work;
    summary.warnings.too_many = listed > summary.count || (model.knots.overflowed && listed > 0);
    summary.unfiltered = summary.tallest == T::ZERO && 2 * unfiltered > listed;
}
