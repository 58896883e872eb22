//! Keeps the correction to what the verdict allows.

use super::load::{Frame, Seams};
use super::verdict::is_bad_sample;
use crate::Real;
use crate::edge::fit::band::ramp;
use crate::edge::fit::knot::{JUMP, Kind};
use crate::edge::fit::model::Model;
use crate::edge::fit::noise::{Span, wrap};
use crate::edge::fit::tuning::{FADE_IN, NEAR, RINGING, UNTOUCHED};
use crate::slices::{at, part_mut, set};

/// Samples share a bound in blocks of this many.
const BLOCK: usize = 4;

/// Adds `size` over the distance from `position`, less `core`, to each block's bound. The distance is taken round the
/// `period`.
fn add_ringing<T: Real>(bounds: &mut [T], position: T, size: T, core: T, period: T) {
    let (half, core) = (T::of_usize(BLOCK - 1) * T::of(0.5), core + T::of_usize(BLOCK - 1) * T::of(0.5));
    for (bound, block) in bounds.iter_mut().zip(0..) {
        let distance = (T::of_i32(block * BLOCK as i32) + half - position).abs();
        *bound += size / (distance.min(period - distance) - core).max(T::of(1e-3));
    }
}

/// Turns the `values` that every knot's correction would give into the output. The model's residual holds the samples as
/// they came, and `bounds` is scratch.
///
/// The samples round a knot that is not corrected stay as they came. A `faded` remainder has lost the top of its band,
/// signal and all, so then no sample changes by more than the corrected knots can ring there.
#[inline(never)]
pub(super) fn restrain<T: Real>(
    model: &Model<'_, T>,
    frame: &Frame<T>,
    faded: bool,
    bounds: &mut [T],
    values: &mut [T],
) {
    let (band, knots, before) = (&model.band, model.knots.all(), &*model.residual);
    let (len, open, mut tallest) = (T::of_usize(band.len), frame.seams == Seams::Ends, frame.outside);
    let (period, ringing) = (if open { T::of(4.0) * len } else { len }, T::of(RINGING) * band.stretch);
    let bounded = faded || knots.iter().any(|knot| !knot.sharp);
    let bounds = part_mut(bounds, 0, band.len.div_ceil(BLOCK));
    bounds.fill(T::ZERO);
    for knot in knots {
        let size = knot.sum_from(JUMP) * band.unit();
        if knot.sharp && bounded {
            add_ringing(
                bounds,
                knot.position(),
                ringing * size,
                band.stretch * T::of(0.5) + T::of(2.0) * knot.rounding(band),
                period,
            );
            tallest = tallest.max(size);
        } else if is_bad_sample(knot, model) {
            set(values, knot.place.cell, at(values, knot.place.cell) + knot.size() * len);
        }
    }
    if open {
        // Edges like these may lie just outside.
        add_ringing(bounds, T::of(-0.5), ringing * (tallest + tallest), T::of(-FADE_IN) * band.stretch, len);
        let depth = (T::of(FADE_IN) * band.stretch).min(len * T::of(0.5));
        for distance in -depth.to_i32()..depth.to_i32() {
            let (index, share) = (
                wrap(0, distance, band.len),
                ramp((T::of_i32(distance) + T::of(0.5)).abs() * T::of(1.5) / depth - T::of(0.5)),
            );
            set(values, index, at(before, index) + (at(values, index) - at(before, index)) * share);
        }
    }
    for knot in knots.iter().filter(|knot| !knot.sharp && knot.kind != Kind::End && !is_bad_sample(knot, model)) {
        // What is much smaller than the ringing of the others is not worth keeping that ringing for.
        let size = knot.sum_from(0) * band.unit();
        for (_, index) in Span::of(knot, T::of(UNTOUCHED / NEAR), knots, band).samples(band.len) {
            if size > at(bounds, index / BLOCK) || size == T::ZERO {
                set(values, index, at(before, index));
            }
        }
    }
    if faded {
        for ((values, before), &bound) in values.chunks_mut(BLOCK).zip(before.chunks(BLOCK)).zip(bounds.iter()) {
            for (value, &before) in
                values.iter_mut().zip(before).filter(|(value, before)| (**value - **before).abs() > bound)
            {
                *value = before + if *value > before { bound } else { -bound };
            }
        }
    }
}
