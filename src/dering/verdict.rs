//! Decides which knots are corrected.
//!
//! The band holds only a few numbers near a knot, so a wrong model can fit it well. The verdict is therefore made on the
//! samples: a knot is corrected if what that leaves is smooth, to within the noise or well within the ringing.

use super::inspection::{Evidence, Inspection};
use super::load::Frame;
use super::trust::{Trust, front_end_is_ideal, is_clean, is_quiet};
use crate::edge::fit::knot::{CORNER, JUMP, Kind, Knot, SPIKE, WIDTH, slots};
use crate::edge::fit::model::Model;
use crate::edge::fit::sweep;
use crate::edge::fit::tuning::{
    CERTAIN, CLEAN_MAJORITY, CLOSE_FIT, DEEPEST_SHADOW, EXACT_FIT, FEW_DEGREES, GROSS_ERROR, HIDDEN_ERROR, IDEAL_WIDTH,
    IMPLAUSIBLE_SHARE, INSPECTED, LARGEST_ERROR, LOSS_PHASE, MINOR_TERMS, NEAR, NEW_EXTREME, OVERSHOOT,
    OVERSHOOT_OVER_ERROR, PRECISE, QUIET, RINGS, SLOW_SERIES, SMOOTH, SMOOTH_REMAINDER, SWEEPS, WIDEST_CORRECTED,
};
use crate::edge::fit::work::{INSPECTION, LONG_PASS, Work};
use crate::{Edge, Real};

/// Whether a knot is one sample that went wrong after the filter.
pub(super) fn is_bad_sample<T: Real>(knot: &Knot<T>, model: &Model<'_, T>) -> bool {
    let shift = knot.place.offset * model.band.top_frequency;
    knot.kind == Kind::Spike
        && model.band.is_full()
        && is_quiet(knot, model)
        && shift * shift * knot.energy(knot.lead(), &model.band) < T::of(CERTAIN) * model.noise
}

/// A causal loss bends the phase about half as much as it weakens the top of the band. In the band that looks like a
/// change of slope, whose closed form would start before the edge. Gives it back to the position, for each slightly
/// rounded jump that does not fit exactly.
pub(super) fn attribute_losses<T: Real>(model: &mut Model<'_, T>) {
    for index in 0..model.knots.all().len() {
        let inexact = model.knots.all().get(index).is_some_and(|knot| !is_quiet(knot, model));
        let Some(knot) = model.knots.all_mut().get_mut(index) else { break };
        let (bend, band) = (knot.terms[CORNER] / knot.size(), &model.band);
        if inexact
            && knot.kind == Kind::Jump
            && bend < knot.place.width
            && bend > T::of(LOSS_PHASE) * knot.place.width
            && model.work.try_spend(2 * LONG_PASS)
        {
            sweep::add_knot(band, model.residual, knot, T::ONE);
            knot.keep(slots(WIDTH, JUMP));
            knot.move_by(bend * band.norm(JUMP) / (band.norm(SPIKE) * band.top_frequency), band.len);
            sweep::add_knot(band, model.residual, knot, -T::ONE);
        }
    }
}

/// Scales each knot's variances to the noise and the misfit near it. The misfit has about two degrees of freedom.
pub(super) fn weigh<T: Real>(model: &mut Model<'_, T>) {
    for knot in model.knots.all_mut() {
        let variance = model.noise.max((knot.misfit - T::of(0.25 * QUIET) * model.noise) * T::of(0.5));
        knot.variances = [knot.variances[0] * variance, (knot.variances[1] * variance).sqrt()];
    }
}

/// Whether a knot's lead stands clear of the noise and the misfit, once they have been [weighed](weigh).
pub(super) fn is_certain<T: Real>(knot: &Knot<T>, model: &Model<'_, T>) -> bool {
    knot.evidence() > T::of(CERTAIN) * (T::ONE + T::of(FEW_DEGREES) / model.freedom(0))
}

/// The error, beyond noise of this `deviation`, that correcting a knot would leave; or nothing if it is best left alone.
#[inline(never)]
fn assess<T: Real>(
    knot: &Knot<T>,
    model: &Model<'_, T>,
    frame: &Frame<T>,
    evidence: Evidence<'_, T>,
    deviation: T,
    trust: Trust,
    work: &mut Work,
) -> Option<T> {
    let (unit, width) = (model.band.unit(), knot.place.width);
    let (jump, corner, higher) = (knot.terms[JUMP].abs(), knot.terms[CORNER].abs(), knot.sum_from(CORNER + 1));
    let (height, ideal, noise) =
        (knot.size().abs() * unit, width.abs() < T::of(IDEAL_WIDTH), T::of(RINGS[1]) * deviation);
    let misfit = (knot.misfit + T::of(QUIET) * model.noise) / knot.energy(knot.lead(), &model.band);
    let proven = trust == Trust::Proven && is_clean(knot, model, deviation);
    if proven && misfit < T::of(CLOSE_FIT * CLOSE_FIT) {
        return Some(T::ZERO);
    }
    let narrow = ideal || (-T::of(2.0 * IDEAL_WIDTH) < width && width < T::of(WIDEST_CORRECTED));
    if !narrow || !work.try_spend(INSPECTION) {
        return None;
    }
    let Inspection { overshoot, error, squares, freedom, height_error, new_extreme } =
        Inspection::new(knot, model, evidence);
    let error = error + height_error * T::of(HIDDEN_ERROR);
    // The inspection takes the signal's own swings for errors. Those are as large beside the edge.
    let beside = |side: T| {
        let mut place = *knot;
        place.move_by(side * T::of(2.0 * INSPECTED[1]) * model.band.stretch, model.band.len);
        Inspection::new(&place, model, evidence).error
    };
    let only_noise = is_quiet(knot, model)
        && model.band.deviation(model.noise) < deviation + deviation
        && squares < (freedom + freedom + T::of(SMOOTH_REMAINDER)) * deviation * deviation;
    let close = (only_noise && trust != Trust::Doubtful)
        || error < T::of(if proven { GROSS_ERROR } else { CLOSE_FIT }) * height;
    if new_extreme > noise + (T::of(IMPLAUSIBLE_SHARE) * jump + corner) * unit && !proven {
        return None;
    }
    if (ideal
        && (misfit < T::of(EXACT_FIT) || (close && (proven || higher < T::of(SLOW_SERIES / 3.0) * knot.size().abs()))))
        || (proven
            && work.try_spend(2 * INSPECTION)
            && error + T::of(SMOOTH) * deviation < T::of(OVERSHOOT_OVER_ERROR) * (beside(T::ONE) + beside(-T::ONE)))
    {
        return Some(T::ZERO);
    }
    // A series overshoots between its samples, even where they do not show it. That is certain, so it needs less margin.
    let hidden = if frame.series { T::of(OVERSHOOT) * height * (-width).exp() } else { T::ZERO };
    (knot.kind == Kind::Jump
        && corner + higher < T::of(MINOR_TERMS) * jump
        && (overshoot > if only_noise { noise } else { (T::of(OVERSHOOT_OVER_ERROR) * error).max(noise) }
            || hidden > (error + error).max(noise))
        && error < T::of(LARGEST_ERROR) * height
        && new_extreme < hidden + noise + (corner + higher) * unit)
        .then_some(error)
}

