//! Run-time sizes for the Fourier transform, its series, the concentration detector and the sawtooth.

use crate::edge::ConcentrationIn;
use crate::reconstruct::SawtoothIn;
use crate::storage::Heap;
use crate::transform::{FftIn, FourierSeriesIn};
use crate::{Error, Real};

/// [`transform::Fft`](crate::transform::Fft) for a length chosen at run time, and O(N log N) for primes too.
///
/// ```
/// use ungibbs::heap::{Fft, FourierSeries};
///
/// let mut series = FourierSeries::new(1009)?;
/// Fft::new(1009)?.forward(&[2.0_f64; 1009], &mut series)?;
/// assert!((series.mode(0).re - 2.0).abs() < 1e-14);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Fft<T> = FftIn<T, Heap>;

impl<T: Real> Fft<T> {
    /// A transform of `len` samples.
    ///
    /// # Errors
    /// A length of 0 or above 2^24, or too little memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}

/// [`transform::FourierSeries`](crate::transform::FourierSeries) for a length chosen at run time.
///
/// ```
/// use ungibbs::{Complex, heap::FourierSeries};
///
/// let mut series = FourierSeries::new(10)?;
/// series.set_mode(1, Complex::new(0.5, 0.0))?; // a cosine
/// assert_eq!(series.evaluate(5.0)?, -1.0);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type FourierSeries<T> = FourierSeriesIn<T, Heap>;

impl<T: Real> FourierSeries<T> {
    /// The series of `len` samples that is zero everywhere.
    ///
    /// # Errors
    /// A length of 0 or above 2^24, or too little memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}

/// [`edge::Concentration`](crate::edge::Concentration) for a length chosen at run time.
///
/// ```
/// use ungibbs::{Data, Edge, edge::ConcentrationOptions, heap};
///
/// let pulse: Vec<f32> = (0..100).map(|j| if (20..70).contains(&j) { 1.0 } else { 0.0 }).collect();
/// let mut series = heap::FourierSeries::new(100)?;
/// heap::Fft::new(100)?.forward(&pulse, &mut series)?;
///
/// let (options, mut slots) = (ConcentrationOptions::new().data(Data::Points), [Edge::default(); 8]);
/// let found = heap::Concentration::new(100)?.detect(&ungibbs::transform::Series::fourier(&series), &options, &mut slots)?;
/// assert!(found.edges().iter().map(|edge| edge.position.floor()).eq([19.0, 69.0]));
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Concentration<T> = ConcentrationIn<T, Heap>;

impl<T: Real> Concentration<T> {
    /// A detector for `len` samples or coefficients.
    ///
    /// # Errors
    /// A length below 8 or above 2^24, or too little memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}

/// [`reconstruct::Sawtooth`](crate::reconstruct::Sawtooth) for a length chosen at run time.
///
/// ```
/// use ungibbs::{Data, Edge, heap, reconstruct::SawtoothOptions};
///
/// let ramp: Vec<f64> = (0..20).map(f64::from).collect();
/// let (mut series, mut slots) = (heap::FourierSeries::new(20)?, [Edge::default()]);
/// heap::Fft::new(20)?.forward(&ramp, &mut series)?;
///
/// let edges = heap::Sawtooth::new(20)?.locate(&series, &SawtoothOptions::new(Data::Points), &mut slots)?;
/// assert!((edges[0].position - 19.5).abs() < 1e-12 && (edges[0].height + 20.0).abs() < 1e-12);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Sawtooth<T> = SawtoothIn<T, Heap>;

impl<T: Real> Sawtooth<T> {
    /// The method for `len` samples.
    ///
    /// # Errors
    /// A length below 8 or above 2^24, or too little memory.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::build(&mut Heap, len)
    }
}
