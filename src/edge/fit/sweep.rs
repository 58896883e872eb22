//! The inner loops: one pass over the band for one knot.

use core::ops::Range;

use super::band::{Band, parts, parts_mut};
use super::knot::{CORNER, JUMP, Knot, SLOTS, SPIKE, slots};
use super::lanes::{LANES, Lanes, Rotor};
use crate::real::{root_between, round};
use crate::simd::vectorized;
use crate::slices::{at, part, part_mut};
use crate::{Complex, Real};

/// A rotation is started afresh after this many modes, before its rounding errors add up.
const RUN: usize = 128;

/// The slots of a jump with a change of slope, for which the loops are unrolled.
pub(super) const PLAIN: u16 = slots(SPIKE, CORNER);

/// exp(iωx) at mode `k`, for x = `cell` + `offset`.
#[inline(never)]
pub(crate) fn phase<T: Real>(k: usize, cell: usize, offset: T, len: usize) -> Complex<T> {
    let extra = T::of_usize(k) * offset;
    let whole = round(extra);
    let turns = if k == 1 { cell } else { (k * cell).checked_rem(len).unwrap_or(0) };
    root_between((turns as i32).wrapping_add(whole), extra - T::of_i32(whole), len)
}

/// The `modes` in runs, each with exp(iωx) at its start.
#[cfg_attr(optimised, inline(always))]
fn runs<T: Real>(
    modes: Range<usize>,
    cell: usize,
    offset: T,
    len: usize,
) -> impl Iterator<Item = (Range<usize>, Rotor<T>)> {
    let step = phase(1, cell, offset, len);
    (0..modes.len().div_ceil(RUN)).map(
        #[cfg_attr(optimised, inline(always))]
        move |run| {
            let start = modes.start + run * RUN;
            (start..modes.end.min(start + RUN), Rotor::new(phase(start, cell, offset, len), step))
        },
    )
}

/// Calls `visit` on the real parts, the imaginary parts, the tapers and the ratios of some `modes`, one vector at a
/// time. The last one is padded with modes of no weight.
#[cfg_attr(optimised, inline(always))]
fn each_vector<T: Real>(
    band: &Band<'_, T>,
    spectrum: Option<&[T]>,
    modes: &Range<usize>,
    mut visit: impl FnMut([Lanes<T>; 4]),
) {
    let (tapers, ratios) = (band.tapers(modes), band.ratios(modes));
    let (re, im) = spectrum.map_or((tapers, tapers), |spectrum| parts(spectrum, modes));
    let load = {
        #[cfg_attr(optimised, inline(always))]
        |re: &[T], im: &[T], tapers: &[T], ratios: &[T]| {
            [
                Lanes::load(re, T::ZERO),
                Lanes::load(im, T::ZERO),
                Lanes::load(tapers, T::ZERO),
                Lanes::load(ratios, T::ONE),
            ]
        }
    };
    let weights = tapers.chunks_exact(LANES).zip(ratios.chunks_exact(LANES));
    for ((re, im), (tapers, ratios)) in re.chunks_exact(LANES).zip(im.chunks_exact(LANES)).zip(weights) {
        visit(load(re, im, tapers, ratios));
    }
    let whole = tapers.len() / LANES * LANES;
    if whole < tapers.len() {
        let rest = |values| part(values, whole, usize::MAX);
        visit(load(rest(re), rest(im), rest(tapers), rest(ratios)));
    }
}

