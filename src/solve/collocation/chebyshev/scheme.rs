//! The right-hand side of Chebyshev collocation for a linear system.

use core::array::from_fn;

use super::LinearSystem;
use super::radius::spectral_radius;
use crate::Real;
use crate::slices::{at, part, part_mut, set};
use crate::solve::{Stepper, System};
use crate::transform::ChebyshevPlan;

pub(super) struct Scheme<'a, T, const K: usize, Y> {
    pub(super) system: &'a Y,
    pub(super) plan: ChebyshevPlan<'a, T>,
    /// x at each node.
    pub(super) nodes: &'a [T],
    /// dξ/dx at each node.
    pub(super) stretch: &'a [T],
    /// The bound of [`fastest_frequency`].
    pub(super) frequency: T,
}

/// The components at node `j` of `values`, which holds them one after another.
fn gather<T: Real, const K: usize>(values: &[T], len: usize, j: usize) -> [T; K] {
    from_fn(|component| at(values, component * len + j))
}

fn scatter<T: Real, const K: usize>(state: [T; K], len: usize, j: usize, values: &mut [T]) {
    state.into_iter().enumerate().for_each(|(component, value)| set(values, component * len + j, value));
}

/// The larger of the two, or NaN if either is.
fn larger<T: Real>(a: T, b: T) -> T {
    T::largest_magnitude(&[a, b])
}

/// A bound on the eigenvalues of A ∂x: the speed at a node times the highest wavenumber there, π over the spacing.
///
/// The spacing is half the span of three nodes, which at an end is twice the first cell.
pub(super) fn fastest_frequency<T: Real, const K: usize>(system: &impl LinearSystem<T, K>, nodes: &[T]) -> T {
    let frequencies = nodes.iter().enumerate().map(|(j, &x)| {
        let first = j.saturating_sub(1).min(nodes.len().saturating_sub(3));
        let span = at(nodes, (first + 2).min(nodes.len() - 1)) - at(nodes, first);
        spectral_radius(system.matrix(x)) * T::TAU / span
    });
    frequencies.fold(T::ZERO, larger)
}

impl<T: Real, const K: usize, Y: LinearSystem<T, K>> System<T> for Scheme<'_, T, K, Y> {
    fn rate(&mut self, time: T, _: T, values: &[T], rate: &mut [T]) {
        let len = self.nodes.len();
        for start in (0..K).map(|component| component * len) {
            self.plan.derivative(part(values, start, start + len), part_mut(rate, start, start + len));
        }
        for (j, (&x, &stretch)) in self.nodes.iter().zip(self.stretch).enumerate() {
            let slopes: [T; K] = gather(rate, len, j);
            let mut state = self.system.source(x, time, gather(values, len, j));
            for (slot, row) in state.iter_mut().zip(self.system.matrix(x)) {
                *slot -= stretch * row.into_iter().zip(slopes).map(|(entry, slope)| entry * slope).sum();
            }
            scatter(state, len, j, rate);
        }
    }

    fn constrain(&mut self, time: T, values: &mut [T]) {
        let len = self.nodes.len();
        scatter(self.system.left(time, gather(values, len, 0)), len, 0, values);
        scatter(self.system.right(time, gather(values, len, len - 1)), len, len - 1, values);
    }

    /// The source's own eigenvalues count too. It is linear in u, so differences give its matrix.
    fn step_limit(&mut self, stepper: Stepper, time: T, _: &[T]) -> T {
        let stiffness = self.nodes.iter().map(|&x| {
            let forcing = self.system.source(x, time, [T::ZERO; K]);
            // A probe as large as the forcing is not lost in its rounding.
            let probe = T::largest_magnitude(&forcing).max(T::ONE);
            spectral_radius::<T, K>(from_fn(|j| {
                let response = self.system.source(x, time, from_fn(|i| if i == j { probe } else { T::ZERO }));
                from_fn(|i| (response[i] - forcing[i]) / probe)
            }))
        });
        stepper.disc_limit::<T>() / (self.frequency + stiffness.fold(T::ZERO, larger))
    }
}
