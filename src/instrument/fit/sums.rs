//! Least squares on the few terms of one edge.
//!
//! The tracker's time is mostly this. So the loops are written out, which keeps the sums in registers where the
//! optimiser is asked for small code: a fit takes an eighth of the instructions that the general factorisation does.

use crate::Real;
use crate::linalg::ldl::packed_index;

/// A term that keeps less than this many rounding errors of its square norm depends on the others, and is left out.
const DEPENDENT: f64 = 1000.0;

/// The length of the sums for this many terms.
pub(in crate::instrument) const fn sums_len(terms: usize) -> usize {
    packed_index(terms + 1, 0)
}

/// Runs the `body` for each `index` of a row that is below `end`.
macro_rules! each {
    ($index:ident < $end:expr => $body:expr) => {
        each!($index < $end => $body; 0 1 2 3 4 5 6 7)
    };
    ($index:ident < $end:expr => $body:expr; $($value:literal)*) => {{$({
        let $index: usize = $value;
        if $index < $end {
            $body;
        }
    })*}};
}

/// The products of a row's entries with one another, summed over rows: a packed lower triangle. Entry 0 of a row is the
/// value to be fitted, and the rest are the terms. Those that do not fit are ignored.
pub(in crate::instrument) struct Sums<T, const LEN: usize>([T; LEN]);

/// The sums after elimination. Each term's row holds its products with the entries before it, once the later terms are
/// projected out, and then one over its own square norm.
pub(in crate::instrument) struct Eliminated<T, const LEN: usize>(Sums<T, LEN>);

impl<T: Real, const LEN: usize> Sums<T, LEN> {
    pub(in crate::instrument) const ZERO: Self = Self([T::ZERO; LEN]);
    /// The entries of a row that fit.
    const SIDE: usize = (2 * LEN).isqrt();

    #[cfg_attr(optimised, inline(always))]
    fn at(&self, row: usize, column: usize) -> T {
        self.0.get(packed_index(row, column)).map_or(T::ZERO, |&sum| sum)
    }

    #[cfg_attr(optimised, inline(always))]
    fn set(&mut self, row: usize, column: usize, value: T) {
        crate::slices::set(&mut self.0, packed_index(row, column), value);
    }

    /// Adds the products of the first `len` entries of `left` and `right`.
    #[cfg_attr(optimised, inline(always))]
    fn add_outer(&mut self, len: usize, left: [T; 8], right: [T; 8]) {
        each!(i < len => each!(j < i + 1 => self.set(i, j, self.at(i, j) + left[i] * right[j])));
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::instrument) fn add(&mut self, row: [T; 8]) {
        self.add_outer(Self::SIDE, row, row);
    }

    /// Eliminates the first `terms` terms, from the last of them back. The others are left out.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::instrument) fn eliminate(mut self, terms: usize) -> Eliminated<T, LEN> {
        let mut least = [T::ZERO; 8];
        each!(term < Self::SIDE => least[term] = self.at(term, term) * (T::EPSILON * T::of(DEPENDENT)));
        each!(term < Self::SIDE => self.eliminate_one(term, term <= terms, least[term]); 7 6 5 4 3 2 1);
        Eliminated(self)
    }

    #[cfg_attr(optimised, inline(always))]
    fn eliminate_one(&mut self, term: usize, wanted: bool, least: T) {
        let inverse = if wanted && self.at(term, term) > least { T::ONE / self.at(term, term) } else { T::ZERO };
        let mut row = [T::ZERO; 8];
        let mut factors = [T::ZERO; 8];
        each!(entry < term => (row[entry], factors[entry]) = (self.at(term, entry), -self.at(term, entry) * inverse));
        self.add_outer(term, factors, row);
        self.set(term, term, inverse);
    }
}

impl<T: Real, const LEN: usize> Eliminated<T, LEN> {
    /// The product of `term` with an earlier `entry`; one over its square norm if that is the term itself.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::instrument) fn at(&self, term: usize, entry: usize) -> T {
        self.0.at(term, entry)
    }

    /// The sum of squares that the terms leave.
    pub(in crate::instrument) fn misfit(&self) -> T {
        self.at(0, 0).abs()
    }

    /// -1, and then the factor of each term. So its product with a row is that row's misfit, negated.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::instrument) fn solution(&self) -> [T; 8] {
        let mut solution = [T::ZERO; 8];
        solution[0] = -T::ONE;
        each!(term < Sums::<T, LEN>::SIDE => {
            let mut known = self.at(term, 0);
            each!(entry < term => known -= solution[entry] * self.at(term, entry); 1 2 3 4 5 6);
            solution[term] = known * self.at(term, term);
        }; 1 2 3 4 5 6 7);
        solution
    }

    /// The variances of the first two factors, for a misfit of variance 1.
    pub(in crate::instrument) fn variances(&self) -> [T; 2] {
        let first = self.at(1, 1);
        let second = self.at(2, 2);
        let shared = self.at(2, 1);
        [first, second + shared * second * shared * second * first]
    }

    /// Processes another column's `products` with the terms as the elimination processed the value's.
    pub(in crate::instrument) fn reduce(&self, products: &mut [T; 8]) {
        each!(term < Sums::<T, LEN>::SIDE => {
            let factor = products[term] * self.at(term, term);
            each!(entry < term => products[entry] -= factor * self.at(term, entry); 1 2 3 4 5 6);
        }; 7 6 5 4 3 2);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_has_the_slope_and_the_variances_of_the_textbook() {
        let mut sums = Sums::<f64, { sums_len(3) }>::ZERO;
        // The third term repeats the first.
        for (x, y) in [(0.0, 1.0), (1.0, 3.0), (2.0, 4.0), (3.0, 8.0)] {
            sums.add([y, x, 1.0, x, 0.0, 0.0, 0.0, 0.0]);
        }
        let again = Sums(sums.0);
        let line = sums.eliminate(2);
        let found = [line.solution()[1], line.solution()[2], line.misfit(), line.variances()[0], line.variances()[1]];
        assert!(found.iter().zip([2.2, 0.7, 1.8, 0.2, 0.7]).all(|(found, exact)| (found - exact).abs() < 1e-12));
        let solution = again.eliminate(3).solution();
        assert!(solution[1] == 0.0 && (solution[3] - 2.2).abs() < 1e-12);
    }
}
