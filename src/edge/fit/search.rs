//! The order in which the fit tries to explain its residual.

use super::band::NARROWINGS;
use super::knot::Knot;
use super::plain::Shortcut;
use super::trace::COLOURED;
use super::{Fit, steps};
use crate::Real;
use crate::transform::Plan;

/// Rounds for any record, and for each knot that there is room for.
const ROUNDS: usize = 24;
const ROUNDS_PER_KNOT: usize = 2;
/// How often the ends of an open record are levelled again.
const LEVELLINGS: usize = 2;
/// A residual this much stronger at the low end of the band has some of the smooth signal in it.
const INTRUDED: f64 = 30.0;

impl<T: Real> Fit<'_, T> {
    /// Adds the jumps that stand out in `slopes`, which come from [`steps::differences`].
    #[inline(never)]
    pub(crate) fn guess(&mut self, slopes: &[T], scratch: &mut [T]) {
        let (known, floor) = (self.knots.count, self.deviation(self.floor));
        steps::propose(&self.band, slopes, [scratch, self.triangle], floor, &mut self.knots);
        for index in known..self.knots.count {
            self.add(index, -T::ONE);
        }
    }

    /// Explains the residual as far as it can, and gives each knot its role. `row` holds the slopes that the first
    /// guess was made from, and is then scratch.
    pub(crate) fn explain(&mut self, plan: &mut Plan<'_, T>, row: &mut [T]) -> Shortcut {
        let settled = self.relax();
        self.noise = self.variance;
        let shortcut = if settled { self.shortcut(plan, row) } else { Shortcut::Missed };
        if shortcut == Shortcut::Missed {
            self.search(plan, row);
            self.confirm(plan, row);
        } else {
            self.judge(None);
        }
        shortcut
    }

    /// Each round takes the first step that helps. More terms come before more knots: otherwise what a knot's series
    /// leaves out is explained by false edges beside it.
    #[inline(never)]
    fn search(&mut self, plan: &mut Plan<'_, T>, row: &mut [T]) {
        let mut levellings = 0;
        for _ in 0..ROUNDS + ROUNDS_PER_KNOT * self.knots.room.len() {
            let settled = self.relax();
            let on_trial = self.established.is_some();
            if self.budget == 0 && !on_trial {
                break;
            }
            if !on_trial && self.merge_pair() {
                continue;
            }
            if !on_trial && self.add_tone(true) {
                self.guess_again(plan, row);
                continue;
            }
            if self.reclassify() {
                continue;
            }
            let mut trace = self.trace(plan, row);
            self.rough = trace.highest > trace.threshold || self.colour > T::of(COLOURED);
            if self.close_trial(&trace) || (on_trial && self.merge_pair()) || self.prune(&trace) {
                continue;
            }
            if levellings < LEVELLINGS && self.level_ends() {
                levellings += 1;
                continue;
            }
            if self.split_jumps(&trace) || self.raise_orders(&trace) {
                continue;
            }
            if self.add_tone(false) {
                self.guess_again(plan, row);
                continue;
            }
            if trace.highest <= trace.threshold
                && self.colour < T::of(INTRUDED)
                && settled
                && self.knots.all().iter().all(|knot| knot.offer == 0)
            {
                return self.judge(Some(&trace));
            }
            if self.straighten(&trace) {
                continue;
            }
            let intruded = self.colour > T::of(INTRUDED) && self.band.narrowed < NARROWINGS;
            if self.add_candidates(&mut trace)
                || (0..self.knots.count).fold(false, |any, index| self.take_offer(index, &trace) | any)
            {
                continue;
            }
            if intruded && self.band.freedom() * T::of(0.7) > T::of_usize(self.unknowns() + 6) {
                self.band.narrow();
                self.spend(16);
                self.failures.clear();
                self.knots.all_mut().iter_mut().for_each(Knot::unsettle);
            } else if settled {
                break;
            }
        }
        self.relax();
        let trace = self.trace(plan, row);
        self.judge(Some(&trace));
    }

    /// Once the first tone is out, drops the weak knots that were placed under it. Then looks for jumps in the
    /// differences again, if there are none.
    #[inline(never)]
    fn guess_again(&mut self, plan: &mut Plan<'_, T>, row: &mut [T]) {
        for index in (0..self.knots.count).rev() {
            let weak = |knot: &Knot<T>| !knot.end && self.evidence(knot) < T::of(400.0) * self.variance;
            if self.tones.len() == 1 && self.knots.get(index).is_some_and(weak) {
                self.remove(index);
            }
        }
        if self.knots.all().iter().all(|knot| knot.end) {
            steps::band_differences(&self.band, self.spectrum, plan, row);
            self.guess(row, plan.scratch());
            self.spend(16);
        }
    }
}
