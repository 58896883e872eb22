//! The inner loops: one pass over the band for one knot.

use core::ops::Range;

use super::band::{Band, parts, parts_mut};
use super::knot::{CORNER, JUMP, Knot, ROUNDING, SLOTS, SPIKE, slots};
use super::lanes::{LANES, Lanes, Rotor};
use crate::real::{root_between, round};
use crate::simd::vectorized;
use crate::slices::{part, part_mut};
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
    root_between((k * cell + len).wrapping_add_signed(whole as isize), extra - T::of_i32(whole), len)
}

/// The `modes` in runs, each with exp(iωx) at its start.
#[inline(always)]
fn runs<T: Real>(
    modes: Range<usize>,
    cell: usize,
    offset: T,
    len: usize,
) -> impl Iterator<Item = (Range<usize>, Rotor<T>)> {
    let step = phase(1, cell, offset, len);
    (0..modes.len().div_ceil(RUN)).map(
        #[inline(always)]
        move |run| {
            let start = modes.start + run * RUN;
            (start..modes.end.min(start + RUN), Rotor::new(phase(start, cell, offset, len), step))
        },
    )
}

/// Calls `visit` on the columns, one vector at a time. The last one is padded with the `fills`.
#[inline(always)]
fn each_vector<T: Real, const K: usize>(columns: [&[T]; K], fills: [T; K], mut visit: impl FnMut([Lanes<T>; K])) {
    let len = columns.iter().fold(usize::MAX, |len, column| len.min(column.len()));
    for vector in 0..len / LANES {
        let start = vector * LANES;
        visit(core::array::from_fn(|c| Lanes::load(part(columns[c], start, start + LANES), fills[c])));
    }
    if len % LANES != 0 {
        visit(core::array::from_fn(|c| Lanes::load(part(columns[c], len - len % LANES, len), fills[c])));
    }
}

/// `sums[i]` = Σ w Re(z (is)^(i - 2 `below`)) over the band, with z = exp(iωx) times the spectrum, if there is one.
#[inline(always)]
fn moments<T: Real, const MOST: usize>(
    band: &Band<'_, T>,
    spectrum: Option<&[T]>,
    (cell, offset): (usize, T),
    below: usize,
    sums: &mut [T],
) {
    let mut totals = [Lanes::splat(T::ZERO); MOST];
    let totals = part_mut(&mut totals, 0, sums.len());
    for (run, mut rotor) in runs(band.modes(), cell, offset, band.len) {
        let (tapers, ratios) = (band.tapers(&run), band.ratios(&run));
        let (re, im) = spectrum.map_or((tapers, tapers), |spectrum| parts(spectrum, &run));
        each_vector(
            [re, im, tapers, ratios],
            [T::ZERO, T::ZERO, T::ZERO, T::ONE],
            #[inline(always)]
            |[re, im, taper, s]| {
                let (mut x, mut y) = (rotor.re, rotor.im);
                if spectrum.is_some() {
                    (x, y) = (re * x - im * y, re * y + im * x);
                }
                let (mut power, square) = (taper * taper, s * s);
                for _ in 0..below {
                    power = power / square;
                }
                y = y * s;
                for pair in totals.chunks_mut(2) {
                    for (total, part) in pair.iter_mut().zip([x, y]) {
                        *total = *total + part * power;
                    }
                    power = power * square;
                }
                rotor.advance();
            },
        );
    }
    for (index, (sum, total)) in sums.iter_mut().zip(totals).enumerate() {
        *sum = if (index + 2 * below + 1) & 2 == 0 { total.sum() } else { -total.sum() };
    }
}

/// [`moments`] for any number of sums: one copy for all that is not [`PLAIN`].
#[inline(never)]
fn any_moments<T: Real>(band: &Band<'_, T>, spectrum: Option<&[T]>, place: (usize, T), below: usize, sums: &mut [T]) {
    vectorized(
        #[inline(always)]
        || moments::<T, { 2 * SLOTS }>(band, spectrum, place, below, sums),
    );
}

