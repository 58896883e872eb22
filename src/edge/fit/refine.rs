//! Gauss-Newton steps, one group of knots at a time, on the knots that need them.

use super::Fit;
use super::group::{COLUMNS, Column, Group, System};
use super::knot::{CORNER, JUMP, Knot, SLOTS, SPIKE, short_way};
use super::sweep::{self, PLAIN};
use crate::Real;
use crate::linalg::ldl::Ldl;
use crate::slices::{at, part_mut, set};

/// Sweeps over the knots before the search looks at them again.
const SWEEPS: usize = 5;
/// A shift, as a phase at the top frequency, beyond which a first-order step says only which way to go.
const FAR: f64 = 1.0;
/// No term changes by more than this many times the largest lead in its group, or than what the step explains.
const BOLDEST: f64 = 12.0;

impl<T: Real> Fit<'_, T> {
    /// Solves again for every knot that could gain more than the noise. Tells whether all have settled.
    pub(super) fn relax(&mut self) -> bool {
        for sweep in 0..=SWEEPS {
            let energy = sweep::energy(&self.band, self.spectrum, self.band.modes());
            self.variance = (energy / self.freedom()).max(self.floor);
            if sweep == SWEEPS {
                break;
            }
            let mut moved = false;
            for index in 0..self.knots.count {
                let stale = self.knots.all().get(index).map_or(T::ZERO, |knot| knot.stale);
                if stale * stale > self.variance && (self.budget > 0 || stale > T::of(1e14)) {
                    self.refine(index);
                    moved = true;
                }
            }
            if !(self.refine_tones() | moved) {
                return true;
            }
        }
        false
    }

    /// Notes that the residual has changed by the norm `change` near `source`, which the knots round it will feel.
    pub(super) fn disturb(&mut self, source: &Knot<T>, change: T) {
        let (reach, period) = (self.reach(source, 0), T::of_usize(self.band.len));
        for knot in self.knots.all_mut() {
            let distance = short_way(knot.position() - source.position(), period);
            // Under the tapers the overlap falls at least as the square of the distance.
            knot.stale += change * (T::of(0.5) * reach * reach / (distance * distance)).min(T::ONE);
        }
    }

    /// The norm of what is missed by standing for a knot's shift with one term, to first order.
    fn bend(&self, knot: &Knot<T>) -> T {
        let shift = knot.shift();
        T::of(0.25) * shift * shift * knot.size().abs() * self.band.norm(knot.lead().wrapping_sub(2)).sqrt()
    }

    /// Gives a knot new terms, and moves it if their shift is too large to be left as a term.
    fn replace(&mut self, index: usize, change: &[T; SLOTS]) {
        let Some(old) = self.knots.all().get(index).copied() else { return };
        let mut new = old;
        for (term, &change) in new.terms.iter_mut().zip(change) {
            *term += change;
        }
        let shift = new.shift();
        new.stale = self.bend(&new);
        if shift.abs() > T::of(FAR) {
            // This far from its place, a knot's terms only make up for the error, and may be huge.
            let limit = old.size().abs() * T::of(1.5);
            let size = new.size().min(limit).max(-limit);
            new = Knot { capped: old.capped || old.top_slot() > CORNER, ..old };
            new.simplify();
            set(&mut new.terms, old.lead(), size);
            new.unsettle();
        }
        if new.stale * new.stale > self.variance || shift.abs() > T::of(0.35 * FAR) {
            new.recentre(shift, self.band.top_frequency, self.band.len);
            // What the first-order step got wrong is in the other terms now.
            new.stale = (new.stale * T::of(3.0)).min(self.strength(&new).sqrt());
            return self.exchange(index, &new);
        }
        if change.iter().any(|&change| change != T::ZERO) {
            self.add(&Knot { terms: *change, ..old }, -T::ONE);
        }
        set(self.knots.all_mut(), index, new);
    }

    fn refine(&mut self, index: usize) {
        let group = self.gather(index, 0);
        for &member in &group {
            if self.knots.all().get(member).is_some_and(|knot| knot.terms[SPIKE] != T::ZERO || knot.lead() != JUMP) {
                self.replace(member, &[T::ZERO; SLOTS]);
            }
        }
        match self.knots.all().get(index) {
            Some(knot) if group.len() == 1 && knot.active == PLAIN && knot.lead() == JUMP => self.refine_plain(index),
            _ => self.refine_group(&group),
        }
    }

    /// A lone jump with a change of slope: by parity its equations split into one of one unknown and one of two.
    fn refine_plain(&mut self, index: usize) {
        let Some(knot) = crate::slices::part_mut(self.knots.room, index, index + 1).first_mut() else { return };
        let sums = sweep::measure(&self.band, self.spectrum, knot, PLAIN);
        let [spike, jump, corner] = [SPIKE, JUMP, CORNER].map(|slot| self.band.norm(slot));
        let inverse = T::ONE / (spike * corner - jump * jump);
        let mut change = [T::ZERO; SLOTS];
        change[SPIKE] = (corner * sums[SPIKE] + jump * sums[CORNER]) * inverse;
        change[JUMP] = sums[JUMP] / jump;
        change[CORNER] = (jump * sums[SPIKE] + spike * sums[CORNER]) * inverse;
        knot.variances = [T::ONE / jump, corner * inverse];
        let (knot, gain) = (*knot, (SPIKE..=CORNER).map(|slot| at(&change, slot) * at(&sums, slot)).sum::<T>());
        self.spend(1);
        self.disturb(&knot, gain.abs().sqrt());
        self.replace(index, &change);
    }

    /// Leaves a group whose equations are all but singular without evidence, so that it is undone or pruned.
    fn give_up(&mut self, group: &Group) {
        for &index in group {
            if let Some(knot) = self.knots.all_mut().get_mut(index) {
                (knot.stale, knot.variances) = (T::ZERO, [T::ZERO; 2]);
            }
        }
    }

    #[inline(never)]
    fn refine_group(&mut self, group: &Group) {
        let mut system = System::new();
        self.assemble(group, &[], &mut system);
        let side = system.columns.len();
        let (ldl, values) = (Ldl::factor(self.triangle, side), part_mut(&mut system.values, 0, side));
        ldl.forward(values);
        let gain: T = values.iter().enumerate().map(|(column, &value)| ldl.gain(column, value)).sum();
        ldl.backward(values);
        let strongest = group
            .iter()
            .filter_map(|&index| self.knots.all().get(index))
            .fold(T::ZERO, |most, knot| most.max(knot.size().abs()));
        let reasonable = T::of(BOLDEST) * (strongest + (gain / self.band.norm(JUMP)).sqrt());
        if !values.iter().all(|value| value.abs() <= reasonable) {
            return self.give_up(group);
        }
        for (row, &Column { member, slot }) in system.columns.iter().enumerate() {
            let Some(knot) = group.get(usize::from(member)).and_then(|&index| self.knots.room.get_mut(index)) else {
                continue;
            };
            if let Some(variance) = knot.variances.get_mut(usize::from(knot.lead.wrapping_sub(slot))) {
                *variance = ldl.inverse_diagonal(row, part_mut(&mut [T::ZERO; COLUMNS], 0, side));
            }
        }
        for &index in group {
            if let Some(knot) = self.knots.all().get(index).copied() {
                self.disturb(&knot, (gain / T::of_usize(group.len())).sqrt());
            }
        }
        for (member, &index) in group.iter().enumerate() {
            let mut change = [T::ZERO; SLOTS];
            for (column, &value) in system.columns.iter().zip(&system.values) {
                if usize::from(column.member) == member {
                    set(&mut change, column.slot.into(), value);
                }
            }
            self.replace(index, &change);
        }
    }
}
