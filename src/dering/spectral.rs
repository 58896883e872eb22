//! From band-limited samples or Fourier modes to a fit.

use super::options::{Ends, Options};
use super::remainder;
use super::render::Model;
use super::report::Summary;
use super::workspace::{Workspace, check_headroom, check_values};
use crate::edge::fit::band::Band;
use crate::edge::fit::cutoff::{FEWEST_MODES, last_mode};
use crate::edge::fit::knot::Role;
use crate::edge::fit::plain::Shortcut;
use crate::edge::fit::response::Response;
use crate::edge::fit::{Fit, Knots, steps};
use crate::edge::level::quantum;
use crate::reconstruct::singular::Singular;
use crate::simd::vectorized;
use crate::slices::{at_or_zero, check_finite, check_range, clipped_mut, set_if_inside};
use crate::{Complex, Error, Real};

/// Passes over the band that cost as much as one transform.
const PASSES_PER_TRANSFORM: u32 = 4;
/// The most work for each knot that there is room for. Exact data, which takes most, needs a third of it.
const TRANSFORMS_PER_KNOT: u32 = 100;

/// Where a record is cut, so that what happens there is not the signal's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Seams {
    None,
    /// Between its last sample and its first.
    Ends,
    /// At sample 0 and half way round: the ends of an interval, in the angle.
    Poles,
}

/// How the spectrum in the workspace relates to the signal: sample j is `scale` (that of the spectrum + `offset` +
/// `ramp` j / n).
#[derive(Clone, Copy)]
pub(super) struct Frame<'a, T> {
    pub scale: T,
    pub offset: T,
    pub ramp: T,
    pub seams: Seams,
    /// The highest mode that can be trusted.
    pub top: usize,
    /// The least noise in a sample.
    floor: T,
    /// A bound on the values.
    largest: T,

    /// The work row holds the differences of the samples.
    has_slopes: bool,
    pub response: Option<Response<'a, T>>,
}

/// When a model is wanted, apart from when there are edges to sharpen.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    /// Edges outside the record ring into it.
    pub ringing: bool,
    /// The caller has no samples to fall back on.
    pub always: bool,
}

/// The step from the end of an open record to its start, from straight lines that ringing at Nyquist does not bend.
fn mismatch<T: Real>(samples: &[T]) -> T {
    let beyond = |[a, b, c, d]: [T; 4]| (a + b + b + c) * T::of(0.25) + (a + b - c - d) * T::of(0.375);
    let last = samples.len().wrapping_sub(1);
    beyond([0, 1, 2, 3].map(|i| at_or_zero(samples, last.wrapping_sub(i))))
        - beyond([0, 1, 2, 3].map(|i| at_or_zero(samples, i)))
}

