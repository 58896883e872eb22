//! The one call for a record of unknown origin.

mod choice;
mod interpolate;
mod options;
mod report;
mod stream;

use core::fmt;

pub use options::RestorerOptions;
pub use report::{Method, RestorerReport};
pub use stream::{RestorerStream, RestorerStreamIn};

use super::fit::Fit;
use super::fit::record::{Memory, Undecided};
use super::learn::{LearnError, Learner, LearnerIn, USUAL_SAMPLES, USUAL_SPAN};
use super::response::StepResponse;
use super::response::shape::Step;
use crate::dering::{
    Corrected, Dering, DeringIn, Ends, Grid, Report, Summary, Surroundings, Target, Workspace, check_values,
};
use crate::edge::level::arithmetic_noise;
use crate::edge::survey::ALL_PASSES;
use crate::edge::{EdgeList, Record, Treatment};
use crate::slices::{MAX_LEN, check_len, check_range, copy, part_mut, take};
use crate::storage::sealed::Buffer;
use crate::storage::sealed::Sealed;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::{Data, Edge, Error, Real};
use choice::{Candidate, Order, choose};
use interpolate::interpolate;
use report::FrontEnd;

/// Rows of the record's length: the result of the ideal fit, that of the response, and one to work in.
const ROWS: usize = 3;

/// Removes the ringing of any front end from records of `N` samples, with up to `E` edges, and nothing to tune.
///
/// It tries the ideal fit of [`Dering`]. Unless that explains the whole record, it learns the front end's step response from
/// the record's own edges, and keeps whichever explains more. Samples that neither explains stay as they came, unless the
/// options ask for [the fallback](RestorerOptions::fallback). It holds a [`Learner`] of the default size, 31 kB in `f32`; for ringing that lasts longer, learn with a larger one of your own.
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

type OwnLearner<T, S> =
    LearnerIn<T, <S as Sealed>::Or<Equations>, <S as Sealed>::Or<Table>, <S as Sealed>::Or<Samples>>;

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
    learner: OwnLearner<T, S>,
    rows: Rows<S, T, ROWS>,
    fits: Rows<R, Fit<T>, 1>,
    /// Those of the response. The ideal fit has its own.
    edges: Rows<R, Edge<T>, 1>,
    treatments: Rows<R, Treatment, 1>,
}

impl<T: Real, const N: usize, const E: usize> Restorer<T, N, E> {
    /// All zero bytes, so a `static` costs no flash.
    pub const fn new() -> Self {
        Self {
            dering: Dering::new(),
            learner: Learner::new(),
            rows: [[T::ZERO; N]; ROWS],
            fits: [[Fit::failed(Step::NONE); E]],
            edges: [[Edge::new(T::ZERO, T::ZERO); E]],
            treatments: [[Treatment::Left; E]],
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
            learner: LearnerIn::build(source, span, span.saturating_mul(super::learn::SAMPLES_PER_SPAN))?,
            rows: source.rows::<T, ROWS>(len, T::ZERO)?,
            fits: source.rows::<Fit<T>, 1>(capacity, Fit::failed(Step::NONE))?,
            edges: source.rows::<Edge<T>, 1>(capacity, Edge::default())?,
            treatments: source.rows::<Treatment, 1>(capacity, Treatment::Left)?,
        })
    }
}

