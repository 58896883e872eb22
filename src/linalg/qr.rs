//! Least squares by Householder's QR.

use super::dot;
use crate::Real;
use crate::slices::{at, at_or_zero, part_mut, set, take};

/// A column that keeps less than this many rounding errors of its norm depends on those before it.
const DEPENDENT: f64 = 30.0;

/// Minimises |A x - b|. `columns` holds A, one column after another; it and `data`, which is b,
/// are overwritten. The unknown of a dependent column is zero.
pub(crate) fn least_squares<T: Real>(columns: &mut [T], data: &mut [T], solution: &mut [T]) {
    let (rows, mut rank, mut rest) = (data.len().max(1), 0, &mut *columns);
    for independent in solution.iter_mut() {
        let column = take(&mut rest, rows);
        let (whole, below) = (dot(column, column).sqrt(), part_mut(column, rank, rows));
        let (norm, head) = (dot(below, below).sqrt(), at_or_zero(below, 0));
        *independent = T::ZERO;
        if norm > whole * T::EPSILON * T::of(DEPENDENT) {
            let diagonal = if head > T::ZERO { -norm } else { norm };
            set(below, 0, head - diagonal);
            for other in rest.chunks_exact_mut(rows).chain([&mut *data]) {
                let other = part_mut(other, rank, rows);
                let share = dot(below, other) / (diagonal * (diagonal - head));
                other.iter_mut().zip(below.iter()).for_each(|(entry, &mirror)| *entry -= share * mirror);
            }
            set(below, 0, diagonal);
            (*independent, rank) = (T::ONE, rank + 1);
        }
    }

    for (unknown, column) in
        solution.iter_mut().zip(columns.chunks_exact(rows)).rev().filter(|(flag, _)| **flag != T::ZERO)
    {
        rank -= 1;
        *unknown = at(data, rank) / at(column, rank);
        data.iter_mut().zip(column).take(rank).for_each(|(entry, &above)| *entry -= *unknown * above);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn fits_a_line_and_skips_a_repeated_column() {
        // Through (0, 0), (1, 1), (2, 1): 1/6 + x/2.
        let (mut columns, mut solution) = ([1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 0.0, 1.0, 2.0], [0.0_f64; 3]);
        super::least_squares(&mut columns, &mut [0.0, 1.0, 1.0], &mut solution);
        assert!((solution[0] - 1.0 / 6.0).abs() + solution[1].abs() + (solution[2] - 0.5).abs() < 1e-15);
    }
}
