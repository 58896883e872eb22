//! The tracker's work on its two rings: spot an edge and take its ringing off at once, refit it as more samples come,
//! and judge it before any of that comes out. A call does at most one of these.
//!
//! Sample indices wrap, and only their differences are used.

use crate::edge::Treatment;
use crate::edge::level::arithmetic_noise;
use crate::instrument::StreamEdge;
use crate::instrument::fit::{Fit, LINES, Window, blend};
use crate::instrument::response::StepResponse;
use crate::instrument::response::profile::{Profile, follow};
use crate::instrument::response::shape::Step;
use crate::instrument::tuning::{ANCHOR, CANDIDATE, CORRECTED, FIRST_SIDE_LOBE, NARROW, SIDE_LOBE, SLOPED};
use crate::slices::{at_or_zero, check_range, set_if_inside};
use crate::{Error, Real};

/// The ages in samples at which an edge is refitted, and at which it is fitted again and judged.
const REFITTED: i32 = 15;
const JUDGED: i32 = 26;
/// The calls by which a judgement can be late, when an edge is spotted first.
const SLACK: i32 = 2;
/// No edge is this many times the range of the samples so far, which have shown most of its rise.
const TALLEST: f64 = 4.0;
/// The most edges that wait to be judged.
const WAITING: usize = 8;
/// After any number of refusals, this many edges that fit restore the trust in the response.
const MOST_REFUSALS: u8 = 2;
/// Once the noise is known, it and the slope are measured in one call out of this many.
const STRIDE: i32 = 12;
/// The noise is a mean of this many measurements, which gives it to 8%.
const MEMORY: i32 = 48;
/// No edge is accepted until there have been this many.
const WARM_UP: i32 = 8;
/// The mean size of a second difference of white noise of deviation 1.
const SECOND_DIFFERENCE: f64 = 1.954;
/// A second difference counts for at most this many times the mean, so that a spike hardly raises the noise.
const CLIP: f64 = 3.5;
/// One measurement in fifty is this many times less than the mean by chance.
const STALE: f64 = 32.0;

/// The delay for a table that starts `lead_in` samples before the edge.
pub(super) fn latency<T: Real>(lead_in: T) -> i32 {
    lead_in.to_i32().saturating_add(JUDGED + SLACK)
}

/// The shortest ring for a table of this many coefficients.
pub(super) const fn ring_len(table: usize) -> usize {
    table / 2 + (JUDGED + SLACK + NARROW + 3) as usize
}

/// The state of a tracker. Its rings are one slice: the samples as they came, and then with the ringing off. The part
/// of the second ring that lies ahead holds only corrections.
pub(super) struct Track<'a, T> {
    /// The index of the sample that is being taken in, and of the one at which there is next more to do.
    now: i32,
    wake: i32,
    /// How far back the ends of the difference that is searched are, the output, and the oldest sample kept.
    ends: [i32; 2],
    latency: i32,
    history: i32,
    /// Whether an accepted edge rings, so that the output comes from the second ring.
    ringing: bool,
    /// The least and the greatest sample so far, which no output goes beyond. They are reversed before the first.
    pub low: T,
    pub high: T,
    /// The part of that difference that the slope accounts for, and the least excess that may be an edge.
    expected: T,
    threshold: T,

    slope: T,
    /// The deviation of the noise, and the number of measurements in it.
    pub noise: T,
    seen: i32,
    /// The same, with the rounding of the samples.
    least_noise: T,
    /// The index at which they were last measured, in full.
    measured: u64,
    /// The last sample that an accepted edge has changed.
    changed: i32,
    /// The last sample of the last edge that was judged, and whether it was accepted.
    last_cell: i32,
    last_accepted: bool,
    /// Refusals that no edge has made up for. While there are any, a misfit is not put down to noise.
    refusals: u8,
    pub unexplained: u32,
    /// How many of the last samples only pad a record that has ended.
    pub padding: i32,
    /// The edges that have not been judged are a ring from `judged` to `spotted`, with the next to refit between.
    judged: u8,
    refitted: u8,
    spotted: u8,
    waiting: [Step<T>; WAITING],
    /// The last edge that was accepted.
    pub edge: StreamEdge<T>,
    profile: Profile<'a, T>,
    pub response: StepResponse<'a, T>,
}

/// Sample `index` of a ring.
#[cfg_attr(optimised, inline(always))]
fn read<T: Real>(ring: &[T], index: i32) -> T {
    at_or_zero(ring, index as usize & ring.len().wrapping_sub(1))
}

