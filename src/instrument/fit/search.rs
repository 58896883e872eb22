//! Finds and fits all the edges of a record whose step response is known.
//!
//! The ringing of every edge found so far is kept off a copy of the record. So each edge can be fitted by itself, on
//! the samples up to its neighbours, however crowded they are.

use super::{CURVES, Fit, Window};
use crate::Real;
use crate::edge::level::difference_noise;
use crate::edge::{Record, rule};
use crate::instrument::response::profile::{Profile, follow};
use crate::instrument::response::shape::{FLAT, Step};
use crate::instrument::tuning::{ANCHOR, CANDIDATE, CORRECTED, FIRST_SIDE_LOBE, NARROW, SIDE_LOBE, SPACING, WIDE};
use crate::slices::{clipped, set_if_inside};

/// In a whole record, a narrow fit also has this many rise times on each side, so that it sees both levels.
const NARROW_RISES: f64 = 1.5;
/// Sweeps of fits after each change to the list. Each leaves about a fifth of a crowded edge's error.
const SWEEPS: usize = 3;
/// An edge needs this many samples between it and an end of the record, to show a level there.
const END: i32 = 4;

/// The edges of one record.
pub(in crate::instrument) struct Search<'a, T> {
    pub profile: Profile<'a, T>,
    /// A sample of the record as it came.
    pub raw: &'a dyn Fn(i32) -> T,
    /// The record, less the ringing of the first `count` of `fits`.
    pub clean: &'a mut [T],
    pub fits: &'a mut [Fit<T>],
    pub count: usize,
    pub noise: T,
    pub too_many: bool,
    /// The edges that were tried, and do not ring as the response says.
    pub refused: usize,
    /// In the last sweep, those that fitted only a narrow window.
    pub narrowed: usize,
}

