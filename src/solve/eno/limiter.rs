//! Slope limiters.

use super::ring::Ring;
use crate::Real;

/// The one nearer to zero if the signs agree, and otherwise zero.
#[cfg_attr(optimised, inline(always))]
pub(super) fn minmod<T: Real>(a: T, b: T) -> T {
    a.min(b).max(T::ZERO) + a.max(b).min(T::ZERO)
}

/// Van Leer's monotonised central slope, from the differences on the two sides of a cell.
#[cfg_attr(optimised, inline(always))]
pub(super) fn monotonised_central<T: Real>(a: T, b: T) -> T {
    minmod(T::of(0.5) * (a + b), T::of(2.0) * minmod(a, b))
}

/// Limits the two states at the face right of the origin: (3.11) and (3.12), with `allowance` = MΔx².
#[inline]
pub(super) fn total_variation_bounded<T: Real>(u: Ring<'_, T>, [left, right]: [T; 2], allowance: T) -> [T; 2] {
    let limit = |increment: T, outer: T| {
        if increment.abs() <= allowance { increment } else { minmod(increment, minmod(u.difference(0), outer)) }
    };
    [u.at(0) + limit(left - u.at(0), u.difference(-1)), u.at(1) - limit(u.at(1) - right, u.difference(1))]
}
