//! The order in which moves are tried, and when to stop.

use super::model::Model;
use super::noise::{Envelope, NEAR, Span};
use super::propose::{self, Move};
use super::select::{SINGULARITY_PENALTY, Search, is_worth};
use super::singularity::{CORNER, Kind, REACH, Singularity};
use super::tones::Tone;
use super::work::{GATHER, LOOK, MOVE, TAIL, TONE, TRANSFORM};
use crate::Real;

/// The search looks at the residual at most this often. Exact data, which takes longest, needs a third of it.
const ROUNDS: usize = 60;
/// The most sweeps over all singularities between two looks.
const SWEEPS: usize = 8;
/// One pass over the residual takes peaks down to this share of the highest. Weaker ones wait for a cleaner residual.
/// If none is kept, one more pass goes as far down again. What is weaker still does not matter beside the misfit.
const PEAK_DEPTH: f64 = 0.01;
/// A residual under this share of the strongest singularity's energy may be no more than what the singularities leave, so tones wait for them.
const FAINT_RESIDUAL: f64 = 1e-4;
/// A level has fallen if it is under this share of what it was. Estimates of one level differ by less.
const FALLEN: f64 = 0.5;
/// More terms are trusted to leave no less than this share of the residual: in a short record they can fit anything.
const LEAST_LEFT: f64 = 0.02;

/// Why the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// No move is worth its penalty.
    Settled,
    /// Something could not be tried within the limit on work.
    OutOfWork,
    /// Moves were still being kept in the last round.
    OutOfRounds,
}