#[cfg_attr(optimised, inline(always))]
fn write<T: Real>(ring: &mut [T], index: i32, value: T) {
    set_if_inside(ring, index as usize & ring.len().wrapping_sub(1), value);
}

#[cfg_attr(optimised, inline(always))]
fn halves<T>(rings: &mut [T]) -> (&mut [T], &mut [T]) {
    rings.split_at_mut_checked(rings.len() / 2).unwrap_or_default()
}

impl<'a, T: Real> Track<'a, T> {
    pub(super) const fn new(response: StepResponse<'a, T>) -> Self {
        Self {
            now: 0,
            wake: 0,
            ends: [0; 2],
            latency: 0,
            history: 0,
            ringing: false,
            low: T::ONE,
            high: T::ZERO,
            expected: T::ZERO,
            threshold: T::ZERO,
            slope: T::ZERO,
            noise: T::ZERO,
            seen: 0,
            least_noise: T::ZERO,
            measured: 0,
            changed: 0,
            last_cell: 0,
            last_accepted: false,
            refusals: 0,
            unexplained: 0,
            padding: 0,
            judged: 0,
            refitted: 0,
            spotted: 0,
            waiting: [Step::NONE; WAITING],
            edge: StreamEdge::NONE,
            profile: Profile::NONE,
            response,
        }
    }

    /// Refuses a bad response, and `rings` that are too short for it.
    pub(super) fn check(&self, rings: &[T]) -> Result<(), Error> {
        check_range(rings.len() / 2, ring_len(self.response.table.len()), usize::MAX)?;
        self.response.check()
    }

    /// Gets ready for a record that has been level at its `first` sample. The `rings` must hold zeros.
    pub(super) fn prepare(&mut self, rings: &mut [T], first: T) -> Result<(), Error> {
        self.check(rings)?;
        self.profile = Profile::new(self.response);
        let lookahead = self.profile.lookahead();
        let arm = self.profile.arm;
        self.latency = latency(self.profile.shape.lead_in);
        self.ends = [lookahead - arm, lookahead + arm];
        self.history = self.latency.max(JUDGED + SLACK + NARROW) + 2;
        self.low = first;
        self.high = first;
        let (raw, clean) = halves(rings);
        for index in (1..self.history + 1).map(|age| self.now.wrapping_sub(age)) {
            write(raw, index, first);
            write(clean, index, first);
        }
        self.last_cell = self.now.wrapping_sub(1);
        self.seen = -JUDGED;
        Ok(())
    }

    /// The last sample taken in, if there is one.
    pub(super) fn last(&self, rings: &mut [T]) -> Option<T> {
        (self.low <= self.high).then(|| read(halves(rings).0, self.now.wrapping_sub(1)))
    }

