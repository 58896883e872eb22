//! The impulse response under a window: where in the period the echoes are, and where it is quiet.
//!
//! Its unit is the slope of the step response, in reflection per period. A *cell* is the time that the band resolves:
//! the period over twice the number of harmonics.

use core::ops::Range;

use crate::real::{cis, powi, round};
use crate::slices::at;
use crate::transform::{Plan, packed};
use crate::{Complex, Real};

/// Nuttall's four-term window with a continuous slope: side lobes below -93 dB, and a main lobe of 4 cells each way.
const WINDOW: [f64; 4] = [0.355_768, 0.487_396, 0.144_232, 0.012_604];
/// The width of that main lobe.
const LOBE_CELLS: usize = 8;
/// An echo up to this many cells before time 0 is early; one before that is late, at the far end of the period.
const LEAD_CELLS: f64 = 3.0;
/// The least and the most of the period that counts as before time 0.
const LEAD_SHARE: Range<f64> = 0.005..0.125;
/// The period is cut into this many stretches, to find a flat one. Each is at least a main lobe long.
const STRETCHES: usize = 16;
/// The variance of a second difference over 2 cells, as a multiple of that of noise under the window.
const BEND_GAIN: f64 = 2.5;

/// One period of an impulse response.
pub(super) struct Impulse<'a, T> {
    values: &'a mut [T],
    /// The number of harmonics.
    count: usize,
    /// Σ of the window's squares, over both signs of frequency.
    energy: T,
    /// The index, near 0 and not above it, at which the period starts and ends.
    pub cut: i32,
}

/// The flattest stretches.
#[derive(Clone, Copy)]
pub(super) struct Baseline<T> {
    pub level: T,
    pub variance: T,
    /// The part of the variance that is noise, and not a trend.
    pub noise: T,
}

impl<'a, T: Real> Impulse<'a, T> {
    /// The guess before anything is known: most comes back early, and little at the end of the period.
    pub(super) fn assumed(values: &'a mut [T], count: usize) -> Self {
        let (len, lead) = (values.len(), Self::lead(values.len(), count));
        for (index, value) in values.iter_mut().enumerate() {
            let since = (index + lead as usize).checked_rem(len).unwrap_or(0);
            *value = powi(T::ONE - T::of_usize(since) / T::of_usize(len), 4);
        }
        Self { values, count, energy: T::ONE, cut: -lead }
    }

    /// Becomes the response of the packed `harmonics` over `scale`. The cut slides down from its usual place to the
    /// nearest quiet one, so that it parts no echo, but never past time 0.
    pub(super) fn update(&mut self, harmonics: &[T], scale: T, plan: &mut Plan<'_, T>) {
        self.values.fill(T::ZERO);
        self.energy = -T::ONE;
        for k in 0..self.count {
            let turns = T::of_usize(k) / T::of_usize(2 * self.count);
            let window: T = WINDOW.iter().zip(0..).map(|(&term, m)| T::of(term) * cis(turns * T::of_i32(m)).re).sum();
            packed::set_mode(self.values, k, packed::mode(harmonics, k) / scale * window);
            self.energy += T::of(2.0) * window * window;
        }
        plan.inverse(self.values);
        self.cut = -Self::lead(self.values.len(), self.count);
        let way = if self.at(self.cut - 1).abs() < self.at(self.cut + 1).abs() { -1 } else { 1 };
        for _ in 0..self.span(LOBE_CELLS) {
            let quieter = self.cut + way <= 0 && self.at(self.cut + way).abs() < self.at(self.cut).abs();
            self.cut += if quieter { way } else { 0 };
        }
    }

    fn lead(len: usize, count: usize) -> i32 {
        let share = T::of(LEAD_CELLS) / T::of_usize(2 * count);
        round(share.max(T::of(LEAD_SHARE.start)).min(T::of(LEAD_SHARE.end)) * T::of_usize(len))
    }

