//! The Legendre transform, by the recurrence on half of the nodes.

use core::fmt;

use super::basis::check_pair;
use super::quadrature::{MOST_NODES, fill};
use super::{Basis, Domain};
use crate::simd::vectorized;
use crate::slices::{part, tail, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::{Error, Real};

/// The nodes, the weights, and three rows that hold four halves.
pub(crate) const LEGENDRE_ROWS: usize = 5;

/// Replaces the modes of a flux f by `scale`(k) ((f, L_k′) − F(1) + (−1)^k F(−1)), given the fluxes F through the two
/// ends: the weak form of −f′. Here (f, L_k′) = 2 (f_{k−1} + f_{k−3} + ...).
pub(crate) fn integrate_by_parts<T: Real>(modes: &mut [T], [left, right]: [T; 2], scale: impl Fn(usize) -> T) {
    let (mut sum, mut other) = (left - right, -left - right);
    for (k, mode) in modes.iter_mut().enumerate() {
        other += *mode + *mode;
        *mode = scale(k) * sum;
        core::mem::swap(&mut sum, &mut other);
    }
}

/// A transform that is ready to run. Nothing is checked.
pub(crate) struct LegendrePlan<'a, T> {
    pub nodes: &'a [T],
    pub weights: &'a [T],
    scratch: &'a mut [T],
    lobatto: bool,
}

impl<'a, T: Real> LegendrePlan<'a, T> {
    /// In [`LEGENDRE_ROWS`] rows, whose first two are filled unless they are `ready`.
    pub(crate) fn new(mut rows: &'a mut [T], lobatto: bool, ready: bool) -> Self {
        let len = rows.len() / LEGENDRE_ROWS;
        let (nodes, weights) = (take(&mut rows, len), take(&mut rows, len));
        if !ready {
            fill(Basis::Legendre, lobatto, nodes, weights);
        }
        Self { nodes, weights, scratch: rows, lobatto }
    }

    /// The even and the odd part of a function on the upper half of the nodes, and memory for two polynomials there.
    fn halves(&mut self) -> [&mut [T]; 4] {
        let (half, mut rest) = (self.nodes.len().div_ceil(2), &mut *self.scratch);
        [take(&mut rest, half), take(&mut rest, half), take(&mut rest, half), take(&mut rest, half)]
    }

    /// Calls `visit` with the index of each of the first `count` modes, its polynomial on the upper nodes, and the part of its parity.
    #[cfg_attr(optimised, inline(always))]
    fn sweep(&mut self, count: usize, mut visit: impl FnMut(usize, &[T], &mut [T])) {
        let nodes = tail(self.nodes, self.nodes.len() / 2);
        let [mut own, mut other, mut now, mut before] = self.halves();
        now.fill(T::ONE);
        before.fill(T::ZERO);
        for k in 0..count {
            visit(k, now, own);
            let b = Basis::Legendre.recurrence::<T>(k).1;
            for ((before, &now), &x) in before.iter_mut().zip(now.iter()).zip(nodes) {
                *before = x * now + b * (x * now - *before);
            }
            core::mem::swap(&mut now, &mut before);
            core::mem::swap(&mut own, &mut other);
        }
    }

    /// Values at the nodes to modes.
    pub(crate) fn forward(&mut self, values: &[T], modes: &mut [T]) {
        let (len, weights, lobatto) = (self.nodes.len(), self.weights, self.lobatto);
        let [even, odd, ..] = self.halves();
        let pairs = part(values, len / 2, len).iter().zip(part(values, 0, len.div_ceil(2)).iter().rev());
        for (j, (((even, odd), (&right, &left)), &weight)) in
            even.iter_mut().zip(odd).zip(pairs).zip(part(weights, len / 2, len)).enumerate()
        {
            // The middle node is its own mirror image.
            let weight = if j == 0 && len % 2 == 1 { weight * T::of(0.5) } else { weight };
            (*even, *odd) = (weight * (right + left), weight * (right - left));
        }
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                self.sweep(
                    modes.len(),
                    #[cfg_attr(optimised, inline(always))]
                    |k, polynomial, part| {
                        // Lobatto's rule is not exact for the square of the last polynomial.
                        let scale = if lobatto && k + 1 == len {
                            T::of_usize(k) * T::of(0.5)
                        } else {
                            Basis::Legendre.scale(k)
                        };
                        crate::slices::set(modes, k, scale * crate::linalg::dot(polynomial, part));
                    },
                );
            },
        );
    }

    /// Modes to values at the nodes.
    pub(crate) fn inverse(&mut self, modes: &[T], values: &mut [T]) {
        self.scratch.fill(T::ZERO);
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                self.sweep(
                    modes.len(),
                    #[cfg_attr(optimised, inline(always))]
                    |k, polynomial, part| {
                        let mode = crate::slices::at(modes, k);
                        part.iter_mut().zip(polynomial).for_each(|(sum, &value)| *sum += mode * value);
                    },
                );
            },
        );
        let ([even, odd, ..], mut ends) = (self.halves(), values.iter_mut());
        for (&even, &odd) in even.iter().zip(odd.iter()).rev() {
            ends.next().into_iter().for_each(|left| *left = even - odd);
            ends.next_back().into_iter().for_each(|right| *right = even + odd);
        }
    }

    /// The derivative along ξ at the nodes, by the barycentric formula. Going through the modes would lose N times more.
    fn derivative(&mut self, values: &[T], slopes: &mut [T]) {
        for (j, (barycentric, (&x, &weight))) in
            self.scratch.iter_mut().zip(self.nodes.iter().zip(self.weights)).enumerate()
        {
            let size = if self.lobatto { weight } else { weight * (T::ONE - x) * (T::ONE + x) }.sqrt();
            *barycentric = if j % 2 == 0 { size } else { -size };
        }
        let points = || self.nodes.iter().zip(values).zip(&*self.scratch);
        for (slope, ((&x, &value), &own)) in slopes.iter_mut().zip(points()) {
            let others = points().filter(|((node, _), _)| **node != x);
            *slope = others.map(|((&node, &other), &weight)| weight * (other - value) / (x - node)).sum::<T>() / own;
        }
    }
}

