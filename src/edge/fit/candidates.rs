//! New knots, from the peaks of the residual.

use super::Fit;
use super::knot::{CORNER, JUMP, Knot, ROUNDING, SPIKE, Seed, short_way, slots};
use super::order::SOFT;
use super::sweep;
use super::trace::{NEAR, Trace};

use crate::Real;
use crate::slices::at_or_zero;

/// One round takes peaks down to this share of the energy of its first; weaker ones wait for a cleaner residual.
const DEPTH: f64 = 0.01;
/// A new knot is put at least this many Nyquist intervals from an old one.
const CLEARANCE: f64 = 2.2;
/// The share of its outermost terms' energy that an end, a spike or a rounded jump may leave undescribed.
const IMPURITY: f64 = 0.01;

impl<T: Real> Fit<'_, T> {
    /// The energy that the shortcomings of the known knots could leave near `position`.
    fn shadow(&self, position: T) -> T {
        let mut shadow = T::ZERO;
        for knot in self.knots.all() {
            let top = knot.top_slot();
            let last =
                |slot: usize| at_or_zero(&knot.terms, slot) * at_or_zero(&knot.terms, slot) * self.band.norm(slot);
            let missed = if knot.end {
                (SPIKE..=CORNER).map(last).sum::<T>() * T::of(IMPURITY)
            } else if knot.lead() == SPIKE {
                (last(0) + last(ROUNDING)) * T::of(IMPURITY)
            } else if knot.capped && knot.has(ROUNDING) && !knot.has(CORNER) {
                // The bend of its phase has been left in the residual.
                last(ROUNDING) * T::of(4.0)
            } else if knot.rounding().abs() > T::of(SOFT) {
                last(ROUNDING) * T::of(IMPURITY)
            } else if top > JUMP + 3 {
                (last(top) + last(top - 1)) * T::of(1e-4)
            } else {
                T::ZERO
            };
            let closeness =
                (self.reach(knot, 0) / (self.gap(knot.position(), position) * self.band.stretch)).min(T::ONE);
            shadow += missed * (closeness * closeness) * (closeness * closeness);
        }
        shadow
    }

    /// The highest peak of the envelope, its height and the energy near it. The peak and its skirts are
    /// marked as taken, by their sign.
    fn take_peak(&self, trace: &mut Trace<'_, T>) -> (Seed<T>, T, T) {
        let places = trace.envelope.iter().copied().enumerate();
        let (cell, height) = places.fold((0, T::ZERO), |best, next| if next.1 > best.1 { next } else { best });
        let (energy, width) = (trace.near(cell), T::of(NEAR) * self.band.blur());
        let (mut moment, mut mass) = (T::ZERO, T::MIN_POSITIVE);
        let radius = (width * T::of(0.75)).to_i32().min(self.band.len as i32 / 4);
        for distance in -radius..radius + 1 {
            let above = (trace.at(cell, distance as isize) - height * T::of(0.2)).max(T::ZERO);
            (moment, mass) = (moment + above * T::of_i32(distance), mass + above);
        }
        for (other, value) in trace.envelope.iter_mut().enumerate() {
            let distance = short_way(T::of_usize(other) - T::of_usize(cell), T::of_usize(self.band.len));
            let far = distance * distance / (width * width);
            if *value * far * far <= height {
                *value = -value.abs();
            }
        }
        (Seed::new(cell, moment / mass, JUMP, T::ZERO), height, energy)
    }

    /// Makes `place` a jump, a corner or a spike, whichever explains most there. On a `retry` it is a jump.
    fn classify(&mut self, place: &Seed<T>, crowded: bool, retry: bool) -> Seed<T> {
        let sums = sweep::measure_plain(&self.band, self.spectrum, (place.cell, place.offset));
        self.spend(1);
        let gain =
            |slot: usize| at_or_zero(&sums, slot - SPIKE) * at_or_zero(&sums, slot - SPIKE) / self.band.norm(slot);
        let other = if gain(SPIKE) > gain(CORNER) { SPIKE } else { CORNER };
        // A jump that is a little out of place looks partly like the other two.
        let lead = if crowded || retry || gain(JUMP) * T::of(2.0) > gain(other) { JUMP } else { other };
        let size = at_or_zero(&sums, lead - SPIKE) / self.band.norm(lead);
        let mut seed = Seed::new(place.cell, place.offset, lead, size);
        if lead == JUMP && !crowded {
            seed.active |= slots(CORNER, CORNER);
        }
        seed
    }

    /// Adds knots at the peaks of the trace, which is used up. Tells whether there were any.
    #[inline(never)]
    pub(super) fn add_candidates(&mut self, trace: &mut Trace<'_, T>) -> bool {
        let (mut added, mut least) = (false, trace.threshold);
        let strongest = self.strongest();
        for _ in 0..self.knots.room.len() + super::FAILURES {
            if trace.highest <= least || self.failures.is_full() || self.budget == 0 {
                break;
            }
            let (mut place, height, energy) = self.take_peak(trace);
            self.spend(2);
            if height <= least {
                break;
            }
            let period = T::of_usize(self.band.len);
            let away = self.knots.all().iter().map(|knot| short_way(place.position() - knot.position(), period));
            let away = away.fold(period, |least, next| if next.abs() < least.abs() { next } else { least })
                / self.band.stretch;
            if away.abs() < T::of(CLEARANCE) {
                let wanted = if away < T::ZERO { T::of(-CLEARANCE) } else { T::of(CLEARANCE) };
                place.offset += (wanted - away) * self.band.stretch;
            }
            // A first failure may have been the fault of a neighbour that has since been mended.
            let failed =
                self.failures.iter().filter(|&&failure| self.gap(failure, place.position()) < T::of(2.5)).count();
            // Ringing that is cut off at the end of a record leaves a misfit there that no knot can explain.
            let at_end = self.knots.all().iter().any(|knot| {
                knot.end
                    && self.gap(knot.position(), place.position()) < T::of(10.0)
                    && energy < T::of(0.002) * strongest
            });
            if failed > 1 || at_end || away.abs() < T::of(0.5) || energy < self.shadow(place.position()) {
                continue;
            }
            if self.knots.is_full() {
                self.knots.overflowed = true;
                // The list may not be reordered during a trial, so a stronger knot waits for the next round.
                match self.knots.weakest(&|knot| self.strength(knot)) {
                    (index, strength) if !added && strength < energy * T::of(0.5) => self.remove(index),
                    _ => break,
                }
            }
            self.open_trial();
            let seed = self.classify(&place, away.abs() < T::of(4.5), failed > 0);

            // The extra terms of a close neighbour may have been standing in for it.
            for index in 0..self.knots.count {
                let close = |other: &Knot<T>| {
                    self.gap(other.position(), seed.position()) < T::of(4.5)
                        && other.top_slot() > CORNER
                        && !other.is_pinned()
                };
                if self.knots.get(index).is_some_and(close) {
                    self.edit(index, &mut Knot::simplify);
                }
            }
            self.insert(&seed, &|knot| knot.probation = energy);
            (added, least) = (true, least.max(height * T::of(DEPTH)));
        }
        added
    }
}
