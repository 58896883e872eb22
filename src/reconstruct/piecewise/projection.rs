//! The Gegenbauer coefficients of a series on one piece (Sarra, eq. 13), by the midpoint rule in the angle.

use super::pieces::{Family, MOST_DEGREE};
use crate::real::root_of_unity;
use crate::slices::{part, part_mut};
use crate::transform::Series;
use crate::{Complex, Error, Real};

/// Rounding errors reach the ends of a piece multiplied by p_degree(1), and may grow to this share of the signal.
const TOLERATED: f64 = 1.5e-4;
/// Below this λ the weight is too rough at the ends for the rule to keep the polynomials orthogonal to rounding.
const ROUGH: f64 = 8.0;

/// The rule has twice the nodes that the series needs, and these: what a rough weight aliases falls only as a power.
const SPARE: usize = 48;

/// The weight is a bell whose spectrum ends at 2λ, and is negligible beyond 12 √λ.
fn bandwidth<T: Real>(lambda: T) -> T {
    (lambda + lambda).min(T::of(12.0) * lambda.sqrt())
}

/// The top polynomial's value at the ends of a piece. Refuses a choice that the float type cannot carry out.
pub(super) fn growth<T: Real>(lambda: T, degree: usize) -> Result<T, Error> {
    Error::require(lambda >= T::ZERO && lambda.is_finite(), "lambda", "finite and at least 0")?;
    Error::require(degree <= MOST_DEGREE, "the degree", "at most 32")?;
    let growth = Family::new(lambda, degree).values(T::ONE).nth(degree).unwrap_or(T::MAX);
    if !(growth * T::EPSILON).le(&T::of(TOLERATED)) {
        return Err(Error::IllConditioned { cause: "lambda and the degree are too large together" });
    }
    Ok(growth)
}

/// A series at the nodes of the rule on one piece.
pub(super) struct Samples<'a, T> {
    values: &'a [T],
    /// The highest frequency in them, in the rule's angle.
    pace: T,
}

impl<'a, T: Real> Samples<'a, T> {
    /// exp(iθ) at node `j` of `count`.
    fn node(j: usize, count: usize) -> Complex<T> {
        root_of_unity(2 * j + 1, 4 * count)
    }

    /// At enough nodes for this `lambda` and `degree`, as far as the `memory` goes.
    pub(super) fn new(
        series: &Series<'_, T>,
        [start, end]: [T; 2],
        (lambda, degree): (T, usize),
        memory: &'a mut [T],
    ) -> Self {
        let (pace, half) = (series.cells(start, end) * T::PI * T::of(0.5), (end - start) * T::of(0.5));
        let wanted = (pace + T::of(0.5) * bandwidth(lambda) + T::of_usize(degree)).to_index().saturating_add(SPARE);
        let count = wanted.min(memory.len());
        let values = part_mut(memory, 0, count);
        values.iter_mut().enumerate().for_each(|(j, value)| *value = start + half + half * Self::node(j, count).re);
        series.sample(values);
        Self { values, pace }
    }

    /// Refuses a choice that the rule or the float type cannot carry out.
    pub(super) fn check(&self, lambda: T, degree: usize) -> Result<(), Error> {
        growth(lambda, degree)?;
        let resolved = bandwidth(lambda) + T::of_usize(degree) + self.pace.max(T::of_usize(degree))
            < T::of_usize(2 * self.values.len());
        Error::require(resolved, "lambda and the degree", "small enough for a series this short")
    }

    /// Sets `weights` to the first coefficients.
    pub(super) fn project(&self, lambda: T, weights: &mut [T]) {
        let (family, count) = (Family::new(lambda, weights.len().saturating_sub(1)), self.values.len());
        weights.fill(T::ZERO);
        // Projecting what is left over again makes up for the rule's error.
        for pass in 0..if lambda < T::of(ROUGH) { 3 } else { 1 } {
            let (mut sums, mut total) = ([T::ZERO; MOST_DEGREE + 1], T::ZERO);
            let sums = part_mut(&mut sums, 0, weights.len());
            for (j, &value) in self.values.iter().enumerate() {
                let node = Self::node(j, count);
                let density = (node.im.ln() * (lambda + lambda)).exp();
                let left =
                    density * (value - family.sum(part(weights, 0, if pass > 0 { weights.len() } else { 0 }), node.re));
                sums.iter_mut().zip(family.values(node.re)).for_each(|(sum, polynomial)| *sum += left * polynomial);
                total += density;
            }
            weights.iter_mut().zip(sums.iter()).for_each(|(weight, &sum)| *weight += sum / total);
            // The next correction would be as much smaller again.
            if T::largest_magnitude(sums) / total <= T::EPSILON.sqrt() * T::largest_magnitude(weights) {
                break;
            }
        }
    }
}
