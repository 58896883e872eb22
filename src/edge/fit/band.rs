//! The modes that the fit uses, and their weights.

use core::ops::Range;

use super::knot::{JUMP, ROUNDING, SLOTS, SPIKE};
use super::response::Response;
use super::sweep;
use crate::slices::{at_or_zero, clipped, clipped_mut, take_up_to};
use crate::transform::packed;
use crate::{Complex, Real};

/// Products of two slots have this many different powers of s.
pub(super) const POWERS: usize = 2 * SLOTS - 1;

/// The band starts at this share of the top mode. Lower down, the series in 1/ω converges slowly and the smooth part
/// of the signal intrudes.
const START: f64 = 0.22;
/// Each narrowing moves the start up by this share.
const NARROWING: f64 = 0.14;
/// How often the band can be narrowed.
pub(super) const NARROWINGS: u8 = 2;
/// The weights rise and fall over these shares of the top mode. Soft ends make distant knots independent.
const RISE: f64 = 0.24;
const FALL: f64 = 0.16;

/// The weighted sums of powers of s, and which band they and the tables were built for.
pub(crate) struct Cache<T> {
    key: (usize, usize, u8),
    sums: [T; POWERS],
    /// The roots of the norms two slots below a jump and a corner.
    roots: [T; 2],
}

impl<T: Real> Cache<T> {
    pub(crate) const fn new() -> Self {
        Self { key: (0, 0, 0), sums: [T::ZERO; POWERS], roots: [T::ZERO; 2] }
    }
}

/// Modes `start..=top` of a record of `len` samples.
pub(crate) struct Band<'a, T> {
    pub len: usize,
    pub start: usize,
    pub top: usize,
    /// The frequency, in radians a sample, at which the band ends: half a mode above `top`.
    pub top_frequency: T,
    /// Samples for each Nyquist interval of the band: 1 for the full band.
    pub stretch: T,
    pub narrowed: u8,
    /// The top frequency over ω, for modes 1, 2, ...
    pub(super) ratios: &'a mut [T],
    /// The square roots of the weights, for modes 1, 2, ...
    pub(super) tapers: &'a mut [T],
    pub response: Option<Response<'a, T>>,
    cache: &'a mut Cache<T>,
}

/// Rises smoothly from 0 at `x` ≤ 0 to 1 at `x` ≥ 1.
#[inline(never)]
pub(crate) fn ramp<T: Real>(x: T) -> T {
    let x = x.max(T::ZERO).min(T::ONE);
    x * x * (T::of(3.0) - x - x)
}

impl<'a, T: Real> Band<'a, T> {
    /// `tables` is one row, which keeps its contents from call to call. The noise of a mode is taken to be white
    /// before it was divided by the `response`.
    pub(crate) fn new(
        len: usize,
        top: usize,
        response: Option<Response<'a, T>>,
        mut tables: &'a mut [T],
        cache: &'a mut Cache<T>,
    ) -> Self {
        let mut count = top - (T::of(START) * T::of_usize(top)).to_index();
        if top >= 63 {
            // Whole vectors.
            count &= !7;
        }
        let top_frequency = T::TAU * (T::of_usize(top) + T::of(0.5)) / T::of_usize(len);
        let (ratios, tapers) = (take_up_to(&mut tables, len / 2), take_up_to(&mut tables, len / 2));
        let (start, stretch) = (top + 1 - count, T::PI / top_frequency);
        let mut band = Self { len, start, top, top_frequency, stretch, narrowed: 0, ratios, tapers, response, cache };
        if response.is_some() || band.cache.key != (len, top, 0) {
            band.build();
        }
        band
    }

    /// Gives up the lowest modes.
    pub(super) fn narrow(&mut self) {
        self.narrowed += 1;
        self.build();
    }

