//! Band-limited data: the fit, the verdict on its edges, and the corrected samples.

use super::correction;
use super::inspection::{Evidence, quietest};
use super::listing::{self, Uncorrected};
use super::load::{Frame, Seams};
use super::memory::Workspace;
use super::remainder;
use super::render::Treated;
use super::report::Summary;
use super::trust::{front_end_is_ideal, is_quiet};
use super::verdict;
use crate::Edge;
use crate::edge::fit::band::{Band, Gain};
use crate::edge::fit::cutoff::{last_mode, reaches};
use crate::edge::fit::guess;
use crate::edge::fit::knot::{CORNER, Kind, Knot, SPIKE, slots};
use crate::edge::fit::model::Model;
use crate::edge::fit::propose::promises_more;
use crate::edge::fit::search::Outcome;
use crate::edge::fit::select::Search;
use crate::edge::fit::tones::Tone;
use crate::edge::fit::tuning::{COLOURED, INCOMPLETE, KNOT_PENALTY, NEARLY_FULL, SLIGHT_JUMP, SMOOTH};
use crate::edge::fit::work::{COMPARISON, CUTOFF, LOOK, NARROW_BAND, REMAINDER, TRANSFORM, Work};
use crate::reconstruct::singular::Singular;
use crate::slices::{copy, part, tail};
use crate::transform::Plan;
use crate::{Error, Real};

/// Whether the first guess may be all there is: its jumps are ideal and evident, and what they leave is white.
#[inline(never)]
fn looks_finished<T: Real>(model: &Model<'_, T>) -> bool {
    let variance = model.variance();
    let is_plain = |knot: &Knot<T>| {
        knot.kind == Kind::End
            || (knot.active == slots(SPIKE, CORNER)
                && knot.evidence() > T::of(KNOT_PENALTY) * variance
                && knot.size().abs() > T::of(SLIGHT_JUMP) * knot.terms[CORNER].abs()
                && is_quiet(knot, model)
                && !promises_more(knot, model))
    };
    model.tones.is_empty()
        && model.knots.all().iter().all(is_plain)
        && front_end_is_ideal(model)
        && model.colour() < T::of(COLOURED)
        && Tone::find(&model.band, model.residual, T::of(0.5 * KNOT_PENALTY) * variance).is_none()
}

/// Whether no peak of the `slopes` reaches the `limit`. Near the ends of an `open` record they mean nothing.
fn is_smooth<T: Real>(slopes: &[T], open: bool, limit: T) -> bool {
    let (len, mut seam) = (slopes.len(), [T::ZERO; 8]);
    if !open {
        copy(tail(slopes, len.wrapping_sub(4)), &mut seam);
        copy(part(slopes, 0, 4), &mut seam[4..]);
    }
    guess::roughness(part(slopes, usize::from(open), len - usize::from(open)), 2).max(guess::roughness(&seam, 2))
        < limit
}

/// How a fit has ended.
#[derive(Clone, Copy, Default)]
struct Fitted {
    /// Every knot is an ideal jump and the remainder is smooth, so nothing needs an inspection.
    plain: bool,
    /// If the work row holds the remainder: whether that was faded.
    faded: Option<bool>,
    /// How the search ended, if there was one.
    outcome: Option<Outcome>,
}

/// Fits a model that has no knots yet. `row` holds the slopes of the samples.
///
/// The search would spend a transform on looking at the residual. So first the remainder, which the output needs anyway, is
/// looked at instead.
#[inline(never)]
fn fit<T: Real>(
    model: &mut Model<'_, T>,
    frame: &Frame<T>,
    gain: Gain<'_, T>,
    plan: &mut Plan<'_, T>,
    row: &mut [T],
) -> Fitted {
    let (per_sample, open, mut fitted) =
        (T::ONE / T::of_usize(row.len()), frame.seams == Seams::Ends, Fitted::default());
    match frame.seams {
        Seams::None => {}
        Seams::Ends => model.cut(0, T::of(-0.5)),
        Seams::Poles => [0, row.len() / 2].into_iter().for_each(|cell| model.cut(cell, T::ZERO)),
    }
    guess::jumps(&model.band, row, frame.floor * per_sample, T::ZERO, &mut model.knots, &mut model.work);
    let settled = Search::new(model, plan).start();
    model.noise = model.variance();
    loop {
        let (searched, limit) = (fitted.outcome.is_some(), T::of(SMOOTH) * model.band.deviation(model.noise));
        if (settled || searched) && model.band.is_full() && gain.is_none() && looks_finished(model) {
            model.work.spend(TRANSFORM);
            if model.knots.all().iter().any(Knot::is_singular) {
                fitted.faded = Some(remainder::write(model, frame, gain, plan, row));
                guess::slopes(row, 1, plan.scratch());
                fitted.plain = is_smooth(plan.scratch(), open, limit);
            } else {
                fitted.plain = !searched && is_smooth(row, open, limit * per_sample);
            }
        }
        if fitted.plain || searched {
            return fitted;
        }
        if !model.work.try_spend(LOOK + COMPARISON + fitted.faded.map_or(0, |_| REMAINDER)) {
            // Nothing is known about the misfit, so all of it is charged to each knot.
            model.knots.all_mut().iter_mut().for_each(|knot| knot.misfit = model.energy);
            return fitted;
        }
        (fitted.outcome, fitted.faded) = (Some(Search::new(model, plan).run(row)), None);
        verdict::attribute_losses(model);
    }
}

/// A fitted record on its way to the output.
struct Record<'r, 'a, 'p, T: Real> {
    model: &'r mut Model<'a, T>,
    frame: &'r Frame<T>,
    gain: Gain<'r, T>,
    samples: Option<&'r [T]>,
    plan: &'r mut Plan<'p, T>,
}

