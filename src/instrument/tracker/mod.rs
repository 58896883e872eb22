//! Removes the ringing of a known front end, one sample at a time.
//!
//! A call does at most one of these, with the code that fits a whole record.
//!
//! 1. Eight samples back, a peak in the differences that is 7 times the noise, and dominates what follows, is placed by a
//!    parabola. Its ringing is taken off at once, so that the next edge stands clear.
//! 2. At an age of 15 samples it is refitted by one Gauss-Newton step, on up to 9 samples a side.
//! 3. At 26 it is refitted and judged. One that fails is undone before any of its correction has come out.
//!
//! The noise is a clipped mean of second differences of the corrected samples, over the last 600 or so.

pub(super) mod sample;
mod track;

use core::fmt;

use crate::dering::HEADROOM;
use crate::instrument::StreamEdge;
use crate::instrument::response::StepResponse;
use crate::slices::check_range;
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::{Error, Real};
use sample::Sample;
use track::{Track, latency};

/// Removes the ringing of a known front end from an endless record, with a bound on the work of every call.
///
/// `N` is the length of its two rings: a power of two, at least 40 more than the [span](StepResponse::span) of the
/// response. Every sample comes out [`latency`](TrackerIn::latency) calls after it went in. It is as it went in, bit
/// for bit, unless an edge near it rings as the response says, and is never outside the range of those taken in so far.
///
/// ```
/// use ungibbs::instrument::{StepResponse, Tracker};
///
/// const TABLE: [f32; 13] = [0.0, 0.0, 0.0, 0.0, 0.4, 1.0, 1.3, 1.1, 0.9, 1.0, 1.0, 1.0, 1.0];
/// const PROBE: StepResponse<'static, f32> = StepResponse::new(&TABLE, 1e-3);
/// let mut tracker: Tracker<f32> = const { Tracker::new(PROBE) };
///
/// let mut edges = Vec::new();
/// for j in 0..200 {
///     let counts = (500.0 + 3000.0 * PROBE.at(j as f32 - 100.3)).round() as u16;
///     let (clean, edge) = tracker.push(counts)?;
///     assert!(clean.abs_diff(500) < 3 || clean.abs_diff(3500) < 3);
///     edges.extend(edge);
/// }
/// assert!(edges.len() == 1 && (edges[0].position() - 100.3).abs() < 0.01);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Tracker<'a, T, const N: usize = 128> = TrackerIn<'a, T, Fixed<N>>;

/// [`Tracker`] in any storage.
// With the state first, an ARM core reaches it in one instruction.
#[repr(C)]
pub struct TrackerIn<'a, T: Real, S: Storage> {
    track: Track<'a, T>,
    rings: Rows<S, T, 2>,
}

impl<'a, T: Real, const N: usize> Tracker<'a, T, N> {
    /// A tracker for this `response`, which [`check`](TrackerIn::check) or the first sample checks.
    pub const fn new(response: StepResponse<'a, T>) -> Self {
        const { assert!(N.is_power_of_two() && N >= 64, "N must be a power of two, and at least 64") };
        Self { rings: [[T::ZERO; N]; 2], track: Track::new(response) }
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<'a, T: Real, S: Storage> TrackerIn<'a, T, S> {
    /// With rings for a `response` whose table has `len` coefficients.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        response: StepResponse<'a, T>,
    ) -> Result<Self, Error> {
        check_range(len, 1, crate::instrument::response::MAX_TABLE)?;
        let len = track::ring_len(len).next_power_of_two();
        Ok(Self { rings: source.rows::<T, 2>(len, T::ZERO)?, track: Track::new(response) })
    }
}

/// Refuses the `value` at `index` if it is not finite or is too large.
fn check<T: Real>(value: T, index: usize) -> Result<(), Error> {
    match value.abs() {
        size if size < T::MAX * T::of(1.0 / HEADROOM) => Ok(()),
        size if size <= T::MAX => Err(Error::Overflow),
        size if size > T::MAX => Err(Error::Infinite { index }),
        _ => Err(Error::NotANumber { index }),
    }
}

impl<'a, T: Real, S: Storage> TrackerIn<'a, T, S> {
    /// Takes in a sample, and gives the one of [`latency`](Self::latency) calls ago, as if the record had been level
    /// before its first. An edge comes with the call before its ringing starts to come out.
    ///
    /// # Errors
    ///
    /// A sample that is not finite or is too large: it is not counted, and the tracker goes on. To keep time, push the
    /// sample before it again. Also a response that is [refused](StepResponse::check), or is too long for `N`.
    #[cfg_attr(optimised, inline(always))]
    pub fn push<X: Sample<T>>(&mut self, sample: X) -> Result<(X, Option<StreamEdge<T>>), Error> {
        self.admit(sample.to_real())?;
        Ok(self.advance(sample.to_real()))
    }

