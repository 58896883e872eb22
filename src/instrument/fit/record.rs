//! Corrects a whole record with a step response.

use super::search::Search;
use super::{Fit, blend};
use crate::Real;
use crate::dering::Summary;
use crate::edge::survey::with_scratch;
use crate::edge::{Bounds, EdgeList, Record, Treatment};
use crate::instrument::response::StepResponse;
use crate::instrument::response::profile::Profile;
use crate::instrument::response::shape::Shape;
use crate::instrument::tuning::WIDE;
use crate::slices::{clipped, clipped_mut, copy_what_fits};

/// A response rings if the samples round its edges go past their levels by this share of the step in the mean, beyond this
/// many deviations of its error. Between the phases at which it was sampled, a learnt table can ring where they do not.
const LEAST_OVERSHOOT: f64 = 0.01;
const ERROR_DEVIATIONS: f64 = 3.0;

/// The memory for correcting a record. The two rows are as long as it is.
pub(in crate::instrument) struct Memory<'a, 'l, T> {
    pub output: &'a mut [T],
    pub scratch: &'a mut [T],
    pub fits: &'a mut [Fit<T>],
    pub list: &'a mut EdgeList<'l, T>,
}

/// What a sample gets that is too close to an edge to know its side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::instrument) enum Undecided {
    /// A value between the two sides.
    Between,
    /// That of the likelier side, so that the samples can be interpolated.
    Likelier,
}

impl<T: Real> Memory<'_, '_, T> {
    /// Writes the `record` to the output, without the ringing of the edges that the `response` explains, and lists those. The
    /// noise is at least `floor`.
    pub(in crate::instrument) fn correct(
        &mut self,
        record: Record<'_, T>,
        response: StepResponse<'_, T>,
        floor: T,
        undecided: Undecided,
    ) -> Summary<T> {
        let len = record.values.len();
        let profile = Profile::new(response);
        let seam = self.seam(record, floor);
        turn(record.values, seam, self.output);
        let raw = |index: i32| record.at(index as isize + seam as isize);
        let mut search = Search {
            profile,
            raw: &raw,
            clean: self.output,
            fits: self.fits,
            count: 0,
            noise: floor,
            too_many: false,
            refused: 0,
            narrowed: 0,
        };
        search.run(floor, self.scratch);
        // Other features lie beside a few edges. If most misfit further out, the response is wrong there.
        if 2 * search.narrowed > search.count {
            search.refused += core::mem::take(&mut search.count);
        }
        let Search { count, noise, too_many, refused, .. } = search;

        // Starting again leaves every sample that no edge reaches as it came.
        turn(record.values, seam, self.output);
        copy_what_fits(self.output, self.scratch);
        self.list.clear();
        let fits = clipped(self.fits, 0, count);
        let mut summary = Summary { noise, floor, misfit: noise, corrected: count > 0, ..Summary::NONE };
        let mut squares = T::ZERO;
        for fit in fits {
            profile.shape.correct(fit.step, self.scratch);
            let mut edge = fit.edge(&profile, noise);
            let (nearest, change) = blend(fit.step.cell, &edge);
            if let Some(value) = self.scratch.get_mut(nearest as usize).filter(|_| undecided == Undecided::Between) {
                *value += change;
            }
            edge.position += T::of_usize((fit.step.cell.max(0) as usize + seam).checked_rem(len).unwrap_or(0));
            self.list.add(edge, Treatment::Sharpened);
            summary.tallest = summary.tallest.max(edge.height.abs());
            squares += fit.variance() * (edge.height / noise) * (edge.height / noise);
        }
        confine(&profile.shape, fits, noise, self.output, self.scratch);
        turn(self.scratch, len - seam, self.output);

        if count > 0 {
            summary.misfit = noise * (squares / T::of_usize(count)).sqrt();
        }
        summary.warnings.too_many = too_many;
        summary.warnings.unexplained = refused > count;
        summary
    }

    /// Whether a `response` rings at the samples round the edges that it has just corrected.
    pub(in crate::instrument) fn rings(&self, response: StepResponse<'_, T>) -> bool {
        let shape = Shape::new(response.table());
        let (before, after) = shape.reach();
        let overshoot = |fit: &Fit<T>| {
            let values = (-before..after).map(|lag| shape.at(T::of_i32(lag) - fit.step.offset));
            values.fold(T::ZERO, |most, value| most.max(value - T::ONE).max(-value))
        };
        let total: T = self.fits.iter().take(self.list.len()).map(overshoot).sum();
        total
            > (T::of(LEAST_OVERSHOOT) + T::of(ERROR_DEVIATIONS) * response.uncertainty()) * T::of_usize(self.list.len())
    }

    /// Where to cut a period open: in the middle of its longest stretch without an edge.
    fn seam(&mut self, record: Record<'_, T>, floor: T) -> usize {
        if !record.periodic {
            return 0;
        }
        let len = record.values.len();
        self.list.clear();
        with_scratch(record, floor, self.scratch, self.list);
        let cells = || self.list.edges().iter().map(|edge| edge.position.to_index());
        let stretches = cells().zip(cells().skip(1).chain(cells().take(1).map(|first| first + len)));
        let longest = stretches.max_by_key(|&(start, end)| end.saturating_sub(start));
        longest.and_then(|(start, end)| ((start + end) / 2).checked_rem(len)).unwrap_or(0)
    }
}

/// Copies a period to `output`, from sample `first` on.
fn turn<T: Real>(period: &[T], first: usize, output: &mut [T]) {
    copy_what_fits(clipped(period, first, usize::MAX), output);
    copy_what_fits(period, clipped_mut(output, period.len().saturating_sub(first), period.len()));
}

/// Holds the `values`, which are the `raw` samples less the ringing of the `fits`, within the range of all those samples; and
/// round an edge whose fit is not exact, within the range of the samples there.
///
/// A table can ring between the samples, or rise for longer than a fit's window. Its misfit is then small beside its own
/// ringing, and yet may be more than the samples showed.
fn confine<T: Real>(shape: &Shape<'_, T>, fits: &[Fit<T>], noise: T, raw: &[T], values: &mut [T]) {
    let (before, after) = shape.reach();
    for cell in fits.iter().filter(|fit| !fit.is_exact(noise)).map(|fit| fit.step.cell) {
        let start = (cell - before).max(0) as usize;
        let end = (cell + after + 1).max(0) as usize;
        // The margin shows the far level of any other edge that lies within reach.
        let around = clipped(raw, start.saturating_sub(WIDE as usize), end + WIDE as usize);
        Bounds::of(around).hold_all(clipped_mut(values, start, end));
    }
    Bounds::of(raw).hold_all(values);
}
