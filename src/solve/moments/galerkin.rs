//! The Fourier-Galerkin solver (Zudrop and Hesthaven 2015, section 2).

use core::fmt;

use super::pairing::sealed::Sealed;
use super::space::{Fourier, Mesh, Space};
use super::{Medium, Moments};
use crate::slices::{MAX_LEN, copy, part, part_mut, take};
use crate::solve::{Marching, Setting, Solver, State, Stepper, System};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::transform::{PLAN_ROWS, Plan, Planner, Series, packed};
use crate::{Error, Real};

const MIN_LEN: usize = 3;
/// The state holds the solution and the auxiliary.
const COPIES: usize = 2;
/// The grid for products has at most this many points for each unknown.
const FINE: usize = 3;
/// On that grid: two speeds, the reaction, a product and the transform's memory. Then two sources, and scratch.
const ROWS: usize = FINE * (4 + PLAN_ROWS) + 3;

/// The least 2^a or 3 × 2^a on which modes up to `top` times modes up to twice that do not alias into the former.
const fn fine_len(top: usize) -> usize {
    let power = (4 * top + 1).next_power_of_two();
    if power / 4 * 3 > 4 * top { power / 4 * 3 } else { power }
}

/// Solves the equation of a [`Medium`] with `K` components for the Fourier modes up to (`N` − 1)/2.
///
/// The medium enters by its exact Fourier coefficients, and products are exact. Each component's `N` values are the
/// real parts of c_0 to c_{N/2}, and then the imaginary parts from c_1. A stage costs up to four FFTs of 2N to 3N
/// points for each component.
///
/// ```
/// use ungibbs::solve::moments::{Auxiliary, Field, Galerkin, Medium, Moments, Reading};
/// use ungibbs::solve::{Solver, Stepping};
///
/// let medium = Medium::advection(Field::steps(&[2.0], &[1.0, 0.5]));
/// let (initial, weight) = ([Field::smooth(&f64::cos)], [Field::smooth(&f64::sin)]);
/// let auxiliary = Auxiliary::new(&medium, &Reading::integral(weight, 1.0))?;
///
/// let mut solver = Galerkin::<f64, 33, 1>::new();
/// solver.set_medium(&medium)?;
/// solver.set_initial(&initial)?;
/// solver.set_auxiliary(&auxiliary)?;
/// solver.set_stepping(Stepping::new().max_step(1e-3))?;
/// solver.advance_to(1.0)?;
///
/// let exact = auxiliary.read(&initial)?;
/// assert!((solver.smooth_moment(&weight)? - exact).abs() > 1e-4);
/// assert!((solver.oscillatory_moment()? - exact).abs() < 1e-11);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Galerkin<T, const N: usize, const K: usize> = GalerkinIn<T, Fixed<N>, FixedGrid<N, K, 2>, K>;

/// [`Galerkin`] in any storage: `L` for one component, and `G` for all with their auxiliaries.
pub struct GalerkinIn<T: Real, L: Storage, G: Storage, const K: usize> {
    state: State<T, G>,
    rows: Rows<L, T, ROWS>,
    planner: Planner<T>,
    period: Setting<T>,
    /// The largest speed, and the largest |σ|.
    bounds: [T; 2],
}

impl<T: Real, const N: usize, const K: usize> Galerkin<T, N, K> {
    /// Zeros at time 0, in a medium that does nothing. `N` must be at least 3, and is best odd.
    pub const fn new() -> Self {
        const { assert!(N >= MIN_LEN && N <= MAX_LEN / 4 && (K == 1 || K == 2), "N must be from 3 to 2^22, and K 1 or 2") };
        Self {
            state: State::grid(),
            rows: [[T::ZERO; N]; ROWS],
            planner: Planner::new(),
            period: Setting::Default,
            bounds: [T::ZERO; 2],
        }
    }
}

impl<T: Real, const N: usize, const K: usize> Default for Galerkin<T, N, K> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "std")]
impl<T: Real, S: Storage, const K: usize> GalerkinIn<T, S, S, K> {
    pub(crate) fn build<R: crate::storage::Source<Storage = S>>(source: &mut R, len: usize) -> Result<Self, Error> {
        const { assert!(K == 1 || K == 2, "K must be 1 or 2") };
        crate::slices::check_range(len, MIN_LEN, MAX_LEN / 4)?;
        let (state, rows) = (State::build(source, COPIES * K * len)?, source.rows::<T, ROWS>(len, T::ZERO)?);
        Ok(Self { state, rows, planner: Planner::new(), period: Setting::Default, bounds: [T::ZERO; 2] })
    }
}

impl<T: Real, L: Storage, G: Storage, const K: usize> GalerkinIn<T, L, G, K> {
    /// Takes the medium's Fourier coefficients, and leaves the modes of the solution as they are. O(N²).
    ///
    /// # Errors
    /// [`Error::SpeedZero`], [`Error::SpeedChangesSign`] or [`Error::SpeedNotFinite`]; or a bad field, as for
    /// [`Field::modes`](super::Field::modes).
    pub fn set_medium(&mut self, medium: &Medium<'_, T, K>) -> Result<(), Error> {
        let extent = medium.survey()?;
        (self.period, self.bounds) = (Setting::Given(medium.period), [extent.speed.abs(), extent.reaction]);
        let Scheme { space, mut products, speeds, reaction, sources, .. } = self.scheme().1;
        let mut fine = Fourier::new(reaction.len(), medium.period);
        fine.top = 2 * space.top;
        let rows = speeds.chunks_mut(fine.len().max(1)).zip(medium.speeds.iter().flatten());
        for (row, field) in rows.chain(medium.reaction.as_ref().map(|field| (reaction, field))) {
            field.project(extent.width, &fine, row);
            products.plan.inverse(row);
        }
        sources.fill(T::ZERO);
        for (row, field) in sources.chunks_mut(space.len().max(1)).zip(medium.source.iter().flatten()) {
            field.project(extent.width, &space, row);
        }
        Ok(())
    }

