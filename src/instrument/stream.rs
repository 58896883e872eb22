//! The one call for an endless record of unknown origin: overlapping blocks, of which the middles are kept.

use core::fmt;

use super::StreamEdge;
use super::findings::{Findings, Method, Summary};
use super::options::Options;
use super::restorer::{Restorer, RestorerIn};
use super::survey::check;
use crate::dering::Ends;
use crate::slices::{clipped, clipped_mut, copy_what_fits, set_if_inside};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::{Data, Edge, Error, Real};

/// The shortest block. An eighth of it, at each end, has to hold an edge's ringing.
const MIN_BLOCK: usize = 256;
/// Two blocks that put edges of one sign less than this many samples apart mean the same one.
const SAME_EDGE: f64 = 2.0;

/// A [`Restorer`] for an endless record, in blocks of `N` samples with room for `E` edges each.
///
/// It learns as the edges come, so the first two are treated by the ideal fit alone, unless it has had a
/// [preview](RestorerStreamIn::preview). The output does not depend on how the input is cut into chunks.
///
/// ```
/// use ungibbs::dering::{Data, Ends};
/// use ungibbs::instrument::{Options, RestorerStream};
///
/// let (options, mut stream) = (Options::new(Data::BandLimited, Ends::Open), RestorerStream::<f32, 512>::new());
/// let mut clean = Vec::new();
/// for chunk in [0.25; 3000].chunks(100) {
///     stream.push(chunk, &options, |samples| clean.extend_from_slice(samples), |edge| println!("{edge:?}"))?;
/// }
/// stream.flush(&options, |samples| clean.extend_from_slice(samples), |edge| println!("{edge:?}"))?;
/// assert_eq!(clean, [0.25; 3000]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type RestorerStream<T, const N: usize, const E: usize = 32> =
    RestorerStreamIn<T, Fixed<N>, Fixed<E>, FixedGrid<52, 52, 2>, Fixed<52>, Fixed<1024>>;

/// [`RestorerStream`] in any storage, with the parameters of [`RestorerIn`].
pub struct RestorerStreamIn<T: Real, S: Storage, R: Storage, G: Storage, V: Storage, P: Storage> {
    restorer: RestorerIn<T, S, R, G, V, P>,
    /// A ring of the last samples in, and the same in order.
    rows: Rows<S, T, 2>,
    progress: Progress<T>,
    summary: Summary<T>,
    /// The edges that the response was last learnt from, and whether it came from a preview.
    tried: usize,
    previewed: bool,
}

#[derive(Clone, Copy)]
struct Progress<T> {
    received: u64,
    sent: u64,
    /// Where in the ring the next sample goes.
    head: usize,
    last_edge: StreamEdge<T>,
}

impl<T: Real> Progress<T> {
    const START: Self =
        Self { received: 0, sent: 0, head: 0, last_edge: StreamEdge::new(0, Edge::new(T::ZERO, T::ZERO)) };
}

impl<T: Real, const N: usize, const E: usize> RestorerStream<T, N, E> {
    /// `N` must be at least 256.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_BLOCK, "a block must have at least 256 samples") };
        Self {
            restorer: Restorer::new(),
            rows: [[T::ZERO; N]; 2],
            progress: Progress::START,
            summary: Summary::NONE,
            tried: 0,
            previewed: false,
        }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for RestorerStream<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: Storage> RestorerStreamIn<T, S, S, S, S, S> {
    /// For blocks of `len` samples, with `room` for that many edges in each, and a table of up to `span` samples.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        room: usize,
        span: usize,
    ) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_BLOCK, crate::dering::MAX_LEN)?;
        let (restorer, rows) = (RestorerIn::build(source, len, room, span)?, source.rows::<T, 2>(len, T::ZERO)?);
        Ok(Self { restorer, rows, progress: Progress::START, summary: Summary::NONE, tried: 0, previewed: false })
    }
}

