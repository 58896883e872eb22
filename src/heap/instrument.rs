//! Real front ends at run-time sizes.

use crate::instrument::{LearnerIn, RestorerIn, RestorerStreamIn, SAMPLES_PER_SPAN, StepResponse, TrackerIn};
use crate::storage::Heap;
use crate::{Error, Real};

/// The longest table, unless another is asked for. A resampler's ringing has fallen to 0.1% by then.
const SPAN: usize = 128;

/// A serial line has an edge in three samples at the most.
fn capacity_for(len: usize) -> usize {
    (len / 3).clamp(8, 2048)
}

/// [`Learner`](crate::instrument::Learner) with sizes that are known only at run time.
///
/// ```
/// let mut learner = ungibbs::heap::Learner::new()?;
/// learner.observe(&[0.0_f64; 500])?;
/// assert_eq!(learner.learn(), Err(ungibbs::instrument::LearnError::TooFewEdges));
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Learner<T> = LearnerIn<T, Heap, Heap, Heap>;

impl<T: Real> Learner<T> {
    /// For a response of up to 128 samples.
    ///
    /// # Errors
    ///
    /// No memory.
    pub fn new() -> Result<Self, Error> {
        Self::with_capacity(SPAN, SAMPLES_PER_SPAN * SPAN)
    }

    /// For a response of up to `span` samples, from 40 to 512. It keeps as many edges, and this many `samples` round
    /// them: at least six times the span.
    pub fn with_capacity(span: usize, samples: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, span, samples)
    }
}

/// [`Restorer`](crate::instrument::Restorer) for a length that is known only at run time.
pub type Restorer<T> = RestorerIn<T, Heap, Heap>;

impl<T: Real> Restorer<T> {
    /// For records of `len` samples and a response of up to 128, with a capacity of one edge in every three samples: at least
    /// 8, and at most 2048.
    ///
    /// # Errors
    ///
    /// A length outside [`MIN_LEN`](crate::dering::MIN_LEN) to [`MAX_LEN`](crate::dering::MAX_LEN), or no memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::with_capacity(len, capacity_for(len), SPAN)
    }

    /// As [`new`](Self::new), for up to this many `edges`, and for a response of up to `span` samples.
    pub fn with_capacity(len: usize, edges: usize, span: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len, edges, span)
    }
}

/// [`RestorerStream`](crate::instrument::RestorerStream) for a block length that is known only at run time.
pub type RestorerStream<T> = RestorerStreamIn<T, Heap, Heap>;

impl<T: Real> RestorerStream<T> {
    /// For blocks of `len` samples, with the capacity of [`Restorer::new`](Restorer).
    ///
    /// # Errors
    ///
    /// A length below 256 or above [`MAX_LEN`](crate::dering::MAX_LEN), or no memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::with_capacity(len, capacity_for(len), SPAN)
    }

    /// As [`new`](Self::new), for up to this many `edges` in a block, and for a response of up to `span` samples.
    pub fn with_capacity(len: usize, edges: usize, span: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len, edges, span)
    }
}

/// [`Tracker`](crate::instrument::Tracker) for a response whose length is known only at run time.
pub type Tracker<'a, T> = TrackerIn<'a, T, Heap>;

impl<'a, T: Real> Tracker<'a, T> {
    /// A tracker for this `response`.
    ///
    /// # Errors
    ///
    /// A response that is [refused](StepResponse::check), or no memory.
    pub fn new(response: StepResponse<'a, T>) -> Result<Self, Error> {
        response.check()?;
        Self::build(&mut Heap, response.table().len(), response)
    }
}
