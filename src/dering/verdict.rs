//! Decides which knots are corrected.
//!
//! The band holds only a few numbers near a knot, so a wrong model can fit it well. The verdict is therefore made on the
//! samples: a knot is corrected if what that leaves is smooth, to within the noise or well within the ringing.

use super::load::Frame;
use crate::Real;
use crate::edge::fit::knot::{CORNER, JUMP, Kind, Knot, SPIKE, WIDTH, slots};
use crate::edge::fit::model::Model;
use crate::edge::fit::noise::{Span, wrap};
use crate::edge::fit::sweep;
use crate::edge::fit::tuning::{
    CALM_SAMPLES, CALMEST, CERTAIN, CLOSE, CLOSE_FIT, DEEPEST_SHADOW, EXACT_FIT, FAINTEST, GROSS_ERROR, HIDDEN_ERROR,
    IDEAL_WIDTH, INSPECTED, INSPECTED_SHARE, LARGEST_ERROR, MOST_DOUBT, NEAR, OVERSHOOT, QUIET, RINGS, SLIGHT_WIDTH,
    SLOW_SERIES, SMOOTH, SMOOTH_REMAINDER, TAME, WIDEST_CORRECTED, WILD, WORTHWHILE,
};
use crate::edge::fit::work::{INSPECTION, LONG_PASS, Work};
use crate::linalg::dot;
use crate::linalg::ldl::{Ldl, packed_index};
use crate::real::round;
use crate::slices::{at, part_mut};

/// The two parts of the corrected signal, at the samples.
#[derive(Clone, Copy)]
pub(super) struct Evidence<'a, T> {
    pub remainder: &'a [T],
    pub closed: &'a [T],
}

/// Whether a knot leaves only noise.
pub(super) fn is_quiet<T: Real>(knot: &Knot<T>, model: &Model<'_, T>) -> bool {
    knot.misfit <= T::of(QUIET) * model.noise
}

/// Whether a knot is one sample that went wrong after the filter.
#[inline(never)]
pub(super) fn is_bad_sample<T: Real>(knot: &Knot<T>, model: &Model<'_, T>) -> bool {
    let shift = knot.place.offset * model.band.top_frequency;
    knot.kind == Kind::Spike
        && model.band.is_full()
        && is_quiet(knot, model)
        && shift * shift * knot.energy(knot.lead(), &model.band) < T::of(CERTAIN) * model.noise
}

/// Whether the jumps together look ideal. In strong noise no single one shows that it is rounded, or was sampled without
/// a filter, but they all have the front end in common.
#[inline(never)]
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
            && bend > T::of(0.2) * knot.place.width
            && model.work.afford(2 * LONG_PASS)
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
    // With few degrees of freedom the noise level is itself uncertain.
    knot.evidence() > T::of(CERTAIN) * (T::ONE + T::of(10.0) / model.freedom(0))
}

/// The most noise that the calmest stretch of the `samples` allows. Where edges fill the record or the band is narrow,
/// their misfit passes for noise in the band, and this tells the two apart.
#[inline(never)]
pub(super) fn calmest<T: Real>(samples: &[T]) -> T {
    let mut least = T::MAX;
    for stretch in samples.chunks((samples.len() / 24).max(CALM_SAMPLES)).filter_map(|chunk| chunk.get(..CALM_SAMPLES))
    {
        // Differences of neighbours are blind to a narrow band, and those over two samples to ringing at Nyquist.
        for lag in [1, 2] {
            let count = CALM_SAMPLES - 6 * lag;
            let sixth = |first: usize| {
                let value = |index: usize| at(stretch, first + index * lag);
                value(0) + value(6) - T::of(6.0) * (value(1) + value(5)) + T::of(15.0) * (value(2) + value(4))
                    - T::of(20.0) * value(3)
            };
            // The mean size of a sixth difference is 24.3 deviations.
            let sum: T = (0..count).map(|first| sixth(first).abs()).sum();
            least = least.min(sum / T::of_usize(count) * T::of(CALMEST / 24.3));
        }
    }
    least
}

/// The samples round a knot, measured from a signal that is a cubic but for jumps in its value and slope there, and at its
/// nearest close neighbour. That is fitted to the corrected samples afresh, so it does not share the model's errors.
#[derive(Default)]
struct Inspection<T> {
    /// How far they go past the side that they are on, and turn back.
    overshoot: T,
    /// The largest error that the correction would leave; the sum of the squares, and its degrees of freedom.
    error: T,
    squares: T,
    freedom: T,
    /// By how much the two sides make the jump higher or lower than the model does.
    height_error: T,
    /// How far the correction would go past their own least or greatest.
    new_extreme: T,
}

