//! The degree and the edges of a least-squares fit.

use super::matching::{COLUMNS, Matching};
use super::pieces::Piece;

use crate::Real;

/// Under the taper, the matched modes tell about this many terms for each of their own cells.
pub(super) const DEGREES_PER_CELL: f64 = 0.55;
/// The same in each round over the edges. Until those are close, a high degree would imitate their shift.
const ROUNDS: [f64; 3] = [0.3, 0.3, DEGREES_PER_CELL];
/// What a misfit counts for beside a change at the ends of the pieces.
const MISFIT_WEIGHT: f64 = 40.0;
/// Gauss-Newton steps of the edges in a round. Each doubles the digits, so one that is half of them is the last.
const STEPS: usize = 3;

/// The pieces on the two sides of the edge at the start of piece `index`, which on a period may be one and the same.
fn sides<T: Real>(pieces: &[Piece<T>], index: usize) -> Option<(usize, &Piece<T>, &Piece<T>)> {
    let before = index.checked_sub(1).or(pieces.len().checked_sub(1))?;
    Some((before, pieces.get(before)?, pieces.get(index)?))
}

impl<T: Real> Matching<'_, T> {
    /// Gives each piece the user's degree; or else this one, but at most so many `per_cell` of the matched modes.
    fn set_degree(&self, pieces: &mut [Piece<T>], degree: usize, per_cell: f64) {
        for piece in pieces {
            let cells = (self.series.angle(piece.end()) - self.series.angle(piece.start())) * self.top() / T::PI;
            piece.degree = self.degree.unwrap_or(degree.min((cells * T::of(per_cell)).to_index()));
        }
    }

    /// Sets the degree, up to so many `per_cell`, at which the result has settled: a lower one leaves terms out, and a higher one
    /// amplifies the errors of the modes. Both show most at the ends of the pieces.
    pub(super) fn choose_degree(&mut self, pieces: &mut [Piece<T>], per_cell: f64) {
        // The tapered rows count for little, so a free degree may use only three quarters of them.
        let most = self.terms(self.count * 3 / 4, pieces.len()).saturating_sub(1);
        let tried =
            if self.degree.is_some() { 0 } else { self.terms(self.count, pieces.len()).min(most.saturating_add(3)) };
        // What a viscous layer leaves is a misfit that no degree should take up.
        let weight = if self.impulses > 1 { T::ZERO } else { T::of(MISFIT_WEIGHT) };
        let mut ends = [[T::ZERO; 2]; COLUMNS];
        let mut before = T::MAX;
        let mut best = 0;
        let mut least = T::MAX;
        self.set_degree(pieces, tried.saturating_sub(1), per_cell);
        self.fit_by_degree(pieces, tried, &mut |degree, pieces, misfit| {
            let mut change = T::ZERO;
            for (old, piece) in ends.iter_mut().zip(pieces) {
                let new = [piece.at(-T::ONE), piece.at(T::ONE)];
                change += (new[0] - old[0]).abs() + (new[1] - old[1]).abs();
                *old = new;
            }
            // Two changes in a row, since an even or an odd function gains nothing from every other degree. The misfit shows a
            // wave that the degree has yet to reach.
            let unsettled = before + change + weight * misfit;
            if degree >= 2 && unsettled < least {
                best = degree - 1;
                least = unsettled;
            }
            before = change;
            // While the misfit is a large part of the best figure, a higher degree may still beat that.
            degree <= best + 4 || T::of(4.0) * weight * misfit > least
        });
        self.set_degree(pieces, best.min(most), per_cell);
    }

    /// Moves the edges to where no impulse is left on them: shifting a jump h by d adds an impulse of −hd. Each stays
    /// within a cell of where it was, and leaves its pieces most of a cell.
    pub(super) fn place_edges(&mut self, pieces: &mut [Piece<T>]) {
        let (series, mut origins) = (self.series, [T::ZERO; COLUMNS]);
        let cell = T::PI / T::of_usize(series.top().max(1));
        for (origin, piece) in origins.iter_mut().zip(pieces.iter().skip(self.first())) {
            *origin = series.angle(piece.start());
        }
        for per_cell in ROUNDS {
            self.choose_degree(pieces, per_cell);
            for _ in 0..STEPS {
                let (masses, mut moved) = (self.fit(pieces), T::ZERO);
                for ((index, &origin), &mass) in (self.first()..).zip(&origins).zip(&masses) {
                    let Some((before, left, right)) = sides(pieces, index) else { break };
                    let shift = mass / (left.at(T::ONE) - right.at(-T::ONE));
                    let wrap = series.period().filter(|_| index == 0).unwrap_or(T::ZERO);
                    let low = (origin - cell).max(series.angle(left.start() - wrap) + cell * T::of(0.8));
                    let high = (origin + cell).min(series.angle(right.end()) - cell * T::of(0.8));
                    let angle = series.angle(right.start()) + shift.min(cell * T::of(0.5)).max(cell * T::of(-0.5));
                    if shift.is_finite() {
                        let position = series.position(angle.min(high).max(low));
                        moved = moved.max(shift.abs());
                        pieces.get_mut(before).into_iter().for_each(|piece| piece.span[1] = position + wrap);
                        pieces.get_mut(index).into_iter().for_each(|piece| piece.span[0] = position);
                    }
                }
                if moved < cell * T::EPSILON.sqrt() {
                    break;
                }
            }
        }
    }
}
