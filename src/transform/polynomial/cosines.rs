//! Legendre polynomials as cosines: P_k(cos φ) = Σ_j α_j α_{k-j} cos (k - 2j)φ, with α_j = C(2j, j)/4^j.
//!
//! Both functions work in place, in O(N²), and take scratch as long as their data.

use crate::Real;
use crate::slices::{at, part, set, tail};

fn fill_alphas<T: Real>(alphas: &mut [T]) {
    let mut alpha = T::ONE;
    for (j, slot) in alphas.iter_mut().enumerate() {
        *slot = alpha;
        alpha *= T::of_usize(2 * j + 1) / T::of_usize(2 * j + 2);
    }
}

/// Legendre modes to those of cosines, but for the mean.
pub(crate) fn legendre_to_cosines<T: Real>(modes: &mut [T], alphas: &mut [T]) {
    fill_alphas(alphas);
    for m in 1..modes.len() {
        let terms = tail(modes, m).chunks(2).zip(alphas.iter()).zip(tail(alphas, m));
        let sum: T = terms.map(|((pair, &low), &high)| at(pair, 0) * low * high).sum();
        set(modes, m, sum + sum);
    }
}

/// The integrals of a function times each cosine, to those times each Legendre polynomial.
pub(crate) fn cosine_integrals_to_legendre<T: Real>(integrals: &mut [T], alphas: &mut [T]) {
    fill_alphas(alphas);
    for k in (1..integrals.len()).rev() {
        let pairs =
            part(integrals, 0, k + 1).rchunks_exact(2).zip(alphas.iter()).zip(part(alphas, 0, k + 1).iter().rev());
        let sum: T = pairs.map(|((pair, &low), &high)| at(pair, 1) * low * high).sum();
        let middle = if k % 2 == 0 { at(alphas, k / 2) } else { T::ZERO };
        set(integrals, k, sum + sum + middle * middle * at(integrals, 0));
    }
}
