//! Jumps, and detectors that find them in a series.

mod bounds;
mod concentration;
pub(crate) mod fit;
pub(crate) mod level;
mod list;
pub(crate) mod local;
mod record;
pub(crate) mod rule;
pub(crate) mod survey;
pub(crate) mod undecided;

pub(crate) use bounds::Bounds;
pub use concentration::*;
pub(crate) use list::EdgeList;
pub use list::Treatment;
pub(crate) use record::Record;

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

/// A `position` less than a period outside a record of `len` samples, brought into [0, `len`).
#[inline(never)]
pub(crate) fn within_period<T: Real>(position: T, len: usize) -> T {
    let period = T::of_usize(len);
    let position = if position < T::ZERO { position + period } else { position };
    if position < period { position } else { position - period }
}

/// Puts `edge` in its place among the first `count` of `edges`, unless the list is full. Returns the new count.
#[inline(never)]
pub(crate) fn insert_sorted<T: Real>(edges: &mut [Edge<T>], count: usize, mut edge: Edge<T>) -> usize {
    let Some((last, earlier)) = edges.get_mut(..count + 1).and_then(|used| used.split_last_mut()) else { return count };
    for other in earlier {
        if edge.position < other.position {
            edge = core::mem::replace(other, edge);
        }
    }
    *last = edge;
    count + 1
}

/// The index of the one of the `edges` of least absolute height, if that is less than this `height`'s.
fn weakest_below<T: Real>(edges: &[Edge<T>], height: T) -> Option<usize> {
    let mut least = height.abs();
    let mut weakest = None;
    for (index, edge) in edges.iter().enumerate() {
        if edge.height.abs() < least {
            least = edge.height.abs();
            weakest = Some(index);
        }
    }
    weakest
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
