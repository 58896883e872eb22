//! The Fourier spectral viscosity solver.

use core::fmt;

use super::range::{GROWTH, Range};
use crate::reconstruct::Grid;
use crate::slices::{MAX_LEN, at, copy, take};
use crate::solve::{Flux, Marching, Setting, Solver, State, Stepper, System};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{PLAN_ROWS, Plan, Planner, packed};
use crate::viscosity::FourierViscosity;
use crate::{Error, Real};

/// The fewest samples that hold a travelling wave and a mode above it.
const MIN_LEN: usize = 4;
/// The viscosity's factors, the modes of the solution, and the transform's memory.
const ROWS: usize = 2 + PLAN_ROWS;

/// Settings for [`FourierSv`].
///
/// ```
/// use ungibbs::solve::{Burgers, FourierSv, FourierSvOptions};
/// use ungibbs::viscosity::FourierViscosity;
///
/// let mut solver = FourierSv::<f64, 64, _>::new(Burgers);
/// solver.set_options(FourierSvOptions::new().period(1.0).viscosity(FourierViscosity::hyper(2)))?;
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct FourierSvOptions<T> {
    period: T,
    viscosity: FourierViscosity<T>,
}

impl<T: Real> FourierSvOptions<T> {
    /// A period of 2π, and the default viscosity.
    pub const fn new() -> Self {
        Self { period: T::TAU, viscosity: FourierViscosity::new() }
    }

    /// The length of the domain.
    pub const fn period(self, period: T) -> Self {
        Self { period, ..self }
    }

    /// The viscosity. Unless its amplitude is fixed, it follows the largest speed.
    pub const fn viscosity(self, viscosity: FourierViscosity<T>) -> Self {
        Self { viscosity, ..self }
    }
}

impl<T: Real> Default for FourierSvOptions<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// Solves u_t + f(u)_x = 0 on a period by Fourier collocation with spectral viscosity or hyperviscosity.
///
/// The values are those at x = j × period / `N`, and their mean is kept to rounding. They ring at a shock, like a
/// truncated series; [`Eno`](crate::solve::Eno) does not. A stage costs three real FFTs; the memory is 10 `N` reals.
///
/// ```
/// use ungibbs::solve::{Burgers, FourierSv, Solver};
///
/// let sine: [f64; 128] = std::array::from_fn(|j| (j as f64 * std::f64::consts::TAU / 128.0).sin());
/// let mut solver = FourierSv::<f64, 128, _>::new(Burgers);
/// solver.set_values(&sine)?;
/// solver.advance_to(0.5)?;
///
/// // u is constant along characteristics.
/// let u = solver.values()[32];
/// assert!((u - (std::f64::consts::FRAC_PI_2 - 0.5 * u).sin()).abs() < 1e-7);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type FourierSv<T, const N: usize, F> = FourierSvIn<T, Fixed<N>, F>;

/// [`FourierSv`] in any storage.
pub struct FourierSvIn<T: Real, S: Storage, F> {
    state: State<T, S>,
    flux: F,
    options: Setting<FourierSvOptions<T>>,
    planner: Planner<T>,
    /// The viscosity whose factors are in the first row, once there is one.
    tabulated: Setting<FourierViscosity<T>>,
    rows: Rows<S, T, ROWS>,
}

impl<T: Real, const N: usize, F: Flux<T>> FourierSv<T, N, F> {
    /// Zeros at time 0, on a period of 2π. Fewer than 4 samples do not compile.
    pub const fn new(flux: F) -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN, "N must be from 4 to 2^24") };
        let (state, options) = (State::new(), Setting::Default);
        Self { state, flux, options, planner: Planner::new(), tabulated: Setting::Default, rows: [[T::ZERO; N]; ROWS] }
    }
}

impl<T: Real, S: Storage, F: Flux<T>> FourierSvIn<T, S, F> {
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn build<R>(source: &mut R, len: usize, flux: F) -> Result<Self, Error>
    where
        R: crate::storage::Source<Storage = S>,
    {
        crate::slices::check_range(len, MIN_LEN, MAX_LEN)?;
        let (state, rows) = (State::build(source, len)?, source.rows::<T, ROWS>(len, T::ZERO)?);
        let (options, planner) = (Setting::Default, Planner::for_source::<R>(len)?);
        Ok(Self { state, flux, options, planner, tabulated: Setting::Default, rows })
    }

    /// The flux, to change between steps. A `static` that starts from a flux of zero bytes keeps its arrays out of flash.
    pub fn flux_mut(&mut self) -> &mut F {
        &mut self.flux
    }

    /// Where the values lie, for a [`Sharpener`](crate::reconstruct::Sharpener).
    pub fn grid(&self) -> Grid<T> {
        Grid::periodic()
    }

