//! Chooses the polynomials: by least squares, by Gegenbauer projection on a whole piece, or on its parts beside the edges.

use super::judge::{Heights, Judge};
use super::tuning::{CLEARLY_BETTER, DOUBT, JUMP, LEAST_LAMBDA, SHORTER, SHORTEST, UNFITTED_JUMP};
use crate::edge::side_lobes;
use crate::reconstruct::piecewise::{fit, project};
use crate::reconstruct::{LeastSquaresOptions, Piece};
use crate::slices::{copy, part, part_mut, set};
use crate::{Edge, Real};

/// Positions this many cells apart are one edge, seen from its two sides.
const SAME: f64 = 0.25;

impl<T: Real> Judge<'_, T> {
    /// Those of the edges at the ends of piece `index`.
    fn heights(&self, edges: &[Edge<T>], index: usize) -> Heights<T> {
        let indices = match self.band.series.basis {
            Some(_) => [index.wrapping_sub(1), index],
            None => [index, if index + 1 == edges.len() { 0 } else { index + 1 }],
        };
        indices.map(|index| edges.get(index).map(|edge| edge.height))
    }

    /// The projection on `span` and its misfit, if it explains the series.
    fn projection(&self, span: [T; 2], heights: Heights<T>, memory: &mut [T]) -> Option<(Piece<T>, T)> {
        let (series, [start, end]) = (&self.band.series, span);
        (series.cell(end) - series.cell(start) >= T::of(SHORTEST) * self.band.cell).then_some(())?;
        let piece = project(series, span, None, T::of(LEAST_LAMBDA), memory).ok()?;
        Some((piece, self.misfit(&piece, heights)?))
    }

    /// A projection that explains the series from one end of `span`, the one that has a height, up to its
    /// middle. A fan or a pulse further on then does not keep the edge from being sharpened.
    fn beside(&self, span: [T; 2], heights: Heights<T>, memory: &mut [T]) -> Option<Piece<T>> {
        let (series, [start, end]) = (&self.band.series, span);
        let (first, last) = (series.cell(start), series.cell(end));
        let lengths =
            core::iter::successors(Some(T::of(0.5) * (last - first)), |&length| Some(length * T::of(SHORTER)));
        let long_enough = lengths.take_while(|&length| length >= T::of(SHORTEST) * self.band.cell);
        let mut explaining = long_enough.filter_map(|length| {
            let span = match heights {
                [Some(_), _] => [start, series.at_cell(first + length)],
                [_, Some(_)] => [series.at_cell(last - length), end],
                _ => return None,
            };
            Some(self.projection(span, heights, memory)?.0)
        });
        // The windows see little of a piece's very end, so the longest may have a corner there.
        explaining.nth(1)
    }

    /// The least-squares pieces, if every one explains the series, since a misfit on one spreads to all. The `edges` then
    /// move to their ends.
    fn fitted<'p>(&self, edges: &mut [Edge<T>], memory: &mut [T], slots: &'p mut [Piece<T>]) -> Option<&'p [Piece<T>]> {
        let options = LeastSquaresOptions::new().shock_layers(true);
        let pieces = fit(&self.band.series, edges, &options, memory, slots).ok()?;
        let explains = |(index, piece)| self.misfit(piece, self.heights(edges, index)).is_some();
        pieces.iter().enumerate().all(explains).then_some(())?;
        edges.iter_mut().rev().zip(pieces.iter().rev()).for_each(|(edge, piece)| edge.position = piece.start());
        Some(pieces)
    }

    /// Writes the best polynomials that explain the series between the `edges`, and gives their number.
    fn candidates(&self, edges: &[Edge<T>], fitted: &[Piece<T>], memory: &mut [T], slots: &mut [Piece<T>]) -> usize {
        let series = &self.band.series;
        let chosen = (0..series.piece_count(edges)).flat_map(|index| {
            let (span, heights @ [left, right]) = (series.span(edges, index), self.heights(edges, index));
            let fitted = fitted.get(index).and_then(|piece| Some((*piece, self.misfit(piece, heights)?)));
            match (fitted, self.projection(span, heights, memory)) {
                (Some(fitted), Some(projected)) if projected.1 < T::of(CLEARLY_BETTER) * fitted.1 => {
                    [Some(projected.0), None]
                }
                (Some((piece, _)), _) | (None, Some((piece, _))) => [Some(piece), None],
                (None, None) => [[left, None], [None, right]].map(|heights| self.beside(span, heights, memory)),
            }
        });
        chosen.flatten().zip(slots).map(|(piece, slot)| *slot = piece).count()
    }

    /// Writes the polynomials that explain the series, from left to right, and gives their number. It settles the
    /// `edges` too, which start as the `fronts` that ring. `fits` and `slots` each hold two pieces for each edge.
    pub(super) fn select(
        &self,
        fronts: &[Edge<T>],
        edges: &mut [Edge<T>],
        memory: &mut [T],
        fits: &mut [Piece<T>],
        slots: &mut [Piece<T>],
    ) -> usize {
        if let Some(fitted) = self.fitted(edges, memory, fits) {
            let count = self.candidates(edges, fitted, memory, slots);
            if edges.iter_mut().all(|edge| self.confirm(edge, T::of(JUMP[0]), part(slots, 0, count), memory)) {
                return count;
            }
        }
        let (series, edges) = (&self.band.series, self.band.edges(fronts, edges));
        let mut count = self.candidates(edges, &[], memory, slots);
        // Each edge is judged by all the candidates, so that one failure does not spread round the domain.
        let all = part_mut(fits, 0, count);
        copy(part(slots, 0, count), all);
        for index in 0..edges.len() {
            let lobes = self.side_lobes(edges, index);
            let Some(edge) = edges.get_mut(index) else { break };
            edge.position_uncertainty = series.at_cell(series.cell(edge.position) + T::of(DOUBT)) - edge.position;
            if !lobes.is_some_and(|lobes| self.confirm(edge, T::of(UNFITTED_JUMP) - lobes, all, memory)) {
                count = self.drop_beside(edge.position, part_mut(slots, 0, count));
            }
        }
        count
    }

    /// The share of an edge's detected height that may be its neighbours' side lobes. None if one is so near that it
    /// shifts the edge too, which only least squares puts right.
    fn side_lobes(&self, edges: &[Edge<T>], index: usize) -> Option<T> {
        let edge = edges.get(index)?;
        edges.iter().filter(|other| *other != edge).try_fold(T::ZERO, |sum, other| {
            let gap = self.band.series.gap(edge.position, other.position) / self.band.cell;
            (gap >= T::of(SHORTEST)).then(|| sum + side_lobes(gap, 0) * (other.height / edge.height).abs())
        })
    }

    fn touches(&self, end: T, position: T) -> bool {
        self.band.series.gap(end, position) < T::of(SAME)
    }

    /// Whether the upper modes hold at `least` this share of the jump that the `pieces` make at an `edge`, which then
    /// takes that height. One side alone tells too little of a steep front from a jump.
    fn confirm(&self, edge: &mut Edge<T>, least: T, pieces: &[Piece<T>], memory: &mut [T]) -> bool {
        let limit = |end: fn(&Piece<T>) -> T| {
            let piece = pieces.iter().find(|piece| self.touches(end(piece), edge.position))?;
            piece.evaluate(end(piece)).ok()
        };
        let (Some(left), Some(right)) = (limit(Piece::end), limit(Piece::start)) else { return false };
        let (jump, lower) = (right - left, self.band.lower_height(edge.position, memory).unwrap_or(T::ZERO));
        let confirmed = (edge.height / jump).max(lower / jump) > least && edge.height / jump < T::of(JUMP[1]);
        if confirmed {
            edge.height = jump;
        }
        confirmed
    }

    /// Keeps the `pieces` that neither start nor end at `position`, and gives their number.
    fn drop_beside(&self, position: T, pieces: &mut [Piece<T>]) -> usize {
        let mut count = 0;
        for index in 0..pieces.len() {
            let clear =
                |piece: &Piece<T>| !self.touches(piece.start(), position) && !self.touches(piece.end(), position);
            if let Some(piece) = pieces.get(index).copied().filter(clear) {
                set(pieces, count, piece);
                count += 1;
            }
        }
        count
    }
}