/// Transforms between values at `N` Legendre nodes and the modes of degree 0 to N - 1, in O(N²) time and O(N) memory.
///
/// ```
/// use ungibbs::transform::Legendre;
///
/// // x² = (L_0 + 2 L_2) / 3.
/// let (mut legendre, mut values, mut modes) = (Legendre::<f64, 5>::new(), [0.0; 5], [0.0; 5]);
/// values.iter_mut().zip(legendre.nodes()).for_each(|(value, x)| *value = x * x);
/// legendre.forward(&values, &mut modes)?;
/// assert!((modes[0] - 1.0 / 3.0).abs() + (modes[2] - 2.0 / 3.0).abs() < 1e-15);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Legendre<T, const N: usize> = LegendreIn<T, Fixed<N>>;

/// [`Legendre`] in any storage.
pub struct LegendreIn<T: Real, S: Storage> {
    rows: Rows<S, T, LEGENDRE_ROWS>,
    gauss: bool,
    ready: bool,
}

impl<T: Real, const N: usize> Legendre<T, N> {
    /// On the Lobatto nodes, which include the ends. All zero bytes. `N` must be from 2 to 32768.
    pub const fn new() -> Self {
        const { assert!(N >= 2 && N <= MOST_NODES, "N must be from 2 to 32768") };
        Self { rows: [[T::ZERO; N]; LEGENDRE_ROWS], gauss: false, ready: false }
    }
}

impl<T: Real, const N: usize> Default for Legendre<T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Real, S: Storage> LegendreIn<T, S> {
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(source: &mut R, len: usize) -> Result<Self, Error> {
        crate::slices::check_range(len, 2, MOST_NODES)?;
        Ok(Self { rows: source.rows::<T, LEGENDRE_ROWS>(len, T::ZERO)?, gauss: false, ready: false })
    }

    /// Changes to the Gauss nodes, which leave out the ends.
    #[must_use]
    pub const fn on_gauss_nodes(mut self) -> Self {
        (self.gauss, self.ready) = (true, false);
        self
    }

    /// The number of nodes, and of modes.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / LEGENDRE_ROWS
    }

    /// The nodes, in ascending order. They are found on first use.
    pub fn nodes(&mut self) -> impl ExactSizeIterator<Item = T> {
        self.plan().nodes.iter().copied()
    }

    /// The weights of the nodes in an integral over [-1, 1].
    pub fn weights(&mut self) -> impl ExactSizeIterator<Item = T> {
        self.plan().weights.iter().copied()
    }

    /// From values at the nodes to modes.
    ///
    /// # Errors
    ///
    /// A wrong length, or values that are not finite or could overflow.
    pub fn forward(&mut self, values: &[T], modes: &mut [T]) -> Result<(), Error> {
        check_pair(self.len(), values, modes)?;
        self.plan().forward(values, modes);
        Ok(())
    }

    /// From modes to values at the nodes. Errors as for [`forward`](Self::forward).
    pub fn inverse(&mut self, modes: &[T], values: &mut [T]) -> Result<(), Error> {
        check_pair(self.len(), modes, values)?;
        self.plan().inverse(modes, values);
        Ok(())
    }

    /// The derivative along the `domain` at the nodes. Errors as for [`forward`](Self::forward), and a bad domain.
    pub fn differentiate(&mut self, values: &[T], domain: &Domain<T>, slopes: &mut [T]) -> Result<(), Error> {
        check_pair(self.len(), values, slopes)?;
        domain.check_derivative(values)?;
        let mut plan = self.plan();
        plan.derivative(values, slopes);
        slopes.iter_mut().zip(plan.nodes).for_each(|(slope, &xi)| *slope *= domain.pace(xi));
        Ok(())
    }

    pub(crate) fn plan(&mut self) -> LegendrePlan<'_, T> {
        LegendrePlan::new(self.rows.flat_mut(), !self.gauss, core::mem::replace(&mut self.ready, true))
    }
}

impl<T: Real, S: Storage> fmt::Debug for LegendreIn<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Legendre").field("len", &self.len()).field("gauss", &self.gauss).finish_non_exhaustive()
    }
}
