//! The edges of a record as they are reported, each with what was done to it.

use super::Edge;
use crate::Real;
use crate::slices::{clipped, clipped_mut, copy, set};

/// What was done to the samples round an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[repr(u8)]
pub enum Treatment {
    /// Nothing: it does not ring, or no model explains it and no fallback has acted.
    #[default]
    Left,
    /// A model explains it. Its ringing is out, and it is sharp.
    Sharpened,
    /// No model explains it. The fallback has taken its ringing off, and it is about a sample wide.
    Smoothed,
}

/// A list in borrowed memory, from left to right. When it is full, it keeps the highest edges.
pub(crate) struct EdgeList<'a, T> {
    edges: &'a mut [Edge<T>],
    treatments: &'a mut [Treatment],
    count: usize,
    /// An edge was left out.
    pub overflowed: bool,
}

impl<'a, T: Real> EdgeList<'a, T> {
    /// An empty list. The two slices have its capacity.
    pub(crate) fn new(edges: &'a mut [Edge<T>], treatments: &'a mut [Treatment]) -> Self {
        Self { edges, treatments, count: 0, overflowed: false }
    }

    pub(crate) fn len(&self) -> usize {
        self.count
    }

    pub(crate) fn edges(&self) -> &[Edge<T>] {
        clipped(self.edges, 0, self.count)
    }

    /// For changes that keep the order.
    pub(crate) fn edges_mut(&mut self) -> &mut [Edge<T>] {
        clipped_mut(self.edges, 0, self.count)
    }

    pub(crate) fn treatments(&self) -> &[Treatment] {
        clipped(self.treatments, 0, self.count)
    }

    pub(crate) fn set_treatment(&mut self, index: usize, treatment: Treatment) {
        set(self.treatments, index, treatment);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Edge<T>, Treatment)> + Clone {
        self.edges().iter().zip(self.treatments.iter().copied())
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = (&mut Edge<T>, &mut Treatment)> {
        clipped_mut(self.edges, 0, self.count).iter_mut().zip(self.treatments.iter_mut())
    }

    /// The edges and their treatments, for as long as the memory is borrowed.
    pub(crate) fn into_parts(self) -> (&'a [Edge<T>], &'a [Treatment]) {
        (clipped(self.edges, 0, self.count), clipped(self.treatments, 0, self.count))
    }

    pub(crate) fn clear(&mut self) {
        self.count = 0;
        self.overflowed = false;
    }

    /// Becomes a copy of an `other` list of the same capacity.
    pub(crate) fn copy_from(&mut self, other: &EdgeList<'_, T>) {
        copy(other.edges(), self.edges);
        copy(other.treatments(), self.treatments);
        self.count = other.count;
        self.overflowed = other.overflowed;
    }

    /// Adds an `edge` in its place.
    #[inline(never)]
    pub(crate) fn add(&mut self, mut edge: Edge<T>, mut treatment: Treatment) {
        if self.count >= self.edges.len() {
            self.overflowed = true;
            let Some(weakest) = super::weakest_below(self.edges, edge.height) else { return };
            self.remove(weakest);
        }
        self.count += 1;
        // Each later entry makes way for the one before it. The last place is free.
        let mut to_go = self.count;
        for (other, its_treatment) in self.iter_mut() {
            to_go -= 1;
            if edge.position < other.position || to_go == 0 {
                edge = core::mem::replace(other, edge);
                treatment = core::mem::replace(its_treatment, treatment);
            }
        }
    }

    /// Takes out entry `index`, which must exist.
    pub(crate) fn remove(&mut self, index: usize) {
        for place in index..self.count {
            if let Some([this, next, ..]) = self.edges.get_mut(place..) {
                core::mem::swap(this, next);
            }
            if let Some([this, next, ..]) = self.treatments.get_mut(place..) {
                core::mem::swap(this, next);
            }
        }
        self.count -= 1;
    }

    /// Multiplies the positions by `factor`, and holds them below `end`.
    pub(crate) fn stretch(&mut self, factor: T, end: T) {
        for edge in self.edges_mut() {
            edge.position = (edge.position * factor).min(end * (T::ONE - T::EPSILON));
            edge.position_uncertainty *= factor;
        }
    }
}
