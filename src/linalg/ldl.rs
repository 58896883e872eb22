//! Normal equations by LDLᵀ, on a lower triangle packed row after row.

use super::dot;
use crate::Real;
use crate::slices::{part, take};

/// A column that keeps less than this many rounding errors of its square norm, once those before it are projected
/// out, is taken to depend on them.
const DEPENDENT: f64 = 1000.0;

/// A factored matrix: the rows of L, each ending in 1/d in place of its 1.
pub(crate) struct Ldl<'a, T> {
    packed: &'a [T],
    side: usize,
}

/// Where the entry in `row` and `column` ≤ `row` is kept.
pub(crate) const fn packed_index(row: usize, column: usize) -> usize {
    row * (row + 1) / 2 + column
}

/// The entries of L left of the diagonal in one row, and 1/d.
#[inline]
fn row<T: Real>(packed: &[T], index: usize) -> (&[T], T) {
    let row = part(packed, packed_index(index, 0), packed_index(index + 1, 0));
    row.split_last().map_or((&[], T::ZERO), |(&inverse, left)| (left, inverse))
}

/// Solves L y = `values` in place, where the rows before `first` need no change.
fn substitute<T: Real>(packed: &[T], values: &mut [T], first: usize) {
    for index in first..values.len() {
        if let Some((known, [value, ..])) = values.split_at_mut_checked(index) {
            *value -= dot(row(packed, index).0, known);
        }
    }
}

impl<'a, T: Real> Ldl<'a, T> {
    /// Factors in place. A column that depends on earlier ones is frozen: its unknown comes out as zero.
    pub(crate) fn factor(packed: &'a mut [T], side: usize) -> Self {
        for index in 0..side {
            let mut rest = &mut *packed;
            let done = take(&mut rest, packed_index(index, 0));
            let Some((diagonal, left)) = take(&mut rest, index + 1).split_last_mut() else { break };
            substitute(done, left, 1);
            let mut pivot = *diagonal;
            for (column, entry) in left.iter_mut().enumerate() {
                let scaled = *entry * row(done, column).1;
                pivot -= *entry * scaled;
                *entry = scaled;
            }
            let independent = pivot > *diagonal * T::EPSILON * T::of(DEPENDENT);
            *diagonal = if independent { T::ONE / pivot } else { T::ZERO };
        }
        Self { packed, side }
    }

    /// What [`Self::factor`] has left in `packed`.
    pub(crate) fn factored(packed: &'a [T], side: usize) -> Self {
        Self { packed, side }
    }

    /// The first half of a solve, in place.
    pub(crate) fn forward(&self, values: &mut [T]) {
        substitute(self.packed, values, 1);
    }

    /// The square norm that column `index` explains beyond those before it, from its entry after [`Self::forward`].
    pub(crate) fn gain(&self, index: usize, value: T) -> T {
        value * value * row(self.packed, index).1
    }

    /// Solves in place, and gives the square norm that the solution explains.
    pub(crate) fn solve(&self, values: &mut [T]) -> T {
        self.forward(values);
        self.backward(values)
    }

    /// The second half of a solve.
    pub(crate) fn backward(&self, values: &mut [T]) -> T {
        let mut gain = T::ZERO;
        for (index, value) in values.iter_mut().enumerate() {
            gain += self.gain(index, *value);
            *value *= row(self.packed, index).1;
        }
        for index in (1..self.side).rev() {
            if let Some((earlier, [value, ..])) = values.split_at_mut_checked(index) {
                for (unknown, &entry) in earlier.iter_mut().zip(row(self.packed, index).0) {
                    *unknown -= entry * *value;
                }
            }
        }
        gain
    }

    /// A diagonal entry of the inverse, using `scratch` of one entry a column. It is 0 for a frozen column.
    pub(crate) fn inverse_diagonal(&self, index: usize, scratch: &mut [T]) -> T {
        for (column, value) in scratch.iter_mut().enumerate() {
            *value = if column == index { T::ONE } else { T::ZERO };
        }
        substitute(self.packed, scratch, index + 1);
        scratch.iter().enumerate().skip(index).map(|(column, &value)| self.gain(column, value)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_the_hilbert_matrix() {
        let mut packed = [1.0, 1.0 / 2.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 4.0, 1.0 / 5.0];
        let ldl = Ldl::factor(&mut packed, 3);
        let mut values = [0.0, 1.0, 0.0];
        ldl.solve(&mut values);
        for (found, exact) in values.into_iter().zip([-36.0, 192.0, -180.0_f64]) {
            assert!((found - exact).abs() < 1e-11);
        }
        assert!((ldl.inverse_diagonal(2, &mut values) - 180.0).abs() < 1e-11);
    }

    #[test]
    fn freezes_a_repeated_column() {
        let mut packed = [2.0, 2.0, 2.0];
        let ldl = Ldl::factor(&mut packed, 2);
        let mut values = [4.0, 4.0];
        ldl.solve(&mut values);
        assert_eq!(values, [2.0, 0.0]);
    }
}