impl<T: Real> Inspection<T> {
    #[inline(never)]
    fn new(knot: &Knot<T>, model: &Model<'_, T>, evidence: Evidence<'_, T>) -> Self {
        let (band, before) = (&model.band, &*model.residual);
        let radius = (T::of_usize(band.top) * T::of(INSPECTED_SHARE)).max(T::of(INSPECTED[0])).min(T::of(INSPECTED[1]));
        let (mut span, mut neighbour) = (Span::of(knot, radius * T::of(1.0 / NEAR), &[], band), T::of(1e6));
        for other in model.knots.all().iter().filter(|other| other.is_singular() && !core::ptr::eq(*other, knot)) {
            let apart = band.short_way(other.position() - knot.position());
            if apart.abs() < T::of(CLOSE) * band.stretch {
                neighbour = if apart.abs() < neighbour.abs() { apart } else { neighbour };
            } else if apart > T::ZERO {
                span.last = span.last.min(round(apart - T::of(1.5) * band.stretch));
            } else {
                span.first = span.first.max(round(apart + T::of(1.5) * band.stretch));
            }
        }
        let (count, unknowns) = (span.last + 1 - span.first, if neighbour < T::of(1e6) { 8 } else { 6 });
        let basis = |distance: i32| {
            let (t, unit) = (T::of_i32(distance) - knot.place.offset, T::ONE / T::of_i32(count));
            let [side, other] = [t, t - neighbour].map(|t| if t < T::ZERO { -T::ONE } else { T::ONE });
            let (t, u) = (t * unit, (t - neighbour) * unit);
            [T::ONE, side, t, side * t, t * t, t * t * t, other, other * u]
        };
        let (mut matrix, mut weights, base) =
            ([T::ZERO; packed_index(8, 0)], [T::ZERO; 8], at(evidence.remainder, span.cell));
        let (mut low, mut high, mut backswing, mut result) = (T::MAX, -T::MAX, T::ZERO, Self::default());
        for (distance, index) in span.samples(band.len) {
            let (values, mut entries) = (basis(distance), matrix.iter_mut());
            for (row, (weight, &value)) in weights.iter_mut().zip(&values).enumerate().take(unknowns) {
                *weight += value * (at(evidence.remainder, index) - base);
                values.iter().take(row + 1).zip(&mut entries).for_each(|(&other, entry)| *entry += value * other);
            }
            (low, high) = (low.min(at(before, index)), high.max(at(before, index)));
        }
        let weights = part_mut(&mut weights, 0, unknowns);
        Ldl::factor(&mut matrix, unknowns).solve(weights);
        let (own, sign) = (Span::of(knot, T::of(2.0), model.knots.all(), band), knot.size() / knot.size().abs());
        for (distance, index) in span.samples(band.len) {
            let (values, remainder, closed) =
                (basis(distance), at(evidence.remainder, index), at(evidence.closed, index));
            let smooth = base + dot(weights, &values);
            result.error = result.error.max((remainder - smooth).abs());
            result.squares += (remainder - smooth) * (remainder - smooth);
            result.new_extreme = result.new_extreme.max(remainder + closed - high).max(low - remainder - closed);
            if own.first <= distance && distance <= own.last {
                result.overshoot = result.overshoot.max((at(before, index) - closed - smooth) * values[1] * sign);
                backswing =
                    backswing.max((at(before, wrap(index, -round(band.stretch), band.len)) - at(before, index)) * sign);
            }
        }
        let (freedom, height_error) =
            (T::of_i32(count - unknowns as i32).max(T::ZERO), at(weights, 1).abs() * T::of(2.0));
        Self { overshoot: result.overshoot.min(backswing), freedom, height_error, ..result }
    }
}

