//! Gauss and Lobatto rules.

use super::Basis;
use crate::real::root_of_unity;
use crate::slices::{check_len, check_range};
use crate::{Complex, Error, Real};

/// The most nodes of a Legendre rule, which takes O(N²) to find.
pub(super) const MOST_NODES: usize = 1 << 15;
/// Newton's method doubles the digits of a first guess that has two.
const NEWTON_STEPS: usize = 8;

/// L_n(x), and (1 - x²) L_n'(x).
fn legendre<T: Real>(n: usize, x: T) -> (T, T) {
    let (before, last) = Basis::Legendre.values(x).take(n + 1).fold((T::ZERO, T::ZERO), |(_, last), next| (last, next));
    (last, T::of_usize(n) * (before - x * last))
}

/// Node `j` of `len`, and its weight.
fn node<T: Real>(basis: Basis, lobatto: bool, j: usize, len: usize) -> (T, T) {
    let degree = len - usize::from(lobatto);
    let (n, end) = (T::of_usize(degree), lobatto && (j == 0 || j == degree));
    let cosine = |k: usize, turn: usize| -root_of_unity::<T>(k, turn).re;
    if basis == Basis::Chebyshev {
        let x = if lobatto { cosine(j, 2 * degree) } else { cosine(2 * j + 1, 4 * degree) };
        return (x, T::PI / if end { n + n } else { n });
    }
    let order = n * (n + T::ONE);
    if end {
        return (cosine(j, 2 * degree), T::of(2.0) / order);
    }
    let mut x = if 2 * j + 1 == len { T::ZERO } else { cosine(4 * j + if lobatto { 1 } else { 3 }, 8 * degree + 4) };
    for _ in 0..NEWTON_STEPS {
        let (value, slope) = legendre(degree, x);
        let step = if lobatto { -slope / (order * value) } else { value * (T::ONE - x) * (T::ONE + x) / slope };
        x -= step;
        if step.abs() <= T::EPSILON {
            break;
        }
    }
    let (value, slope) = legendre(degree, x);
    (
        x,
        T::of(2.0)
            * if lobatto { T::ONE / (order * value * value) } else { (T::ONE - x) * (T::ONE + x) / (slope * slope) },
    )
}

/// Fills a rule from both ends, so that it is symmetric to the bit.
pub(super) fn fill<T: Real>(basis: Basis, lobatto: bool, nodes: &mut [T], weights: &mut [T]) {
    let (len, mut pairs) = (nodes.len(), nodes.iter_mut().zip(weights));
    for j in 0..len {
        let Some(left) = pairs.next() else { break };
        (*left.0, *left.1) = node(basis, lobatto, j, len);
        if let Some(right) = pairs.next_back() {
            (*right.0, *right.1) = (-*left.0, *left.1);
        }
    }
}

impl Basis {
    /// [`lobatto`](Self::lobatto), unchecked.
    pub(crate) fn fill_lobatto<T: Real>(self, nodes: &mut [T], weights: &mut [T]) {
        fill(self, true, nodes, weights);
    }

    /// [`gauss`](Self::gauss), unchecked.
    pub(crate) fn fill_gauss<T: Real>(self, nodes: &mut [T], weights: &mut [T]) {
        fill(self, false, nodes, weights);
    }

    /// The ascending nodes and the weights of the Gauss rule, exact up to degree 2N - 1. Chebyshev's integrates
    /// against 1/√(1 - x²).
    ///
    /// ```
    /// let (mut nodes, mut weights) = ([0.0_f64; 3], [0.0; 3]);
    /// ungibbs::transform::Basis::Legendre.gauss(&mut nodes, &mut weights)?;
    /// let integral: f64 = nodes.iter().zip(weights).map(|(x, weight)| weight * x.powi(4)).sum();
    /// assert!((integral - 0.4).abs() < 1e-15);
    /// # Ok::<(), ungibbs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Slices that are empty, longer than 32768, or not equally long.
    pub fn gauss<T: Real>(self, nodes: &mut [T], weights: &mut [T]) -> Result<(), Error> {
        self.rule(false, nodes, weights)
    }

    /// As [`gauss`](Self::gauss), with the two ends among the nodes: exact up to degree 2N - 3.
    ///
    /// # Errors
    ///
    /// Those of `gauss`, and a single node.
    pub fn lobatto<T: Real>(self, nodes: &mut [T], weights: &mut [T]) -> Result<(), Error> {
        self.rule(true, nodes, weights)
    }

    fn rule<T: Real>(self, lobatto: bool, nodes: &mut [T], weights: &mut [T]) -> Result<(), Error> {
        check_range(nodes.len(), 1 + usize::from(lobatto), MOST_NODES)?;
        check_len(weights.len(), nodes.len())?;
        fill(self, lobatto, nodes, weights);
        Ok(())
    }
}

/// A composite Gauss rule for waves.
pub(crate) struct Panels<T> {
    nodes: [T; Panels::<f32>::NODES],
    weights: [T; Panels::<f32>::NODES],
}

impl<T: Real> Panels<T> {
    pub(crate) const NODES: usize = 16;
    /// Sixteen nodes integrate a wave that turns through this angle to rounding.
    pub(crate) const TURN: f64 = 14.0;

    pub(crate) fn new() -> Self {
        let mut panels = Self { nodes: [T::ZERO; Panels::<f32>::NODES], weights: [T::ZERO; Panels::<f32>::NODES] };
        fill(Basis::Legendre, false, &mut panels.nodes, &mut panels.weights);
        panels
    }

    /// The places from `start` to `end` and their weights, for waves of up to `rate` radians a unit.
    pub(crate) fn over(&self, start: T, end: T, rate: T) -> impl Iterator<Item = (T, T)> {
        let count = ((end - start) * rate / T::of(Self::TURN)).to_index().min(1 << 20) + 1;
        let place = move |panel: usize| start + (end - start) * (T::of_usize(panel) / T::of_usize(count));
        (0..count).flat_map(move |panel| self.rule(place(panel), place(panel + 1)))
    }

    /// The places and the weights of one panel.
    pub(crate) fn rule(&self, start: T, end: T) -> impl Iterator<Item = (T, T)> {
        let half = T::of(0.5) * (end - start);
        self.nodes.iter().zip(&self.weights).map(move |(&node, &weight)| (start + half + half * node, half * weight))
    }

    /// The size of the top two Legendre modes of `values` on one panel.
    pub(crate) fn tail(&self, values: &[T]) -> T {
        let mut sums = [T::ZERO; 2];
        for ((&node, &weight), &value) in self.nodes.iter().zip(&self.weights).zip(values) {
            let top = Basis::Legendre.values(node).skip(Self::NODES - 2);
            sums.iter_mut().zip(top).for_each(|(sum, polynomial)| *sum += weight * value * polynomial);
        }
        (sums[0].abs() + sums[1].abs()) * T::of_usize(Self::NODES - 1)
    }

    /// As [`Self::over`], in the angle: θ, exp(iθ), and the weight with the `basis`'s density in it.
    pub(crate) fn angles(&self, basis: Basis, start: T, end: T, rate: T) -> impl Iterator<Item = (T, Complex<T>, T)> {
        self.over(start, end, rate).map(move |(angle, weight)| {
            let turn = crate::real::cis(angle / T::TAU);
            (angle, turn, weight * basis.density(turn.im))
        })
    }
}