impl<T: Real, S: Storage, R: Storage> RestorerIn<T, S, R> {
    /// The number of samples in a record.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.dering.len()
    }

    /// What the last call did to each edge that it listed, and then what earlier ones left.
    #[cfg(feature = "capi")]
    pub(crate) fn treatments(&self) -> &[Treatment] {
        self.dering.treatments()
    }

    /// Processes band-limited `samples` in place. Unlike [`Dering::process`](DeringIn::process), it takes their ends to be
    /// [open](Ends::Open), as those of a capture are.
    ///
    /// Each record is processed by itself: to learn from several, use a [`Learner`] and put its response in the options.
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
        check_len(samples.len(), self.len())?;
        options.check()?;
        self.learner.reset();
        self.in_place(samples, options, Order::IdealFirst, &mut learn_afresh::<T, S>)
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
        check_len(samples.len(), self.len())?;
        options.check()?;
        self.learner.reset();
        let (mut workspace, mut models) = self.split(samples, Undecided::Likelier)?;
        let mut ideal = || {
            let corrected = workspace.resample(samples, &options.ideal, true, output)?;
            Ok(Candidate::new(Method::Ideal, corrected, &workspace.list))
        };
        let chosen = models.choose(samples, options, Order::IdealFirst, &mut ideal, &mut learn_afresh::<T, S>)?;
        let mut summary = chosen.corrected.summary;
        if chosen.method != Method::Ideal {
            let periodic = options.ideal.ends == Ends::Periodic;
            let grid = Grid::new(samples.len(), output.len(), !periodic);
            let record = Record { values: models.output, periodic };
            workspace.list.copy_from(&models.list);
            summary = workspace.list_others(record, chosen.corrected);
            for (value, (cell, offset)) in output.iter_mut().zip(grid.places()) {
                *value = interpolate(record, &workspace.list, cell, offset);
            }
            if let Some(fallback) = options.ideal.fallback {
                summary.smoothed =
                    workspace.smooth(fallback, models.output, periodic, Target::Resampled { grid, output });
            }
            workspace.list.stretch(T::ONE / grid.step::<T>(), T::of_usize(output.len()));
        }
        Ok(models.report(chosen.method, Report::new(workspace.list, summary)))
    }

    /// Processes from 16 to [`Self::len`] `samples` in place, with checked `options`. If a response is wanted, it calls `learn`.
    fn in_place(
        &mut self,
        samples: &mut [T],
        options: &RestorerOptions<'_, T>,
        order: Order,
        learn: Learn<'_, T, S>,
    ) -> Result<RestorerReport<'_, T>, Error> {
        let (mut workspace, mut models) = self.split(samples, Undecided::Between)?;
        let surroundings = || Surroundings::none(samples.len());
        if options.ideal.data != Data::BandLimited {
            let surroundings = surroundings();
            let summary = workspace.in_place(samples, &options.ideal, surroundings)?;
            return Ok(models.report(Method::Ideal, Report::new(workspace.list, summary)));
        }
        let ideal_output = core::mem::take(&mut models.spare);
        let mut ideal = || {
            copy(samples, ideal_output);
            let corrected = workspace.correct(ideal_output, &options.ideal, surroundings())?;
            Ok(Candidate::new(Method::Ideal, corrected, &workspace.list))
        };
        let chosen = models.choose(samples, options, order, &mut ideal, learn)?;
        if chosen.method == Method::Ideal {
            copy(ideal_output, samples);
        } else {
            copy(models.output, samples);
            workspace.list.copy_from(&models.list);
        }
        // Edges that are too faint to ring show only in a survey.
        let summary =
            workspace.finish(samples, &options.ideal, Corrected { survey_passes: ALL_PASSES, ..chosen.corrected });
        Ok(models.report(chosen.method, Report::new(workspace.list, summary)))
    }

    /// Checks the `samples`, and lays out the memory for them: that of the ideal fit, and that of a response.
    fn split(&mut self, samples: &[T], undecided: Undecided) -> Result<(Workspace<'_, T>, Models<'_, T, S>), Error> {
        let len = samples.len();
        let floor = arithmetic_noise(check_values(samples)?, len);
        let longest = self.len();
        let mut rows = self.rows.flat_mut();
        let [spare, output, scratch] = [(); ROWS].map(|()| part_mut(take(&mut rows, longest), 0, len));
        let list = EdgeList::new(self.edges.flat_mut(), self.treatments.flat_mut());
        let fits = self.fits.flat_mut();
        let models = Models {
            learner: &mut self.learner,
            learn_error: None,
            floor,
            undecided,
            spare,
            output,
            scratch,
            fits,
            list,
        };
        Ok((self.dering.workspace(len), models))
    }
}

/// Brings a learner up to date with some samples, whose noise is at least the last argument. Tells why it has no response.
type Learn<'a, T, S> = &'a mut dyn FnMut(&mut OwnLearner<T, S>, &[T], T) -> Option<LearnError>;

fn learn_afresh<T: Real, S: Storage>(learner: &mut OwnLearner<T, S>, samples: &[T], floor: T) -> Option<LearnError> {
    learner.take_in(samples, floor);
    learner.learn().err()
}

/// The models that a record is tried with, and the memory of a response's.
struct Models<'a, T: Real, S: Storage> {
    learner: &'a mut OwnLearner<T, S>,
    learn_error: Option<LearnError>,
    /// The least noise in the record.
    floor: T,
    undecided: Undecided,
    /// A row for the result of the ideal fit.
    spare: &'a mut [T],
    output: &'a mut [T],
    scratch: &'a mut [T],
    fits: &'a mut [Fit<T>],
    list: EdgeList<'a, T>,
}

impl<'a, T: Real, S: Storage> Models<'a, T, S> {
    /// The best model of the `samples`: the response in the `options`, or else the `ideal` fit or a response from `learn`.
    fn choose(
        &mut self,
        samples: &[T],
        options: &RestorerOptions<'_, T>,
        order: Order,
        ideal: &mut dyn FnMut() -> Result<Candidate<T>, Error>,
        learn: Learn<'_, T, S>,
    ) -> Result<Candidate<T>, Error> {
        let Self { learner, learn_error, floor, undecided, output, scratch, fits, list, .. } = self;
        let record = Record { values: samples, periodic: options.ideal.ends == Ends::Periodic };
        let mut with_response = |response: StepResponse<'_, T>, mut method: Method| {
            let mut memory = Memory { output, scratch, fits, list };
            let mut summary = memory.correct(record, response, *floor, *undecided);
            if method == Method::Learnt && !memory.rings(response) {
                method = Method::NoRinging;
                copy(samples, output);
                list.iter_mut().for_each(|(_, treatment)| *treatment = Treatment::Left);
                summary = Summary { noise: summary.noise, misfit: summary.misfit, ..Summary::NONE };
            }
            Candidate::new(
                method,
                Corrected { summary, is_complete: false, survey_passes: ALL_PASSES, has_refused: false },
                list,
            )
        };
        if let Some(response) = options.response {
            return Ok(with_response(response, Method::Known));
        }
        let mut learnt = || {
            *learn_error = learn(learner, samples, *floor);
            Some(with_response(learner.response()?, Method::Learnt))
        };
        choose(order, ideal, &mut learnt)
    }

    /// The report on a `record` to which the model of this `method` has been applied.
    fn report(self, method: Method, record: Report<'a, T>) -> RestorerReport<'a, T> {
        let is_untreated =
            method != Method::Known && !record.corrected() && (record.unexplained() || record.smoothed());
        let method = if is_untreated { Method::Untreated } else { method };
        let learner: &'a OwnLearner<T, S> = self.learner;
        RestorerReport {
            record,
            learnt: learner.response(),
            front_end: FrontEnd { method, learn_error: self.learn_error },
        }
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for RestorerIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Restorer").field("dering", &self.dering).field("learner", &self.learner).finish_non_exhaustive()
    }
}