/// Calls `visit` with exp(iωx) times the spectrum, if there is one, and with the weight and the ratio, over the band.
#[cfg_attr(optimised, inline(always))]
fn demodulate<T: Real>(
    band: &Band<'_, T>,
    spectrum: Option<&[T]>,
    (cell, offset): (usize, T),
    mut visit: impl FnMut([Lanes<T>; 4]),
) {
    for (run, mut rotor) in runs(band.modes(), cell, offset, band.len) {
        each_vector(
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
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || {
            let mut totals = [[Lanes::splat(T::ZERO); 2]; SLOTS];
            let totals = part_mut(&mut totals, 0, sums.len().div_ceil(2));
            demodulate(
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
        },
    );
}

/// The weighted inner products of the spectrum with the [`PLAIN`] functions of a knot at `place`.
#[inline(never)]
pub(super) fn measure_plain<T: Real>(band: &Band<'_, T>, spectrum: &[T], place: (usize, T)) -> [T; 3] {
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || {
            let [mut spike, mut jump, mut corner] = [Lanes::splat(T::ZERO); 3];
            demodulate(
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
        },
    )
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
fn add_shape<T: Real>(
    band: &Band<'_, T>,
    spectrum: &mut [T],
    modes: Range<usize>,
    (cell, offset): (usize, T),
    shape: impl Fn(Lanes<T>) -> (Lanes<T>, Lanes<T>),
) {
    for (run, mut rotor) in runs(modes, cell, offset, band.len) {
        let (re, im) = parts_mut(spectrum, &run);
        let ratios = band.ratios(&run);
        let len = re.len().min(im.len()).min(ratios.len());
        let (mut re, mut im) =
            (part_mut(re, 0, len).chunks_exact_mut(LANES), part_mut(im, 0, len).chunks_exact_mut(LANES));
        let mut ratios = part(ratios, 0, len).chunks_exact(LANES);
        let mut add = {
            #[cfg_attr(optimised, inline(always))]
            |re: &mut [T], im: &mut [T], ratios: &[T]| {
                let (even, odd) = shape(Lanes::load(ratios, T::ONE));
                (Lanes::load(re, T::ZERO) + even * rotor.re + odd * rotor.im).store(re);
                (Lanes::load(im, T::ZERO) + odd * rotor.re - even * rotor.im).store(im);
                rotor.advance();
            }
        };
        for ((re, im), ratios) in re.by_ref().zip(im.by_ref()).zip(ratios.by_ref()) {
            add(re, im, ratios);
        }
        if len / LANES * LANES < len {
            add(re.into_remainder(), im.into_remainder(), ratios.remainder());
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
    let term = |slot: usize| if chosen & slots(slot, slot) == 0 { T::ZERO } else { at(terms, slot) * factor };
    if chosen & !PLAIN == 0 {
        let (spike, jump, corner) = (term(SPIKE), -term(JUMP), term(CORNER));
        return vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                let (spike, jump, corner) = (Lanes::splat(spike), Lanes::splat(jump), Lanes::splat(corner));
                add_shape(
                    band,
                    spectrum,
                    modes,
                    place,
                    #[cfg_attr(optimised, inline(always))]
                    |s| (spike - corner * s * s, jump * s),
                );
            },
        );
    }
    let mut pairs = [(T::ZERO, T::ZERO); SLOTS.div_ceil(2)];
    let pairs = part_mut(&mut pairs, 0, (chosen | 1).ilog2() as usize / 2 + 1);
    for (index, pair) in pairs.iter_mut().enumerate() {
        *pair = (term(2 * index), term(2 * index + 1));
    }
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || {
            add_shape(
                band,
                spectrum,
                modes,
                place,
                #[cfg_attr(optimised, inline(always))]
                |s| {
                    let (zero, square) = (Lanes::splat(T::ZERO), s * s);
                    let (mut even, mut odd) = (zero, zero);
                    for &(low, high) in pairs.iter().rev() {
                        (even, odd) = (Lanes::splat(low) - even * square, Lanes::splat(high) - odd * square);
                    }
                    ((zero - even) / square, odd / s)
                },
            );
        },
    );
}

/// Σ w |mode|² over some `modes` of the band, and its largest term.
#[inline(never)]
pub(super) fn energy<T: Real>(band: &Band<'_, T>, spectrum: &[T], modes: Range<usize>) -> (T, T) {
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || {
            let [mut total, mut most] = [Lanes::splat(T::ZERO); 2];
            each_vector(
                band,
                Some(spectrum),
                &modes,
                #[cfg_attr(optimised, inline(always))]
                |[re, im, taper, _]| {
                    let power = (re * re + im * im) * (taper * taper);
                    (total, most) = (total + power, most.max(power));
                },
            );
            (total.sum(), most.largest())
        },
    )
}
