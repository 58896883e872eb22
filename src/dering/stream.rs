//! Deringing on an endless record: overlapping open blocks, of which the middles are kept.

use core::fmt;
use core::ops::Range;

use super::MIN_LEN;
use super::block::{Dering, DeringIn};
use super::memory::check_values;
use super::options::{Ends, Options};
use super::report::Summary;
use crate::slices::{check_range, clipped_mut, copy, copy_what_fits, part, part_mut, tail, tail_mut, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::{Edge, Error, Real};

/// The shortest block. An eighth of it, at each end, has to keep an edge clear of the block's ends.
const MIN_BLOCK: usize = 128;
const LEAST_MARGIN: usize = 32;
/// Two blocks that put an edge less than this many samples apart mean the same one.
const SAME_EDGE: f64 = 1.2;
/// Ringing falls off as one over the distance, so it is still removed for this many blocks after an edge.
const RINGING_BLOCKS: u8 = 8;

/// A jump in a stream. Its place is a whole sample and an offset, so it stays exact however long the stream runs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct StreamEdge<T> {
    sample: u64,
    edge: Edge<T>,
}

impl<T: Real> StreamEdge<T> {
    pub(crate) const fn new(sample: u64, edge: Edge<T>) -> Self {
        Self { sample, edge }
    }

    /// The last sample at or before the jump, counted from the start of the stream.
    pub fn sample(&self) -> u64 {
        self.sample
    }

    /// The jump, with its position from 0 to 1 counted from [`sample`](Self::sample).
    pub fn edge(&self) -> Edge<T> {
        self.edge
    }

    /// The sum of the two, rounded to an `f64`.
    pub fn position(&self) -> f64 {
        self.sample as f64 + self.edge.position.to_f64()
    }
}

/// Removes the ringing from a stream, in blocks of `N` samples with room for `E` edges each.
///
/// Every sample comes out exactly [`latency`](StreamIn::latency) samples after it went in, and the output does not
/// depend on how the input is cut into chunks. One block is treated for every [`hop`](StreamIn::hop) samples.
///
/// ```
/// use ungibbs::dering::{Data, Ends, Options, Stream};
///
/// let options = Options::new(Data::Points, Ends::Open);
/// let mut stream = Stream::<f32, 256>::new();
/// let (mut output, mut edges) = ([0.0; 256], Vec::new());
/// for level in [0.0, 0.0, 0.0, 2.0, 2.0] {
///     stream.push(&[level; 100], &options, &mut output, |edge| edges.push(edge.position()))?;
/// }
/// stream.flush(&options, &mut output, |edge| edges.push(edge.position()))?;
/// assert_eq!(edges, [299.5]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Stream<T, const N: usize, const E: usize = 8> = StreamIn<T, Fixed<N>, Fixed<E>>;

/// [`Stream`] in any storage: `S` for the samples and `R` for the edges.
pub struct StreamIn<T: Real, S: Storage, R: Storage> {
    dering: DeringIn<T, S, R>,
    /// A ring of the last samples in; the last block as treated; and what the block before it had still to send.
    rows: Rows<S, T, 3>,
    progress: Progress<T>,
}

/// Where a stream has got to. Indices count from its start.
#[derive(Clone, Copy)]
struct Progress<T> {
    received: u64,
    /// Where in the ring the next sample goes.
    head: usize,
    /// Samples since the last block, or since the start.
    fresh: usize,
    started: bool,
    /// The last edge reported.
    last_edge: StreamEdge<T>,
    /// The height of the last edges that were corrected, and for how many more blocks they ring.
    ringing: (T, u8),
    too_close: bool,
    too_many: bool,
    cut_short: bool,
    unexplained: bool,
}

impl<T: Real> Progress<T> {
    const START: Self = Self {
        received: 0,
        head: 0,
        fresh: 0,
        started: false,
        last_edge: StreamEdge { sample: 0, edge: Edge::new(T::ZERO, T::ZERO) },
        ringing: (T::ZERO, 0),
        too_close: false,
        too_many: false,
        cut_short: false,
        unexplained: false,
    };

