//! Tries two jumps in the place of one that fits badly.
//!
//! Two jumps a few samples apart interfere, so the residual's peaks are not where they are. A search over all pairs
//! of places is the only guess that can be relied on.

use super::knot::{JUMP, Knot, slots};
use super::tidy::{KEEP, RESOLVED, is_pulse};
use super::trace::Trace;
use super::trial::Saved;
use super::{Fit, sweep};
use crate::Real;
use crate::slices::at;

/// A jump fits badly if this share of its energy is left near it.
const BAD: f64 = 0.004;
/// The places tried, and their spacing in Nyquist intervals.
const PLACES: usize = 29;
const SPACING: f64 = 0.3;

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
        let (mut sums, mut overlaps) = ([T::ZERO; PLACES], [T::ZERO; PLACES]);
        for (index, (sum, overlap)) in sums.iter_mut().zip(&mut overlaps).enumerate() {
            *sum = sweep::measure(&self.band, self.spectrum, &place(index, T::ZERO), slots(JUMP, JUMP))[JUMP];
            let mut products = [T::ZERO; 2 * JUMP + 1];
            sweep::overlaps(&self.band, 0, T::of_usize(index) * step, &mut products);
            *overlap = -products[2 * JUMP];
        }
        self.spend(3 * PLACES);
        let (norm, mut most, mut best) = (overlaps[0], T::ZERO, (0, T::ZERO, 0, T::ZERO));
        for (a, &first) in sums.iter().enumerate() {
            for (b, &second) in sums.iter().enumerate().skip(a + 2) {
                let overlap = at(&overlaps, b - a);
                let inverse = T::ONE / (norm * norm - overlap * overlap);
                let (low, high) = ((norm * first - overlap * second) * inverse, (norm * second - overlap * first) * inverse);
                if low * first + high * second > most {
                    (most, best) = (low * first + high * second, (a, low, b, high));
                }
            }
        }
        [place(best.0, best.1), place(best.2, best.3)]
    }

    /// Puts a pair on trial in the place of each jump that fits badly, once. Tells whether anything changed.
    pub(super) fn split_jumps(&mut self, trace: &Trace<'_, T>) -> bool {
        let mut changed = false;
        for index in 0..self.knots.count {
            let Some(knot) = self.knots.all().get(index).copied() else { break };
            if knot.lead() != JUMP || knot.end || knot.split || knot.merged || self.budget == 0 || self.knots.is_full() {
                continue;
            }
            let near = trace.near(knot.cell);
            if near < self.strength(&knot) * T::of(BAD) + T::of(2.0 * KEEP) * self.noise || self.has_neighbour(&knot, T::of(5.0)) {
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
 if let Some(saved) = self.saved.get_mut(index) { *saved = Saved::of(&Knot { split: true, ..knot }); }
}
 }
 changed
    }
}
