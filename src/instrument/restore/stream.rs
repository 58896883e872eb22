//! The one call for an endless record of unknown origin: overlapping blocks, of which the middles are kept.

use core::fmt;

use super::backoff::Backoff;
use super::choice::Order;
use super::options::RestorerOptions;
use super::report::{FrontEnd, Method, RestorerReport};
use super::{OwnLearner, Restorer, RestorerIn, converter_noise};
use crate::dering::{Block, Overlap, Processor, Report, StreamEdge, Summary, Surroundings, check_options};
use crate::edge::Bounds;
use crate::edge::level::arithmetic_noise;
use crate::edge::survey::swings::Remains;
use crate::instrument::LearnError;
use crate::instrument::tuning::LEAST_EDGES;
use crate::slices::clipped;
use crate::storage::{Fixed, Storage};
use crate::{Data, Error, Real};

/// The shortest block. An eighth of it, at each end, has to hold an edge's ringing.
const MIN_BLOCK: usize = 256;

/// A [`Restorer`] for an endless record, in blocks of `N` samples with up to `E` edges each.
///
/// It learns as the edges come, so the first two are processed by the ideal fit alone, unless it has had a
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
    blocks: Blocks<T, S, R>,
}

/// What processes the blocks, and what it keeps from one to the next.
struct Blocks<T: Real, S: Storage, R: Storage> {
    restorer: RestorerIn<T, S, R>,
    /// Of all blocks so far.
    summary: Summary<T>,
    remains: Remains<T>,
    /// The noise of the converter's rounding, as it last showed. A quiet block may not show it.
    rounding: T,
    front_end: FrontEnd,
    /// The model that won the last block is tried first.
    order: Order,
    learning: Learning,
    /// For the spectral search of the ideal fit.
    searching: Backoff,
}

/// Whether some `samples` swing across the middle of their range so often that a search among their edges is costly.
fn has_many_crossings<T: Real>(samples: &[T]) -> bool {
    const MANY: usize = 16;
    let middle = Bounds::of(samples).middle();
    samples.windows(2).filter(|pair| matches!(pair, [a, b] if (*a < middle) != (*b < middle))).count() > MANY
}

/// How far the learning has got.
#[derive(Clone, Copy)]
struct Learning {
    /// The number of edges that a response was last learnt from, and why that failed.
    tried: usize,
    error: Option<LearnError>,
    /// The response came from a preview, and needs no more edges.
    is_previewed: bool,
    /// For starting again with other edges.
    backoff: Backoff,
}

impl Learning {
    const START: Self = Self { tried: 0, error: None, is_previewed: false, backoff: Backoff::START };

    /// Gives the `learner` some more `samples`, whose noise is at least `floor`.
    fn go_on<T: Real, S: Storage>(
        &mut self,
        learner: &mut OwnLearner<T, S>,
        scratch: &mut [T],
        samples: &[T],
        floor: T,
    ) {
        if self.is_previewed || self.backoff.waits() {
            return;
        }
        if learner.is_full() && self.error.is_some() {
            learner.forget_edges();
            self.tried = 0;
        }
        learner.take_in(samples, floor);
        // Learning again only when the edges have grown by half keeps the total work near that of the last time.
        let count = learner.edge_count();
        if 2 * count >= 3 * self.tried || (learner.is_full() && count > self.tried) {
            self.error = learner.learn_again(scratch);
            self.tried = count;
            if learner.is_full() && self.error.is_some() {
                self.backoff.note(true);
            }
        }
    }
}

impl<T: Real, S: Storage, R: Storage> Blocks<T, S, R> {
    const fn new(restorer: RestorerIn<T, S, R>) -> Self {
        Self {
            restorer,
            summary: Summary::NONE,
            remains: Remains::NONE,
            rounding: T::ZERO,
            front_end: FrontEnd::NONE,
            order: Order::IdealFirst,
            learning: Learning::START,
            searching: Backoff::START,
        }
    }

    fn forget_response(&mut self) {
        self.restorer.learner.reset();
        self.learning = Learning::START;
        self.order = Order::IdealFirst;
        self.searching = Backoff::START;
    }
}

