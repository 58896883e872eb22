//! Cuts an endless record into overlapping blocks, and joins their middles again with a fixed delay.

use core::ops::Range;

use crate::dering::{Ends, Options, Report, Treatment, check_values};
use crate::slices::{check_range, clipped_mut, copy, copy_what_fits, part, part_mut, tail, tail_mut, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::{Edge, Error, Real};

/// A ring of the last samples in; the last block as processed; and what the block before it had still to send.
const ROWS: usize = 3;
/// The fewest samples at each end of a block that keep an edge clear of that end.
const LEAST_MARGIN: usize = 32;
/// Two blocks that put edges of one sign less than this many samples apart mean the same one.
const SAME_EDGE: f64 = 1.5;

/// A jump in a stream. Its place is a whole sample and an offset, so it stays exact however long the stream runs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct StreamEdge<T> {
    sample: u64,
    edge: Edge<T>,
    treatment: Treatment,
}

impl<T: Real> StreamEdge<T> {
    pub(crate) const NONE: Self = Self::new(0, Edge::new(T::ZERO, T::ZERO), Treatment::Left);

    pub(crate) const fn new(sample: u64, edge: Edge<T>, treatment: Treatment) -> Self {
        Self { sample, edge, treatment }
    }

    /// The last sample at or before the jump, counted from the start of the stream.
    pub fn sample(&self) -> u64 {
        self.sample
    }

    /// The jump, with its position from 0 to 1 counted from [`sample`](Self::sample).
    pub fn edge(&self) -> Edge<T> {
        self.edge
    }

    /// What was done to the samples round it.
    pub fn treatment(&self) -> Treatment {
        self.treatment
    }

    /// The sum of the sample and the position, rounded to an `f64`.
    pub fn position(&self) -> f64 {
        self.sample as f64 + self.edge.position.to_f64()
    }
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
}

impl<T: Real> Progress<T> {
    const START: Self = Self { received: 0, head: 0, fresh: 0, started: false, last_edge: StreamEdge::NONE };
}

/// The last samples of a stream, to be processed in place.
pub(crate) struct Block<'a, T> {
    /// Fewer than a block's length only if that is the whole record.
    pub samples: &'a mut [T],
    /// Those that this block answers for. They reach its end only at the end of the record.
    pub own: Range<usize>,
    progress: &'a mut Progress<T>,
    on_edge: &'a mut dyn FnMut(StreamEdge<T>),
}

impl<T: Real> Block<'_, T> {
    /// Hands out the block's own edges in a `report`.
    ///
    /// Two blocks may put an edge on different sides of their boundary. So the later one looks back a little, and leaves out
    /// an edge that the earlier block has reported.
    pub(crate) fn report(&mut self, report: Report<'_, T>) {
        let own = T::of_usize(self.own.start) - T::of(SAME_EDGE)..T::of_usize(self.own.end);
        let first = self.progress.received.wrapping_sub(self.samples.len() as u64);
        let mut least_apart = T::of(SAME_EDGE);
        for (edge, &treatment) in report.edges().iter().zip(report.treatments()) {
            let cell = edge.position.to_index();
            let sample = first.wrapping_add(cell as u64);
            let position = edge.position - T::of_usize(cell);
            let last = self.progress.last_edge;
            let cells = (sample.wrapping_sub(last.sample) as i64).min(1 << 20) as i32;
            let ahead = T::of_i32(cells) + position - last.edge.position;
            let is_alike = (edge.height > T::ZERO) == (last.edge.height > T::ZERO);
            let is_new = last.edge.height == T::ZERO || ahead > if is_alike { least_apart } else { T::ZERO };
            if own.contains(&edge.position) && is_new {
                self.progress.last_edge = StreamEdge::new(sample, Edge { position, ..*edge }, treatment);
                least_apart = T::ZERO;
                (self.on_edge)(self.progress.last_edge);
            }
        }
    }
}

/// What processes the blocks of a stream, with some options `O`.
pub(crate) trait Processor<T, O> {
    /// Refuses bad `options`, for samples of this `largest` size. Those that take a pass to check wait until a block `is_due`.
    fn check(&mut self, options: &O, largest: T, is_due: bool) -> Result<(), Error>;

    fn process(&mut self, block: Block<'_, T>, options: &O);
}

/// Refuses `options` that no stream can have.
pub(crate) fn check_options<T: Real>(options: &Options<'_, T>) -> Result<(), Error> {
    options.check()?;
    Error::require(options.ends == Ends::Open, "the ends of a stream", "open")
}

/// The samples that are on their way through a stream.
pub(crate) struct Overlap<T: Real, S: Storage> {
    rows: Rows<S, T, ROWS>,
    progress: Progress<T>,
}

impl<T: Real, const N: usize> Overlap<T, Fixed<N>> {
    pub(crate) const fn new() -> Self {
        Self { rows: [[T::ZERO; N]; ROWS], progress: Progress::START }
    }
}

impl<T: Real, S: Storage> Overlap<T, S> {
    /// For blocks of `len` samples.
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
    ) -> Result<Self, crate::Error> {
        Ok(Self { rows: source.rows::<T, ROWS>(len, T::ZERO)?, progress: Progress::START })
    }

    fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// The samples at each end of a block that only inform it.
    fn margin(&self) -> usize {
        (self.len() / 8).max(LEAST_MARGIN)
    }

    pub(crate) fn hop(&self) -> usize {
        self.len().saturating_sub(2 * self.margin())
    }

