//! The closed forms of fitted singularities: periodic functions with the same jumps in every derivative.
//!
//! Jumps of the value and the slope are Bernoulli polynomials. For higher derivatives those would be enormous and
//! cancel against the low modes, so these are a polynomial times a decaying exponential instead.

use crate::edge::fit::band::{Band, ORDERS, update};
use crate::edge::fit::rotor::phase;
use crate::edge::fit::singularity::{CORNER, JUMP, Kind, Singularity};
use crate::edge::undecided::undecided_reach;
use crate::slices::{clipped_mut, copy, part, part_mut};
use crate::{Complex, Real};

const MOST_TERMS: usize = 16;
/// A recurrence is started afresh after this many steps, before its rounding errors add up.
const RUN: usize = 32;

/// exp(-αφ) Σ b_m φ^m / m! for φ > 0, where φ is the phase at the band's top frequency. Its derivatives at 0 match
/// the singularity's, from the second up to the last of its terms.
struct Tail<T> {
    /// b_2, b_3, ...; the first two are zero.
    weights: [T; MOST_TERMS],
    count: usize,
}

impl<T: Real> Tail<T> {
    /// The first derivative left unmatched is a power of α smaller, which these bring near the rounding error.
    const TERMS: usize = if T::SINGLE { 7 } else { MOST_TERMS - 2 };

    fn alpha() -> T {
        if T::SINGLE { T::of(0.12) } else { T::of(0.065) }
    }

    /// The phase beyond which it is below the rounding error.
    fn extent() -> T {
        if T::SINGLE { T::of(32.0 / 0.12) } else { T::of(72.0 / 0.065) }
    }

    /// For a singularity whose terms are in this `unit` of the signal's size.
    fn of(singularity: &Singularity<T>, unit: T) -> Option<Self> {
        if !singularity.has_closed_form() || singularity.top_order() <= CORNER {
            return None;
        }
        let mut derivatives = [T::ZERO; ORDERS - JUMP];
        let mut tail = Self { weights: [T::ZERO; MOST_TERMS], count: 1 };
        copy(&singularity.terms[CORNER + 1..], &mut derivatives[2..]);
        for (m, weight) in (0..Self::TERMS + 2).zip([0, 0].into_iter().chain(0..)) {
            if let Some(entry) = tail.weights.get_mut(weight) {
                *entry = derivatives[0];
                // A derivative rings by about a thirtieth of its term.
                tail.count = if entry.abs() * unit > T::of(30.0) * T::EPSILON { m - 1 } else { tail.count };
            }
            for order in 1..derivatives.len() {
                derivatives[order - 1] = Self::alpha() * derivatives[order - 1] + derivatives[order];
            }
            derivatives[ORDERS - JUMP - 1] *= Self::alpha();
        }
        Some(tail)
    }

    /// Its Fourier transform, at this `share` of the top frequency.
    fn mode(&self, share: T) -> Complex<T> {
        let pole = Complex::new(Self::alpha(), share).inv();
        part(&self.weights, 0, self.count).iter().rev().fold(Complex::default(), |sum, &weight| (sum + weight) * pole)
            * (pole * pole)
    }

    /// Adds `factor` times its values at the phases `first`, `first` + `step`, ... to `output`.
    fn add(&self, first: T, step: T, factor: T, output: &mut [T]) {
        let mut powers = self.weights;
        let mut factorial = T::ONE;
        let decay = (-Self::alpha() * step).exp();
        let powers = part_mut(&mut powers, 0, self.count);
        for (m, power) in (2..).zip(powers.iter_mut()) {
            factorial *= T::of_i32(m);
            *power /= factorial;
        }
        let mut scale = factor;
        for (index, value) in output.iter_mut().enumerate() {
            let phase = (first + step * T::of_usize(index)).max(T::ZERO);
            scale = if index % RUN < 2 { factor * (-Self::alpha() * phase).exp() } else { scale * decay };
            *value += powers.iter().rev().fold(T::ZERO, |sum, &power| sum * phase + power) * phase * phase * scale;
        }
    }
}

/// Subtracts from the unweighted modes up to the band's top what the closed form of a singularity's higher terms has there.
#[inline(never)]
pub(crate) fn subtract_tail<T: Real>(band: &Band<'_, T>, spectrum: &mut [T], singularity: &Singularity<T>) {
    let Some(tail) = Tail::of(singularity, band.unit()) else { return };
    let step = phase(1, &singularity.place, band.len).conj();
    let mut turn = step;
    update(spectrum, 0..band.top + 1, &mut |k, mode| {
        turn = if k % RUN == 0 { phase(k, &singularity.place, band.len).conj() } else { turn * step };
        mode - tail.mode(T::of_usize(k) / band.end) * turn
    });
}

