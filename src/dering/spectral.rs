//! Band-limited data: the fit, the verdict on its edges, and the corrected samples.

use super::correction;
use super::listing::{self, Uncorrected};
use super::load::{Frame, Seams};
use super::memory::Workspace;
use super::remainder;
use super::render::Treated;
use super::report::Summary;
use super::verdict::{self, Evidence, is_quiet};
use crate::edge::fit::band::{Band, Gain};
use crate::edge::fit::cutoff::{last_mode, reaches};
use crate::edge::fit::guess;
use crate::edge::fit::knot::{CORNER, Kind, Knot, SPIKE, slots};
use crate::edge::fit::model::Model;
use crate::edge::fit::select::{Outcome, Search, promises_more};
use crate::edge::fit::tones::Tone;
use crate::edge::fit::tuning::{COLOURED, KNOT_PRICE, SLIGHT_JUMP, SMOOTH};
use crate::edge::fit::work::{CUTOFF, LOOK, NARROW_BAND, REMAINDER, TRANSFORM, Work};
use crate::reconstruct::singular::Singular;
use crate::slices::{copy, part, tail};
use crate::{Error, Real};

/// Whether the first guess may be all there is: its jumps are ideal and evident, and what they leave is white.
#[inline(never)]
fn looks_finished<T: Real>(model: &Model<'_, T>) -> bool {
    let variance = model.variance();
    let is_plain = |knot: &Knot<T>| {
        knot.kind == Kind::End
            || (knot.active == slots(SPIKE, CORNER)
                && knot.evidence() > T::of(KNOT_PRICE) * variance
                && knot.size().abs() > T::of(SLIGHT_JUMP) * knot.terms[CORNER].abs()
                && is_quiet(knot, model)
                && !promises_more(knot, model))
    };
    model.tones.is_empty()
        && model.knots.all().iter().all(is_plain)
        && verdict::front_end_is_ideal(model)
        && model.colour() < T::of(COLOURED)
        && Tone::find(&model.band, model.residual, T::of(0.5 * KNOT_PRICE) * variance).is_none()
}

/// Whether no peak of the `slopes` reaches the `limit`. Near the ends of an `open` record they mean nothing.
#[inline(never)]
fn is_smooth<T: Real>(slopes: &[T], open: bool, limit: T) -> bool {
    let (len, mut seam) = (slopes.len(), [T::ZERO; 8]);
    if !open {
        copy(tail(slopes, len.wrapping_sub(4)), &mut seam);
        copy(part(slopes, 0, 4), &mut seam[4..]);
    }
    guess::roughness(part(slopes, usize::from(open), len - usize::from(open)), 2).max(guess::roughness(&seam, 2))
        < limit
}

