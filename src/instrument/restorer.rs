//! The one call for a record of unknown origin.

use core::fmt;

use super::findings::{Findings, Method, Summary};
use super::fit::Fit;
use super::learner::{Learner, LearnerIn};
use super::options::Options;
use super::shape::Step;
use super::survey::{check, survey};
use super::treat::{Treatment, interpolate, roughness};
use super::tuning::{OVERHEARD, RINGS, SMOOTHER, WORK_PER_EDGE};
use crate::dering::{Dering, DeringIn, Ends};
use crate::edge::gaps::shifts::Found;
use crate::edge::gaps::{self, Record};
use crate::slices::{MAX_LEN, check_len, check_range, clipped, clipped_mut, copy_what_fits, take_up_to};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::{Data, Edge, Error, Real};

/// Rows of the record's length: the result of the ideal fit, that of the response, and one to work in.
const ROWS: usize = 3;

/// Removes the ringing of any front end from records of `N` samples, with room for `E` edges, and nothing to tune.
///
/// It learns the front end's step response from the record's own edges, and also tries the ideal fit of
/// [`Dering`]. It keeps whichever leaves less round the edges. Samples that neither explains stay as they came.
///
/// ```
/// use ungibbs::dering::{Data, Ends};
/// use ungibbs::instrument::{Method, Options, Restorer};
///
/// // A square wave from 0 to 1, behind a resonance.
/// let step = |t: f32| if t < 0.0 { 0.0 } else { 1.0 - (-0.3 * t).exp() * ((0.8 * t).cos() + 0.375 * (0.8 * t).sin()) };
/// let wave = |t: f32| (0..10).map(|k| step(t - 50.0 - 97.3 * k as f32) * if k % 2 == 0 { 1.0 } else { -1.0 }).sum();
/// let mut samples: [f32; 1024] = core::array::from_fn(|j| wave(j as f32));
/// assert!(samples.iter().any(|&value| value > 1.3));
///
/// let mut restorer = Restorer::<f32, 1024>::new();
/// let findings = restorer.process(&mut samples, &Options::new(Data::BandLimited, Ends::Open))?;
/// assert_eq!((findings.method(), findings.edges().len()), (Method::Learnt, 10));
/// assert!(samples.iter().all(|&value| value < 1.01));
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Restorer<T, const N: usize, const E: usize = 32> =
    RestorerIn<T, Fixed<N>, Fixed<E>, FixedGrid<52, 52, 2>, Fixed<52>, Fixed<1024>>;

/// [`Restorer`] in any storage: `S` for the samples, `R` for the edges, and the rest for its [`LearnerIn`].
pub struct RestorerIn<T: Real, S: Storage, R: Storage, G: Storage, V: Storage, P: Storage> {
    dering: DeringIn<T, S, R>,
    pub(super) learner: LearnerIn<T, G, V, P>,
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
impl<T: Real, S: Storage> RestorerIn<T, S, S, S, S, S> {
    /// For records of `len` samples, with `room` for that many edges, and a table of up to `span` samples.
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        room: usize,
        span: usize,
    ) -> Result<Self, Error> {
        Ok(Self {
            dering: DeringIn::build(source, len, room)?,
            learner: LearnerIn::build(source, span, span.saturating_mul(super::learner::SAMPLES_PER_SPAN))?,
            rows: source.rows::<T, ROWS>(len, T::ZERO)?,
            fits: source.rows::<Fit<T>, 1>(room, Fit::failed(Step::NONE))?,
            edges: source.rows::<Edge<T>, 2>(room, Edge::default())?,
        })
    }
}

