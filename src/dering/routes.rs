//! The stages in their order, for each kind of data and of output:
//!
//! ```text
//! samples -> local fit -> [spectral fit] -> judge -> subtract -> survey of the other edges -> fallback -> report
//! ```

use core::ops::Range;

use super::fallback::{Fallback, Job, Target};
use super::first_stage::{Outcome, Start};
use super::grid::Grid;
use super::memory::{Workspace, checked_bounds};
use super::options::{Ends, Options};
use super::report::Summary;
use super::sampled;
use super::spectral::{Corrected, Frame, Restored};
use crate::edge::level::Noise;
use crate::edge::survey::{ALL_PASSES, passes, pulses, survey};
use crate::edge::{Bounds, Record};
use crate::slices::copy;
use crate::{Complex, Data, Error, Real};

/// What is known of the signal round an open record.
#[derive(Clone)]
pub(crate) struct Surroundings<T> {
    /// The samples whose result is used. The others only inform it.
    pub kept: Range<usize>,
    /// The height of edges outside the record that are known to ring into it.
    pub tallest: T,
    /// The noise that a converter's rounding is known to leave.
    pub floor: T,
    /// The spectral search has just failed on the same signal, so the local fit alone is tried.
    pub skips_search: bool,
}

impl<T: Real> Surroundings<T> {
    /// For a record of `len` samples that stands alone.
    pub(crate) fn none(len: usize) -> Self {
        Self { kept: 0..len, tallest: T::ZERO, floor: T::ZERO, skips_search: false }
    }
}

impl<T> Corrected<T> {
    /// For a record that leaves nothing to look for.
    fn complete(summary: Summary<T>) -> Self {
        Self { summary, is_complete: true, survey_passes: 0, has_refused: false }
    }
}

impl<T: Real> Summary<T> {
    /// The noise of the `samples` that it sums up.
    #[inline(never)]
    pub(crate) fn noise_of(&self, samples: &[T]) -> Noise<T> {
        Noise::of(samples, Bounds::of(samples)).at_least(self.floor)
    }
}