    /// Each component of u_N, for a [`Sharpener`](crate::reconstruct::Sharpener). Positions are in `N`ths of the period.
    pub fn series(&self) -> [Series<'_, T>; K] {
        let len = self.basis().len();
        core::array::from_fn(|component| Series::packed(part(self.values(), component * len, (component + 1) * len)))
    }

    fn basis(&self) -> Fourier<T> {
        Fourier::travelling(self.rows.flat().len() / ROWS, self.period.or(T::TAU))
    }

    fn scheme(&mut self) -> (&mut State<T, G>, Scheme<'_, T, K>) {
        self.state.start_among(COPIES);
        let (space, bounds, mut memory) = (self.basis(), self.bounds, self.rows.flat_mut());
        let (len, fine) = (space.len(), fine_len(space.top));
        let [speeds, reaction, row, sources, scratch] =
            [K * fine, fine, fine, K * len, len].map(|len| take(&mut memory, len));
        let products = Products { plan: self.planner.plan(fine, memory), row, top: space.top };
        (&mut self.state, Scheme { space, bounds, products, speeds, reaction, sources, scratch })
    }
}

impl<T: Real, L: Storage, G: Storage, const K: usize> Marching<T> for GalerkinIn<T, L, G, K> {
    type Storage = G;

    fn state(&self) -> &State<T, G> {
        &self.state
    }
    fn split(&mut self) -> (&mut State<T, G>, impl System<T>) {
        self.scheme()
    }
}

impl<T: Real, L: Storage, G: Storage, const K: usize> Sealed<T> for GalerkinIn<T, L, G, K> {
    const EXTRA: usize = 0;

    fn space(&self) -> impl Space<T> + Copy + 'static {
        self.basis()
    }
}

impl<T: Real, L: Storage, G: Storage, const K: usize> Solver<T> for GalerkinIn<T, L, G, K> {
    fn values(&self) -> &[T] {
        self.state.values_among(COPIES)
    }
}

impl<T: Real, L: Storage, G: Storage, const K: usize> Moments<T, K> for GalerkinIn<T, L, G, K> {}

impl<T: Real, L: Storage, G: Storage, const K: usize> fmt::Debug for GalerkinIn<T, L, G, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Galerkin").field("time", &self.time()).field("space", &self.basis()).finish_non_exhaustive()
    }
}

/// Multiplies series by functions on the fine grid.
struct Products<'a, T> {
    plan: Plan<'a, T>,
    row: &'a mut [T],
    top: usize,
}

impl<T: Real> Products<'_, T> {
    /// Adds `sign` times the modes of `factor` × `modes` to `sum`.
    fn add(&mut self, sign: T, factor: &[T], modes: &[T], sum: &mut [T]) {
        self.row.fill(T::ZERO);
        (0..=self.top).for_each(|k| packed::set_mode(self.row, k, packed::mode(modes, k)));
        self.plan.inverse(self.row);
        let scale = sign / T::of_usize(self.row.len());
        self.row.iter_mut().zip(factor).for_each(|(value, &factor)| *value *= factor * scale);
        self.plan.forward(self.row);
        (0..=self.top).for_each(|k| packed::set_mode(sum, k, packed::mode(sum, k) + packed::mode(self.row, k)));
    }
}

/// u′ = −∂P(A u) − P(σ u) + s, and its negative transpose v′ = −P(Aᵀ ∂v) + P(σ v).
struct Scheme<'a, T, const K: usize> {
    space: Fourier<T>,
    bounds: [T; 2],
    products: Products<'a, T>,
    speeds: &'a mut [T],
    reaction: &'a mut [T],
    sources: &'a mut [T],
    scratch: &'a mut [T],
}

impl<T: Real, const K: usize> System<T> for Scheme<'_, T, K> {
    fn rate(&mut self, _: T, _: T, values: &[T], rate: &mut [T]) {
        let (len, fine, wavenumber) = (self.space.len(), self.reaction.len(), T::TAU / self.space.period());
        let [moves, reacts] = self.bounds.map(|bound| bound > T::ZERO);
        let modes = |row: usize| part(values, row * len, (row + 1) * len);
        let speed = |row: usize| part(self.speeds, row * fine, (row + 1) * fine);
        rate.fill(T::ZERO);
        for (row, rate) in rate.chunks_mut(len.max(1)).enumerate() {
            let other = K - 1 - row % K;
            if moves && row < K {
                self.products.add(-T::ONE, speed(row), modes(other), rate);
                packed::multiply_by_ik(rate, wavenumber);
            } else if moves {
                copy(modes(K + other), self.scratch);
                packed::multiply_by_ik(self.scratch, wavenumber);
                self.products.add(-T::ONE, speed(other), self.scratch, rate);
            }
            if reacts {
                self.products.add(if row < K { -T::ONE } else { T::ONE }, self.reaction, modes(row), rate);
            }
        }
        part_mut(rate, 0, K * len).iter_mut().zip(&*self.sources).for_each(|(rate, &source)| *rate += source);
    }

    fn step_limit(&mut self, stepper: Stepper, _: T, _: &[T]) -> T {
        let [speed, reaction] = self.bounds;
        stepper.limit(speed * T::TAU / self.space.period() * T::of_usize(self.space.top), reaction)
    }
}
