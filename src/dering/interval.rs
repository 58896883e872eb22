//! The main job on an interval. A Chebyshev series is an even Fourier series in the angle θ, where x = cos θ.

use core::fmt;

use super::curve::{Body, Curve, Mirrored};
use super::load::{Frame, Seams};
use super::memory::{KNOTS_PER_EDGE, ROWS, State, Workspace};
use super::options::{Ends, IntervalOptions, Options};
use super::report::Summary;
use super::sampled;
use crate::edge::fit::knot::{Kind, Knot};
use crate::edge::fit::tones::{TONES, Tone};
use crate::edge::fit::tuning::IDEAL_WIDTH;
use crate::edge::insert_sorted;
use crate::real::cis;
use crate::slices::{at, check_len, copy, part, part_mut, set, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{Basis, ChebyshevPlan, LEGENDRE_ROWS, LegendrePlan, Panels, Planner, check_modes};
use crate::{Complex, Data, Edge, Error, Real};

const MIN_LEN: usize = 8;
/// The work is O(N²).
const MAX_LEN: usize = 1 << 15;
/// The rows of a record of twice the length; then the modes, the remainder's, and those in the angle.
const ALL_ROWS: usize = 2 * ROWS + 3;
/// Each edge has its mirror image, and the two ends need room too.
const KNOTS: usize = 2 * KNOTS_PER_EDGE + 2;
/// The most fits of a Legendre series. Each gains two or three digits.
const PASSES: usize = 7;

/// Finds the jumps in a Chebyshev or Legendre series of `N` modes, with room for `E` of them, and removes their ringing.
///
/// It takes O(N²). `N` must be from 8 to 32768. For a solver's output, whose top modes are damped or inexact, use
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
    knots: Rows<R, Knot<T>, KNOTS>,
    /// Those in the angle, with their mirror images; then those in x.
    edges: Rows<R, Edge<T>, 3>,
    state: State<T>,
}

impl<T: Real, const N: usize, const E: usize> IntervalDering<T, N, E> {
    /// All zero bytes, so a `static` costs no flash.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN && E >= 1, "N must be from 8 to 32768, and E at least 1") };
        Self {
            rows: [[T::ZERO; N]; ALL_ROWS],
            knots: [[Knot::EMPTY; E]; KNOTS],
            edges: [[Edge::new(T::ZERO, T::ZERO); E]; 3],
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
        room: usize,
    ) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_LEN, MAX_LEN)?;
        Error::require((1..=MAX_LEN).contains(&room), "the room for edges", "from 1 to 32768")?;
        Ok(Self {
            rows: source.rows::<T, ALL_ROWS>(len, T::ZERO)?,
            knots: source.rows::<Knot<T>, KNOTS>(room, Knot::EMPTY)?,
            edges: source.rows::<Edge<T>, 3>(room, Edge::default())?,
            state: State::new(Planner::for_source::<M>(2 * len)),
        })
    }
}

/// What a fit in the angle has found.
#[derive(Clone, Copy)]
struct Found<T> {
    summary: Summary<T>,
    /// How many knots there are.
    count: usize,
    top_frequency: T,
    scale: T,
}

/// Fits the Chebyshev `modes`, and keeps only the knots with θ in (0, π). Writes to `remainder` the modes of what the
/// closed forms of those that are corrected leave.
fn fit<T: Real>(
    workspace: &mut Workspace<'_, T>,
    modes: &[T],
    seams: Seams,
    work_limit: Option<u32>,
    remainder: &mut [T],
) -> Result<Found<T>, Error> {
    let mut halves =
        modes.iter().enumerate().map(|(k, &mode)| Complex::from(if k == 0 { mode } else { mode * T::of(0.5) }));
    let (len, frame) = (modes.len(), Frame { seams, work_limit, ..workspace.load_modes(&mut halves)? });
    let (summary, treated) = workspace.treat(&frame, None, None)?;
    let (singular, tones) = treated.map(|treated| (treated.singular, treated.tones)).ok_or(Error::Empty)?;
    let found =
        Found { summary, count: singular.knots.len(), top_frequency: singular.top_frequency, scale: frame.scale };
    // The tones go back into the modes; in the angle each is a single Chebyshev mode.
    let tones: heapless::Vec<Tone<T>, TONES> = tones.iter().copied().take(TONES).collect();
    let Workspace { knots, row: values, spectrum: closed, plan, .. } = workspace;
    let knots = part_mut(knots, 0, found.count);
    for knot in knots.iter_mut().filter(|knot| !(knot.position() > T::ZERO && knot.position() < T::of_usize(len))) {
        (knot.sharp, knot.kind) = (false, Kind::End);
    }
    if !knots.iter().any(|knot| knot.sharp) {
        copy(modes, remainder);
        return Ok(found);
    }
    closed.fill(T::ZERO);
    Mirrored::new(knots, len, found.top_frequency, T::ONE).singular.add(T::ZERO, T::ONE, T::ONE, closed);
    for index in 0..len + 1 {
        let mirror = if index == 0 { 0 } else { 2 * len - index };
        let value = (at(values, index) - at(closed, index) - at(closed, mirror)) / T::of_usize(2 * len);
        set(values, index, value);
        set(values, mirror, value);
    }
    plan.forward(values);
    tones.iter().for_each(|tone| tone.add(None, values, T::ONE));
    for (k, (mode, &half)) in remainder.iter_mut().zip(values.iter()).enumerate() {
        *mode = half * frame.scale * if k == 0 { T::ONE } else { T::of(2.0) };
    }
    Ok(found)
}

