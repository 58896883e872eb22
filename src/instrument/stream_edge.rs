//! An edge of an endless record.

use crate::{Edge, Real};

/// An edge whose place is a whole sample and an offset, so that it stays exact however long the record runs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct StreamEdge<T> {
    sample: u64,
    edge: Edge<T>,
}

impl<T: Real> StreamEdge<T> {
    pub(super) const fn new(sample: u64, edge: Edge<T>) -> Self {
        Self { sample, edge }
    }

    /// The last sample at or before the edge, counted from the first that was taken in.
    pub fn sample(&self) -> u64 {
        self.sample
    }

    /// The edge, with its position from 0 to 1 counted from that sample.
    pub fn edge(&self) -> Edge<T> {
        self.edge
    }

    /// Their sum, as nearly as an `f64` holds it.
    pub fn position(&self) -> f64 {
        self.sample as f64 + self.edge.position.to_f64()
    }
}
