//! Tries two jumps in the place of one that fits badly.
//!
//! Two jumps a few samples apart interfere, so the residual's peaks are not where they are. A search over all pairs
//! of places is the only guess that can be relied on.

use super::knot::{JUMP, Knot, SPIKE, Seed};
use super::steps::CLOSE;
use super::tidy::{KEEP, RESOLVED, is_pulse};
use super::trace::Trace;
use super::{Fit, sweep};
use crate::Real;
use crate::linalg::ldl::Ldl;
use crate::slices::{at_or_zero, copy_what_fits, take_up_to};

/// A jump fits badly if this share of its energy is left near it.
const BAD: f64 = 0.004;
/// It is split only if what is left is at least this share of the highest peak of the residual. Beside a much larger
/// misfit the jump has not settled, and a small second one would stand in for its change of slope.
const URGENT: f64 = 0.1;
/// The places tried, and their spacing in Nyquist intervals.
const PLACES: usize = 21;
const SPACING: f64 = 0.42;

impl<T: Real> Fit<'_, T> {
    /// The two jumps round a knot that explain most of the residual, to which the knot has been given back.
    #[inline(never)]
    fn best_pair(&mut self, index: usize) -> [Seed<T>; 2] {
        let (spacing, mut rest) = (T::of(SPACING) * self.band.stretch, &mut *self.triangle);
        let (sums, overlaps) = (take_up_to(&mut rest, 2 * PLACES), take_up_to(&mut rest, 3 * PLACES));
        let offset = |place: usize| (T::of_usize(place) - T::of_usize(PLACES / 2)) * spacing;
        let (cell, centre) = self.knots.get(index).map_or((0, T::ZERO), |knot| (knot.cell, knot.offset));
        for (place, (sums, overlaps)) in sums.chunks_exact_mut(2).zip(overlaps.chunks_exact_mut(3)).enumerate() {
            let here = (cell, centre + offset(place));
            copy_what_fits(&sweep::measure_plain(&self.band, self.spectrum, here), sums);
            let mut products = [T::ZERO; 2 * JUMP + 1];
            sweep::overlaps(&self.band, 0, T::of_usize(place) * spacing, &mut products);
            copy_what_fits(&products[2 * SPIKE..], overlaps);
        }
        // Each jump has its shift term too, or the spacing of the places would cost more than a wrong pair does.
        let (spike, jump) = (self.band.norm(SPIKE), self.band.norm(JUMP));
        let (mut most, mut best) = (T::ZERO, [Seed::new(cell, centre, JUMP, T::ZERO); 2]);
        for a in 0..PLACES {
            for b in a + 2..PLACES {
                let [spikes, mixed, jumps] = [0, 1, 2].map(|entry| at_or_zero(overlaps, 3 * (b - a) + entry));
                let mut matrix = [spike, T::ZERO, jump, spikes, -mixed, spike, mixed, -jumps, T::ZERO, jump];
                let mut values = [
                    at_or_zero(sums, 2 * a),
                    at_or_zero(sums, 2 * a + 1),
                    at_or_zero(sums, 2 * b),
                    at_or_zero(sums, 2 * b + 1),
                ];
                let gain = Ldl::factor(&mut matrix, 4).solve(&mut values);
                let (first, second) = (-values[0] / values[1], -values[2] / values[3]);
                if gain > most && first.abs() < T::ONE && second.abs() < T::ONE {
                    let seed = |place: usize, shift: T, size: T| {
                        Seed::new(cell, centre + offset(place) + shift / self.band.top_frequency, JUMP, size)
                    };
                    (most, best) = (gain, [seed(a, first, values[1]), seed(b, second, values[3])]);
                }
            }
        }
        self.spend(4 * PLACES + PLACES * PLACES * 64 / self.band.len.max(1));
        best
    }

    /// Puts a pair on trial in the place of a jump that leaves the energy `near` it. Tells whether it did.
    #[inline(never)]
    fn split(&mut self, index: usize, near: T) -> bool {
        self.add(index, T::ONE);
        let [first, second] = self.best_pair(index);
        self.add(index, -T::ONE);
        let resolved = self.gap(first.position(), second.position()) > T::of(RESOLVED);
        if !resolved && !is_pulse(&first, &second) {
            // Rounding will describe it.
            self.knots.get_mut(index).into_iter().for_each(|knot| knot.split = true);
            self.saved.get_mut(index).into_iter().for_each(|saved| saved.split = true);
            return false;
        }
        let mark =
            |knot: &mut Knot<T>| (knot.split, knot.late, knot.merged, knot.probation) = (true, true, !resolved, near);
        let (first, len) = (if resolved { first } else { self.merged(&first, &second) }, self.band.len);
        self.open_trial();
        self.edit(index, &mut |knot| {
            knot.plant(&first, len);
            mark(knot);
        });
        if resolved {
            self.insert(&second, &mark);
        }
        true
    }

    /// Tries to split each jump that fits badly, once. Tells whether anything changed.
    #[inline(never)]
    pub(super) fn split_jumps(&mut self, trace: &Trace<'_, T>) -> bool {
        let mut changed = false;
        for index in 0..self.knots.count {
            let Some(knot) = self.knots.get(index) else { break };
            let untried = knot.lead() == JUMP && !knot.end && !knot.split && !knot.merged;
            let near = trace.near(knot.cell);
            let bad = near > self.strength(knot) * T::of(BAD) + T::of(2.0 * KEEP) * self.noise
                && near > T::of(URGENT) * trace.highest;
            if untried && bad && self.budget > 0 && !self.knots.is_full() && !self.has_neighbour(knot, T::of(CLOSE)) {
                changed |= self.split(index, near);
            }
        }
        changed
    }
}