/// Sets `modes` to those of `function` of θ and x, which is smooth but at the knots, in a `basis`.
fn project<T: Real>(basis: Basis, singular: &Mirrored<'_, T>, function: &dyn Fn(T, T) -> T, modes: &mut [T]) {
    let (panels, rate, mut start) = (Panels::new(), T::of_usize(2 * modes.len() + 8), T::ZERO);
    modes.fill(T::ZERO);
    for _ in 0..=singular.singular.knots.len() {
        let end = singular.angles().filter(|&angle| angle > start).fold(T::PI, T::min);
        for (angle, turn, weight) in panels.angles(basis, start, end, rate).take_while(|_| end > start) {
            let term = weight * function(angle, turn.re);
            modes.iter_mut().zip(basis.values(turn.re)).for_each(|(mode, value)| *mode += term * value);
        }
        start = end;
    }
    modes.iter_mut().enumerate().for_each(|(k, mode)| *mode *= basis.scale::<T>(k));
}

/// As [`fit`], for Legendre `modes`. `angular` is scratch.
///
/// A Legendre series is not cut off sharply in the angle, which blurs the first fit. So the tail that the fitted edges
/// imply is put back, and the fit is repeated. Only ideal edges are corrected.
fn fit_legendre<T: Real>(
    workspace: &mut Workspace<'_, T>,
    modes: &[T],
    work_limit: Option<u32>,
    angular: &mut [T],
    remainder: &mut [T],
) -> Result<Found<T>, Error> {
    let mut found = Found { summary: Summary::default(), count: 0, top_frequency: T::ONE, scale: T::ONE };
    let mut last = false;
    for pass in 0..=PASSES {
        let knots = part_mut(workspace.knots, 0, found.count);
        knots.iter_mut().for_each(|knot| knot.sharp &= knot.place.width.abs() < T::of(IDEAL_WIDTH));
        let mut singular = Mirrored::new(knots, modes.len(), found.top_frequency, found.scale);
        singular.singular.provisional = !last;
        remainder.fill(T::ZERO);
        if singular.angles().next().is_some() {
            project(Basis::Legendre, &singular, &|angle, _| singular.at(angle), remainder);
        }
        remainder.iter_mut().zip(modes).for_each(|(rest, &mode)| *rest = mode - *rest);
        if last {
            break;
        }
        project(
            Basis::Chebyshev,
            &singular,
            &|angle, x| singular.at(angle) + Basis::Legendre.sum(remainder, x),
            angular,
        );
        let before = found.summary.misfit;
        found = fit(workspace, angular, Seams::Poles, work_limit, remainder)?;
        let any = part(workspace.knots, 0, found.count).iter().any(Knot::is_singular);
        last = !any || pass + 1 == PASSES || (pass > 1 && found.summary.misfit > before * T::of(0.5));
    }
    Ok(found)
}

