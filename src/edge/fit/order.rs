//! Chooses how many terms each knot gets.

use super::Fit;
use super::group::{Group, MEMBERS};
use super::knot::{CORNER, JUMP, Knot, ROUNDING, SPIKE, last_slot, slots};
use super::trace::{COLOURED, NEAR, Trace};
use crate::Real;
use crate::linalg::ldl::Ldl;
use crate::slices::clipped_mut;

/// A term must explain this many times the noise variance.
const SIGNIFICANT: f64 = 10.0;
/// A term with this many times the noise variance is likely to be followed by one that is significant.
const PROMISING: f64 = 3000.0;
/// New terms are taken at once if they explain this share of the residual near their knots. If they explain less,
/// the cause is something else, such as a knot that has not been found yet.
const CONVINCING: f64 = 0.85;
/// The same for rounding, which nearly every measured edge has.
const PLAUSIBLE: f64 = 0.4;
/// A knot that leaves less than this share of its energy is a real one, whose series goes on.
const HARMLESS: f64 = 1e-5;
/// A jump that is rounded by more than this is no longer a short series in 1/ω, and gets no higher terms.
pub(super) const SOFT: f64 = 0.1;

/// How a knot's trial went. They stand in its offer until the slots are chosen.
const TRIED: u16 = 1;
const ROUNDED: u16 = 2;
const CONVINCED: u16 = 4;

/// The next two derivatives, one of each parity.
fn higher<T: Real>(knot: &Knot<T>) -> u16 {
    let last = match knot.lead() {
        _ if knot.end => JUMP + 3,
        _ if knot.capped => JUMP,
        SPIKE => CORNER,
        _ if knot.rounding().abs() > T::of(SOFT) => CORNER,
        _ => last_slot::<T>(),
    };
    slots(knot.top_slot() + 1, knot.top_slot() + 2) & slots(0, last)
}

/// The terms that grow with frequency: rounding for a jump, width for a spike, and a small jump for a corner.
fn lower<T: Real>(knot: &Knot<T>) -> u16 {
    let wanted = match knot.lead() {
        _ if knot.capped => 0,
        JUMP if !knot.end => slots(ROUNDING, ROUNDING),
        CORNER => slots(ROUNDING, SPIKE),
        _ => slots(0, 0),
    };
    wanted & !knot.active
}

/// The slots whose gains are above `least`.
#[inline(never)]
fn choose<T: Real>(knot: &Knot<T>, least: T) -> u16 {
    let ([first, second, low], next) = (knot.gains, knot.top_slot() + 1);
    // Rounding competes with the one of the next two derivatives that has its parity.
    let (rival, other) = match knot.lead() {
        JUMP if next % 2 == JUMP % 2 => (first, second),
        JUMP => (second, first),
        _ => (first + second, T::ZERO),
    };
    if low > (rival * T::of(1.05)).max(least) && low * T::of(4.0) > other {
        lower(knot) | if other > least { higher(knot) & slots(CORNER, CORNER) } else { 0 }
    } else if second > least || first > least * T::of(30.0) {
        higher(knot)
    } else if first > least {
        higher(knot) & slots(next, next)
    } else {
        0
    }
}

