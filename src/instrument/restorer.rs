//! The one call for a record of unknown origin.

use core::fmt;

use super::fit::Fit;
use super::learner::{Learner, LearnerIn, USUAL_SAMPLES, USUAL_SPAN};
use super::options::RestorerOptions;
use super::report::{Method, RestorerReport, Summary};
use super::shape::Step;
use super::survey::{check, survey};
use super::treat::{Treatment, interpolate, roughness};
use super::tuning::{EXCESS_NOISE, RINGS, SMOOTHER, WORK_PER_EDGE};
use crate::dering::{Dering, DeringIn, Ends, Warnings};
use crate::edge::gaps::shifts::Found;
use crate::edge::{Record, gaps};
use crate::slices::{MAX_LEN, check_len, check_range, clipped, clipped_mut, copy_what_fits, take_up_to};
use crate::storage::sealed::Buffer;
#[cfg(any(feature = "std", feature = "capi"))]
use crate::storage::sealed::Sealed;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::{Data, Edge, Error, Real};

/// Rows of the record's length: the result of the ideal fit, that of the response, and one to work in.
const ROWS: usize = 3;

/// Removes the ringing of any front end from records of `N` samples, with up to `E` edges, and nothing to tune.
///
/// It learns the front end's step response from the record's own edges, and also tries the ideal fit of
/// [`Dering`]. It keeps whichever leaves less round the edges. Samples that neither explains stay as they came. It
/// holds a [`Learner`] of the default size, 31 kB in `f32`; for ringing that lasts longer, learn with a larger one of your own.
///
/// ```
/// use ungibbs::instrument::{Method, Restorer};
///
/// // A square wave from 0 to 1, behind a resonance.
/// let step = |t: f32| if t < 0.0 { 0.0 } else { 1.0 - (-0.3 * t).exp() * ((0.8 * t).cos() + 0.375 * (0.8 * t).sin()) };
/// let wave = |t: f32| (0..10).map(|k| step(t - 50.0 - 97.3 * k as f32) * if k % 2 == 0 { 1.0 } else { -1.0 }).sum();
/// let mut samples: [f32; 1024] = core::array::from_fn(|j| wave(j as f32));
/// assert!(samples.iter().any(|&value| value > 1.3));
///
/// let mut restorer = Restorer::<f32, 1024>::new();
/// let report = restorer.process(&mut samples)?;
/// assert_eq!((report.method(), report.edges().len()), (Method::Learnt, 10));
/// assert!(samples.iter().all(|&value| value < 1.01));
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Restorer<T, const N: usize, const E: usize = 32> = RestorerIn<T, Fixed<N>, Fixed<E>>;

/// The storages of a [`Learner`] of the usual size.
type Equations = FixedGrid<USUAL_SPAN, USUAL_SPAN, 2>;
type Table = Fixed<USUAL_SPAN>;
type Samples = Fixed<USUAL_SAMPLES>;

