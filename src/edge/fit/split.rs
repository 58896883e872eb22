//! Tries two jumps in the place of one that fits badly.
//!
//! Two jumps a few samples apart interfere, so the residual's peaks are not where they are. A search over all pairs
//! of places is the only guess that can be relied on.

use super::knot::{JUMP, Knot, SPIKE, slots};
use super::tidy::{KEEP, RESOLVED, is_pulse};
use super::trace::Trace;
use super::trial::Saved;
use super::{Fit, sweep};
use crate::Real;
use crate::linalg::ldl::Ldl;

/// A jump fits badly if this share of its energy is left near it.
const BAD: f64 = 0.004;
/// The places tried, and their spacing in Nyquist intervals.
const PLACES: usize = 21;
const SPACING: f64 = 0.42;

impl<T: Real> Fit<'_, T> {
    /// The two jumps round `knot` that explain most of the residual, from which it has been taken out.
    #[inline(never)]
    fn best_pair(&mut self, knot: &Knot<T>) -> [Knot<T>; 2] {
        let (step, len) = (T::of(SPACING) * self.band.stretch, self.band.len);
        let place = |index: usize, size: T| {
            let mut place = Knot { offset: knot.offset, split: true, late: true, ..Knot::new(knot.cell, JUMP, size) };
            place.move_by((T::of_usize(index) - T::of_usize(PLACES / 2)) * step, len);
            place
        };
        let (mut sums, mut overlaps) = ([[T::ZERO; 2]; PLACES], [[T::ZERO; 3]; PLACES]);
        for (index, (sums, overlaps)) in sums.iter_mut().zip(&mut overlaps).enumerate() {
            let all = sweep::measure(&self.band, self.spectrum, &place(index, T::ZERO), slots(SPIKE, JUMP));
            let mut products = [T::ZERO; 2 * JUMP + 1];
            sweep::overlaps(&self.band, 0, T::of_usize(index) * step, &mut products);
            (*sums, *overlaps) =
                ([all[SPIKE], all[JUMP]], [products[2 * SPIKE], products[SPIKE + JUMP], -products[2 * JUMP]]);
        }
        self.spend(6 * PLACES);
        // Each jump has its shift term too, or the spacing of the places would cost more than a wrong pair does.
        let [spike, _, jump] = overlaps[0];
        let (mut most, mut best) = (T::ZERO, (0, 0, [T::ZERO; 4]));
        for (a, first) in sums.iter().enumerate() {
            for ((b, second), &[spikes, mixed, jumps]) in sums.iter().enumerate().skip(a).zip(&overlaps).skip(2) {
                let mut matrix = [spike, T::ZERO, jump, spikes, -mixed, spike, mixed, jumps, T::ZERO, jump];
                let (ldl, mut values) = (Ldl::factor(&mut matrix, 4), [first[0], first[1], second[0], second[1]]);
                ldl.forward(&mut values);
                let gain: T = values.iter().enumerate().map(|(column, &value)| ldl.gain(column, value)).sum();
                ldl.backward(&mut values);
                if gain > most && values[0].abs() < values[1].abs() && values[2].abs() < values[3].abs() {
                    (most, best) = (gain, (a, b, values));
                }
            }
        }
        let (a, b, [first_shift, first, second_shift, second]) = best;
        [(a, first_shift, first), (b, second_shift, second)].map(|(index, shift, size)| {
            let mut knot = place(index, size);
            knot.terms[SPIKE] = shift;
            knot.recentre(knot.shift(), self.band.top_frequency, len);
            knot
        })
    }

    /// Puts a pair on trial in the place of each jump that fits badly, once. Tells whether anything changed.
    pub(super) fn split_jumps(&mut self, trace: &Trace<'_, T>) -> bool {
        let mut changed = false;
        for index in 0..self.knots.count {
            let Some(knot) = self.knots.all().get(index).copied() else { break };
            if knot.lead() != JUMP || knot.end || knot.split || knot.merged || self.budget == 0 || self.knots.is_full()
            {
                continue;
            }
            let near = trace.near(knot.cell);
            if near < self.strength(&knot) * T::of(BAD) + T::of(2.0 * KEEP) * self.noise
                || self.has_neighbour(&knot, T::of(5.0))
            {
                continue;
            }

            self.add(&knot, T::ONE);
            let [mut first, mut second] = self.best_pair(&knot);
            self.add(&knot, -T::ONE);
            (first.probation, second.probation) = (near, near);
            if self.gap(first.position(), second.position()) > T::of(RESOLVED) {
                self.open_trial();
                self.exchange(index, &first);
                self.insert(&second);
                changed = true;
            } else if is_pulse(&first, &second) {
                self.open_trial();
                self.exchange(index, &Knot { probation: near, split: true, ..self.merged(&first, &second) });
                changed = true;
            } else {
                crate::slices::set(self.knots.all_mut(), index, Knot { split: true, ..knot });
                if let Some(saved) = self.saved.get_mut(index) {
                    *saved = Saved::of(&Knot { split: true, ..knot });
                }
            }
        }
        changed
    }
}
