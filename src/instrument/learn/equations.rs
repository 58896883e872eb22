//! The normal equations for a change to a table, given the edges.
//!
//! Each edge's own terms are projected out, so the change is right whatever they turn out to be (variable projection).

use super::pool::Pool;
use crate::Real;
use crate::instrument::fit::sums::Sums;
use crate::instrument::fit::{CURVES, TERMS};
use crate::instrument::response::shape::{PAD, Shape};
use crate::linalg::dot;
use crate::linalg::ldl::{Ldl, packed_index};
use crate::simd::vectorized;
use crate::slices::{at_or_zero, clipped, clipped_mut, set_if_inside};

/// A misfit of this many deviations halves the weight of a sample.
const OUTLIER: f64 = 3.0;
/// The share by which the diagonal is raised. It keeps rounding in `f32` from deciding what the data leaves open.
/// More slows the settling of the table's slow part.
const DAMPING: f64 = 1e-5;
/// The most edges that are taken to ring into one sample.
const OVERLAP: usize = 8;

/// The memory of the equations. The unknowns are the table's coefficients, bar those at its ends that are fixed.
pub(super) struct Equations<'a, T> {
    /// The lower triangle, packed.
    pub matrix: &'a mut [T],
    /// The right-hand side, and then the solution. It has one entry for each unknown.
    pub right: &'a mut [T],
    /// A row as long as that for each of an edge's terms.
    pub cross: &'a mut [T],
    /// A value for each sample of a window.
    pub misfits: &'a mut [T],
}

/// The sizes against which an edge's samples are weighed.
#[derive(Clone, Copy)]
pub(super) struct Scale<T> {
    /// The height that counts as 1.
    pub unit: T,
    /// The deviation of a typical misfit, in that unit.
    pub misfit: T,
    /// Whether samples that misfit by much more count less.
    pub robust: bool,
}

fn add_to<T: Real>(values: &mut [T], index: usize, term: T) {
    if let Some(value) = values.get_mut(index) {
        *value += term;
    }
}

