//! The inner loops: one pass over the band for one singularity.

use core::ops::Range;

use super::band::{Band, ORDERS, parts, parts_mut};
use super::rotor::Rotor;
use super::singularity::{CORNER, JUMP, Place, Singularity, orders};
use crate::Real;
use crate::simd::{Lanes, widest};
use crate::slices::{at, tail, tail_mut};

/// Inner products, by order or by the sum of two orders.
pub(crate) type Sums<T> = [T; 2 * ORDERS];

/// The first 2 `PAIRS` of the sums Σ weight Re(z (is)^(order - 1)), with z the conjugate factor of the `place` times the
/// `residual`. Without a residual, the modes of order 0 stand in for it.
#[cfg_attr(optimised, inline(always))]
fn moments<V: Lanes, const PAIRS: usize>(
    band: &Band<'_, V::Float>,
    residual: Option<&[V::Float]>,
    place: &Place<V::Float>,
    sums: &mut Sums<V::Float>,
) {
    let mut totals = [[V::zero(); 2]; PAIRS];
    for (run, mut rotor) in Rotor::<V>::runs(band.modes(), place, band) {
        let (weights, ratios) = band.tables(&run);
        let (re, im) = residual.map_or((weights, weights), |residual| parts(residual, &run));
        let mut visit = {
            #[cfg_attr(optimised, inline(always))]
            |re: &[V::Float], im: &[V::Float], weights: &[V::Float], ratios: &[V::Float]| {
                let s = V::padded(ratios, Real::ONE);
                let weight = V::padded(weights, Real::ZERO);
                let low = weight / s;
                let square = s * s;
                let (re, im) = match residual {
                    Some(_) => (V::padded(re, Real::ZERO), V::padded(im, Real::ZERO)),
                    None => (V::zero(), -low),
                };
                let mut odd = (re * rotor.im + im * rotor.re) * low;
                let mut even = (re * rotor.re - im * rotor.im) * weight;
                let mut next = {
                    #[cfg_attr(optimised, inline(always))]
                    |pair: usize| {
                        if let Some([first, second]) = totals.get_mut(pair) {
                            *first = *first + odd;
                            *second = *second + even;
                            odd = odd * square;
                            even = even * square;
                        }
                    }
                };
                // Written out, since a build for size would keep the totals of a loop in memory.
                let _ = [next(0), next(1), next(2), next(3), next(4), next(5), next(6), next(7), next(8), next(9)];
                rotor.advance();
            }
        };
        let tables = weights.chunks_exact(V::WIDTH).zip(ratios.chunks_exact(V::WIDTH));
        for ((re, im), (weights, ratios)) in re.chunks_exact(V::WIDTH).zip(im.chunks_exact(V::WIDTH)).zip(tables) {
            visit(re, im, weights, ratios);
        }
        let whole = weights.len() / V::WIDTH * V::WIDTH;
        if whole < weights.len() {
            visit(tail(re, whole), tail(im, whole), tail(weights, whole), tail(ratios, whole));
        }
    }
    let finished = totals;
    for (index, (sum, total)) in sums.iter_mut().zip(finished.as_flattened()).enumerate() {
        *sum = if index & 2 == 0 { total.sum() } else { -total.sum() };
    }
}

/// Sets `sums[..=last]` to the inner products of the `residual` with the functions of a singularity at `place`.
///
/// Without a residual, `place` is that of a singularity a less that of a singularity b, with the sum of their widths. The inner
/// product of order p of a with order q of b is then (-1)^(q + 1) `sums[p + q]`.
pub(crate) fn measure<T: Real>(
    band: &Band<'_, T>,
    residual: Option<&[T]>,
    place: &Place<T>,
    last: usize,
    sums: &mut Sums<T>,
) {
    #[cfg_attr(optimised, inline(always))]
    fn run<V: Lanes>(
        band: &Band<'_, V::Float>,
        residual: Option<&[V::Float]>,
        place: &Place<V::Float>,
        last: usize,
        sums: &mut Sums<V::Float>,
    ) {
        match (residual, last, size_of::<V::Float>()) {
            (Some(residual), ..=CORNER, _) => moments::<V, 2>(band, Some(residual), place, sums),
            (_, ..8, _) => moments::<V, 4>(band, residual, place, sums),
            (_, _, 4) => moments::<V, 7>(band, residual, place, sums),
            _ => moments::<V, ORDERS>(band, residual, place, sums),
        }
    }
    widest!(run, T, band, residual, place, last, sums);
}

