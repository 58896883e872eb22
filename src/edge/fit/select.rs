//! The one rule that keeps or undoes a change to the model.
//!
//! A change is kept if it lowers a penalised likelihood: if the energy that it explains, in variances of the noise near
//! it, is more than it adds to the [`penalty`] of the model. What a wrong model leaves near a place counts as noise there.

use super::band::{Band, energy};
use super::model::Model;
use super::noise::TERM_PENALTY;
use super::singularity::{CORNER, Kind, Singularity, UNSOLVED};
use super::solve;
use super::sweep;
use crate::Real;
use crate::slices::copy;
use crate::transform::Plan;

/// The penalty of a singularity with its place and size. Noise offers less at the best of a million places.
pub(super) const SINGULARITY_PENALTY: f64 = 30.0;
/// Added for a singularity that may be a side lobe of another, and for a series that converges slowly. Both can imitate any front
/// end, so they must leave sixteen times less than there was.
const SUSPECT_PENALTY: f64 = 170.0;
/// A series converges slowly if its terms beyond the slope add up to this share of its leading term.
const SLOW_SERIES: f64 = 0.06;
/// The most Gauss-Newton steps for one move.
const STEPS: usize = 8;

/// Edits the model, and tells whether the result is worth fitting.
type Change<'a, T> = &'a mut dyn FnMut(&mut Model<'_, T>) -> bool;

/// What a singularity has to explain, in variances, to be worth having among the `others`.
#[inline(never)]
fn penalty<T: Real>(singularity: &Singularity<T>, others: &[Singularity<T>], band: &Band<'_, T>) -> T {
    if singularity.active == 0 {
        return T::ZERO;
    }
    let is_side_lobe = others.iter().any(|other| singularity.may_be_side_lobe_of(other, band));
    let slow = singularity.sum_from(CORNER + 1) > T::of(SLOW_SERIES) * singularity.size().abs();
    let penalties = if singularity.kind == Kind::End { 0 } else { usize::from(is_side_lobe) + usize::from(slow) };
    T::of(SINGULARITY_PENALTY - 2.0 * TERM_PENALTY)
        + T::of(TERM_PENALTY) * T::of_usize(singularity.unknowns())
        + T::of(SUSPECT_PENALTY) * T::of_usize(penalties)
}

/// The rule: whether it is worth paying a `penalty` to explain the energy `gain` at a place where this `misfit` would be left.
///
/// Taking something out has a negative penalty, and the misfit that this leaves is no excuse for it.
#[inline(never)]
pub(super) fn is_worth<T: Real>(model: &Model<'_, T>, gain: T, penalty: T, misfit: T) -> bool {
    gain > penalty * model.local_variance(if penalty > T::ZERO { misfit } else { T::ZERO })
}

/// Of each two singularities of the cluster that have run into each other, drops the smaller.
fn drop_collisions<T: Real>(model: &mut Model<'_, T>) {
    let Model { band, residual, cluster, .. } = model;
    for index in 1..cluster.singularities.len() {
        let Some((earlier, [singularity, ..])) = cluster.singularities.split_at_mut_checked(index) else { break };
        if let Some(other) = earlier.iter_mut().find(|other| singularity.collides(other, band)) {
            let other_stays = other.kind == Kind::End
                || (singularity.kind != Kind::End && other.size().abs() > singularity.size().abs());
            let (kept, dropped) = if other_stays { (other, singularity) } else { (singularity, other) };
            sweep::add_singularity(band, residual, dropped, T::ONE);
            dropped.keep(0);
            kept.stale = T::of(UNSOLVED);
        }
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

    /// The penalty of the singularities in the cluster.
    fn cluster_penalty(&self) -> T {
        let Model { cluster, band, .. } = &*self.model;
        cluster.singularities.iter().map(|singularity| penalty(singularity, &cluster.singularities, band)).sum()
    }

    /// Gauss-Newton steps on the cluster, until they stop mattering beside the `misfit` that it had `before`. Tells
    /// whether the first step could be paid for.
    #[inline(never)]
    fn refit(&mut self, misfit: T, before: T) -> bool {
        let model = &mut *self.model;
        for step in 0..STEPS {
            let singularities = &model.cluster.singularities;
            let updates: usize = singularities
                .iter()
                .map(|singularity| {
                    solve::pass(singularity.top_order()) * if singularity.size() == T::ZERO { 1 } else { 2 }
                })
                .sum();
            if !model.work.try_spend(solve::cost(&model.band, singularities, 0) + updates + 3) {
                return step > 0;
            }
            // A singularity without a size yet is what the variance consists of.
            let least = if singularities.iter().any(|singularity| singularity.size() == T::ZERO) {
                T::ZERO
            } else {
                model.local_variance(T::ZERO)
            };
            if model.system.step(&model.band, model.residual, &mut model.cluster.singularities, least) <= least {
                break;
            }
            drop_collisions(model);
            model.energy = energy(model.residual, model.band.modes());
            let variance = model.local_variance(misfit - (before - model.energy));
            if !model.cluster.singularities.iter().any(|singularity| singularity.stale * singularity.stale > variance) {
                break;
            }
        }
        true
    }

    /// Fits the cluster again as it is, and keeps the result unless it is worse than the noise can explain.
    pub(super) fn settle(&mut self) -> bool {
        let before = self.model.energy;
        let misfit = self.model.cluster_misfit();
        if self.refit(misfit, before) && self.keep_if_worth(before, -T::of(TERM_PENALTY), misfit) {
            let gain = before - self.model.energy;
            self.changed |= is_worth(self.model, gain, T::of(TERM_PENALTY), misfit - gain);
            return true;
        }
        // Refits are many and seldom fail, so they go without a copy of the residual.
        let Model { band, residual, cluster, singularities, work, energy, .. } = &mut *self.model;
        if *energy != before {
            let listed = cluster.indices.iter().filter_map(|&index| singularities.all().get(index as usize));
            for (trial, listed) in cluster.singularities.iter().zip(listed) {
                work.spend(2 * solve::pass(listed.top_order()));
                sweep::add_singularity(band, residual, trial, T::ONE);
                sweep::add_singularity(band, residual, listed, -T::ONE);
            }
        }
        *energy = before;
        false
    }

    /// Applies a `change` to the cluster, refits it, and keeps or undoes the result. The `outside_penalty` is that of what
    /// changes outside the cluster.
    pub(super) fn attempt(&mut self, change: Change<'_, T>, outside_penalty: T) -> bool {
        let before = self.model.energy;
        let old_penalty = self.cluster_penalty() - outside_penalty;
        copy(self.model.residual, self.plan.scratch());
        if change(self.model) {
            let misfit = self.model.cluster_misfit();
            self.model.energy = energy(self.model.residual, self.model.band.modes());
            if self.refit(misfit, before) {
                // An exchange pays for one term, or it could be made for ever.
                let added = self.cluster_penalty() - old_penalty;
                if self.keep_if_worth(before, if added == T::ZERO { T::of(TERM_PENALTY) } else { added }, misfit) {
                    self.changed = true;
                    return true;
                }
            }
        }
        copy(self.plan.scratch(), self.model.residual);
        self.model.energy = before;
        false
    }

    /// Commits the cluster, if the fall of the energy from `before` is worth this `penalty`. It had this `misfit`.
    fn keep_if_worth(&mut self, before: T, penalty: T, misfit: T) -> bool {
        let gain = before - self.model.energy;
        let is_kept = is_worth(self.model, gain, penalty, misfit - gain);
        if is_kept {
            self.model.commit(gain);
        }
        is_kept
    }
}