impl<'p, T: Real> Workspace<'p, T> {
    /// Fits the loaded spectrum, and lists its edges. Given the `samples`, there are no values if those are best left as
    /// they are.
    #[inline(never)]
    pub(super) fn treat<'w>(
        &'w mut self,
        frame: &Frame<T>,
        gain: Gain<'_, T>,
        samples: Option<&[T]>,
    ) -> Result<(Summary<T>, Option<Treated<'w, 'p, T>>), Error> {
        let Self { spectrum, row, tables, plan, knots, edges, cache, scratch, .. } = self;
        let (len, open) = (spectrum.len(), frame.seams == Seams::Ends);
        let (mut work, mut top) = (Work::new(frame.work_limit, knots.len(), len), frame.top);
        if !reaches(spectrum, top, open, frame.floor) {
            work.spend(CUTOFF);
            top = last_mode(spectrum, plan.scratch(), top, open, frame.floor);
        }
        let band = Band::new(len, top, gain, tables, cache);
        if !frame.has_slopes || band.stretch > T::of(1.07) {
            work.spend(NARROW_BAND);
            guess::band_slopes(&band, spectrum, gain, plan, row);
        }
        let mut model = Model::new(band, spectrum, knots, scratch, frame.floor, work);
        match frame.seams {
            Seams::None => {}
            Seams::Ends => model.cut(0, T::of(-0.5)),
            Seams::Poles => [0, len / 2].into_iter().for_each(|cell| model.cut(cell, T::ZERO)),
        }
        let per_sample = T::ONE / T::of_usize(len);
        guess::jumps(&model.band, row, frame.floor * per_sample, T::ZERO, &mut model.knots, &mut model.work);
        let settled = Search::new(&mut model, plan).start();

        // The early exit. The search would spend a transform on looking at the residual; here the remainder, which the
        // output needs anyway, is looked at instead. If that is smooth, no edge needs an inspection either.
        model.noise = model.variance();
        let has_singular = |model: &Model<'_, T>| model.knots.all().iter().any(Knot::is_singular);
        let (mut outcome, mut faded, mut finished) = (None, None, false);
        for searched in [false, true] {
            if searched {
                if !model.work.afford(LOOK + faded.map_or(0, |_| REMAINDER)) {
                    break;
                }
                (outcome, faded) = (Some(Search::new(&mut model, plan).run(row)), None);
                verdict::attribute_losses(&mut model);
            }
            let limit = T::of(SMOOTH) * model.band.deviation(model.noise);
            if !((settled || searched) && model.band.is_full() && gain.is_none() && looks_finished(&model)) {
                continue;
            }
            if has_singular(&model) {
                faded = Some(remainder::write(&model, frame, gain, plan, row));
                guess::slopes(row, 1, plan.scratch());
                finished = is_smooth(plan.scratch(), open, limit);
            } else {
                finished = !searched && is_smooth(row, open, limit * per_sample);
            }
            model.work.spend(TRANSFORM);
            if finished {
                break;
            }
        }
        if !finished && outcome.is_none() {
            // Nothing is known about the misfit, so all of it is charged to each knot.
            let energy = model.energy;
            model.knots.all_mut().iter_mut().for_each(|knot| knot.misfit = energy);
        }
        let reserved = core::mem::take(&mut model.work.reserve);
        model.work.spend(reserved);
        if !(model.energy < T::of(1e8)) {
            return Err(Error::Overflow);
        }

        let mut summary = Summary {
            misfit: model.band.deviation(model.variance()) * frame.scale,
            noise: model.band.deviation(model.noise) * frame.scale,
            ..Summary::default()
        };
        if finished && !has_singular(&model) && frame.outside == T::ZERO && samples.is_some() {
            return Ok((Summary { cut_short: model.work.exhausted, ..summary }, None));
        }
        verdict::weigh(&mut model);
        let faded = faded.unwrap_or_else(|| remainder::write(&model, frame, gain, plan, row));
        // From here on the spectrum's row holds the samples as they came, unless all of them are to be replaced.
        let compared = faded || !finished || samples.is_none();
        match samples.filter(|_| model.tones.is_empty()) {
            _ if !compared => {}
            Some(samples) => frame.normalise(samples, T::ONE, model.residual),
            None => remainder::restore(&mut model, gain, plan),
        }
        let closed = if finished {
            &mut **row
        } else {
            plan.scratch().fill(T::ZERO);
            plan.scratch()
        };
        Singular { provisional: true, ..Singular::new(model.knots.all(), &model.band) }.add(
            T::ZERO,
            T::ONE,
            T::ONE,
            closed,
        );
        let evidence = (!finished).then(|| Evidence { remainder: row, closed: plan.scratch() });
        let mut deviation = model.band.deviation(model.noise);
        if !finished && (model.is_covered(0) || !model.band.is_full() || !model.tones.is_empty()) {
            let (given, scale) = samples.map_or((&*model.residual, T::ONE), |samples| (samples, frame.scale));
            let calmest = if model.work.afford(2 * TRANSFORM) { verdict::calmest(given) / scale } else { T::ZERO };
            deviation = deviation.min(calmest).max(model.band.deviation(model.floor));
        }
        let corrects = verdict::decide(&mut model, frame, evidence, deviation) || frame.outside > T::ZERO;
        if !corrects {
            copy(model.residual, row);
        } else if compared {
            if !finished {
                row.iter_mut().zip(plan.scratch().iter()).for_each(|(value, &closed)| *value += closed);
            }
            correction::restrain(&model, frame, faded && gain.is_none(), plan.scratch(), row);
        }
        let is_left = |knot: &Knot<T>| !knot.sharp && knot.kind != Kind::End;
        let incomplete = model.knots.all().iter().any(is_left)
            || model.knots.overflowed
            || model.variance() > T::of(1.5) * model.noise;
        let uncorrected = (!finished && (incomplete || model.work.exhausted)).then(|| Uncorrected {
            deviation,
            values: row,
            scratch: plan.scratch(),
        });
        listing::list(&mut model, frame, uncorrected, edges, &mut summary);
        summary.cut_short = model.work.exhausted || outcome == Some(Outcome::OutOfRounds);
        let Model { band, residual, knots, tones, .. } = model;
        let singular = Singular::new(knots.into_all(), &band);
        Ok((summary, Some(Treated { values: row, before: residual, compared, singular, tones, plan })))
    }
}
