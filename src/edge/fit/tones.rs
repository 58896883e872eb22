//! Pure tones. One that lies between two modes leaks into all others, so it is taken out with its exact spectrum.

use super::band::{Band, mode, parts, update};
use super::noise::TERM_PENALTY;
use crate::real::{cis, limited, root_between};
use crate::{Complex, Real};

/// A tone's power over the mean of the modes 4 to 8 away, less their strongest. Noise reaches it once in 250 000 modes.
const PROMINENCE: f64 = 32.5;
/// The same for those 2 and 3 away. Its own leakage leaves at least 20.
const NARROWNESS: f64 = 10.4;
/// A tone between two modes leaves at most this share of the power beside its peak unexplained.
const LEAKAGE: f64 = 0.03;
/// A tone stays within this many modes of its peak.
const FURTHEST: f64 = 0.9;
/// The most tones that are taken out.
pub(crate) const TONES: usize = 6;

/// 2 Re(`amplitude` exp(2πi (`mode` + `offset`) j / n)) at sample j.
#[derive(Clone, Copy)]
pub(crate) struct Tone<T> {
    pub mode: usize,
    pub offset: T,
    amplitude: Complex<T>,
}

/// The mean over the samples of exp(2πi (`distance` + `offset`) j / n).
fn leak<T: Real>(offset: T, distance: usize, len: usize) -> Complex<T> {
    let half_turn = cis(offset * T::of(0.5));
    let angle = root_between(distance as i32, offset, 2 * len);
    if angle.im.abs() < T::of(1e-18) {
        return T::ONE.into();
    }
    half_turn * Complex::new(angle.re / angle.im, -T::ONE) * (half_turn.im / T::of_usize(len))
}

impl<T: Real> Tone<T> {
    /// A tone of size zero at the most prominent mode of the `residual`, if one stands out with more than the `least` power.
    pub(crate) fn find(band: &Band<'_, T>, residual: &[T], least: T) -> Option<Self> {
        let modes = band.modes();
        let (re, im) = parts(residual, &modes);
        let mut peak = 0;
        let mut highest = least;
        for (k, (&re, &im)) in (modes.start..).zip(re.iter().zip(im)) {
            let power = re * re + im * im;
            if power > highest {
                peak = k;
                highest = power;
            }
        }
        if peak <= modes.start || peak >= band.top {
            return None;
        }
        let power = |k: usize| unweighted(band, residual, k).norm_sqr();
        // The strongest of the modes round it is left out: it may be another tone.
        let around = |near: usize, far: usize| {
            let mut sum = T::ZERO;
            let mut most = T::ZERO;
            let mut count = -T::ONE;
            for k in peak.saturating_sub(far).max(modes.start)..modes.end.min(peak + far + 1) {
                if k.abs_diff(peak) >= near {
                    sum += power(k);
                    most = most.max(power(k));
                    count += T::ONE;
                }
            }
            if count < T::ONE { T::MAX } else { (sum - most) / count }
        };
        let height = power(peak);
        (height * T::of(1.0 / PROMINENCE) > around(4, 8) && height * T::of(1.0 / NARROWNESS) > around(2, 3))
            .then_some(Self { mode: peak, offset: T::ZERO, amplitude: Complex::default() })
    }

    /// Becomes a copy of `other`, without a call to `memmove`.
    #[inline(never)]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        *self = *other;
    }

    /// Adds `factor` times the tone to a packed spectrum, with the weights of a `band` if there is one.
    pub(crate) fn add(&self, band: Option<&Band<'_, T>>, spectrum: &mut [T], factor: T) {
        let len = spectrum.len();
        let amplitude = self.amplitude * factor;
        let modes = if self.offset == T::ZERO { self.mode..self.mode + 1 } else { 0..len / 2 + 1 };
        update(spectrum, modes, &mut |k, mode| {
            let near = amplitude * leak(self.offset, self.mode + 2 * len - k, len);
            let mirrored = (amplitude * leak(self.offset, self.mode + k, len)).conj();
            mode + (near + mirrored) * band.map_or(T::ONE, |band| band.weight(k))
        });
    }

    /// The tone that explains three modes round its own, once this estimate of it has been subtracted; and the power by
    /// which the two differ there.
    ///
    /// The frequency is from Jacobsen's ratio of the three, corrected by what that ratio gives for the estimate. Unless
    /// the record is `open`, the tone stays on its mode until the other two plainly hold its leakage, above noise of this `variance`.
    #[inline(never)]
    pub(crate) fn improved(&self, band: &Band<'_, T>, residual: &[T], variance: T, open: bool) -> (Self, T) {
        let shape = |offset: T, index: usize| leak(offset, 2 * band.len + 1 - index, band.len);
        let [mut own, mut seen] = [[Complex::default(); 3]; 2];
        for (index, (own, seen)) in own.iter_mut().zip(&mut seen).enumerate() {
            *own = self.amplitude * shape(self.offset, index);
            *seen = *own + unweighted(band, residual, self.mode + index - 1);
        }
        let ratio = |[below, middle, above]: &[Complex<T>; 3]| {
            let bend = middle + middle - below - above;
            ((below - above) * bend.conj()).re / (bend.norm_sqr() + T::MIN_POSITIVE)
        };
        let offset = limited(self.offset + ratio(&seen) - ratio(&own), T::of(FURTHEST));
        let mut sum = Complex::<T>::default();
        let mut norm = T::ZERO;
        for (index, seen) in seen.iter().enumerate() {
            let shape = shape(offset, index);
            sum += seen * shape.conj();
            norm += shape.norm_sqr();
        }
        let distance = |tone: &Self, modes: &[Complex<T>; 3]| {
            (0..)
                .zip(modes)
                .map(|(index, mode)| (mode - tone.amplitude * shape(tone.offset, index)).norm_sqr())
                .sum::<T>()
        };
        let between = Self { offset, amplitude: sum / norm, ..*self };
        let beside = seen[0].norm_sqr() + seen[2].norm_sqr();
        let leaks = distance(&between, &seen) < beside * T::of(LEAKAGE) && beside > T::of(TERM_PENALTY) * variance;
        let tone = if open || leaks { between } else { Self { offset: T::ZERO, amplitude: seen[1], ..*self } };
        (tone, distance(&tone, &own))
    }
}

#[inline(never)]
fn unweighted<T: Real>(band: &Band<'_, T>, residual: &[T], k: usize) -> Complex<T> {
    mode(residual, k) / band.weight(k)
}
