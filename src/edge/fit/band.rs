//! The modes that the fit uses, and their weights.

use core::ops::Range;

use crate::simd::vectorized;
use crate::slices::{at_or_zero, part, part_mut, take};
use crate::transform::packed;
use crate::{Complex, Real};

/// The fewest modes that a fit can work with.
pub(crate) const FEWEST_MODES: usize = 7;
/// Where the band starts, as a share of its top mode. Lower down, the series in 1/ω converges slowly and the smooth part of the
/// signal intrudes.
const BAND_START: f64 = 0.22;
/// The weights rise over this share of the top mode at the start, and fall over this share at the top. Soft ends make distant
/// singularities independent.
const BAND_RISE: f64 = 0.24;
const BAND_FALL: f64 = 0.16;
/// The root mean square of top frequency over ω that a jump has under those weights, rounded up. A response that makes
/// it larger blurs the residual in proportion.
const UNWEAKENED_BLUR: f64 = 1.9;
/// The most terms of a singularity; see [`Singularity`](super::singularity::Singularity). Products of two have twice as many powers of ω.
pub(crate) const ORDERS: usize = 10;

/// The absolute gain of a known response at each mode.
pub(crate) type Gain<'a, T> = Option<&'a dyn Fn(usize) -> T>;

/// The weighted sums of powers of s, and which band they and the tables were built for.
pub(crate) struct Cache<T> {
    key: (u32, u32),
    sums: [T; ORDERS],
}

impl<T: Real> Cache<T> {
    pub(crate) const fn new() -> Self {
        Self { key: (0, 0), sums: [T::ZERO; ORDERS] }
    }
}

/// Modes `start..=top` of a record of `len` samples. s is the top frequency over ω.
///
/// The fit minimises Σ |taper (data - response × model)|². It keeps the residual multiplied by the taper and turned back
/// by the response's phase, so a mode of the model enters with one real *weight*: the taper times the absolute gain.
pub(crate) struct Band<'a, T> {
    pub len: usize,
    pub start: usize,
    pub top: usize,
    /// The mode at which the band ends: half a mode above `top`.
    pub end: T,
    /// Its frequency, in radians a sample.
    pub top_frequency: T,
    /// Samples in an interval: 1 for the full band.
    pub stretch: T,
    /// The same, widened for a response that leaves little of the top.
    pub blur: T,
    /// About how many independent real numbers it holds: twice the sum of the squared tapers.
    pub freedom: T,
    /// s, for modes 1, 2, ...
    ratios: &'a [T],
    /// The weights for modes 1, 2, ...; 1 below the start.
    weights: &'a [T],
    sums: &'a [T; ORDERS],
}

/// Rises smoothly from 0 at `x` ≤ 0 to 1 at `x` ≥ 1.
#[inline(never)]
pub(crate) fn ramp<T: Real>(x: T) -> T {
    let x = x.max(T::ZERO).min(T::ONE);
    x * x * (T::of(3.0) - x - x)
}

impl<'a, T: Real> Band<'a, T> {
    /// `tables` is one row, which keeps its contents from call to call.
    pub(crate) fn new(
        len: usize,
        top: usize,
        gain: Gain<'_, T>,
        mut tables: &'a mut [T],
        cache: &'a mut Cache<T>,
    ) -> Self {
        let count = top - (T::of(BAND_START) * T::of_usize(top)).to_index();
        // A long band is whole vectors.
        let start = top + 1 - if top >= 63 { count & !7 } else { count };
        let end = T::of_usize(top) + T::of(0.5);
        let ratios = take(&mut tables, top);
        let weights = take(&mut tables, top);
        let key = (len as u32, top as u32);
        if gain.is_some() || cache.key != key {
            *cache = Cache { key: if gain.is_some() { (0, 0) } else { key }, ..Cache::new() };
            for (k, (ratio, weight)) in (1..).zip(ratios.iter_mut().zip(weights.iter_mut())) {
                *ratio = end / T::of_usize(k);
                *weight = T::ONE;
                if k >= start {
                    *weight = ramp(T::of_usize(k + 1 - start) / (end * T::of(BAND_RISE)))
                        * ramp((end - T::of_usize(k)) / (end * T::of(BAND_FALL)))
                        * gain.map_or(T::ONE, |gain| gain(k));
                    let mut term = *weight * *weight / (*ratio * *ratio);
                    for sum in &mut cache.sums {
                        *sum += term;
                        term = term * *ratio * *ratio;
                    }
                }
            }
        }
        let top_frequency = T::TAU * end / T::of_usize(len);
        let sums = &cache.sums;
        let stretch = T::PI / top_frequency;
        let blur = stretch * ((sums[3] / sums[2]).sqrt() * T::of(1.0 / UNWEAKENED_BLUR)).max(T::ONE);
        let freedom = T::of(2.0)
            * (T::of_usize(top + 1 - start) - end * T::of(22.0 / 35.0 * (BAND_RISE + BAND_FALL))).max(T::ONE);
        Self { len, start, top, end, freedom, top_frequency, stretch, blur, ratios, weights, sums }
    }

