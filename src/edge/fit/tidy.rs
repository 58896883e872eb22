//! Merges, changes and drops knots that the fit has shown to be wrong.

use super::Fit;
use super::knot::{CORNER, JUMP, Knot, ROUNDING, SPIKE, short_way, slots};
use super::trace::Trace;
use crate::Real;
use crate::slices::set;

/// Two edges closer than this many Nyquist intervals fit well with wildly wrong heights.
const RESOLVED: f64 = 1.4;
/// The same, for an edge and the end of an open record.
const FROM_END: f64 = 2.5;
/// A knot stays in the fit while its lead term is this many variances from zero.
const KEEP: f64 = 16.0;
/// A knot beside an older one must cut the residual energy near it to this share.
const PROOF: f64 = 0.4;
/// A jump below this share of its corner term, which is the slope's change over a tenth of a sample, is a corner.
const SLIGHT: f64 = 0.3;
/// A knot whose other terms are this many times its lead is of the wrong kind or in the wrong place.
const WILD: f64 = 2.0;

impl<T: Real> Fit<'_, T> {
    /// Replaces the first pair that is too close by one knot. Tells whether there was one.
    pub(super) fn merge_pair(&mut self) -> bool {
        let knots = self.knots.all();
        let mut pairs = knots
            .iter()
            .enumerate()
            .flat_map(|(b, second)| knots.iter().take(b).enumerate().map(move |(a, first)| (a, first, b, second)));
        let limit = |first: &Knot<T>, second: &Knot<T>| {
            if first.pinned || second.pinned { T::of(FROM_END) } else { T::of(RESOLVED) }
        };
        let Some((a, first, b, second)) =
            pairs.find(|(_, first, _, second)| self.gap(first.position(), second.position()) < limit(first, second))
        else {
            return false;
        };
        let (ours, theirs) = (self.strength(first), self.strength(second));
        let comparable = ours.min(theirs) > ours.max(theirs) * T::of(0.02);
        if first.pinned || second.pinned || first.lead() != JUMP || second.lead() != JUMP || !comparable {
            self.reject(if second.pinned || (ours < theirs && !first.pinned) { a } else { b });
            return true;
        }
        let apart = short_way(second.position() - first.position(), T::of_usize(self.band.len));
        let (low, high) = (first.size(), second.size());
        let mut merged = if (low + high).abs() > T::of(0.5) * low.abs().max(high.abs()) {
            Knot { active: slots(ROUNDING, CORNER), ..Knot::new(first.cell, JUMP, low + high) }
        } else {
            let area = (low - high) * T::of(0.5) * apart * self.band.top_frequency;
            Knot { active: slots(0, JUMP), ..Knot::new(first.cell, SPIKE, area) }
        };
        merged.move_by(first.offset + apart * high.abs() / (low.abs() + high.abs()), self.band.len);
        (merged.merged, merged.late) = (true, true);
        self.reject(b);
        self.reject(a);
        self.insert(&merged);
        true
    }

    /// What a knot should become, if its terms show it to be of another kind.
    ///
    /// A corner is a jump of height zero, whose position is then a double root and converges slowly. So it is fitted
    /// as a kind of its own.
    fn other_kind(&self, knot: &Knot<T>) -> Option<Knot<T>> {
        let [_, rounding, spike, jump, corner, ..] = knot.terms;
        let mut other = *knot;
        let phase = match knot.lead() {
            JUMP if !knot.pinned && knot.has(CORNER) => {
                let doubt = T::of(6.0) * (knot.variances[1] * self.variance).sqrt();
                let slight = jump.abs() < T::of(SLIGHT) * corner.abs();
                if !(slight || (jump.abs() * T::of(0.6) < corner.abs() && jump * jump < doubt * corner.abs())) {
                    return None;
                }
                (other.lead, other.active) = (CORNER as u8, knot.active & !slots(0, SPIKE));
                -jump / corner
            }
            CORNER if knot.has(SPIKE) && !knot.promoted => {
                // The two sides then cross twice, at ±phase. The rounding term tells at which they really meet.
                let square = T::of(-2.0) * spike / corner;
                if square < T::of(2.0 * SLIGHT * SLIGHT) {
                    return None;
                }
                let phase = square.sqrt().min(T::of(3.0)) * if rounding * corner < T::ZERO { -T::ONE } else { T::ONE };
                (other.lead, other.active, other.promoted) = (JUMP as u8, knot.active & !slots(0, ROUNDING), true);
                phase
            }
            _ => return None,
        };
        other.recentre(phase, self.band.top_frequency, self.band.len);
        for slot in 0..other.lead() {
            set(&mut other.terms, slot, T::ZERO);
        }
        other.unsettle();
        Some(other)
    }

    /// Changes the kind of the knots that need it. Tells whether any did.
    pub(super) fn reclassify(&mut self) -> bool {
        let mut changed = false;
        for index in 0..self.knots.count {
            let Some(old) = self.knots.all().get(index).copied() else { break };
            if let Some(new) = self.other_kind(&old) {
                self.add(&old, T::ONE);
                self.add(&new, -T::ONE);
                set(self.knots.all_mut(), index, new);
                changed = true;
            }
        }
        changed
    }

    /// The square of a knot's lead term in units of its own variance, for unit noise.
    pub(super) fn evidence(knot: &Knot<T>) -> T {
        if knot.variances[0] > T::ZERO { knot.size() * knot.size() / knot.variances[0] } else { T::ZERO }
    }

    /// Drops one knot that is insignificant or wild, or that did not help beside an older one. Tells whether there was one.
    pub(super) fn prune(&mut self, trace: &Trace<'_, T>) -> bool {
        let quiet = T::of(KEEP) * self.noise;
        for index in 0..self.knots.count {
            let Some(knot) = self.knots.all_mut().get_mut(index) else { break };
            let before = core::mem::take(&mut knot.probation);
            let wild = !knot.pinned && knot.impurity() > T::of(WILD) * knot.size().abs();
            if wild || (before > T::ZERO && trace.near(knot.cell) > quiet.max(before * T::of(PROOF))) {
                self.reject(index);
                return true;
            }
        }
        let Some((index, _)) = self.knots.weakest(Self::evidence).filter(|&(_, evidence)| evidence < quiet) else {
            return false;
        };
        self.reject(index);
        true
    }
}
