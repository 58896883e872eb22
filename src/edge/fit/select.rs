//! The one rule that keeps or undoes a change to the model.
//!
//! A change is kept if it lowers a penalised likelihood: if the energy that it explains, in variances of the noise near
//! it, is more than it adds to the [`penalty`] of the model. What a wrong model leaves near a place counts as noise there.

use super::band::{Band, energy};
use super::knot::{CORNER, Kind, Knot, UNSOLVED};
use super::model::Model;
use super::solve;
use super::sweep;
use super::tuning::{KNOT_PENALTY, REMOVAL_SHARE, SLOW_SERIES, STEPS, SUSPECT_PENALTY, TERM_PENALTY};
use crate::Real;
use crate::slices::copy;
use crate::transform::Plan;

/// Edits the model, and tells whether the result is worth fitting.
type Change<'a, T> = &'a mut dyn FnMut(&mut Model<'_, T>) -> bool;

/// What a knot has to explain, in variances, to be worth having among the `others`.
#[inline(never)]
fn penalty<T: Real>(knot: &Knot<T>, others: &[Knot<T>], band: &Band<'_, T>) -> T {
    if knot.active == 0 {
        return T::ZERO;
    }
    let shadowed = others.iter().any(|other| knot.is_in_shadow_of(other, band));
    let slow = knot.sum_from(CORNER + 1) > T::of(SLOW_SERIES) * knot.size().abs();
    let penalties = if knot.kind == Kind::End { 0 } else { usize::from(shadowed) + usize::from(slow) };
    T::of(KNOT_PENALTY - 2.0 * TERM_PENALTY)
        + T::of(TERM_PENALTY) * T::of_usize(knot.unknowns())
        + T::of(SUSPECT_PENALTY) * T::of_usize(penalties)
}

/// The rule: whether it is worth paying a `penalty` to explain the energy `gain` at a place where this `misfit` would be left.
///
/// Taking something out has a negative penalty. It counts only in part, so that no two moves undo each other for ever.
#[inline(never)]
pub(super) fn is_worth<T: Real>(model: &Model<'_, T>, gain: T, penalty: T, misfit: T) -> bool {
    gain > penalty
        * if penalty > T::ZERO {
            model.local_variance(misfit)
        } else {
            model.local_variance(T::ZERO) * T::of(REMOVAL_SHARE)
        }
}

/// A model that is being improved.
pub(crate) struct Search<'m, 'a, 'p, T: Real> {
    pub(super) model: &'m mut Model<'a, T>,
    /// Its scratch holds the residual as it was before a move.
    pub(super) plan: &'m mut Plan<'p, T>,
    /// The model has changed noticeably since the last look at the residual.
    pub(super) changed: bool,
}

impl<'m, 'a, 'p, T: Real> Search<'m, 'a, 'p, T> {
    pub(crate) fn new(model: &'m mut Model<'a, T>, plan: &'m mut Plan<'p, T>) -> Self {
        Self { model, plan, changed: false }
    }

    /// The penalty of the knots in the cluster.
    fn cluster_penalty(&self) -> T {
        let Model { cluster, band, .. } = &*self.model;
        cluster.knots.iter().map(|knot| penalty(knot, &cluster.knots, band)).sum()
    }

    /// Gauss-Newton steps on the cluster, until they stop mattering beside the `misfit` that it had `before`. Of two knots that
    /// run into each other, the smaller goes. Tells whether the first step could be paid for.
    #[inline(never)]
    fn refit(&mut self, misfit: T, before: T) -> bool {
        let model = &mut *self.model;
        for step in 0..STEPS {
            let knots = &model.cluster.knots;
            let updates: usize = knots
                .iter()
                .map(|knot| solve::pass(knot.top_slot()) * if knot.size() == T::ZERO { 1 } else { 2 })
                .sum();
            if !model.work.try_spend(solve::cost(&model.band, knots, 0) + updates + 3) {
                return step > 0;
            }
            // A knot without a size yet is what the variance consists of.
            let least =
                if knots.iter().any(|knot| knot.size() == T::ZERO) { T::ZERO } else { model.local_variance(T::ZERO) };
            if model.system.step(&model.band, model.residual, &mut model.cluster.knots, least) <= least {
                break;
            }
            let Model { band, residual, cluster, .. } = model;
            for index in 1..cluster.knots.len() {
                let Some((earlier, [knot, ..])) = cluster.knots.split_at_mut_checked(index) else { break };
                if let Some(other) = earlier.iter_mut().find(|other| knot.collides(other, band)) {
                    let other_stays =
                        other.kind == Kind::End || (knot.kind != Kind::End && other.size().abs() > knot.size().abs());
                    let (kept, dropped) = if other_stays { (other, knot) } else { (knot, other) };
                    sweep::add_knot(band, residual, dropped, T::ONE);
                    dropped.keep(0);
                    kept.stale = T::of(UNSOLVED);
                }
            }
            model.energy = energy(model.residual, model.band.modes());
            let variance = model.local_variance(misfit - (before - model.energy));
            if !model.cluster.knots.iter().any(|knot| knot.stale * knot.stale > variance) {
                break;
            }
        }
        true
    }

    /// Applies a `change` to the cluster, refits it, and keeps or undoes the result. Without a change it only refits.
    /// The `outside_penalty` is the penalty of what changes outside the cluster.
    pub(super) fn attempt(&mut self, change: Option<Change<'_, T>>, outside_penalty: T) -> bool {
        let (before, penalty, changed) = (
            self.model.energy,
            if change.is_some() { self.cluster_penalty() - outside_penalty } else { T::ZERO },
            change.is_some(),
        );
        if changed {
            copy(self.model.residual, self.plan.scratch());
        }
        if change.is_none_or(|change| change(self.model)) {
            let misfit = self.model.cluster_misfit();
            if changed {
                self.model.energy = energy(self.model.residual, self.model.band.modes());
            }
            if self.refit(misfit, before) {
                let (extra, model) =
                    (if changed { self.cluster_penalty() - penalty } else { penalty }, &mut *self.model);
                let gain = before - model.energy;
                // A refit adds no unknowns, so it only has to do no worse than the noise can tell. An exchange pays
                // for one, or it could be made for ever.
                let extra = match changed {
                    false => -T::of(TERM_PENALTY),
                    true if extra == T::ZERO => T::of(TERM_PENALTY),
                    true => extra,
                };
                if is_worth(model, gain, extra, misfit - gain) {
                    self.changed |= changed || gain > T::of(TERM_PENALTY) * model.local_variance(misfit - gain);
                    model.commit(gain);
                    return true;
                }
            }
        }
        if changed {
            copy(self.plan.scratch(), self.model.residual);
        } else if self.model.energy != before {
            // Refits are many and seldom fail, so they go without a copy.
            let Model { band, residual, cluster, knots, work, .. } = &mut *self.model;
            for (trial, listed) in
                cluster.knots.iter().zip(cluster.indices.iter().filter_map(|&index| knots.all().get(index as usize)))
            {
                work.spend(2 * solve::pass(listed.top_slot()));
                sweep::add_knot(band, residual, trial, T::ONE);
                sweep::add_knot(band, residual, listed, -T::ONE);
            }
        }
        self.model.energy = before;
        false
    }
}
