//! The order in which moves are tried, and when to stop.

use super::band::energy;
use super::knot::{CORNER, Kind, Knot, UNSOLVED};
use super::model::Model;
use super::noise::{Envelope, Span};
use super::propose::{self, Move};
use super::solve;
use super::sweep;
use super::tones::Tone;
use super::tuning::{
    CHANGED, CLEARANCE, COLOURED, COMPACT, FALLEN, KNOT_PENALTY, LEAST_LEFT, NEAR, NEGLIGIBLE_ENERGY, PEAK_DEPTH,
    REACH, ROUNDS, SWEEPS, TONE_OVER_NOISE, UNSEEN_KNOTS,
};
use super::work::{GATHER, LOOK, MOVE, TAIL, TONE, TRANSFORM};
use crate::Real;

use super::select::{Search, is_worth};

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
        let (before, variance, new) = (model.energy, model.variance(), index >= model.tones.len());
        let open = model.knots.all().iter().any(|knot| knot.kind == Kind::End && knot.place.offset != T::ZERO);
        let (better, change) = tone.improved(&model.band, model.residual, variance, open);
        let cost = if better.offset == T::ZERO && tone.offset == T::ZERO { TRANSFORM } else { 2 * TONE };
        if change <= variance || (new && model.tones.is_full()) || !model.work.try_spend(cost + usize::from(new) * TONE)
        {
            return false;
        }
        // The leakage of a tone looks like a jump between the ends, so they are refitted with it.
        model.release();
        if open {
            model.gather(-T::of(0.5), 0, 0);
        }
        let mut exchange = |model: &mut Model<'_, T>| {
            tone.add(Some(&model.band), model.residual, T::ONE);
            better.add(Some(&model.band), model.residual, -T::ONE);
            !new || before - energy(model.residual, model.band.modes())
                < T::of(TONE_OVER_NOISE) * model.noise * model.freedom(0)
        };
        if !self.attempt(Some(&mut exchange), T::of(if new { KNOT_PENALTY } else { 1.0 })) {
            return false;
        }
        let model = &mut *self.model;
        if new {
            let _ = model.tones.extend_from_slice(core::slice::from_ref(tone));
        }
        model.tones.get_mut(index).into_iter().for_each(|tone| tone.clone_from(&better));
        // A neighbourhood has about as many degrees of freedom as it has intervals to each side.
        let share = (T::of(NEAR) * (before - model.energy) / model.band.freedom).sqrt();
        model.knots.all_mut().iter_mut().for_each(|knot| knot.stale += share);
        true
    }

    /// Tries a tone at the most prominent mode. Tells whether it was kept.
    fn add_tone(&mut self) -> bool {
        let tone = Tone::find(&self.model.band, self.model.residual, T::of(0.5 * KNOT_PENALTY) * self.model.variance());
        tone.is_some_and(|tone| self.attempt_tone(self.model.tones.len(), &tone))
    }

    /// Fits the first guess, and drops the jumps that turn out not to be there.
    pub(crate) fn start(&mut self) {
        // Strong tones hide all jumps from the guess. They go first, or the ends would take up their leakage.
        while !self.model.knots.all().iter().any(Knot::is_singular) && self.add_tone() {
            self.relax();
        }
        self.relax();
        let Model { band, residual, energy: left, knots, work, .. } = &mut *self.model;
        let (least, count) = (T::of(NEGLIGIBLE_ENERGY) * knots.strongest(), knots.all().len());
        for knot in knots.all_mut().iter_mut().filter(|knot| knot.kind == Kind::Jump && knot.evidence() < least) {
            if knot.size() == T::ZERO || work.try_spend(solve::pass(CORNER)) {
                sweep::add_knot(band, residual, knot, T::ONE);
                knot.keep(0);
            }
        }
        knots.compact();
        if knots.all().len() == count {
            return;
        }
        *left = energy(residual, band.modes());
        knots.all_mut().iter_mut().for_each(|knot| knot.stale = T::of(UNSOLVED));
        self.relax();
    }

    /// Solves again for every knot and tone that could gain more than the noise.
    fn relax(&mut self) {
        for _ in 0..SWEEPS {
            let (mut moved, mut index, variance) = (false, 0, self.model.local_variance(T::ZERO));
            while let Some(knot) = self.model.knots.all().get(index) {
                if knot.stale * knot.stale > variance + self.model.local_variance(knot.misfit) {
                    if !self.model.work.try_spend(GATHER) {
                        return;
                    }
                    let (position, new) = (knot.position(), knot.variances[0] == T::ZERO);
                    self.model.knots.all_mut().get_mut(index).into_iter().for_each(|knot| knot.stale = T::ZERO);
                    self.model.gather(position, 0, 0);
                    moved |= (!new
                        || self.model.work.try_spend(self.model.output_cost() * self.model.cluster.knots.len()))
                        && self.attempt(None, T::ZERO);
                }
                index += 1;
            }
            for index in 0..self.model.tones.len() {
                moved |= self.model.tones.get(index).copied().is_some_and(|tone| self.attempt_tone(index, &tone));
            }
            if !moved {
                return;
            }
        }
    }

    /// Marks the surroundings of the cluster as changed, so that every move may be tried there again.
    fn claim(&mut self, envelope: &mut Envelope<'_, T>) {
        for knot in &self.model.cluster.knots {
            envelope.claim(Span::around(knot.place.cell, T::of(CHANGED), &self.model.band));
        }
        self.model
            .knots
            .all_mut()
            .iter_mut()
            .filter(|knot| envelope.is_claimed(knot.place.cell))
            .for_each(|knot| knot.tried = 0);
    }

    /// Tries `moves` on each knot that they suit, until one is kept there.
    fn improve_knots(&mut self, moves: &[Move], envelope: &mut Envelope<'_, T>) {
        for index in (0..self.model.knots.all().len()).rev() {
            for &change in moves {
                let (Some(knot), bit) = (self.model.knots.all().get(index), 1 << change as u8) else { break };
                if knot.tried & bit != 0 || envelope.is_claimed(knot.place.cell) || !change.suits(knot, self.model) {
                    continue;
                }
                let ((spare, new), position) = (change.growth(), knot.position());
                if !self.model.work.try_spend(GATHER + MOVE + new * self.model.output_cost()) {
                    return;
                }
                self.model.gather(position, spare, new + usize::from(change.replaces()));
                if self.attempt(Some(&mut |model| change.apply(model)), T::ZERO) {
                    self.claim(envelope);
                    break;
                }
                // The whole cluster has been offered more terms.
                let Model { cluster, knots, .. } = &mut *self.model;
                for &member in cluster.indices.iter().take(if change == Move::Raise { usize::MAX } else { 1 }) {
                    knots.all_mut().get_mut(member as usize).into_iter().for_each(|knot| knot.tried |= bit);
                }
            }
        }
    }

    /// Tries a new knot at the highest peaks of the envelope that are clear of the others.
    /// With `dominant`, only where the peak is more than the misfit of the knots round it.
    fn add_knots(&mut self, dominant: bool, envelope: &mut Envelope<'_, T>) {
        let threshold = self.model.least_peak().max(envelope.highest * T::of(PEAK_DEPTH * PEAK_DEPTH));
        let (mut level, mut kept) = (envelope.highest, false);
        while level > threshold && !kept && self.model.work.try_spend(TRANSFORM / 4) {
            level = threshold.max(level * T::of(PEAK_DEPTH));
            let (mut start, core) = (0, Span::around(0, T::of(1.0 / 3.0), &self.model.band));
            while let Some(cell) = envelope.next_peak(start, level, core) {
                let (model, core) = (&mut *self.model, Span { cell, ..core });
                start = cell + 1;
                if !model.work.try_spend(GATHER + MOVE) {
                    return;
                }
                let (mut place, (inside, offset)) = (Knot::EMPTY, envelope.weigh(core));
                place.plant(Kind::Jump, cell, offset, model.band.len);
                let span = Span::of(&place, T::ONE, model.knots.all(), &model.band);
                let clear = model
                    .knots
                    .all()
                    .iter()
                    .all(|knot| place.gap(knot, &model.band) > T::of(if dominant { REACH } else { CLEARANCE }));
                if !clear || inside < T::of(COMPACT) * envelope.weigh(span).0 {
                    continue;
                }
                let misfit = model.excess(envelope, span);
                model.gather(place.position(), 0, 1);
                for member in 0..model.cluster.knots.len() {
                    // The new knot takes over the misfit on its side.
                    let Some(knot) = model.cluster.knots.get(member) else { break };
                    let span = Span::of(knot, T::ONE, model.knots.all(), &model.band).short_of(&place, &model.band);
                    let misfit = model.excess(envelope, span).max(T::ZERO);
                    model.cluster.knots.get_mut(member).into_iter().for_each(|knot| knot.misfit = misfit);
                }
                if dominant && misfit < T::of(2.0) * model.cluster_misfit() {
                    continue;
                }
                envelope.claim(core);
                let mut add = |model: &mut Model<'_, T>| {
                    let gain = propose::new_knot_gain(model, cell, offset, None, misfit);
                    // Solving it together with its neighbours may gain more, so half the penalty is enough for a trial.
                    let significant = is_worth(model, gain + gain, T::of(KNOT_PENALTY), misfit - gain);
                    model.knots.overflowed |= significant && model.knots.is_full();
                    significant && !model.knots.is_full() && model.work.try_spend(model.output_cost())
                };
                if self.attempt(Some(&mut add), T::ZERO) {
                    self.claim(envelope);
                    kept = true;
                }
            }
        }
    }

    /// Where knots cover the record there is no quiet place, and what they leave passes for noise. That falls with
    /// frequency and more terms explain it, which tells how much lower the noise may be.
    #[inline(never)]
    fn discount_misfit(&mut self) {
        let (model, mut explained) = (&mut *self.model, T::ZERO);
        if !model.is_covered(UNSEEN_KNOTS) || model.noise <= model.floor {
            return;
        }
        let colour = model.colour();
        if colour > T::of(COLOURED) {
            model.noise = model.noise.min(model.variance() * T::of(COLOURED) / (colour * colour)).max(model.floor);
        }
        if !model.is_covered(0) {
            return;
        }
        for index in 0..model.knots.all().len() {
            let Some(knot) = model.knots.all().get(index) else { break };
            if !model.work.try_spend(GATHER) {
                return;
            }
            model.gather(knot.position(), 3, 0);
            let share = T::ONE / T::of_usize(model.cluster.knots.len().max(1));
            explained += propose::raise(model).0 * share;
        }
        let left = (model.energy - explained).max(model.energy * T::of(LEAST_LEFT))
            / model.freedom(5 * model.knots.all().len() / 2);
        if left < model.noise * T::of(FALLEN) {
            model.noise = left.max(model.floor);
        }
    }

    /// Makes moves until none is worth its penalty, using `row`. The noise and the misfits are then up to date.
    /// The first look at the residual must have been paid for.
    #[inline(never)]
    pub(crate) fn run(&mut self, row: &mut [T]) -> Outcome {
        let (mut settled, mut tried_at) = (false, [T::MAX; 2]);
        let reserve = self.model.work.reserve;
        for round in 0..=ROUNDS {
            let mut envelope = self.model.look(self.plan, row);
            let tails =
                self.model.knots.all().iter().filter(|knot| knot.is_singular() && knot.top_slot() > CORNER).count();
            self.model.work.reserve = reserve + tails * TAIL;
            // The next look is paid for first, so that no move goes unmeasured.
            if round == ROUNDS || !self.model.work.try_spend(LOOK) {
                break;
            }
            let noise = self.model.noise;
            if noise < tried_at[0] * T::of(2.0 * FALLEN) || self.model.energy < tried_at[1] * T::of(2.0 * FALLEN) {
                tried_at = [noise, self.model.energy];
                self.model.knots.all_mut().iter_mut().for_each(|knot| knot.tried &= !(1 << Move::Raise as u8));
            }
            self.changed = false;
            // A faint tone may be no more than what the knots leave, and waits for them.
            let faint = self.model.energy < T::of(NEGLIGIBLE_ENERGY) * self.model.knots.strongest();
            if faint || !self.add_tone() {
                self.discount_misfit();
                self.add_knots(true, &mut envelope);
                self.improve_knots(&[Move::Flatten, Move::Sharpen, Move::Raise], &mut envelope);
                self.model.noise = noise;
                self.improve_knots(&[Move::ReplaceCorner], &mut envelope);
                self.improve_knots(&[Move::Split], &mut envelope);
                self.add_knots(false, &mut envelope);
                self.improve_knots(&[Move::Replace, Move::Drop], &mut envelope);
            }
            if faint && !self.changed {
                self.add_tone();
            }
            self.relax();
            settled = !self.changed;
            if settled {
                break;
            }
        }
        match settled {
            _ if self.model.work.exhausted => Outcome::OutOfWork,
            true => Outcome::Settled,
            false => Outcome::OutOfRounds,
        }
    }
}