    /// Takes note of a block of the last `len` samples, and reports the new edges in its `own` part.
    fn record(
        &mut self,
        summary: &Summary<T>,
        edges: &[Edge<T>],
        len: usize,
        own: Range<usize>,
        on_edge: &mut dyn FnMut(StreamEdge<T>),
    ) {
        self.too_close |= summary.too_close;
        self.too_many |= summary.too_many;
        self.cut_short |= summary.cut_short;
        self.unexplained |= summary.unexplained;
        self.ringing = match self.ringing {
            _ if summary.tallest > T::ZERO => (summary.tallest, RINGING_BLOCKS),
            (height, blocks @ 2..) if edges.is_empty() => (height, blocks - 1),
            _ => (T::ZERO, 0),
        };
        // Two blocks may put an edge on different sides of their boundary. So the later one looks back a little,
        // and leaves out what the earlier one has reported.
        for edge in edges.iter().filter(|edge| {
            edge.position + T::of(SAME_EDGE) >= T::of_usize(own.start) && edge.position < T::of_usize(own.end)
        }) {
            let cell = edge.position.to_index();
            let sample = self.received.wrapping_sub(len as u64).wrapping_add(cell as u64);
            let found = StreamEdge { sample, edge: Edge { position: edge.position - T::of_usize(cell), ..*edge } };
            let last = self.last_edge;
            let ahead = T::of_i32((sample.wrapping_sub(last.sample) as i64).min(1 << 20) as i32) + found.edge.position
                - last.edge.position;
            if last.edge.height == T::ZERO
                || ahead
                    > T::of(SAME_EDGE)
                        * if (edge.height > T::ZERO) == (last.edge.height > T::ZERO) { T::ONE } else { T::ZERO }
            {
                on_edge(found);
                self.last_edge = found;
            }
        }
    }
}

impl<T: Real, const N: usize, const E: usize> Stream<T, N, E> {
    /// All zero bytes, so a `static` costs no flash. `N` must be at least 128.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_BLOCK, "a stream's block must have at least 128 samples") };
        Self { dering: Dering::new(), rows: [[T::ZERO; N]; 3], progress: Progress::START }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for Stream<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: Storage> StreamIn<T, S, S> {
    /// For blocks of `len` samples, with `room` for that many edges in each.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        room: usize,
    ) -> Result<Self, Error> {
        check_range(len, MIN_BLOCK, super::MAX_LEN)?;
        Ok(Self {
            dering: DeringIn::build(source, len, room)?,
            rows: source.rows::<T, 3>(len, T::ZERO)?,
            progress: Progress::START,
        })
    }
}

impl<T: Real, S: Storage, R: Storage> StreamIn<T, S, R> {
    /// The samples at each end of a block that only inform it.
    fn margin(&self) -> usize {
        (self.dering.len() / 8).max(LEAST_MARGIN)
    }

    /// The samples from one block to the next: three quarters of a block, or N - 64 if that is less.
    pub fn hop(&self) -> usize {
        self.dering.len().saturating_sub(2 * self.margin())
    }

    /// The delay in samples, N - 1. The first sample comes out with the call that brings the Nth in.
    pub fn latency(&self) -> usize {
        self.dering.len().saturating_sub(1)
    }

    /// Whether any block so far had [edges too close to tell apart](super::Report::too_close).
    pub fn too_close(&self) -> bool {
        self.progress.too_close
    }

    /// Whether any block so far had [more edges than there is room for](super::Report::too_many).
    pub fn too_many(&self) -> bool {
        self.progress.too_many
    }

    /// Whether any block so far ran into the [work limit](Options::work_limit).
    pub fn cut_short(&self) -> bool {
        self.progress.cut_short
    }

    /// Whether any block so far had [an edge that was left as it came](super::Report::unexplained).
    pub fn unexplained(&self) -> bool {
        self.progress.unexplained
    }

