//! Learns a front end's step response from the edges in its records.
//!
//! Working in time makes aliasing, open ends and any phase harmless.
//!
//! 1. **To learn the response S,** the edges and the table are fitted in turn, with each edge's own terms projected out. Samples that misfit
//!    count less, so what only one edge has beside it stays in the signal.
//! 2. **A prior** settles what the edges leave open: the response, its fast part and its slow part are each held to the ideal
//!    step by how much they are seen to swing nearby.
//! 3. **S is tested** on each third of the edges, fitted without them. That also gives its uncertainty.
//!
//! The table starts at 22 samples before the edge and 30 after. It grows while its ends ring, and is then cut to what rings.

mod equations;
mod pool;
mod prior;
mod rounds;

use core::fmt;
use core::ops::Range;

use crate::dering::check_values;
use crate::edge::level::arithmetic_noise;
use crate::edge::survey::with_scratch;
use crate::edge::{EdgeList, Record, Treatment};
use crate::instrument::fit::TERMS;
use crate::instrument::response::StepResponse;
use crate::instrument::response::shape::trim;
use crate::instrument::tuning::{LEAST_EDGES, SETTLED};
use crate::slices::{clipped, clipped_mut, copy, take_up_to};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::{Edge, Error, Real};
use pool::{Fill, Member, Pool};
use rounds::Rounds;

/// The shortest table that a learner can be made for, in samples.
pub const MIN_SPAN: usize = 40;
/// The longest.
pub const MAX_SPAN: usize = 512;
/// The default sizes of a [`Learner`]: enough for converters' filters, and for a dozen edges.
pub(super) const USUAL_SPAN: usize = 52;
pub(super) const USUAL_SAMPLES: usize = 1024;
/// Rows of the table's length in samples: two for the table, and two for each of an edge's terms.
const ROWS: usize = 2 + 2 * TERMS;
/// The samples that a learner of a run-time size keeps for each sample of its table: those of 20 edges, or more.
#[cfg(any(feature = "std", feature = "capi"))]
pub(crate) const SAMPLES_PER_SPAN: usize = 32;
/// Edges are looked for in pieces of a record of at most this many samples.
const PIECE: usize = 2048;

/// Why no response was learnt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LearnError {
    /// There are fewer than three edges that stand alone, and are 14 times the noise.
    TooFewEdges,
    /// Some of the edges do not predict the others: they share no response, or they are too few to show it.
    EdgesDiffer,
}

impl fmt::Display for LearnError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooFewEdges => "fewer than three edges stand alone and well above the noise",
            Self::EdgesDiffer => "the edges do not predict one another",
        })
    }
}

impl core::error::Error for LearnError {}

/// Learns a step response of up to `L` samples. It keeps up to `L` edges, and `N` samples round them. The
/// defaults are 52 and 1024.
///
/// What all edges have in common is taken to be the front end's. They may come from any number of records, of any
/// lengths, and may differ in height and sit on a curved signal.
///
/// ```
/// use ungibbs::instrument::Learner;
///
/// // A square wave behind a resonance, which overshoots by exp(-0.3π / 0.8).
/// let step = |t: f32| if t < 0.0 { 0.0 } else { 1.0 - (-0.3 * t).exp() * ((0.8 * t).cos() + 0.375 * (0.8 * t).sin()) };
/// let wave = |t: f32| (0..10).map(|k| step(t - 50.0 - 97.3 * k as f32) * if k % 2 == 0 { 1.0 } else { -1.0 }).sum();
/// let record: [f32; 1024] = core::array::from_fn(|j| wave(j as f32));
///
/// let mut learner = Learner::<f32>::new();
/// learner.observe(&record)?;
/// assert!((learner.learn()?.overshoot() - 0.308).abs() < 5e-3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Learner<T, const L: usize = USUAL_SPAN, const N: usize = USUAL_SAMPLES> =
    LearnerIn<T, FixedGrid<L, L, 2>, Fixed<L>, Fixed<N>>;

/// [`Learner`] in any storage: `G` for the normal equations, `V` for the table and the edges, and `S` for the samples.
pub struct LearnerIn<T: Real, G: Storage, V: Storage, S: Storage> {
    matrix: Rows<G, T, 1>,
    rows: Rows<V, T, ROWS>,
    members: Rows<V, Member<T>, 1>,
    seen: Rows<V, Edge<T>, 1>,
    samples: Rows<S, T, 1>,
    fill: Fill<T>,
    /// Where the learnt table lies in its row; empty if there is none.
    learnt: Range<usize>,
    uncertainty: T,
}

impl<T: Real, const L: usize, const N: usize> Learner<T, L, N> {
    /// All zero bytes, so a `static` costs no flash. `L` is from [`MIN_SPAN`] to [`MAX_SPAN`], and `N` at least 6 `L`.
    pub const fn new() -> Self {
        const { assert!(L >= MIN_SPAN && L <= MAX_SPAN, "L must be from MIN_SPAN to MAX_SPAN") };
        const { assert!(N >= 6 * L && N <= crate::slices::MAX_LEN, "N must be from 6 L to 2^24") };
        Self {
            matrix: FixedGrid::rows(T::ZERO),
            rows: [[T::ZERO; L]; ROWS],
            members: [[Member::NONE; L]],
            seen: [[Edge::new(T::ZERO, T::ZERO); L]],
            samples: [[T::ZERO; N]],
            fill: Fill::EMPTY,
            learnt: 0..0,
            uncertainty: T::ZERO,
        }
    }
}

