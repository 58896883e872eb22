//! Jumps, and detectors that find them in a series.

mod concentration;
pub(crate) mod fit;
pub(crate) mod gaps;
pub(crate) mod level;

pub use concentration::*;

use crate::{Error, Real};

/// A jump in a signal.
///
/// ```
/// let edge = ungibbs::Edge::new(40.25, -1.5);
/// assert_eq!((edge.position, edge.height), (40.25, -1.5));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[repr(C)]
pub struct Edge<T> {
    /// Where it lies: in samples, with sample i at i; or x for a polynomial basis.
    pub position: T,
    /// The right limit minus the left limit, in the signal's unit.
    pub height: T,
    /// One standard deviation of `position`; 0 where the method gives no estimate.
    pub position_uncertainty: T,
    /// One standard deviation of `height`; 0 where the method gives no estimate.
    pub height_uncertainty: T,
}

impl<T: Real> Edge<T> {
    /// An edge that is known exactly.
    pub const fn new(position: T, height: T) -> Self {
        Self { position, height, position_uncertainty: T::ZERO, height_uncertainty: T::ZERO }
    }
}

/// Puts `edge` in its place among the first `count` of `edges`, unless the list is full. Returns the new count.
pub(crate) fn insert_sorted<T: Real>(edges: &mut [Edge<T>], count: usize, mut edge: Edge<T>) -> usize {
    let Some((last, earlier)) = edges.get_mut(..count + 1).and_then(|used| used.split_last_mut()) else { return count };
    for other in earlier {
        if edge.position < other.position {
            core::mem::swap(other, &mut edge);
        }
    }
    *last = edge;
    count + 1
}

/// As [`insert_sorted`], but from a full list the edge of least height is left out.
pub(crate) fn insert_among_strongest<T: Real>(edges: &mut [Edge<T>], count: usize, edge: Edge<T>) -> usize {
    if count < edges.len() {
        return insert_sorted(edges, count, edge);
    }
    let weakest = edges.iter_mut().reduce(|a, b| if b.height.abs() < a.height.abs() { b } else { a });
    if let Some(weakest) = weakest.filter(|weakest| weakest.height.abs() < edge.height.abs()) {
        *weakest = edge;
        sort_by_position(edges);
    }
    count
}

/// Sorts by insertion, which suits a few edges and cannot panic.
pub(crate) fn sort_by_position<T: Real>(edges: &mut [Edge<T>]) {
    for count in 0..edges.len() {
        insert_sorted(edges, count, edges[count]);
    }
}

/// Refuses `positions` that are not `inside`, or do not ascend.
pub(crate) fn check_ascending<T: Real>(
    positions: impl Iterator<Item = T>,
    inside: impl Fn(T) -> bool,
) -> Result<(), Error> {
    let mut previous = None;
    for (index, position) in positions.enumerate() {
        match previous.replace(position) {
            _ if !inside(position) => return Err(Error::EdgeOutside { index }),
            Some(before) if position < before => return Err(Error::EdgesUnsorted { index }),
            Some(before) if position == before => return Err(Error::EdgeRepeated { index }),
            _ => {}
        }
    }
    Ok(())
}
