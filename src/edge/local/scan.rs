//! Finds candidates for jumps and corners, as peaks of the kernel [1 -1 -2 2 1 -1].
//!
//! With D(j) the rise across gap j, the *response* is 2 D(j) - D(j - 2) - D(j + 2). It is blind to parabolas, and to
//! ringing whose envelope is a straight line. Gap j lies between samples j and j + 1.

use crate::Real;
use crate::real::limited;
use crate::simd::vectorized;

/// The deviation of the response to white noise of deviation 1: √12.
pub(super) const NOISE_GAIN: f64 = 3.464;
/// The samples that one response spans, and those of them before its gap's left sample.
const SPAN: usize = 6;
const LEAD: usize = 2;
/// The samples on each side of a period's seam that are needed for the gaps which a [`Scan`] of the period leaves out.
pub(super) const SEAM: usize = SPAN + 1;
/// Responses that are tested together: in vectors, or else from samples that are loaded once.
const BATCH: usize = if cfg!(target_arch = "x86_64") { 16 } else { 4 };
/// The two neighbours of a peak, as shares of it, add up to between these. Ringing has neighbours of the other sign,
/// and a smooth swing has neighbours like itself.
const NEIGHBOURS: core::ops::Range<f64> = -0.6..1.6;
/// A peak is the sum of two halves, D(j) - D(j ± 2). A jump has them alike; a corner has one this far from a half.
const LOPSIDED: f64 = 0.3;
/// The difference of a peak's neighbours over the peak, for a jump that lies on a sample.
const MOST_LEAN: f64 = 1.7;

/// A first guess at a singularity.
pub(super) struct Candidate<T> {
    /// Its position is `gap` + `offset`.
    pub gap: i32,
    pub offset: T,
    /// The jumps of the value and of the slope, of which one is zero.
    pub height: T,
    pub bend: T,
    /// The absolute response.
    pub peak: T,
}

impl<T: Real> Candidate<T> {
    pub(super) fn is_corner(&self) -> bool {
        self.height == T::ZERO
    }
}

#[cfg_attr(optimised, inline(always))]
fn response<T: Real>(a: T, b: T, c: T, d: T, e: T, f: T) -> T {
    let rise = d - c;
    rise + rise - (b - a) - (f - e)
}

/// The first of the responses to these samples that is above `threshold`.
#[cfg_attr(optimised, inline(always))]
fn first_high<T: Real>(x: &[T; BATCH + SPAN - 1], threshold: T) -> Option<usize> {
    let is_high = |i: usize| response(x[i], x[i + 1], x[i + 2], x[i + 3], x[i + 4], x[i + 5]).abs() > threshold;
    if cfg!(target_arch = "x86_64") {
        let mut high = 0_u32;
        for i in 0..BATCH {
            high |= u32::from(is_high(i)) << i;
        }
        return (high != 0).then_some(high.trailing_zeros() as usize);
    }
    // A build for size would not unroll a loop.
    match () {
        () if is_high(0) => Some(0),
        () if is_high(1) => Some(1),
        () if is_high(2) => Some(2),
        () if is_high(3) => Some(3),
        () => None,
    }
}

/// How many responses at the start of the `samples` are at most `threshold`. The last few are not looked at.
#[cfg_attr(optimised, inline(always))]
fn quiet_responses<T: Real>(samples: &[T], threshold: T) -> usize {
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || {
            let mut rest = samples;
            while let Some(batch) = rest.first_chunk() {
                if let Some(index) = first_high(batch, threshold) {
                    return samples.len() - rest.len() + index;
                }
                rest = &rest[BATCH..];
            }
            samples.len() - rest.len()
        },
    )
}

/// The candidate in a `gap`, if the response peaks there above `threshold`, from the samples `gap` - 3 to `gap` + 4.
fn candidate_in<T: Real>(x: &[T; SPAN + 2], gap: i32, threshold: T) -> Option<Candidate<T>> {
    let peak = response(x[1], x[2], x[3], x[4], x[5], x[6]);
    if peak.abs() <= threshold {
        return None;
    }
    let left = response(x[0], x[1], x[2], x[3], x[4], x[5]) / peak;
    let right = response(x[2], x[3], x[4], x[5], x[6], x[7]) / peak;
    let is_peak = left <= T::ONE && right < T::ONE;
    if !(is_peak && left + right > T::of(NEIGHBOURS.start) && left + right < T::of(NEIGHBOURS.end)) {
        return None;
    }
    // These polynomials are least-squares fits to an ideal jump at each place in the gap.
    let lean = limited(right - left, T::of(MOST_LEAN));
    let offset = T::of(0.5) + lean * (T::of(0.373_73) - T::of(0.027_34) * lean * lean);
    let height = peak * (T::of(0.565_67) + T::of(0.092_57) * lean * lean);

    let imbalance = ((x[4] - x[3]) - (x[2] - x[1])) / peak - T::of(0.5);
    if imbalance.abs() <= T::of(LOPSIDED) {
        return Some(Candidate { gap, offset, height, bend: T::ZERO, peak: peak.abs() });
    }
    // The response to a corner peaks one sample to each side of it, with opposite signs.
    let side = if imbalance > T::ZERO { T::ONE } else { -T::ONE };
    Some(Candidate { gap, offset: offset - side, height: T::ZERO, bend: side * peak, peak: peak.abs() })
}

/// Goes through the gaps of some samples, but for the first three and the last three.
pub(super) struct Scan<'a, T> {
    /// From three before the next gap's left sample.
    rest: &'a [T],
    gap: i32,
}

impl<'a, T: Real> Scan<'a, T> {
    /// For `samples` whose first has the index `start`.
    pub(super) fn new(samples: &'a [T], start: i32) -> Self {
        Self { rest: samples, gap: start + LEAD as i32 + 1 }
    }

    fn skip(&mut self, gaps: usize) {
        self.rest = self.rest.get(gaps..).unwrap_or_default();
        self.gap += gaps as i32;
    }

    /// The next candidate whose response is above `threshold`.
    pub(super) fn next(&mut self, threshold: T) -> Option<Candidate<T>> {
        loop {
            self.skip(quiet_responses(self.rest.get(1..)?, threshold));
            let candidate = candidate_in(self.rest.first_chunk()?, self.gap, threshold);
            self.skip(1);
            if candidate.is_some() {
                return candidate;
            }
        }
    }
}
