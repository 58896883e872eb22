//! Pure tones, and the straight line between the ends of an open record. Both leak into every mode, so they are
//! taken out with their exact spectra.

use super::Fit;
use super::band::{mode, parts, update};
use super::knot::{JUMP, ROUNDING, SLOTS};
use crate::real::{cis, root_between, root_of_unity};
use crate::slices::{at_or_zero, set_if_inside};
use crate::{Complex, Real};

/// The most tones that are taken out.
pub(crate) const TONES: usize = 6;
/// A tone's mode has this many times the mean power of the modes 4 to 8 away. Noise does so once in 250 000 modes.
const PROMINENCE: f64 = 25.0;
/// It also has this many times the mean of those 2 and 3 away. Its own leakage leaves at least 20.
const NARROW: f64 = 8.0;
/// A tone between two modes leaves at most this share of the power beside its peak unexplained.
const LEAKING: f64 = 0.03;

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
        let (half_turn, angle) = (cis(offset * T::of(0.5)), root_between(distance as i32, offset, 2 * len));
        if angle.im.abs() < T::of(1e-18) {
            return Complex::new(T::of_usize(len), T::ZERO);
        }
        half_turn * Complex::new(angle.re / angle.im, -T::ONE) * half_turn.im
    }

    /// The part of mode `k` that comes from the positive frequency.
    #[inline(never)]
    fn near(&self, k: usize, len: usize) -> Complex<T> {
        self.amplitude * Self::leak(self.offset, self.mode + 2 * len - k, len)
    }

    /// Adds `factor` times the tone to a packed spectrum.
    pub(crate) fn add(&self, spectrum: &mut [T], factor: T) {
        let len = spectrum.len();
        let modes = if self.offset == T::ZERO { self.mode..self.mode + 1 } else { 0..len / 2 + 1 };
        update(spectrum, modes, &mut |k, mode| {
            mode + (self.near(k, len) + (self.amplitude * Self::leak(self.offset, self.mode + k, len)).conj()) * factor
        });
    }

    /// The tone that explains three modes round its own, once this estimate of it has been subtracted.
    ///
    /// The frequency is from Jacobsen's ratio of the three, corrected by what that ratio gives for the estimate.
    /// In a `periodic` record it stays on its mode, unless the other two plainly hold its leakage.
    #[inline(never)]
    fn improved(&self, spectrum: &[T], periodic: bool, variance: T) -> Self {
        let len = spectrum.len();
        let ks = [self.mode - 1, self.mode, self.mode + 1];
        let (mut own, mut seen) = ([Complex::default(); 3], [Complex::default(); 3]);
        for ((own, seen), k) in own.iter_mut().zip(&mut seen).zip(ks) {
            *own = self.near(k, len);
            *seen = *own + mode(spectrum, k);
        }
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
        let between = Self { offset, amplitude: sum / norm, ..*self };
        let beside = seen[0].norm_sqr() + seen[2].norm_sqr();
        let left = (seen[0] - between.near(ks[0], len)).norm_sqr() + (seen[2] - between.near(ks[2], len)).norm_sqr();
        if periodic && (left > beside * T::of(LEAKING) || (self.offset == T::ZERO && beside < T::of(8.0) * variance)) {
            return Self { offset: T::ZERO, amplitude: seen[1] / T::of_usize(len), ..*self };
        }
        between
    }
}

/// Adds the line `rise` j / n to a packed spectrum.
pub(crate) fn add_ramp<T: Real>(spectrum: &mut [T], rise: T) {
    let (len, half) = (spectrum.len(), rise * T::of(0.5));
    update(spectrum, 1..len / 2 + 1, &mut |k, mode| {
        let angle = root_of_unity::<T>(k, 2 * len);
        mode + Complex::new(-half, half * angle.re / angle.im)
    });
    set_if_inside(spectrum, 0, at_or_zero(spectrum, 0) + half * T::of_usize(len.saturating_sub(1)));
}

