//! The *remainder*: what is left of a signal once the closed forms of its jumps and corners are out.

use super::load::{Frame, Seams};
use super::trust::is_quiet;
use super::verdict::is_bad_sample;
use crate::edge::fit::band::{Gain, SLOTS, energy, ramp, update};
use crate::edge::fit::knot::{CORNER, JUMP, WIDTH, slots};
use crate::edge::fit::model::Model;
use crate::edge::fit::sweep;
use crate::edge::fit::tuning::{BAND_FALL, COLOURED, FADE, SMOOTH, WEAK_GAIN};
use crate::real::root_of_unity;
use crate::reconstruct::singular::subtract_tail;
use crate::slices::{at, copy, set};
use crate::transform::Plan;
use crate::{Complex, Real};

/// Turns down the modes from 0 to `top` where a response is weak, and drops the others.
fn attenuate<T: Real>(spectrum: &mut [T], top: usize, gain: &dyn Fn(usize) -> T) {
    update(spectrum, 0..spectrum.len() / 2 + 1, &mut |k, mode| {
        mode * if k > top { T::ZERO } else { ramp(gain(k) * T::of(1.0 / WEAK_GAIN)) }
    });
}

/// Adds the modes of the line `rise` j / n to a packed spectrum.
fn add_ramp<T: Real>(spectrum: &mut [T], rise: T) {
    let (len, half) = (spectrum.len(), rise / T::of_usize(2 * spectrum.len()));
    update(spectrum, 1..len / 2 + 1, &mut |k, mode| {
        let angle = root_of_unity::<T>(k, 2 * len);
        mode + Complex::new(-half, half * angle.re / angle.im)
    });
    set(spectrum, 0, at(spectrum, 0) + half * T::of_usize(len.saturating_sub(1)));
}

/// Writes the samples of the remainder to `row`, without tones and bad samples. Tells whether its top was faded out.
///
/// Without a fade the remainder is cut off as sharply as the signal was. That is right only for a period whose band ends
/// sharply at Nyquist, and whose knots leave nothing but noise.
pub(super) fn write<T: Real>(
    model: &Model<'_, T>,
    frame: &Frame<T>,
    gain: Gain<'_, T>,
    plan: &mut Plan<'_, T>,
    row: &mut [T],
) -> bool {
    let (band, knots, half) = (&model.band, model.knots.all(), model.band.len / 2);
    copy(model.residual, row);
    for knot in knots {
        if knot.has_closed_form() || is_bad_sample(knot, model) {
            sweep::add(band, row, 1..band.start, knot, slots(0, CORNER), -T::ONE);
            sweep::add(band, row, band.modes(), knot, slots(CORNER + 1, SLOTS), T::ONE);
            if !knot.is_singular() {
                set(row, 0, at(row, 0) - knot.size());
            }
        } else {
            sweep::add_knot(band, row, knot, T::ONE);
        }
    }
    band.weigh(row, true);
    knots.iter().for_each(|knot| subtract_tail(band, row, knot));

    // What is left of the step between the ends of an open record must not be faded. A ramp has that step exactly.
    let rise = knots.first().filter(|_| frame.seams == Seams::Ends).map_or(T::ZERO, |end| {
        // Its terms cancel each other in part, so the step is read from their sum in the middle of the band.
        (T::of(0.25) * end.terms[WIDTH] - end.terms[JUMP] + T::of(4.0) * end.terms[JUMP + 2]) * band.unit()
    });
    let levelled = rise.abs() > T::of(SMOOTH) * band.deviation(model.noise);
    if levelled {
        add_ramp(row, -rise);
    }

    // The taper hides from the fit what a real filter does to the last modes.
    let hidden = (T::of(0.5 * BAND_FALL) * band.end).to_index() + 1;
    let rolls_off =
        energy(row, band.top + 1 - hidden..band.top + 1) > T::of_usize(2 * hidden + 6) * T::of(COLOURED) * model.noise;
    let faded = rolls_off
        || frame.seams != Seams::None
        || !band.is_full()
        || gain.is_some()
        || !knots.iter().all(|knot| is_quiet(knot, model));
    // A zigzag that the knots cannot account for is a tone at Nyquist.
    let (zigzag, terms) = (at(row, half), knots.iter().map(|knot| knot.sum_from(0)).sum::<T>());
    let first = if faded { (T::of(1.0 - FADE) * band.end).to_index() } else { band.top + 1 };
    update(row, first..half + 1, &mut |k, mode| {
        if k > band.top {
            Complex::default()
        } else {
            mode * ramp((band.end - T::of_usize(k)) / (band.end * T::of(FADE)))
        }
    });
    if band.len % 2 == 0 && frame.seams == Seams::None && zigzag.abs() > terms + terms {
        set(row, half, zigzag);
    }
    gain.into_iter().for_each(|gain| attenuate(row, band.top, gain));
    plan.inverse(row);
    if levelled {
        let slope = rise / T::of_usize(band.len);
        row.iter_mut().zip(0..).for_each(|(value, index)| *value += slope * T::of_i32(index));
    }
    faded
}

/// Turns the residual into the samples as they came, with a response undone and without tones.
#[inline(never)]
pub(super) fn restore<T: Real>(model: &mut Model<'_, T>, gain: Gain<'_, T>, plan: &mut Plan<'_, T>) {
    for knot in model.knots.all() {
        sweep::add_knot(&model.band, model.residual, knot, T::ONE);
    }
    model.band.weigh(model.residual, true);
    gain.into_iter().for_each(|gain| attenuate(model.residual, model.band.top, gain));
    plan.inverse(model.residual);
}
