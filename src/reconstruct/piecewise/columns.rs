//! The low modes of an impulse and of a polynomial on one piece, but for their scales.
//!
//! A column holds a polynomial series' modes; or the mean, and then real and imaginary parts in turn. Each mode is an
//! integral against a wave in the series' angle. A polynomial is expanded in Legendre's along that angle, whose
//! integrals are spherical Bessel functions (Filon's method), so a column costs O(N) and not O(N²).

use super::pieces::{Family, MOST_DEGREE, Piece};
use crate::real::cis;
use crate::slices::{at, at_or_zero, part_mut, set, set_if_inside};
use crate::transform::{Basis, Series, cosine_integrals_to_legendre};
use crate::{Complex, Real};

/// A polynomial's expansion in the angle has up to twice its degree in terms, and then falls to rounding within so
/// many more, in `f32` and in `f64`. The ratios of Bessel functions settle as fast.
const MARGIN: [usize; 2] = [10, 22];
const MOST_TERMS: usize = 2 * MOST_DEGREE + MARGIN[1];
/// On a mapped domain a piece is cut into parts as wide as the map's singularities are far, but into no more than this.
const MOST_PARTS: usize = 32;

fn margin<T: Real>() -> usize {
    if T::SINGLE { MARGIN[0] } else { MARGIN[1] }
}

/// Sets `column` to the modes of a unit impulse at `angle`.
pub(super) fn impulse<T: Real>(series: &Series<'_, T>, angle: T, column: &mut [T]) {
    let turn = cis(angle / T::TAU);
    match series.basis {
        Some(basis) => column
            .iter_mut()
            .zip(basis.values(-turn.re))
            .for_each(|(entry, value)| *entry = value * basis.density(turn.im)),
        None => {
            let mut wave = Complex::from(T::ONE);
            for (row, entry) in column.iter_mut().enumerate() {
                wave = if row % 2 == 1 { wave * turn.conj() } else { wave };
                *entry = if row % 2 == 1 || row == 0 { wave.re } else { wave.im };
            }
        }
    }
}

/// Sets `column` to the modes of the `piece`'s polynomial of this `degree`. `scratch` is as long.
pub(super) fn polynomial<T: Real>(
    series: &Series<'_, T>,
    piece: &Piece<T>,
    degree: usize,
    column: &mut [T],
    scratch: &mut [T],
) {
    let ([start, end], mut terms) = (piece.span.map(|end| series.angle(end)), [T::ZERO; MOST_TERMS]);
    let Some(basis) = series.basis else {
        set(&mut terms, degree, T::of_usize(2 * degree + 1).sqrt());
        for k in 0..=column.len() / 2 {
            let mode = against_wave(part_mut(&mut terms, 0, degree + 1), [start, end], k);
            set_if_inside(column, 2 * k, -mode.im);
            set(column, (2 * k).saturating_sub(1), mode.re);
        }
        return;
    };
    let (family, terms) = (Family::new(piece.lambda, degree), part_mut(&mut terms, 0, 2 * degree + margin::<T>()));
    let parts = series.domain.clearance().map_or(0, |far| ((end - start) / far).to_index().min(MOST_PARTS - 1)) + 1;
    column.fill(T::ZERO);
    for index in 0..parts {
        let span = [index, index + 1].map(|cut| start + (end - start) * (T::of_usize(cut) / T::of_usize(parts)));
        expand(span, terms, |angle| {
            let value = family.values(piece.local(series.position(angle))).nth(degree).unwrap_or(T::ZERO);
            value * basis.density(cis(angle / T::TAU).im)
        });
        column.iter_mut().enumerate().for_each(|(k, entry)| *entry += against_wave(terms, span, k).re);
    }
    if basis == Basis::Legendre {
        cosine_integrals_to_legendre(column, scratch);
    }
    // x is minus the angle's cosine.
    column.iter_mut().skip(1).step_by(2).for_each(|entry| *entry = -*entry);
}

