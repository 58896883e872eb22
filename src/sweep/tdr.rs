//! From the harmonics of a sweep to its step response.

use core::fmt;

use super::{Sweep, Trace, harmonics};
use crate::dering::{Data, DeringIn, Ends, Options, Report};
use crate::edge::Record;
use crate::real::{root_of_unity, round};
use crate::slices::{MAX_LEN, at, check_range, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{PLAN_ROWS, Planner, packed};
use crate::{Complex, Error, Real};

/// The most cycles of the top harmonic over which the level 0 is measured. They are at most an eighth of the period.
const BASELINE_CYCLES: usize = 8;
/// The harmonics, a work row, and the transform's.
const ROWS: usize = 2 + PLAN_ROWS;
/// Reflections must be this far below the largest float, as headroom for the gain of the interpolation.
const HEADROOM: f64 = 1e12;

/// Turns sweeps of up to about `N` / 2 points into step responses without ringing, with up to `E` echoes.
///
/// `N` must be at least [`Sweep::record_len`]: 256 serves 101 points, and 1024 serves 401. It takes 5`N` reals beside
/// a [`Dering`](crate::Dering).
///
/// ```
/// use ungibbs::Complex;
/// use ungibbs::sweep::{Sweep, Tdr};
///
/// // An open 12.345 ns away, swept from 50 kHz to 900 MHz. The frequencies are in GHz.
/// let (start, step) = (50e-6, 8.9995e-3);
/// let reflections: [Complex<f32>; 101] = core::array::from_fn(|j| {
///     let phase = -core::f32::consts::TAU * (start + step * j as f32) * 12.345;
///     Complex::new(phase.cos(), phase.sin())
/// });
///
/// let (mut tdr, mut response) = (Tdr::<f32, 256>::new(), [0.0; 400]);
/// let trace = tdr.process(&Sweep::new(start, step, &reflections), &mut response)?;
/// assert!((trace.time(trace.report().edges()[0].position) - 12.345).abs() < 1e-3);
/// assert!(response[20].abs() < 1e-3 && (response[300] - 1.0).abs() < 1e-3);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Tdr<T, const N: usize, const E: usize = 8> = TdrIn<T, Fixed<N>, Fixed<E>>;

/// [`Tdr`] in any storage: `S` for the harmonics and `R` for the echoes.
pub struct TdrIn<T: Real, S: Storage, R: Storage> {
    dering: DeringIn<T, S, R>,
    rows: Rows<S, T, ROWS>,
    planner: Planner<T>,
}

impl<T: Real, const N: usize, const E: usize> Tdr<T, N, E> {
    /// All zero bytes, so a `static` costs no flash.
    pub const fn new() -> Self {
        Self { dering: crate::Dering::<T, N, E>::new(), rows: [[T::ZERO; N]; ROWS], planner: Planner::new() }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for Tdr<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: Storage> TdrIn<T, S, S> {
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
    ) -> Result<Self, Error> {
        Ok(Self {
            dering: DeringIn::build(source, len, capacity)?,
            rows: source.rows::<T, ROWS>(len, T::ZERO)?,
            planner: Planner::for_source::<M>(len)?,
        })
    }
}

impl<T: Real, S: Storage, R: Storage> TdrIn<T, S, R> {
    const STRICT: Options<'static, T> = Options::new(Data::BandLimited, Ends::Periodic);

    /// The longest [`Sweep::record_len`] that it takes.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// Writes one period of the response to a unit step to `output`, which must have at least a value for each point.
    ///
    /// The period is 1 / step. It starts a little before time 0, at the level 0; [`Trace::time`] gives the times. An
    /// echo that takes longer than the period is folded into it.
    ///
    /// Echoes that are ideal steps come out sharp. Any other ringing is taken off by [the fallback](Options::fallback).
    ///
    /// # Errors
    ///
    /// Those of [`Sweep::record_len`]; a sweep too long for this struct; an output that is too short; and a reflection
    /// that is not finite, or is within a factor of 1e12 of the largest float.
    pub fn process(&mut self, sweep: &Sweep<'_, T>, output: &mut [T]) -> Result<Trace<'_, T>, Error> {
        self.respond(sweep, &Self::STRICT.fallback(), output)
    }

    /// As [`process`](Self::process), without the fallback: an echo that no ideal step explains keeps its ringing.
    ///
    /// # Errors
    ///
    /// Those of `process`.
    pub fn process_strict(&mut self, sweep: &Sweep<'_, T>, output: &mut [T]) -> Result<Trace<'_, T>, Error> {
        self.respond(sweep, &Self::STRICT, output)
    }

    fn respond(
        &mut self,
        sweep: &Sweep<'_, T>,
        options: &Options<'_, T>,
        output: &mut [T],
    ) -> Result<Trace<'_, T>, Error> {
        let (offset, points, len) = (sweep.offset()?, sweep.reflections, self.len());
        let count = offset.whole + points.len();
        check_range(points.len(), 1, (len / 2).saturating_sub(offset.whole))?;
        check_range(output.len(), points.len(), MAX_LEN)?;
        points.iter().enumerate().try_for_each(|(index, &point)| packed::check_mode(index, point))?;
        let scale = points.iter().fold(T::MIN_POSITIVE, |most, point| most.max(point.re.abs()).max(point.im.abs()));
        packed::check_growth(scale, T::of(HEADROOM))?;

        let mut rows = self.rows.flat_mut();
        let (harmonics, row) = (take(&mut rows, len), take(&mut rows, len));
        let period = harmonics::estimate(points, offset, scale, &mut self.planner.plan(len, rows), row, harmonics);

        let first = round(period.start * T::of_usize(output.len()));
        integrate(harmonics, count, first, output.len(), row);
        let mut modes = (0..count).map(|k| packed::mode(row, k));
        let mut workspace = self.dering.workspace(len);
        let summary = workspace.fourier(&mut modes, at(harmonics, 0), options, output)?;
        let report = Report::new(workspace.list, summary);
        level(output, at(harmonics, 0), count);

        let interval = T::ONE / sweep.step / T::of_usize(output.len());
        Ok(Trace { report, harmonics, count, first, interval, unsettled: period.unsettled })
    }
}

/// Sets the packed `modes` of the step response less its ramp, with time counted from `first` / `samples` periods.
fn integrate<T: Real>(harmonics: &[T], count: usize, first: i32, samples: usize, modes: &mut [T]) {
    let (advance, mut phase) = (first.checked_rem_euclid(samples as i32).unwrap_or(0) as usize, 0_usize);
    modes.fill(T::ZERO);
    for k in 1..count {
        phase = (phase + advance).checked_rem(samples).unwrap_or(0);
        let mode = packed::mode(harmonics, k) * root_of_unity::<T>(phase, samples) / (T::TAU * T::of_usize(k));
        packed::set_mode(modes, k, Complex::new(mode.im, -mode.re));
    }
}

/// The level before the `values` start. They have `count` harmonics, and lack a ramp that `rise`s over the period.
///
/// Ringing cancels in the mean over one cycle of the top harmonic. Earlier cycles count too, while their means stay within the
/// ringing of the first.
fn baseline<T: Real>(values: &[T], rise: T, count: usize) -> T {
    let record = Record { values, periodic: true };
    let cycle = values.len().checked_div(2 * count).unwrap_or(0) * 2 + 1;
    let mean = |back: usize| {
        let ramp = rise * (T::of_usize(back) / T::of_usize(values.len()));
        record.mean(-((back + cycle / 2) as isize), cycle, ramp).unwrap_or(T::ZERO)
    };
    let first = mean(0);
    let ringing = (0..cycle / 2).map(|back| (record.at(-(back as isize)) - first).abs()).fold(T::ZERO, T::max);
    let mut sum = first;
    let mut cycles = T::ONE;
    for earlier in (1..BASELINE_CYCLES.min(count / BASELINE_CYCLES)).map(|index| mean(index * cycle)) {
        if (earlier - first).abs() > ringing {
            break;
        }
        sum += earlier;
        cycles += T::ONE;
    }
    sum / cycles
}

/// Adds the ramp that `rise`s over the period, and makes the [`baseline`] 0.
fn level<T: Real>(values: &mut [T], rise: T, count: usize) {
    let zero = baseline(values, rise, count);
    let len = T::of_usize(values.len());
    for (index, value) in values.iter_mut().enumerate() {
        *value += rise * (T::of_usize(index) / len) - zero;
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for TdrIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tdr").field("len", &self.len()).finish_non_exhaustive()
    }
}
