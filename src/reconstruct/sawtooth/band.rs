//! Least squares for one tooth at a time, on the upper modes.

use super::SawtoothOptions;
use super::tooth::Tooth;
use crate::real::root_of_unity;
use crate::slices::{at, set, take};
use crate::transform::{Phases, packed};
use crate::{Complex, Real};

/// The band is the top two thirds of the modes: lower ones belong to the smooth part, and fewer would widen the six
/// samples that two jumps need between them.
const BAND_STARTS_AT_ONE_IN: usize = 3;
/// A step moves an edge by at most this many samples, beyond which the phase is no longer nearly linear in it.
const LONGEST_STEP: f64 = 0.5;

/// The upper modes of the derivative, g_k = iθn c_k with θ = 2πk/n, less those of the teeth found so far.
///
/// A tooth has g_k = (height - i slope/θ) exp(-iθy). For point values the derivative is a difference: θ becomes
/// 2 sin(θ/2) in g_k, and 2 tan(θ/2) under the slope.
pub(super) struct Band<'a, T> {
    first: usize,
    top: usize,
    /// Packed, in units of `scale`.
    residual: &'a mut [T],
    /// A Hann window by mode. It keeps each tooth out of the others' sums.
    weights: &'a [T],
    /// 1/θ by mode.
    levers: &'a [T],
    pub(super) scale: T,
}

impl<'a, T: Real> Band<'a, T> {
    /// `memory` is two rows as long as `modes`.
    pub(super) fn new(modes: &[T], options: SawtoothOptions, mut memory: &'a mut [T]) -> Self {
        let n = modes.len();
        let top = n.saturating_sub(1) / 2;
        let first = (top / BAND_STARTS_AT_ONE_IN + 1).min(top.saturating_sub(1));
        let (residual, weights, levers) = (take(&mut memory, n), take(&mut memory, n / 2), memory);
        residual.fill(T::ZERO);
        for k in first..=top {
            let theta = T::TAU * T::of_usize(k) / T::of_usize(n);
            let half_angle = root_of_unity::<T>(k, 2 * n);
            let (gain, lever) = match options.collocation() {
                true => (half_angle.im + half_angle.im, half_angle.re),
                false => (theta, T::ONE),
            };
            let c = packed::mode(modes, k) * (gain * T::of_usize(n));
            packed::set_mode(residual, k, Complex::new(-c.im, c.re));
            set(weights, k - first, T::ONE - root_of_unity::<T>(k - first + 1, top - first + 2).re);
            set(levers, k - first, lever / gain);
        }
        let scale = T::largest_magnitude(residual).max(T::MIN_POSITIVE);
        residual.iter_mut().for_each(|part| *part /= scale);
        Self { first, top, residual, weights, levers, scale }
    }

    /// The number of samples.
    pub(super) fn len(&self) -> usize {
        self.residual.len()
    }

    /// g_k of the two highest modes below Nyquist.
    pub(super) fn top_two(&self) -> [Complex<T>; 2] {
        [packed::mode(self.residual, self.top.saturating_sub(1)), packed::mode(self.residual, self.top)]
    }

    /// Writes `turn` times the weighted residual as a packed spectrum.
    pub(super) fn weighted(&self, turn: Complex<T>, modes: &mut [T]) {
        modes.fill(T::ZERO);
        for (k, &weight) in (self.first..self.top + 1).zip(self.weights) {
            packed::set_mode(modes, k, packed::mode(self.residual, k) * turn * weight);
        }
    }

    /// Adds `sign` times the modes of `tooth` to the residual.
    pub(super) fn add(&mut self, sign: T, tooth: Tooth<T>) {
        for (k, phase) in (0..self.top + 1).zip(Phases::new(-tooth.position, self.len())).skip(self.first) {
            let own = Complex::new(tooth.height, -tooth.slope * at(self.levers, k - self.first)) * sign;
            packed::set_mode(self.residual, k, packed::mode(self.residual, k) + own * phase);
        }
    }

    /// Fits the residual by a tooth near `position`: one Gauss-Newton step if it may `slide`, and otherwise only the
    /// height and the slope.
    ///
    /// Turned back by exp(iθy), the real part is the height, and the imaginary part is -(height δ)θ - slope/θ.
    pub(super) fn fit(&self, position: T, slide: bool) -> Tooth<T> {
        let [mut total, mut real, mut tt, mut tl, mut ll, mut along_theta, mut along_lever] = [T::ZERO; 7];
        let spacing = T::TAU / T::of_usize(self.len());
        for (k, phase) in (0..self.top + 1).zip(Phases::new(position, self.len())).skip(self.first) {
            let (weight, lever) = (at(self.weights, k - self.first), at(self.levers, k - self.first));
            let (g, theta) = (packed::mode(self.residual, k) * phase * weight, spacing * T::of_usize(k));
            total += weight;
            real += g.re;
            tt += weight * theta * theta;
            tl += weight * theta * lever;
            ll += weight * lever * lever;
            along_theta -= g.im * theta;
            along_lever -= g.im * lever;
        }
        let height = real / total;
        let step = (along_theta * ll - along_lever * tl) / ((tt * ll - tl * tl) * height);
        let longest = T::of(LONGEST_STEP);
        let step = if slide && step.is_finite() { step.max(-longest).min(longest) } else { T::ZERO };
        Tooth { position: position + step, height, slope: (along_lever - height * step * tl) / ll }
    }
}