    /// As [`push`](Self::push) on each of a block of `samples`, in place, with the same results.
    ///
    /// # Errors
    ///
    /// Those of `push`. Nothing has then been taken in or written.
    pub fn process<X: Sample<T>>(
        &mut self,
        samples: &mut [X],
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<(), Error> {
        samples.iter().enumerate().try_for_each(|(index, sample)| check(sample.to_real(), index))?;
        for sample in samples {
            // Only the first of a record can still be refused, for its response.
            self.admit(sample.to_real())?;
            let (clean, edge) = self.advance(sample.to_real());
            *sample = clean;
            if let Some(edge) = edge {
                on_edge(edge);
            }
        }
        Ok(())
    }

    /// Ends the record: writes the next [`latency`](Self::latency) samples to `output`, which are its last, and reports
    /// their edges. Returns their number, which is 0 if nothing was pushed. The next sample starts a new record.
    ///
    /// # Errors
    ///
    /// An `output` shorter than the latency. The tracker is then as it was.
    pub fn flush<X: Sample<T>>(
        &mut self,
        output: &mut [X],
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<usize, Error> {
        let latency = self.latency();
        check_range(output.len(), latency, usize::MAX)?;
        let Some(last) = self.track.last(self.rings.flat_mut()) else { return Ok(0) };
        for sample in output.iter_mut().take(latency) {
            self.track.padding += 1;
            let (clean, edge) = self.advance(last);
            *sample = clean;
            if let Some(edge) = edge {
                on_edge(edge);
            }
        }
        let unexplained = self.track.unexplained;
        self.reset();
        self.track.unexplained = unexplained;
        Ok(latency)
    }

    /// Refuses a bad `value`, and notes one that is the first, the least or the greatest. Any other is usual.
    #[cfg_attr(optimised, inline(always))]
    fn admit(&mut self, value: T) -> Result<(), Error> {
        if self.track.low <= value && value <= self.track.high { Ok(()) } else { self.widen(value) }
    }

    #[cold]
    #[inline(never)]
    fn widen(&mut self, value: T) -> Result<(), Error> {
        check(value, 0)?;
        if self.track.low > self.track.high {
            return self.track.prepare(self.rings.flat_mut(), value);
        }
        *(if value < self.track.low { &mut self.track.low } else { &mut self.track.high }) = value;
        Ok(())
    }

    #[cfg_attr(optimised, inline(always))]
    fn advance<X: Sample<T>>(&mut self, value: T) -> (X, Option<StreamEdge<T>>) {
        let (output, accepted) = self.track.advance(self.rings.flat_mut(), value, T::of(X::QUANTISATION));
        (X::from_real(output), if accepted { Some(self.track.edge) } else { None })
    }

    /// Makes the checks of the first sample now, outside the interrupt.
    ///
    /// # Errors
    ///
    /// A response that is [refused](StepResponse::check), or [`Error::TooShort`] if `N` is too small for it: take a power
    /// of two of at least the length that is needed.
    pub fn check(&self) -> Result<(), Error> {
        self.track.check(self.rings.flat())
    }

    /// The response that it was made with.
    pub fn response(&self) -> StepResponse<'a, T> {
        self.track.response
    }

    /// The delay in samples: 28 more than the table has before the edge. That is within the span of any table that
    /// this library makes.
    pub fn latency(&self) -> usize {
        let response = self.track.response;
        // A table that is not a step can put its edge anywhere.
        latency(response.lead_in().max(T::ZERO).min(response.span())) as usize
    }

    /// The deviation of the noise, over the last 600 samples or so.
    pub fn noise(&self) -> T {
        self.track.noise
    }

    /// How many edges did not ring as the response says, and were left as they came. They are not reported.
    ///
    /// If it grows about as fast as edges are reported, or faster, the response does not fit the front end.
    pub fn unexplained_count(&self) -> u32 {
        self.track.unexplained
    }

    /// Forgets everything but the response, and starts again at sample 0.
    pub fn reset(&mut self) {
        self.rings.flat_mut().fill(T::ZERO);
        self.track = Track::new(self.track.response);
    }
}

impl<T: Real, S: Storage> fmt::Debug for TrackerIn<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tracker")
            .field("latency", &self.latency())
            .field("noise", &self.noise())
            .finish_non_exhaustive()
    }
}
