//! The series that tends to each jump's height at the jump, and to zero elsewhere.
//!
//! Every basis becomes a Fourier series: a polynomial of degree M in x = -cos φ is an even series in φ, whose period has
//! 2M cells. Positions in here are in cells.

use super::Factor;
use crate::real::cis;
use crate::slices::{at, part, part_mut, set};
use crate::transform::{Basis, Phases, Plan, packed};
use crate::{Data, Real};

/// What a slice of modes holds.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// A packed spectrum.
    Fourier,
    Polynomial(Basis),
}

impl Kind {
    /// The cells in the domain, for `len` modes.
    pub(super) fn cells(self, len: usize) -> usize {
        if self.is_periodic() { len } else { len.saturating_sub(1) }
    }

    /// The cells in one period.
    pub(super) fn period(self, len: usize) -> usize {
        if self.is_periodic() { len } else { 2 * self.cells(len) }
    }

    pub(super) fn is_periodic(self) -> bool {
        matches!(self, Self::Fourier)
    }

    /// The caller's position for one in cells.
    pub(super) fn position<T: Real>(self, cell: T, period: usize) -> T {
        let period = T::of_usize(period);
        match self {
            Self::Polynomial(_) => -cis(cell / period).re,
            Self::Fourier if cell < T::ZERO && cell + period < period => cell + period,
            Self::Fourier if cell >= period => cell - period,
            Self::Fourier => cell.max(T::ZERO),
        }
    }

    /// The RMS deviation from the mean, over the period, in units of `unit`. For Legendre it is an estimate.
    pub(super) fn spread<T: Real>(self, modes: &[T], unit: T) -> T {
        let power = part(modes, 1, modes.len()).iter().enumerate().map(|(below, &mode)| {
            let share = match self {
                Self::Fourier => T::of(2.0),
                Self::Polynomial(Basis::Chebyshev) => T::of(0.5),
                Self::Polynomial(Basis::Legendre) => T::ONE / T::of_usize(2 * below + 3),
            };
            (mode / unit) * (mode / unit) * share
        });
        power.sum::<T>().sqrt()
    }

    /// Writes the packed spectrum of K = Σ w_k Re(2πik c_k exp(2πikx/n)) / Σ w_k, with w = σ(η)/η, into `jump`, which is
    /// one period long. The top mode is left out: it is a Nyquist mode, and has lost its phase.
    pub(super) fn concentrate<T: Real>(self, modes: &[T], factor: Factor, data: Data, jump: &mut [T]) {
        let n = jump.len();
        jump.fill(T::ZERO);
        let mut total = T::ZERO;
        for k in 1..n.div_ceil(2) {
            let weight = factor.weight(T::of_usize(2 * k) / T::of_usize(n));
            total += weight;
            // Sampling a jump divides its modes by the same factor that averaging over a cell multiplies them by.
            let weight = if data == Data::Points { weight * packed::cell_factor(k, n) } else { weight };
            let mode = match self {
                Self::Fourier => packed::mode(modes, k),
                Self::Polynomial(_) => (at(modes, k) * T::of(if k % 2 == 0 { 0.5 } else { -0.5 })).into(),
            };
            packed::set_mode(jump, k, mode * weight);
        }
        if let Self::Polynomial(Basis::Legendre) = self {
            let (cosines, free) = jump.split_at_mut((n / 2).min(jump.len()));
            legendre_to_cosines(cosines, free);
            free.fill(T::ZERO);
        }
        packed::multiply_by_ik(jump, T::PI / total);
    }
}

/// P_k(cos φ) = Σ_j α_j α_{k-j} cos (k - 2j)φ, with α_j = C(2j, j)/4^j, for every mode but the mean. O(M²).
fn legendre_to_cosines<T: Real>(modes: &mut [T], alphas: &mut [T]) {
    let mut alpha = T::ONE;
    for (j, slot) in alphas.iter_mut().enumerate() {
        *slot = alpha;
        alpha *= T::of_usize(2 * j + 1) / T::of_usize(2 * j + 2);
    }
    for m in 1..modes.len() {
        let terms = part(modes, m, modes.len()).chunks(2).zip(alphas.iter()).zip(part(alphas, m, alphas.len()));
        let sum: T = terms.map(|((pair, &low), &high)| at(pair, 0) * low * high).sum();
        set(modes, m, sum + sum);
    }
}

/// The one of smaller size if they have one sign, and otherwise 0.
pub(super) fn minmod<T: Real>(a: T, b: T) -> T {
    a.min(b).max(T::ZERO) + a.max(b).min(T::ZERO)
}

/// Hands `visit` each index i and the value of `jump` at i/`points` of its period, where `points` is a multiple of the
/// plan's length, a power of two. So the cost is O(n log n) whatever the factors of n.
pub(super) fn sample<T: Real>(
    jump: &[T],
    points: usize,
    plan: &mut Plan<'_, T>,
    work: &mut [T],
    mut visit: impl FnMut(usize, T),
) {
    let len = plan.scratch().len();
    let (work, shifts) = (part_mut(work, 0, len), points.checked_div(len).unwrap_or(0));
    for shift in 0..shifts {
        work.fill(T::ZERO);
        for (k, phase) in (0..jump.len().div_ceil(2)).zip(Phases::new(T::of_usize(shift), points)) {
            let (mode, alias) = (packed::mode(jump, k) * phase, k & len.wrapping_sub(1));
            for (bin, mode) in [(alias, mode), ((len - alias) & len.wrapping_sub(1), mode.conj())] {
                packed::set_mode(work, bin, packed::mode(work, bin) + mode);
            }
        }
        plan.inverse(work);
        work.iter().enumerate().for_each(|(j, &value)| visit(j * shifts + shift, value));
    }
}
