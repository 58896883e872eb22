//! Merges, changes and drops knots that the fit has shown to be wrong.

use super::Fit;
use super::knot::{CORNER, JUMP, Knot, ROUNDING, SLOTS, SPIKE, Seed, short_way, slots};

use super::steps::CLOSE;
use super::trace::Trace;
use crate::Real;

/// Two edges closer than this many Nyquist intervals fit well with wildly wrong heights.
pub(super) const RESOLVED: f64 = 1.55;
/// The same, for an edge and a spike or the end of a record.
const FROM_PINNED: f64 = 2.5;
/// A knot stays in the fit while its lead term is this many variances from zero.
pub(super) const KEEP: f64 = 16.0;
/// A jump below this share of its corner term, which is the slope's change over a tenth of a sample, is a corner.
const SLIGHT: f64 = 0.3;
/// A jump that is rounded by this much has been through a real channel.
const LOSSY: f64 = 0.02;

/// Whether two jumps mostly undo each other.
pub(super) fn is_pulse<T: Real>(first: &Seed<T>, second: &Seed<T>) -> bool {
    (first.size + second.size).abs() < T::of(0.5) * first.size.abs().max(second.size.abs())
}

impl<T: Real> Fit<'_, T> {
    fn too_close(&self, first: &Knot<T>, second: &Knot<T>) -> bool {
        let limit = if first.is_pinned() || second.is_pinned() { T::of(FROM_PINNED) } else { T::of(RESOLVED) };
        self.apart(first, second) < limit
    }

    /// Whether one of the knots is too close to another.
    pub(super) fn collides(&self, knot: &Knot<T>) -> bool {
        self.knots.all().iter().filter(|other| self.too_close(knot, other)).count() > 1
    }

    /// One knot for two jumps that cannot be told apart: a rounded step, or a spike if they make a pulse.
    #[inline(never)]
    pub(super) fn merged(&self, first: &Seed<T>, second: &Seed<T>) -> Seed<T> {
        let apart = short_way(second.position() - first.position(), T::of_usize(self.band.len));
        let (low, high) = (first.size, second.size);
        let offset = first.offset + apart * high.abs() / (low.abs() + high.abs());
        if is_pulse(first, second) {
            return Seed::new(first.cell, offset, SPIKE, (low - high) * T::of(0.5) * apart * self.band.top_frequency);
        }
        Seed { active: slots(ROUNDING, CORNER), ..Seed::new(first.cell, offset, JUMP, low + high) }
    }

    /// Replaces the first pair that is too close by one knot. Tells whether there was one.
    #[inline(never)]
    pub(super) fn merge_pair(&mut self) -> bool {
        let knots = self.knots.all();
        let mut pairs = knots
            .iter()
            .enumerate()
            .flat_map(|(b, second)| knots.iter().take(b).enumerate().map(move |(a, first)| (a, first, b, second)));
        let Some((a, first, b, second)) = pairs.find(|(_, first, _, second)| self.too_close(first, second)) else {
            return false;
        };
        let (ours, theirs) = (self.strength(first), self.strength(second));
        let comparable = ours.min(theirs) > ours.max(theirs) * T::of(0.02);
        if first.is_pinned() || second.is_pinned() || first.lead() != JUMP || second.lead() != JUMP || !comparable {
            self.reject(if second.end || (ours < theirs && !first.end) { a } else { b });
            return true;
        }
        let merged = self.merged(&first.seed(), &second.seed());
        self.reject(b);
        self.reject(a);
        self.insert(&merged, &|knot| knot.merged = true);
        true
    }

    /// The lead that a knot should have and the phase to move it by, if its terms show it to be of another kind.
    ///
    /// A corner is a jump of height zero, whose position is then a double root and converges slowly. So it is fitted
    /// as a kind of its own.
    fn other_kind(&self, knot: &Knot<T>) -> Option<(usize, T)> {
        let [_, rounding, spike, jump, corner, ..] = knot.terms;
        match knot.lead() {
            JUMP if !knot.end && knot.top_slot() == CORNER && jump.abs() * T::of(0.6) < corner.abs() => {
                let doubt = T::of(6.0) * (knot.variances[1] * self.variance).sqrt();
                (jump.abs() < T::of(SLIGHT) * corner.abs() || jump * jump < doubt * corner.abs())
                    .then_some((CORNER, -jump / corner))
            }
            CORNER if knot.has(SPIKE) && !knot.promoted => {
                // The two sides then cross twice, at ±phase. The rounding term tells at which they really meet.
                let square = T::of(-2.0) * spike / corner;
                let side = if rounding * corner < T::ZERO { -T::ONE } else { T::ONE };
                (square > T::of(2.0 * SLIGHT * SLIGHT)).then(|| (JUMP, square.sqrt().min(T::of(3.0)) * side))
            }
            _ => None,
        }
    }

    /// Whether one of the knots has another `within` so many Nyquist intervals.
    #[inline(never)]
    pub(super) fn has_neighbour(&self, knot: &Knot<T>, within: T) -> bool {
        self.knots.all().iter().filter(|other| self.apart(other, knot) < within).count() > 1
    }

    /// Whether a knot is close to an end of the record.
    #[inline(never)]
    pub(super) fn is_near_end(&self, knot: &Knot<T>) -> bool {
        self.knots.all().iter().any(|other| other.end && self.apart(other, knot) < T::of(8.0))
    }

    /// Whether a knot is under this `share` of the size of one close by, or was found late beside an end.
    #[inline(never)]
    pub(super) fn is_satellite(&self, knot: &Knot<T>, share: T) -> bool {
        let outshines = |other: &Knot<T>| {
            !other.end && knot.size().abs() < share * other.size().abs() && self.apart(other, knot) < T::of(6.0)
        };
        (knot.late && self.is_near_end(knot)) || self.knots.all().iter().any(outshines)
    }

    /// Changes the kind of the knots that need it. Tells whether any did.
    #[inline(never)]
    pub(super) fn reclassify(&mut self) -> bool {
        let (mut changed, frequency, len) = (false, self.band.top_frequency, self.band.len);
        for index in 0..self.knots.count {
            let Some(knot) = self.knots.get(index) else { break };
            let crowded = self.has_neighbour(knot, T::of(CLOSE));
            match self.other_kind(knot) {
                // So close to another knot, a free slope means nothing.
                Some((CORNER, _)) if crowded => self.edit(index, &mut |knot| {
                    knot.capped = true;
                    knot.keep(slots(SPIKE, JUMP));
                }),
                Some((lead, phase)) => self.edit(index, &mut |knot| {
                    (knot.lead, knot.promoted) = (lead as u8, knot.promoted || lead == JUMP);
                    knot.recentre(phase, frequency, len);
                    knot.keep(slots(lead - 1, SLOTS - 1));
                }),
                // The neighbour for whose sake it had no change of slope is gone.
                None if knot.lead() == JUMP && !knot.has(CORNER) && !knot.capped && !crowded => {
                    self.edit(index, &mut |knot| knot.active |= slots(CORNER, CORNER));
                }
                None => continue,
            }
            changed = true;
        }
        changed
    }

    /// Takes the change of slope from a rounded jump that does not fit exactly, if it is smaller than the rounding.
    /// A causal loss bends the phase about as much as it weakens the top of the band, and would be taken for a kink
    /// that starts before the edge. Tells whether there was one.
    #[inline(never)]
    pub(super) fn straighten(&mut self, trace: &Trace<'_, T>) -> bool {
        let lossy = |knot: &Knot<T>| {
            let slight = knot.top_slot() == CORNER && knot.terms[CORNER].abs() < knot.terms[ROUNDING].abs();
            !knot.end && slight && knot.rounding() > T::of(LOSSY) && trace.near(knot.cell) > T::of(KEEP) * self.noise
        };
        let Some(index) = self.knots.all().iter().position(lossy) else { return false };
        self.edit(index, &mut |knot| {
            knot.capped = true;
            knot.keep(slots(ROUNDING, JUMP));
        });
        true
    }

    /// The square of a knot's lead term in units of its own variance, for unit noise.
    #[inline(never)]
    pub(super) fn evidence(&self, knot: &Knot<T>) -> T {
        if knot.lead() == SPIKE {
            self.strength(knot) * T::of(0.5)
        } else if knot.variances[0] > T::ZERO {
            knot.size() * knot.size() / knot.variances[0]
        } else {
            T::ZERO
        }
    }

    /// Drops the weakest knot, if it is insignificant, wild, or a corner that does not fit. Tells whether it was.
    #[inline(never)]
    pub(super) fn prune(&mut self, trace: &Trace<'_, T>) -> bool {
        // The first guess can take a change of slope for a second jump. A real one is found again, and tried.
        let hasty = |knot: &Knot<T>| {
            !knot.late
                && self.is_satellite(knot, if knot.capped { T::of(0.45) } else { T::of(0.25) })
                && trace.near(knot.cell) > self.strength(knot) * T::of(0.003) + T::of(KEEP) * self.noise
        };
        // A jump that is most of a sample out of place can pass for a poor corner.
        let poor = |knot: &Knot<T>| {
            knot.lead() == CORNER
                && trace.near(knot.cell) > (T::of(KEEP) * self.noise).max(self.strength(knot) * T::of(0.03))
        };
        let (index, evidence) = self
            .knots
            .weakest(&|knot| if knot.is_wild() || poor(knot) || hasty(knot) { T::ZERO } else { self.evidence(knot) });
        if evidence >= T::of(KEEP) * self.noise {
            return false;
        }
        // A jump that lost its change of slope to a false neighbour may have it again.
        if self.knots.get(index).is_some_and(|knot| !knot.late) {
            self.knots.all_mut().iter_mut().for_each(|knot| knot.capped &= knot.active != slots(SPIKE, JUMP));
        }
        self.reject(index);
        true
    }
}
