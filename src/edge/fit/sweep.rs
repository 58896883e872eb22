//! The inner loops: one pass over the band for one knot.

use core::ops::Range;

use super::band::{Band, parts, parts_mut};
use super::knot::{CORNER, JUMP, Knot, SLOTS, SPIKE, slots};
use super::rotor::Rotor;
use crate::Real;
use crate::simd::{Lanes, widest};
use crate::slices::{at_or_zero, clipped, clipped_mut};

/// The slots of a jump with a change of slope, for which the loops are unrolled.
pub(super) const PLAIN: u16 = slots(SPIKE, CORNER);

/// Calls `visit` on the real parts, the imaginary parts, the tapers and the ratios of some `modes`, one vector at a
/// time. The last one is padded with modes of no weight.
#[cfg_attr(optimised, inline(always))]
fn each_vector<V: Lanes>(
    band: &Band<'_, V::Float>,
    spectrum: Option<&[V::Float]>,
    modes: &Range<usize>,
    mut visit: impl FnMut([V; 4]),
) {
    let (tapers, ratios) = (band.tapers(modes), band.ratios(modes));
    let (re, im) = spectrum.map_or((tapers, tapers), |spectrum| parts(spectrum, modes));
    let load = {
        #[cfg_attr(optimised, inline(always))]
        |[re, im, tapers, ratios]: [&[V::Float]; 4]| {
            [
                V::padded(re, Real::ZERO),
                V::padded(im, Real::ZERO),
                V::padded(tapers, Real::ZERO),
                V::padded(ratios, Real::ONE),
            ]
        }
    };
    let weights = tapers.chunks_exact(V::WIDTH).zip(ratios.chunks_exact(V::WIDTH));
    for ((re, im), (tapers, ratios)) in re.chunks_exact(V::WIDTH).zip(im.chunks_exact(V::WIDTH)).zip(weights) {
        visit(load([re, im, tapers, ratios]));
    }
    let whole = tapers.len() / V::WIDTH * V::WIDTH;
    if whole < tapers.len() {
        visit(load([re, im, tapers, ratios].map(|values| clipped(values, whole, usize::MAX))));
    }
}

/// Calls `visit` with exp(iωx) times the spectrum, if there is one, and with the weight and the ratio, over the band.
#[cfg_attr(optimised, inline(always))]
fn demodulate<V: Lanes>(
    band: &Band<'_, V::Float>,
    spectrum: Option<&[V::Float]>,
    place: (usize, V::Float),
    mut visit: impl FnMut([V; 4]),
) {
    for (run, mut rotor) in Rotor::<V>::runs(band.modes(), place, band.len) {
        each_vector::<V>(
            band,
            spectrum,
            &run,
            #[cfg_attr(optimised, inline(always))]
            |[re, im, taper, s]| {
                let (x, y) = (rotor.re, rotor.im);
                let (x, y) = if spectrum.is_some() { (re * x - im * y, re * y + im * x) } else { (x, y) };
                visit([x, y, taper * taper, s]);
                rotor.advance();
            },
        );
    }
}

/// `sums[i]` = Σ w Re(z (is)^(i - 2 `below`)) over the band, with z = exp(iωx) times the spectrum, if there is one.
/// `below` is 1 or 2.
#[inline(never)]
fn moments<T: Real>(band: &Band<'_, T>, spectrum: Option<&[T]>, place: (usize, T), below: usize, sums: &mut [T]) {
    #[cfg_attr(optimised, inline(always))]
    fn run<V: Lanes>(
        band: &Band<'_, V::Float>,
        spectrum: Option<&[V::Float]>,
        place: (usize, V::Float),
        below: usize,
        sums: &mut [V::Float],
    ) {
        let mut totals = [[V::zero(); 2]; SLOTS];
        let totals = clipped_mut(&mut totals, 0, sums.len().div_ceil(2));
        demodulate::<V>(
            band,
            spectrum,
            place,
            #[cfg_attr(optimised, inline(always))]
            |[x, y, weight, s]| {
                let (square, y) = (s * s, y * s);
                let mut power = weight / if below > 1 { square * square } else { square };
                for [even, odd] in totals.iter_mut() {
                    (*even, *odd, power) = (*even + x * power, *odd + y * power, power * square);
                }
            },
        );
        for (index, (sum, total)) in sums.iter_mut().zip(totals.as_flattened()).enumerate() {
            *sum = if (index + 2 * below + 1) & 2 == 0 { total.sum() } else { -total.sum() };
        }
    }
    widest!(run, T, band, spectrum, place, below, sums);
}

/// The weighted inner products of the spectrum with the [`PLAIN`] functions of a knot at `place`.
#[inline(never)]
pub(super) fn measure_plain<T: Real>(band: &Band<'_, T>, spectrum: &[T], place: (usize, T)) -> [T; 3] {
    #[cfg_attr(optimised, inline(always))]
    fn run<V: Lanes>(band: &Band<'_, V::Float>, spectrum: &[V::Float], place: (usize, V::Float)) -> [V::Float; 3] {
        let [mut spike, mut jump, mut corner] = [V::zero(); 3];
        demodulate::<V>(
            band,
            Some(spectrum),
            place,
            #[cfg_attr(optimised, inline(always))]
            |[x, y, weight, s]| {
                let (x, y) = (x * weight, y * weight);
                (spike, jump, corner) = (spike + x, jump - y * s, corner - x * s * s);
            },
        );
        [spike.sum(), jump.sum(), corner.sum()]
    }
    widest!(run, T, band, spectrum, place)
}

/// The same for the first slots, as many as there are `sums`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn measure<T: Real>(band: &Band<'_, T>, spectrum: &[T], place: (usize, T), sums: &mut [T]) {
    moments(band, Some(spectrum), place, 1, sums);
}

