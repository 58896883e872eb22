//! The one call for an endless record of unknown origin: overlapping blocks, of which the middles are kept.

use core::fmt;

use super::StreamEdge;
use super::options::RestorerOptions;
use super::report::{Method, RestorerReport, Summary};
use super::restorer::{Restorer, RestorerIn};
use super::survey::check;
use crate::dering::{Block, Ends, Overlap};
use crate::slices::{check_range, clipped, copy_what_fits};
use crate::storage::{Fixed, Storage};
use crate::{Data, Error, Real};

/// The shortest block. An eighth of it, at each end, has to hold an edge's ringing.
const MIN_BLOCK: usize = 256;
/// Two blocks that put edges of one sign less than this many samples apart mean the same one.
const SAME_EDGE: f64 = 2.0;

/// A [`Restorer`] for an endless record, in blocks of `N` samples with up to `E` edges each.
///
/// It learns as the edges come, so the first two are treated by the ideal fit alone, unless it has had a
/// [preview](RestorerStreamIn::preview). Its calls and its timing are those of [`Stream`](crate::dering::Stream).
///
/// ```
/// use ungibbs::instrument::{Data, Ends, RestorerOptions, RestorerStream};
///
/// let (options, mut stream) = (RestorerOptions::new(Data::BandLimited, Ends::Open), RestorerStream::<f32, 512>::new());
/// let (mut output, mut clean) = ([0.0; 512], Vec::new());
/// for chunk in [0.25; 3000].chunks(100) {
///     let written = stream.push(chunk, &options, &mut output, |edge| println!("{edge:?}"))?;
///     clean.extend_from_slice(&output[..written]);
/// }
/// let written = stream.flush(&options, &mut output, |edge| println!("{edge:?}"))?;
/// clean.extend_from_slice(&output[..written]);
/// assert_eq!(clean, [0.25; 3000]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type RestorerStream<T, const N: usize, const E: usize = 32> = RestorerStreamIn<T, Fixed<N>, Fixed<E>>;

/// [`RestorerStream`] in any storage: `S` for the samples and `R` for the edges.
pub struct RestorerStreamIn<T: Real, S: Storage, R: Storage> {
    overlap: Overlap<T, S>,
    restorer: RestorerIn<T, S, R>,
    history: History<T>,
}

/// What is kept from one block to the next, beside the learner's edges.
struct History<T> {
    summary: Summary<T>,
    /// The number of edges that the response was last learnt from.
    tried: usize,
    /// Whether the response came from a preview.
    previewed: bool,
}

impl<T: Real> History<T> {
    const NONE: Self = Self { summary: Summary::NONE, tried: 0, previewed: false };

    fn treat<S: Storage, R: Storage>(
        &mut self,
        restorer: &mut RestorerIn<T, S, R>,
        mut block: Block<'_, T>,
        options: &RestorerOptions<'_, T>,
        on_edge: &mut dyn FnMut(StreamEdge<T>),
    ) {
        // The samples and the options have been checked, so only an empty record is refused.
        let Some(floor) = check(block.samples).ok().filter(|_| !block.samples.is_empty()) else { return };
        let (learner, mut learn_error) = (&mut restorer.learner, self.summary.learn_error);
        if options.data == Data::BandLimited && options.response.is_none() && !self.previewed {
            if learner.is_full() && learner.response().is_none() {
                learner.reset();
                self.tried = 0;
            }
            learner.take_in(clipped(block.samples, block.own.start, block.own.end), floor);
            // Learning again only when the edges have grown by half keeps the total work near that of the last time.
            if 2 * learner.edge_count() >= 3 * self.tried || (learner.is_full() && learner.edge_count() > self.tried) {
                (learn_error, self.tried) = (learner.learn().err(), learner.edge_count());
            }
        }
        let Ok(summary) = restorer.treat(block.samples, options, floor, true) else {
            self.summary.warnings.unexplained = true;
            return;
        };
        block.report(restorer.report(summary).edges(), T::of(SAME_EDGE), on_edge);
        copy_what_fits(restorer.values(&summary), block.samples);
        self.summary = self.summary.and(Summary { learn_error, ..summary });
        // A response that loses to a fit which itself leaves edges unexplained is of some other front end.
        let settled = (self.previewed || restorer.learner.is_full()) && block.own.end < block.samples.len();
        if settled && summary.method == Method::Ideal && summary.warnings.unexplained && summary.count >= 3 {
            restorer.learner.reset();
            (self.tried, self.previewed) = (0, false);
        }
    }
}