    /// Takes in a `value` whose noise is at least `floor`. Gives the output, and whether there is a new edge.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn advance(&mut self, rings: &mut [T], value: T, floor: T) -> (T, bool) {
        let (raw, clean) = halves(rings);
        let now = self.now;
        write(raw, now, value);
        write(clean, now, read(clean, now) + value);
        let difference = read(clean, now.wrapping_sub(self.ends[0])) - read(clean, now.wrapping_sub(self.ends[1]));
        // An edge that is spotted puts the other work off to the next call.
        let spotted = (difference - self.expected).abs() > self.threshold && self.spot(clean);
        let accepted = !spotted && now == self.wake && self.attend(raw, clean, floor);
        write(clean, now.wrapping_sub(self.history), T::ZERO);
        self.now = now.wrapping_add(1);
        let due = now.wrapping_sub(self.latency);
        (if self.ringing { read(clean, due).min(self.high).max(self.low) } else { read(raw, due) }, accepted)
    }

    /// Does what is due, and says whether that has accepted an edge.
    #[cfg_attr(optimised, inline(always))]
    fn attend(&mut self, raw: &[T], clean: &mut [T], floor: T) -> bool {
        if self.now.wrapping_sub(self.measured as i32) >= self.stride() {
            self.measure(raw, clean, floor);
        }
        self.wake = (self.measured as i32).wrapping_add(self.stride());
        self.judged != self.spotted && self.work(clean)
    }

    fn stride(&self) -> i32 {
        if self.seen < MEMORY { 1 } else { STRIDE }
    }

    fn waiting(&self, index: u8) -> &Step<T> {
        &self.waiting[usize::from(index) % WAITING]
    }

    /// The index of sample `index` in full.
    #[inline(never)]
    fn unwrapped(&self, index: i32) -> u64 {
        self.measured.wrapping_add(index.wrapping_sub(self.measured as i32) as u64)
    }

    /// Measures the noise, where edges have been refitted, and the slope, where they are searched for.
    #[cfg_attr(optimised, inline(always))]
    fn measure(&mut self, raw: &[T], clean: &[T], floor: T) {
        let now = self.now;
        let old = self.now.wrapping_sub(JUDGED - SLACK);
        let middle = read(clean, old);
        let rounding = arithmetic_noise(middle.abs(), 0);
        let spans = |index: u8| old.wrapping_sub(self.waiting(index).cell) as u32 <= 1;
        if self.judged == self.spotted || !(spans(self.judged) || spans(self.judged.wrapping_add(1))) {
            let bend = (read(clean, old.wrapping_sub(1)) - middle) + (read(clean, old.wrapping_add(1)) - middle);
            let size = bend.abs() * T::of(1.0 / SECOND_DIFFERENCE);
            // After a burst, measurements far below the mean shorten the memory. On a converter's counts many are 0.
            let stale = size > rounding && size * T::of(STALE) < self.noise && self.seen >= 2 * WARM_UP;
            self.seen = if stale { self.seen - WARM_UP } else { MEMORY.min(self.seen + 1) };
            if self.seen > 0 {
                // An eighth always counts, so that the noise can rise from nothing.
                let least_share = if self.seen > WARM_UP { T::of(0.125) } else { T::ONE };
                let most = (self.noise * T::of(CLIP)).max(size * least_share);
                self.noise += (size.min(most) - self.noise) / T::of_i32(self.seen);
            }
        }
        self.least_noise = self.noise.max(floor) + rounding;
        let least = self.least_noise * T::of(CANDIDATE);
        let sloped = now.wrapping_sub(self.ends[1]);
        let rise = (read(raw, sloped) - read(raw, sloped.wrapping_sub(4))) * T::of(0.25);
        self.slope = follow(self.slope, rise, least, T::of(0.5));
        self.expected = self.slope * T::of_i32(2 * self.profile.arm);
        self.threshold = least * self.profile.gain;
        if now.wrapping_sub(self.changed) > self.latency {
            self.ringing = false;
        }
        self.measured = self.unwrapped(now);
    }

    /// Looks for an edge at the sample that is searched. Says whether there was one.
    #[inline(never)]
    fn spot(&mut self, clean: &mut [T]) -> bool {
        let arm = self.profile.arm;
        let count = usize::from(self.spotted.wrapping_sub(self.judged));
        let index = self.now.wrapping_sub(self.ends[0] + arm);
        let far = Step { cell: index.wrapping_sub(1 << 20), ..Step::NONE };
        let last = if count > 0 { self.waiting(self.spotted.wrapping_sub(1)) } else { &far };
        let since = index.wrapping_sub(last.cell);
        if since <= arm || count >= WAITING || self.padding > self.ends[0] {
            return false;
        }
        let side_lobe =
            last.height.abs() * if self.refitted == self.spotted { T::of(SIDE_LOBE) } else { T::of(FIRST_SIDE_LOBE) };
        let difference = |lag: i32| {
            let rise =
                read(clean, index.wrapping_add(lag + arm)) - read(clean, index.wrapping_add(lag - arm)) - self.expected;
            // Only those that lie behind can span the last edge.
            if lag < 0 && since + lag <= arm { rise - last.height } else { rise }
        };
        let found = self.profile.spot(index, side_lobe.max(self.least_noise * T::of(CANDIDATE)), difference);
        // With a response that rises in stages, the correction of a false edge can pass for a taller one, and so on.
        let tallest = (self.high - self.low) * T::of(TALLEST);
        let Some(step) = found.filter(|found| last.is_clear_of(found) && found.height.abs() < tallest) else {
            return false;
        };
        self.profile.shape.replace(&step.cancelled(), &step, clean, clean.len().wrapping_sub(1));
        self.waiting[usize::from(self.spotted) % WAITING] = step;
        self.spotted = self.spotted.wrapping_add(1);
        self.wake = self.now.wrapping_add(1);
        true
    }

    /// Refits or judges an edge, if one is due, and otherwise wakes when one will be. Says whether it accepted one.
    #[inline(never)]
    fn work(&mut self, clean: &mut [T]) -> bool {
        let age = |index: u8| self.now.wrapping_sub(self.waiting(index).cell);
        let to_judge = JUDGED - age(self.judged);
        let to_refit = if self.refitted == self.spotted { STRIDE } else { REFITTED - age(self.refitted) };
        let wait = to_judge.min(to_refit);
        let judges = to_judge <= 0;
        self.wake = self.now.wrapping_add(wait.min(self.wake.wrapping_sub(self.now)).max(1));
        if wait > 0 {
            return false;
        }
        let index = if judges { self.judged } else { self.refitted };
        let step = *self.waiting(index);
        let age = if judges { JUDGED - to_judge } else { REFITTED - to_refit };
        let next = index.wrapping_add(1);
        let previous = if index == self.judged { self.last_cell } else { self.waiting(index.wrapping_sub(1)).cell };
        let before = (step.cell.wrapping_sub(previous) as u32).min(NARROW as u32) as i32;
        // The search has yet to pass the latest samples, so there may be an edge among them.
        let after =
            if next == self.spotted { age - self.ends[1] } else { self.waiting(next).cell.wrapping_sub(step.cell) };
        let after = after.min(NARROW).min(age - self.padding);
        let mask = clean.len().wrapping_sub(1);
        let start = step.cell.wrapping_sub(before - 1);
        let end = step.cell.wrapping_add(after + 1);
        let fit = Fit::new::<LINES>(&self.profile, Window { values: clean, mask, start, end }, step);

        let noise = self.least_noise;
        let kept =
            !judges || self.judge(&fit, noise, before.max(after) >= ANCHOR, self.padding == 0 || after >= SLOPED);
        let new = if kept { fit.step } else { step.cancelled() };
        let change = (new.height - step.height).abs()
            + (step.height * (new.offset - step.offset)).abs()
            + (new.bend - step.bend).abs();
        // The last fit often changes the ringing by less than the noise would show.
        if !(judges && kept && new.cell == step.cell && change < noise) {
            self.profile.shape.replace(&step, &new, clean, mask);
        }
        self.waiting[usize::from(index) % WAITING] = fit.step;
        self.refitted = if index == self.refitted { next } else { self.refitted };
        self.judged = if judges { next } else { self.judged };
        if judges && kept {
            let edge = fit.edge(&self.profile, noise);
            let (undecided, change) = blend(fit.step.cell, &edge);
            if change != T::ZERO {
                // That sample no longer fits the model, so the next edge's window starts after it.
                write(clean, undecided, read(clean, undecided) + change);
                self.last_cell = undecided;
            }
            self.changed = step.cell.wrapping_add(self.profile.shape.reach().1 + 1);
            self.ringing = true;
            self.edge = StreamEdge::new(self.unwrapped(fit.step.cell), edge, Treatment::Sharpened);
        }
        judges && kept
    }

    /// Whether to accept the oldest edge. It is `alone` if it has a quiet side, and `whole` if the record goes on.
    fn judge(&mut self, fit: &Fit<T>, noise: T, alone: bool, whole: bool) -> bool {
        // Fits can move two false edges past each other, where they cancel.
        let crossed = (0..JUDGED).contains(&self.last_cell.wrapping_sub(fit.step.cell));
        if fit.step.height.abs() <= noise * T::of(CORRECTED) || self.seen < WARM_UP || !whole || crossed {
            return false;
        }
        let explained = (alone || self.last_accepted) && fit.explains(&self.profile, noise);
        self.last_accepted = explained && (self.refusals == 0 || fit.is_close(&self.profile));
        self.last_cell = fit.step.cell;
        if explained {
            self.refusals = self.refusals.saturating_sub(1);
        } else if alone {
            self.unexplained = self.unexplained.saturating_add(1);
            self.refusals = MOST_REFUSALS.min(self.refusals + 1);
        }
        self.last_accepted
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_stay_exact_where_the_indices_wrap() {
        let response = StepResponse::new(&[0.0, 0.0, 0.0, 0.0, 0.4, 1.0, 1.3, 1.1, 0.9, 1.0, 1.0, 1.0, 1.0_f32], 1e-3);
        for wrap in [1_u64 << 31, 1 << 32, 5 << 40] {
            for place in [wrap - 20, wrap - 1, wrap + 3] {
                let mut track = Track::new(response);
                let mut rings = [0.0; 256];
                let first = place - 100;
                track.now = first as i32;
                track.wake = first as i32;
                track.measured = first;
                track.prepare(&mut rings, 0.0).unwrap();
                for j in -100..100 {
                    track.low = -1.0;
                    track.high = 2.0;
                    let (output, _) = track.advance(&mut rings, response.at(j as f32 - 0.25), 1e-4);
                    assert!(output.abs().min((output - 1.0).abs()) < 1e-3);
                }
                assert!(track.edge.sample() == place && (track.edge.edge().position - 0.25).abs() < 1e-3);
            }
        }
    }
}
