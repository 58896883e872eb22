//! Chebyshev collocation for linear hyperbolic systems.

mod options;
mod radius;
mod scheme;
mod system;

use core::fmt;

pub use options::CollocationOptions;
use scheme::{Scheme, fastest_frequency};
pub use system::{HyperbolicHeat, LinearSystem};

use crate::reconstruct::Grid;
use crate::slices::{MAX_LEN, part, take};
use crate::solve::{Marching, Solver, State, System};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::transform::{Basis, Chebyshev, ChebyshevIn};
use crate::{Error, Real};

/// Two ends, and a node that obeys the equations.
const MIN_LEN: usize = 3;
/// The nodes, and dξ/dx at each.
const ROWS: usize = 2;

/// Solves a [`LinearSystem`] of `K` equations by collocation at `N` Chebyshev-Lobatto nodes (Sarra 2003).
///
/// The values are the `K` [`components`](CollocationIn::components), end to end. Nothing damps them, so they ring
/// behind a front, and hold what [`reconstruct`](crate::reconstruct) needs to remove that. A stage costs two Chebyshev
/// transforms for each component. See [`HyperbolicHeat`] for an example.
pub type Collocation<T, const N: usize, const K: usize, Y> = CollocationIn<T, Fixed<N>, FixedGrid<N, K>, K, Y>;

/// [`Collocation`] in any storage: `L` for one component, and `G` for all.
pub struct CollocationIn<T: Real, L: Storage, G: Storage, const K: usize, Y> {
    state: State<T, G>,
    basis: ChebyshevIn<T, L>,
    rows: Rows<L, T, ROWS>,
    system: Y,
    options: CollocationOptions<T>,
    /// The bound of [`fastest_frequency`], once the rows are filled.
    frequency: Option<T>,
}

impl<T: Real, const N: usize, const K: usize, Y: LinearSystem<T, K>> Collocation<T, N, K, Y> {
    /// Zeros at time 0, on [−1, 1]. Fewer than 3 nodes do not compile.
    pub const fn new(system: Y) -> Self {
        const { assert!(N >= MIN_LEN && K >= 1 && N * K <= MAX_LEN, "N must be at least 3, and N K from 3 to 2^24") };
        Self {
            state: State::grid(),
            basis: Chebyshev::<T, N>::new(),
            rows: [[T::ZERO; N]; ROWS],
            system,
            options: CollocationOptions::new(),
            frequency: None,
        }
    }
}

#[cfg(feature = "std")]
impl<T: Real, S: Storage, const K: usize, Y: LinearSystem<T, K>> CollocationIn<T, S, S, K, Y> {
    pub(crate) fn build<R>(source: &mut R, len: usize, system: Y) -> Result<Self, Error>
    where
        R: crate::storage::Source<Storage = S>,
    {
        crate::slices::check_range(len, MIN_LEN, MAX_LEN / K.max(2))?;
        let (state, basis) = (State::build(source, len * K)?, ChebyshevIn::build(source, len)?);
        let (rows, options) = (source.rows::<T, ROWS>(len, T::ZERO)?, CollocationOptions::new());
        Ok(Self { state, basis, rows, system, options, frequency: None })
    }
}

impl<T: Real, L: Storage, G: Storage, const K: usize, Y: LinearSystem<T, K>> CollocationIn<T, L, G, K, Y> {
    /// The system, to change between steps. A `static` that starts from one of zero bytes keeps its arrays out of flash.
    pub fn system_mut(&mut self) -> &mut Y {
        self.frequency = None;
        &mut self.system
    }

    /// Where the values lie, for a [`Sharpener`](crate::reconstruct::Sharpener).
    pub fn grid(&self) -> Grid<T> {
        Grid::lobatto(Basis::Chebyshev).domain(self.options.domain)
    }

    /// Changes the settings, from the next step on.
    ///
    /// # Errors
    /// An interval that is empty or not finite, or a map whose γ is outside [0, 1).
    pub fn set_options(&mut self, options: CollocationOptions<T>) -> Result<(), Error> {
        options.domain.check()?;
        (self.options, self.frequency) = (options, None);
        Ok(())
    }

    /// The x of each node, from the left end to the right.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = T> + use<T, L, G, K, Y> {
        let domain = self.options.domain;
        self.basis.nodes().map(move |xi| domain.outward(xi))
    }

    /// The values of each unknown at the nodes.
    pub fn components(&self) -> [&[T]; K] {
        let len = self.basis.len();
        core::array::from_fn(|component| part(self.state.values(), component * len, (component + 1) * len))
    }
}

impl<T: Real, L: Storage, G: Storage, const K: usize, Y: LinearSystem<T, K>> Marching<T>
    for CollocationIn<T, L, G, K, Y>
{
    type Storage = G;

    fn state(&self) -> &State<T, G> {
        &self.state
    }
    fn split(&mut self) -> (&mut State<T, G>, impl System<T>) {
        let (domain, mut memory) = (self.options.domain, self.rows.flat_mut());
        let [nodes, stretch] = [(); ROWS].map(|()| take(&mut memory, self.basis.len()));
        let frequency = *self.frequency.get_or_insert_with(|| {
            for ((node, stretch), xi) in nodes.iter_mut().zip(&mut *stretch).zip(self.basis.nodes()) {
                (*node, *stretch) = (domain.outward(xi), domain.pace(xi));
            }
            fastest_frequency(&self.system, nodes)
        });
        (&mut self.state, Scheme { system: &self.system, plan: self.basis.plan(), nodes, stretch, frequency })
    }
}

impl<T: Real, L: Storage, G: Storage, const K: usize, Y: LinearSystem<T, K>> Solver<T>
    for CollocationIn<T, L, G, K, Y>
{
}

impl<T: Real, L: Storage, G: Storage, const K: usize, Y> fmt::Debug for CollocationIn<T, L, G, K, Y> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = &self.options;
        f.debug_struct("Collocation").field("state", &self.state).field("options", options).finish_non_exhaustive()
    }
}