    /// Takes in a chunk of any size, and writes the samples that are due to `output`. Returns their number, which
    /// is that of the `input` once the first [`latency`](Self::latency) samples are in.
    ///
    /// Each jump goes to `on_edge` once, in order, and before the samples round it are written. A call treats at
    /// most `input.len() / hop()` blocks, rounded up. The `options` must say that the ends are open.
    ///
    /// # Errors
    ///
    /// An `output` shorter than the `input`, bad options, or a value that is not finite or is too large. Nothing has
    /// then been taken in or written: mend the chunk and push it again, or drop it, and the stream goes on.
    pub fn push(
        &mut self,
        mut input: &[T],
        options: &Options<'_, T>,
        output: &mut [T],
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<usize, Error> {
        let (len, hop) = (self.dering.len(), self.hop());
        check_range(output.len(), input.len(), usize::MAX)?;
        let largest = check_values(input)?;
        let needed = |progress: &Progress<T>| (if progress.started { hop } else { len }).saturating_sub(progress.fresh);
        self.check(options, largest, input.len() >= needed(&self.progress))?;
        let mut written = 0;
        while !input.is_empty() {
            let Progress { head, fresh, started, .. } = self.progress;
            let due = needed(&self.progress);
            let count = input.len().min(due).min(len.saturating_sub(head)).max(1);
            copy(part(input, 0, count), part_mut(self.rows.flat_mut(), head, len));
            input = tail(input, count);
            self.progress.received += count as u64;
            self.progress.head = if head + count < len { head + count } else { 0 };
            self.progress.fresh += count;
            if started {
                // Sample 0 of the treated block went out as it was made.
                written += self.send(fresh + 1, (fresh + 1 + count).min(hop), output, written);
            }
            if count == due {
                let margin = self.margin();
                let (block, carried) = self.rows.flat_mut().split_at_mut_checked(2 * len).unwrap_or_default();
                copy(part(block, len + hop, len + hop + margin), carried);
                let first = if started { margin } else { 0 };
                self.treat(len, options, first..hop + margin, &mut on_edge);
                let (block, carried) = self.rows.flat_mut().split_at_mut_checked(2 * len).unwrap_or_default();
                copy_what_fits(carried, part_mut(block, len, len + first));
                (self.progress.started, self.progress.fresh) = (true, 0);
                written += self.send(0, 1, output, written);
            }
        }
        Ok(written)
    }

    /// Ends the record: writes the samples that are still inside, reports their jumps, and starts again at sample 0.
    /// Returns the number written. The flags stay until [`reset`](Self::reset).
    ///
    /// # Errors
    ///
    /// An `output` shorter than the latency, or bad options. The stream is then as it was.
    pub fn flush(
        &mut self,
        options: &Options<'_, T>,
        output: &mut [T],
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<usize, Error> {
        check_range(output.len(), self.latency(), usize::MAX)?;
        self.check(options, T::ZERO, true)?;
        let Progress { fresh, started, .. } = self.progress;
        let (len, first, written) = if started {
            let end = self.hop() + self.margin();
            (self.dering.len(), end.saturating_sub(fresh), self.send(fresh + 1, end, output, 0))
        } else {
            (fresh, 0, 0)
        };
        self.treat(len, options, first..len, &mut on_edge);
        let written = written + self.send(first, len, output, written);
        let Progress { too_close, too_many, cut_short, unexplained, .. } = self.progress;
        self.progress = Progress { too_close, too_many, cut_short, unexplained, ..Progress::START };
        Ok(written)
    }

    /// Refuses bad options. Those that take a pass to check wait until a block is `due`.
    #[cfg_attr(optimised, inline(always))]
    fn check(&mut self, options: &Options<'_, T>, largest: T, due: bool) -> Result<(), Error> {
        options.check()?;
        Error::require(options.ends == Ends::Open, "the ends of a stream", "open")?;
        let len = self.dering.len();
        if due { self.dering.workspace(len).front_end(largest + largest, options).map(drop) } else { Ok(()) }
    }

    /// Copies samples `start..end` of the treated block to `output`, from index `at`. Returns their number.
    fn send(&self, start: usize, end: usize, output: &mut [T], at: usize) -> usize {
        let len = self.dering.len();
        copy(part(self.rows.flat(), len + start, len + end), tail_mut(output, at));
        end.saturating_sub(start)
    }

    /// Treats the last `len` samples, and reports the edges among those that it is to answer for: `own`.
    #[cfg_attr(optimised, inline(always))]
    fn treat(
        &mut self,
        len: usize,
        options: &Options<'_, T>,
        own: Range<usize>,
        on_edge: &mut dyn FnMut(StreamEdge<T>),
    ) {
        let (mut rows, capacity) = (self.rows.flat_mut(), self.dering.len());
        let (ring, block) = (take(&mut rows, capacity), take(&mut rows, len));
        let oldest = if len < capacity { 0 } else { self.progress.head };
        copy_what_fits(part(ring, oldest, capacity), block);
        copy_what_fits(ring, clipped_mut(block, capacity.saturating_sub(oldest), len));
        // The end of a stream that is too short to fit passes as it is.
        let treated = if len < MIN_LEN {
            Err(Error::Empty)
        } else {
            self.dering.workspace(len).in_place(block, options, self.progress.ringing.0)
        };
        let summary = treated.unwrap_or_default();
        self.progress.record(&summary, part(self.dering.edges(), 0, summary.count), len, own, on_edge);
    }

    /// Forgets everything, and starts again at sample 0.
    pub fn reset(&mut self) {
        self.progress = Progress::START;
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for StreamIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("block", &self.dering)
            .field("received", &self.progress.received)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dering::Data;

    #[test]
    fn positions_stay_exact_after_four_billion_samples() {
        let (mut stream, mut found) = (Stream::<f32, 128>::new(), None);
        stream.progress.received = 5 << 40;
        let input: [f32; 400] = core::array::from_fn(|j| {
            if j < 200 {
                0.0
            } else if j == 200 {
                0.25
            } else {
                1.0
            }
        });
        stream
            .push(&input, &Options::new(Data::CellAverages, Ends::Open), &mut [0.0; 400], |edge| found = Some(edge))
            .unwrap();
        let found = found.unwrap();
        assert!(found.sample() == (5 << 40) + 200 && (found.edge().position - 0.25).abs() < 1e-4);
    }
}