/// Adds the weight times the factor of the `place` times (even + i odd) to the modes, where `shape` gives those from s.
#[cfg_attr(optimised, inline(always))]
fn add_shape<V: Lanes>(
    band: &Band<'_, V::Float>,
    spectrum: &mut [V::Float],
    modes: Range<usize>,
    place: &Place<V::Float>,
    shape: impl Fn(V, V) -> (V, V),
) {
    for (run, mut rotor) in Rotor::<V>::runs(modes, place, band) {
        let (re, im) = parts_mut(spectrum, &run);
        let (weights, ratios) = band.tables(&run);
        let mut visit = {
            #[cfg_attr(optimised, inline(always))]
            |re: &mut [V::Float], im: &mut [V::Float], weights: &[V::Float], ratios: &[V::Float]| {
                let (even, odd) = shape(V::padded(ratios, Real::ONE), V::padded(weights, Real::ZERO));
                (V::padded(re, Real::ZERO) + even * rotor.re + odd * rotor.im).write_some(re);
                (V::padded(im, Real::ZERO) + odd * rotor.re - even * rotor.im).write_some(im);
                rotor.advance();
            }
        };
        let tables = weights.chunks_exact(V::WIDTH).zip(ratios.chunks_exact(V::WIDTH));
        for ((re, im), (weights, ratios)) in
            re.chunks_exact_mut(V::WIDTH).zip(im.chunks_exact_mut(V::WIDTH)).zip(tables)
        {
            visit(re, im, weights, ratios);
        }
        let whole = weights.len() / V::WIDTH * V::WIDTH;
        if whole < weights.len() {
            visit(tail_mut(re, whole), tail_mut(im, whole), tail(weights, whole), tail(ratios, whole));
        }
    }
}

/// Adds `factor` times the weighted `chosen` orders of a singularity to some `modes` from 1 to the top.
pub(crate) fn add<T: Real>(
    band: &Band<'_, T>,
    spectrum: &mut [T],
    modes: Range<usize>,
    singularity: &Singularity<T>,
    chosen: u16,
    factor: T,
) {
    #[cfg_attr(optimised, inline(always))]
    fn run<V: Lanes>(
        band: &Band<'_, V::Float>,
        spectrum: &mut [V::Float],
        modes: Range<usize>,
        place: &Place<V::Float>,
        used: u16,
        terms: &[V::Float; ORDERS],
    ) {
        let term = {
            #[cfg_attr(optimised, inline(always))]
            |order: usize| V::splat(at(terms, order))
        };
        if used & !orders(JUMP, CORNER) == 0 {
            let jump = -term(JUMP);
            let corner = -term(CORNER);
            return add_shape::<V>(
                band,
                spectrum,
                modes,
                place,
                #[cfg_attr(optimised, inline(always))]
                |s, weight| (corner * s * (s * weight), jump * (s * weight)),
            );
        }
        add_shape::<V>(
            band,
            spectrum,
            modes,
            place,
            #[cfg_attr(optimised, inline(always))]
            |s, weight| {
                let square = s * s;
                let mut odd = term(6);
                let mut even = V::zero();
                if size_of::<V::Float>() > 4 {
                    odd = odd - term(8) * square;
                    even = term(7) - term(9) * square;
                }
                let odd = term(0) - (term(2) - (term(4) - odd * square) * square) * square;
                let even = if size_of::<V::Float>() > 4 { term(5) - even * square } else { term(5) };
                let even = term(1) - (term(3) - even * square) * square;
                (even * weight, odd * weight / s)
            },
        );
    }
    let mut terms = [T::ZERO; ORDERS];
    let mut used = 0;
    for (order, (term, &given)) in terms.iter_mut().zip(&singularity.terms).enumerate() {
        if chosen >> order & 1 != 0 && given != T::ZERO {
            *term = given * factor;
            used |= 1 << order;
        }
    }
    if used != 0 {
        widest!(run, T, band, spectrum, modes, &singularity.place, used, &terms);
    }
}

/// Adds `factor` times a whole singularity to the band's modes.
pub(crate) fn add_singularity<T: Real>(
    band: &Band<'_, T>,
    residual: &mut [T],
    singularity: &Singularity<T>,
    factor: T,
) {
    add(band, residual, band.modes(), singularity, u16::MAX, factor);
}