impl<T: Real, S: Storage, R: Storage> IntervalDeringIn<T, S, R> {
    /// The number of modes, or of nodes.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.rows.flat().len() / ALL_ROWS
    }

    /// Treats a series that has been cut off after its `modes`.
    ///
    /// # Errors
    ///
    /// A wrong length, modes that are not finite or could overflow, a bad domain, or data that is not band-limited.
    pub fn process_modes(&mut self, modes: &[T], options: &IntervalOptions<T>) -> Result<Curve<'_, T>, Error> {
        self.check(modes, options)?;
        Error::require(options.data == Data::BandLimited, "the data for modes", "band-limited")?;
        copy(modes, self.rows.flat_mut());
        self.series(options)
    }

    /// Treats `values` at the ascending Lobatto nodes of the basis.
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
        let (modes, _) = (take(&mut rows, len), take(&mut rows, 2 * len));
        if options.basis == Basis::Chebyshev {
            let workspace = self.state.workspace(2 * len.saturating_sub(1), rows, &mut [], &mut []);
            ChebyshevPlan { plan: workspace.plan, row: workspace.row }.forward(values, modes);
        } else {
            // This reaches into the band's tables, but not the transform's.
            self.state.forget_tables();
            LegendrePlan::new(part_mut(rows, 0, LEGENDRE_ROWS * len), true, false).forward(values, modes);
        }
        self.series(options)
    }

    fn check(&self, input: &[T], options: &IntervalOptions<T>) -> Result<(), Error> {
        check_len(input.len(), self.len())?;
        check_modes(input)?;
        options.domain.check()
    }

    /// Treats the modes in the first row.
    fn series(&mut self, options: &IntervalOptions<T>) -> Result<Curve<'_, T>, Error> {
        let IntervalOptions { basis, domain, work_limit, .. } = *options;
        let (len, mut rows, mut edges) = (self.len(), self.rows.flat_mut(), self.edges.flat_mut());
        let (modes, remainder, angular) = (take(&mut rows, len), take(&mut rows, len), take(&mut rows, len));
        let room = edges.len() / 3;
        let found = take(&mut edges, 2 * room);
        let mut workspace = self.state.workspace(2 * len, rows, self.knots.flat_mut(), found);
        let Found { mut summary, count, top_frequency: frequency, scale } = if basis == Basis::Legendre {
            fit_legendre(&mut workspace, modes, work_limit, angular, remainder)?
        } else {
            fit(&mut workspace, modes, Seams::None, work_limit, remainder)?
        };
        let Workspace { knots, edges: found, .. } = workspace;
        let (total, pace) = (core::mem::take(&mut summary.count), T::PI / T::of_usize(len));
        for edge in
            part(found, 0, total).iter().filter(|edge| edge.position > T::ZERO && edge.position < T::of_usize(len))
        {
            let turn = cis(edge.position * pace / T::TAU);
            let position_uncertainty = edge.position_uncertainty * pace * turn.im;
            summary.count = insert_sorted(
                edges,
                summary.count,
                Edge { position: turn.re, height: -edge.height, position_uncertainty, ..*edge },
            );
        }
        let singular = Mirrored::new(part(knots, 0, count), len, frequency, scale);
        check_modes(remainder)?;
        Ok(Curve::new(edges, summary, domain, Body::Series { basis, remainder, singular }))
    }

    /// Treats point values as an open record: the nodes are evenly spaced in the angle, or very nearly.
    fn points(&mut self, values: &[T], options: &IntervalOptions<T>) -> Result<Curve<'_, T>, Error> {
        let (len, mut rows, mut edges) = (self.len(), self.rows.flat_mut(), self.edges.flat_mut());
        let (kept, angles, scratch) = (take(&mut rows, len), take(&mut rows, len), take(&mut rows, len));
        let room = edges.len() / 3;
        copy(values, kept);
        options.basis.lobatto(angles, scratch)?;
        angles.iter_mut().for_each(|node| *node = (-*node).acos());
        let (summary, pieces) =
            sampled::analyse(kept, &Options::new(Data::Points, Ends::Open), scratch, take(&mut edges, room))?;
        for (edge, found) in edges.iter_mut().zip(pieces.edges) {
            let gap = found.position.to_index();
            let (left, right) = (at(angles, gap), at(angles, gap + 1));
            let turn = cis((left + (right - left) * (found.position - T::of_usize(gap))) / T::TAU);
            *edge = Edge {
                position: -turn.re,
                position_uncertainty: found.position_uncertainty * (right - left) * turn.im,
                ..*found
            };
        }
        Ok(Curve::new(edges, summary, options.domain, Body::Points { angles, pieces }))
    }
}

impl<T: Real, S: Storage, R: Storage> fmt::Debug for IntervalDeringIn<T, S, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntervalDering").field("len", &self.len()).finish_non_exhaustive()
    }
}
