//! Pure tones, and the straight line between the ends of an open record. Both leak into every mode, so they are
//! taken out with their exact spectra.

use core::ops::Range;

use super::Fit;
use super::band::{mode, parts, update};
use super::knot::JUMP;
use crate::real::{cis, root_between, root_of_unity};
use crate::slices::{at, set};
use crate::{Complex, Real};

/// The most tones that are taken out.
pub(crate) const TONES: usize = 6;
/// A tone's mode has this many times the mean power of the modes 4 to 8 away. Noise does so once in 250 000 modes.
const PROMINENCE: f64 = 25.0;

/// 2 Re(`amplitude` exp(2πi (`mode` + `offset`) j / n)) at sample j.
#[derive(Clone, Copy)]
pub(crate) struct Tone<T> {
    mode: usize,
    offset: T,
    amplitude: Complex<T>,
}

impl<T: Real> Tone<T> {
    /// The sum over the samples of exp(2πi (`distance` + `offset`) j / n).
    #[inline(never)]
    fn leak(offset: T, distance: usize, len: usize) -> Complex<T> {
        let (half_turn, angle) = (cis(offset * T::of(0.5)), root_between(distance, offset, 2 * len));
        if angle.im.abs() < T::of(1e-18) {
            return Complex::new(T::of_usize(len), T::ZERO);
        }
        half_turn * Complex::new(angle.re / angle.im, -T::ONE) * half_turn.im
    }

    /// The part of mode `k` that comes from the positive frequency.
    fn near(&self, k: usize, len: usize) -> Complex<T> {
        self.amplitude * Self::leak(self.offset, self.mode + 2 * len - k, len)
    }

    /// Adds `factor` times the tone to a packed spectrum.
    pub(crate) fn add(&self, spectrum: &mut [T], factor: T) {
        let len = spectrum.len();
        update(spectrum, 0..len / 2 + 1, &mut |k, mode| {
            mode + (self.near(k, len) + (self.amplitude * Self::leak(self.offset, self.mode + k, len)).conj()) * factor
        });
    }

    /// The tone that explains three modes round its own, once this estimate of it has been subtracted.
    ///
    /// The frequency is from Jacobsen's ratio of the three, corrected by what that ratio gives for the estimate.
    fn improved(&self, spectrum: &[T]) -> Self {
        let len = spectrum.len();
        let ks = [self.mode - 1, self.mode, self.mode + 1];
        let own = ks.map(|k| self.near(k, len));
        let seen = [0, 1, 2].map(|i| own[i] + mode(spectrum, ks[i]));
        let ratio = |[below, middle, above]: [Complex<T>; 3]| {
            let bend = middle + middle - below - above;
            ((below - above) * bend.conj()).re / (bend.norm_sqr() + T::MIN_POSITIVE)
        };
        let offset = (self.offset + ratio(seen) - ratio(own)).min(T::of(0.9)).max(T::of(-0.9));
        let (mut sum, mut norm) = (Complex::new(T::ZERO, T::ZERO), T::ZERO);
        for (k, seen) in ks.into_iter().zip(seen) {
            let leak = Self::leak(offset, self.mode + 2 * len - k, len);
            (sum, norm) = (sum + seen * leak.conj(), norm + leak.norm_sqr());
        }
        Self { offset, amplitude: sum / norm, ..*self }
    }
}

/// Adds the line `rise` j / n to a packed spectrum.
pub(crate) fn add_ramp<T: Real>(spectrum: &mut [T], rise: T) {
    let (len, half) = (spectrum.len(), rise * T::of(0.5));
    update(spectrum, 1..len / 2 + 1, &mut |k, mode| {
        let angle = root_of_unity::<T>(k, 2 * len);
        mode + Complex::new(-half, half * angle.re / angle.im)
    });
    set(spectrum, 0, at(spectrum, 0) + half * T::of_usize(len.saturating_sub(1)));
}