impl<T: Real> Fit<'_, T> {
    fn is_periodic(&self) -> bool {
        !self.knots.all().first().is_some_and(|knot| knot.end && knot.offset != T::ZERO)
    }

    /// Marks every knot as disturbed by a change of this `energy` that is spread over the whole record.
    fn disturb_all(&mut self, energy: T) {
        let share = (T::of(6.0) * energy / self.band.freedom()).sqrt();
        for knot in self.knots.all_mut() {
            knot.stale += share;
        }
    }

    /// Estimates each tone again. Tells whether any changed by more than the noise.
    #[inline(never)]
    pub(super) fn refine_tones(&mut self) -> bool {
        let mut moved = false;
        for index in (0..self.tones.len()).rev() {
            let Some(old) = self.tones.get(index).copied() else { break };
            let (new, len) = (old.improved(self.spectrum, self.is_periodic(), self.variance), self.band.len);
            let change: T =
                (old.mode - 1..old.mode + 2).map(|k| (new.near(k, len) - old.near(k, len)).norm_sqr()).sum();
            if new.near(new.mode, len).norm_sqr() < self.variance * T::of(4.0) {
                // It was what a knot had left.
                old.add(self.spectrum, T::ONE);
                if let Some((last, others)) = self.tones.split_last_mut() {
                    others.get_mut(index).into_iter().for_each(|tone| core::mem::swap(tone, last));
                }
                self.tones.pop();
            } else if change > self.variance && self.budget > 0 {
                old.add(self.spectrum, T::ONE);
                new.add(self.spectrum, -T::ONE);
                set_if_inside(self.tones, index, new);
                self.disturb_all(change);
                self.spend(if new.offset == T::ZERO { 1 } else { 64 });
                moved = true;
            }
        }
        moved
    }

    /// Whether one mode holds a fifth of the residual.
    pub(super) fn has_dominant_mode(&self) -> bool {
        self.strongest_mode > T::of(16.0).max(self.freedom() * T::of(0.2)) * self.variance
    }

    /// Takes out the most prominent tone in the band, or only a `dominant` one.
    /// Tells whether there was one.
    #[inline(never)]
    pub(super) fn add_tone(&mut self, dominant: bool) -> bool {
        if dominant && !self.has_dominant_mode() {
            return false;
        }
        let modes = self.band.modes();
        let (re, im) = parts(self.spectrum, &modes);
        let (mut peak, mut highest) = (0, T::of(16.0) * self.variance);
        for (k, ((&re, &im), &taper)) in (modes.start..).zip(re.iter().zip(im).zip(self.band.tapers(&modes))) {
            // Tones under the tapers still leak into the middle of the band.
            let power = (re * re + im * im) * (taper * taper + if dominant { T::ZERO } else { T::of(0.05) });
            if power > highest {
                (peak, highest) = (k, power);
            }
        }
        if peak <= modes.start
            || peak + 1 >= modes.end
            || self.tones.is_full()
            || self.tones.iter().any(|tone| tone.mode.abs_diff(peak) <= usize::from(tone.offset != T::ZERO))
        {
            return false;
        }
        let power = |k: usize| mode(self.spectrum, k).norm_sqr();
        // The strongest of the modes round it is left out: it may be another tone.
        let around = |near: usize, far: usize| {
            let ks =
                (peak.saturating_sub(far)..peak + far + 1).filter(|k| modes.contains(k) && k.abs_diff(peak) >= near);
            let (sum, most, count) = ks
                .map(power)
                .fold((T::ZERO, T::ZERO, 0), |(sum, most, count), power| (sum + power, most.max(power), count + 1));
            if count < 2 { T::MAX } else { (sum - most) * T::of(1.3) / T::of_usize(count - 1) }
        };
        // A residual that falls steeply is prominent at the start of the band, where there is only one side to see.
        let caution = if peak < modes.start + 6 { T::of(1.0 / 6.0) } else { T::ONE };
        let height = power(peak) * caution;
        if power(peak) < power(peak - 1) * T::of(0.8)
            || height * T::of(1.0 / PROMINENCE) < around(4, 8)
            || height * T::of(1.0 / NARROW) < around(2, 3)
        {
            return false;
        }
        let tone = Tone { mode: peak, offset: T::ZERO, amplitude: Complex::new(T::ZERO, T::ZERO) }.improved(
            self.spectrum,
            self.is_periodic(),
            self.variance,
        );
        tone.add(self.spectrum, -T::ONE);
        self.disturb_all(highest + highest);
        self.spend(if tone.offset == T::ZERO { 1 } else { 32 });
        self.tones.push(tone).is_ok()
    }

    /// Moves the jump that is left at the ends of an open record into the ramp, whose spectrum is exact. Tells
    /// whether it was large enough to matter.
    #[inline(never)]
    pub(super) fn level_ends(&mut self) -> bool {
        let Some(old) = self.knots.all().first().filter(|_| !self.is_periodic()) else { return false };
        // The series in 1/ω describes a sampled jump to about 1%.
        if self.strength(old) * T::of(1e-4) < self.noise {
            return false;
        }
        // Its terms cancel each other in part, so the step is taken from their sum in the middle of the band.
        let middle = T::of(0.25) * old.terms[ROUNDING] + T::of(4.0) * old.terms[JUMP + 2];
        let rise = (middle - old.terms[JUMP]) * self.band.top_frequency;
        add_ramp(self.spectrum, -rise);
        self.ramp += rise;
        self.edit(0, &mut |knot| knot.terms = [T::ZERO; SLOTS]);
        self.spend(6);
        true
    }
}
