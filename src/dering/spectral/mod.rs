//! The spectral fit of band-limited data, for what the local fit has not finished: exact data, tones, close edges, a narrow
//! band or a known response.
//!
//! | Stage | Module | Gives |
//! |---|---|---|
//! | transform the data | [`load`] | a [`Frame`], and the spectrum |
//! | find the band, and search for singularities | here, on `edge::fit` | a [`Model`] |
//! | accept or refuse each | [`judge`] | a [`Judgement`] |
//! | work out what that changes | [`correction`] | a [`Correction`] |
//! | write the output | [`correction`] in place, or [`render`] on any grid | the values |

mod correction;
mod judge;
mod load;
mod render;

pub(super) use load::{Frame, Seams};
pub(super) use render::{Restored, interpolate};

use super::memory::Workspace;
use super::report::Summary;
use crate::edge::fit::band::{Band, Gain};
use crate::edge::fit::cutoff::{last_mode, reaches};
use crate::edge::fit::model::Model;
use crate::edge::fit::search::Outcome;
use crate::edge::fit::seeds;
use crate::edge::fit::select::Search;
use crate::edge::fit::work::{CUTOFF, LOOK, NARROW_BAND, SURVEY_PASS, Work};
use crate::edge::{Bounds, EdgeList, local};
use crate::slices::part;
use crate::transform::Plan;
use crate::{Error, Real};
use correction::Correction;
use judge::Judgement;

/// Fits a `model` that has no singularities yet. It starts from the `known` singularities, and from the steep gaps of the samples in
/// `row`. Tells whether the search was cut short.
#[inline(never)]
fn search<T: Real>(
    model: &mut Model<'_, T>,
    frame: &Frame<T>,
    known: &[local::Singularity<T>],
    plan: &mut Plan<'_, T>,
    row: &mut [T],
) -> bool {
    match frame.seams {
        Seams::None => {}
        Seams::Ends => model.cut(0, T::of(-0.5)),
        Seams::Poles => {
            model.cut(0, T::ZERO);
            model.cut(row.len() / 2, T::ZERO);
        }
    }
    seeds::from_local_fit(&model.band, known, &mut model.singularities);
    if !frame.start.is_complete {
        seeds::from_steep_gaps(&model.band, row, frame.floor, &mut model.singularities, &mut model.work);
        seeds::forget_sizes(&mut model.singularities);
    }
    let mut search = Search::new(model, plan);
    search.relax();
    search.run(row) != Outcome::Settled
}

/// A model, and the verdict on it.
struct Judged<'w, 'p, T: Real> {
    model: Model<'w, T>,
    judgement: Judgement<T>,
    summary: Summary<T>,
    plan: &'w mut Plan<'p, T>,
    /// A free row.
    row: &'w mut [T],
    list: &'w mut EdgeList<'p, T>,
}

/// What is known of a record once a model has been tried on it.
#[derive(Clone, Copy)]
pub(crate) struct Corrected<T> {
    pub summary: Summary<T>,
    /// The model accounts for the whole record, so there are no other edges to look for.
    pub is_complete: bool,
    /// The most passes that the survey of the other edges may make.
    pub survey_passes: usize,
    /// Some jump or spike that is sharp enough to ring was refused.
    pub has_refused: bool,
}

impl<'p, T: Real> Workspace<'p, T> {
    /// Fits the loaded spectrum. The `samples` that it was made from save a transform.
    #[inline(never)]
    fn judged<'w>(
        &'w mut self,
        frame: &Frame<T>,
        gain: Gain<'_, T>,
        samples: Option<&[T]>,
    ) -> Result<Judged<'w, 'p, T>, Error> {
        let Self { spectrum, row, tables, plan, singularities, local_fit, list, cache, scratch, .. } = self;
        let len = spectrum.len();
        let open = frame.seams == Seams::Ends;
        let mut work = Work::new(frame.work_limit, singularities.len(), len);
        work.spend(frame.start.work + LOOK);
        let mut top = frame.top;
        if !reaches(spectrum, top, open, frame.floor) {
            work.spend(CUTOFF);
            top = last_mode(spectrum, plan.scratch(), top, open, frame.floor);
        }
        let band = Band::new(len, top, gain, tables, cache);
        match samples.filter(|_| band.is_full() && gain.is_none()) {
            Some(samples) => frame.normalise(samples, T::ONE, row),
            None => {
                work.spend(NARROW_BAND);
                seeds::samples_of_band(&band, spectrum, gain, plan, row);
            }
        }
        let span = frame.span.unwrap_or_else(|| Bounds::of(row).span() + frame.ramp.abs());

        let mut model = Model::new(band, spectrum, singularities, scratch, frame.floor, work);
        let cut_short = search(&mut model, frame, part(local_fit, 0, frame.start.count), plan, row);
        crate::slices::finite(model.energy)?;

        let judgement = Judgement::of(&mut model, span);
        let mut summary = judgement.summary(&model, frame, list);
        summary.warnings.cut_short = cut_short;
        Ok(Judged { model, judgement, summary, plan, row, list })
    }

    /// Corrects in place the `samples`, within these `bounds`, whose spectrum is loaded. Lists the edges that are now sharp.
    pub(super) fn correct_loaded(
        &mut self,
        frame: &Frame<T>,
        samples: &mut [T],
        bounds: Bounds<T>,
    ) -> Result<Corrected<T>, Error> {
        let judged = self.judged(frame, None, Some(samples))?;
        let corrected = judged.corrected();
        let Judged { model, judgement, plan, row, .. } = judged;
        if let Some(correction) = Correction::new(&model, &judgement, frame, None, plan, row) {
            correction.apply(&model, &judgement, frame.scale, bounds, samples);
        }
        Ok(corrected)
    }

    /// Corrects the loaded spectrum, for an output on any grid. Lists the edges that are now sharp.
    pub(super) fn restore_loaded(
        &mut self,
        frame: &Frame<T>,
        gain: Gain<'_, T>,
    ) -> Result<(Corrected<T>, Restored<T>), Error> {
        let judged = self.judged(frame, gain, None)?;
        let corrected = judged.corrected();
        let Judged { mut model, judgement, plan, row, list, .. } = judged;
        if frame.is_series || gain.is_some() {
            judgement.list_refused(&model, frame, list);
        }
        if Correction::new(&model, &judgement, frame, gain, plan, row).is_none() {
            row.fill(T::ZERO);
        }
        Ok((corrected, Restored::new(&mut model, gain, plan, row)))
    }
}

impl<T: Real> Judged<'_, '_, T> {
    fn corrected(&self) -> Corrected<T> {
        let is_complete = self.judgement.is_complete;
        let survey_passes = if is_complete { 0 } else { self.model.work.affords(SURVEY_PASS) };
        Corrected { summary: self.summary, is_complete, survey_passes, has_refused: self.judgement.has_refused }
    }
}