impl<T: Real, S: Storage, R: Storage> Processor<T, RestorerOptions<'_, T>> for Blocks<T, S, R> {
    fn check(&mut self, options: &RestorerOptions<'_, T>, largest: T, is_due: bool) -> Result<(), Error> {
        options.check()?;
        check_options(&options.ideal)?;
        if is_due { self.restorer.dering.check_front_end(&options.ideal, largest) } else { Ok(()) }
    }

    fn process(&mut self, mut block: Block<'_, T>, options: &RestorerOptions<'_, T>) {
        let own = block.own.clone();
        let is_last = own.end == block.samples.len();
        let learning = &mut self.learning;
        let mut learn = |learner: &mut OwnLearner<T, S>, scratch: &mut [T], samples: &[T], floor: T| {
            learning.go_on::<T, S>(learner, scratch, clipped(samples, own.start, own.end), floor);
            learning.error
        };
        let has_many_crossings = has_many_crossings(block.samples);
        let found = converter_noise(block.samples, options.ideal.data);
        if found > T::ZERO {
            self.rounding = found;
        }
        let floor = arithmetic_noise(T::largest_magnitude(block.samples), block.samples.len()).max(self.rounding);
        let skips_search = self.searching.waits();
        let surroundings = Surroundings { kept: own.clone(), tallest: T::ZERO, floor, skips_search };
        let Ok(report) = self.restorer.in_place(block.samples, options, surroundings, self.order, &mut learn) else {
            // The whole record is shorter than a block, and has too few modes in its flat band.
            self.summary.warnings.unexplained = true;
            return;
        };
        block.report(report.record);
        self.summary = self.summary.and(report.record.summary);
        self.remains = self.remains.or(report.remains);

        let method = report.method();
        if !skips_search {
            let has_served = method == Method::Ideal && report.corrected();
            self.searching.note(!has_served && has_many_crossings);
        }
        if self.front_end.method != Method::Learnt && (method != Method::Ideal || report.corrected()) {
            self.front_end.method = method;
        }
        self.front_end.learn_error = self.learning.error;
        self.order = if method == Method::Learnt { Order::LearntFirst } else { Order::IdealFirst };
        // A response that explains none of several ringing edges may be of some other front end. It serves until
        // a new one is learnt.
        let has_failed = method == Method::Untreated && report.edges().len() >= LEAST_EDGES && !is_last;
        let was_previewed = self.learning.is_previewed;
        let is_fully_learnt = self.learning.error.is_none() && self.restorer.learner.is_full();
        if has_failed && (was_previewed || is_fully_learnt) {
            self.restorer.learner.forget_edges();
            self.learning = Learning { backoff: self.learning.backoff, ..Learning::START };
            // Edges that gave a response which then failed may well do so again.
            self.learning.backoff.note(!was_previewed);
        }
    }
}

impl<T: Real, const N: usize, const E: usize> RestorerStream<T, N, E> {
    /// All zero bytes, so a `static` costs no flash. `N` must be at least 256.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_BLOCK, "a block must have at least 256 samples") };
        Self { overlap: Overlap::new(), blocks: Blocks::new(Restorer::new()) }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for RestorerStream<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: super::RunTime> RestorerStreamIn<T, S, S> {
    /// For blocks of `len` samples, with up to `capacity` edges in each, and a table of up to `span` samples.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
        span: usize,
    ) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_BLOCK, crate::dering::MAX_LEN)?;
        let restorer = RestorerIn::build(source, len, capacity, span)?;
        Ok(Self { overlap: Overlap::build(source, len)?, blocks: Blocks::new(restorer) })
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
    /// usual. If that gives a response, it serves until it fails to explain a block and another is learnt. Says whether it did.
    ///
    /// # Errors
    ///
    /// A value that is not finite or is too large.
    pub fn preview(&mut self, record: &[T]) -> Result<bool, Error> {
        let largest = crate::dering::check_values(record)?;
        self.blocks.forget_response();
        self.blocks.rounding = converter_noise(record, Data::BandLimited);
        let learner = &mut self.blocks.restorer.learner;
        learner.take_in(record, arithmetic_noise(largest, record.len()).max(self.blocks.rounding));
        let has_learnt = learner.learn().is_ok();
        if !has_learnt {
            learner.reset();
        }
        self.blocks.learning.is_previewed = has_learnt;
        Ok(has_learnt)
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
        self.overlap.push(&mut self.blocks, input, options, output, &mut on_edge)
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
        self.overlap.flush(&mut self.blocks, options, output, &mut on_edge)
    }

    /// The warnings of all blocks so far, the noise of the last, and a learnt response if any used one. It has no edges:
    /// those go to `on_edge`.
    pub fn report(&self) -> RestorerReport<'_, T> {
        let Blocks { restorer, summary, remains, front_end, .. } = &self.blocks;
        let record = Report::without_edges(*summary);
        let front_end = FrontEnd { method: front_end.method.as_shown_by(&record), ..*front_end };
        RestorerReport { record, learnt: restorer.learner.response(), front_end, remains: *remains }
    }

    /// Forgets everything, and starts again at sample 0.
    pub fn reset(&mut self) {
        self.overlap.reset();
        self.blocks.forget_response();
        self.blocks.summary = Summary::NONE;
        self.blocks.remains = Remains::NONE;
        self.blocks.rounding = T::ZERO;
        self.blocks.front_end = FrontEnd::NONE;
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for RestorerStreamIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RestorerStream")
            .field("block", &self.blocks.restorer)
            .field("received", &self.overlap.received())
            .finish_non_exhaustive()
    }
}