impl<T: Real> Search<'_, T> {
    /// Leaves the edges that the response explains. The noise is at least `floor`.
    pub(in crate::instrument) fn run(&mut self, floor: T, scratch: &mut [T]) {
        self.noise = difference_noise(self.clean, floor, scratch);
        // The second scan finds the edges that hid beside larger ones.
        for side_lobe in [T::of(FIRST_SIDE_LOBE), T::of(SIDE_LOBE)] {
            self.scan(self.noise * T::of(CANDIDATE), side_lobe);
            self.settle();
            self.noise = self.noise.min(difference_noise(self.clean, floor, scratch));
            let least = self.noise * T::of(CANDIDATE);
            let before = self.count;
            self.retain(|_, fit| fit.step.height.abs() > least);
            if self.count < before {
                self.settle();
            }
        }
        // An edge that goes leaves its ringing to its neighbours, which are then judged again.
        for last in [false, false, true] {
            let before = self.count;
            let profile = self.profile;
            let noise = self.noise;
            let mut anchored = false;
            let mut refused = 0;
            self.retain(|quiet, fit| {
                anchored = fit.explains(&profile, noise) && (anchored || quiet >= ANCHOR);
                refused += usize::from(!anchored && fit.step.height.abs() > noise * T::of(CORRECTED));
                anchored
            });
            self.refused += refused;

            if last || before == self.count {
                break;
            }
            self.settle();
        }
        // Where most features are not edges, a few may pass for edges in noise.
        if self.refused > self.count {
            let profile = self.profile;
            self.retain(|_, fit| fit.is_close(&profile));
        }
    }

    fn cell(&self, index: usize) -> Option<i32> {
        clipped(self.fits, 0, self.count).get(index).map(|fit| fit.step.cell)
    }

    /// The first sample after the edge before edge `index`, and the end of those before the next.
    fn between(&self, index: usize) -> (i32, i32) {
        let start = self.cell(index.wrapping_sub(1)).map_or(0, |cell| cell + 1);
        (start, self.cell(index + 1).map_or(self.clean.len() as i32, |cell| cell + 1))
    }

    /// Adds the edges that show between those in the list, above `least` and above this `share` of a near one.
    fn scan(&mut self, least: T, share: T) {
        // The old edges move to the end of the list, and come back as the scan passes them.
        let capacity = self.fits.len();
        let old = self.count;
        let arm = self.profile.arm;
        for index in (0..old).rev() {
            if let Some(fit) = self.fits.get(index).copied() {
                set_if_inside(self.fits, capacity - old + index, fit);
            }
        }
        let mut next = capacity - old;
        let mut slope = T::ZERO;
        let (lead_in, tail) = self.profile.shape.reach();
        self.count = 0;
        for index in arm + 1..self.clean.len() as i32 + 2 {
            while let Some(&fit) = self.fits.get(next).filter(|fit| fit.step.cell < index) {
                set_if_inside(self.fits, self.count, fit);
                self.count += 1;
                next += 1;
            }
            let step = |fit: &Fit<T>| fit.step;
            let last = clipped(self.fits, 0, self.count).last().map(step);
            let coming = self.fits.get(next).map(step);
            let record = Record { values: self.clean, periodic: false };
            let jump = |low: i32, high: i32| {
                let inside = [last, coming].into_iter().flatten().filter(|step| (low..high).contains(&step.cell));
                record.at(high as isize) - record.at(low as isize) - inside.map(|step| step.height).sum::<T>()
            };
            let rise = (self.raw)(index - arm - 1) - (self.raw)(index - arm - 2);
            slope = follow(slope, rise, self.noise * T::of(CANDIDATE), T::of(0.125));
            let side_lobe = |step: Option<Step<T>>, reach: i32| {
                step.filter(|step| (step.cell - index).abs() < reach).map_or(T::ZERO, |step| step.height.abs())
            };
            let least = least.max(side_lobe(last, tail).max(side_lobe(coming, lead_in)) * share);
            let difference = |lag: i32| jump(index + lag - arm, index + lag + arm) - slope * T::of_i32(2 * arm);
            let clear = |found: &Step<T>| {
                last.is_none_or(|last| last.is_clear_of(found))
                    && coming.is_none_or(|coming| found.is_clear_of(&coming))
                    && (1..self.clean.len() as i32 - 2).contains(&found.cell)
            };
            let Some(found) = self.profile.spot(index, least, difference).filter(clear) else { continue };
            if self.count == next {
                self.too_many = true;
                continue;
            }
            self.profile.shape.correct(found, self.clean);
            set_if_inside(self.fits, self.count, Fit::failed(found));
            self.count += 1;
        }
        while let Some(&fit) = self.fits.get(next) {
            set_if_inside(self.fits, self.count, fit);
            self.count += 1;
            next += 1;
        }
    }

    /// Refits all edges in turn, several times.
    fn settle(&mut self) {
        let count = self.count;
        for index in (0..SWEEPS).flat_map(|_| 0..count) {
            let Some(&Fit { step, .. }) = self.fits.get(index) else { break };
            if index == 0 {
                self.narrowed = 0;
            }
            let (start, end) = self.between(index);
            let within = |reach: i32| {
                let start = start.max(step.cell + 1 - reach).max(0);
                let end = end.min(step.cell + 1 + reach);
                let window = Window { values: self.clean, mask: FLAT, start, end: end.min(self.clean.len() as i32) };
                Fit::new::<CURVES>(&self.profile, window, step)
            };
            let mut fit = within(WIDE);
            let reach = NARROW.max((self.profile.rise * T::of(NARROW_RISES)).to_i32());
            if !rule::explains(fit.excess(self.noise), self.profile.ringing) {
                // Some other feature may lie within the wide window.
                fit = within(reach);
                self.narrowed += usize::from(fit.explains(&self.profile, self.noise));
            }
            self.profile.shape.replace(&step, &fit.step, self.clean, FLAT);
            set_if_inside(self.fits, index, fit);
        }
    }

    /// Takes back the edges that a fit has moved into a larger one or an end, and those that `keep` refuses. It is told
    /// the samples on each one's longer side.
    fn retain(&mut self, mut keep: impl FnMut(i32, &Fit<T>) -> bool) {
        let mut kept = 0;
        let mut start = 0;
        let mut previous = None;
        for index in 0..self.count {
            let Some(&fit) = self.fits.get(index) else { break };
            let Step { cell, .. } = fit.step;
            let end = self.between(index).1;
            let next = clipped(self.fits, 0, self.count).get(index + 1).map(|next| next.step);
            let hidden = [previous.replace(fit.step), next].into_iter().flatten().any(|other| {
                let apart = (T::of_i32(other.cell - cell) + other.offset - fit.step.offset).abs();
                apart < T::of(SPACING * 0.75) && other.height.abs() >= fit.step.height.abs()
            });
            let inside = (END - 1..self.clean.len() as i32 - END).contains(&cell);
            if inside && !hidden && keep((cell + 1 - start).max(end - cell - 1), &fit) {
                set_if_inside(self.fits, kept, fit);
                kept += 1;
            } else {
                self.profile.shape.replace(&fit.step, &fit.step.cancelled(), self.clean, FLAT);
            }
            start = cell + 1;
        }
        self.count = kept;
    }
}