/// The weighted inner products of the spectrum with the functions in the `wanted` slots of a knot.
#[inline(never)]
pub(super) fn measure<T: Real>(band: &Band<'_, T>, spectrum: &[T], knot: &Knot<T>, wanted: u16) -> [T; SLOTS] {
    let (mut sums, place) = ([T::ZERO; SLOTS], (knot.cell, knot.offset));
    if wanted & !PLAIN == 0 {
        vectorized(
            #[inline(always)]
            || moments::<T, 3>(band, Some(spectrum), place, 0, &mut sums[SPIKE..=CORNER]),
        );
    } else {
        any_moments(band, Some(spectrum), place, 1, part_mut(&mut sums, 0, (wanted | 1).ilog2() as usize + 1));
    }
    sums
}

/// For knots a and b with x_a - x_b = `cell` + `offset`: the inner product of slot p of a with slot q of b is
/// (-1)^q `sums[p + q]`.
pub(super) fn overlaps<T: Real>(band: &Band<'_, T>, cell: usize, offset: T, sums: &mut [T]) {
    any_moments(band, None, (cell, offset), 2, sums);
}

/// Adds exp(-iωx) (even + i odd) to the modes, where `shape` gives (even, odd) from s.
#[inline(always)]
fn add_shape<T: Real>(
    band: &Band<'_, T>,
    spectrum: &mut [T],
    modes: Range<usize>,
    knot: &Knot<T>,
    shape: impl Fn(Lanes<T>) -> (Lanes<T>, Lanes<T>),
) {
    for (run, mut rotor) in runs(modes, knot.cell, knot.offset, band.len) {
        let (re, im) = parts_mut(spectrum, &run);
        let ratios = band.ratios(&run);
        let len = re.len().min(im.len()).min(ratios.len());
        let (mut re, mut im) =
            (part_mut(re, 0, len).chunks_exact_mut(LANES), part_mut(im, 0, len).chunks_exact_mut(LANES));
        let mut ratios = part(ratios, 0, len).chunks_exact(LANES);
        let mut add = {
            #[inline(always)]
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
        if len % LANES != 0 {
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
    let chosen = chosen & knot.active;
    let term = |slot: usize| {
        let term = crate::slices::at(&knot.terms, slot);
        if chosen & slots(slot, slot) == 0 { T::ZERO } else { term * factor }
    };
    if chosen & !PLAIN == 0 {
        let (spike, jump, corner) = (term(SPIKE), -term(JUMP), term(CORNER));
        return vectorized(
            #[inline(always)]
            || {
                let (spike, jump, corner) = (Lanes::splat(spike), Lanes::splat(jump), Lanes::splat(corner));
                add_shape(
                    band,
                    spectrum,
                    modes,
                    knot,
                    #[inline(always)]
                    |s| (spike - corner * s * s, jump * s),
                );
            },
        );
    }
    let pairs: [(T, T); SLOTS.div_ceil(2)] = core::array::from_fn(|pair| (term(2 * pair), term(2 * pair + ROUNDING)));
    let pairs = part(&pairs, 0, knot.top_slot() / 2 + 1);
    vectorized(
        #[inline(always)]
        || {
            add_shape(
                band,
                spectrum,
                modes,
                knot,
                #[inline(always)]
                |s| {
                    let (zero, square) = (Lanes::splat(T::ZERO), s * s);
                    let (even, odd) = pairs.iter().rev().fold((zero, zero), |(even, odd), &(low, high)| {
                        (Lanes::splat(low) - even * square, Lanes::splat(high) - odd * square)
                    });
                    ((zero - even) / square, odd / s)
                },
            );
        },
    );
}

/// Σ w |mode|² over some `modes` of the band.
#[inline(never)]
pub(super) fn energy<T: Real>(band: &Band<'_, T>, spectrum: &[T], modes: Range<usize>) -> T {
    let ((re, im), tapers) = (parts(spectrum, &modes), band.tapers(&modes));
    vectorized(
        #[inline(always)]
        || {
            let mut total = Lanes::splat(T::ZERO);
            each_vector(
                [re, im, tapers],
                [T::ZERO; 3],
                #[inline(always)]
                |[re, im, taper]| total = total + (re * re + im * im) * (taper * taper),
            );
            total.sum()
        },
    )
}
