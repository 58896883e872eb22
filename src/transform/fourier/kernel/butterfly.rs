//! Complex transforms of 2, 3, 4, 5 and 8 points.

use core::f64::consts::FRAC_1_SQRT_2;
use core::ops::{Add, Mul, Sub};

use crate::Real;
use crate::simd::Lanes;

/// A complex number in each lane: the real parts, and the imaginary parts.
#[derive(Clone, Copy)]
pub(super) struct Split<V>(pub(super) V, pub(super) V);

impl<V: Lanes> Add for Split<V> {
    type Output = Self;

    #[cfg_attr(optimised, inline(always))]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<V: Lanes> Sub for Split<V> {
    type Output = Self;

    #[cfg_attr(optimised, inline(always))]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl<V: Lanes> Mul for Split<V> {
    type Output = Self;

    #[cfg_attr(optimised, inline(always))]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

impl<V: Lanes> Split<V> {
    #[cfg_attr(optimised, inline(always))]
    fn times(self, literal: f64) -> Self {
        let factor = V::splat(V::Float::of(literal));
        Self(self.0 * factor, self.1 * factor)
    }

    /// `self` - i `other` and `self` + i `other`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn cross(self, other: Self) -> (Self, Self) {
        (Self(self.0 + other.1, self.1 - other.0), Self(self.0 - other.1, self.1 + other.0))
    }
}

const SIN_THIRD: f64 = 0.866_025_403_784_438_6;
const COS_FIFTH: f64 = 0.309_016_994_374_947_45;
const SIN_FIFTH: f64 = 0.951_056_516_295_153_5;
const COS_TWO_FIFTHS: f64 = -0.809_016_994_374_947_5;
const SIN_TWO_FIFTHS: f64 = 0.587_785_252_292_473_1;

/// Replaces x_q by Σ x_t exp(-2πi tq/P).
#[cfg_attr(optimised, inline(always))]
pub(super) fn butterfly<V: Lanes, const P: usize>(x: &mut [Split<V>; P]) {
    match x.as_mut_slice() {
        [a, b] => (*a, *b) = (*a + *b, *a - *b),
        [a, b, c] => {
            let sum = *b + *c;
            (*b, *c) = (*a - sum.times(0.5)).cross((*b - *c).times(SIN_THIRD));
            *a = *a + sum;
        }
        [a, b, c, d] => [*a, *b, *c, *d] = four([*a, *b, *c, *d]),
        [a, b, c, d, e] => {
            let (outer, inner, outer_gap, inner_gap) = (*b + *e, *c + *d, *b - *e, *c - *d);
            (*b, *e) = (*a + outer.times(COS_FIFTH) + inner.times(COS_TWO_FIFTHS))
                .cross(outer_gap.times(SIN_FIFTH) + inner_gap.times(SIN_TWO_FIFTHS));
            (*c, *d) = (*a + outer.times(COS_TWO_FIFTHS) + inner.times(COS_FIFTH))
                .cross(outer_gap.times(SIN_TWO_FIFTHS) - inner_gap.times(SIN_FIFTH));
            *a = *a + outer + inner;
        }
        [a, b, c, d, e, f, g, h] => {
            let (even, odd) = (four([*a, *c, *e, *g]), four([*b, *d, *f, *h]));
            let (first, third) = (eighth_turn(odd[1]), eighth_turn(odd[3]));
            (*a, *e) = (even[0] + odd[0], even[0] - odd[0]);
            (*b, *f) = (even[1] + first, even[1] - first);
            (*c, *g) = even[2].cross(odd[2]);
            (*d, *h) = even[3].cross(third);
        }
        _ => {}
    }
}

/// The same for real x, with only the outputs q ≤ P/2 right.
#[cfg_attr(optimised, inline(always))]
pub(super) fn real_butterfly<V: Lanes, const P: usize>(x: &mut [Split<V>; P]) {
    match x.as_mut_slice() {
        [a, b, c, d] => [*a, *b, *c] = real_four([a.0, b.0, c.0, d.0]),
        [a, b, c, d, e, f, g, h] => {
            let (even, odd) = (real_four([a.0, c.0, e.0, g.0]), real_four([b.0, d.0, f.0, h.0]));
            let first = eighth_turn(odd[1]);
            (a.0, e.0) = (even[0].0 + odd[0].0, even[0].0 - odd[0].0);
            *b = even[1] + first;
            *c = Split(even[2].0, -odd[2].0);
            *d = Split(even[1].0 - first.0, first.1 - even[1].1);
        }
        _ => butterfly(x),
    }
}

#[cfg_attr(optimised, inline(always))]
fn four<V: Lanes>([a, b, c, d]: [Split<V>; 4]) -> [Split<V>; 4] {
    let (first, third) = (a - c).cross(b - d);
    [(a + c) + (b + d), first, (a + c) - (b + d), third]
}

#[cfg_attr(optimised, inline(always))]
fn real_four<V: Lanes>([a, b, c, d]: [V; 4]) -> [Split<V>; 3] {
    [Split((a + c) + (b + d), V::zero()), Split(a - c, d - b), Split((a + c) - (b + d), V::zero())]
}

/// `z` exp(-iπ/4).
#[cfg_attr(optimised, inline(always))]
fn eighth_turn<V: Lanes>(z: Split<V>) -> Split<V> {
    Split(z.0 + z.1, z.1 - z.0).times(FRAC_1_SQRT_2)
}
