//! New knots and new terms are on trial: if they make the fit unsound, their part of it is put back as it was.
//!
//! Measured edges are never quite what the model says. Left alone, a least-squares fit explains the difference with
//! crowds of knots or with large terms that cancel, and loses the edges that it had.

use super::Fit;
use super::knot::{CORNER, JUMP, Knot, SLOTS};
use super::tidy::KEEP;
use super::trace::Trace;
use crate::Real;

/// A knot beside an older one must cut the residual energy near it to this share.
const PROOF: f64 = 0.4;
/// An older knot's lead may change by this share, and its place by this many Nyquist intervals, unless the residual
/// energy near it falls to the share `REVELATION`: then it was really two.
const DRIFT: f64 = 0.25;
const SLIP: f64 = 0.4;
const REVELATION: f64 = 0.02;
/// The second and third derivatives' terms of a series that converges well are under this share of its lead.
const SLOW: f64 = 0.08;
/// Knots within this many Nyquist intervals of a failure are put back.
const FALLOUT: f64 = 10.0;

/// What a knot was before a trial.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Saved<T> {
    cell: usize,
    offset: T,
    terms: [T; SLOTS],
    active: u16,
    lead: u8,
    capped: bool,
    merged: bool,
    late: bool,
    pub(super) split: bool,
    /// It is to blame for a failure.
    blamed: bool,
}

impl<T: Real> Saved<T> {
    pub(crate) const EMPTY: Self = Self {
        cell: 0,
        offset: T::ZERO,
        terms: [T::ZERO; SLOTS],
        active: 0,
        lead: 0,
        capped: false,
        merged: false,
        late: false,
        split: false,
        blamed: false,
    };

    #[inline(never)]
    pub(super) fn save(&mut self, knot: &Knot<T>) {
        let Knot { cell, offset, terms, active, lead, capped, merged, late, split, .. } = *knot;
        *self = Self { cell, offset, terms, active, lead, capped, merged, late, split, blamed: false };
    }

    /// Puts a knot back. If new terms of its own were to blame, it gets no more.
    fn restore(&self, knot: &mut Knot<T>) {
        (knot.cell, knot.offset, knot.terms, knot.active, knot.lead) =
            (self.cell, self.offset, self.terms, self.active, self.lead);
        (knot.capped, knot.merged, knot.late) =
            (self.capped || (self.blamed && knot.split == self.split), self.merged, self.late);
    }

    fn position(&self) -> T {
        T::of_usize(self.cell) + self.offset
    }
}

