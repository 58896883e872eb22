//! Deringing on one record, in little flash and in bounded time.

mod options;
mod stages;

use core::fmt;

pub use options::QuickOptions;

use super::options::Ends;
use super::report::Report;
use crate::edge::local::{Scratch, Singularity};
use crate::edge::{EdgeList, Treatment};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::{Edge, Error, Real};
use stages::Memory;

/// Removes the ringing from band-limited records of 32 to [`MAX_LEN`](super::MAX_LEN) samples, with up to `E` edges, without a transform.
///
/// Each edge is fitted on the 14 samples round it. If the fit explains the edges, as behind an ideal low-pass filter, they
/// come out sharp: right to the noise, or to about 1e-4 of their height. Other ringing near Nyquist is damped, which
/// leaves an edge about a sample wide. [`Report::corrected`] and [`Report::smoothed`] say which was done.
///
/// A record without edges comes back bit for bit, and so does one with only a lone spike. A value may go past the least or
/// the greatest sample by what the steepest side of a corrected edge rises in one sample, since the filter cuts the tip
/// off a ramp. If the fit leaves only noise, it may go a twentieth of the range further, since the filter also lowers a
/// narrow pulse. It never goes further than a quarter of the range.
///
/// On a Cortex-M4F, N samples in `f32` take at most 20 000 + 250 N + 11 000 E + 4 N E + 400 E² instructions.
///
/// ```
/// use ungibbs::dering::Quick;
///
/// // A pulse from 20.3 to 70.6, cut to the band of 128 samples.
/// let mut samples: [f32; 128] = core::array::from_fn(|j| {
///     let wave = |k: f32, x: f32| (core::f32::consts::TAU * k * (j as f32 - x) / 128.0).sin();
///     let mode = |k: f32| (wave(k, 20.3) - wave(k, 70.6)) / (core::f32::consts::PI * k);
///     50.3 / 128.0 + (1..64).map(|k| mode(k as f32)).sum::<f32>()
/// });
/// assert!(samples[21] > 1.02);
///
/// let mut quick = Quick::<f32>::new();
/// let report = quick.process(&mut samples)?;
/// assert!(report.corrected() && (report.edges()[0].position - 20.3).abs() < 1e-3);
/// assert!(samples[21..=70].iter().all(|value| (value - 1.0).abs() < 3e-4));
/// # Ok::<(), ungibbs::Error>(())
/// ```
///
/// A capacity of zero does not compile:
///
/// ```compile_fail
/// let quick = ungibbs::dering::Quick::<f32, 0>::new();
/// ```
pub type Quick<T, const E: usize = 8> = QuickIn<T, Fixed<E>>;

/// [`Quick`] in any storage `R` for the edges.
pub struct QuickIn<T: Real, R: Storage> {
    singularities: Rows<R, Singularity<T>, 1>,
    edges: Rows<R, Edge<T>, 1>,
    treatments: Rows<R, Treatment, 1>,
    /// The position of each edge and the amplitude of its ringing, for the fallback.
    gate: Rows<R, T, 2>,
    scratch: Scratch<T>,
}

impl<T: Real, const E: usize> Quick<T, E> {
    /// All zero bytes, so a `static` costs no flash.
    pub const fn new() -> Self {
        const { assert!(E >= 1 && E <= super::MAX_LEN, "the capacity must be from 1 to MAX_LEN") };
        Self {
            singularities: [[Singularity::NONE; E]],
            edges: [[Edge::new(T::ZERO, T::ZERO); E]],
            treatments: [[Treatment::Left; E]],
            gate: [[T::ZERO; E]; 2],
            scratch: Scratch::NEW,
        }
    }
}

impl<T: Real, const E: usize> Default for Quick<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, R: Storage> QuickIn<T, R> {
    /// For up to `capacity` edges.
    pub(crate) fn build<M: crate::storage::Source<Storage = R>>(
        source: &mut M,
        capacity: usize,
    ) -> Result<Self, Error> {
        super::memory::check_capacity(capacity)?;
        Ok(Self {
            singularities: source.rows::<Singularity<T>, 1>(capacity, Singularity::NONE)?,
            edges: source.rows::<Edge<T>, 1>(capacity, Edge::default())?,
            treatments: source.rows::<Treatment, 1>(capacity, Treatment::Left)?,
            gate: source.rows::<T, 2>(capacity, T::ZERO)?,
            scratch: Scratch::NEW,
        })
    }
}

impl<T: Real, R: Storage> QuickIn<T, R> {
    /// Removes the ringing from one period of band-limited `samples`, in place.
    ///
    /// # Errors
    ///
    /// Fewer than 32 samples or more than [`MAX_LEN`](super::MAX_LEN), a value that is not finite, or one within a factor
    /// of 65 536 of the largest float.
    pub fn process(&mut self, samples: &mut [T]) -> Result<Report<'_, T>, Error> {
        self.process_with(samples, &QuickOptions::new(Ends::Periodic))
    }

    /// As [`process`](Self::process), for an open record or without the fallback.
    ///
    /// # Errors
    ///
    /// Those of `process`.
    pub fn process_with(&mut self, samples: &mut [T], options: &QuickOptions) -> Result<Report<'_, T>, Error> {
        let gate = self.gate.flat_mut();
        let (positions, amplitudes) = gate.split_at_mut(gate.len() / 2);
        let mut memory = Memory {
            singularities: self.singularities.flat_mut(),
            list: EdgeList::new(self.edges.flat_mut(), self.treatments.flat_mut()),
            positions,
            amplitudes,
            scratch: &mut self.scratch,
        };
        let summary = stages::process(samples, options, &mut memory)?;
        Ok(Report::new(memory.list, summary))
    }
}

impl<T: Real, R: Storage> fmt::Debug for QuickIn<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Quick").field("capacity", &self.edges.flat().len()).finish_non_exhaustive()
    }
}
