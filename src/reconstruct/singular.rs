//! The closed forms of fitted knots: periodic functions with the same jumps in every derivative.
//!
//! Jumps of the value and the slope are Bernoulli polynomials. For higher derivatives those would be enormous and
//! cancel against the low modes, so these are a polynomial times a decaying exponential instead.

use crate::edge::fit::band::{Band, update};
use crate::edge::fit::knot::{CORNER, JUMP, Knot, Role, SLOTS};
use crate::edge::fit::rotor::phase;
use crate::slices::{at_or_zero, clipped, clipped_mut, copy_what_fits};
use crate::{Complex, Real};

const MOST_TERMS: usize = 16;

/// exp(-αφ) Σ b_m φ^m / m! for φ > 0, where φ is the phase at the band's top frequency. Its derivatives at 0 match
/// the knot's, from the second up to the last of its terms.
struct Tail<T> {
    weights: [T; MOST_TERMS],
}

impl<T: Real> Tail<T> {
    /// The first derivative left unmatched is a power of α smaller, which these bring near the rounding error.
    const TERMS: usize = if T::SINGLE { 9 } else { MOST_TERMS };

    fn alpha() -> T {
        if T::SINGLE { T::of(0.12) } else { T::of(0.065) }
    }

    /// The phase beyond which it is below the rounding error.
    fn extent() -> T {
        if T::SINGLE { T::of(36.0 / 0.12) } else { T::of(72.0 / 0.065) }
    }

    fn of(knot: &Knot<T>) -> Option<Self> {
        if knot.role != Role::Sharp || knot.top_slot() <= CORNER {
            return None;
        }
        let mut derivatives = [T::ZERO; SLOTS - JUMP];
        copy_what_fits(&knot.terms[CORNER + 1..], &mut derivatives[2..]);
        let mut weights = [T::ZERO; MOST_TERMS];
        for weight in clipped_mut(&mut weights, 0, Self::TERMS) {
            *weight = derivatives[0];
            for order in 0..derivatives.len() {
                derivatives[order] = Self::alpha() * derivatives[order] + at_or_zero(&derivatives, order + 1);
            }
        }
        Some(Self { weights })
    }

    fn value(&self, phase: T) -> T {
        let terms = clipped(&self.weights, 0, Self::TERMS).iter().enumerate().rev();
        terms.fold(T::ZERO, |sum, (m, &weight)| weight + sum * phase / T::of_usize(m + 1))
            * (-Self::alpha() * phase).exp()
    }

    /// Its Fourier transform, at this `share` of the top frequency.
    fn mode(&self, share: T) -> Complex<T> {
        let pole = Complex::new(Self::alpha(), share).inv();
        clipped(&self.weights, 0, Self::TERMS)
            .iter()
            .rev()
            .fold(Complex::new(T::ZERO, T::ZERO), |sum, &weight| (sum + weight) * pole)
    }
}

/// Subtracts from the modes up to the band's top what the closed form of a knot's higher terms has there.
pub(crate) fn subtract_tail<T: Real>(band: &Band<'_, T>, spectrum: &mut [T], knot: &Knot<T>) {
    let Some(tail) = Tail::of(knot) else { return };
    let end = T::of_usize(band.top) + T::of(0.5);
    update(spectrum, 0..band.top + 1, &mut |k, mode| {
        mode - tail.mode(T::of_usize(k) / end) * phase(k, knot.cell, knot.offset, band.len).conj()
    });
}

/// The sum of the closed forms of the sharp knots.
#[derive(Clone, Copy)]
pub(crate) struct Singular<'a, T> {
    pub knots: &'a [Knot<T>],
    pub period: T,
    pub top_frequency: T,
}

impl<T: Real> Singular<'_, T> {
    pub(crate) fn sharp(&self) -> impl Iterator<Item = &Knot<T>> {
        self.knots.iter().filter(|knot| knot.role == Role::Sharp)
    }

    /// How far `t`, which is within the period, lies past the knot: from 0 up to the period.
    fn past(&self, knot: &Knot<T>, t: T) -> T {
        let past = t - T::of_usize(knot.cell) - knot.offset;
        if past < T::ZERO {
            past + self.period
        } else if past >= self.period {
            past - self.period
        } else {
            past
        }
    }

    /// The Bernoulli polynomials as one quadratic about `t`, and how far it holds.
    fn quadratic(&self, t: T) -> ([T; 3], T) {
        let (mut sum, mut extent, inverse) = ([T::ZERO; 3], self.period, T::ONE / self.period);
        for knot in self.sharp() {
            let past = self.past(knot, t);
            let (jump, corner) =
                (knot.terms[JUMP] * self.top_frequency, knot.terms[CORNER] * self.top_frequency * self.top_frequency);
            let saw = T::of(0.5) - past * inverse;
            sum[0] += jump * saw + corner * self.period * (T::of(1.0 / 24.0) - T::of(0.5) * saw * saw);
            sum[1] += corner * saw - jump * inverse;
            sum[2] -= corner * inverse * T::of(0.5);
            extent = extent.min(self.period - past);
        }
        (sum, extent)
    }

    /// Adds `factor` times the values at `first`, `first` + `step`, ..., all within one period, to `output`.
    #[inline(never)]
    pub(crate) fn add(&self, first: T, step: T, factor: T, output: &mut [T]) {
        let mut done = 0;
        while let Some(rest @ [_, ..]) = output.get_mut(done..) {
            let ([constant, linear, square], extent) = self.quadratic(first + step * T::of_usize(done));
            // A point just short of the next knot is left to the next turn, which decides its side.
            let count = (extent / step + T::of(0.9)).to_index().max(1);
            let (constant, linear, square) = (constant * factor, linear * step * factor, square * step * step * factor);
            let piece = clipped_mut(rest, 0, count);
            crate::simd::vectorized(
                #[cfg_attr(optimised, inline(always))]
                || {
                    for (index, value) in piece.iter_mut().enumerate() {
                        let t = T::of_i32(index as i32);
                        *value += constant + t * (linear + t * square);
                    }
                },
            );
            done = done.saturating_add(count);
        }
        for (knot, tail) in self.knots.iter().filter_map(|knot| Some((knot, Tail::of(knot)?))) {
            let (extent, past) = (Tail::<T>::extent() / self.top_frequency, self.past(knot, first));
            // The knot's next place, and then its images in earlier periods.
            for image in 0..(extent / self.period).to_index().min(1 << 12) + 2 {
                let start = past + self.period * (T::of_usize(image) - T::ONE);
                let reached = clipped_mut(output, 0, ((extent - start) / step + T::ONE).to_index());
                for (index, value) in reached.iter_mut().enumerate().skip((-start / step).to_index()) {
                    *value += factor
                        * self.top_frequency
                        * tail.value((start + step * T::of_usize(index)).max(T::ZERO) * self.top_frequency);
                }
            }
        }
    }
}