impl<T: Real, const N: usize, const E: usize> RestorerStream<T, N, E> {
    /// All zero bytes, so a `static` costs no flash. `N` must be at least 256.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_BLOCK, "a block must have at least 256 samples") };
        Self { overlap: Overlap::new(), restorer: Restorer::new(), history: History::NONE }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for RestorerStream<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: super::restorer::RunTime> RestorerStreamIn<T, S, S> {
    /// For blocks of `len` samples, with up to `capacity` edges in each, and a table of up to `span` samples.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
        span: usize,
    ) -> Result<Self, Error> {
        check_range(len, MIN_BLOCK, crate::dering::MAX_LEN)?;
        let restorer = RestorerIn::build(source, len, capacity, span)?;
        Ok(Self { overlap: Overlap::build(source, len)?, restorer, history: History::NONE })
    }
}

impl<T: Real, S: Storage, R: Storage> RestorerStreamIn<T, S, R> {
    /// The samples from one block to the next: three quarters of a block.
    pub fn hop(&self) -> usize {
        self.overlap.hop()
    }

    /// The delay in samples, N - 1. The first sample comes out with the call that brings the Nth in.
    pub fn latency(&self) -> usize {
        self.overlap.latency()
    }

    /// Learns ahead from as much of the record as is at hand, such as the start of a file, which is then pushed as
    /// usual. If that gives a response, it serves until it fails to explain a block. Says whether it did.
    ///
    /// # Errors
    ///
    /// A value that is not finite or is too large.
    pub fn preview(&mut self, record: &[T]) -> Result<bool, Error> {
        let (floor, learner) = (check(record)?, &mut self.restorer.learner);
        learner.reset();
        learner.take_in(record, floor);
        (self.history.previewed, self.history.tried) = (learner.learn().is_ok(), 0);
        if !self.history.previewed {
            learner.reset();
        }
        Ok(self.history.previewed)
    }

    /// Takes in a chunk of any size, and writes the samples that are due to `output`. Returns their number, which
    /// is that of the `input` once the first [`latency`](Self::latency) samples are in.
    ///
    /// Each edge goes to `on_edge` once, in order. The `options` must say that the ends are open.
    ///
    /// # Errors
    ///
    /// An `output` shorter than the `input`, bad options, or a value that is not finite or is too large. Nothing has
    /// then been taken in or written.
    pub fn push(
        &mut self,
        input: &[T],
        options: &RestorerOptions<'_, T>,
        output: &mut [T],
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<usize, Error> {
        check_range(output.len(), input.len(), usize::MAX)?;
        Self::check(options)?;
        check(input)?;
        Ok(self
            .overlap
            .push(input, output, |block| self.history.treat(&mut self.restorer, block, options, &mut on_edge)))
    }

    /// Ends the record: writes the samples that are still inside, reports their edges, and starts again at sample 0.
    /// Returns the number written. The response and the [`report`](Self::report) stay until [`reset`](Self::reset).
    ///
    /// # Errors
    ///
    /// An `output` shorter than the latency, or bad options. The stream is then as it was.
    pub fn flush(
        &mut self,
        options: &RestorerOptions<'_, T>,
        output: &mut [T],
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<usize, Error> {
        check_range(output.len(), self.latency(), usize::MAX)?;
        Self::check(options)?;
        Ok(self.overlap.flush(output, |block| self.history.treat(&mut self.restorer, block, options, &mut on_edge)))
    }

    /// The warnings of all blocks so far, the noise of the last, and a learnt response if any used one. It has no edges:
    /// those go to `on_edge`.
    pub fn report(&self) -> RestorerReport<'_, T> {
        self.restorer.report(self.history.summary)
    }

    /// Forgets everything, and starts again at sample 0.
    pub fn reset(&mut self) {
        self.restorer.learner.reset();
        self.overlap.reset();
        self.history = History::NONE;
    }

    fn check(options: &RestorerOptions<'_, T>) -> Result<(), Error> {
        options.check()?;
        Error::require(options.ends == Ends::Open, "the ends of a stream", "open")
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for RestorerStreamIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RestorerStream")
            .field("block", &self.restorer)
            .field("received", &self.overlap.received())
            .finish_non_exhaustive()
    }
}
