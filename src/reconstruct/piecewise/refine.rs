//! The degree and the edges of a least-squares fit.

use super::matching::{COLUMNS, Matching};
use super::pieces::Piece;

use crate::Real;

/// The highest degree in each round over the edges. Until they are close, a high degree would imitate their shift.
const ROUNDS: [usize; 3] = [2, usize::MAX, usize::MAX];
/// Under the taper, the matched modes tell about this many terms for each of their own cells.
const DEGREES_PER_CELL: f64 = 0.55;
/// Gauss-Newton steps of the edges in a round. Each doubles the digits, so one that is half of them is the last.
const STEPS: usize = 3;

/// The pieces on the two sides of the edge at the start of piece `index`, which on a period may be one and the same.
fn sides<T: Real>(pieces: &[Piece<T>], index: usize) -> Option<(usize, &Piece<T>, &Piece<T>)> {
    let before = index.checked_sub(1).or(pieces.len().checked_sub(1))?;
    Some((before, pieces.get(before)?, pieces.get(index)?))
}

impl<T: Real> Matching<'_, T> {
    /// Gives each piece the user's degree; or else this one, as far as the matched modes resolve it there.
    fn set_degree(&self, pieces: &mut [Piece<T>], degree: usize) {
        for piece in pieces {
            let cells = (self.series.angle(piece.end()) - self.series.angle(piece.start())) * self.top() / T::PI;
            piece.degree = self.degree.unwrap_or(degree.min((cells * T::of(DEGREES_PER_CELL)).to_index()));
        }
    }

    /// Sets the degree, up to `most`, at which the result has settled: a lower one leaves terms out, and a higher one
    /// amplifies the errors of the modes. Both show most at the ends of the pieces.
    pub(super) fn choose_degree(&mut self, pieces: &mut [Piece<T>], most: usize) {
        // The tapered rows count for little, so a free degree may use only three quarters of them.
        let most = most.min(self.terms(self.count * 3 / 4, pieces.len()).saturating_sub(1));
        let tried =
            if self.degree.is_some() { 0 } else { self.terms(self.count, pieces.len()).min(most.saturating_add(3)) };
        let (mut ends, mut before) = ([[T::ZERO; 2]; COLUMNS], T::MAX);
        let (mut best, mut least) = (0, T::MAX);
        self.set_degree(pieces, tried.saturating_sub(1));
        self.fit_by_degree(pieces, tried, &mut |degree, pieces| {
            let mut change = T::ZERO;
            for (old, piece) in ends.iter_mut().zip(pieces) {
                let new = [piece.at(-T::ONE), piece.at(T::ONE)];
                change += (new[0] - old[0]).abs() + (new[1] - old[1]).abs();
                *old = new;
            }
            // Two changes in a row, since an even or an odd function gains nothing from every other degree.
            if degree >= 2 && before + change < least {
                (best, least) = (degree - 1, before + change);
            }
            before = change;
            degree <= best + 4
        });
        self.set_degree(pieces, best.min(most));
    }

    /// Moves the edges to where no impulse is left on them: shifting a jump h by d adds an impulse of −hd. Each stays
    /// within a cell of where it was, and leaves its pieces most of a cell.
    pub(super) fn place_edges(&mut self, pieces: &mut [Piece<T>]) {
        let (series, mut origins) = (self.series, [T::ZERO; COLUMNS]);
        let cell = T::PI / T::of_usize(series.top().max(1));
        for (origin, piece) in origins.iter_mut().zip(pieces.iter().skip(self.first())) {
            *origin = series.angle(piece.start());
        }
        for most in ROUNDS {
            self.choose_degree(pieces, most);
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
