//! Series and values on an interval.

mod angle;
mod curve;

use core::fmt;

pub use curve::Curve;

use super::memory::{ROWS, SINGULARITIES_PER_EDGE, State, Workspace};
use super::options::{Ends, IntervalOptions, Options};
use super::report::Report;
use super::sampled::{self, Pieces};
use super::spectral::{Seams, interpolate};
use crate::edge::fit::singularity::Singularity;
use crate::edge::{EdgeList, Treatment};
use crate::real::{cis, round};
use crate::slices::{at, check_len, check_range, copy, part, part_mut, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{Basis, ChebyshevPlan, LEGENDRE_ROWS, LegendrePlan, Planner, check_modes};
use crate::{Data, Edge, Error, Real};
use angle::{Found, fit, fit_legendre};
use curve::{Body, Mirrored};

const MIN_LEN: usize = 8;
/// The work for a Legendre series is O(N²).
const MAX_LEN: usize = 1 << 15;
/// The rows of a record of twice the length; then the modes, the remainder's, and those in the angle.
const ALL_ROWS: usize = 2 * ROWS + 3;
/// Each edge has its mirror image, and the two ends need singularities too.
const SINGULARITIES: usize = 2 * SINGULARITIES_PER_EDGE + 2;

/// Finds the jumps in a Chebyshev or Legendre series of `N` modes, up to `E` of them, and removes their ringing.
///
/// A Chebyshev series takes O(N log N), and a Legendre one O(N²). `N` must be from 8 to 32768. For a solver's output, whose top modes are damped or inexact, use
/// [`LeastSquares`](crate::reconstruct::LeastSquares) or [`Gegenbauer`](crate::reconstruct::Gegenbauer) instead.
///
/// ```
/// use ungibbs::dering::{Data, IntervalDering, IntervalOptions};
/// use ungibbs::transform::Basis;
///
/// // The Chebyshev modes of a step from 0 to 1 at x = 0.3.
/// let (angle, pi) = (0.3_f64.acos(), core::f64::consts::PI);
/// let modes: [f64; 64] =
///     core::array::from_fn(|k| if k == 0 { angle / pi } else { 2.0 * (k as f64 * angle).sin() / (pi * k as f64) });
/// let mut dering = IntervalDering::<f64, 64>::new();
/// let curve = dering.process_modes(&modes, &IntervalOptions::new(Data::BandLimited, Basis::Chebyshev))?;
/// assert!((curve.report().edges()[0].position - 0.3).abs() < 1e-10);
/// assert!((curve.evaluate(0.301)? - 1.0).abs() < 1e-10);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type IntervalDering<T, const N: usize, const E: usize = 8> = IntervalDeringIn<T, Fixed<N>, Fixed<E>>;

/// [`IntervalDering`] in any storage: `S` for the modes and `R` for the edges.
pub struct IntervalDeringIn<T: Real, S: Storage, R: Storage> {
    rows: Rows<S, T, ALL_ROWS>,
    singularities: Rows<R, Singularity<T>, SINGULARITIES>,
    /// Those in the angle, with their mirror images; then those in x.
    edges: Rows<R, Edge<T>, 3>,
    treatments: Rows<R, Treatment, 3>,
    state: State<T>,
}

impl<T: Real, const N: usize, const E: usize> IntervalDering<T, N, E> {
    /// All zero bytes, so a `static` costs no flash.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN && E >= 1, "N must be from 8 to 32768, and E at least 1") };
        Self {
            rows: [[T::ZERO; N]; ALL_ROWS],
            singularities: [[Singularity::EMPTY; E]; SINGULARITIES],
            edges: [[Edge::new(T::ZERO, T::ZERO); E]; 3],
            treatments: [[Treatment::Left; E]; 3],
            state: State::new(Planner::new()),
        }
    }
}

