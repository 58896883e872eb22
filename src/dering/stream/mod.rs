//! Deringing on an endless record: overlapping open blocks, of which the middles are kept.

mod overlap;

use core::fmt;

pub use overlap::StreamEdge;
pub(crate) use overlap::{Block, Overlap, Processor, check_options};

use super::block::{Dering, DeringIn};
use super::options::Options;
use super::report::{Report, Summary};
use super::routes::Surroundings;
use crate::storage::{Fixed, Storage};
use crate::{Error, Real};

/// The shortest block. An eighth of it, at each end, has to keep an edge clear of the block's ends.
const MIN_BLOCK: usize = 128;
/// Ringing falls off as one over the distance, so it is still removed for this many blocks after an edge.
const RINGING_BLOCKS: u8 = 8;

/// Removes the ringing from a stream, in blocks of `N` samples with up to `E` edges each.
///
/// Every sample comes out exactly [`latency`](StreamIn::latency) samples after it went in, and the output does not
/// depend on how the input is cut into chunks. One block is processed for every [`hop`](StreamIn::hop) samples.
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
    overlap: Overlap<T, S>,
    blocks: Blocks<T, S, R>,
}

/// What processes the blocks, and what it keeps from one to the next.
struct Blocks<T: Real, S: Storage, R: Storage> {
    dering: DeringIn<T, S, R>,
    /// The height of the last edges that were corrected, and for how many more blocks they ring.
    tallest: T,
    ringing_blocks: u8,
    /// Of all blocks so far.
    summary: Summary<T>,
}

impl<T: Real, S: Storage, R: Storage> Blocks<T, S, R> {
    const fn new(dering: DeringIn<T, S, R>) -> Self {
        Self { dering, tallest: T::ZERO, ringing_blocks: 0, summary: Summary::NONE }
    }
}

impl<T: Real, S: Storage, R: Storage> Processor<T, Options<'_, T>> for Blocks<T, S, R> {
    fn check(&mut self, options: &Options<'_, T>, largest: T, is_due: bool) -> Result<(), Error> {
        check_options(options)?;
        if is_due { self.dering.check_front_end(options, largest) } else { Ok(()) }
    }

    fn process(&mut self, mut block: Block<'_, T>, options: &Options<'_, T>) {
        let tallest = if self.ringing_blocks > 0 { self.tallest } else { T::ZERO };
        let surroundings = Surroundings { kept: block.own.clone(), tallest, ..Surroundings::none(0) };
        let mut workspace = self.dering.workspace(block.samples.len());
        let Ok(summary) = workspace.in_place(block.samples, options, surroundings) else {
            // The whole record is shorter than a block, and has too few modes in its flat band.
            self.summary.warnings.unexplained = true;
            return;
        };
        let report = Report::new(workspace.list, summary);
        block.report(report);
        self.summary = self.summary.and(report.summary);
        if summary.corrected {
            self.tallest = summary.tallest;
            self.ringing_blocks = RINGING_BLOCKS;
        } else {
            self.ringing_blocks = if report.edges().is_empty() { self.ringing_blocks.saturating_sub(1) } else { 0 };
        }
    }
}

impl<T: Real, const N: usize, const E: usize> Stream<T, N, E> {
    /// All zero bytes, so a `static` costs no flash. `N` must be at least 128.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_BLOCK, "a stream's block must have at least 128 samples") };
        Self { overlap: Overlap::new(), blocks: Blocks::new(Dering::new()) }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for Stream<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: Storage> StreamIn<T, S, S> {
    /// For blocks of `len` samples, with up to `capacity` edges in each.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
    ) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_BLOCK, super::MAX_LEN)?;
        let blocks = Blocks::new(DeringIn::build(source, len, capacity)?);
        Ok(Self { overlap: Overlap::build(source, len)?, blocks })
    }
}

impl<T: Real, S: Storage, R: Storage> StreamIn<T, S, R> {
    /// The flags of all blocks so far, and the noise of the last. It has no edges: those go to `on_edge`.
    pub fn report(&self) -> Report<'_, T> {
        Report::without_edges(self.blocks.summary)
    }

    /// The samples from one block to the next: three quarters of a block, or N - 64 if that is less.
    pub fn hop(&self) -> usize {
        self.overlap.hop()
    }

    /// The delay in samples, N - 1. The first sample comes out with the call that brings the Nth in.
    pub fn latency(&self) -> usize {
        self.overlap.latency()
    }

    /// Whether any block so far had [edges too close to tell apart](super::Report::too_close).
    pub fn too_close(&self) -> bool {
        self.report().too_close()
    }

    /// Whether any block so far had [more edges than its capacity](super::Report::too_many).
    pub fn too_many(&self) -> bool {
        self.report().too_many()
    }

    /// Whether any block so far ran into the [work limit](Options::work_limit).
    pub fn cut_short(&self) -> bool {
        self.report().cut_short()
    }

    /// Whether any block so far had [an edge that was left as it came](super::Report::unexplained).
    pub fn unexplained(&self) -> bool {
        self.report().unexplained()
    }

    /// Takes in a chunk of any size, and writes the samples that are due to `output`. Returns their number, which
    /// is that of the `input` once the first [`latency`](Self::latency) samples are in.
    ///
    /// Each jump goes to `on_edge` once, in order, and before the samples round it are written. A call processes at
    /// most `input.len() / hop()` blocks, rounded up. The `options` must say that the ends are open.
    ///
    /// # Errors
    ///
    /// An `output` shorter than the `input`, bad options, or a value that is not finite or is too large. Nothing has
    /// then been taken in or written: mend the chunk and push it again, or drop it, and the stream goes on.
    pub fn push(
        &mut self,
        input: &[T],
        options: &Options<'_, T>,
        output: &mut [T],
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<usize, Error> {
        self.overlap.push(&mut self.blocks, input, options, output, &mut on_edge)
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
        let written = self.overlap.flush(&mut self.blocks, options, output, &mut on_edge)?;
        self.blocks.ringing_blocks = 0;
        Ok(written)
    }

    /// Forgets everything, and starts again at sample 0.
    pub fn reset(&mut self) {
        self.overlap.reset();
        self.blocks.ringing_blocks = 0;
        self.blocks.summary = Summary::NONE;
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for StreamIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("block", &self.blocks.dering)
            .field("received", &self.overlap.received())
            .finish_non_exhaustive()
    }
}
