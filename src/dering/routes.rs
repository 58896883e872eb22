//! The entry points on slices: each kind of data and of output takes its route.

use core::ops::Range;

use super::first_stage::{Outcome, Start};
use super::grid::Grid;
use super::load::Frame;
use super::memory::{Workspace, checked_bounds};
use super::options::{Ends, Options};
use super::report::Summary;
use super::sampled;
use crate::slices::copy;
use crate::{Complex, Data, Error, Real};

/// What is known of the signal round an open record.
pub(super) struct Surroundings<T> {
    /// The samples whose result is used. The others only inform it.
    pub kept: Range<usize>,
    /// The height of edges outside the record that are known to ring into it.
    pub tallest: T,
}

impl<T: Real> Surroundings<T> {
    /// For a record of `len` samples that stands alone.
    pub(super) fn none(len: usize) -> Self {
        Self { kept: 0..len, tallest: T::ZERO }
    }
}

impl<T: Real> Workspace<'_, T> {
    /// Treats one period of band-limited `samples` in place. This links nothing that options would need.
    pub(super) fn period(&mut self, samples: &mut [T]) -> Result<Summary<T>, Error> {
        let bounds = checked_bounds(samples)?;
        match self.first_stage(samples, bounds, Ends::Periodic, 0..samples.len(), None) {
            Outcome::Finished(summary) => Ok(summary),
            Outcome::Unfinished(start) => {
                let frame = Frame { start, ..self.load_samples(samples, bounds, Ends::Periodic) };
                self.overwrite(&frame, samples)
            }
        }
    }

    fn overwrite(&mut self, frame: &Frame<T>, samples: &mut [T]) -> Result<Summary<T>, Error> {
        let (summary, treated) = self.treat(frame, None, Some(samples))?;
        treated.into_iter().for_each(|treated| treated.overwrite(frame, samples));
        Ok(summary)
    }

    /// Treats any `samples` in place.
    pub(super) fn in_place(
        &mut self,
        samples: &mut [T],
        options: &Options<'_, T>,
        surroundings: Surroundings<T>,
    ) -> Result<Summary<T>, Error> {
        options.check()?;
        let grid = Grid::new(samples.len(), samples.len(), false);
        if options.data == Data::BandLimited {
            let bounds = checked_bounds(samples)?;
            let mut start = Start::NONE;
            if options.may_be_ideal() {
                match self.first_stage(samples, bounds, options.ends, surroundings.kept, options.work_limit) {
                    Outcome::Finished(summary) => return Ok(summary),
                    Outcome::Unfinished(found) => start = found,
                }
            }
            let mut frame = Frame { start, ..self.load_samples(samples, bounds, options.ends) };
            frame.outside = surroundings.tallest / frame.scale;
            if options.response.is_some() {
                return self.render(frame, options, grid, samples);
            }
            self.apply(options, &mut frame)?;
            return self.overwrite(&frame, samples);
        }
        copy(samples, self.spectrum);
        let (summary, pieces) = sampled::analyse(self.spectrum, options, self.row, self.edges)?;
        if options.data == Data::CellAverages {
            pieces.render(grid, samples);
        }
        Ok(summary)
    }

    /// Treats any `samples` onto another grid.
    pub(super) fn resample(
        &mut self,
        samples: &[T],
        options: &Options<'_, T>,
        output: &mut [T],
    ) -> Result<Summary<T>, Error> {
        options.check()?;
        let grid = Grid::new(samples.len(), output.len(), options.ends == Ends::Open);
        let mut spectral = None;
        if options.data == Data::BandLimited {
            let bounds = checked_bounds(samples)?;
            let mut frame = self.load_samples(samples, bounds, options.ends);
            if options.may_be_ideal() {
                frame.start = self.start_only(samples, bounds, options.ends, options.work_limit);
            }
            let summary = self.render(frame, options, grid, output)?;
            if options.response.is_none() {
                bounds.clamp_all(output);
            }
            // Edges that are sharper than the band would start to ring between the samples.
            spectral = (!summary.unfiltered || options.response.is_some()).then_some(summary);
        }
        let summary = match spectral {
            Some(summary) => summary,
            None => {
                let (summary, pieces) = sampled::analyse(samples, options, self.row, self.edges)?;
                pieces.render(grid, output);
                summary
            }
        };
        self.place_edges(grid, output.len());
        Ok(summary)
    }

    /// Treats Fourier `modes` onto a grid over one period.
    pub(super) fn fourier(
        &mut self,
        modes: &mut dyn ExactSizeIterator<Item = Complex<T>>,
        options: &Options<'_, T>,
        output: &mut [T],
    ) -> Result<Summary<T>, Error> {
        options.check()?;
        let periodic = options.data == Data::BandLimited && options.ends == Ends::Periodic;
        Error::require(periodic, "the options for Fourier modes", "band-limited and periodic")?;
        let grid = Grid::new(self.spectrum.len(), output.len(), false);
        let frame = self.load_modes(modes)?;
        let summary = self.render(frame, options, grid, output)?;
        self.place_edges(grid, output.len());
        Ok(summary)
    }

    fn render(
        &mut self,
        mut frame: Frame<T>,
        options: &Options<'_, T>,
        grid: Grid,
        output: &mut [T],
    ) -> Result<Summary<T>, Error> {
        let response = self.apply(options, &mut frame)?;
        let gain = response.map(|response| move |k: usize| response.strength(k));
        let (summary, treated) = self.treat(&frame, gain.as_ref().map(|gain| gain as _), None)?;
        treated.into_iter().for_each(|treated| treated.render(&frame, grid, output));
        Ok(summary)
    }

    /// Turns the edges' positions into samples of the output.
    fn place_edges(&mut self, grid: Grid, len: usize) {
        let (step, last) = (grid.step::<T>(), T::of_usize(len) * (T::ONE - T::EPSILON));
        for edge in self.edges.iter_mut() {
            edge.position = (edge.position / step).min(last);
            edge.position_uncertainty /= step;
        }
    }
}
