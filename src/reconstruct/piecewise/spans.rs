//! How edges cut a series into pieces.

use crate::transform::Series;
use crate::{Edge, Error, Real};

impl<T: Real> Series<'_, T> {
    /// Refuses edges that are out of order or outside.
    pub(in crate::reconstruct) fn check_order(&self, edges: &[Edge<T>]) -> Result<(), Error> {
        let ([left, right], periodic) = (self.ends(), self.basis.is_none());
        let inside = |position: T| (position > left || (periodic && position == left)) && position < right;
        crate::edge::check_ascending(edges.iter().map(|edge| edge.position), inside)
    }

    pub(in crate::reconstruct) fn piece_count(&self, edges: &[Edge<T>]) -> usize {
        if self.basis.is_none() { edges.len().max(1) } else { edges.len() + 1 }
    }

    /// Refuses edges that are out of order or outside, and pieces narrower than a cell. Gives the number of pieces.
    pub(super) fn check_edges(&self, edges: &[Edge<T>], capacity: usize) -> Result<usize, Error> {
        self.check_order(edges)?;
        if edges.len() > capacity {
            return Err(Error::TooManyEdges { room: capacity });
        }
        let count = self.piece_count(edges);
        let narrow = (0..count).find(|&index| {
            let [start, end] = self.span(edges, index);
            self.cells(start, end) < T::of(0.999)
        });
        narrow.map_or(Ok(count), |index| Err(Error::PieceTooNarrow { index }))
    }

    /// The ends of piece `index`. A periodic series' first piece starts at its first edge, and its last wraps round.
    pub(in crate::reconstruct) fn span(&self, edges: &[Edge<T>], index: usize) -> [T; 2] {
        let ([left, right], at) = (self.ends(), |index: usize| edges.get(index).map(|edge| edge.position));
        match self.period() {
            Some(period) => [at(index).unwrap_or(left), at(index + 1).unwrap_or(at(0).unwrap_or(left) + period)],
            None => [at(index.wrapping_sub(1)).unwrap_or(left), at(index).unwrap_or(right)],
        }
    }
}