impl<'p, T: Real> Workspace<'p, T> {
    /// The frame for data of this `largest` size that has modes up to `top`.
    pub(super) fn frame<'o>(&self, largest: T, top: usize, options: &Options<'o, T>) -> Result<Frame<'o, T>, Error> {
        let len = self.spectrum.len();
        let response = options.response.map(|gains| Response::new(gains, self.capacity, len)).transpose()?;
        let flat = options.flat_band.map_or(top, |fraction| (fraction * T::of_usize(len) * T::of(0.5)).to_index());
        Error::require(flat >= FEWEST_MODES, "the flat band", "at least 7 modes wide")?;
        if let Some(response) = response {
            check_headroom(largest / response.peak * T::of(64.0))?;
        }
        Ok(Frame {
            // A power of two, so that scaling is exact.
            scale: largest.binade().max(T::MIN_POSITIVE),
            offset: T::ZERO,
            ramp: T::ZERO,
            seams: Seams::None,
            top: top.min(flat).min(response.map_or(top, |response| response.top)),
            // In f64 the data's own errors are mostly well above its rounding.
            floor: T::EPSILON * if T::SINGLE { T::of(12.0) } else { T::of(200.0) },
            largest: if response.is_some() { T::of(100.0) } else { largest / largest.binade().max(T::MIN_POSITIVE) },
            has_slopes: false,
            response,
        })
    }

    /// Checks the samples, and puts their spectrum in the workspace.
    #[inline(never)]
    pub(super) fn load_samples<'o>(&mut self, samples: &[T], options: &Options<'o, T>) -> Result<Frame<'o, T>, Error> {
        let len = self.spectrum.len();
        let mut frame = self.frame(check_values(samples)?, len.saturating_sub(1) / 2, options)?;
        let inverse = T::ONE / frame.scale;
        frame.offset = at_or_zero(samples, 0) * inverse;
        let (offset, spectrum) = (frame.offset, &mut *self.spectrum);
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || spectrum.iter_mut().zip(samples).for_each(|(to, &from)| *to = from * inverse - offset),
        );
        // A glance at some neighbours tells whether a search for the converter's step could find one.
        if (0..16)
            .filter(|i| at_or_zero(samples, i * (len - 1) / 16) == at_or_zero(samples, i * (len - 1) / 16 + 1))
            .count()
            >= 2
        {
            frame.floor = frame.floor.max(quantum(samples) * inverse * T::of(0.4));
        }
        if options.ends == Ends::Open {
            (frame.seams, frame.ramp) = (Seams::Ends, mismatch(self.spectrum));
            let slope = frame.ramp / T::of_usize(len);
            for (index, value) in self.spectrum.iter_mut().enumerate() {
                *value -= slope * T::of_usize(index);
            }
        }
        steps::differences(self.spectrum, self.row);
        frame.has_slopes = frame.response.is_none();
        self.plan.forward(self.spectrum);
        Ok(frame)
    }

    /// Checks the modes 0, 1, ..., and puts them in the workspace.
    pub(super) fn load_modes<'o>(
        &mut self,
        modes: &mut dyn ExactSizeIterator<Item = Complex<T>>,
        options: &Options<'o, T>,
    ) -> Result<Frame<'o, T>, Error> {
        let len = self.spectrum.len();
        check_range(modes.len(), FEWEST_MODES + 1, len / 2 + 1)?;
        let count = modes.len().min(len.div_ceil(2));
        self.spectrum.fill(T::ZERO);
        let mut total = T::ZERO;
        for (index, mode) in modes.enumerate() {
            total += check_finite(&[mode.re, mode.im]).map_err(|error| match error {
                Error::Infinite { .. } => Error::Infinite { index },
                _ => Error::NotANumber { index },
            })?;
            if index >= count {
                break;
            }
            set_if_inside(self.spectrum, index, mode.re);
            if index > 0 {
                set_if_inside(self.spectrum, len / 2 + index, mode.im);
            }
        }
        check_headroom(total)?;
        let frame = self.frame(total + total, count.saturating_sub(1), options)?;
        for value in self.spectrum.iter_mut() {
            *value = *value / frame.scale * T::of_usize(len);
        }
        Ok(frame)
    }

    /// Fits the spectrum. There is no model if the samples are best left as they are.
    pub(super) fn analyse<'w, 'o: 'w>(
        &'w mut self,
        frame: &'w mut Frame<'o, T>,
        options: &Options<'_, T>,
        wanted: Wanted,
    ) -> (Summary<T>, Option<Model<'w, 'p, T>>) {
        let len = self.spectrum.len();
        let mut gain = T::ONE;
        if let Some(response) = frame.response {
            response.undo(self.spectrum);
            gain = response.gain(0).re;
            frame.scale /= response.peak;
            frame.offset = (frame.offset + frame.ramp * response.delay()) / gain;
            frame.ramp /= gain;
            gain *= response.peak;
        }
        let top = last_mode(self.spectrum, self.plan.scratch(), frame.top, frame.seams == Seams::Ends, frame.floor);
        let band = Band::new(len, top, frame.response, self.tables, self.cache);
        if !frame.has_slopes || band.stretch > T::of(1.07) {
            steps::band_differences(&band, self.spectrum, &mut self.plan, self.row);
        }
        let most = (self.knots.len() as u32).max(16).saturating_mul(TRANSFORMS_PER_KNOT);
        let mut knots = Knots::new(self.knots);
        match frame.seams {
            Seams::None => {}
            Seams::Ends => knots.push_end(0, T::of(-0.5), len),
            Seams::Poles => {
                knots.push_end(0, T::ZERO, len);
                knots.push_end(len / 2, T::ZERO, len);
            }
        }
        let mut fit = Fit::new(band, self.spectrum, knots, self.saved, self.scratch, frame.floor);
        fit.budget = options.work_limit.unwrap_or(u32::MAX).min(most).saturating_mul(PASSES_PER_TRANSFORM);
        (fit.largest, fit.band_is_guessed) = (frame.largest, top < frame.top);
        fit.guess(self.row, self.plan.scratch());
        let shortcut = fit.explain(&mut self.plan, self.row);
        let count = fit.conclude(self.edges);
        for edge in clipped_mut(self.edges, 0, count) {
            edge.height *= frame.scale;
            edge.height_uncertainty *= frame.scale;
        }
        let summary = Summary {
            count,
            misfit: fit.deviation(fit.variance) * frame.scale,
            noise: fit.deviation(fit.noise) * frame.scale,
            too_close: fit.too_close,
            too_many: fit.knots.overflowed && count > 0,
            cut_short: fit.budget == 0,
            unexplained: false,
        };
        let changed =
            wanted.ringing || frame.response.is_some() || fit.knots.all().iter().any(|knot| knot.role == Role::Sharp);
        if !(changed || wanted.always) {
            return (summary, None);
        }
        // The short cut took every knot for sharp.
        let transformed = shortcut == Shortcut::Remainder
            && !wanted.always
            && fit.knots.all().iter().all(|knot| knot.role == Role::Sharp);
        if !transformed {
            remainder::isolate(&mut fit, changed, frame.seams);
        }
        frame.ramp += fit.ramp;
        let singular =
            Singular { knots: fit.knots.into_all(), period: T::of_usize(len), top_frequency: fit.band.top_frequency };
        let model = Model {
            frame,
            gain,
            singular,
            remainder: fit.spectrum,
            row: self.row,
            plan: &mut self.plan,

            sound: fit.variance < T::of(1e8) * T::of_usize(len) * T::of_usize(len),
            transformed,
        };
        (summary, Some(model))
    }
}
