//! The one call for a record of unknown origin.

mod backoff;
mod choice;
mod interpolate;
mod levels;
mod options;
mod report;
mod stream;

use core::fmt;
use core::ops::Range;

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
    rounding_noise,
};
use crate::edge::level::{QUANTISATION, arithmetic_noise, drifting_quantum};
use crate::edge::survey::ALL_PASSES;
use crate::edge::survey::swings::{self, Remains};
use crate::edge::{Bounds, EdgeList, Record, Treatment};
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
    /// That of the last report, which C asks for afterwards.
    pub(crate) overshoot: T,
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
            overshoot: T::ZERO,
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
            overshoot: T::ZERO,
        })
    }
}

impl<T: Real, S: Storage, R: Storage> RestorerIn<T, S, R> {
    /// The number of samples in a record.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.dering.len()
    }

    /// The treatment of each edge of the last report. Entries past its count are stale.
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
        let floor = least_noise(samples, options.ideal.data)?;
        let surroundings = Surroundings { floor, ..Surroundings::none(samples.len()) };
        self.in_place(samples, options, surroundings, Order::IdealFirst, &mut learn_afresh::<T, S>)
    }

    /// As [`process_with`](Self::process_with), onto an `output` of any length, with the grid and the positions of
    /// [`Dering::resample`](DeringIn::resample). With a response, values come from the six nearest samples. The ideal fit
    /// is that of `Dering`, without a check against the settled levels.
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
        let (mut workspace, mut models) =
            self.split(samples.len(), least_noise(samples, options.ideal.data)?, Undecided::Likelier);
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
                    workspace.smooth(fallback, &summary, models.output, periodic, Target::Resampled { grid, output });
            }
            workspace.list.stretch(T::ONE / grid.step::<T>(), T::of_usize(output.len()));
        }
        // The output's noise cannot be measured, since it is smooth on a finer grid.
        let noise = summary.noise_of(samples);
        let mut remains = swings::measure(output, 0..output.len(), noise, &workspace.list);
        remains.period *= Grid::new(samples.len(), output.len(), options.ideal.ends == Ends::Open).step::<T>();
        Ok(models.report(chosen.method, Report::new(workspace.list, summary), remains))
    }

    /// Processes from 16 to [`Self::len`] checked `samples` in place. If a response is wanted, it calls `learn`.
    fn in_place(
        &mut self,
        samples: &mut [T],
        options: &RestorerOptions<'_, T>,
        surroundings: Surroundings<T>,
        order: Order,
        learn: Learn<'_, T, S>,
    ) -> Result<RestorerReport<'_, T>, Error> {
        let (mut workspace, mut models) = self.split(samples.len(), surroundings.floor, Undecided::Between);
        let kept = surroundings.kept.clone();
        if options.ideal.data != Data::BandLimited {
            let summary = workspace.in_place(samples, &options.ideal, surroundings)?;
            let remains = remains(samples, kept, &workspace.list, &summary);
            return Ok(models.report(Method::Ideal, Report::new(workspace.list, summary), remains));
        }
        let record = Record { values: samples, periodic: options.ideal.ends == Ends::Periodic };
        let ideal_output = core::mem::take(&mut models.spare);
        let mut ideal = || {
            copy(samples, ideal_output);
            let mut corrected = workspace.correct(ideal_output, &options.ideal, surroundings.clone())?;
            let Summary { noise, misfit, .. } = corrected.summary;
            if !levels::bear_out(record, &mut workspace.list, noise, misfit, levels::IDEAL_TOLERATES) {
                copy(samples, ideal_output);
                workspace.list.clear();
                corrected = Corrected { summary: corrected.summary.undone(), is_complete: false, ..corrected };
            }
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
        let remains = remains(samples, kept, &workspace.list, &summary);
        Ok(models.report(chosen.method, Report::new(workspace.list, summary), remains))
    }

    /// Lays out the memory for `len` samples with noise of at least `floor`: that of the ideal fit, and that of a response.
    fn split(&mut self, len: usize, floor: T, undecided: Undecided) -> (Workspace<'_, T>, Models<'_, T, S>) {
        let longest = self.len();
        let mut rows = self.rows.flat_mut();
        let [spare, output, scratch] = [(); ROWS].map(|()| part_mut(take(&mut rows, longest), 0, len));
        let list = EdgeList::new(self.edges.flat_mut(), self.treatments.flat_mut());
        let fits = self.fits.flat_mut();
        let models = Models {
            learner: &mut self.learner,
            learn_error: None,
            overshoot: &mut self.overshoot,
            floor,
            undecided,
            spare,
            output,
            scratch,
            fits,
            list,
        };
        (self.dering.workspace(len), models)
    }
}