impl<T: Real, S: Storage, R: Storage, G: Storage, V: Storage, P: Storage> RestorerIn<T, S, R, G, V, P> {
    /// The number of samples in a record.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.dering.len()
    }

    /// Treats `samples` in place. Each record is treated by itself: to learn from several, use a [`Learner`] and put
    /// its response in the `options`.
    ///
    /// # Errors
    ///
    /// A wrong length, a value that is not finite or is within a factor of 65 536 of the largest float, or bad options.
    pub fn process(&mut self, samples: &mut [T], options: &Options<'_, T>) -> Result<Findings<'_, T>, Error> {
        let summary = self.treat_alone(samples, options, true)?;
        copy_what_fits(self.values(&summary), samples);
        Ok(self.findings(summary))
    }

    /// As [`process`](Self::process), onto an `output` of any length, with the grid and the positions of
    /// [`Dering::resample`](DeringIn::resample). With a response, values come from the six nearest samples.
    ///
    /// # Errors
    ///
    /// Those of `process`, and an empty output.
    pub fn resample(
        &mut self,
        samples: &[T],
        options: &Options<'_, T>,
        output: &mut [T],
    ) -> Result<Findings<'_, T>, Error> {
        check_range(output.len(), 1, MAX_LEN)?;
        let summary = self.treat_alone(samples, options, false)?;
        let (periodic, room) = (options.ends == Ends::Periodic, self.fits.flat().len());
        let [from, to] = [samples.len(), output.len()].map(|len| (len as u64 - u64::from(!periodic)).max(1));
        if summary.method == Method::Ideal {
            self.dering.resample(samples, &options.ideal(), output)?;
        } else {
            let values = self.values(&summary);
            let edges = if summary.method == Method::Measured { &[] } else { self.findings(summary).edges };
            for (value, place) in output.iter_mut().zip((0..).map(|index: u64| index * from)) {
                let (cell, rest) = (place.checked_div(to).unwrap_or(0), place.checked_rem(to).unwrap_or(0));
                let offset = T::of_usize(rest as usize) / T::of_usize(to as usize);
                *value = interpolate(Record { values, periodic }, edges, cell as isize, offset);
            }
        }
        let stretch = T::of_usize(to as usize) / T::of_usize(from as usize);
        for edge in clipped_mut(self.edges.flat_mut(), 0, 2 * room) {
            (edge.position, edge.position_uncertainty) = (edge.position * stretch, edge.position_uncertainty * stretch);
        }
        Ok(self.findings(summary))
    }

    fn treat_alone(&mut self, samples: &[T], options: &Options<'_, T>, hedged: bool) -> Result<Summary<T>, Error> {
        check_len(samples.len(), self.len())?;
        options.check()?;
        let floor = check(samples)?;
        self.learner.reset();
        let mut unlearnt = None;
        if options.data == Data::BandLimited && options.response.is_none() {
            self.learner.take_in(samples, floor);
            unlearnt = self.learner.learn().err();
        }
        Ok(Summary { unlearnt, ..self.treat(samples, options, floor, hedged)? })
    }

    /// The values that [`Self::treat`] has chosen.
    pub(super) fn values(&self, summary: &Summary<T>) -> &[T] {
        let start = if summary.method == Method::Ideal { 0 } else { self.len() };
        clipped(self.rows.flat(), start, start + self.len())
    }

    pub(super) fn findings(&self, summary: Summary<T>) -> Findings<'_, T> {
        let start = if summary.method == Method::Ideal { 0 } else { self.fits.flat().len() };
        Findings {
            edges: clipped(self.edges.flat(), start, start + summary.count),
            learnt: self.learner.response(),
            summary,
        }
    }

    /// Treats up to [`Self::len`] checked `samples`, with the response that is told or has been learnt.
    pub(super) fn treat(
        &mut self,
        samples: &[T],
        options: &Options<'_, T>,
        floor: T,
        hedged: bool,
    ) -> Result<Summary<T>, Error> {
        let (len, capacity, room) = (samples.len(), self.len(), self.fits.flat().len());
        let (mut rows, mut edges) = (self.rows.flat_mut(), self.edges.flat_mut());
        let (ideal, ideal_edges) = (take_up_to(&mut rows, capacity), take_up_to(&mut edges, room));
        let output = clipped_mut(take_up_to(&mut rows, capacity), 0, len);
        let mut treatment = Treatment { output, scratch: clipped_mut(rows, 0, len), fits: self.fits.flat_mut(), edges };
        let record = Record { values: samples, periodic: options.ends == Ends::Periodic };
        if let Some(response) = options.response {
            return Ok(Summary { method: Method::Told, ..treatment.run(record, response, floor, hedged) });
        }

        let learnt = self.learner.response().map(|response| (response, treatment.run(record, response, floor, hedged)));
        // Where the response explains all edges, the ideal fit is not given the work to search for many more.
        let explained = learnt.filter(|(_, learnt)| learnt.count > 0 && !learnt.unexplained);
        let limit = explained.map(|(_, learnt)| (learnt.count as u32).saturating_add(8).saturating_mul(WORK_PER_EDGE));

        // A short record is continued by reflection, which adds no edge near its end.
        ideal
            .iter_mut()
            .zip(samples.iter().chain(samples.iter().rev()).cycle())
            .for_each(|(slot, &value)| *slot = value);
        let report = self
            .dering
            .process_with(ideal, &limit.into_iter().fold(options.ideal(), crate::dering::Options::work_limit))?;
        let inside =
            report.edges().partition_point(|edge| len == capacity || edge.position < T::of_usize(len) - T::ONE);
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
            let complete = !summary.unexplained && summary.count >= learnt.count;
            if learnt.count > 0 && ours < theirs * T::of(if complete { SMOOTHER } else { 1.0 / SMOOTHER }) {
                let rings =
                    response.overshoot().max(response.preshoot()) > T::of(RINGS) + T::of(3.0) * response.uncertainty();
                // Between the phases at which it was sampled, a table can ring where the samples do not.
                let rings = rings && ours < raw * T::of(0.5);
                if !rings {
                    copy_what_fits(samples, treatment.output);
                }
                let method = if rings { Method::Learnt } else { Method::Measured };
                return Ok(Summary { method, unexplained: learnt.unexplained && rings, ..learnt });
            }
        }

        // A smooth signal that swings fast, such as a voice, is noise to the ideal fit, and some of it may pass for edges.
        // If that fit hears far more noise than the samples have, their levels must bear its edges out.
        let noise = gaps::noise(samples, floor, treatment.scratch);
        if summary.noise > noise * T::of(OVERHEARD) && summary.count > 0 {
            let mut shifts = Found { edges: treatment.edges, count: 0, too_many: false };
            survey(record, floor, treatment.scratch, &mut shifts);
            if shifts.count == 0 {
                copy_what_fits(samples, treatment.output);
                return Ok(Summary {
                    method: Method::Untreated,
                    noise,
                    misfit: summary.noise,
                    unexplained: true,
                    ..Summary::NONE
                });
            }
        }
        let mut found = Found { edges: ideal_edges, count: summary.count, too_many: summary.too_many };
        survey(ideal, floor.max(summary.noise.min(noise)), treatment.scratch, &mut found);
        (summary.count, summary.too_many) = (found.count, found.too_many);
        Ok(summary)
    }
}

impl<T: Real, S: Storage, R: Storage, G: Storage, V: Storage, P: Storage> fmt::Debug for RestorerIn<T, S, R, G, V, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Restorer").field("dering", &self.dering).field("learner", &self.learner).finish_non_exhaustive()
    }
}
