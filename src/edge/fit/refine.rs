//! Gauss-Newton steps, one group of knots at a time, on the knots that need them.

use super::Fit;
use super::band::Band;
use super::group::{Column, Group, System};
use super::knot::{CORNER, JUMP, Knot, SLOTS, SPIKE, short_way};
use super::sweep::{self, PLAIN};
use crate::Real;
use crate::linalg::ldl::Ldl;
use crate::slices::{at_or_zero, clipped_mut, set_if_inside};

/// Sweeps over the knots before the search looks at them again.
const SWEEPS: usize = 5;
/// A shift, as a phase at the top frequency, beyond which a first-order step says only which way to go.
const FAR: f64 = 1.0;
/// No term changes by more than this many times the largest lead in its group, or than what the step explains.
const BOLDEST: f64 = 12.0;

/// The norm of what is missed by standing for a knot's shift with one term, to first order.
fn bend<T: Real>(band: &Band<'_, T>, knot: &Knot<T>) -> T {
    let shift = knot.shift();
    if shift == T::ZERO { shift } else { T::of(0.25) * shift * shift * knot.size().abs() * band.bend_norm(knot.lead()) }
}

/// Whether a knot whose staleness is its [`bend`] has to be moved to its place.
fn must_move<T: Real>(knot: &Knot<T>, variance: T) -> bool {
    knot.stale * knot.stale > variance || knot.shift().abs() > T::of(0.35 * FAR)
}

