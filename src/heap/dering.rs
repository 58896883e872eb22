//! Deringing at run-time sizes.

use crate::dering::{DeringIn, IntervalDeringIn, QuickIn, StreamIn};
use crate::storage::Heap;
use crate::sweep::TdrIn;
use crate::{Error, Real};

/// One edge in six samples is as dense as a fit can take; beyond a thousand, a stream does the work faster.
fn capacity_for(len: usize) -> usize {
    (len / 6).clamp(8, 1024)
}

/// [`Dering`](crate::Dering) for a length that is known only at run time.
///
/// ```
/// let mut samples = vec![1.0_f64; 1000];
/// let mut dering = ungibbs::heap::Dering::new(samples.len())?;
/// assert!(dering.process(&mut samples)?.edges().is_empty());
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Dering<T> = DeringIn<T, Heap, Heap>;

impl<T: Real> Dering<T> {
    /// For records of `len` samples, with a capacity of one edge in every six: at least 8, and at most 1024.
    ///
    /// # Errors
    ///
    /// A length outside [`MIN_LEN`](crate::dering::MIN_LEN) to [`MAX_LEN`](crate::dering::MAX_LEN), or no memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::with_capacity(len, capacity_for(len))
    }

    /// As [`new`](Self::new), for up to this many `edges`, at least 1.
    pub fn with_capacity(len: usize, edges: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len, edges)
    }

    /// Another name for [`with_capacity`](Self::with_capacity).
    pub fn with_room(len: usize, edges: usize) -> Result<Self, Error> {
        Self::with_capacity(len, edges)
    }
}

/// [`Quick`](crate::dering::Quick) with a capacity that is known only at run time.
///
/// ```
/// let mut samples: Vec<f64> = (0..1000).map(|j| if (300..700).contains(&j) { 2.0 } else { 0.0 }).collect();
/// let mut quick = ungibbs::heap::Quick::new(samples.len())?;
/// let heights: Vec<f64> = quick.process(&mut samples)?.edges().iter().map(|edge| edge.height).collect();
/// assert_eq!(heights, [2.0, -2.0]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Quick<T> = QuickIn<T, Heap>;

impl<T: Real> Quick<T> {
    /// With the capacity of [`Dering::new`](Dering) for records of about `len` samples. It takes other lengths too.
    ///
    /// # Errors
    ///
    /// No memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::with_capacity(capacity_for(len))
    }

    /// For up to this many `edges` in a record.
    ///
    /// # Errors
    ///
    /// A capacity outside 1 to [`MAX_LEN`](crate::dering::MAX_LEN), or no memory.
    pub fn with_capacity(edges: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, edges)
    }
}

/// [`Stream`](crate::dering::Stream) for a block length that is known only at run time.
///
/// ```
/// let stream = ungibbs::heap::Stream::<f32>::new(1024)?;
/// assert_eq!((stream.latency(), stream.hop()), (1023, 768));
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Stream<T> = StreamIn<T, Heap, Heap>;

impl<T: Real> Stream<T> {
    /// For blocks of `len` samples, with the capacity of [`Dering::new`](Dering).
    ///
    /// # Errors
    ///
    /// A length below 128 or above [`MAX_LEN`](crate::dering::MAX_LEN), or no memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::with_capacity(len, capacity_for(len))
    }

    /// As [`new`](Self::new), for up to this many `edges` in a block, at least 1.
    pub fn with_capacity(len: usize, edges: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len, edges)
    }

    /// Another name for [`with_capacity`](Self::with_capacity).
    pub fn with_room(len: usize, edges: usize) -> Result<Self, Error> {
        Self::with_capacity(len, edges)
    }
}

/// [`IntervalDering`](crate::dering::IntervalDering) for a length that is known only at run time.
///
/// ```
/// use ungibbs::{Data, dering::IntervalOptions, heap, transform::Basis};
///
/// let (mut dering, options) = (heap::IntervalDering::new(20)?, IntervalOptions::new(Data::BandLimited, Basis::Legendre));
/// let modes: Vec<f64> = (0..20).map(|k| 0.1_f64.powi(k)).collect();
/// assert!(dering.process_modes(&modes, &options)?.report().edges().is_empty());
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type IntervalDering<T> = IntervalDeringIn<T, Heap, Heap>;

impl<T: Real> IntervalDering<T> {
    /// For `len` modes or nodes, with the capacity of [`Dering::new`](Dering).
    ///
    /// # Errors
    ///
    /// A length outside 8 to 32768, or no memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::with_capacity(len, capacity_for(len))
    }

    /// As [`new`](Self::new), for up to this many `edges`, at least 1.
    pub fn with_capacity(len: usize, edges: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len, edges)
    }

    /// Another name for [`with_capacity`](Self::with_capacity).
    pub fn with_room(len: usize, edges: usize) -> Result<Self, Error> {
        Self::with_capacity(len, edges)
    }
}

/// [`Tdr`](crate::sweep::Tdr) for a length that is known only at run time.
///
/// ```
/// use ungibbs::{Complex, heap, sweep::Sweep};
///
/// // 75 ohms at the port, from 50 kHz to 900 MHz.
/// let sweep = Sweep::new(50e3, 8.9995e6, &[Complex { re: 0.2_f64, im: 0.0 }; 101]);
/// let mut response = vec![0.0; 1000];
/// heap::Tdr::new(sweep.record_len()?)?.process(&sweep, &mut response)?;
/// assert!((response[500] - 0.2).abs() < 1e-5);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Tdr<T> = TdrIn<T, Heap, Heap>;

impl<T: Real> Tdr<T> {
    /// For sweeps whose [`record_len`](crate::sweep::Sweep::record_len) is at most `len`, with the capacity of
    /// [`Dering::new`](Dering).
    ///
    /// # Errors
    ///
    /// Those of `Dering::new`.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::with_capacity(len, capacity_for(len))
    }

    /// As [`new`](Self::new), for up to this many `edges`, at least 1.
    pub fn with_capacity(len: usize, edges: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len, edges)
    }
}