impl<T: Real> Fit<'_, T> {
    /// Saves the knots, unless a trial is already open. Those that are added from now on are new.
    pub(super) fn open_trial(&mut self) {
        if self.established.is_none() {
            self.established = Some(self.knots.count);
            for (saved, knot) in self.saved.iter_mut().zip(self.knots.all()) {
                saved.save(knot);
            }
        }
    }

    /// The knots with their indices and what they were.
    fn history(&self) -> impl Iterator<Item = (usize, &Knot<T>, &Saved<T>)> {
        self.knots.all().iter().zip(self.saved.iter()).enumerate().map(|(index, (knot, saved))| (index, knot, saved))
    }

    /// The knot on trial that was nearest to `position`, if any was near enough to matter.
    fn suspect(&self, position: T) -> Option<usize> {
        let on_trial = self.history().filter(|(_, knot, _)| knot.probation > T::ZERO);
        let nearest = on_trial
            .map(|(index, _, saved)| (index, self.gap(saved.position(), position)))
            .reduce(|a, b| if b.1 < a.1 { b } else { a });
        nearest.filter(|&(_, gap)| gap < T::of(FALLOUT)).map(|(index, _)| index)
    }

    /// Whether a knot has come out of the trial unsound. `before` is the residual energy that prompted the trial.
    fn is_unsound(&self, trace: &Trace<'_, T>, knot: &Knot<T>, saved: &Saved<T>, new: bool, before: T) -> bool {
        let (near, quiet) = (trace.near(knot.cell), T::of(KEEP) * self.noise);
        if knot.end {
            return false;
        }
        if knot.split && (new || !saved.split) {
            // A pair that closes up will be merged.
            return self.evidence(knot) < quiet || near > quiet.max(before * T::of(PROOF));
        }
        // A series that hardly converges, and is not exact either, is imitating other edges.
        let (higher, size) = (knot.terms[CORNER + 1].abs() + knot.terms[CORNER + 2].abs(), knot.size().abs());
        let inexact = near > self.strength(knot) * T::of(1e-6);
        let slow = if knot.lead() == JUMP && self.has_neighbour(knot, T::of(4.5)) {
            knot.terms[CORNER].abs() + T::of(4.0) * higher > T::of(2.0 * SLOW) * size
        } else {
            higher > T::of(SLOW) * size && near > quiet
        };
        if slow && inexact && !new && !knot.is_pinned() && knot.active != saved.active {
            return true;
        }
        // An older knot that is no longer needed was standing in for the new terms. It will be pruned.
        if !new
            && knot.variances[0] > T::ZERO
            && self.evidence(knot) < quiet
            && near < quiet.max(before * T::of(REVELATION))
            && knot.top_slot() <= CORNER
        {
            return false;
        }
        if knot.is_wild()
            || self.evidence(knot) < quiet
            || self.collides(knot)
            || (knot.capped && knot.probation > T::ZERO && knot.active & saved.active != saved.active)
        {
            return true;
        }
        if new {
            // A jump that is a little out of place can pass for a poor corner or spike.
            let poor = knot.lead() != JUMP && near > before * T::of(0.1);
            return near > quiet && (poor || (self.has_neighbour(knot, T::of(8.0)) && near > before * T::of(PROOF)));
        }
        let size = crate::slices::at_or_zero(&saved.terms, saved.lead.into());
        let moved = knot.lead != saved.lead
            || (knot.size() - size).abs() > T::of(DRIFT) * size.abs()
            || self.gap(knot.position(), saved.position()) > T::of(SLIP);
        moved
            && !knot.is_pinned()
            && self.has_neighbour(knot, T::of(4.5))
            && near > quiet.max(before * T::of(REVELATION))
    }

    /// Ends the trial, if one is open. Tells whether anything had to be put back.
    #[inline(never)]
    pub(super) fn close_trial(&mut self, trace: &Trace<'_, T>) -> bool {
        let Some(established) = self.established.take() else { return false };
        let mut failed = false;
        for index in 0..self.knots.count {
            let culprit = self.history().nth(index).and_then(|(_, knot, saved)| {
                let suspect = self.suspect(saved.position())?;
                let before = self.knots.get(suspect)?.probation;
                self.is_unsound(trace, knot, saved, index >= established, before).then_some(suspect)
            });
            if let Some(saved) = culprit.and_then(|culprit| self.saved.get_mut(culprit)) {
                (saved.blamed, failed) = (true, true);
            }
        }
        // New knots are at the end of the list, so taking one out moves no other that has yet to be looked at.
        let count = self.knots.count;
        for index in (0..count).rev() {
            let (Some(knot), Some(saved)) = (self.knots.get_mut(index), self.saved.get(index).copied()) else {
                continue;
            };
            knot.probation = T::ZERO;
            let (split, lead) = (knot.split, knot.lead());
            let mut blamed = self.saved.iter().take(if failed { count } else { 0 }).filter(|other| other.blamed);
            if !blamed.any(|other| self.gap(other.position(), saved.position()) < T::of(FALLOUT)) {
                continue;
            }
            if index >= established {
                self.remove(index);
                if split {
                    continue;
                }
                // A second try would be as a jump, which is no use if the first was.
                for _ in
                    0..usize::from(saved.blamed) * (1 + usize::from(usize::from(saved.lead) == JUMP && lead == JUMP))
                {
                    self.note_failure(saved.position());
                }
            } else {
                self.edit(index, &mut |knot| saved.restore(knot));
            }
        }
        failed
    }
}