impl<T: Real> Fit<'_, T> {
    /// Measures the residual: its variance, its colour and its strongest mode.
    #[inline(never)]
    fn weigh(&mut self) {
        let (modes, narrowed) = (self.band.modes(), usize::from(self.band.narrowed));
        // The two outer parts have about the same weight, however far the band has been narrowed.
        let whole_vectors = |count: usize| if count >= 32 { (count + 4) & !7 } else { count };
        let first = modes.start + whole_vectors(modes.len() * (9 + 2 * narrowed) / 20);
        let second = modes.end.wrapping_sub(whole_vectors(modes.len() * (7 - narrowed) / 20)).max(first);
        let (low, middle, high) =
            (self.energy(modes.start..first), self.energy(first..second), self.energy(second..modes.end));
        self.variance = ((low.0 + middle.0 + high.0) / self.freedom()).max(self.floor);
        self.colour = low.0 / (high.0 + self.floor * self.band.freedom() * T::of(0.3));
        self.strongest_mode = low.1.max(middle.1).max(high.1);
    }

    fn energy(&self, modes: core::ops::Range<usize>) -> (T, T) {
        sweep::energy(&self.band, self.spectrum, modes)
    }

    /// Solves again for every knot that could gain more than the noise. Tells whether all have settled.
    #[inline(never)]
    pub(super) fn relax(&mut self) -> bool {
        for sweep in 0..=SWEEPS {
            self.weigh();
            if sweep == SWEEPS {
                break;
            }
            let mut moved = false;
            for index in 0..self.knots.count {
                let stale = self.knots.get(index).map_or(T::ZERO, |knot| knot.stale);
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

    /// Notes that the residual has changed by the norm `change` near the knot `source`, which the knots round it will feel.
    #[inline(never)]
    pub(super) fn disturb(&mut self, source: usize, change: T) {
        let Some(source) = self.knots.get(source) else { return };
        let (reach, position, period) = (self.reach(source, 0), source.position(), T::of_usize(self.band.len));
        for knot in self.knots.all_mut() {
            let distance = short_way(knot.position() - position, period);
            // Under the tapers the overlap falls at least as the square of the distance.
            knot.stale += change * (T::of(0.5) * reach * reach / (distance * distance)).min(T::ONE);
        }
    }

    /// Gives a knot new terms, and moves it if their shift is too large to be left as a term.
    #[inline(never)]
    fn replace(&mut self, index: usize, change: &[T; SLOTS]) {
        let Some(knot) = self.knots.room.get_mut(index) else { return };
        let (before, place, active) = (knot.terms, (knot.cell, knot.offset), knot.active);
        for (term, &change) in knot.terms.iter_mut().zip(change) {
            *term += change;
        }
        let (shift, lead) = (knot.shift(), knot.lead());
        knot.stale = bend(&self.band, knot);
        if shift.abs() > T::of(FAR) {
            // This far from its place, a knot's terms only make up for the error, and may be huge.
            let limit = at_or_zero(&before, lead).abs() * T::of(1.5);
            let size = knot.size().min(limit).max(-limit);
            knot.terms = before;
            knot.capped |= knot.top_slot() > CORNER;
            knot.simplify();
            set_if_inside(&mut knot.terms, lead, size);
            knot.unsettle();
        }
        if must_move(knot, self.variance) {
            knot.recentre(shift, self.band.top_frequency, self.band.len);
            // What the first-order step got wrong is in the other terms now.
            knot.stale = (knot.stale * T::of(3.0)).min(knot.size().abs() * self.band.norm(lead).sqrt());
            sweep::add_terms(&self.band, self.spectrum, self.band.modes(), place, &before, active, T::ONE);
            self.add(index, -T::ONE);
        } else {
            sweep::add_terms(&self.band, self.spectrum, self.band.modes(), place, change, active, -T::ONE);
        }
        self.spend(1);
    }

    fn refine(&mut self, index: usize) {
        let group = self.gather(index, 0);
        for &member in &group {
            if let Some(knot) = self.knots.room.get_mut(member) {
                // A shift that could be left as a term may no longer be, now that the residual is smaller.
                knot.stale = bend(&self.band, knot);
                if must_move(knot, self.variance) {
                    self.replace(member, &[T::ZERO; SLOTS]);
                }
            }
        }
        match self.knots.get(index) {
            Some(knot) if group.len() == 1 && knot.active == PLAIN && knot.lead() == JUMP => self.refine_plain(index),
            _ => self.refine_group(&group),
        }
    }

    /// A lone jump with a change of slope: by parity its equations split into one of one unknown and one of two.
    #[inline(never)]
    fn refine_plain(&mut self, index: usize) {
        let Some(knot) = self.knots.room.get_mut(index) else { return };
        let sums = sweep::measure_plain(&self.band, self.spectrum, (knot.cell, knot.offset));
        let (spike, jump, corner) = (self.band.norm(SPIKE), self.band.norm(JUMP), self.band.norm(CORNER));
        let inverse = T::ONE / (spike * corner - jump * jump);
        let mut change = [T::ZERO; SLOTS];
        change[SPIKE] = (corner * sums[0] + jump * sums[2]) * inverse;
        change[JUMP] = sums[1] / jump;
        change[CORNER] = (jump * sums[0] + spike * sums[2]) * inverse;
        knot.variances = [T::ONE / jump, corner * inverse];
        let gain = change[SPIKE] * sums[0] + change[JUMP] * sums[1] + change[CORNER] * sums[2];
        self.spend(1);
        self.disturb(index, gain.abs().sqrt());
        self.replace(index, &change);
    }

    /// Leaves a group whose equations are all but singular without evidence, so that it is undone or pruned.
    fn give_up(&mut self, group: &Group) {
        for &index in group {
            if let Some(knot) = self.knots.get_mut(index) {
                (knot.stale, knot.variances) = (T::ZERO, [T::ZERO; 2]);
            }
        }
    }

    #[inline(never)]
    fn refine_group(&mut self, group: &Group) {
        self.assemble(group, &[]);
        let system = &mut *self.system;
        let side = system.columns.len();
        let (ldl, values) = (Ldl::factor(self.triangle, side), clipped_mut(&mut system.values, 0, side));
        let gain = ldl.solve(values);
        let strongest = group
            .iter()
            .filter_map(|&index| self.knots.get(index))
            .fold(T::ZERO, |most, knot| most.max(knot.size().abs()));
        let reasonable = T::of(BOLDEST) * (strongest + (gain / self.band.norm(JUMP)).sqrt());
        if !values.iter().all(|value| value.abs() <= reasonable) {
            return self.give_up(group);
        }
        for &index in group {
            self.disturb(index, (gain / T::of_usize(group.len())).sqrt());
        }
        for (member, &index) in group.iter().enumerate() {
            let mut change = [T::ZERO; SLOTS];
            for (column, &value) in self.system.columns.iter().zip(&self.system.values) {
                if usize::from(column.member) == member {
                    set_if_inside(&mut change, column.slot.into(), value);
                }
            }
            self.replace(index, &change);
        }
        self.note_variances(group);
    }

    /// Reads the variances of a group's leads and shifts from the equations that have just been solved.
    #[inline(never)]
    fn note_variances(&mut self, group: &Group) {
        let System { columns, values, .. } = &mut *self.system;
        let ldl = Ldl::factored(self.triangle, columns.len());
        for (row, &Column { member, slot }) in columns.iter().enumerate() {
            let Some(knot) = group.get(usize::from(member)).and_then(|&index| self.knots.get_mut(index)) else {
                continue;
            };
            if let Some(variance) = knot.variances.get_mut(usize::from(knot.lead.wrapping_sub(slot))) {
                *variance = ldl.inverse_diagonal(row, clipped_mut(values, 0, columns.len()));
            }
        }
    }
}
