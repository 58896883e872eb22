//! The Legendre spectral viscosity solver.

mod options;
mod scheme;

use core::fmt;

pub use options::LegendreSvOptions;
use scheme::Scheme;

use crate::reconstruct::Grid;
use crate::slices::take;
use crate::solve::{Boundary, Flux, Marching, Setting, Solver, State, System};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{Basis, Legendre, LegendreIn};
use crate::viscosity::LegendreViscosity;
use crate::{Error, Real};

/// The viscosity's coefficients, the modes of the rate, and scratch.
const ROWS: usize = 3;

/// Solves u_t + f(u)_x = 0 on an interval by the Legendre spectral viscosity method of Guo, Ma and Tadmor (2001).
///
/// The values are those at the `N` Gauss-Lobatto [`nodes`](LegendreSvIn::nodes). They ring at a shock, and hold what
/// [`reconstruct`](crate::reconstruct) needs to remove that. The integral changes only by what flows through the ends.
/// An [`Inflow`](crate::solve::Inflow) acts only while waves enter at its end; it is also read ahead of the clock, to
/// choose the step. A stage costs three Legendre transforms, and a step is O(1/N²) long whatever the viscosity.
///
/// ```
/// use ungibbs::solve::{Burgers, Bounded, Inflow, LegendreSv, Outflow, Solver};
///
/// let mut solver = LegendreSv::<f32, 41, _, _>::new(Burgers, Bounded::new(Inflow::new(|_time| 1.0), Outflow));
/// solver.advance_to(2.0)?;
///
/// // A shock has entered at speed 1/2, and reached the middle.
/// assert!((solver.values()[10] - 1.0).abs() < 0.05 && solver.values()[30].abs() < 0.05);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type LegendreSv<T, const N: usize, F, B> = LegendreSvIn<T, Fixed<N>, F, B>;

/// [`LegendreSv`] in any storage.
pub struct LegendreSvIn<T: Real, S: Storage, F, B> {
    state: State<T, S>,
    basis: LegendreIn<T, S>,
    rows: Rows<S, T, ROWS>,
    problem: Problem<T, F, B>,
}

/// The part of the solver that does not depend on its storage.
struct Problem<T, F, B> {
    flux: F,
    boundary: B,
    options: Setting<LegendreSvOptions<T>>,
    /// The viscosity whose coefficients are in the first row, once there is one.
    tabulated: Setting<LegendreViscosity<T>>,
    /// The largest absolute value that has been prescribed at an end.
    largest_inflow: T,
}

impl<T: Real, F, B> Problem<T, F, B> {
    const fn new(flux: F, boundary: B) -> Self {
        Self { flux, boundary, options: Setting::Default, tabulated: Setting::Default, largest_inflow: T::ZERO }
    }
}

impl<T: Real, const N: usize, F: Flux<T>, B: Boundary<T>> LegendreSv<T, N, F, B> {
    /// Zeros at time 0, on [−1, 1].
    pub const fn new(flux: F, boundary: B) -> Self {
        Self {
            state: State::new(),
            basis: Legendre::<T, N>::new(),
            rows: [[T::ZERO; N]; ROWS],
            problem: Problem::new(flux, boundary),
        }
    }
}

impl<T: Real, S: Storage, F: Flux<T>, B: Boundary<T>> LegendreSvIn<T, S, F, B> {
    #[cfg(feature = "std")]
    pub(crate) fn build<R>(source: &mut R, len: usize, flux: F, boundary: B) -> Result<Self, Error>
    where
        R: crate::storage::Source<Storage = S>,
    {
        let (basis, state) = (LegendreIn::build(source, len)?, State::build(source, len)?);
        Ok(Self { state, basis, rows: source.rows::<T, ROWS>(len, T::ZERO)?, problem: Problem::new(flux, boundary) })
    }

    /// The flux, to change between steps. A `static` that starts from a flux of zero bytes keeps its arrays out of flash.
    pub fn flux_mut(&mut self) -> &mut F {
        &mut self.problem.flux
    }

    /// Where the values lie, for a [`Sharpener`](crate::reconstruct::Sharpener).
    pub fn grid(&self) -> Grid<T> {
        Grid::lobatto(Basis::Legendre).domain(self.problem.options.get().domain)
    }

    /// Changes the settings, from the next step on.
    ///
    /// # Errors
    /// An interval that is empty, mapped or not finite, or a viscosity with a parameter outside its range.
    pub fn set_options(&mut self, options: LegendreSvOptions<T>) -> Result<(), Error> {
        options.check()?;
        self.problem.options = Setting::Given(options);
        Ok(())
    }

    /// The x of each value, from the left end to the right. They are computed on first use.
    pub fn nodes(&mut self) -> impl ExactSizeIterator<Item = T> {
        let domain = self.problem.options.get().domain;
        self.basis.nodes().map(move |xi| domain.outward(xi))
    }
}

impl<T: Real, S: Storage, F: Flux<T>, B: Boundary<T>> Marching<T> for LegendreSvIn<T, S, F, B> {
    type Storage = S;

    fn state(&self) -> &State<T, S> {
        &self.state
    }
    fn split(&mut self) -> (&mut State<T, S>, impl System<T>) {
        let (len, mut memory) = (self.state.values().len(), self.rows.flat_mut());
        let [factors, modes, scratch] = [(); ROWS].map(|()| take(&mut memory, len));
        let Problem { flux, boundary, options, tabulated, largest_inflow } = &mut self.problem;
        let (plan, options, amplitude) = (self.basis.plan(), options.get(), T::ZERO);
        (
            &mut self.state,
            Scheme { flux, boundary, options, plan, tabulated, factors, modes, scratch, largest_inflow, amplitude },
        )
    }
}

impl<T: Real, S: Storage, F: Flux<T>, B: Boundary<T>> Solver<T> for LegendreSvIn<T, S, F, B> {}

impl<T: Real, S: Storage, F, B> fmt::Debug for LegendreSvIn<T, S, F, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = &self.problem.options.get();
        f.debug_struct("LegendreSv").field("state", &self.state).field("options", options).finish_non_exhaustive()
    }
}
