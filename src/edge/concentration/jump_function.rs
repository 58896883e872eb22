//! The series that tends to each jump's height at the jump, and to zero elsewhere.
//!
//! Every basis becomes a Fourier series: a polynomial of degree M in x = -cos φ is an even series in φ, whose period has
//! 2M cells. Positions in here are in cells.

use super::Factor;
use crate::real::cis;
use crate::slices::{at, part_mut, set, tail, take};
use crate::transform::{Basis, Phases, Plan, legendre_to_cosines, packed};
use crate::{Complex, Data, Real};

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
        let (rest, scale) = (tail(modes, 1), T::ONE / unit);
        let square = |mode: T| (mode * scale) * (mode * scale);
        let power: T = match self {
            Self::Polynomial(Basis::Legendre) => {
                rest.iter().enumerate().map(|(below, &mode)| square(mode) / T::of_usize(2 * below + 3)).sum()
            }
            _ => rest.iter().map(|&mode| square(mode)).sum::<T>() * T::of(if self.is_periodic() { 2.0 } else { 0.5 }),
        };
        power.sqrt()
    }

    /// Writes the packed spectrum of K = Σ w_k Re(2πik c_k exp(2πikx/n)) / Σ w_k, with w = σ(η)/η, into `jump`, which is
    /// one period long. The top mode is left out: it is a Nyquist mode, and has lost its phase.
    pub(super) fn concentrate<T: Real>(self, modes: &[T], factor: Factor, data: Data, jump: &mut [T]) {
        let n = jump.len();
        let (weights, sines) = packed::halves_mut(jump);
        let total = factor.weights(n, weights);
        if data == Data::Points {
            // Sampling a jump divides its modes by the same factor that averaging over a cell multiplies them by.
            weights.iter_mut().zip(1..).for_each(|(weight, k)| *weight *= packed::cell_factor(k, n));
        }
        let (unit, mut slope) = (T::PI / total, T::ZERO);
        if let Self::Polynomial(basis) = self {
            for ((weight, &mode), k) in weights.iter_mut().zip(tail(modes, 1)).zip(1_usize..) {
                *weight *= mode * T::of(if k % 2 == 0 { 0.5 } else { -0.5 });
            }
            if basis == Basis::Legendre {
                let mut rest = &mut *jump;
                legendre_to_cosines(take(&mut rest, n / 2), rest);
            }
            let (cosines, sines) = packed::halves_mut(jump);
            for ((cosine, sine), k) in cosines.iter_mut().zip(sines).zip(1..) {
                (*cosine, *sine) = (T::ZERO, *cosine * (unit * T::of_usize(k)));
            }
        } else {
            let (real, imaginary) = packed::halves(modes);
            for ((weight, sine), (&re, &im)) in weights.iter_mut().zip(sines).zip(real.iter().zip(imaginary)) {
                slope += T::ONE;
                let gain = *weight * slope * unit;
                (*weight, *sine) = (-im * gain, re * gain);
            }
        }
        packed::set_mode(jump, 0, T::ZERO.into());
        packed::set_mode(jump, n.div_ceil(2), T::ZERO.into());
    }
}

/// The one of smaller size if they have one sign, and otherwise 0.
pub(super) fn minmod<T: Real>(a: T, b: T) -> T {
    // b ± |b| is twice the part of b with that sign, and needs no comparison.
    if a > T::ZERO { a.min(T::of(0.5) * (b + b.abs())) } else { a.max(T::of(0.5) * (b - b.abs())) }
}

/// Sets `scan` to the values of `jump` at each i/`points` of its period or, unless it is the `first`, to their minmod with
/// it. `points` is a multiple of the plan's length, a power of two. So the cost is O(n log n) whatever the factors of n.
pub(super) fn sample<T: Real>(
    jump: &[T],
    points: usize,
    plan: &mut Plan<'_, T>,
    work: &mut [T],
    first: bool,
    scan: &mut [T],
) {
    let len = plan.scratch().len();
    let (work, shifts) = (part_mut(work, 0, len), points.checked_div(len).unwrap_or(0));
    for shift in 0..shifts {
        fold(jump, shift, points, work);
        plan.inverse(work);
        let pairs = scan.chunks_exact_mut(shifts).zip(work.iter());
        if first {
            pairs.for_each(|(cell, &new)| set(cell, shift, new));
        } else {
            pairs.for_each(|(cell, &new)| set(cell, shift, minmod(at(cell, shift), new)));
        }
    }
}

/// Writes the modes of `jump`, moved by `shift`/`points` of its period, as they alias into the `folded` ones.
fn fold<T: Real>(jump: &[T], shift: usize, points: usize, folded: &mut [T]) {
    if jump.len() == folded.len() && shift == 0 {
        return packed::map_into(jump, |mode| mode, folded);
    }
    let (len, (real, imaginary), mut phases) =
        (folded.len(), packed::halves(jump), Phases::new(T::of_usize(shift), points));
    packed::set_mode(folded, 0, T::ZERO.into());
    packed::set_mode(folded, len / 2, T::ZERO.into());
    phases.next();
    let (to_real, to_imaginary) = packed::halves_mut(folded);
    let below = to_real.len();
    for ((to_re, to_im), (&re, &im)) in to_real.iter_mut().zip(to_imaginary).zip(real.iter().zip(imaginary)) {
        let mode = Complex::new(re, im) * phases.next().unwrap_or_default();
        (*to_re, *to_im) = (mode.re, mode.im);
    }
    for k in below + 1..=real.len() {
        let (mode, alias) = (packed::mode(jump, k) * phases.next().unwrap_or_default(), k & len.wrapping_sub(1));
        for (bin, mode) in [(alias, mode), ((len - alias) & len.wrapping_sub(1), mode.conj())] {
            packed::set_mode(folded, bin, packed::mode(folded, bin) + mode);
        }
    }
}