    pub(crate) fn latency(&self) -> usize {
        self.len().saturating_sub(1)
    }

    pub(crate) fn received(&self) -> u64 {
        self.progress.received
    }

    /// The samples that the next block still needs.
    fn due(&self) -> usize {
        (if self.progress.started { self.hop() } else { self.len() }).saturating_sub(self.progress.fresh)
    }

    /// Takes in the `input`, and gives each block that it completes to the `processor`. Writes the samples that are due to
    /// `output`, and returns their number. On an error nothing has changed.
    pub(crate) fn push<O>(
        &mut self,
        processor: &mut impl Processor<T, O>,
        mut input: &[T],
        options: &O,
        output: &mut [T],
        on_edge: &mut dyn FnMut(StreamEdge<T>),
    ) -> Result<usize, Error> {
        check_range(output.len(), input.len(), usize::MAX)?;
        processor.check(options, check_values(input)?, input.len() >= self.due())?;
        let len = self.len();
        let hop = self.hop();
        let margin = self.margin();
        let mut written = 0;
        while !input.is_empty() {
            let Progress { head, fresh, started, .. } = self.progress;
            let due = self.due();
            let count = input.len().min(due).min(len.saturating_sub(head)).max(1);
            copy(part(input, 0, count), part_mut(self.rows.flat_mut(), head, len));
            input = tail(input, count);
            self.progress.received += count as u64;
            self.progress.head = if head + count < len { head + count } else { 0 };
            self.progress.fresh += count;
            if started {
                // Sample 0 of the processed block went out as it was made.
                written += self.send(fresh + 1, (fresh + 1 + count).min(hop), output, written);
            }
            if count == due {
                let (block, carried) = self.rows.flat_mut().split_at_mut_checked(2 * len).unwrap_or_default();
                copy(part(block, len + hop, len + hop + margin), carried);
                let first = if started { margin } else { 0 };
                processor.process(self.block(len, first..hop + margin, on_edge), options);
                let (block, carried) = self.rows.flat_mut().split_at_mut_checked(2 * len).unwrap_or_default();
                copy_what_fits(carried, part_mut(block, len, len + first));
                self.progress.started = true;
                self.progress.fresh = 0;
                written += self.send(0, 1, output, written);
            }
        }
        Ok(written)
    }

    /// Gives the last samples to the `processor`, writes those that are still inside to `output`, and starts again. Returns the
    /// number written. On an error nothing has changed.
    pub(crate) fn flush<O>(
        &mut self,
        processor: &mut impl Processor<T, O>,
        options: &O,
        output: &mut [T],
        on_edge: &mut dyn FnMut(StreamEdge<T>),
    ) -> Result<usize, Error> {
        check_range(output.len(), self.latency(), usize::MAX)?;
        processor.check(options, T::ZERO, true)?;
        let Progress { fresh, started, .. } = self.progress;
        let (len, first, written) = if started {
            let end = self.hop() + self.margin();
            (self.len(), end.saturating_sub(fresh), self.send(fresh + 1, end, output, 0))
        } else {
            (fresh, 0, 0)
        };
        // A record that is too short to fit passes as it is.
        let block = self.block(len, first..len, on_edge);
        if len >= crate::dering::MIN_LEN {
            processor.process(block, options);
        }
        self.reset();
        Ok(written + self.send(first, len, output, written))
    }

    pub(crate) fn reset(&mut self) {
        self.progress = Progress::START;
    }

    /// Copies samples `start..end` of the processed block to `output`, from index `at`. Returns their number.
    fn send(&self, start: usize, end: usize, output: &mut [T], at: usize) -> usize {
        copy(part(self.rows.flat(), self.len() + start, self.len() + end), tail_mut(output, at));
        end.saturating_sub(start)
    }

    /// The last `len` samples, in order.
    fn block<'a>(
        &'a mut self,
        len: usize,
        own: Range<usize>,
        on_edge: &'a mut dyn FnMut(StreamEdge<T>),
    ) -> Block<'a, T> {
        let full = self.len();
        let mut rows = self.rows.flat_mut();
        let ring = take(&mut rows, full);
        let samples = take(&mut rows, len);
        let oldest = if len < full { 0 } else { self.progress.head };
        copy_what_fits(part(ring, oldest, full), samples);
        copy_what_fits(ring, clipped_mut(samples, full.saturating_sub(oldest), len));
        Block { samples, own, progress: &mut self.progress, on_edge }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Finds one edge in each block.
    struct OneEdge;

    impl Processor<f32, ()> for OneEdge {
        fn check(&mut self, _: &(), _: f32, _: bool) -> Result<(), Error> {
            Ok(())
        }

        fn process(&mut self, mut block: Block<'_, f32>, _: &()) {
            let mut edges = [Edge::default()];
            let mut treatments = [Treatment::Left];
            let mut list = crate::edge::EdgeList::new(&mut edges, &mut treatments);
            list.add(Edge::new(70.25, 1.0), Treatment::Left);
            block.report(Report::new(list, crate::dering::Summary::NONE));
        }
    }

    #[test]
    fn positions_stay_exact_after_four_billion_samples() {
        let mut overlap = Overlap::<f32, Fixed<128>>::new();
        overlap.progress.received = 5 << 40;
        let mut found = StreamEdge::NONE;
        overlap.push(&mut OneEdge, &[0.0; 128], &(), &mut [0.0; 128], &mut |edge| found = edge).unwrap();
        assert_eq!((found.sample(), found.edge().position), ((5 << 40) + 70, 0.25));
    }
}
