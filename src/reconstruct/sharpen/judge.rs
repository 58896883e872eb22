//! Whether a polynomial explains a series on its piece: what it leaves must be the ringing of the piece's edges.

use super::fronts::Band;
use super::mollifier::half_cells;
use super::tuning::{FADING, HALFWAY, MARGIN, NEARBY, RINGING, SMOOTH_SHARE, WINDOW};
use crate::Real;
use crate::real::{cis, powi};
use crate::reconstruct::Piece;

/// The heights of the edges at a piece's start and end. An interval's end, or a cut, has none.
pub(super) type Heights<T> = [Option<T>; 2];

#[derive(Clone, Copy, Debug)]
pub(super) struct Judge<'a, T> {
    pub(super) band: Band<'a, T>,
    /// The series at every half cell.
    pub(super) samples: &'a [T],
}

impl<T: Real> Judge<'_, T> {
    /// The smooth part of what the `piece` leaves, if it explains the series.
    pub(super) fn misfit(&self, piece: &Piece<T>, heights: Heights<T>) -> Option<T> {
        let (series, ends) = (&self.band.series, [(piece.start(), T::ONE), (piece.end(), -T::ONE)]);
        let mut largest = T::ZERO;
        for ((position, sign), height) in ends.into_iter().zip(heights) {
            let Some(height) = height else { continue };
            let share = sign * (piece.evaluate(position).ok()? - series.at(position)) / height;
            (T::of(HALFWAY[0])..T::of(HALFWAY[1])).contains(&share).then_some(())?;
            largest = largest.max(height.abs());
        }
        let inner @ [start, end] = self.inner(piece);
        let (smooth, whole) = self.residual(piece, inner)?;
        // Less than one wave of the ringing cannot average out.
        let averages_out = smooth <= T::of(SMOOTH_SHARE) * whole || end - start < T::of(WINDOW) * self.band.cell;
        (averages_out && whole * powi(self.band.cell, 2) <= T::of(RINGING) * largest).then_some(smooth)
    }

    /// The cells of a `piece` in which its residual counts.
    fn inner(&self, piece: &Piece<T>) -> [T; 2] {
        let (series, margin) = (&self.band.series, T::of(MARGIN) * self.band.cell);
        [series.cell(piece.start()) + margin, series.cell(piece.end()) - margin]
    }

    /// The areas of [`window`](Self::window), summed over windows that overlap by half from one cell to another.
    fn residual(&self, piece: &Piece<T>, [start, end]: [T; 2]) -> Option<(T, T)> {
        let cell = self.band.cell;
        (end - start > cell).then_some(())?;
        let steps = ((end - start) / (T::of(WINDOW) * cell) + T::of(0.5)).to_index().max(2);
        let reach = (end - start) / T::of_usize(steps);
        (1..steps).try_fold((T::ZERO, T::ZERO), |(smooth, whole), step| {
            let window = self.window(piece, start + reach * T::of_usize(step), reach)?;
            Some((smooth + window.0, whole + window.1))
        })
    }

    /// The areas, in band cells, of the series less the `piece` under a Hann window: with its signs, and without.
    fn window(&self, piece: &Piece<T>, centre: T, reach: T) -> Option<(T, T)> {
        let (mut smooth, mut whole, cell) = (T::ZERO, T::ZERO, self.band.cell);
        for (place, sample) in half_cells(self.samples, [centre - reach, centre + reach]) {
            let root = cis(T::of(0.25) * (place - centre) / reach).re;
            let left = root * root * (sample - piece.evaluate(self.band.series.at_cell(place)).ok()?);
            (smooth, whole) = (smooth + left, whole + left.abs());
        }
        Some((smooth.abs() / (cell + cell), whole / (cell + cell)))
    }

    /// How far the `piece` is to be trusted at `position`, from 0 to 1. Far from its edges the ringing may have died down
    /// to less than its own error, or to less than a detail that it lacks.
    pub(super) fn trust(&self, piece: &Piece<T>, position: T) -> T {
        let ([start, end], reach) = (self.inner(piece), T::of(NEARBY) * self.band.cell);
        if end - start < reach + reach {
            return T::ONE;
        }
        let centre = self.band.series.cell(position).max(start + reach).min(end - reach);
        let Some((smooth, whole)) =
            self.residual(piece, [centre - reach, centre + reach]).filter(|(_, whole)| *whole > T::ZERO)
        else {
            return T::ONE;
        };
        ((T::of(FADING[1]) - smooth / whole) / T::of(FADING[1] - FADING[0])).max(T::ZERO).min(T::ONE)
    }
}