impl<T: Real, const L: usize, const N: usize> Default for Learner<T, L, N> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: Storage> LearnerIn<T, S, S, S> {
    /// For a table of up to `span` samples, keeping this many `samples` round the edges.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        span: usize,
        samples: usize,
    ) -> Result<Self, Error> {
        crate::slices::check_range(span, MIN_SPAN, MAX_SPAN)?;
        crate::slices::check_range(samples, 6 * span, crate::slices::MAX_LEN)?;
        Ok(Self {
            matrix: source.rows::<T, 1>(2 * span * span, T::ZERO)?,
            rows: source.rows::<T, ROWS>(span, T::ZERO)?,
            members: source.rows::<Member<T>, 1>(span, Member::NONE)?,
            seen: source.rows::<Edge<T>, 1>(span, Edge::default())?,
            samples: source.rows::<T, 1>(samples, T::ZERO)?,
            fill: Fill::EMPTY,
            learnt: 0..0,
            uncertainty: T::ZERO,
        })
    }
}

impl<T: Real, G: Storage, V: Storage, S: Storage> LearnerIn<T, G, V, S> {
    /// Keeps the edges of a `record`, or of a chunk of a stream, until it is [full](Self::is_full). Edges within about
    /// ten samples of an end are passed over, so chunks should be hundreds of samples long.
    ///
    /// # Errors
    ///
    /// A value that is not finite, or is within a factor of 65 536 of the largest float. Nothing is then kept.
    pub fn observe(&mut self, record: &[T]) -> Result<(), Error> {
        self.take_in(record, arithmetic_noise(check_values(record)?, record.len()));
        Ok(())
    }

    /// [`Self::observe`], for values that have been checked and whose noise is at least `floor`.
    pub(super) fn take_in(&mut self, mut record: &[T], floor: T) {
        let span = self.members.flat().len();
        let mut pool =
            Pool { samples: self.samples.flat_mut(), members: self.members.flat_mut(), fill: &mut self.fill };
        while !record.is_empty() && !pool.fill.full {
            // The last two pieces share what is left, so that neither is short.
            let len = if (PIECE + 1..2 * PIECE).contains(&record.len()) { record.len() / 2 } else { PIECE };
            let values = clipped(record, 0, len);
            // These are on the stack, since the size of a C workspace is released.
            let mut treatments = [Treatment::Left; MAX_SPAN];
            let mut list = EdgeList::new(self.seen.flat_mut(), clipped_mut(&mut treatments, 0, span));
            let noise = with_scratch(Record { values, periodic: false }, floor, self.matrix.flat_mut(), &mut list);
            pool.add(values, list.edges(), noise, span);
            record = clipped(record, len, usize::MAX);
        }
    }

    /// The number of edges kept.
    pub fn edge_count(&self) -> usize {
        self.fill.members
    }

    /// Whether it can keep no more edges.
    pub fn is_full(&self) -> bool {
        self.fill.full
    }

    /// Learns the response from all edges kept. More may be observed afterwards, and it may be learnt again.
    ///
    /// # Errors
    ///
    /// The edges are too few, or a response that is learnt without some of them does not explain those. There is then
    /// no [`response`](Self::response).
    pub fn learn(&mut self) -> Result<StepResponse<'_, T>, LearnError> {
        self.learnt = 0..0;
        if self.fill.members < LEAST_EDGES {
            return Err(LearnError::TooFewEdges);
        }
        let span = self.members.flat().len();
        let mut rows = self.rows.flat_mut();
        let table = take_up_to(&mut rows, 2 * span);
        let pool = Pool { samples: self.samples.flat_mut(), members: self.members.flat_mut(), fill: &mut self.fill };
        let (len, uncertainty) =
            Rounds::new(pool, table, rows, self.matrix.flat_mut()).run().ok_or(LearnError::EdgesDiffer)?;
        let kept = trim(clipped_mut(table, 0, len), T::of(SETTLED).max(uncertainty * T::of(0.25)));
        if StepResponse::new(clipped(table, kept.start, kept.end), uncertainty).check().is_ok() {
            self.learnt = kept;
            self.uncertainty = uncertainty;
        }
        self.response().ok_or(LearnError::EdgesDiffer)
    }

    /// As [`Self::learn`], but a failure keeps the response that there was. That waits in the `backup`; if it does not fit
    /// there, it just stays.
    pub(super) fn learn_again(&mut self, backup: &mut [T]) -> Option<LearnError> {
        let old = self.learnt.clone();
        let backup = backup.get_mut(..old.len())?;
        copy(clipped(self.rows.flat(), old.start, old.end), backup);
        let error = self.learn().err()?;
        copy(backup, clipped_mut(self.rows.flat_mut(), old.start, old.end));
        self.learnt = old;
        Some(error)
    }

    /// Forgets the edges, and keeps the response.
    pub(super) fn forget_edges(&mut self) {
        self.fill = Fill::EMPTY;
    }

    /// What the last call of [`learn`](Self::learn) gave.
    pub fn response(&self) -> Option<StepResponse<'_, T>> {
        let table = clipped(self.rows.flat(), self.learnt.start, self.learnt.end);
        (!table.is_empty()).then_some(StepResponse::new(table, self.uncertainty))
    }

    /// Forgets the edges and the response.
    pub fn reset(&mut self) {
        self.fill = Fill::EMPTY;
        self.learnt = 0..0;
    }
}

impl<T: Real, G: Storage, V: Storage, S: Storage> fmt::Debug for LearnerIn<T, G, V, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Learner")
            .field("edges", &self.edge_count())
            .field("response", &self.response())
            .finish_non_exhaustive()
    }
}