/// Sets `terms` to the Legendre modes of `function` from `start` to `end`.
fn expand<T: Real>([start, end]: [T; 2], terms: &mut [T], function: impl Fn(T) -> T) {
    let (mut nodes, mut weights, half) = ([T::ZERO; MOST_TERMS], [T::ZERO; MOST_TERMS], T::of(0.5) * (end - start));
    let (nodes, weights) = (part_mut(&mut nodes, 0, terms.len()), part_mut(&mut weights, 0, terms.len()));
    Basis::Legendre.fill_gauss(nodes, weights);
    terms.fill(T::ZERO);
    for (&node, &weight) in nodes.iter().zip(weights.iter()) {
        let value = weight * function(start + half + half * node);
        terms.iter_mut().zip(Basis::Legendre.values(node)).for_each(|(term, polynomial)| *term += value * polynomial);
    }
    terms.iter_mut().enumerate().for_each(|(m, term)| *term *= Basis::Legendre.scale::<T>(m));
}

/// The integral of exp(ikθ) times the Legendre series `terms` from `start` to `end`, by ∫ P_m(t) exp(iωt) dt = 2 i^m j_m(ω).
fn against_wave<T: Real>(terms: &[T], [start, end]: [T; 2], k: usize) -> Complex<T> {
    let (k, half, two) = (T::of_usize(k), T::of(0.5) * (end - start), T::of(2.0));
    let omega = k * half;
    let (wave, inverse, last) =
        (cis(omega / T::TAU), T::ONE / omega, omega.to_index().min(terms.len().saturating_sub(1)));
    // The recurrence is stable upwards as far as m = ω. The sum is held over i^m.
    let (mut before, mut bessel) = (wave.re * inverse, if omega > T::ZERO { wave.im * inverse } else { T::ONE });
    let (mut sum, mut odd) = (Complex::from(at(terms, 0) * bessel), T::ONE);
    for &term in crate::slices::part(terms, 1, last + 1) {
        (before, bessel, odd) = (bessel, odd * inverse * bessel - before, odd + two);
        sum = Complex::new(sum.im + term * bessel, -sum.re);
    }
    // Beyond, the ratios j_m / j_{m-1} are stable downwards.
    if last + 1 < terms.len() {
        let (mut ratio, mut rest) = (T::ZERO, Complex::from(T::ZERO));
        for m in (last + 1..terms.len() + margin::<T>()).rev() {
            ratio = omega / (T::of_usize(2 * m + 1) - omega * ratio);
            rest = Complex::new(-rest.im, rest.re + at_or_zero(terms, m)) * ratio;
        }
        sum += rest * bessel;
    }
    sum * cis(k * ((start + half) / T::TAU) + T::of_usize(last % 4) * T::of(0.25)) * (two * half)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::transform::{Domain, Panels};

    #[test]
    fn a_polynomial_is_the_integral_of_its_impulses() {
        let modes = [0.0; 61];
        let on = |basis, gamma| Series::polynomial(basis, &modes).domain(Domain::new(0.0, 61.0).mapped(gamma));
        for series in
            [Series::packed(&modes), on(Basis::Chebyshev, 0.0), on(Basis::Legendre, 0.0), on(Basis::Chebyshev, 0.96)]
        {
            for (span, degree) in
                [([0.0, 61.0], 32), ([0.0, 2.0], 5), ([20.0, 21.5], 1), ([7.0, 50.0], 0), ([30.0, 61.0], 12)]
            {
                let (piece, family) = (Piece { span, lambda: 0.5, ..Piece::EMPTY }, Family::new(0.5, degree));
                let (mut column, mut scratch) = ([f64::NAN; 61], [f64::NAN; 61]);
                polynomial(&series, &piece, degree, &mut column, &mut scratch);
                for (angle, weight) in Panels::new().over(series.angle(span[0]), series.angle(span[1]), 400.0) {
                    let value = family.values(piece.local(series.position(angle))).nth(degree).unwrap();
                    impulse(&series, angle, &mut scratch);
                    column.iter_mut().zip(scratch).for_each(|(entry, mode)| *entry -= weight * value * mode);
                }
                assert!(column.iter().all(|error| error.abs() < 1e-12), "{:?} {span:?} {column:?}", series.basis);
            }
        }
    }
}
