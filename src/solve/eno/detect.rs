//! Sorts the cells into smooth ones, rough ones and shocks.

use super::cells::{Kind, Parabola};
use super::limiter::minmod;
use super::ring::{Ring, each_face, range, third_difference};
use crate::Real;
use crate::slices::set;
use crate::solve::Flux;

/// A jump or third difference matters above this many times range / cells. Smaller ones are left to the filter, so what
/// rings is first order in the cell width. Values from 2 to 8 serve alike.
const NOTABLE: f64 = 4.0;
/// Data are unresolved where seventh differences exceed third ones by this factor. A sine reaches it at 5 cells a wave.
const UNRESOLVED: f64 = 2.0;
/// A shock's sides must differ by this fraction of the rise across its cell. Those of a mere slope agree.
const STEEP: f64 = 0.5;
/// If the faces beside a steep one differ by this fraction of its rise, the steeper of them shares the jump.
const LOPSIDED: f64 = 0.1;
/// A side is clean if its third difference is below this fraction of the jump.
const CLEAN: f64 = 0.05;
/// Differences below this many rounding errors mean nothing.
const ROUNDING: f64 = 64.0;
/// The entropy condition is checked at the ends of this many equal parts of a jump.
const CHORD_PARTS: usize = 4;

/// Writes each cell's kind, using `third` as scratch. O(n).
pub(super) fn classify<T: Real>(flux: &impl Flux<T>, values: &[T], third: &mut [T], kinds: &mut [Kind]) {
    let (low, high) = range(values);
    let noise = T::of(ROUNDING) * T::EPSILON * high.max(-low);
    let notable = (T::of(NOTABLE) * (high - low) / T::of_usize(values.len())).max(noise);
    kinds.fill(Kind::Smooth);
    each_face(values, third, |third, cells| *third = third_difference(cells));

    for face in 0..values.len() {
        let u = Ring::new(values, face);
        if is_steepest(u, noise) && is_unresolved(Ring::new(third, face)) {
            let (rising, u) = (u.difference(0) > T::ZERO, u.shifted(mixed_cell(u)));
            let around = Ring::new(kinds, u.index(0));
            if around.at(-1) == Kind::Smooth && around.at(1) == Kind::Smooth && is_shock(flux, u, rising, notable) {
                set(kinds, u.index(0), Kind::Shock);
            }
        }
    }
    mask(kinds, third);
    for face in 0..values.len() {
        let third = Ring::new(third, face);
        if third.at(0).abs() > notable && is_unresolved(third) {
            set(kinds, face, Kind::Rough);
            set(kinds, third.index(1), Kind::Rough);
        }
    }
    close_gaps(kinds);
}

/// Calls `visit` once with each face whose four cells are not all smooth.
#[cfg_attr(optimised, inline(always))]
pub(super) fn each_masked_face(kinds: &[Kind], mut visit: impl FnMut(usize)) {
    for (index, _) in kinds.iter().enumerate().filter(|(_, kind)| **kind != Kind::Smooth) {
        // A face belongs to the first such cell of its stencil.
        let around = Ring::new(kinds, index);
        visit(around.index(1));
        for back in (1..4).take_while(|back| around.at(-back) == Kind::Smooth) {
            visit(around.index(1 - back));
        }
    }
}

/// Zeroes the third differences that reach a cell which is not smooth.
#[inline]
pub(super) fn mask<T: Real>(kinds: &[Kind], third: &mut [T]) {
    each_masked_face(kinds, |face| set(third, face, T::ZERO));
}

/// Whether the face right of the origin is steeper than both of its neighbours.
#[cfg_attr(optimised, inline(always))]
fn is_steepest<T: Real>(u: Ring<'_, T>, noise: T) -> bool {
    let (before, rise, after) = (u.difference(-1), u.difference(0), u.difference(1));
    (rise > noise && rise > before && rise >= after) || (rise < -noise && rise < before && rise <= after)
}

fn is_unresolved<T: Real>(third: Ring<'_, T>) -> bool {
    let seventh = |face: isize| third.third_difference(face) - third.third_difference(face - 1);
    let largest = |of: &dyn Fn(isize) -> T| of(-1).abs().max(of(0).abs()).max(of(1).abs());
    largest(&seventh) > T::of(UNRESOLVED) * largest(&|face| third.at(face))
}

/// Which of the two cells at a steep face holds the jump, 0 or 1.
///
/// With the jump nearly on the face, the mass that the two have beyond their own sides decides.
fn mixed_cell<T: Real>(u: Ring<'_, T>) -> isize {
    let (rise, lean) = (u.difference(0), u.difference(1) - u.difference(-1));
    let deficit = || (Parabola::beside(u, -1).mean - u.at(0)) + (Parabola::beside(u.shifted(1), 1).mean - u.at(1));
    let rightward = if lean.abs() > T::of(LOPSIDED) * rise.abs() { lean } else { deficit() };
    isize::from((rightward > T::ZERO) == (rise > T::ZERO))
}

/// Whether the cell at the origin holds a jump, `rising` or falling, that the equation keeps.
///
/// Characteristics that run into a notable shock carry any blur with them, so it may be fitted while it still forms.
/// A contact or a faint shock must be sharp already, or a steep slope would be turned into a step.
fn is_shock<T: Real>(flux: &impl Flux<T>, u: Ring<'_, T>, rising: bool, notable: T) -> bool {
    let left = u.at(-1) + minmod(u.difference(-2), u.difference(-3));
    let right = u.at(1) - minmod(u.difference(1), u.difference(2));
    let (jump, rise) = (right - left, u.at(1) - u.at(-1));
    if (jump > T::ZERO) != rising || jump.abs() <= T::of(STEEP) * rise.abs() {
        return false;
    }
    let (inflow, outflow) = (flux.value(left), flux.value(right));
    let speed = (outflow - inflow) / jump;
    let slack = T::of(ROUNDING) * T::EPSILON * (inflow.abs() + outflow.abs()) / jump.abs();
    // Oleinik's condition: no part of the jump next to the left state is slower than the whole.
    let keeps_up = |parts: usize| {
        let part = jump * T::of_usize(parts) / T::of_usize(CHORD_PARTS);
        (flux.value(left + part) - inflow) / part >= speed - slack
    };
    let (behind, ahead) = (flux.speed(left), flux.speed(right));
    let admissible = behind >= speed - slack && ahead <= speed + slack && (1..CHORD_PARTS).all(keeps_up);
    let sharp = || u.third_difference(-3).abs().max(u.third_difference(2).abs()) <= T::of(CLEAN) * jump.abs();
    admissible && ((jump.abs() >= notable && behind - ahead > slack) || sharp())
}

/// Makes rough every cell whose kind is not what it was `before`. Repeated, this ends in kinds that never change.
pub(super) fn latch(before: &[Kind], kinds: &mut [Kind]) {
    kinds.iter_mut().zip(before).filter(|(kind, before)| **kind != **before).for_each(|(kind, _)| *kind = Kind::Rough);
    close_gaps(kinds);
}

/// Makes rough every run of smooth cells that is too short to hold a parabola.
fn close_gaps(kinds: &mut [Kind]) {
    for index in 0..kinds.len() {
        let around = Ring::new(kinds, index);
        if around.at(0) != Kind::Smooth && around.at(1) == Kind::Smooth {
            let length = (1..3).find(|length| around.at(length + 1) != Kind::Smooth);
            if let Some(gap) = length.map(|length| [around.index(1), around.index(length)]) {
                gap.into_iter().for_each(|cell| set(kinds, cell, Kind::Rough));
            }
        }
    }
}