    /// Changes the settings, from the next step on.
    ///
    /// # Errors
    /// A period that is not positive and finite, or a viscosity with a parameter outside its range.
    pub fn set_options(&mut self, options: FourierSvOptions<T>) -> Result<(), Error> {
        options.viscosity.check(options.period)?;
        self.options = Setting::Given(options);
        Ok(())
    }
}

impl<T: Real, S: Storage, F: Flux<T>> Marching<T> for FourierSvIn<T, S, F> {
    type Storage = S;

    fn state(&self) -> &State<T, S> {
        &self.state
    }
    fn state_mut(&mut self) -> &mut State<T, S> {
        &mut self.state
    }
    fn split(&mut self) -> (&mut State<T, S>, impl System<T>) {
        let (len, mut memory) = (self.rows.flat().len() / ROWS, self.rows.flat_mut());
        let [factors, modes] = [(); 2].map(|()| take(&mut memory, len));
        let (plan, options, tabulated) = (self.planner.plan(len, memory), self.options.get(), &mut self.tabulated);
        (&mut self.state, Scheme { flux: &self.flux, options, plan, tabulated, factors, modes, decay: T::ZERO })
    }
}

impl<T: Real, S: Storage, F: Flux<T>> Solver<T> for FourierSvIn<T, S, F> {}

impl<T: Real, S: Storage, F> fmt::Debug for FourierSvIn<T, S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FourierSv")
            .field("state", &self.state)
            .field("options", &self.options.get())
            .finish_non_exhaustive()
    }
}

/// dc_k/dt = −iκ_k f_k − `decay` × `factors`[k] × c_k.
struct Scheme<'a, T, F> {
    flux: &'a F,
    options: FourierSvOptions<T>,
    plan: Plan<'a, T>,
    tabulated: &'a mut Setting<FourierViscosity<T>>,
    factors: &'a mut [T],
    modes: &'a mut [T],
    /// The top mode's rate of decay in this step.
    decay: T,
}

impl<T: Real, F: Flux<T>> Scheme<'_, T, F> {
    /// How fast the top mode turns and decays.
    fn top_rates(&self, range: Range<T>) -> (T, T) {
        let (len, speed, FourierSvOptions { period, viscosity }) =
            (self.modes.len(), range.speed(self.flux), self.options);
        (speed * (T::TAU / period) * T::of_usize(len / 2), viscosity.top_decay(len, period, speed))
    }

    /// The height of a jump with the largest of the upper half of the modes: it has |c_k| = height/2πk.
    fn upper_jump(&mut self, values: &[T]) -> T {
        let len = values.len();
        copy(values, self.modes);
        self.plan.forward(self.modes);
        let sizes = (len / 4..=len / 2).map(|k| (k, packed::mode(self.modes, k)));
        T::largest_of(sizes.map(|(k, sum)| sum.re.abs().max(sum.im.abs()) * T::of_usize(k))) * T::TAU / T::of_usize(len)
    }
}

impl<T: Real, F: Flux<T>> System<T> for Scheme<'_, T, F> {
    fn begin_step(&mut self, _: T, values: &[T]) {
        let (range, flux, given) = (Range::of(values), self.flux, self.options.viscosity);
        let safe =
            given.for_any_flux(values.len()).filter(|_| range.may_miss_entropy(flux, || self.upper_jump(values)));
        let viscosity = safe.unwrap_or(given);
        if self.tabulated.change_to(viscosity) {
            let factor = viscosity.factors(values.len());
            self.factors.iter_mut().take(values.len() / 2 + 1).enumerate().for_each(|(k, slot)| *slot = factor(k));
        }
        self.decay = self.top_rates(range).1;
    }

    fn rate(&mut self, _: T, _: T, values: &[T], rate: &mut [T]) {
        let scale = -T::ONE / T::of_usize(values.len());
        rate.iter_mut().zip(values).for_each(|(slot, &u)| *slot = self.flux.value(u));
        self.plan.forward(rate);
        packed::multiply_by_ik(rate, scale * T::TAU / self.options.period);
        copy(values, self.modes);
        self.plan.forward(self.modes);
        packed::scale(self.modes, |k| scale * self.decay * at(self.factors, k));
        rate.iter_mut().zip(&*self.modes).for_each(|(slot, &viscous)| *slot += viscous);
        self.plan.inverse(rate);
    }

    fn step_limit(&mut self, stepper: Stepper, _: T, values: &[T]) -> T {
        let (turning, decay) = self.top_rates(Range::of(values));
        stepper.limit(turning, decay)
    }

    fn bound(&mut self, _: T, initial: T) -> T {
        T::of(GROWTH) * initial
    }
}