    /// The number of values in so many `cells`, at most half the period.
    fn span(&self, cells: usize) -> usize {
        ((cells * self.values.len()).checked_div(2 * self.count).unwrap_or(0)).min(self.values.len() / 2)
    }

    fn at(&self, index: i32) -> T {
        at(self.values, index.checked_rem_euclid(self.values.len() as i32).unwrap_or(0) as usize)
    }

    /// The cut, in periods.
    pub(super) fn start(&self) -> T {
        T::of_i32(self.cut) / T::of_usize(self.values.len())
    }

    /// The mean square of a harmonic.
    pub(super) fn power(&self) -> T {
        self.values.iter().map(|&value| value * value).sum::<T>() / (T::of_usize(self.values.len()) * self.energy)
    }

    /// The variance that white noise in the harmonics must have, to give that in the `baseline`.
    pub(super) fn noise(&self, baseline: Baseline<T>) -> T {
        baseline.noise / self.energy
    }

    /// Sets `moments[d]` to the mean of exp(-2πi (`first` + d) t), t running from the cut over one period, with the
    /// square of the response for weight, and an even weight of `floor` besides.
    pub(super) fn moments(&self, first: T, floor: T, moments: &mut [Complex<T>]) {
        let len = T::of_usize(self.values.len());
        let inverse = T::ONE / (self.power() * self.energy).max(T::MIN_POSITIVE);
        moments.fill(Complex::new(T::ZERO, T::ZERO));
        for index in self.cut..self.cut + self.values.len() as i32 {
            let (time, value) = (T::of_i32(index) / len, self.at(index));
            let (mut term, turn) = (cis(-first * time) * ((value * value * inverse + floor) / len), cis(-time));
            for moment in moments.iter_mut() {
                *moment += term;
                term *= turn;
            }
        }
    }

    /// The flattest stretches. A wrong reflection at 0 Hz raises the whole response, and does not change which they are.
    pub(super) fn baseline(&self) -> Baseline<T> {
        let span = self.span(LOBE_CELLS).max(self.values.len() / STRETCHES).max(1);
        let (end, lag) = (self.cut + self.values.len() as i32, self.span(2) as i32);
        let stretches = (1..=self.values.len() / span).map(|place| {
            let (first, past) = (end - (place * span) as i32, end - ((place - 1) * span) as i32);
            let mean = |margin: i32, term: &dyn Fn(i32) -> T| {
                (first + margin..past - margin).map(term).sum::<T>() / T::of_i32((past - first - 2 * margin).max(1))
            };
            let level = mean(0, &|index| self.at(index));
            let variance = mean(0, &|index| powi(self.at(index) - level, 2)) + T::MIN_POSITIVE;
            let bend =
                mean(lag, &|index| powi(self.at(index - lag) + self.at(index + lag) - self.at(index) * T::of(2.0), 2));
            Baseline { level, variance, noise: bend / T::of(BEND_GAIN) }
        });
        let least = stretches.clone().fold(T::MAX, |least, stretch| least.min(stretch.variance));
        let (mut sum, mut total) = (Baseline { level: T::ZERO, variance: T::ZERO, noise: T::ZERO }, T::ZERO);
        for stretch in stretches {
            let weight = powi(least / stretch.variance, 2);
            sum.level += weight * stretch.level;
            sum.variance += weight * stretch.variance;
            sum.noise += weight * stretch.noise;
            total += weight;
        }
        Baseline { level: sum.level / total, variance: sum.variance / total, noise: sum.noise / total }
    }

    /// Takes `level` off the response.
    pub(super) fn lower(&mut self, level: T) {
        self.values.iter_mut().for_each(|value| *value -= level);
    }

    /// Whether the response is above `slope` for most of the last stretch. One sharp echo there is too narrow for that.
    pub(super) fn ends_above(&self, slope: T) -> bool {
        let span = self.span(LOBE_CELLS * 3 / 2).max(self.values.len() / STRETCHES);
        4 * (1..=span).filter(|&back| self.at(self.cut - back as i32).abs() > slope).count() > 3 * span
    }
}