    fn build(&mut self) {
        let end = T::of_usize(self.top) + T::of(0.5);
        let low = (T::of_usize(self.start) - T::ONE) / end + T::of(NARROWING) * T::of_usize(self.narrowed.into());
        for (index, (ratio, taper)) in self.ratios.iter_mut().zip(self.tapers.iter_mut()).enumerate() {
            let share = T::of_usize(index + 1) / end;
            *ratio = end / T::of_usize(index + 1);
            *taper = ramp((share - low) * T::of(1.0 / RISE)) * ramp((T::ONE - share) * T::of(1.0 / FALL));
        }
        if let Some(response) = self.response {
            for (k, taper) in (1..).zip(self.tapers.iter_mut()) {
                *taper *= response.strength(k);
            }
        }
        let mut sums = [T::ZERO; POWERS];
        sweep::overlaps(self, 0, T::ZERO, &mut sums);
        let key = if self.response.is_some() { (0, 0, 0) } else { (self.len, self.top, self.narrowed) };
        *self.cache =
            Cache { key, sums, roots: [ROUNDING, SPIKE].map(|slot| at_or_zero(&sums, 2 * slot).abs().sqrt()) };
    }

    pub(crate) fn modes(&self) -> Range<usize> {
        self.start..self.top + 1
    }

    /// What [`sweep::overlaps`] gives for a knot with itself.
    pub(super) fn self_overlaps(&self) -> &[T; POWERS] {
        &self.cache.sums
    }

    /// The weighted square norm of the function in `slot`.
    pub(super) fn norm(&self, slot: usize) -> T {
        at_or_zero(&self.cache.sums, 2 * slot).abs()
    }

    /// The norm of the function that a second-order shift adds to a jump or a corner with this `lead`.
    pub(super) fn bend_norm(&self, lead: usize) -> T {
        at_or_zero(&self.cache.roots, lead.wrapping_sub(JUMP))
    }

    /// About how many independent real numbers the band holds.
    pub(super) fn freedom(&self) -> T {
        T::of(2.0) * self.cache.sums[4]
    }

    /// The distance in samples that the band resolves, relative to the full band.
    pub(super) fn blur(&self) -> T {
        self.stretch * (T::ONE + T::of(0.3) * T::of_usize(self.narrowed.into()))
    }

    pub(super) fn tapers(&self, modes: &Range<usize>) -> &[T] {
        clipped(self.tapers, modes.start.wrapping_sub(1), modes.end.wrapping_sub(1))
    }

    pub(super) fn ratios(&self, modes: &Range<usize>) -> &[T] {
        clipped(self.ratios, modes.start.wrapping_sub(1), modes.end.wrapping_sub(1))
    }
}

/// The real and the imaginary parts of some `modes` of a packed spectrum, all between the mean and Nyquist.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn parts<'s, T>(spectrum: &'s [T], modes: &Range<usize>) -> (&'s [T], &'s [T]) {
    let half = spectrum.len() / 2;
    (clipped(spectrum, modes.start, modes.end), clipped(spectrum, half + modes.start, half + modes.end))
}

/// As [`parts`].
#[cfg_attr(optimised, inline(always))]
pub(crate) fn parts_mut<'s, T>(mut spectrum: &'s mut [T], modes: &Range<usize>) -> (&'s mut [T], &'s mut [T]) {
    let half = spectrum.len() / 2;
    let re = take_up_to(&mut spectrum, half + 1);
    (
        clipped_mut(re, modes.start, modes.end),
        clipped_mut(spectrum, modes.start.wrapping_sub(1), modes.end.wrapping_sub(1)),
    )
}

/// One copy of [`packed::mode`], to save flash.
#[inline(never)]
pub(crate) fn mode<T: Real>(spectrum: &[T], k: usize) -> Complex<T> {
    packed::mode(spectrum, k)
}

/// Replaces each of the `modes` ≤ n/2 of a packed spectrum by `change(k, mode)`.
///
/// One copy of this loop serves every change that is not worth a loop of its own.
#[inline(never)]
pub(crate) fn update<T: Real>(
    spectrum: &mut [T],
    modes: Range<usize>,
    change: &mut dyn FnMut(usize, Complex<T>) -> Complex<T>,
) {
    for k in modes {
        let changed = change(k, mode(spectrum, k));
        packed::set_mode(spectrum, k, changed);
    }
}