/// The noise that a converter's rounding has left in some checked `samples` of this kind of `data`; or zero.
fn converter_noise<T: Real>(samples: &[T], data: Data) -> T {
    // Without a filter, pulses of all lengths may be a logic signal's.
    let drifting = if data == Data::BandLimited { drifting_quantum(samples) } else { T::ZERO };
    rounding_noise(samples, Bounds::of(samples)).max(drifting * T::of(QUANTISATION))
}

/// Checks some `samples` of this kind of `data`, and gives the least noise that they can have.
fn least_noise<T: Real>(samples: &[T], data: Data) -> Result<T, Error> {
    Ok(arithmetic_noise(check_values(samples)?, samples.len()).max(converter_noise(samples, data)))
}

/// Brings a learner up to date with some samples, whose noise is at least the last argument. It may use a
/// row of scratch, and tells why it has learnt nothing.
type Learn<'a, T, S> = &'a mut dyn FnMut(&mut OwnLearner<T, S>, &mut [T], &[T], T) -> Option<LearnError>;

fn learn_afresh<T: Real, S: Storage>(
    learner: &mut OwnLearner<T, S>,
    _: &mut [T],
    samples: &[T],
    floor: T,
) -> Option<LearnError> {
    learner.take_in(samples, floor);
    learner.learn().err()
}

/// The models that a record is tried with, and the memory of a response's.
struct Models<'a, T: Real, S: Storage> {
    learner: &'a mut OwnLearner<T, S>,
    learn_error: Option<LearnError>,
    overshoot: &'a mut T,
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
        let mut with_response = |response: StepResponse<'_, T>, mut method: Method, scratch: &mut [T]| {
            let mut memory = Memory { output, scratch, fits, list };
            let mut summary = memory.correct(record, response, *floor, *undecided);
            let rings = memory.rings(response);
            if method == Method::Learnt
                && !levels::bear_out(record, list, summary.noise, summary.misfit, levels::LEARNT_TOLERATES)
            {
                copy(samples, output);
                list.clear();
                summary = summary.undone();
            } else if method == Method::Learnt && !rings {
                method = Method::NoRinging;
                copy(samples, output);
                list.iter_mut().for_each(|(_, treatment)| *treatment = Treatment::Left);
                summary = summary.undone();
            }
            Candidate::new(
                method,
                Corrected { summary, is_complete: false, survey_passes: ALL_PASSES, has_refused: false },
                list,
            )
        };
        if let Some(response) = options.response {
            return Ok(with_response(response, Method::Known, scratch));
        }
        let mut learnt = || {
            *learn_error = learn(learner, scratch, samples, *floor);
            Some(with_response(learner.response()?, Method::Learnt, scratch))
        };
        choose(order, ideal, &mut learnt)
    }

    /// The report on a `record` to which the model of this `method` has been applied, and whose output has these `remains`.
    fn report(self, method: Method, mut record: Report<'a, T>, remains: Remains<T>) -> RestorerReport<'a, T> {
        *self.overshoot = remains.overshoot;
        record.summary.warnings.unexplained |= remains.overshoot > T::ZERO;
        let front_end = FrontEnd { method: method.as_shown_by(&record), learn_error: self.learn_error };
        let learner: &'a OwnLearner<T, S> = self.learner;
        RestorerReport { record, learnt: learner.response(), front_end, remains }
    }
}

/// What is left in the `kept` part of an `output` with the edges in this `list`. The survey's measure in the `summary` holds too, unless the fallback
/// has acted since.
fn remains<T: Real>(output: &[T], kept: Range<usize>, list: &EdgeList<'_, T>, summary: &Summary<T>) -> Remains<T> {
    let measured = swings::measure(output, kept, summary.noise_of(output), list);
    let is_current = measured.overshoot == T::ZERO && !summary.smoothed;
    if is_current { Remains { overshoot: summary.overshoot, ..measured } } else { measured }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for RestorerIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Restorer").field("dering", &self.dering).field("learner", &self.learner).finish_non_exhaustive()
    }
}
