//! exp(iωx) at successive modes.

use core::ops::Range;

use crate::real::quick_root;
use crate::simd::Lanes;
use crate::{Complex, Real};

/// A rotation is started afresh after this many modes, before its rounding errors add up.
const RUN: usize = 128;

/// exp(iωx) at mode `k`, for x = `cell` + `offset`.
#[inline(never)]
pub(crate) fn phase<T: Real>(k: usize, cell: usize, offset: T, len: usize) -> Complex<T> {
    inline_phase(k, cell, offset, len)
}

#[cfg_attr(optimised, inline(always))]
fn inline_phase<T: Real>(k: usize, cell: usize, offset: T, len: usize) -> Complex<T> {
    let turns = if k == 1 { cell } else { (k * cell).checked_rem(len).unwrap_or(0) };
    quick_root(turns, T::of_i32(k as i32) * offset, len)
}

/// The phases of one vector of modes.
pub(super) struct Rotor<V> {
    pub re: V,
    pub im: V,
    step: (V, V),
}

impl<V: Lanes> Rotor<V> {
    /// The `modes` in runs, each with a rotor at its start, for x = `cell` + `offset`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn runs(
        modes: Range<usize>,
        (cell, offset): (usize, V::Float),
        len: usize,
    ) -> impl Iterator<Item = (Range<usize>, Self)> {
        // With vectors a run is so short that its two phases must overlap in time. Without, flash counts for more.
        let phase = {
            #[cfg_attr(optimised, inline(always))]
            move |k: usize| if V::WIDTH > 1 { inline_phase(k, cell, offset, len) } else { phase(k, cell, offset, len) }
        };
        let step = phase(1);
        (0..modes.len().div_ceil(RUN)).map(
            #[cfg_attr(optimised, inline(always))]
            move |run| {
                let start = modes.start + run * RUN;
                (start..modes.end.min(start + RUN), Self::new(phase(start), step))
            },
        )
    }

    /// Each lane takes the powers of the `step` that the bits of its index call for.
    #[cfg_attr(optimised, inline(always))]
    fn new(first: Complex<V::Float>, step: Complex<V::Float>) -> Self {
        let mut rotor =
            Self { re: V::splat(first.re), im: V::splat(first.im), step: (V::splat(step.re), V::splat(step.im)) };
        for bit in 0..V::WIDTH.ilog2() {
            let bits: [V::Float; 8] = core::array::from_fn(|lane| Real::of_usize(lane >> bit & 1));
            let (on, (cos, sin)) = (V::padded(&bits, Real::ZERO), rotor.step);
            rotor.step = (on * cos + (V::splat(Real::ONE) - on), on * sin);
            rotor.advance();
            rotor.step = (cos * cos - sin * sin, (cos + cos) * sin);
        }
        rotor
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn advance(&mut self) {
        let (cos, sin) = self.step;
        (self.re, self.im) = (self.re * cos - self.im * sin, self.re * sin + self.im * cos);
    }
}
