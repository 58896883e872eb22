//! Chooses how many terms each knot gets.

use super::Fit;
use super::group::{Group, MEMBERS, System};
use super::knot::{CORNER, JUMP, Knot, ROUNDING, SLOTS, SPIKE, last_slot, slots};
use super::trace::Trace;
use crate::Real;
use crate::linalg::ldl::Ldl;
use crate::slices::{at, part_mut, set};

/// A term must explain this many times the noise variance.
const SIGNIFICANT: f64 = 10.0;
/// New terms are taken at once if they explain this share of the residual near their knots. If they explain less,
/// the cause may be a knot that has not been found yet.
const CONVINCING: f64 = 0.6;
/// A residual this much stronger at the low end of the band has terms left in it.
pub(super) const COLOURED: f64 = 3.0;
/// A jump that is rounded by more than this is no longer a short series in 1/ω, and gets no higher terms.
pub(super) const SOFT: f64 = 0.03;

/// The next two derivatives, one of each parity.
fn higher<T: Real>(knot: &Knot<T>) -> u16 {
    let last = match knot.lead() {
        _ if knot.pinned => last_slot::<T>().min(JUMP + 4),
        SPIKE => CORNER,
        _ if knot.rounding().abs() > T::of(SOFT) => CORNER,
        _ => last_slot::<T>(),
    };
    slots(knot.top_slot() + 1, knot.top_slot() + 2) & slots(0, last)
}

/// The terms that grow with frequency: rounding for a jump, width for a spike, and a small jump for a corner.
fn lower<T: Real>(knot: &Knot<T>) -> u16 {
    let wanted = match knot.lead() {
        JUMP if !knot.pinned => slots(ROUNDING, ROUNDING),
        CORNER => slots(ROUNDING, SPIKE),
        _ => slots(0, 0),
    };
    wanted & !knot.active
}

impl<T: Real> Fit<'_, T> {
    /// What each of the `extra` slots of each member would explain, summed by the slot's parity.
    #[inline(never)]
    fn trial(&mut self, group: &Group, extra: fn(&Knot<T>) -> u16) -> [[T; 2]; MEMBERS] {
        let (mut masks, mut gains) = ([0; MEMBERS], [[T::ZERO; 2]; MEMBERS]);
        for (mask, &index) in masks.iter_mut().zip(group) {
            *mask = self.knots.all().get(index).map_or(0, extra);
        }
        if masks == [0; MEMBERS] {
            return gains;
        }
        let mut system = System::new();
        self.assemble(group, &masks, &mut system);
        let ldl = Ldl::factor(self.triangle, system.columns.len());
        ldl.forward(part_mut(&mut system.values, 0, system.columns.len()));
        for (row, (column, &value)) in system.columns.iter().zip(&system.values).enumerate() {
            let (member, slot) = (usize::from(column.member), usize::from(column.slot));
            if let (Some(mask), Some(gains)) = (masks.get(member), gains.get_mut(member)) {
                if mask & slots(slot, slot) != 0 {
                    gains[slot % 2] += ldl.gain(row, value);
                }
            }
        }
        gains
    }

    /// Tries more terms on the knots near which the fit is poor, and takes those that clearly help. The others that
    /// are significant are left on offer. Tells whether any were taken.
    pub(super) fn raise_orders(&mut self, trace: &Trace<'_, T>) -> bool {
        const UNTRIED: u16 = 1 << SLOTS;
        let coloured = trace.colour > T::of(COLOURED);
        let (least, mut raised) = (T::of(SIGNIFICANT) * self.noise, false);
        for knot in self.knots.all_mut() {
            knot.offer = if coloured || trace.near(knot.cell) > T::of(1.4) * least { UNTRIED } else { 0 };
        }
        for first in 0..self.knots.count {
            let crowded = 10 * self.unknowns() > 15 * self.band.modes().len();
            if crowded || self.budget == 0 || self.knots.all().get(first).is_none_or(|knot| knot.offer != UNTRIED) {
                continue;
            }
            let group = self.gather(first, 2);
            let (highs, lows) = (self.trial(&group, higher), self.trial(&group, lower));
            let (mut explained, mut present) = (T::ZERO, T::ZERO);
            let least = |near: T| if trace.colour > T::of(10.0) { least.min(near * T::of(0.4)) } else { least };
            let total: T = highs.iter().map(|[even, odd]| *even + *odd).sum();
            for ((&index, high), low) in group.iter().zip(highs).zip(lows) {
                let Some(knot) = self.knots.all_mut().get_mut(index) else { continue };
                let (near, next) = (trace.near(knot.cell), knot.top_slot() + 1);
                let (first, second, low) = (at(&high, next % 2), at(&high, (next + 1) % 2), low[0] + low[1]);
                let least = least(near);
                present += near;
                // The lower term competes with the higher one that has the parity of the lead.
                let rival = if knot.lead() == JUMP { high[JUMP % 2] } else { first + second };
                knot.offer = if low > rival.max(least)
                    && (group.len() == 1 || low + low > first + second || low * T::of(3.0) > total)
                {
                    explained += low + if knot.has(CORNER) { T::ZERO } else { high[CORNER % 2] };
                    lower(knot) | if high[CORNER % 2] > least { higher(knot) & slots(CORNER, CORNER) } else { 0 }
                } else if second > least {
                    explained += first + second;
                    higher(knot)
                } else if first > least {
                    explained += first;
                    higher(knot) & slots(next, next)
                } else {
                    0
                };
            }
            if explained > present * T::of(CONVINCING) {
                for &index in &group {
                    raised |= self.take_offer(index);
                }
            }
        }
        raised
    }

    /// Activates the terms on offer for one knot. Tells whether there were any.
    pub(super) fn take_offer(&mut self, index: usize) -> bool {
        let Some(mut knot) = self.knots.all().get(index).copied() else { return false };
        let offer = core::mem::take(&mut knot.offer) & slots(0, SLOTS - 1);
        if offer != 0 {
            knot.active |= offer;
            knot.unsettle();
        }
        set(self.knots.all_mut(), index, knot);
        offer != 0
    }
}
