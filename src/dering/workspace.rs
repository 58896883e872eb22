//! The memory of the main job, and its entry points on slices.

use super::grid::Grid;
use super::options::{Ends, Options};
use super::report::Summary;
use super::{sampled, spectral};
use crate::edge::fit::Scratch;
use crate::edge::fit::band::Cache;
use crate::edge::fit::knot::Knot;
use crate::edge::fit::trial::Saved;
use crate::edge::level::Bounds;
use crate::slices::{check_finite, clipped_mut, copy_what_fits, take_up_to};
use crate::transform::{PLAN_ROWS, Plan, Planner};
use crate::{Complex, Data, Edge, Error, Real};

/// Rows of the record's length: the spectrum, a work row, the band's tables, and the transform's.
pub(super) const ROWS: usize = 3 + PLAN_ROWS;
/// Knots for each edge that there is room for. The spare ones hold corners, spikes and ends.
pub(super) const KNOTS_PER_EDGE: usize = 2;
/// Inputs must be this far below the largest float, which leaves room for high differences and overshoot.
const HEADROOM: f64 = 65_536.0;

/// The part of the memory whose size does not depend on the record.
pub(super) struct State<T: Real> {
    planner: Planner<T>,
    cache: Cache<T>,
    scratch: Scratch<T>,
}

impl<T: Real> State<T> {
    pub(super) const fn new(planner: Planner<T>) -> Self {
        Self { planner, cache: Cache::new(), scratch: Scratch::new() }
    }

    /// Notes that the band's tables have been overwritten.
    pub(super) fn forget_tables(&mut self) {
        self.cache = Cache::new();
    }

    /// Lays out `rows` for a record of `len` samples. Inlined, so that a constant length links only its own transform.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn workspace<'a>(
        &'a mut self,
        len: usize,
        mut rows: &'a mut [T],
        knots: &'a mut [Knot<T>],
        saved: &'a mut [Saved<T>],
        edges: &'a mut [Edge<T>],
    ) -> Workspace<'a, T> {
        let capacity = rows.len() / ROWS;
        let mut row = || clipped_mut(take_up_to(&mut rows, capacity), 0, len);
        let (spectrum, row, tables) = (row(), row(), row());
        let plan = self.planner.plan(len, rows);
        Workspace {
            capacity,
            spectrum,
            row,
            tables,
            plan,
            knots,
            saved,
            edges,
            cache: &mut self.cache,
            scratch: &mut self.scratch,
        }
    }
}

/// All the memory for one record.
pub(super) struct Workspace<'a, T: Real> {
    /// The longest record, to which a response refers.
    pub capacity: usize,
    pub spectrum: &'a mut [T],
    pub row: &'a mut [T],
    pub tables: &'a mut [T],
    pub plan: Plan<'a, T>,
    pub knots: &'a mut [Knot<T>],
    pub saved: &'a mut [Saved<T>],
    pub edges: &'a mut [Edge<T>],
    pub cache: &'a mut Cache<T>,
    pub scratch: &'a mut Scratch<T>,
}

/// Refuses values that are not finite or are too large, and gives the largest.
pub(super) fn check_values<T: Real>(values: &[T]) -> Result<T, Error> {
    check_headroom(check_finite(values)?)
}

/// Refuses a size that results could overflow from.
pub(super) fn check_headroom<T: Real>(largest: T) -> Result<T, Error> {
    if largest < T::MAX * T::of(1.0 / HEADROOM) { Ok(largest) } else { Err(Error::Overflow) }
}

impl<T: Real> Workspace<'_, T> {
    /// Treats band-limited `samples` in place. With `ringing`, edges outside an open record are known to ring into it.
    pub(super) fn band_limited(
        &mut self,
        samples: &mut [T],
        options: &Options<'_, T>,
        ringing: bool,
    ) -> Result<Summary<T>, Error> {
        let mut frame = self.load_samples(samples, options)?;
        let (summary, model) = self.analyse(&mut frame, options, spectral::Wanted { ringing, always: false });
        if let Some(model) = model {
            model.overwrite(samples)?;
        }
        Ok(summary)
    }

    /// Treats any `samples` in place.
    pub(super) fn in_place(
        &mut self,
        samples: &mut [T],
        options: &Options<'_, T>,
        ringing: bool,
    ) -> Result<Summary<T>, Error> {
        options.check()?;
        if options.data == Data::BandLimited {
            return self.band_limited(samples, options, ringing);
        }
        copy_what_fits(samples, self.spectrum);
        let (summary, pieces) = sampled::analyse(self.spectrum, options, self.row, self.edges)?;
        if options.data == Data::CellAverages {
            pieces.render(Grid::new(samples.len(), samples.len(), false), samples);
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
        let summary = if options.data == Data::BandLimited {
            let frame = self.load_samples(samples, options)?;
            let summary = self.render(frame, options, grid, output)?;
            if options.response.is_none() {
                Bounds::of(samples).clamp_all(output);
            }
            summary
        } else {
            let (summary, pieces) = sampled::analyse(samples, options, self.row, self.edges)?;
            pieces.render(grid, output);
            summary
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
        let frame = self.load_modes(modes, options)?;
        let summary = self.render(frame, options, grid, output)?;
        self.place_edges(grid, output.len());
        Ok(summary)
    }

    fn render(
        &mut self,
        mut frame: spectral::Frame<'_, T>,
        options: &Options<'_, T>,
        grid: Grid,
        output: &mut [T],
    ) -> Result<Summary<T>, Error> {
        let (summary, model) = self.analyse(&mut frame, options, spectral::Wanted { ringing: false, always: true });
        model.map_or(Ok(()), |model| model.render(grid, output))?;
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