impl<T: Real> Fit<'_, T> {
    /// Marks every knot as disturbed by a change of this `energy` that is spread over the whole record.
    fn disturb_all(&mut self, energy: T) {
        let share = (T::of(6.0) * energy / self.band.freedom()).sqrt();
        for knot in self.knots.all_mut() {
            knot.stale += share;
        }
    }

    /// Estimates each tone again. Tells whether any changed by more than the noise.
    pub(super) fn refine_tones(&mut self) -> bool {
        let mut moved = false;
        for index in 0..self.tones.len() {
            let Some(old) = self.tones.get(index).copied() else { break };
            let (new, len) = (old.improved(self.spectrum), self.band.len);
            let change: T =
                (old.mode - 1..old.mode + 2).map(|k| (new.near(k, len) - old.near(k, len)).norm_sqr()).sum();
            if change > self.variance && self.budget > 0 {
                old.add(self.spectrum, T::ONE);
                new.add(self.spectrum, -T::ONE);
                set(&mut self.tones, index, new);
                self.disturb_all(change);
                self.spend(32);
                moved = true;
            }
        }
        moved
    }

    /// Takes out the most prominent tone in the band. Tells whether there was one.
    pub(super) fn add_tone(&mut self) -> bool {
        let modes = self.band.modes();
        let (re, im) = parts(self.spectrum, &modes);
        let (mut peak, mut highest) = (0, T::of(2.0 * 8.0) * self.variance);
        for (k, ((&re, &im), &taper)) in (modes.start..).zip(re.iter().zip(im).zip(self.band.tapers(&modes))) {
            // Tones under the tapers still leak into the middle of the band.
            let power = (re * re + im * im) * (taper * taper + T::of(0.05));
            if power > highest {
                (peak, highest) = (k, power);
            }
        }
        if peak < 2 || self.tones.is_full() || self.tones.iter().any(|tone| tone.mode.abs_diff(peak) < 2) {
            return false;
        }
        let power = |k: usize| mode(self.spectrum, k).norm_sqr();
        let mean = |side: Range<usize>| {
            let side = side.start.max(modes.start)..side.end.min(modes.end);
            (side.len() >= 3).then(|| side.clone().map(power).sum::<T>() / T::of_usize(side.len()))
        };
        let background = match (mean(peak.saturating_sub(8)..peak.saturating_sub(3)), mean(peak + 4..peak + 9)) {
            // Another tone may lie on one side.
            (Some(left), Some(right)) => ((left + right) * T::of(0.5)).min(left.min(right) * T::of(3.0)),
            (Some(side), None) | (None, Some(side)) => side * T::of(2.0),
            (None, None) => return false,
        };
        if power(peak) < T::of(PROMINENCE) * background {
            return false;
        }
        let peak = peak.min(self.band.len / 2 - 1);
        let tone =
            Tone { mode: peak, offset: T::ZERO, amplitude: Complex::new(T::ZERO, T::ZERO) }.improved(self.spectrum);
        tone.add(self.spectrum, -T::ONE);
        self.disturb_all(highest + highest);
        self.spend(16);
        self.tones.push(tone).is_ok()
    }

    /// Moves the jump that is left at the ends of an open record into the ramp, whose spectrum is exact. Tells
    /// whether it was large enough to matter.
    pub(super) fn level_ends(&mut self) -> bool {
        let Some(old) = self.knots.all().first().copied().filter(|knot| knot.pinned) else { return false };
        // The series in 1/ω describes a sampled jump to about 1%.
        if self.strength(&old) * T::of(1e-4) < self.noise {
            return false;
        }
        let rise = -old.terms[JUMP] * self.band.top_frequency;
        add_ramp(self.spectrum, -rise);
        self.ramp += rise;
        self.add(&old, T::ONE);
        let mut new = super::Knot { terms: super::Knot::EMPTY.terms, ..old };
        new.unsettle();
        set(self.knots.all_mut(), 0, new);
        self.spend(6);
        true
    }
}