/// For knots a and b with x_a - x_b = `cell` + `offset`: the inner product of slot p of a with slot q of b is
/// (-1)^q `sums[p + q]`.
pub(super) fn overlaps<T: Real>(band: &Band<'_, T>, cell: usize, offset: T, sums: &mut [T]) {
    moments(band, None, (cell, offset), 2, sums);
}

/// Adds exp(-iωx) (even + i odd) to the modes, where `shape` gives (even, odd) from s.
#[cfg_attr(optimised, inline(always))]
fn add_shape<V: Lanes>(
    band: &Band<'_, V::Float>,
    spectrum: &mut [V::Float],
    modes: Range<usize>,
    place: (usize, V::Float),
    shape: impl Fn(V) -> (V, V),
) {
    for (run, mut rotor) in Rotor::<V>::runs(modes, place, band.len) {
        let ((re, im), ratios) = (parts_mut(spectrum, &run), band.ratios(&run));
        let len = re.len().min(im.len()).min(ratios.len());
        let mut add = {
            #[cfg_attr(optimised, inline(always))]
            |re: &mut [V::Float], im: &mut [V::Float], ratios: &[V::Float]| {
                let (even, odd) = shape(V::padded(ratios, Real::ONE));
                (V::padded(re, Real::ZERO) + even * rotor.re + odd * rotor.im).write_some(re);
                (V::padded(im, Real::ZERO) + odd * rotor.re - even * rotor.im).write_some(im);
                rotor.advance();
            }
        };
        for ((re, im), ratios) in
            re.chunks_exact_mut(V::WIDTH).zip(im.chunks_exact_mut(V::WIDTH)).zip(ratios.chunks_exact(V::WIDTH))
        {
            add(re, im, ratios);
        }
        let whole = len / V::WIDTH * V::WIDTH;
        if whole < len {
            add(clipped_mut(re, whole, len), clipped_mut(im, whole, len), clipped(ratios, whole, len));
        }
    }
}

/// Adds `factor` times the `chosen` slots of a knot to some `modes` between the mean and Nyquist.
#[inline(never)]
pub(crate) fn add<T: Real>(
    band: &Band<'_, T>,
    spectrum: &mut [T],
    modes: Range<usize>,
    knot: &Knot<T>,
    chosen: u16,
    factor: T,
) {
    add_terms(band, spectrum, modes, (knot.cell, knot.offset), &knot.terms, chosen & knot.active, factor);
}

/// As [`add`], for `terms` at a `place` that need not be a knot's.
#[inline(never)]
pub(super) fn add_terms<T: Real>(
    band: &Band<'_, T>,
    spectrum: &mut [T],
    modes: Range<usize>,
    place: (usize, T),
    terms: &[T; SLOTS],
    chosen: u16,
    factor: T,
) {
    #[cfg_attr(optimised, inline(always))]
    fn plain<V: Lanes>(
        band: &Band<'_, V::Float>,
        spectrum: &mut [V::Float],
        modes: Range<usize>,
        place: (usize, V::Float),
        terms: [V::Float; 3],
    ) {
        let [spike, jump, corner] = [V::splat(terms[0]), V::splat(terms[1]), V::splat(terms[2])];
        add_shape::<V>(
            band,
            spectrum,
            modes,
            place,
            #[cfg_attr(optimised, inline(always))]
            |s| (spike - corner * s * s, jump * s),
        );
    }
    #[cfg_attr(optimised, inline(always))]
    fn series<V: Lanes>(
        band: &Band<'_, V::Float>,
        spectrum: &mut [V::Float],
        modes: Range<usize>,
        place: (usize, V::Float),
        pairs: &[[V::Float; 2]],
    ) {
        add_shape::<V>(
            band,
            spectrum,
            modes,
            place,
            #[cfg_attr(optimised, inline(always))]
            |s| {
                let (square, mut even, mut odd) = (s * s, V::zero(), V::zero());
                for &[low, high] in pairs.iter().rev() {
                    (even, odd) = (V::splat(low) - even * square, V::splat(high) - odd * square);
                }
                (-even / square, odd / s)
            },
        );
    }
    let term = |slot: usize| if chosen & slots(slot, slot) == 0 { T::ZERO } else { at_or_zero(terms, slot) * factor };
    if chosen & !PLAIN == 0 {
        return widest!(plain, T, band, spectrum, modes, place, [term(SPIKE), -term(JUMP), term(CORNER)]);
    }
    let mut pairs = [[T::ZERO; 2]; SLOTS.div_ceil(2)];
    let pairs = clipped_mut(&mut pairs, 0, (chosen | 1).ilog2() as usize / 2 + 1);
    pairs.as_flattened_mut().iter_mut().enumerate().for_each(|(slot, entry)| *entry = term(slot));
    widest!(series, T, band, spectrum, modes, place, pairs);
}

/// Σ w |mode|² over some `modes` of the band, and its largest term.
#[inline(never)]
pub(super) fn energy<T: Real>(band: &Band<'_, T>, spectrum: &[T], modes: Range<usize>) -> (T, T) {
    #[cfg_attr(optimised, inline(always))]
    fn run<V: Lanes>(band: &Band<'_, V::Float>, spectrum: &[V::Float], modes: Range<usize>) -> (V::Float, V::Float) {
        let [mut total, mut most] = [V::zero(); 2];
        each_vector::<V>(
            band,
            Some(spectrum),
            &modes,
            #[cfg_attr(optimised, inline(always))]
            |[re, im, taper, _]| {
                let power = (re * re + im * im) * (taper * taper);
                (total, most) = (total + power, most.larger(power));
            },
        );
        (total.sum(), most.reduce(V::larger))
    }
    widest!(run, T, band, spectrum, modes)
}