impl<T: Real> Equations<'_, T> {
    pub(super) fn clear(&mut self) {
        self.matrix.fill(T::ZERO);
        self.right.fill(T::ZERO);
    }

    /// Adds `weight` times the product of two runs of coefficients, each given with the table's index of its first.
    fn add_product<const K: usize>(&mut self, weight: T, (first, a): (i32, &[T; K]), (other, b): (i32, &[T; K])) {
        for (row, &a) in (first - PAD as i32..).zip(a).filter(|&(row, _)| (row as usize) < self.right.len()) {
            let entries = clipped_mut(self.matrix, packed_index(row as usize, 0), packed_index(row as usize + 1, 0));
            (other - PAD as i32..).zip(b).for_each(|(column, &b)| add_to(entries, column as usize, weight * a * b));
        }
    }

    /// Asks that the `terms` from coefficient `first` on should change by `wanted` in sum, with this `weight`.
    pub(super) fn add_row<const K: usize>(&mut self, weight: T, first: i32, terms: &[T; K], wanted: T) {
        self.add_product(weight, (first, terms), (first, terms));
        (first - PAD as i32..)
            .zip(terms)
            .for_each(|(row, &term)| add_to(self.right, row as usize, weight * term * wanted));
    }

    /// Adds the samples of member `index` of the `pool`, up to `reach` before and after it.
    pub(super) fn add_edge(
        &mut self,
        pool: &Pool<'_, T>,
        index: usize,
        shape: &Shape<'_, T>,
        reach: (i32, i32),
        scale: Scale<T>,
    ) {
        let Some(member) = pool.members().get(index) else { return };
        let window = pool.window(index, reach);
        let side = self.right.len();
        let step = member.step;
        let size = member.step.height / scale.unit;

        // What the edge's own terms leave of each sample gives its weight.
        let unweighted = window.sums::<CURVES>(shape, &step).eliminate(TERMS).solution();
        let limit = scale.misfit * T::of(OUTLIER) / size;
        let mut count = 0;
        self.misfits.fill(T::ZERO);
        window.rows(shape, &step, |row| {
            let misfit = if scale.robust { dot(&row, &unweighted) / limit } else { T::ZERO };
            set_if_inside(self.misfits, count, misfit * misfit);
            count += 1;
        });

        let (before, after) = shape.reach();
        let mut ringing = heapless::Vec::<(i32, [T; 4]), OVERLAP>::new();
        let rings_in = |cell: i32| cell + after > window.start && cell - before < window.start + count as i32;
        let near = |other: &&super::pool::Member<T>| rings_in(other.step.cell);
        let companions = pool.companions(index);
        let earlier = companions.iter().filter(near).filter(|other| other.step.cell < step.cell).count();
        for other in companions.iter().filter(near).skip(earlier.saturating_sub(OVERLAP - 3)) {
            let phase = shape.phase(other.step.offset);
            let share = other.step.height / step.height;
            _ = ringing.push((phase.first + 2 * (window.start - other.step.cell), phase.value().map(|w| w * share)));
        }

        let mut own = Sums::<T, CURVES>::ZERO;
        let mut sample = 0_usize;
        self.cross.fill(T::ZERO);
        window.rows(shape, &step, |row @ [rest, terms @ ..]| {
            let near =
                (0..5).map(|lag| at_or_zero(self.misfits, (sample + lag).wrapping_sub(2))).sum::<T>() / T::of(5.0);
            let root = size / (T::ONE + near * near).sqrt();
            own.add(row.map(|entry| entry * root));
            let weight = root * root;
            let lag = 2 * sample as i32;
            for (first, weights) in ringing.iter().filter(|(first, _)| (0..side as i32 + 3).contains(&(first + lag))) {
                for (other, others) in &ringing {
                    self.add_product(weight, (first + lag, weights), (other + lag, others));
                }
                for (row, &part) in (first + lag - PAD as i32..).zip(weights).filter(|&(row, _)| (row as usize) < side)
                {
                    add_to(self.right, row as usize, weight * part * rest);
                    for (term, &value) in terms.iter().enumerate() {
                        add_to(self.cross, term * side + row as usize, weight * part * value);
                    }
                }
            }
            sample += 1;
        });

        // The Schur complement of the edge's own terms.
        let own = own.eliminate(TERMS);
        for row in 0..side {
            let mut column = [T::ZERO; TERMS + 1];
            column
                .iter_mut()
                .skip(1)
                .zip(self.cross.iter().skip(row).step_by(side.max(1)))
                .for_each(|(to, &from)| *to = from);
            own.reduce(&mut column);
            self.cross
                .iter_mut()
                .skip(row)
                .step_by(side.max(1))
                .zip(column.iter().skip(1))
                .for_each(|(to, &from)| *to = from);
        }
        for term in 1..TERMS + 1 {
            let cross = clipped(self.cross, (term - 1) * side, term * side);
            let known = own.at(term, 0);
            let inverse = own.at(term, term);
            self.right.iter_mut().zip(cross).for_each(|(right, &cross)| *right -= cross * known * inverse);
            add_outer(self.matrix, cross, -inverse);
        }
    }

    /// Holds the table in its place: the edges could follow it anywhere, so the data does not.
    pub(super) fn anchor(&mut self, table: &[T], weight: T) {
        let slope = clipped_mut(self.cross, 0, self.right.len());
        for (value, index) in slope.iter_mut().zip(PAD..) {
            *value = at_or_zero(table, index + 1) - at_or_zero(table, index - 1);
        }
        add_outer(self.matrix, slope, weight);
    }

    /// Leaves the change to the table in `right`. Says whether it is finite.
    pub(super) fn solve(&mut self) -> bool {
        for row in 0..self.right.len() {
            if let Some(entry) = self.matrix.get_mut(packed_index(row, row)) {
                *entry *= T::of(1.0 + DAMPING);
            }
        }
        Ldl::factor(self.matrix, self.right.len()).solve(self.right);
        T::largest_magnitude(self.right) < T::of(4.0)
    }
}

/// Adds `weight` times the outer product of `vector` with itself to a packed lower triangle.
fn add_outer<T: Real>(matrix: &mut [T], vector: &[T], weight: T) {
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || {
            for (row, &value) in vector.iter().enumerate().filter(|(_, value)| **value != T::ZERO) {
                let entries = clipped_mut(matrix, packed_index(row, 0), packed_index(row + 1, 0));
                let factor = weight * value;
                for (entry, &other) in entries.iter_mut().zip(vector) {
                    *entry += factor * other;
                }
            }
        },
    );
}