/// By how much a corrected sample must leave the range of those that came in, to be believed. The heights of the `edges`
/// are in units of `scale`.
pub(super) fn doubt<T: Real>(model: &Model<'_, T>, edges: &[Edge<T>], scale: T) -> T {
    let (band, sharp) = (&model.band, model.knots.all().iter().filter(|knot| knot.sharp));
    let (tallest, misfit) = (T::largest_of(sharp.map(Knot::size)) * band.unit(), band.deviation(model.variance()));
    let error = T::largest_of(edges.iter().map(|edge| edge.height_uncertainty / scale)).max(misfit + misfit);
    let only_noise = model.variance() < T::of(2.0) * model.noise;
    let share = if only_noise { T::of(PRECISE[1]) } else { T::of(PRECISE[0]) };
    let precise = error < share * tallest && front_end_is_ideal(model);
    let is_bent = |knot: &Knot<T>| {
        knot.sharp && knot.kind == Kind::Jump && knot.sum_from(CORNER) > T::of(MINOR_TERMS) * knot.size().abs()
    };
    match (model.knots.all().iter().any(is_bent), precise) {
        (false, true) => misfit * T::of(NEW_EXTREME[0]),
        (false, false) => error * T::of(NEW_EXTREME[1]),
        (true, _) => error * T::of(NEW_EXTREME[2]),
    }
}

/// Whether most of the jumps that are as tall as the corrected ones were refused. Among many fast swings, as in a voice,
/// a few will look like ringing edges.
fn passed_by_chance<T: Real>(knots: &[Knot<T>]) -> bool {
    let tallest = knots.iter().filter(|knot| knot.sharp).fold(T::ZERO, |most, knot| most.max(knot.size().abs()));
    let (mut passed, mut refused) = (0, 0);
    for knot in knots.iter().filter(|knot| knot.kind == Kind::Jump) {
        if knot.sharp {
            passed += 1;
        } else if knot.size().abs() > T::of(DEEPEST_SHADOW) * tallest {
            refused += 1;
        }
    }
    refused > CLEAN_MAJORITY * passed.max(1)
}

/// Marks the knots that are corrected, and tells whether any of them is certain. If none is, none is marked.
///
/// The model's residual holds the samples as they came, whose noise has this `deviation`.
#[inline(never)]
pub(super) fn decide<T: Real>(
    model: &mut Model<'_, T>,
    frame: &Frame<T>,
    evidence: Evidence<'_, T>,
    deviation: T,
) -> bool {
    let (count, unit, mut work) = (model.knots.all().len(), model.band.unit(), model.work);
    let trust = Trust::of(model, deviation);
    for index in 0..count {
        let Some(knot) = model.knots.all().get(index).filter(|knot| knot.has_closed_form()) else { continue };
        let error = assess(knot, model, frame, evidence, deviation, trust, &mut work);
        if let Some((knot, error)) = model.knots.all_mut().get_mut(index).zip(error) {
            knot.sharp = true;
            knot.variances[0] += (error / unit) * (error / unit);
        }
    }
    model.work = work;
    // A knot was inspected together with the closed forms of its neighbours, so it falls with any as large.
    let falls = |knot: &Knot<T>, model: &Model<'_, T>| {
        let fell = |other: &Knot<T>| {
            other.is_singular() && !other.sharp && other.size().abs() > T::of(DEEPEST_SHADOW) * knot.size().abs()
        };
        knot.sharp && model.knots.all().iter().any(|other| fell(other) && knot.gap(other, &model.band) < T::of(NEAR))
    };
    let mut fallen = true;
    for _ in 0..SWEEPS {
        for index in 0..if core::mem::take(&mut fallen) { count } else { 0 } {
            if model.knots.all().get(index).is_some_and(|knot| falls(knot, model)) {
                model.knots.all_mut().get_mut(index).into_iter().for_each(|knot| knot.sharp = false);
                fallen = true;
            }
        }
    }
    let corrects = model.knots.all().iter().any(|knot| knot.sharp && is_certain(knot, model))
        && (trust == Trust::Proven || !passed_by_chance(model.knots.all()));
    model.knots.all_mut().iter_mut().for_each(|knot| knot.sharp &= corrects);
    corrects
}
