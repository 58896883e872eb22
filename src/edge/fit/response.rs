//! A front end's known frequency response.

use super::band::{FEWEST_MODES, Gain, ramp, update};
use crate::{Complex, Error, Real};

/// A known response is used down to this share of its largest gain. Noise there grows fifty times.
const USABLE_GAIN: f64 = 0.02;
/// Where it is weaker than this, what the edges leave is mostly amplified noise.
const WEAK_GAIN: f64 = 0.25;

/// The gains at the modes of one record length, read at those of another.
#[derive(Clone, Copy)]
pub(crate) struct Response<'a, T> {
    gains: &'a [Complex<T>],
    /// Entries of `gains` for each mode of the record.
    pace: T,
    /// The largest absolute gain.
    pub peak: T,
    /// The last mode before the gain first becomes too small.
    pub top: usize,
}

impl<'a, T: Real> Response<'a, T> {
    /// `gains` are for the modes 0..=`period`/2 of `period` samples; the record has `len`.
    pub(crate) fn new(gains: &'a [Complex<T>], period: usize, len: usize) -> Result<Self, Error> {
        Error::require(
            gains.len() == period / 2 + 1,
            "the response",
            "one gain for each mode from 0 to half the length",
        )?;
        let peak = gains.iter().fold(T::ZERO, |peak, gain| peak.max(gain.norm_sqr())).sqrt();
        let in_range =
            gains.iter().all(|gain| gain.norm_sqr().is_finite()) && peak > T::of(1e-12) && peak < T::of(1e12);
        Error::require(in_range, "the response", "finite, with its largest gain between 1e-12 and 1e12")?;
        let mut response = Self { gains, pace: T::of_usize(period) / T::of_usize(len), peak, top: 0 };
        let usable = (0..len.div_ceil(2)).take_while(|&k| response.strength(k) >= T::of(USABLE_GAIN)).count();
        let passes_mean = response.gain(0).re.abs() >= T::of(USABLE_GAIN);
        Error::require(
            usable > FEWEST_MODES && passes_mean,
            "the response",
            "at least 2% of its largest gain on modes 0 to 7",
        )?;
        response.top = usable - 1;
        Ok(response)
    }

    /// The gain at mode `k` of the record, over the peak.
    pub(crate) fn gain(&self, k: usize) -> Complex<T> {
        let place = T::of_usize(k) * self.pace;
        let entry = |index: usize| self.gains.get(index).or(self.gains.last()).copied().unwrap_or_default();
        let below = entry(place.to_index());
        let above = entry(place.to_index().saturating_add(1));
        (below + (above - below) * (place - T::of_usize(place.to_index()))) / self.peak
    }

    /// The absolute value of [`Self::gain`].
    pub(crate) fn strength(&self, k: usize) -> T {
        self.gain(k).norm_sqr().sqrt()
    }

    /// Refers the usable modes of a packed spectrum to the input of the front end. The [band](super::band::Band)'s weights
    /// multiply them by the absolute gain again, so the fit compares the data with the response times the model.
    pub(crate) fn undo(&self, spectrum: &mut [T]) {
        update(spectrum, 0..self.top + 1, &mut |k, mode| mode / self.gain(k));
    }

    /// The delay of slow signals, as a share of the record.
    pub(crate) fn delay(&self) -> T {
        let turn = self.gain(1) / self.gain(0);
        // The angle is small, and twice the tangent of its half is as good.
        -turn.im / ((turn.norm_sqr().sqrt() + turn.re).max(T::EPSILON) * T::PI)
    }
}

/// Drops the modes of a packed `spectrum` above `top`, and turns down those where a `gain` that has been undone was weak.
pub(crate) fn attenuate<T: Real>(spectrum: &mut [T], top: usize, gain: Gain<'_, T>) {
    update(spectrum, 0..spectrum.len() / 2 + 1, &mut |k, mode| {
        mode * if k > top { T::ZERO } else { gain.map_or(T::ONE, |gain| ramp(gain(k) * T::of(1.0 / WEAK_GAIN))) }
    });
}
