//! From band-limited samples or Fourier modes to a spectrum that is ready for the fit.

use crate::dering::first_stage::{Start, rounding_noise};
use crate::dering::memory::{Workspace, check_headroom};
use crate::dering::options::{Ends, Options};
use crate::edge::Bounds;
use crate::edge::fit::band::FEWEST_MODES;
use crate::edge::fit::response::Response;
use crate::edge::level::arithmetic_noise;
use crate::simd::vectorized;
use crate::slices::{at, check_range, set};
use crate::transform::packed::check_mode;
use crate::{Complex, Error, Real};

/// Where a record is cut, so that what happens there is not the signal's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::dering) enum Seams {
    None,
    /// Between its last sample and its first.
    Ends,
    /// At sample 0 and half way round: the ends of an interval, in the angle.
    Poles,
}

/// How the spectrum in the workspace relates to the signal: sample j is `scale` (that of the spectrum + `offset` +
/// `ramp` j / n).
#[derive(Clone, Copy)]
pub(in crate::dering) struct Frame<T> {
    pub scale: T,
    pub offset: T,
    pub ramp: T,
    /// The range of the signal over `scale`, if its samples were given and no response is undone.
    pub span: Option<T>,
    pub seams: Seams,
    /// The highest mode that can be trusted.
    pub top: usize,
    /// The least noise in a sample.
    pub floor: T,
    /// What the local fit has left for the search.
    pub start: Start,
    /// The data is a series that has been cut off, which rings between its samples too.
    pub is_series: bool,
    pub work_limit: Option<u32>,
    /// The height of edges outside an open record that are known to ring into it.
    pub outside: T,
}

impl<T: Real> Frame<T> {
    /// For `len` samples of this `largest` size that have modes up to `top`.
    fn new(largest: T, top: usize, len: usize) -> Self {
        Self {
            // A power of two, so that scaling is exact.
            scale: largest.binade().max(T::MIN_POSITIVE),
            offset: T::ZERO,
            ramp: T::ZERO,
            span: None,
            seams: Seams::None,
            top,
            floor: arithmetic_noise(T::ONE, len),
            start: Start::NONE,
            is_series: false,
            work_limit: None,
            outside: T::ZERO,
        }
    }

    /// Writes `factor` times the samples of the spectrum that the `samples` of the signal have.
    pub(in crate::dering) fn normalise(&self, samples: &[T], factor: T, values: &mut [T]) {
        let inverse = T::ONE / self.scale;
        let offset = self.offset;
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || values.iter_mut().zip(samples).for_each(|(to, &from)| *to = (from * inverse - offset) * factor),
        );
        if self.seams == Seams::Ends {
            let slope = self.ramp * factor / T::of_usize(samples.len());
            values.iter_mut().zip(0..).for_each(|(value, index)| *value -= slope * T::of_i32(index));
        }
    }
}

/// The step from the end of an open record to its start, from straight lines that ringing at Nyquist does not bend.
fn mismatch<T: Real>(samples: &[T]) -> T {
    let beyond = |[a, b, c, d]: [T; 4]| (a + b + b + c) * T::of(0.25) + (a + b - c - d) * T::of(0.375);
    let last = samples.len().wrapping_sub(1);
    beyond([0, 1, 2, 3].map(|i| at(samples, last.wrapping_sub(i)))) - beyond([0, 1, 2, 3].map(|i| at(samples, i)))
}

impl<T: Real> Workspace<'_, T> {
    /// Refuses `options` that do not suit this length, or data of this `largest` size. Gives the last mode that they
    /// trust, and their response.
    pub(in crate::dering) fn front_end<'o>(
        &self,
        largest: T,
        options: &Options<'o, T>,
    ) -> Result<(usize, Option<Response<'o, T>>), Error> {
        let len = self.spectrum.len();
        let response = options.response.map(|gains| Response::new(gains, self.capacity, len)).transpose()?;
        let flat = options.flat_band.map_or(len, |fraction| (fraction * T::of_usize(len) * T::of(0.5)).to_index());
        Error::require(flat >= FEWEST_MODES, "the flat band", "at least 7 modes wide")?;
        if let Some(response) = response {
            check_headroom(largest / response.peak * T::of(64.0))?;
        }
        Ok((flat.min(response.map_or(len, |response| response.top)), response))
    }

    /// Applies what the `options` say of the front end to a loaded spectrum, and gives their response.
    pub(in crate::dering) fn apply<'o>(
        &mut self,
        options: &Options<'o, T>,
        frame: &mut Frame<T>,
    ) -> Result<Option<Response<'o, T>>, Error> {
        let (top, response) = self.front_end(frame.scale + frame.scale, options)?;
        frame.top = frame.top.min(top);
        frame.work_limit = options.work_limit;
        if let Some(response) = response {
            response.undo(self.spectrum);
            let gain = response.gain(0).re;
            frame.scale /= response.peak;
            frame.offset = (frame.offset + frame.ramp * response.delay()) / gain;
            frame.ramp /= gain;
            frame.span = None;
        }
        Ok(response)
    }

    /// Puts the modes of checked `samples` within these `bounds` in the workspace.
    #[inline(never)]
    pub(in crate::dering) fn load_samples(&mut self, samples: &[T], bounds: Bounds<T>, ends: Ends) -> Frame<T> {
        let len = self.spectrum.len();
        let mut frame = Frame::new(bounds.largest(), len.saturating_sub(1) / 2, len);
        frame.offset = at(samples, 0) / frame.scale;
        frame.span = Some(bounds.span() / frame.scale);
        frame.floor = frame.floor.max(rounding_noise(samples, bounds) / frame.scale);
        if ends == Ends::Open {
            frame.seams = Seams::Ends;
            frame.ramp = mismatch(samples) / frame.scale;
        }
        frame.normalise(samples, T::ONE / T::of_usize(len), self.spectrum);
        self.plan.forward(self.spectrum);
        frame
    }

    /// Checks the modes 0, 1, ..., and puts them in the workspace.
    pub(in crate::dering) fn load_modes(
        &mut self,
        modes: &mut dyn ExactSizeIterator<Item = Complex<T>>,
    ) -> Result<Frame<T>, Error> {
        let len = self.spectrum.len();
        check_range(modes.len(), FEWEST_MODES + 1, len / 2 + 1)?;
        let count = modes.len().min(len.div_ceil(2));
        self.spectrum.fill(T::ZERO);
        let mut total = T::ZERO;
        for (index, mode) in modes.enumerate() {
            check_mode(index, mode)?;
            total += mode.re.abs().max(mode.im.abs());
            if index >= count {
                break;
            }
            set(self.spectrum, index, mode.re);
            if index > 0 {
                set(self.spectrum, len / 2 + index, mode.im);
            }
        }
        check_headroom(total)?;
        let frame = Frame { is_series: true, ..Frame::new(total + total, count.saturating_sub(1), len) };
        self.spectrum.iter_mut().for_each(|value| *value /= frame.scale);
        Ok(frame)
    }
}