/// A storage that holds the learner too, at any size.
#[cfg(any(feature = "std", feature = "capi"))]
pub(crate) trait RunTime:
    Storage + Sealed<Or<Equations> = Self> + Sealed<Or<Table> = Self> + Sealed<Or<Samples> = Self>
{
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<S: Storage + Sealed<Or<Equations> = S> + Sealed<Or<Table> = S> + Sealed<Or<Samples> = S>> RunTime for S {}

/// [`Restorer`] in any storage: `S` for the samples and `R` for the edges.
pub struct RestorerIn<T: Real, S: Storage, R: Storage> {
    dering: DeringIn<T, S, R>,
    #[allow(clippy::type_complexity)]
    pub(super) learner: LearnerIn<T, S::Or<Equations>, S::Or<Table>, S::Or<Samples>>,
    rows: Rows<S, T, ROWS>,
    fits: Rows<R, Fit<T>, 1>,
    /// The edges of the ideal fit, and those of the response.
    edges: Rows<R, Edge<T>, 2>,
}

impl<T: Real, const N: usize, const E: usize> Restorer<T, N, E> {
    /// All zero bytes, so a `static` costs no flash.
    pub const fn new() -> Self {
        Self {
            dering: Dering::new(),
            learner: Learner::new(),
            rows: [[T::ZERO; N]; ROWS],
            fits: [[Fit::failed(Step::NONE); E]],
            edges: [[Edge::new(T::ZERO, T::ZERO); E]; 2],
        }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for Restorer<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: RunTime> RestorerIn<T, S, S> {
    /// For records of `len` samples, with up to `capacity` edges, and a table of up to `span` samples.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
        span: usize,
    ) -> Result<Self, Error> {
        Ok(Self {
            dering: DeringIn::build(source, len, capacity)?,
            learner: LearnerIn::build(source, span, span.saturating_mul(super::learner::SAMPLES_PER_SPAN))?,
            rows: source.rows::<T, ROWS>(len, T::ZERO)?,
            fits: source.rows::<Fit<T>, 1>(capacity, Fit::failed(Step::NONE))?,
            edges: source.rows::<Edge<T>, 2>(capacity, Edge::default())?,
        })
    }
}

impl<T: Real, S: Storage, R: Storage> RestorerIn<T, S, R> {
    /// The number of samples in a record.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.dering.len()
    }

    /// Treats band-limited `samples` in place. Unlike [`Dering::process`](DeringIn::process), it takes their ends to be
    /// [open](Ends::Open), as those of a capture are.
    ///
    /// Each record is treated by itself: to learn from several, use a [`Learner`] and put its response in the options.
    ///
    /// # Errors
    ///
    /// A wrong length, or a value that is not finite or is within a factor of 65 536 of the largest float.
    pub fn process(&mut self, samples: &mut [T]) -> Result<RestorerReport<'_, T>, Error> {
        self.process_with(samples, &RestorerOptions::new(Data::BandLimited, Ends::Open))
    }

    /// As [`process`](Self::process), with what the caller knows.
    ///
    /// # Errors
    ///
    /// Those of `process`, and bad options.
    pub fn process_with(
        &mut self,
        samples: &mut [T],
        options: &RestorerOptions<'_, T>,
    ) -> Result<RestorerReport<'_, T>, Error> {
        let summary = self.treat_alone(samples, options, true)?;
        copy_what_fits(self.values(&summary), samples);
        Ok(self.report(summary))
    }

    /// As [`process_with`](Self::process_with), onto an `output` of any length, with the grid and the positions of
    /// [`Dering::resample`](DeringIn::resample). With a response, values come from the six nearest samples.
    ///
    /// # Errors
    ///
    /// Those of `process_with`, and an empty output.
    pub fn resample(
        &mut self,
        samples: &[T],
        options: &RestorerOptions<'_, T>,
        output: &mut [T],
    ) -> Result<RestorerReport<'_, T>, Error> {
        check_range(output.len(), 1, MAX_LEN)?;
        let summary = self.treat_alone(samples, options, false)?;
        let (periodic, capacity) = (options.ends == Ends::Periodic, self.fits.flat().len());
        let [from, to] = [samples.len(), output.len()].map(|len| (len as u64 - u64::from(!periodic)).max(1));
        if summary.method == Method::Ideal {
            self.dering.resample(samples, &options.ideal(), output)?;
        } else {
            let values = self.values(&summary);
            let edges = if summary.method == Method::NoRinging { &[] } else { self.report(summary).edges };
            for (value, place) in output.iter_mut().zip((0..).map(|index: u64| index * from)) {
                let (cell, rest) = (place.checked_div(to).unwrap_or(0), place.checked_rem(to).unwrap_or(0));
                let offset = T::of_usize(rest as usize) / T::of_usize(to as usize);
                *value = interpolate(Record { values, periodic }, edges, cell as isize, offset);
            }
        }
        let stretch = T::of_usize(to as usize) / T::of_usize(from as usize);
        for edge in clipped_mut(self.edges.flat_mut(), 0, 2 * capacity) {
            (edge.position, edge.position_uncertainty) = (edge.position * stretch, edge.position_uncertainty * stretch);
        }
        Ok(self.report(summary))
    }

    fn treat_alone(
        &mut self,
        samples: &[T],
        options: &RestorerOptions<'_, T>,
        blended: bool,
    ) -> Result<Summary<T>, Error> {
        check_len(samples.len(), self.len())?;
        options.check()?;
        let floor = check(samples)?;
        self.learner.reset();
        let mut learn_error = None;
        if options.data == Data::BandLimited && options.response.is_none() {
            self.learner.take_in(samples, floor);
            learn_error = self.learner.learn().err();
        }
        Ok(Summary { learn_error, ..self.treat(samples, options, floor, blended)? })
    }

    /// The values that [`Self::treat`] has chosen.
    pub(super) fn values(&self, summary: &Summary<T>) -> &[T] {
        let start = if summary.method == Method::Ideal { 0 } else { self.len() };
        clipped(self.rows.flat(), start, start + self.len())
    }

    pub(super) fn report(&self, summary: Summary<T>) -> RestorerReport<'_, T> {
        let start = if summary.method == Method::Ideal { 0 } else { self.fits.flat().len() };
        RestorerReport {
            edges: clipped(self.edges.flat(), start, start + summary.count),
            learnt: self.learner.response(),
            summary,
        }
    }

    /// Treats up to [`Self::len`] checked `samples`, with the response that is told or has been learnt.
    pub(super) fn treat(
        &mut self,
        samples: &[T],
        options: &RestorerOptions<'_, T>,
        floor: T,
        blended: bool,
    ) -> Result<Summary<T>, Error> {
        let (len, row, capacity) = (samples.len(), self.len(), self.fits.flat().len());
        let (mut rows, mut edges) = (self.rows.flat_mut(), self.edges.flat_mut());
        let (ideal, ideal_edges) = (take_up_to(&mut rows, row), take_up_to(&mut edges, capacity));
        let output = clipped_mut(take_up_to(&mut rows, row), 0, len);
        let mut treatment = Treatment { output, scratch: clipped_mut(rows, 0, len), fits: self.fits.flat_mut(), edges };
        let record = Record { values: samples, periodic: options.ends == Ends::Periodic };
        if let Some(response) = options.response {
            return Ok(Summary { method: Method::Known, ..treatment.run(record, response, floor, blended) });
        }

        let learnt =
            self.learner.response().map(|response| (response, treatment.run(record, response, floor, blended)));
        // Where the response explains all edges, the ideal fit is not given the work to search for many more.
        let explained = learnt.filter(|(_, learnt)| learnt.count > 0 && !learnt.warnings.unexplained);
        let limit = explained.map(|(_, learnt)| (learnt.count as u32).saturating_add(8).saturating_mul(WORK_PER_EDGE));

        // A short record is continued by reflection, which adds no edge near its end.
        ideal
            .iter_mut()
            .zip(samples.iter().chain(samples.iter().rev()).cycle())
            .for_each(|(slot, &value)| *slot = value);
        let report = self
            .dering
            .process_with(ideal, &limit.into_iter().fold(options.ideal(), crate::dering::Options::work_limit))?;
        let inside = report.edges().partition_point(|edge| len == row || edge.position < T::of_usize(len) - T::ONE);
        copy_what_fits(report.edges(), ideal_edges);
        let mut summary = Summary { count: inside, ..Summary::of(&report) };
        if options.data != Data::BandLimited {
            return Ok(summary);
        }
        let ideal = Record { values: clipped(ideal, 0, len), ..record };

        if let Some((response, learnt)) = learnt {
            let edges = clipped(treatment.edges, 0, learnt.count);
            let unit = T::largest_of(edges.iter().map(|edge| edge.height));
            let [ours, theirs, raw] = [treatment.output, ideal.values, samples]
                .map(|values| roughness(Record { values, ..record }, edges, unit));
            // The ideal fit has fewer unknowns, so it wins a tie if it has an answer for every edge.
            let complete = !summary.warnings.unexplained && summary.count >= learnt.count;
            if learnt.count > 0 && ours < theirs * T::of(if complete { SMOOTHER } else { 1.0 / SMOOTHER }) {
                let rings =
                    response.overshoot().max(response.preshoot()) > T::of(RINGS) + T::of(3.0) * response.uncertainty();
                // Between the phases at which it was sampled, a table can ring where the samples do not.
                let rings = rings && ours < raw * T::of(0.5);
                if !rings {
                    copy_what_fits(samples, treatment.output);
                }
                let method = if rings { Method::Learnt } else { Method::NoRinging };
                let warnings = Warnings { unexplained: learnt.warnings.unexplained && rings, ..learnt.warnings };
                return Ok(Summary { method, warnings, ..learnt });
            }
        }

        // A smooth signal that swings fast, such as a voice, is noise to the ideal fit, and some of it may pass for edges.
        // If that fit reports far more noise than the samples have, their levels must bear its edges out.
        let noise = gaps::noise(samples, floor, treatment.scratch);
        if summary.noise > noise * T::of(EXCESS_NOISE) && summary.count > 0 {
            let mut shifts = Found { edges: treatment.edges, count: 0, too_many: false };
            survey(record, floor, treatment.scratch, &mut shifts);
            if shifts.count == 0 {
                copy_what_fits(samples, treatment.output);
                return Ok(Summary {
                    method: Method::Untreated,
                    noise,
                    misfit: summary.noise,
                    warnings: Warnings { unexplained: true, ..Warnings::NONE },
                    ..Summary::NONE
                });
            }
        }
        let mut found = Found { edges: ideal_edges, count: summary.count, too_many: summary.warnings.too_many };
        survey(ideal, floor.max(summary.noise.min(noise)), treatment.scratch, &mut found);
        (summary.count, summary.warnings.too_many) = (found.count, found.too_many);
        Ok(summary)
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for RestorerIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Restorer").field("dering", &self.dering).field("learner", &self.learner).finish_non_exhaustive()
    }
}