impl<T: Real, const N: usize, const E: usize> Default for IntervalDering<T, N, E> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, S: Storage> IntervalDeringIn<T, S, S> {
    pub(crate) fn build<M: crate::storage::Source<Storage = S>>(
        source: &mut M,
        len: usize,
        capacity: usize,
    ) -> Result<Self, Error> {
        check_range(len, MIN_LEN, MAX_LEN)?;
        Error::require((1..=MAX_LEN).contains(&capacity), "the capacity for edges", "from 1 to 32768")?;
        Ok(Self {
            rows: source.rows::<T, ALL_ROWS>(len, T::ZERO)?,
            singularities: source.rows::<Singularity<T>, SINGULARITIES>(capacity, Singularity::EMPTY)?,
            edges: source.rows::<Edge<T>, 3>(capacity, Edge::default())?,
            treatments: source.rows::<Treatment, 3>(capacity, Treatment::Left)?,
            state: State::new(Planner::for_source::<M>(2 * len)?),
        })
    }
}

impl<T: Real, S: Storage, R: Storage> IntervalDeringIn<T, S, R> {
    /// The number of modes, or of nodes.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ALL_ROWS
    }

    /// Processes a series that has been cut off after its `modes`.
    ///
    /// # Errors
    ///
    /// A wrong length, modes that are not finite or could overflow, a bad domain, or data that is not band-limited.
    pub fn process_modes(&mut self, modes: &[T], options: &IntervalOptions<T>) -> Result<Curve<'_, T>, Error> {
        self.modes_onto(modes, options, &mut [])
    }

    /// As [`process_modes`](Self::process_modes), and writes the curve at evenly spaced points from one end of the domain
    /// to the other, as many as the `output` has. For N Chebyshev modes and M points that takes O(N log N + M).
    ///
    /// # Errors
    ///
    /// Those of `process_modes`, and an output of fewer than 2 points.
    pub fn resample_modes(
        &mut self,
        modes: &[T],
        options: &IntervalOptions<T>,
        output: &mut [T],
    ) -> Result<Report<'_, T>, Error> {
        check_range(output.len(), 2, crate::slices::MAX_LEN)?;
        Ok(self.modes_onto(modes, options, output)?.report())
    }

    fn modes_onto(
        &mut self,
        modes: &[T],
        options: &IntervalOptions<T>,
        output: &mut [T],
    ) -> Result<Curve<'_, T>, Error> {
        self.check(modes, options)?;
        Error::require(options.data == Data::BandLimited, "the data for modes", "band-limited")?;
        copy(modes, self.rows.flat_mut());
        self.series(options, output)
    }

    /// Processes `values` at the ascending Lobatto nodes of the basis.
    ///
    /// # Errors
    ///
    /// A wrong length, values that are not finite or could overflow, a bad domain, or cell averages.
    pub fn process_values(&mut self, values: &[T], options: &IntervalOptions<T>) -> Result<Curve<'_, T>, Error> {
        let len = self.len();
        self.check(values, options)?;
        if options.data.is_points()? {
            return self.points(values, options);
        }
        let mut rows = self.rows.flat_mut();
        let modes = take(&mut rows, len);
        let _ = take(&mut rows, 2 * len);
        if options.basis == Basis::Chebyshev {
            let workspace = self.state.workspace(
                2 * len.saturating_sub(1),
                rows,
                &mut [],
                &mut [],
                EdgeList::new(&mut [], &mut []),
            );
            ChebyshevPlan { plan: workspace.plan, row: workspace.row }.forward(values, modes);
        } else {
            // This reaches into the band's tables, but not the transform's.
            self.state.forget_tables();
            LegendrePlan::new(part_mut(rows, 0, LEGENDRE_ROWS * len), true, false).forward(values, modes);
        }
        self.series(options, &mut [])
    }

    fn check(&self, input: &[T], options: &IntervalOptions<T>) -> Result<(), Error> {
        check_len(input.len(), self.len())?;
        check_modes(input)?;
        options.domain.check()
    }

    /// Processes the modes in the first row, and writes the curve across the domain to `output`, which may be empty.
    fn series(&mut self, options: &IntervalOptions<T>, output: &mut [T]) -> Result<Curve<'_, T>, Error> {
        let IntervalOptions { basis, domain, work_limit, .. } = *options;
        let len = self.len();
        let mut rows = self.rows.flat_mut();
        let modes = take(&mut rows, len);
        let remainder = take(&mut rows, len);
        let angular = take(&mut rows, len);
        let (found, mut list) = lists(self.edges.flat_mut(), self.treatments.flat_mut());
        let mut workspace = self.state.workspace(2 * len, rows, self.singularities.flat_mut(), &mut [], found);
        let Found { mut summary, count, top_frequency: frequency, scale } = if basis == Basis::Legendre {
            fit_legendre(&mut workspace, modes, work_limit, angular, remainder)?
        } else {
            fit(&mut workspace, modes, Seams::None, work_limit, remainder)?
        };
        check_modes(remainder)?;
        let Workspace { singularities, list: found, spectrum, row, mut plan, .. } = workspace;
        let singular = Mirrored::new(part(singularities, 0, count), len, frequency, scale);
        let points = output.len();
        let coordinates = || {
            let left = domain.outward(-T::ONE);
            let right = domain.outward(T::ONE);
            let share = move |index: usize| T::of_usize(index) / T::of_usize(points.saturating_sub(1));
            (0..points).map(move |index| {
                domain.coordinate((left + (right - left) * share(index)).min(right)).unwrap_or(T::ONE)
            })
        };
        if basis == Basis::Chebyshev && points > 0 {
            spectrum.fill(T::ZERO);
            for (k, (half, &mode)) in spectrum.iter_mut().zip(remainder.iter()).enumerate() {
                *half = if k == 0 { mode } else { mode * T::of(0.5) };
            }
            let place = |x: T| x.acos() / T::PI * T::of_usize(len);
            let places = || coordinates().map(place).map(|t| (round(t) as usize, t - T::of_i32(round(t))));
            interpolate(spectrum, row, &mut plan, true, places, output);
        } else {
            output.iter_mut().zip(coordinates()).for_each(|(value, x)| *value = basis.sum(remainder, x));
        }
        output.iter_mut().zip(coordinates()).for_each(|(value, x)| *value += singular.at(x.acos()));
        let pace = T::PI / T::of_usize(len);
        summary.warnings.too_many |= found.overflowed;
        for (edge, treatment) in
            found.iter().filter(|(edge, _)| edge.position > T::ZERO && edge.position < T::of_usize(len))
        {
            let turn = cis(edge.position * pace / T::TAU);
            let position_uncertainty = edge.position_uncertainty * pace * turn.im;
            list.add(Edge { position: turn.re, height: -edge.height, position_uncertainty, ..*edge }, treatment);
        }
        Ok(Curve::new(list, summary, domain, Body::Series { basis, remainder, singular }))
    }

    /// Processes point values as an open record: the nodes are evenly spaced in the angle, or very nearly.
    fn points(&mut self, values: &[T], options: &IntervalOptions<T>) -> Result<Curve<'_, T>, Error> {
        let len = self.len();
        let mut rows = self.rows.flat_mut();
        let kept = take(&mut rows, len);
        let angles = take(&mut rows, len);
        let scratch = take(&mut rows, len);
        let (mut found, mut list) = lists(self.edges.flat_mut(), self.treatments.flat_mut());
        copy(values, kept);
        options.basis.lobatto(angles, scratch)?;
        angles.iter_mut().for_each(|node| *node = (-*node).acos());
        let (mut summary, _) = sampled::analyse(kept, &Options::new(Data::Points, Ends::Open), scratch, &mut found)?;
        summary.warnings.too_many |= found.overflowed;
        let pieces = Pieces::of_points(kept, found.into_parts().0, summary.noise);
        for found in pieces.edges {
            let gap = found.position.to_index();
            let left = at(angles, gap);
            let right = at(angles, gap + 1);
            let turn = cis((left + (right - left) * (found.position - T::of_usize(gap))) / T::TAU);
            let edge = Edge {
                position: -turn.re,
                position_uncertainty: found.position_uncertainty * (right - left) * turn.im,
                ..*found
            };
            list.add(edge, Treatment::Left);
        }
        Ok(Curve::new(list, summary, options.domain, Body::Points { angles, pieces }))
    }
}

/// Lays out the list of the edges in the angle, with their mirror images, and that of the edges in x.
fn lists<'a, T: Real>(
    mut edges: &'a mut [Edge<T>],
    mut treatments: &'a mut [Treatment],
) -> (EdgeList<'a, T>, EdgeList<'a, T>) {
    let capacity = edges.len() / 3;
    let in_angle = EdgeList::new(take(&mut edges, 2 * capacity), take(&mut treatments, 2 * capacity));
    (in_angle, EdgeList::new(edges, treatments))
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for IntervalDeringIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntervalDering").field("len", &self.len()).finish_non_exhaustive()
    }
}