impl<T: Real> Search<'_, '_, '_, T> {
    /// Takes out the tone at `index`, or a new one, by a better estimate than that in `tone`. Tells whether it did.
    fn attempt_tone(&mut self, index: usize, tone: &Tone<T>) -> bool {
        let model = &mut *self.model;
        let before = model.energy;
        let is_new = index >= model.tones.len();
        let is_open = model
            .singularities
            .all()
            .iter()
            .any(|singularity| singularity.kind == Kind::End && singularity.place.offset != T::ZERO);
        let (better, change) = tone.improved(&model.band, model.residual, model.variance(), is_open);
        let is_on_mode = better.offset == T::ZERO && tone.offset == T::ZERO;
        let cost = usize::from(is_new) * TONE + if is_on_mode { TRANSFORM } else { 2 * TONE };
        if change <= model.variance() || (is_new && model.tones.is_full()) || !model.work.try_spend(cost) {
            return false;
        }
        // The leakage of a tone looks like a jump between the ends, so they are refitted with it.
        model.release();
        if is_open {
            model.gather(-T::of(0.5), 0, 0);
        }
        let mut exchange = |model: &mut Model<'_, T>| {
            tone.add(Some(&model.band), model.residual, T::ONE);
            better.add(Some(&model.band), model.residual, -T::ONE);
            true
        };
        if !self.attempt(&mut exchange, if is_new { T::of(SINGULARITY_PENALTY) } else { T::ONE }) {
            return false;
        }
        let model = &mut *self.model;
        match model.tones.get_mut(index) {
            Some(listed) => listed.copy_from(&better),
            None => _ = model.tones.extend_from_slice(core::slice::from_ref(&better)),
        }
        // A neighbourhood has about as many degrees of freedom as it has intervals to each side.
        let share = (T::of(NEAR) * (before - model.energy) / model.band.freedom).sqrt();
        for singularity in model.singularities.all_mut() {
            singularity.stale += share;
        }
        true
    }

    /// Tries a tone at the most prominent mode. Tells whether it was kept.
    fn add_tone(&mut self) -> bool {
        let tone =
            Tone::find(&self.model.band, self.model.residual, T::of(0.5 * SINGULARITY_PENALTY) * self.model.variance());
        tone.is_some_and(|tone| self.attempt_tone(self.model.tones.len(), &tone))
    }

    /// Solves again for every singularity and tone that could gain more than the noise.
    pub(crate) fn relax(&mut self) {
        for _ in 0..SWEEPS {
            let variance = self.model.local_variance(T::ZERO);
            let mut has_moved = false;
            let mut index = 0;
            while let Some(singularity) = self.model.singularities.all().get(index) {
                if singularity.stale * singularity.stale > variance + self.model.local_variance(singularity.misfit) {
                    if !self.model.work.try_spend(GATHER) {
                        return;
                    }
                    has_moved |= self.settle_round(index);
                }
                index += 1;
            }
            for index in 0..self.model.tones.len() {
                has_moved |= self.model.tones.get(index).copied().is_some_and(|tone| self.attempt_tone(index, &tone));
            }
            if !has_moved {
                return;
            }
        }
    }

    /// Fits the cluster round singularity `index` again. Tells whether that was kept.
    fn settle_round(&mut self, index: usize) -> bool {
        let Some(singularity) = self.model.singularities.all_mut().get_mut(index) else { return false };
        singularity.stale = T::ZERO;
        let position = singularity.position();
        let is_seed = singularity.variances[0] == T::ZERO;
        self.model.gather(position, 0, 0);
        let output_cost = self.model.output_cost() * self.model.cluster.singularities.len();
        (!is_seed || self.model.work.try_spend(output_cost)) && self.settle()
    }

    /// Marks the surroundings of the cluster as changed, so that every move may be tried there again.
    fn claim(&mut self, envelope: &mut Envelope<'_, T>) {
        for singularity in &self.model.cluster.singularities {
            envelope.claim(Span::around(singularity.place.cell, T::ONE, &self.model.band));
        }
        for singularity in self
            .model
            .singularities
            .all_mut()
            .iter_mut()
            .filter(|singularity| envelope.is_claimed(singularity.place.cell))
        {
            singularity.tried = 0;
        }
    }

    /// Tries `moves` on each singularity that they suit, until one is kept there.
    fn improve_singularities(&mut self, moves: &[Move], envelope: &mut Envelope<'_, T>) {
        for index in (0..self.model.singularities.all().len()).rev() {
            for &change in moves {
                let Some(singularity) = self.model.singularities.all().get(index) else { break };
                let bit = 1 << change as u8;
                if singularity.tried & bit != 0
                    || envelope.is_claimed(singularity.place.cell)
                    || !change.suits(singularity, self.model)
                {
                    continue;
                }
                let position = singularity.position();
                if !self.model.work.try_spend(GATHER + MOVE + change.new_singularities() * self.model.output_cost()) {
                    return;
                }
                self.model.gather(position, change.new_terms(), change.new_singularities());
                if self.attempt(&mut |model| change.apply(model), T::ZERO) {
                    self.claim(envelope);
                    break;
                }
                // More terms have been offered to the whole cluster, and any other move only to its first singularity.
                let Model { cluster, singularities, .. } = &mut *self.model;
                for &member in cluster.indices.iter().take(if change == Move::Raise { usize::MAX } else { 1 }) {
                    if let Some(singularity) = singularities.all_mut().get_mut(member as usize) {
                        singularity.tried |= bit;
                    }
                }
            }
        }
    }

    /// Tries new singularities at the highest peaks of the envelope.
    fn add_singularities(&mut self, envelope: &mut Envelope<'_, T>) {
        let lowest = self.model.least_peak().max(envelope.highest * T::of(PEAK_DEPTH * PEAK_DEPTH));
        let core = Span::around(0, T::of(1.0 / 3.0), &self.model.band);
        let mut level = envelope.highest;
        let mut has_added = false;
        while level > lowest && !has_added && self.model.work.try_spend(TRANSFORM / 4) {
            level = lowest.max(level * T::of(PEAK_DEPTH));
            let mut start = 0;
            while let Some(cell) = envelope.next_peak(start, level, core) {
                if !self.model.work.try_spend(GATHER + MOVE) {
                    return;
                }
                has_added |= self.add_singularity(Span { cell, ..core }, envelope);
                start = cell + 1;
            }
        }
    }

    /// Tries a new singularity in the `core` of a peak, if that is clear of the others and is more than their misfit. Tells whether it
    /// was kept.
    fn add_singularity(&mut self, core: Span, envelope: &mut Envelope<'_, T>) -> bool {
        let model = &mut *self.model;
        let (_, offset) = envelope.weigh(core);
        let mut place = Singularity::EMPTY;
        place.plant(Kind::Jump, core.cell, offset, model.band.len);
        if model.singularities.all().iter().any(|singularity| place.gap(singularity, &model.band) <= T::of(REACH)) {
            return false;
        }
        let misfit = model.excess(envelope, Span::of(&place, T::ONE, model.singularities.all(), &model.band));
        model.gather(place.position(), 0, 1);
        for member in 0..model.cluster.singularities.len() {
            // The new singularity takes over the misfit on its side.
            let Some(singularity) = model.cluster.singularities.get(member) else { break };
            let span =
                Span::of(singularity, T::ONE, model.singularities.all(), &model.band).short_of(&place, &model.band);
            let left = model.excess(envelope, span).max(T::ZERO);
            if let Some(singularity) = model.cluster.singularities.get_mut(member) {
                singularity.misfit = left;
            }
        }
        if misfit < T::of(2.0) * model.cluster_misfit() {
            return false;
        }
        envelope.claim(core);
        let mut add = |model: &mut Model<'_, T>| {
            let gain = propose::best_new_singularity(model, core.cell, offset, None, misfit);
            // Solving it together with its neighbours may gain more, so half the penalty is enough for a trial.
            let is_significant = is_worth(model, gain + gain, T::of(SINGULARITY_PENALTY), misfit - gain);
            model.singularities.overflowed |= is_significant && model.singularities.is_full();
            is_significant && !model.singularities.is_full() && model.work.try_spend(model.output_cost())
        };
        let is_kept = self.attempt(&mut add, T::ZERO);
        if is_kept {
            self.claim(envelope);
        }
        is_kept
    }

    /// Where singularities cover the record there is no quiet place, and what they leave passes for noise. More terms explain that,
    /// which tells how much lower the noise may be.
    #[inline(never)]
    fn discount_misfit(&mut self) {
        let model = &mut *self.model;
        if !model.is_covered() || model.noise <= model.floor {
            return;
        }
        let mut explained = T::ZERO;
        for index in 0..model.singularities.all().len() {
            let Some(singularity) = model.singularities.all().get(index) else { break };
            if !model.work.try_spend(GATHER) {
                return;
            }
            model.gather(singularity.position(), Move::Raise.new_terms(), 0);
            explained += propose::gain_of_more_terms(model) / T::of_usize(model.cluster.singularities.len().max(1));
        }
        let energy_left = (model.energy - explained).max(model.energy * T::of(LEAST_LEFT));
        let noise = energy_left / model.freedom(2 * model.singularities.all().len());
        if noise < model.noise * T::of(FALLEN) {
            model.noise = noise.max(model.floor);
        }
    }

    /// One round of all moves on singularities.
    fn move_singularities(&mut self, envelope: &mut Envelope<'_, T>) {
        let noise = self.model.noise;
        self.discount_misfit();
        self.add_singularities(envelope);
        self.improve_singularities(&[Move::Sharpen, Move::Raise], envelope);
        self.model.noise = noise;
        self.improve_singularities(&[Move::ReplaceCorner], envelope);
        self.improve_singularities(&[Move::Split], envelope);
        self.improve_singularities(&[Move::Replace, Move::Drop], envelope);
    }

    /// Makes moves until none is worth its penalty, using `row`. The noise and the misfits are then up to date.
    /// The first look at the residual must have been paid for.
    #[inline(never)]
    pub(crate) fn run(&mut self, row: &mut [T]) -> Outcome {
        let reserve = self.model.work.reserve;
        let mut outcome = Outcome::OutOfRounds;
        // The noise and the energy at which more terms were last offered to all singularities.
        let mut offered_noise = T::MAX;
        let mut offered_energy = T::MAX;
        let mut has_moved = false;
        for round in 0..=ROUNDS {
            let mut envelope = self.model.look(self.plan, row);
            let has_tail =
                |singularity: &&Singularity<T>| singularity.is_singular() && singularity.top_order() > CORNER;
            self.model.work.reserve = reserve + TAIL * self.model.singularities.all().iter().filter(has_tail).count();
            // The next look is paid for first, so that no move goes unmeasured.
            if round == ROUNDS || !self.model.work.try_spend(LOOK) {
                break;
            }
            // No model of such a record can be accepted, and its side lobes would keep the search going for long.
            if has_moved && self.model.singularities.are_mostly_wide() {
                outcome = Outcome::Settled;
                break;
            }
            if self.model.noise < offered_noise * T::of(FALLEN) || self.model.energy < offered_energy * T::of(FALLEN) {
                offered_noise = self.model.noise;
                offered_energy = self.model.energy;
                for singularity in self.model.singularities.all_mut() {
                    singularity.tried &= !(1 << Move::Raise as u8);
                }
            }
            self.changed = false;
            let is_faint = self.model.energy < T::of(FAINT_RESIDUAL) * self.model.singularities.strongest();
            has_moved = is_faint || !self.add_tone();
            if has_moved {
                self.move_singularities(&mut envelope);
            }
            if is_faint && !self.changed {
                self.add_tone();
            }
            self.relax();
            if !self.changed {
                outcome = Outcome::Settled;
                break;
            }
        }
        if self.model.work.exhausted { Outcome::OutOfWork } else { outcome }
    }
}
