//! Band-limited data: the fit, the verdict on its edges, and the corrected samples.

use super::correction;
use super::inspection::{Evidence, quietest};
use super::listing::{self, Uncorrected};
use super::load::{Frame, Seams};
use super::memory::Workspace;
use super::remainder;
use super::render::Treated;
use super::report::Summary;
use super::verdict;
use crate::Edge;
use crate::edge::fit::band::{Band, Gain};
use crate::edge::fit::cutoff::{last_mode, reaches};
use crate::edge::fit::knot::Kind;
use crate::edge::fit::model::Model;
use crate::edge::fit::search::Outcome;
use crate::edge::fit::seeds;
use crate::edge::fit::select::Search;
use crate::edge::fit::tuning::INCOMPLETE;
use crate::edge::fit::work::{COMPARISON, CUTOFF, LOOK, NARROW_BAND, TRANSFORM, Work};
use crate::edge::local::Singularity;
use crate::reconstruct::singular::Singular;
use crate::slices::{copy, part};
use crate::transform::Plan;
use crate::{Error, Real};

/// Fits a model that has no knots yet. It starts from the `known` singularities, and from the steep gaps of the samples in
/// `row`, unless that is empty. Tells how the search ended, if there was work left for one.
#[inline(never)]
fn fit<T: Real>(
    model: &mut Model<'_, T>,
    frame: &Frame<T>,
    known: &[Singularity<T>],
    plan: &mut Plan<'_, T>,
    row: &mut [T],
) -> Option<Outcome> {
    match frame.seams {
        Seams::None => {}
        Seams::Ends => model.cut(0, T::of(-0.5)),
        Seams::Poles => [0, row.len() / 2].into_iter().for_each(|cell| model.cut(cell, T::ZERO)),
    }
    seeds::from_local_fit(&model.band, known, &mut model.knots);
    if !frame.start.is_complete {
        seeds::from_steep_gaps(&model.band, row, frame.floor, &mut model.knots, &mut model.work);
        seeds::forget_sizes(&mut model.knots);
    }
    Search::new(model, plan).start();
    model.noise = model.variance();
    if !model.work.try_spend(LOOK + COMPARISON) {
        // Nothing is known about the misfit, so all of it is charged to each knot.
        model.knots.all_mut().iter_mut().for_each(|knot| knot.misfit = model.energy);
        return None;
    }
    let outcome = Search::new(model, plan).run(row);
    verdict::attribute_losses(model);
    Some(outcome)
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

    /// Writes the corrected `values` and the `edges`, and leaves the samples as they came in the model's residual. Tells
    /// whether the values differ from those.
    #[inline(never)]
    fn correct(&mut self, values: &mut [T], edges: &mut [Edge<T>], summary: &mut Summary<T>) -> bool {
        let frame = self.frame;
        verdict::weigh(self.model);
        let faded = remainder::write(self.model, frame, self.gain, self.plan, values);
        match self.samples.filter(|_| self.model.tones.is_empty()) {
            Some(samples) => frame.normalise(samples, T::ONE, self.model.residual),
            None => remainder::restore(self.model, self.gain, self.plan),
        }
        let deviation = self.deviation();
        let (model, scratch) = (&mut *self.model, self.plan.scratch());
        scratch.fill(T::ZERO);
        let singular = Singular { provisional: true, ..Singular::new(model.knots.all(), &model.band) };
        singular.add(T::ZERO, T::ONE, T::ONE, scratch);
        let evidence = Evidence { remainder: values, closed: scratch };
        let refused = !verdict::decide(model, frame, evidence, deviation) && frame.outside == T::ZERO;
        if refused {
            copy(model.residual, values);
        } else {
            values.iter_mut().zip(scratch.iter()).for_each(|(value, &closed)| *value += closed);
            correction::restrain(model, frame, faded && self.gain.is_none(), scratch, values);
        }
        let incomplete = model.knots.all().iter().any(|knot| !knot.sharp && knot.kind != Kind::End)
            || model.knots.overflowed
            || model.work.exhausted
            || model.variance() > T::of(INCOMPLETE) * model.noise;
        listing::list(model, frame, incomplete.then_some(Uncorrected { deviation, values }), edges, summary);
        !refused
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
        let Self { spectrum, row, tables, plan, knots, singularities, edges, cache, scratch, .. } = self;
        let (len, open) = (spectrum.len(), frame.seams == Seams::Ends);
        let (mut work, mut top) = (Work::new(frame.work_limit, knots.len(), len), frame.top);
        work.spend(frame.start.work);
        if !reaches(spectrum, top, open, frame.floor) {
            work.spend(CUTOFF);
            top = last_mode(spectrum, plan.scratch(), top, open, frame.floor);
        }
        let band = Band::new(len, top, gain, tables, cache);
        let is_as_sampled = band.is_full() && gain.is_none();
        match samples.filter(|_| is_as_sampled) {
            Some(samples) => frame.normalise(samples, T::ONE, row),
            None => {
                work.spend(NARROW_BAND);
                seeds::samples_of_band(&band, spectrum, gain, plan, row);
            }
        }
        let known = part(singularities, 0, frame.start.count);
        let mut model = Model::new(band, spectrum, knots, scratch, frame.floor, work);
        let outcome = fit(&mut model, frame, known, plan, row);
        let reserved = core::mem::take(&mut model.work.reserve);
        model.work.spend(reserved);
        crate::slices::finite(model.energy)?;

        let (misfit, noise) = (model.band.deviation(model.variance()), model.band.deviation(model.noise));
        let mut summary = Summary { misfit: misfit * frame.scale, noise: noise * frame.scale, ..Summary::default() };
        let changed = Record { model: &mut model, frame, gain, samples, plan }.correct(row, edges, &mut summary);
        summary.corrected = changed;
        summary.warnings.cut_short = model.work.exhausted || outcome == Some(Outcome::OutOfRounds);
        let doubt = verdict::doubt(&model, part(edges, 0, summary.count), frame.scale);
        let Model { band, residual, knots, tones, .. } = model;
        let singular = Singular::new(knots.into_all(), &band);
        let treated = Treated { values: row, before: residual, doubt, singular, tones, plan };
        Ok((summary, (changed || samples.is_none()).then_some(treated)))
    }
}
