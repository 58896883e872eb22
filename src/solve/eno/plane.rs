//! The ENO solver in two dimensions: Fourier in x, and Chebyshev in y.

use core::fmt;

use super::EnoOptions;
use super::cells::Kind;
use super::scheme::{Scheme, Workspace};
use crate::real::root_of_unity;
use crate::slices::{MAX_LEN, take};
use crate::solve::{Flux, Marching, Setting, Solver, State, Stepper, System};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::{Error, Real};

/// Transport along y alone is stable, with either stepper, for steps up to this over speed × lines².
const CHEBYSHEV_LIMIT: f64 = 8.0;
/// A march that has not settled when the flow has gone this far, four crossings, has a cell that flips between kinds.
const SETTLING_DISTANCE: f64 = 8.0;

/// Solves u_t + f(u)_x + c u_y = 0, periodic in x and with y in [−1, 1]: Example 4 of Cai, Gottlieb and Shu (1989).
///
/// The values are `K` lines of `N` cell averages as in [`Eno`](super::Eno), end to end, at the ascending Chebyshev-Lobatto
/// [`nodes`](Eno2dIn::nodes). The line where the flow enters keeps the values that were set. Shocks are fitted along x
/// only, so they should run along y: one that slants across cells makes the polynomial in y ring.
///
/// ```
/// use ungibbs::solve::{Advection, Eno2d, Solver};
///
/// let wave = |cell: usize, delay: f64| (cell as f64 * std::f64::consts::TAU / 32.0 - delay).sin();
/// let mut solver = Eno2d::<f64, 32, 9, _>::new(Advection::new(0.5));
/// solver.set_values(&std::array::from_fn::<_, { 32 * 9 }, _>(|index| wave(index, 0.0)))?;
/// solver.settle(1e-10)?;
///
/// // On its way from y = −1 to y = 1 the wave has moved by 1.
/// assert!((solver.values()[8 * 32] - wave(0, 1.0)).abs() < 1e-7);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Eno2d<T, const N: usize, const K: usize, F> = Eno2dIn<T, Fixed<N>, FixedGrid<N, K>, F>;

/// [`Eno2d`] in any storage: `L` for a line, and `G` for the grid.
pub struct Eno2dIn<T: Real, L: Storage, G: Storage, F> {
    state: State<T, G>,
    workspace: Workspace<T, L, F>,
    /// Each cell's kind in this step, and in the one before.
    kinds: Rows<G, Kind, 2>,
    /// c.
    speed: Setting<T>,
}

impl<T: Real, const N: usize, const K: usize, F: Flux<T>> Eno2d<T, N, K, F> {
    /// Zeros at time 0, with c = 1. `N` below 8 or `K` below 2 does not compile.
    pub const fn new(flux: F) -> Self {
        const { assert!(K >= 2 && N * K <= MAX_LEN, "the grid needs at least 2 lines and at most 2^24 values") };
        Self {
            state: State::grid(),
            workspace: Workspace::new(flux),
            kinds: FixedGrid::rows(Kind::Smooth),
            speed: Setting::Default,
        }
    }
}

impl<T: Real, L: Storage, G: Storage, F: Flux<T>> Eno2dIn<T, L, G, F> {
    /// The y of each line, from −1 to 1.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = T> + use<T, L, G, F> {
        let across = self.across();
        (0..across.lines).map(move |line| across.node(line))
    }

    /// The flux, to change between steps. A `static` that starts from a flux of zero bytes keeps its arrays out of flash.
    pub fn flux_mut(&mut self) -> &mut F {
        &mut self.workspace.flux
    }

    /// Changes the settings along x, from the next step on.
    ///
    /// # Errors
    /// As for [`Eno`](super::EnoIn::set_options).
    pub fn set_options(&mut self, options: EnoOptions<T>) -> Result<(), Error> {
        self.workspace.configure(options, &mut self.state)
    }

    /// Sets c. The flow enters at y = −1 if it is positive, and at y = 1 if it is negative.
    ///
    /// # Errors
    /// [`Error::SpeedZero`] or [`Error::SpeedNotFinite`].
    pub fn set_speed(&mut self, speed: T) -> Result<(), Error> {
        if !speed.is_finite() {
            return Err(Error::SpeedNotFinite);
        } else if speed == T::ZERO {
            return Err(Error::SpeedZero);
        }
        self.speed = Setting::Given(speed);
        Ok(())
    }

    /// Marches to the steady state: until a step changes the values by at most `tolerance` of their 1-norm (eq. 4.4).
    ///
    /// A shock that stands on a face can flip between two cells for ever. Such cells end up with limited slopes.
    ///
    /// # Errors
    /// A tolerance below epsilon; [`Error::NoConvergence`] after 2^16 steps, or as many as the
    /// [`Stepping`](crate::solve::Stepping) allows; [`Error::BlowUp`]; [`Error::StepTooLarge`] for a fixed step.
    pub fn settle(&mut self, tolerance: T) -> Result<(), Error> {
        let latch_from = self.time() + T::of(SETTLING_DISTANCE) / self.across().speed.abs();
        let (state, mut plane) = self.plane(latch_from);
        state.settle(&mut plane, tolerance)
    }

    fn across(&self) -> Across<T> {
        let cells = self.workspace.len();
        Across { cells, lines: self.state.values().len() / cells.max(1), speed: self.speed.or(T::ONE) }
    }

    fn plane(&mut self, latch_from: T) -> (&mut State<T, G>, Plane<'_, T, F>) {
        let (across, mut before) = (self.across(), self.kinds.flat_mut());
        let along = self.workspace.scheme(take(&mut before, self.state.values().len()));
        (&mut self.state, Plane { along, across, before, latch_from })
    }
}

