//! The result of sharpening.

use super::judge::Judge;
use super::mollifier::Mollified;
use crate::reconstruct::{Piece, wrap};
use crate::slices::finite;
use crate::{Edge, Error, Real};

/// The function that a [`Sharpener`](super::Sharpener) has made.
#[derive(Clone, Copy, Debug)]
pub struct Sharpened<'a, T> {
    pub(super) mollified: Mollified<'a, T>,
    /// None if there is no edge.
    pub(super) judge: Option<Judge<'a, T>>,
    pub(super) edges: &'a [Edge<T>],
    pub(super) pieces: &'a [Piece<T>],
    pub(super) values: &'a [T],
    pub(super) too_many: bool,
}

impl<'a, T: Real> Sharpened<'a, T> {
    /// The values at the grid's nodes. If there is no edge, they are those that came in.
    pub fn values(&self) -> &'a [T] {
        self.values
    }

    /// The fronts that ring, in ascending order. One that the solver has resolved or smeared is not listed.
    ///
    /// Where least squares could not place an edge, it has a `position_uncertainty`, and within that the series stays as
    /// it is, between the two sides.
    pub fn edges(&self) -> &'a [Edge<T>] {
        self.edges
    }

    /// The polynomials that replace the series, from left to right. It is mollified between them, and where one is
    /// further from it than its ringing accounts for. Beside an edge that has none, it still overshoots.
    pub fn pieces(&self) -> &'a [Piece<T>] {
        self.pieces
    }

    /// Whether the fronts exceeded the capacity. The strongest are treated.
    pub fn too_many(&self) -> bool {
        self.too_many
    }

    /// The value at `position`: in samples and in any period on a periodic grid, and x on an interval.
    ///
    /// # Errors
    ///
    /// A position outside the interval, NaN or above 2^30 in size.
    pub fn evaluate(&self, position: T) -> Result<T, Error> {
        finite(self.at(self.mollified.inside(position)?))
    }

    pub(super) fn at(&self, position: T) -> T {
        let series = &self.mollified.series;
        let past = |start: T| series.period().map_or(position, |period| start + wrap(position - start, period));
        let in_doubt = |edge: &Edge<T>| {
            let start = edge.position - edge.position_uncertainty;
            (start..edge.position + edge.position_uncertainty).contains(&past(start))
        };
        let Some(judge) = self.judge.filter(|_| !self.edges.iter().any(in_doubt)) else { return series.at(position) };
        let holds = |piece: &&Piece<T>| (piece.start()..=piece.end()).contains(&past(piece.start()));
        let Some(piece) = self.pieces.iter().rfind(holds) else { return self.mollified.at(position) };
        match (piece.evaluate(past(piece.start())), judge.trust(piece, past(piece.start()))) {
            (Ok(value), trust) if trust == T::ONE => value,
            (Ok(value), trust) => trust * value + (T::ONE - trust) * self.mollified.at(position),
            (Err(_), _) => self.mollified.at(position),
        }
    }
}