impl<T: Real> Workspace<'_, T> {
    /// Processes one period of band-limited `samples` in place. This links nothing that options would need.
    pub(super) fn period(&mut self, samples: &mut [T]) -> Result<Summary<T>, Error> {
        let bounds = checked_bounds(samples)?;
        match self.first_stage(samples, bounds, Ends::Periodic, &Surroundings::none(samples.len()), None) {
            Outcome::Finished(summary) => Ok(summary),
            Outcome::Unfinished(start) => {
                let frame = Frame { start, ..self.load_samples(samples, bounds, Ends::Periodic) };
                let corrected = self.correct_loaded(&frame, samples, bounds)?;
                Ok(self.list_others(Record { values: samples, periodic: true }, corrected))
            }
        }
    }

    /// Processes any `samples` in place.
    pub(crate) fn in_place(
        &mut self,
        samples: &mut [T],
        options: &Options<'_, T>,
        surroundings: Surroundings<T>,
    ) -> Result<Summary<T>, Error> {
        options.check()?;
        if options.data == Data::BandLimited {
            let corrected = self.correct(samples, options, surroundings)?;
            return Ok(self.finish(samples, options, corrected));
        }
        copy(samples, self.spectrum);
        let (summary, pieces) = sampled::analyse(self.spectrum, options, self.row, &mut self.list)?;
        if options.data == Data::CellAverages {
            pieces.render(Grid::new(samples.len(), samples.len(), false), samples);
        }
        Ok(summary)
    }

    /// Makes sharp the edges of band-limited `samples` that an ideal filter explains, and lists them. The caller has
    /// checked the `options`.
    pub(crate) fn correct(
        &mut self,
        samples: &mut [T],
        options: &Options<'_, T>,
        surroundings: Surroundings<T>,
    ) -> Result<Corrected<T>, Error> {
        let bounds = checked_bounds(samples)?;
        let mut start = Start::NONE;
        if options.may_be_ideal() {
            match self.first_stage(samples, bounds, options.ends, &surroundings, options.work_limit) {
                Outcome::Finished(summary) => return Ok(Corrected::complete(summary)),
                Outcome::Unfinished(found) => start = found,
            }
        }
        if surroundings.skips_search {
            let mut summary = Summary { floor: surroundings.floor, ..Summary::NONE };
            summary.noise = summary.noise_of(samples).deviation;
            summary.misfit = summary.noise;
            return Ok(Corrected { summary, is_complete: false, survey_passes: ALL_PASSES, has_refused: false });
        }
        let mut frame = Frame { start, ..self.load_samples(samples, bounds, options.ends) };
        frame.floor = frame.floor.max(surroundings.floor / frame.scale);
        frame.outside = surroundings.tallest / frame.scale;
        if options.response.is_some() {
            let (corrected, restored) = self.restore(&mut frame, options)?;
            self.render(restored, &frame, Grid::new(samples.len(), samples.len(), false), samples);
            return Ok(corrected);
        }
        self.apply(options, &mut frame)?;
        self.correct_loaded(&frame, samples, bounds)
    }

    /// The stages after a model has `corrected` the `samples` and listed its edges: the survey and the fallback.
    pub(crate) fn finish(
        &mut self,
        samples: &mut [T],
        options: &Options<'_, T>,
        corrected: Corrected<T>,
    ) -> Summary<T> {
        let periodic = options.ends == Ends::Periodic;
        let mut summary = self.list_others(Record { values: samples, periodic }, corrected);
        if let Some(fallback) = options.fallback.filter(|_| !corrected.is_complete) {
            summary.smoothed = self.smooth(fallback, &summary, samples, periodic, Target::Samples);
        }
        summary
    }

    /// Adds the edges of a `record` that its model has not `corrected` to the list, and says whether they ring.
    #[inline(never)]
    pub(crate) fn list_others(&mut self, record: Record<'_, T>, corrected: Corrected<T>) -> Summary<T> {
        let mut summary = corrected.summary;
        if corrected.survey_passes > 0 {
            let noise = summary.noise_of(record.values);
            summary.overshoot = survey(record, record, noise, corrected.survey_passes, &mut self.list);
            summary.warnings.unexplained |= summary.overshoot > T::ZERO;
        }
        if !corrected.is_complete && corrected.survey_passes < passes(record.values.len()) {
            summary.warnings.unexplained |= corrected.has_refused;
            summary.warnings.cut_short = true;
        }
        // Beside ringing that is not explained, a spike is only a part of it.
        summary.warnings.too_close &= !summary.warnings.unexplained;
        summary
    }

    /// Runs the `fallback` on `samples` whose edges are listed, and have this `summary`. Tells whether it has changed the `target`.
    pub(crate) fn smooth<'a>(
        &'a mut self,
        fallback: Fallback<T>,
        summary: &Summary<T>,
        samples: &'a mut [T],
        periodic: bool,
        target: Target<'a, T>,
    ) -> bool {
        let noise = summary.noise_of(samples);
        let rows = [&mut *self.spectrum, &mut *self.row, self.plan.scratch()];
        fallback.run(Job { samples, periodic, noise, list: &mut self.list, rows, target })
    }

    /// Processes any `samples` onto another grid. With `thorough`, faint edges are looked for even if the model is complete.
    pub(crate) fn resample(
        &mut self,
        samples: &[T],
        options: &Options<'_, T>,
        thorough: bool,
        output: &mut [T],
    ) -> Result<Corrected<T>, Error> {
        options.check()?;
        let grid = Grid::new(samples.len(), output.len(), options.ends == Ends::Open);
        let mut spectral = None;
        if options.data == Data::BandLimited {
            spectral = self.resample_band(samples, options, thorough, grid, output)?;
        }
        let corrected = match spectral {
            Some(corrected) => corrected,
            None => {
                let (summary, pieces) = sampled::analyse(samples, options, self.row, &mut self.list)?;
                pieces.render(grid, output);
                Corrected::complete(summary)
            }
        };
        self.list.stretch(T::ONE / grid.step::<T>(), T::of_usize(output.len()));
        Ok(corrected)
    }

    /// Resamples band-limited `samples`. Gives `None` if they prove to be point values, which would ring between the samples.
    fn resample_band(
        &mut self,
        samples: &[T],
        options: &Options<'_, T>,
        thorough: bool,
        grid: Grid,
        output: &mut [T],
    ) -> Result<Option<Corrected<T>>, Error> {
        let periodic = options.ends == Ends::Periodic;
        let bounds = checked_bounds(samples)?;
        let mut frame = self.load_samples(samples, bounds, options.ends);
        if options.may_be_ideal() {
            frame.start = self.start_only(samples, bounds, options.ends, frame.floor * frame.scale, options.work_limit);
        }
        let (mut corrected, restored) = self.restore(&mut frame, options)?;
        self.render(restored, &frame, grid, output);
        let mut is_unfiltered = false;
        if thorough {
            corrected.survey_passes = ALL_PASSES;
        }
        if thorough || !corrected.is_complete {
            self.with_samples(restored, &frame, samples.len(), &mut |workspace, values| {
                let mut summary = workspace.list_others(Record { values, periodic }, corrected);
                is_unfiltered = summary.unfiltered && !summary.warnings.unexplained && workspace.list.len() > 0;
                if let Some(fallback) = options.fallback.filter(|_| !corrected.is_complete) {
                    summary.smoothed =
                        workspace.smooth(fallback, &summary, values, periodic, Target::Resampled { grid, output });
                }
                corrected.summary = summary;
            });
        }
        if options.response.is_some() {
            return Ok(Some(corrected));
        }
        bounds.clamp_all(output);
        Ok((!is_unfiltered).then_some(corrected))
    }

    /// Processes Fourier `modes` onto a grid over one period. A ramp that has been taken out of them has this `rise`.
    pub(crate) fn fourier(
        &mut self,
        modes: &mut dyn ExactSizeIterator<Item = Complex<T>>,
        rise: T,
        options: &Options<'_, T>,
        output: &mut [T],
    ) -> Result<Summary<T>, Error> {
        options.check()?;
        let periodic = options.data == Data::BandLimited && options.ends == Ends::Periodic;
        Error::require(periodic, "the options for Fourier modes", "band-limited and periodic")?;
        let len = self.spectrum.len();
        let mut frame = self.load_modes(modes)?;
        let (corrected, restored) = self.restore(&mut frame, options)?;
        self.render(restored, &frame, Grid::new(len, output.len(), false), output);
        let mut summary = corrected.summary;
        // As few samples as hold the band, which the fallback then extends.
        let few = if 2 * restored.top + 2 >= len { len } else { (2 * restored.top + 1).max(super::MIN_LEN) };
        self.list.stretch(T::of_usize(few) / T::of_usize(len), T::of_usize(few));
        if !corrected.is_complete {
            self.with_samples(restored, &frame, few, &mut |workspace, samples| {
                summary = workspace.list_in_series(samples, corrected);
                if let Some(fallback) = options.fallback.filter(|_| corrected.has_refused) {
                    let grid = Grid::new(few, output.len(), false);
                    let target = Target::Series { grid, output, slope: rise / T::of_usize(few) };
                    summary.smoothed = workspace.smooth(fallback, &summary, samples, true, target);
                    summary.warnings.unexplained &= !summary.smoothed;
                }
            });
        }
        self.list.stretch(T::of_usize(output.len()) / T::of_usize(few), T::of_usize(output.len()));
        Ok(summary)
    }

    /// As [`Self::list_others`], for the `samples` of a series that was cut off.
    pub(super) fn list_in_series(&mut self, samples: &[T], corrected: Corrected<T>) -> Summary<T> {
        let mut summary = self.list_others(Record { values: samples, periodic: true }, corrected);
        let record = Record { values: samples, periodic: true };
        if corrected.has_refused {
            pulses::add(record, summary.noise_of(samples), &mut self.list);
        }
        // It rings between its samples, even where they do not show it.
        summary.warnings.unexplained |= corrected.has_refused && !summary.warnings.too_close;
        summary
    }

    /// Applies what the `options` say of the front end to the loaded spectrum, and corrects that.
    fn restore(
        &mut self,
        frame: &mut Frame<T>,
        options: &Options<'_, T>,
    ) -> Result<(Corrected<T>, Restored<T>), Error> {
        let response = self.apply(options, frame)?;
        let gain = response.map(|response| move |k: usize| response.strength(k));
        self.restore_loaded(frame, gain.as_ref().map(|gain| gain as _))
    }
}
