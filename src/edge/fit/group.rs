//! The normal equations of a few knots that lie close enough to be solved together.

use heapless::Vec;

use super::band::POWERS;
use super::knot::{JUMP, Knot, SLOTS, short_way, slots};
use super::{Fit, sweep};
use crate::Real;
use crate::linalg::ldl::packed_index;
use crate::slices::{at_or_zero, clipped_mut, set_if_inside};

/// The most knots in a group.
pub(super) const MEMBERS: usize = 6;
/// The most unknowns in a group, for `f64`; the float type's triangle may allow fewer.
pub(super) const COLUMNS: usize = 40;

/// The slots, outward from the jump.
const LOW_FIRST: &[u8; SLOTS] = &[3, 2, 4, 1, 5, 0, 6, 7, 8, 9, 10];

/// Indices of knots.
pub(super) type Group = Vec<usize, MEMBERS>;

/// One unknown: a slot of a member.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Column {
    pub member: u8,
    pub slot: u8,
}

/// The unknowns of a group and their right-hand side. The matrix is in the fit's triangle.
pub(super) struct System<T> {
    pub columns: Vec<Column, COLUMNS>,
    pub values: [T; COLUMNS],
    sums: [T; POWERS],
}

impl<T: Real> System<T> {
    pub(super) const fn new() -> Self {
        Self { columns: Vec::new(), values: [T::ZERO; COLUMNS], sums: [T::ZERO; POWERS] }
    }
}

impl<T: Real> Fit<'_, T> {
    /// The distance in samples within which a knot's functions overlap strongly with another's. Higher terms live on
    /// the low modes, and so reach further; `spare` counts terms yet to be added.
    pub(super) fn reach(&self, knot: &Knot<T>, spare: usize) -> T {
        (T::of(4.5) + T::of(2.5) * T::of_usize((knot.top_slot() + spare).saturating_sub(JUMP))) * self.band.blur()
    }

    /// The knot `first` and the chain of its nearest neighbours, as far as `spare` more unknowns each would still fit.
    #[inline(never)]
    pub(super) fn gather(&self, first: usize, spare: usize) -> Group {
        let (mut group, mut columns, mut next) = (Group::new(), 0, Some(first));
        let knots = self.knots.all();
        while let Some((index, knot)) = next.and_then(|index| Some((index, knots.get(index)?))) {
            columns += knot.active.count_ones() as usize + spare;
            if packed_index(columns, 0) > self.triangle.len() || group.push(index).is_err() {
                break;
            }
            let mut nearest = T::MAX;
            next = None;
            for (index, other) in knots.iter().enumerate().filter(|(index, _)| !group.contains(index)) {
                let (mut total, mut linked, reach) = (T::ZERO, false, self.reach(other, spare));
                for member in group.iter().filter_map(|&member| knots.get(member)) {
                    let distance = short_way(member.position() - other.position(), T::of_usize(self.band.len)).abs();
                    linked |= distance < reach.max(self.reach(member, spare));
                    total += distance;
                }
                if linked && total < nearest {
                    (nearest, next) = (total, Some(index));
                }
            }
        }
        group
    }

    /// Sets up the equations for the active slots of a group, followed by the `extra` slots of each member.
    ///
    /// Low terms come first, so that it is the high ones that are frozen if they cannot be told apart.
    #[inline(never)]
    pub(super) fn assemble(&mut self, group: &Group, extra: &[u16]) {
        let system = &mut *self.system;
        let knots = crate::slices::clipped(self.knots.room, 0, self.knots.count);
        let members = || group.iter().filter_map(|&index| knots.get(index)).enumerate();
        let extra = |member: usize| extra.get(member).copied().unwrap_or(0);
        system.columns.clear();
        for trial in [false, true] {
            for slot in LOW_FIRST.iter().map(|&slot| usize::from(slot)) {
                for (member, knot) in members() {
                    if (if trial { extra(member) } else { knot.active }) & slots(slot, slot) != 0 {
                        // `gather` has left room.
                        let _ = system.columns.push(Column { member: member as u8, slot: slot as u8 });
                    }
                }
            }
        }
        let columns = |of: usize| {
            let all = system.columns.iter().enumerate();
            all.filter(move |(_, column)| usize::from(column.member) == of)
                .map(|(at, column)| (at, usize::from(column.slot)))
        };
        let top = |member: usize, knot: &Knot<T>| (knot.active | extra(member) | 1).ilog2() as usize;
        for (a, first) in members() {
            let sums = clipped_mut(&mut system.sums, 0, top(a, first) + 1);
            sweep::measure(&self.band, self.spectrum, (first.cell, first.offset), sums);
            for (row, slot) in columns(a) {
                set_if_inside(&mut system.values, row, at_or_zero(sums, slot));
            }
            for (b, second) in members().take(a + 1) {
                if a != b {
                    let cell = (first.cell + self.band.len - second.cell).checked_rem(self.band.len).unwrap_or(0);
                    let needed = clipped_mut(&mut system.sums, 0, top(a, first) + top(b, second) + 1);
                    sweep::overlaps(&self.band, cell, first.offset - second.offset, needed);
                }
                let overlaps = if a == b { self.band.self_overlaps() } else { &system.sums };
                for (row, p) in columns(a) {
                    for (column, q) in columns(b) {
                        let entry = if q % 2 == 0 { at_or_zero(overlaps, p + q) } else { -at_or_zero(overlaps, p + q) };
                        set_if_inside(self.triangle, packed_index(row.max(column), row.min(column)), entry);
                    }
                }
            }
        }
        // A pass with many sums costs about three plain ones.
        let side = system.columns.len();
        self.spend(3 * group.len() * (group.len() + 1) / 2 + side * side * (side + 24) / self.band.len.max(1) / 2);
    }
}
