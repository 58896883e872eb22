//! Chooses λ and the degree of a Gegenbauer piece from the data.
//!
//! The error has two parts: the terms left out, and the ringing that the weight lets in. The first is judged by the
//! next two terms, and the second by how the result changes with λ.

use super::pieces::Family;
use super::projection::Samples;
use crate::Real;
use crate::slices::{at, part_mut};

/// The highest degree tried, with the two that judge it.
const TERMS: usize = 19;
/// λ runs in steps of √2 up to this, which is 32 and its rounding.
const MOST_LAMBDA: f64 = 33.0;
/// The largest λ and degree that are projected on, with those that only judge.
pub(super) const WIDEST: (f64, usize) = (46.0, TERMS - 1);
/// The places in the piece at which results are compared.
const PROBES: usize = 9;

/// The partial sums of one λ at each probe.
struct Sums<T>([[T; TERMS]; PROBES]);

impl<T: Real> Sums<T> {
    fn new(samples: &Samples<'_, T>, lambda: T, terms: usize) -> Self {
        let (mut weights, mut sums) = ([T::ZERO; TERMS], [[T::ZERO; TERMS]; PROBES]);
        samples.project(lambda, part_mut(&mut weights, 0, terms));
        let family = Family::new(lambda, TERMS);
        for (probe, sums) in sums.iter_mut().enumerate() {
            let (z, mut total) = (T::of_usize(2 * probe) / T::of_usize(PROBES - 1) - T::ONE, T::ZERO);
            for ((sum, &weight), value) in sums.iter_mut().zip(&weights).zip(family.values(z)) {
                total += weight * value;
                *sum = total;
            }
        }
        Self(sums)
    }

    /// The summed difference between these sums of one `degree` and the `other`'s of another.
    fn distance(&self, degree: usize, other: &Self, its_degree: usize) -> T {
        self.0.iter().zip(&other.0).map(|(ours, theirs)| (at(ours, degree) - at(theirs, its_degree)).abs()).sum()
    }
}

/// The λ and the degree for a piece of this many `cells`, with λ from `lowest` on.
pub(super) fn choose<T: Real>(samples: &Samples<'_, T>, cells: T, lowest: T) -> (T, usize) {
    let (most, ratio) = ((cells * T::of(0.5)).to_index().min(TERMS - 3), T::of(core::f64::consts::SQRT_2));
    let sums = |lambda: T| Sums::new(samples, lambda, most + 3);
    let (mut lambda, mut best, mut least) = (lowest, (lowest, 0), T::MAX);
    let (mut below, mut here) = (sums(lowest / ratio), sums(lowest));
    while lambda < T::of(MOST_LAMBDA) {
        let above = sums(lambda * ratio);
        for degree in (0..=most).take_while(|&degree| samples.check(lambda, degree).is_ok()) {
            let cut = here.distance(degree, &here, degree + 1) + here.distance(degree + 1, &here, degree + 2);
            let score = cut + here.distance(degree, &below, degree).max(here.distance(degree, &above, degree));
            if score < least {
                (least, best) = (score, (lambda, degree));
            }
        }
        (below, here, lambda) = (here, above, lambda * ratio);
    }
    best
}