impl<T: Real> Record<'_, '_, '_, T> {
    /// The deviation of the noise in a sample, once the model's residual holds the samples as they came.
    fn deviation(&mut self) -> T {
        let (in_band, model) = (self.model.band.deviation(self.model.noise), &mut *self.model);
        if !model.is_covered(0) && model.band.is_full() && model.tones.is_empty() {
            return in_band;
        }
        let (given, scale) = self.samples.map_or((&*model.residual, T::ONE), |samples| (samples, self.frame.scale));
        let quietest = if model.work.try_spend(2 * TRANSFORM) { quietest(given) / scale } else { T::ZERO };
        in_band.min(quietest).max(model.band.deviation(model.floor))
    }

    /// Writes the corrected `values` and the `edges`. Tells whether the model's residual then holds the samples as they came,
    /// which are not needed if all of them are replaced. Given the samples, it tells nothing if they are best left alone.
    #[inline(never)]
    fn correct(
        &mut self,
        fitted: Fitted,
        values: &mut [T],
        edges: &mut [Edge<T>],
        summary: &mut Summary<T>,
    ) -> Option<bool> {
        let (frame, plain) = (self.frame, fitted.plain);
        verdict::weigh(self.model);
        let faded = fitted.faded.unwrap_or_else(|| remainder::write(self.model, frame, self.gain, self.plan, values));
        let compared = faded || !plain || self.samples.is_none();
        match self.samples.filter(|_| self.model.tones.is_empty()) {
            _ if !compared => {}
            Some(samples) => frame.normalise(samples, T::ONE, self.model.residual),
            None => remainder::restore(self.model, self.gain, self.plan),
        }
        let deviation = if plain { T::ZERO } else { self.deviation() };
        let (model, scratch) = (&mut *self.model, self.plan.scratch());
        if !plain {
            scratch.fill(T::ZERO);
        }
        let singular = Singular { provisional: true, ..Singular::new(model.knots.all(), &model.band) };
        singular.add(T::ZERO, T::ONE, T::ONE, if plain { values } else { scratch });
        let evidence = (!plain).then_some(Evidence { remainder: values, closed: scratch });
        let refused = !verdict::decide(model, frame, evidence, deviation) && frame.outside == T::ZERO;
        if refused && compared {
            copy(model.residual, values);
        } else if compared {
            if !plain {
                values.iter_mut().zip(scratch.iter()).for_each(|(value, &closed)| *value += closed);
            }
            correction::restrain(model, frame, faded && self.gain.is_none(), scratch, values);
        }
        let incomplete = model.knots.all().iter().any(|knot| !knot.sharp && knot.kind != Kind::End)
            || model.knots.overflowed
            || model.work.exhausted
            || model.variance() > T::of(INCOMPLETE) * model.noise;
        listing::list(
            model,
            frame,
            (!plain && incomplete).then_some(Uncorrected { deviation, values, scratch }),
            edges,
            summary,
        );
        (!refused || self.samples.is_none()).then_some(compared)
    }
}

/// What is known about a record, and its values if they are wanted.
type Treatment<'w, 'p, T> = (Summary<T>, Option<Treated<'w, 'p, T>>);

impl<'p, T: Real> Workspace<'p, T> {
    /// Fits the loaded spectrum, and lists its edges. Given the `samples`, there are no values if those are best left as
    /// they are.
    #[inline(never)]
    pub(super) fn treat<'w>(
        &'w mut self,
        frame: &Frame<T>,
        gain: Gain<'_, T>,
        samples: Option<&[T]>,
    ) -> Result<Treatment<'w, 'p, T>, Error> {
        let Self { spectrum, row, tables, plan, knots, edges, cache, scratch, .. } = self;
        let (len, open) = (spectrum.len(), frame.seams == Seams::Ends);
        let (mut work, mut top) = (Work::new(frame.work_limit, knots.len(), len), frame.top);
        if !reaches(spectrum, top, open, frame.floor) {
            work.spend(CUTOFF);
            top = last_mode(spectrum, plan.scratch(), top, open, frame.floor);
        }
        let band = Band::new(len, top, gain, tables, cache);
        if !frame.has_slopes || band.stretch > T::of(NEARLY_FULL) {
            work.spend(NARROW_BAND);
            guess::band_slopes(&band, spectrum, gain, plan, row);
        }
        let mut model = Model::new(band, spectrum, knots, scratch, frame.floor, work);
        let fitted = fit(&mut model, frame, gain, plan, row);
        let reserved = core::mem::take(&mut model.work.reserve);
        model.work.spend(reserved);
        crate::slices::finite(model.energy)?;

        let (misfit, noise) = (model.band.deviation(model.variance()), model.band.deviation(model.noise));
        let mut summary = Summary { misfit: misfit * frame.scale, noise: noise * frame.scale, ..Summary::default() };
        let idle = fitted.plain && fitted.faded.is_none() && frame.outside == T::ZERO && samples.is_some();
        let compared = if idle {
            None
        } else {
            Record { model: &mut model, frame, gain, samples, plan }.correct(fitted, row, edges, &mut summary)
        };
        summary.warnings.cut_short = model.work.exhausted || fitted.outcome == Some(Outcome::OutOfRounds);
        let doubt = verdict::doubt(&model, part(edges, 0, summary.count), frame.scale);
        let Model { band, residual, knots, tones, .. } = model;
        let singular = Singular::new(knots.into_all(), &band);
        Ok((
            summary,
            compared.map(|compared| Treated { values: row, before: residual, compared, doubt, singular, tones, plan }),
        ))
    }
}