impl<T: Real, S: Storage, R: Storage, G: Storage, V: Storage, P: Storage> RestorerStreamIn<T, S, R, G, V, P> {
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
        (self.previewed, self.tried) = (learner.learn().is_ok(), 0);
        if !self.previewed {
            learner.reset();
        }
        Ok(self.previewed)
    }

    /// Takes in a chunk of any size. For each block that it completes, the new edges go to `on_edge` in order, and then
    /// three quarters of a block of treated samples go to `on_samples`. The `options` must say that the ends are open.
    ///
    /// # Errors
    ///
    /// Bad options, or a value that is not finite or is too large. Nothing has then been taken in.
    pub fn push(
        &mut self,
        mut input: &[T],
        options: &Options<'_, T>,
        mut on_samples: impl FnMut(&[T]),
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<(), Error> {
        Self::check(options)?;
        check(input)?;
        let (len, margin) = (self.restorer.len(), self.restorer.len() / 8);
        while !input.is_empty() {
            let Progress { received, sent, head, .. } = self.progress;
            let due = (sent.saturating_sub(margin as u64) + len as u64).saturating_sub(received) as usize;
            let count = input.len().min(due).min(len.saturating_sub(head)).max(1);
            copy_what_fits(clipped(input, 0, count), clipped_mut(self.rows.flat_mut(), head, len));
            input = clipped(input, count, usize::MAX);
            self.progress.received += count as u64;
            self.progress.head = if head + count < len { head + count } else { 0 };
            if count == due {
                self.treat(margin, options, &mut on_samples, &mut on_edge)?;
            }
        }
        Ok(())
    }

    /// Ends the record: gives the edges and the samples that are still inside, and starts again at sample 0. The
    /// response and the [`findings`](Self::findings) stay until [`reset`](Self::reset).
    ///
    /// # Errors
    ///
    /// Bad options. The stream is then as it was.
    pub fn flush(
        &mut self,
        options: &Options<'_, T>,
        mut on_samples: impl FnMut(&[T]),
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<(), Error> {
        Self::check(options)?;
        if self.progress.received > 0 {
            self.treat(0, options, &mut on_samples, &mut on_edge)?;
        }
        self.progress = Progress::START;
        Ok(())
    }

    /// The warnings of all blocks so far, the noise of the last, and the response if any used one. It has no edges.
    pub fn findings(&self) -> Findings<'_, T> {
        self.restorer.findings(self.summary)
    }

    /// Forgets everything, and starts again at sample 0.
    pub fn reset(&mut self) {
        self.restorer.learner.reset();
        (self.progress, self.summary, self.tried, self.previewed) = (Progress::START, Summary::NONE, 0, false);
    }

    fn check(options: &Options<'_, T>) -> Result<(), Error> {
        options.check()?;
        Error::require(options.ends == Ends::Open, "the ends of a stream", "open")
    }

    /// Treats the last block, and sends what has not been sent, bar the last `margin` samples.
    fn treat(
        &mut self,
        margin: usize,
        options: &Options<'_, T>,
        on_samples: &mut dyn FnMut(&[T]),
        on_edge: &mut dyn FnMut(StreamEdge<T>),
    ) -> Result<(), Error> {
        let (Progress { received, sent, head, .. }, capacity) = (self.progress, self.restorer.len());
        let (ring, block) = self.rows.flat_mut().split_at_mut_checked(capacity).unwrap_or_default();
        let len = received.min(capacity as u64) as usize;
        let oldest = if len < capacity { 0 } else { head };
        ring.iter()
            .skip(oldest)
            .chain(&*ring)
            .take(len)
            .enumerate()
            .for_each(|(index, &value)| set_if_inside(block, index, value));
        let (block, first) = (clipped(block, 0, len), received - len as u64);
        let (start, end, floor) = (sent.saturating_sub(first) as usize, len.saturating_sub(margin), check(block)?);

        let (learner, mut unlearnt) = (&mut self.restorer.learner, self.summary.unlearnt);
        if options.data == Data::BandLimited && options.response.is_none() && !self.previewed {
            if learner.is_full() && learner.response().is_none() {
                learner.reset();
                self.tried = 0;
            }
            learner.take_in(clipped(block, start, end), floor);
            // Learning again only when the edges have grown by half keeps the total work near that of the last time.
            if 2 * learner.edges() >= 3 * self.tried || (learner.is_full() && learner.edges() > self.tried) {
                (unlearnt, self.tried) = (learner.learn().err(), learner.edges());
            }
        }

        let summary = Summary { unlearnt, ..self.restorer.treat(block, options, floor, true)? };
        // Two blocks may put an edge on different sides of their boundary, so the later one looks back a little.
        let owned = |edge: &&Edge<T>| {
            edge.position + T::of(SAME_EDGE) >= T::of_usize(start) && edge.position < T::of_usize(end)
        };
        for edge in self.restorer.findings(summary).edges().iter().filter(owned) {
            let (cell, last) = (edge.position.to_index(), self.progress.last_edge);
            let found =
                StreamEdge::new(first + cell as u64, Edge { position: edge.position - T::of_usize(cell), ..*edge });
            let cells = (found.sample().wrapping_sub(last.sample()) as i64).min(1 << 20) as i32;
            let ahead = T::of_i32(cells) + found.edge().position - last.edge().position;
            let alike = (edge.height > T::ZERO) == (last.edge().height > T::ZERO) && last.sample() < sent;
            if last.edge().height == T::ZERO || ahead > T::of(if alike { SAME_EDGE } else { 0.0 }) {
                on_edge(found);
                self.progress.last_edge = found;
            }
        }
        on_samples(clipped(self.restorer.values(&summary), start, end));
        (self.summary, self.progress.sent) = (self.summary.and(summary), first + end as u64);

        // A response that loses to a fit which itself leaves edges unexplained is of some other front end.
        let settled = self.previewed || self.restorer.learner.is_full();
        if settled && margin > 0 && summary.method == Method::Ideal && summary.unexplained && summary.count >= 3 {
            self.restorer.learner.reset();
            (self.tried, self.previewed) = (0, false);
        }
        Ok(())
    }
}

impl<T: Real, S: Storage, R: Storage, G: Storage, V: Storage, P: Storage> fmt::Debug
    for RestorerStreamIn<T, S, R, G, V, P>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RestorerStream")
            .field("block", &self.restorer)
            .field("received", &self.progress.received)
            .finish_non_exhaustive()
    }
}
