//! A short cut for the commonest record: a few lone jumps, or none, in white noise.
//!
//! The search would spend a transform on looking at the residual. Here the remainder, which the output needs anyway,
//! is looked at instead.

use super::band::mode;
use super::knot::{JUMP, Knot};
use super::sweep::{self, PLAIN};
use super::trace::COLOURED;
use super::{Fit, steps};
use crate::Real;
use crate::simd::vectorized;
use crate::slices::{at_or_zero, clipped, copy_what_fits, set_if_inside};
use crate::transform::Plan;

/// The second difference of the slopes has √20 times the deviation of white noise, and seldom four times that. A jump
/// that the search could find, of 13 deviations, makes it 24 to 32.
const QUIET: f64 = 19.5;
/// A jump this many variances from zero needs no second look.
const EVIDENT: f64 = 100.0;

/// The largest second difference, over two samples, of `slopes`; at the ends of an `open` record it means nothing.
fn roughness<T: Real>(slopes: &[T], open: bool) -> T {
    let largest = |values: &[T]| {
        let triples = values.iter().zip(clipped(values, 2, usize::MAX)).zip(clipped(values, 4, usize::MAX));
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || T::largest_of(triples.map(|((&left, &middle), &right)| left + right - middle - middle)),
        )
    };
    let len = slopes.len();
    if open {
        return largest(clipped(slopes, 1, len.wrapping_sub(1)));
    }
    let mut seam = [T::ZERO; 8];
    copy_what_fits(clipped(slopes, len.wrapping_sub(4), len), &mut seam);
    copy_what_fits(slopes, &mut seam[4..]);
    largest(slopes).max(largest(&seam))
}

/// What the short cut has found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shortcut {
    /// The record needs the search.
    Missed,
    /// It has no jumps.
    Smooth,
    /// It has only the jumps of the first guess, and the row holds the samples of its remainder, times their number.
    Remainder,
}

impl<T: Real> Fit<'_, T> {
    fn is_plain(&self, knot: &Knot<T>) -> bool {
        knot.active == PLAIN
            && knot.lead() == JUMP
            && self.evidence(knot) > T::of(EVIDENT) * self.variance
            && !self.promises_more(knot)
            && knot.terms[JUMP + 1].abs() < knot.size().abs() * T::of(0.5)
            && !self.has_neighbour(knot, T::of(steps::CLOSE))
    }

    /// Tries the short cut on a settled fit. `row` holds the slopes of the samples.
    #[inline(never)]
    pub(super) fn shortcut(&mut self, plan: &mut Plan<'_, T>, row: &mut [T]) -> Shortcut {
        let (knots, len) = (self.knots.all(), self.band.len);
        let full = self.band.top == len.saturating_sub(1) / 2 && self.band.response.is_none();
        if !full || self.colour > T::of(COLOURED) || self.has_dominant_mode() || self.is_covered() {
            return Shortcut::Missed;
        }
        let limit = T::of(QUIET) * self.deviation(self.variance);
        if knots.iter().all(|knot| knot.end) {
            return if roughness(row, !knots.is_empty()) < limit { Shortcut::Smooth } else { Shortcut::Missed };
        }
        let jumps: T = knots.iter().map(|knot| knot.size().abs()).sum();
        if !knots.iter().all(|knot| self.is_plain(knot))
            || (len % 2 == 0 && mode(self.spectrum, len / 2).re.abs() > jumps + jumps)
        {
            return Shortcut::Missed;
        }
        copy_what_fits(self.spectrum, row);
        set_if_inside(row, len / 2, if len % 2 == 0 { T::ZERO } else { at_or_zero(row, len / 2) });
        for knot in knots {
            sweep::add(&self.band, row, 1..self.band.start, knot, PLAIN, -T::ONE);
        }
        plan.inverse(row);
        steps::differences(row, plan.scratch());
        if roughness(plan.scratch(), false) < limit * T::of_usize(len) { Shortcut::Remainder } else { Shortcut::Missed }
    }
}