impl<T: Real> Fit<'_, T> {
    /// Works out what each member's [`higher`] terms, or its [`lower`] ones, would explain. Gives the sum over the
    /// group, and the part of it that has the parity of a jump.
    #[inline(never)]
    fn trial(&mut self, group: &Group, upward: bool) -> (T, T) {
        let (mut masks, mut total, mut odd) = ([0; MEMBERS], T::ZERO, T::ZERO);
        for (mask, &index) in masks.iter_mut().zip(group) {
            if let Some(knot) = self.knots.get_mut(index) {
                *mask = if upward { higher(knot) } else { lower(knot) };
                knot.gains = if upward { [T::ZERO; 3] } else { knot.gains };
            }
        }
        if masks.iter().all(|&mask| mask == 0) {
            return (total, odd);
        }
        self.assemble(group, &masks);
        let system = &mut *self.system;
        let ldl = Ldl::factor(self.triangle, system.columns.len());
        ldl.forward(clipped_mut(&mut system.values, 0, system.columns.len()));
        for (row, (column, &value)) in system.columns.iter().zip(&system.values).enumerate() {
            let slot = usize::from(column.slot);
            let knot = group.get(usize::from(column.member)).and_then(|&index| self.knots.get_mut(index));
            if let Some(knot) = knot.filter(|knot| !knot.has(slot)) {
                let gain = ldl.gain(row, value);
                knot.gains[if upward { usize::from(slot > knot.top_slot() + 1) } else { 2 }] += gain;
                (total, odd) = (total + gain, odd + if slot % 2 == JUMP % 2 { gain } else { T::ZERO });
            }
        }
        (total, odd)
    }

    /// The residual energy, beyond twice the noise's, that lies within three neighbourhoods of a knot and nearer to it
    /// than to any other.
    #[inline(never)]
    fn surroundings(&self, trace: &Trace<'_, T>, knot: &Knot<T>) -> T {
        let period = T::of_usize(self.band.len);
        let (mut left, mut right) = (T::of(3.0 * NEAR) * self.band.blur(), T::of(3.0 * NEAR) * self.band.blur());
        for other in self.knots.all() {
            let ahead = (other.position() - knot.position()) * T::of(0.5);
            let ahead = if ahead > T::ZERO { ahead } else { ahead + period * T::of(0.5) };
            let behind = if other.cell == knot.cell { ahead } else { period * T::of(0.5) - ahead };
            (left, right) = (left.min(behind), right.min(ahead));
        }
        let noise = self.noise * self.band.freedom() / period;
        (-left.to_i32()..right.to_i32() + 1)
            .map(|distance| trace.at(knot.cell, distance as isize) - noise * T::of(2.0))
            .sum()
    }

    /// Whether more terms might help a knot: the fit is poor near it, or its last terms are far above the noise.
    fn is_promising(&self, trace: &Trace<'_, T>, knot: &Knot<T>) -> bool {
        self.colour > T::of(COLOURED)
            || self.is_covered()
            || trace.near(knot.cell) > T::of(1.4 * SIGNIFICANT) * self.noise
            || self.promises_more(knot)
    }

    /// Whether a knot's last term is so far above the noise that the next is likely to be significant.
    pub(super) fn promises_more(&self, knot: &Knot<T>) -> bool {
        let corner = knot.terms[CORNER];
        knot.top_slot() > CORNER || corner * corner * self.band.norm(CORNER) > T::of(PROMISING) * self.noise
    }

    /// Notes how a group's trial went, given what its `high` and its `low` terms would explain in all, and whether
    /// the low ones beat their rivals: in a group only sums can be compared. Gives the gain and the number of the
    /// knots that had not been tried before.
    #[inline(never)]
    fn appraise(&mut self, trace: &Trace<'_, T>, group: &Group, high: T, low: T, rounded: bool) -> (T, T) {
        let (mut present, mut strength, mut explained, mut count) = (T::ZERO, T::ZERO, T::ZERO, T::ZERO);
        for knot in group.iter().filter_map(|&index| self.knots.get(index)) {
            (present, strength) = (present + self.surroundings(trace, knot), strength + self.strength(knot));
        }
        let convincing = if present < strength * T::of(HARMLESS) { T::of(PLAUSIBLE) } else { T::of(CONVINCING) };
        let outcome = if high.max(low) > present * convincing {
            CONVINCED
        } else if low > present * T::of(PLAUSIBLE) {
            ROUNDED
        } else {
            TRIED
        };
        for &index in group {
            let Some(knot) = self.knots.get_mut(index) else { continue };
            if knot.offer == 0 {
                (explained, count) = (explained + knot.gains[0] + knot.gains[1], count + T::ONE);
            }
            knot.offer |= outcome;
            if group.len() > 1 && !rounded {
                knot.gains[2] = T::ZERO;
            } else if group.len() > 1 && knot.lead() == JUMP && !knot.end {
                knot.gains = [T::ZERO, T::ZERO, low / T::of_usize(group.len())];
            }
        }
        (explained, count)
    }

    /// Tries more terms on the knots that might need them, and takes those that clearly help. The others that are
    /// significant are left on offer. Tells whether any were taken.
    #[inline(never)]
    pub(super) fn raise_orders(&mut self, trace: &Trace<'_, T>) -> bool {
        for knot in self.knots.all_mut() {
            (knot.offer, knot.gains) = (0, [T::ZERO; 3]);
        }
        let (mut explained, mut unknowns) = (T::ZERO, T::ZERO);
        for first in 0..self.knots.count {
            let crowded = 10 * self.unknowns() > 15 * self.band.modes().len();
            let wanted = self.knots.get(first).is_some_and(|knot| knot.offer == 0 && self.is_promising(trace, knot));
            if crowded || self.budget == 0 || !wanted {
                continue;
            }
            let group = self.gather(first, 2);
            let ((high, rivals), (low, _)) = (self.trial(&group, true), self.trial(&group, false));
            let (new, count) =
                self.appraise(trace, &group, high, low, low > (rivals * T::of(1.05)).max(high * T::of(0.7)));
            (explained, unknowns) = (explained + new, unknowns + count * T::of(1.6));
        }
        // In a short record the missing terms are most of what passes for noise, so they are judged by what they leave.
        let freedom = self.freedom();
        let after = (self.variance * freedom - explained).max(self.variance * freedom * T::of(0.02))
            / (freedom - unknowns).max(T::of(0.2) * freedom);
        let (least, mut raised) = (T::of(SIGNIFICANT) * self.noise.min(after).max(self.floor), false);
        for index in 0..self.knots.count {
            let close = self.knots.get(index).is_some_and(|knot| {
                self.surroundings(trace, knot) < self.strength(knot) * T::of(HARMLESS)
                    && knot.gains[0] + knot.gains[1] > T::of(0.3) * trace.near(knot.cell)
            });
            let Some(knot) = self.knots.get_mut(index) else { continue };
            let (convinced, at_once) = (knot.offer & CONVINCED != 0, knot.offer > TRIED);
            // Without conviction only rounding is safe, unless there is too little misfit to do harm with.
            knot.offer = choose(knot, least) & if convinced || close { u16::MAX } else { slots(ROUNDING, ROUNDING) };
            raised |= at_once && self.take_offer(index, trace);
        }
        raised
    }

    /// Puts the terms on offer for one knot on trial. Tells whether there were any.
    #[inline(never)]
    pub(super) fn take_offer(&mut self, index: usize, trace: &Trace<'_, T>) -> bool {
        if self.knots.get(index).is_none_or(|knot| knot.offer == 0) {
            return false;
        }
        self.open_trial();
        if let Some(knot) = self.knots.get_mut(index) {
            knot.active |= core::mem::take(&mut knot.offer);
            knot.probation = trace.near(knot.cell).max(self.floor);
            knot.unsettle();
        }
        true
    }
}
