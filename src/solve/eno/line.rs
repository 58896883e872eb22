//! The ENO solver on a periodic interval.

use core::fmt;

use super::EnoOptions;
use super::cells::{Cell, Kind};
use super::scheme::Workspace;
use crate::solve::{Flux, Marching, Solver, State, System};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::{Edge, Error, Real};

/// Solves u_t + f(u)_x = 0 on a period of `N` cells, with spectral accuracy and shocks one cell wide.
///
/// The values are cell averages, cell j being centred on j × period / `N`. Any number of shocks of either sign may form,
/// merge and cross the seam, and the mean is kept to rounding. A stage costs three real FFTs; the memory is 11 `N` reals.
///
/// ```
/// use ungibbs::solve::{Burgers, Eno, Solver};
///
/// let width = std::f32::consts::TAU / 64.0;
/// let sine: [f32; 64] = std::array::from_fn(|j| 0.3 + 0.7 * (j as f32 * width).sin());
/// let mut solver = Eno::<f32, 64, _>::new(Burgers);
/// solver.set_values(&sine)?;
/// solver.advance_to(3.0)?;
///
/// // The wave has broken, and its shock travels at the mean speed.
/// let shock = solver.edges().next().unwrap();
/// assert!((shock.position * width - (std::f32::consts::PI + 0.3 * 3.0)).abs() < 1e-4);
/// # Ok::<(), ungibbs::Error>(())
/// ```
///
/// Fewer than 8 cells do not compile:
///
/// ```compile_fail
/// let solver = ungibbs::solve::Eno::<f32, 7, _>::new(ungibbs::solve::Burgers);
/// ```
pub type Eno<T, const N: usize, F> = EnoIn<T, Fixed<N>, F>;

/// [`Eno`] in any storage.
pub struct EnoIn<T: Real, S: Storage, F> {
    state: State<T, S>,
    workspace: Workspace<T, S, F>,
    kinds: Rows<S, Kind, 1>,
}

impl<T: Real, const N: usize, F: Flux<T>> Eno<T, N, F> {
    /// Zeros at time 0, on a period of 2π.
    pub const fn new(flux: F) -> Self {
        Self { state: State::new(), workspace: Workspace::new(flux), kinds: [[Kind::Smooth; N]] }
    }
}

impl<T: Real, S: Storage, F: Flux<T>> EnoIn<T, S, F> {
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(
        source: &mut R,
        len: usize,
        flux: F,
    ) -> Result<Self, Error> {
        let workspace = Workspace::build(source, len, flux)?;
        let kinds = source.rows::<Kind, 1>(len, Kind::Smooth)?;
        Ok(Self { state: State::build(source, len)?, workspace, kinds })
    }

    /// The flux, to change between steps. A `static` that starts from a flux of zero bytes keeps its arrays out of flash.
    pub fn flux_mut(&mut self) -> &mut F {
        &mut self.workspace.flux
    }

    /// Changes the settings, from the next step on.
    ///
    /// # Errors
    /// A period that is not positive, a negative M, or a numerical flux that is not monotone.
    pub fn set_options(&mut self, options: EnoOptions<T>) -> Result<(), Error> {
        self.workspace.configure(options, &mut self.state)
    }

    /// The shocks and contacts that the scheme sees now, from left to right. Positions are in cells, in [0, N).
    pub fn edges(&mut self) -> impl Iterator<Item = Edge<T>> {
        let (time, values) = (self.time(), self.state.values());
        self.workspace.scheme(self.kinds.flat_mut()).begin_step(time, values);
        let (kinds, period) = (self.kinds.flat(), T::of_usize(values.len()));
        let shocks = kinds.iter().enumerate().filter(|(_, kind)| **kind == Kind::Shock);
        let edges =
            shocks.map(move |(index, _)| Cell::new(values, kinds, index).edge()).filter(|edge| edge.height.is_finite());
        // The left half of cell 0 is the end of the period.
        let last = edges.clone().take(1).filter(|edge| edge.position < T::ZERO);
        let wrapped = last
            .map(move |edge| Edge { position: (edge.position + period).min(period * (T::ONE - T::EPSILON)), ..edge });
        edges.filter(|edge| edge.position >= T::ZERO).chain(wrapped)
    }
}

impl<T: Real, S: Storage, F: Flux<T>> Marching<T> for EnoIn<T, S, F> {
    type Storage = S;

    fn state(&self) -> &State<T, S> {
        &self.state
    }
    fn state_mut(&mut self) -> &mut State<T, S> {
        &mut self.state
    }
    fn split(&mut self) -> (&mut State<T, S>, impl System<T>) {
        (&mut self.state, self.workspace.scheme(self.kinds.flat_mut()))
    }
}

impl<T: Real, S: Storage, F: Flux<T>> Solver<T> for EnoIn<T, S, F> {}

impl<T: Real, S: Storage, F> fmt::Debug for EnoIn<T, S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Eno")
            .field("state", &self.state)
            .field("options", &self.workspace.options.get())
            .finish_non_exhaustive()
    }
}
