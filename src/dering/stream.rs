//! Deringing on an endless record: overlapping open blocks, of which the middles are kept.

use core::fmt;

use super::MIN_LEN;
use super::block::{Dering, DeringIn};
use super::memory::check_values;
use super::options::{Ends, Options};
use super::overlap::{Block, Overlap, StreamEdge};
use super::report::Warnings;
use super::routes::Surroundings;
use crate::slices::{check_range, part};
use crate::storage::{Fixed, Storage};
use crate::{Error, Real};

/// The shortest block. An eighth of it, at each end, has to keep an edge clear of the block's ends.
const MIN_BLOCK: usize = 128;
/// Two blocks that put an edge less than this many samples apart mean the same one.
const SAME_EDGE: f64 = 1.2;
/// Ringing falls off as one over the distance, so it is still removed for this many blocks after an edge.
const RINGING_BLOCKS: u8 = 8;

/// Removes the ringing from a stream, in blocks of `N` samples with up to `E` edges each.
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
    overlap: Overlap<T, S>,
    blocks: Blocks<T, S, R>,
}

/// What treats the blocks, and what it keeps from one to the next.
struct Blocks<T: Real, S: Storage, R: Storage> {
    dering: DeringIn<T, S, R>,
    /// The height of the last edges that were corrected, and for how many more blocks they ring.
    ringing: (T, u8),
    warnings: Warnings,
}

impl<T: Real, S: Storage, R: Storage> Blocks<T, S, R> {
    fn treat(&mut self, mut block: Block<'_, T>, options: &Options<'_, T>, on_edge: &mut dyn FnMut(StreamEdge<T>)) {
        let surroundings = Surroundings { kept: block.own.clone(), tallest: self.ringing.0 };
        // The end of a stream that is too short to fit passes as it is.
        let summary = match block.samples.len() {
            ..MIN_LEN => Default::default(),
            len => self.dering.workspace(len).in_place(block.samples, options, surroundings).unwrap_or_default(),
        };
        self.warnings = self.warnings.or(summary.warnings);
        self.ringing = match self.ringing {
            _ if summary.tallest > T::ZERO => (summary.tallest, RINGING_BLOCKS),
            (height, blocks @ 2..) if summary.count == 0 => (height, blocks - 1),
            _ => (T::ZERO, 0),
        };
        block.report(part(self.dering.edges(), 0, summary.count), T::of(SAME_EDGE), on_edge);
    }
}

impl<T: Real, const N: usize, const E: usize> Stream<T, N, E> {
    /// All zero bytes, so a `static` costs no flash. `N` must be at least 128.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_BLOCK, "a stream's block must have at least 128 samples") };
        Self {
            overlap: Overlap::new(),
            blocks: Blocks { dering: Dering::new(), ringing: (T::ZERO, 0), warnings: Warnings::NONE },
        }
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
        check_range(len, MIN_BLOCK, super::MAX_LEN)?;
        let blocks =
            Blocks { dering: DeringIn::build(source, len, capacity)?, ringing: (T::ZERO, 0), warnings: Warnings::NONE };
        Ok(Self { overlap: Overlap::build(source, len)?, blocks })
    }
}

impl<T: Real, S: Storage, R: Storage> StreamIn<T, S, R> {
    #[cfg(feature = "capi")]
    pub(crate) fn warnings(&self) -> Warnings {
        self.blocks.warnings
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
        self.blocks.warnings.too_close
    }

    /// Whether any block so far had [more edges than its capacity](super::Report::too_many).
    pub fn too_many(&self) -> bool {
        self.blocks.warnings.too_many
    }

    /// Whether any block so far ran into the [work limit](Options::work_limit).
    pub fn cut_short(&self) -> bool {
        self.blocks.warnings.cut_short
    }

    /// Whether any block so far had [an edge that was left as it came](super::Report::unexplained).
    pub fn unexplained(&self) -> bool {
        self.blocks.warnings.unexplained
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
        input: &[T],
        options: &Options<'_, T>,
        output: &mut [T],
        mut on_edge: impl FnMut(StreamEdge<T>),
    ) -> Result<usize, Error> {
        check_range(output.len(), input.len(), usize::MAX)?;
        self.check(options, check_values(input)?, input.len() >= self.overlap.due())?;
        Ok(self.overlap.push(input, output, |block| self.blocks.treat(block, options, &mut on_edge)))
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
        let written = self.overlap.flush(output, |block| self.blocks.treat(block, options, &mut on_edge));
        self.blocks.ringing = (T::ZERO, 0);
        Ok(written)
    }

    /// Refuses bad options. Those that take a pass to check wait until a block is `due`.
    fn check(&mut self, options: &Options<'_, T>, largest: T, due: bool) -> Result<(), Error> {
        options.check()?;
        Error::require(options.ends == Ends::Open, "the ends of a stream", "open")?;
        let len = self.blocks.dering.len();
        if due { self.blocks.dering.workspace(len).front_end(largest + largest, options).map(drop) } else { Ok(()) }
    }

    /// Forgets everything, and starts again at sample 0.
    pub fn reset(&mut self) {
        self.overlap.reset();
        (self.blocks.ringing, self.blocks.warnings) = ((T::ZERO, 0), Warnings::NONE);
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