#[cfg(feature = "std")]
impl<T: Real, S: Storage, F: Flux<T>> Eno2dIn<T, S, S, F> {
    pub(crate) fn build<R>(source: &mut R, cells: usize, lines: usize, flux: F) -> Result<Self, Error>
    where
        R: crate::storage::Source<Storage = S>,
    {
        crate::slices::check_range(lines, 2, MAX_LEN)?;
        let len = cells.saturating_mul(lines);
        crate::slices::check_range(len, 1, MAX_LEN)?;
        Ok(Self {
            workspace: Workspace::build(source, cells, flux)?,
            state: State::build(source, len)?,
            kinds: source.rows::<Kind, 2>(len, Kind::Smooth)?,
            speed: Setting::Default,
        })
    }
}

impl<T: Real, L: Storage, G: Storage, F: Flux<T>> Marching<T> for Eno2dIn<T, L, G, F> {
    type Storage = G;

    fn state(&self) -> &State<T, G> {
        &self.state
    }
    fn split(&mut self) -> (&mut State<T, G>, impl System<T>) {
        self.plane(T::MAX)
    }
}

impl<T: Real, L: Storage, G: Storage, F: Flux<T>> Solver<T> for Eno2dIn<T, L, G, F> {}

impl<T: Real, L: Storage, G: Storage, F> fmt::Debug for Eno2dIn<T, L, G, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Eno2d")
            .field("state", &self.state)
            .field("speed", &self.speed.or(T::ONE))
            .finish_non_exhaustive()
    }
}

/// Transport along y.
#[derive(Clone, Copy, Debug)]
struct Across<T> {
    cells: usize,
    lines: usize,
    speed: T,
}

impl<T: Real> Across<T> {
    fn node(self, line: usize) -> T {
        -root_of_unity::<T>(line, 2 * (self.lines - 1)).re
    }

    /// A line's barycentric weight.
    fn weight(self, line: usize) -> T {
        let size = if line == 0 || line + 1 == self.lines { T::of(0.5) } else { T::ONE };
        if line % 2 == 0 { size } else { -size }
    }

    fn inflow(self) -> usize {
        if self.speed > T::ZERO { 0 } else { self.lines - 1 }
    }

    /// Adds −c u_y to `rate`, a whole line at a time, by the derivative of the barycentric formula.
    fn add_rate(self, values: &[T], rate: &mut [T]) {
        let lines = || values.chunks(self.cells).enumerate();
        for ((line, own), rate) in lines().zip(rate.chunks_mut(self.cells)) {
            if line == self.inflow() {
                rate.fill(T::ZERO);
                continue;
            }
            let (node, scale) = (self.node(line), self.speed / self.weight(line));
            for (other, others) in lines().filter(|(other, _)| *other != line) {
                let entry = scale * self.weight(other) / (node - self.node(other));
                for ((rate, &own), &other) in rate.iter_mut().zip(own).zip(others) {
                    *rate -= entry * (other - own);
                }
            }
        }
    }
}

struct Plane<'a, T: Real, F> {
    along: Scheme<'a, T, F>,
    across: Across<T>,
    before: &'a mut [Kind],
    /// The time from which cells that change their kind stay rough.
    latch_from: T,
}

impl<T: Real, F: Flux<T>> System<T> for Plane<'_, T, F> {
    fn rate(&mut self, time: T, dt: T, values: &[T], rate: &mut [T]) {
        self.along.rate(time, dt, values, rate);
        self.across.add_rate(values, rate);
    }

    fn step_limit(&mut self, stepper: Stepper, time: T, values: &[T]) -> T {
        let lines = T::of_usize(self.across.lines);
        let across = self.across.speed.abs() * lines * lines / T::of(CHEBYSHEV_LIMIT);
        T::ONE / (T::ONE / self.along.step_limit(stepper, time, values) + across)
    }

    fn step_fraction(&self) -> T {
        self.along.step_fraction()
    }

    fn begin_step(&mut self, time: T, values: &[T]) {
        if time > self.latch_from {
            self.along.begin_latched_step(time, values, self.before);
        } else {
            self.along.begin_step(time, values);
        }
        self.along.hold(self.across.inflow());
    }

    fn end_step(&mut self, time: T, values: &mut [T]) {
        self.along.end_step(time, values);
    }

    fn bound(&mut self, time: T, initial: T) -> T {
        self.along.bound(time, initial)
    }
}