    pub(crate) fn modes(&self) -> Range<usize> {
        self.start..self.top + 1
    }

    /// Whether no mode below Nyquist lies above it.
    pub(crate) fn is_full(&self) -> bool {
        2 * self.top + 2 >= self.len
    }

    /// The weighted square norm of the function in `order`, for a singularity without width.
    pub(crate) fn norm(&self, order: usize) -> T {
        at_or_zero(self.sums, order)
    }

    /// The height of a jump whose term is 1.
    pub(crate) fn unit(&self) -> T {
        T::TAU * self.end
    }

    /// The variance that white noise of this `deviation` in a sample has in a mode's real part.
    pub(crate) fn variance(&self, deviation: T) -> T {
        deviation * deviation / T::of_usize(2 * self.len)
    }

    /// The inverse of [`Self::variance`].
    #[inline(never)]
    pub(crate) fn deviation(&self, variance: T) -> T {
        (variance * T::of_usize(2 * self.len)).sqrt()
    }

    /// `distance` in samples, taken the short way round the period. It must be below 1.5 periods.
    #[inline(never)]
    pub(crate) fn short_way(&self, distance: T) -> T {
        short_way(distance, T::of_usize(self.len))
    }

    /// The weights and s on some `modes` from 1 to the top.
    pub(crate) fn tables(&self, modes: &Range<usize>) -> (&[T], &[T]) {
        let start = modes.start.wrapping_sub(1);
        let end = modes.end.wrapping_sub(1);
        (part(self.weights, start, end), part(self.ratios, start, end))
    }

    /// The weight of any mode; 1 outside the band.
    pub(crate) fn weight(&self, k: usize) -> T {
        self.weights.get(k.wrapping_sub(1)).copied().unwrap_or(T::ONE)
    }

    /// Multiplies the band's modes by their weights, or divides them again.
    pub(crate) fn weigh(&self, spectrum: &mut [T], undo: bool) {
        let (re, im) = parts_mut(spectrum, &self.modes());
        let weights = self.tables(&self.modes()).0;
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                for ((re, im), &weight) in re.iter_mut().zip(im).zip(weights) {
                    let factor = if undo { T::ONE / weight } else { weight };
                    *re *= factor;
                    *im *= factor;
                }
            },
        );
    }
}

/// `distance` taken the short way round a `period`, for |`distance`| below 1.5 periods.
pub(crate) fn short_way<T: Real>(distance: T, period: T) -> T {
    if (distance + distance).abs() <= period {
        distance
    } else if distance > T::ZERO {
        distance - period
    } else {
        distance + period
    }
}

/// The real and the imaginary parts of some `modes` of a packed spectrum, all between the mean and Nyquist.
pub(crate) fn parts<'s, T>(spectrum: &'s [T], modes: &Range<usize>) -> (&'s [T], &'s [T]) {
    let half = spectrum.len() / 2;
    (part(spectrum, modes.start, modes.end), part(spectrum, half + modes.start, half + modes.end))
}

/// As [`parts`].
pub(crate) fn parts_mut<'s, T>(mut spectrum: &'s mut [T], modes: &Range<usize>) -> (&'s mut [T], &'s mut [T]) {
    let half = spectrum.len() / 2;
    let re = take(&mut spectrum, half + 1);
    (part_mut(re, modes.start, modes.end), part_mut(spectrum, modes.start.wrapping_sub(1), modes.end.wrapping_sub(1)))
}

/// Σ |mode|² over some `modes` between the mean and Nyquist.
pub(crate) fn energy<T: Real>(spectrum: &[T], modes: Range<usize>) -> T {
    let (re, im) = parts(spectrum, &modes);
    let sum = |values: &[T]| {
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                let mut sums = [T::ZERO; 4];
                let chunks = values.chunks_exact(8);
                let rest = crate::linalg::dot(chunks.remainder(), chunks.remainder());
                for &[a, b, c, d, e, f, g, h] in chunks.filter_map(<[T]>::first_chunk) {
                    sums = [
                        sums[0] + a * a + e * e,
                        sums[1] + b * b + f * f,
                        sums[2] + c * c + g * g,
                        sums[3] + d * d + h * h,
                    ];
                }
                rest + (sums[0] + sums[2]) + (sums[1] + sums[3])
            },
        )
    };
    [re, im].into_iter().map(sum).sum()
}

/// One copy of [`packed::mode`], to save flash.
#[inline(never)]
pub(crate) fn mode<T: Real>(spectrum: &[T], k: usize) -> Complex<T> {
    packed::mode(spectrum, k)
}

/// Replaces each of the `modes` ≤ n/2 of a packed spectrum by `change(k, mode)`.
///
/// One copy of this loop serves every change that is not worth a loop of its own.
pub(crate) fn update<T: Real>(
    spectrum: &mut [T],
    modes: Range<usize>,
    change: &mut dyn FnMut(usize, Complex<T>) -> Complex<T>,
) {
    for k in modes {
        let changed = change(k, packed::mode(spectrum, k));
        packed::set_mode(spectrum, k, changed);
    }
}