/// What all edges together say about the front end being ideal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Trust {
    /// It is not: noise excuses no error.
    Doubtful,
    Plausible,
    /// Most edges are [clean](is_clean).
    Proven,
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
    if (!ideal && !(-T::of(2.0 * IDEAL_WIDTH) < width && width < T::of(WIDEST_CORRECTED))) || !work.afford(INSPECTION) {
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
    if new_extreme > noise + (T::of(WILD) * jump + corner) * unit && !proven {
        return None;
    }
    if (ideal
        && (misfit < T::of(EXACT_FIT) || (close && (proven || higher < T::of(SLOW_SERIES / 3.0) * knot.size().abs()))))
        || (proven
            && work.afford(2 * INSPECTION)
            && error + T::of(SMOOTH) * deviation < T::of(WORTHWHILE) * (beside(T::ONE) + beside(-T::ONE)))
    {
        return Some(T::ZERO);
    }
    // A series overshoots between its samples, even where they do not show it. That is certain, so it needs less margin.
    let hidden = if frame.series { T::of(OVERSHOOT) * height * (-width).exp() } else { T::ZERO };
    (knot.kind == Kind::Jump
        && corner + higher < T::of(TAME) * jump
        && (overshoot > if only_noise { noise } else { (T::of(WORTHWHILE) * error).max(noise) }
            || hidden > (error + error).max(noise))
        && error < T::of(LARGEST_ERROR) * height
        && new_extreme < hidden + noise + (corner + higher) * unit)
        .then_some(error)
}

/// Whether a knot is an ideal jump, alone and tame, that leaves nothing in the band but noise of this `deviation`.
#[inline(never)]
fn is_clean<T: Real>(knot: &Knot<T>, model: &Model<'_, T>, deviation: T) -> bool {
    let (band, size) = (&model.band, knot.size().abs());
    let only_noise = is_quiet(knot, model) && band.deviation(model.noise) < deviation + deviation;
    knot.kind == Kind::Jump
        && knot.place.width.abs() < T::of(IDEAL_WIDTH)
        && knot.terms[CORNER].abs() < T::of(WILD) * size
        && knot.sum_from(CORNER + 1) < T::of(SLOW_SERIES) * size
        && (only_noise || knot.misfit + model.noise < T::of(CLOSE_FIT * CLOSE_FIT) * knot.energy(JUMP, band))
        && model.knots.all().iter().filter(|other| knot.gap(other, band) < T::of(CLOSE)).count() < 2
}

/// Marks the knots that are corrected, and tells whether any of them is certain. If none is, none is marked.
///
/// The model's residual holds the samples as they came, whose noise has this `deviation`. Without `evidence`, the whole
/// remainder is known to be smooth.
#[inline(never)]
pub(super) fn decide<T: Real>(
    model: &mut Model<'_, T>,
    frame: &Frame<T>,
    evidence: Option<Evidence<'_, T>>,
    deviation: T,
) -> bool {
    let (count, unit, trusted) =
        (model.knots.all().len(), model.band.unit(), evidence.is_none() || front_end_is_ideal(model));
    // A front end can imitate an ideal jump at one place between two samples, but not at most of them.
    let (mut clean, mut others) = (0, 0);
    let largest = model
        .knots
        .all()
        .iter()
        .filter(|knot| knot.is_singular())
        .fold(T::ZERO, |most, knot| most.max(knot.size().abs()));
    for knot in
        model.knots.all().iter().filter(|knot| {
            evidence.is_some() && knot.kind != Kind::End && knot.size().abs() > T::of(FAINTEST) * largest
        })
    {
        *(if is_clean(knot, model, deviation) { &mut clean } else { &mut others }) += 1;
    }
    let trust = match trusted {
        true if clean > 1 && clean >= 3 * others => Trust::Proven,
        true => Trust::Plausible,
        false => Trust::Doubtful,
    };
    let mut work = model.work;
    for index in 0..count {
        let Some(knot) = model.knots.all().get(index).filter(|knot| knot.has_closed_form()) else { continue };
        let error = evidence
            .map_or(Some(T::ZERO), |evidence| assess(knot, model, frame, evidence, deviation, trust, &mut work));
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
    let mut index = 0;
    while let Some(knot) = model.knots.all().get(index).filter(|_| evidence.is_some()) {
        if falls(knot, model) {
            model.knots.all_mut().get_mut(index).into_iter().for_each(|knot| knot.sharp = false);
            index = 0;
        } else {
            index += 1;
        }
    }
    let corrects = model.knots.all().iter().any(|knot| knot.sharp && is_certain(knot, model));
    model.knots.all_mut().iter_mut().for_each(|knot| knot.sharp &= corrects);
    corrects
}
