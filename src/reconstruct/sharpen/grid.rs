//! Where a solver's values lie.

use crate::Real;
use crate::slices::{part_mut, take};
use crate::transform::{Basis, ChebyshevPlan, Domain, LEGENDRE_ROWS, LegendrePlan, Planner, Series};

/// The nodes that a solver's values belong to. Each collocation solver gives its own by `grid()`.
///
/// ```
/// use ungibbs::reconstruct::Grid;
/// use ungibbs::solve::{Burgers, LegendreSv, Periodic};
/// use ungibbs::transform::Basis;
///
/// assert_eq!(LegendreSv::<f64, 33, _, _>::new(Burgers, Periodic).grid(), Grid::lobatto(Basis::Legendre));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Grid<T> {
    basis: Option<Basis>,
    domain: Domain<T>,
}

impl<T: Real> Grid<T> {
    /// Even samples of one period. Positions are in samples, with sample j at j.
    pub const fn periodic() -> Self {
        Self { basis: None, domain: Domain::STANDARD }
    }

    /// The ascending Lobatto nodes of a `basis` on [−1, 1]. Positions are x.
    pub const fn lobatto(basis: Basis) -> Self {
        Self { basis: Some(basis), domain: Domain::STANDARD }
    }

    /// Puts Lobatto nodes on another interval, or on a mapped one.
    #[must_use]
    pub const fn domain(mut self, domain: Domain<T>) -> Self {
        self.domain = domain;
        self
    }

    pub(super) fn of(series: &Series<'_, T>) -> Self {
        Self { basis: series.basis, domain: series.domain }
    }

    pub(super) fn series<'a>(&self, modes: &'a [T]) -> Series<'a, T> {
        Series { basis: self.basis, modes, domain: self.domain }
    }

    /// Values at the nodes to modes, in eight rows of `memory`.
    pub(super) fn forward(&self, values: &[T], modes: &mut [T], mut memory: &mut [T]) {
        let (len, mut planner) = (values.len(), Planner::new());
        match self.basis {
            None => {
                modes.iter_mut().zip(values).for_each(|(mode, &value)| *mode = value / T::of_usize(len));
                planner.plan(len, memory).forward(modes);
            }
            Some(Basis::Chebyshev) => {
                let row = take(&mut memory, 2 * len.saturating_sub(1));
                ChebyshevPlan { plan: planner.plan(row.len(), memory), row }.forward(values, modes);
            }
            Some(Basis::Legendre) => {
                LegendrePlan::new(part_mut(memory, 0, LEGENDRE_ROWS * len), true, false).forward(values, modes);
            }
        }
    }

    /// Writes the position of each node, with as much `memory` again.
    pub(super) fn nodes(&self, nodes: &mut [T], memory: &mut [T]) {
        match self.basis {
            None => nodes.iter_mut().enumerate().for_each(|(j, node)| *node = T::of_usize(j)),
            Some(basis) => {
                basis.fill_lobatto(nodes, part_mut(memory, 0, nodes.len()));
                nodes.iter_mut().for_each(|node| *node = self.domain.outward(*node));
            }
        }
    }
}