/// The sum of the closed forms of the singularities that are corrected.
#[derive(Clone, Copy)]
pub(crate) struct Singular<'a, T> {
    pub singularities: &'a [Singularity<T>],
    pub period: T,
    pub top_frequency: T,
    /// Every jump and corner counts, whatever the verdict on it.
    pub provisional: bool,
}

impl<'a, T: Real> Singular<'a, T> {
    pub(crate) fn new(singularities: &'a [Singularity<T>], band: &Band<'_, T>) -> Self {
        Self { singularities, period: T::of_usize(band.len), top_frequency: band.top_frequency, provisional: false }
    }

    pub(crate) fn accepted(&self) -> impl Iterator<Item = &Singularity<T>> {
        self.singularities
            .iter()
            .filter(|singularity| singularity.is_accepted || (self.provisional && singularity.has_closed_form()))
    }

    /// How far `t`, which is within the period, lies past the singularity: from 0 up to the period.
    fn past(&self, singularity: &Singularity<T>, t: T) -> T {
        let past = t - T::of_usize(singularity.place.cell) - singularity.place.offset;
        if past < T::ZERO {
            past + self.period
        } else if past >= self.period {
            past - self.period
        } else {
            past
        }
    }

    /// The Bernoulli polynomials as one quadratic about `t`, and how far it holds. Each jump is spread over its
    /// [`undecided_reach`] to each side, so that a point whose side is not known gets a value between the two.
    fn quadratic(&self, t: T) -> ([T; 3], T) {
        let mut sum = [T::ZERO; 3];
        let mut extent = self.period;
        let inverse = T::ONE / self.period;
        for singularity in self.accepted() {
            let past = self.past(singularity, t);
            let unit = self.top_frequency * self.period;
            let jump = singularity.terms[JUMP] * unit;
            let corner = singularity.terms[CORNER] * unit * self.top_frequency;
            let saw = T::of(0.5) - past * inverse;
            sum[0] += jump * saw + corner * self.period * (T::of(1.0 / 24.0) - T::of(0.5) * saw * saw);
            sum[1] += corner * saw - jump * inverse;
            sum[2] -= corner * inverse * T::of(0.5);
            let doubt = if singularity.kind == Kind::Jump {
                undecided_reach(singularity.position_uncertainty(self.top_frequency))
            } else {
                T::ZERO
            };
            let from_edge = if saw > T::ZERO { past } else { past - self.period };
            if from_edge.abs() < doubt {
                sum[0] += jump * T::of(0.5) * (from_edge / doubt - if saw > T::ZERO { T::ONE } else { -T::ONE });
                extent = T::ZERO;
            }
            extent = extent.min(self.period - past - doubt);
        }
        (sum, extent)
    }

    /// Adds `factor` times the values at `first`, `first` + `step`, ..., all within one period, to `output`.
    #[inline(never)]
    pub(crate) fn add(&self, first: T, step: T, factor: T, output: &mut [T]) {
        let mut done = 0;
        while let Some(rest @ [_, ..]) = output.get_mut(done..) {
            let ([constant, linear, square], extent) = self.quadratic(first + step * T::of_usize(done));
            // A point just short of the next singularity is left to the next turn, which decides its side.
            let count = (extent / step + T::of(0.9)).to_index().max(1);
            let constant = constant * factor;
            let linear = linear * step * factor;
            let square = square * step * step * factor;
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
        let frequency = self.top_frequency;
        let unit = self.top_frequency * self.period;
        for (singularity, tail) in
            self.accepted().filter_map(|singularity| Some((singularity, Tail::of(singularity, unit)?)))
        {
            let extent = Tail::<T>::extent() / frequency;
            let past = self.past(singularity, first);
            // The singularity's next place, and then its images in earlier periods.
            for image in 0..(extent / self.period).to_index().min(1 << 12) + 2 {
                let start = past + self.period * (T::of_usize(image) - T::ONE);
                let skipped = (-start / step).to_index();
                let reached = clipped_mut(output, skipped, ((extent - start) / step + T::ONE).to_index());
                tail.add((start + step * T::of_usize(skipped)) * frequency, step * frequency, factor * unit, reached);
            }
        }
    }
}
