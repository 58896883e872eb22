//! Least squares by Householder's QR, a column at a time.

use super::dot;
use crate::Real;
use crate::slices::{at, at_or_zero, copy_what_fits, part_mut, set, tail, tail_mut, take};

/// A column that keeps less than this many rounding errors of its norm depends on those before it.
const DEPENDENT: f64 = 30.0;

/// Minimises |A x - b| for a matrix that grows to at most `C` columns. Solving for each of its sizes costs little more
/// than for the last.
pub(crate) struct Qr<'a, T, const C: usize> {
    /// Each has R above the diagonal, and its mirror from there on.
    columns: &'a mut [T],
    data: &'a mut [T],
    /// Zero for a dependent column.
    diagonals: [T; C],
    count: usize,
}

/// Reflects `values` in the `mirror` of a column with this `diagonal`.
fn reflect<T: Real>(mirror: &[T], diagonal: T, values: &mut [T]) {
    let share = dot(mirror, values) / (diagonal * at(mirror, 0));
    values.iter_mut().zip(mirror).for_each(|(entry, &mirror)| *entry += share * mirror);
}

impl<'a, T: Real, const C: usize> Qr<'a, T, C> {
    /// `data` is b, and is overwritten. `columns` is memory for A.
    pub(crate) fn new(data: &'a mut [T], columns: &'a mut [T]) -> Self {
        Self { columns, data, diagonals: [T::ZERO; C], count: 0 }
    }

    /// Adds the column that `fill` writes.
    pub(crate) fn push(&mut self, fill: impl FnOnce(&mut [T])) {
        let (rows, mut rank, mut rest) = (self.data.len().max(1), 0, &mut *self.columns);
        let (earlier, column) = (take(&mut rest, self.count * rows), take(&mut rest, rows));
        fill(column);
        for (other, &diagonal) in earlier.chunks_exact(rows).zip(&self.diagonals).filter(|(_, d)| **d != T::ZERO) {
            reflect(tail(other, rank), diagonal, tail_mut(column, rank));
            rank += 1;
        }
        let (whole, below) = (dot(column, column).sqrt(), tail_mut(column, rank));
        let (norm, head) = (dot(below, below).sqrt(), at_or_zero(below, 0));
        if norm > whole * T::EPSILON * T::of(DEPENDENT) {
            let diagonal = if head > T::ZERO { -norm } else { norm };
            set(below, 0, head - diagonal);
            reflect(below, diagonal, tail_mut(self.data, rank));
            set(&mut self.diagonals, self.count, diagonal);
        }
        self.count += 1;
    }

    /// The norm of A x - b at the solution.
    pub(crate) fn misfit(&self) -> T {
        let left = tail(self.data, self.diagonals.iter().filter(|diagonal| **diagonal != T::ZERO).count());
        dot(left, left).sqrt()
    }

    /// The unknown of each column so far; zero for one that depends on those before it.
    pub(crate) fn solve(&self) -> [T; C] {
        let (mut left, mut solution) = ([T::ZERO; C], [T::ZERO; C]);
        copy_what_fits(self.data, &mut left);
        let mut rank = self.diagonals.iter().filter(|diagonal| **diagonal != T::ZERO).count();
        let columns = self.columns.chunks_exact(self.data.len().max(1)).zip(&self.diagonals);
        for (unknown, (column, &diagonal)) in part_mut(&mut solution, 0, self.count).iter_mut().zip(columns).rev() {
            if diagonal != T::ZERO {
                rank -= 1;
                *unknown = at(&left, rank) / diagonal;
                left.iter_mut().zip(column).take(rank).for_each(|(entry, &above)| *entry -= *unknown * above);
            }
        }
        solution
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn fits_a_mean_and_then_a_line_and_skips_a_repeated_column() {
        // Through (0, 0), (1, 1), (2, 1): 2/3, and 1/6 + x/2.
        let (mut data, mut columns) = ([0.0, 1.0, 1.0], [f64::NAN; 9]);
        let mut qr = super::Qr::<f64, 3>::new(&mut data, &mut columns);
        qr.push(|column| column.fill(1.0));
        assert!((qr.solve()[0] - 2.0 / 3.0).abs() < 1e-15);
        qr.push(|column| column.fill(2.0));
        qr.push(|column| column.copy_from_slice(&[0.0, 1.0, 2.0]));
        let solution = qr.solve();
        assert!((solution[0] - 1.0 / 6.0).abs() + solution[1].abs() + (solution[2] - 0.5).abs() < 1e-15);
    }
}
