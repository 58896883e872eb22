//! The modal discontinuous Galerkin solver (Zudrop and Hesthaven 2015, sections 3 and 4).

mod options;
mod scheme;

use core::fmt;

pub use options::{AuxiliaryFlux, DgOptions};
use scheme::{Equation, Scheme};

use super::pairing::sealed::Sealed;
use super::space::{Elements, Space};
use super::{Field, Medium, Moments};
use crate::slices::{MAX_LEN, at_or_zero, copy, take};
use crate::solve::{Marching, Setting, Solver, State, System};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::transform::{LEGENDRE_ROWS, LegendrePlan};
use crate::{Error, Real};

const MIN_MODES: usize = 2;
/// The step shrinks as the square of this.
const MAX_MODES: usize = 512;
/// An element's transform and two rows of values, on twice as many points as modes; and one row of modes.
const LINE_ROWS: usize = 2 * (LEGENDRE_ROWS + 2) + 1;
/// The state holds the solution, the auxiliary and the defect.
const COPIES: usize = 3;
/// Twice that holds the speed and the reaction at those points, the source, and the speed at the elements' ends.
const GRID_ROWS: usize = 2;

/// Solves a [`Medium`]'s equation, or Burgers', on `M` equal elements with `P` Legendre modes each.
///
/// The values are each element's modes, of degree 0 to `P` − 1. All integrals are exact, even where a coefficient jumps
/// inside an element. There is no limiter. A flux that dissipates makes the oscillatory moment drift, and the
/// [`defect`](DgIn::defect) gives that drift back. A stage costs O(`P`² `M`).
///
/// ```
/// use ungibbs::solve::moments::{Dg, Field, Moments};
/// use ungibbs::solve::{Solver, Stepping};
///
/// let mut solver = Dg::<f64, 9, 12>::new();
/// solver.set_burgers(std::f64::consts::TAU)?;
/// solver.set_initial(&[Field::smooth(&|x: f64| 2.0 + x.sin())])?;
/// solver.set_auxiliary(&[Field::smooth(&f64::sin)])?;
/// solver.set_stepping(Stepping::new().max_step(5e-4))?;
/// solver.advance_to(1.5)?;
///
/// // A shock has formed, and still the moment is what it was at the start.
/// assert!((solver.oscillatory_moment()? + solver.defect() - std::f64::consts::PI).abs() < 1e-7);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub type Dg<T, const P: usize, const M: usize> = DgIn<T, Fixed<P>, FixedGrid<P, M, 3>>;

/// [`Dg`] in any storage: `L` for one element, and `G` for all with their auxiliaries.
pub struct DgIn<T: Real, L: Storage, G: Storage> {
    state: State<T, G>,
    line: Rows<L, T, LINE_ROWS>,
    tables: Rows<G, T, GRID_ROWS>,
    setup: Setup<T>,
}

/// The part of the solver that does not depend on its storage.
#[derive(Clone, Copy)]
struct Setup<T> {
    period: Setting<T>,
    equation: Equation<T>,
    options: DgOptions<T>,
    /// Whether the transform's nodes have been found.
    ready: bool,
}

impl<T: Real> Setup<T> {
    const fn new() -> Self {
        let equation = Equation::Linear { speed: T::ZERO, reaction: T::ZERO };
        Self { period: Setting::Default, equation, options: DgOptions::new(), ready: false }
    }
}

impl<T: Real, const P: usize, const M: usize> Dg<T, P, M> {
    /// Zeros at time 0, in a medium that does nothing. `P` must be from 2 to 512.
    pub const fn new() -> Self {
        const {
            assert!(
                P >= MIN_MODES && P <= MAX_MODES && M >= 1 && COPIES * P * M <= MAX_LEN,
                "P must be from 2 to 512, and 3 P M from 6 to 2^24"
            )
        };
        Self {
            state: State::grid(),
            line: [[T::ZERO; P]; LINE_ROWS],
            tables: FixedGrid::rows(T::ZERO),
            setup: Setup::new(),
        }
    }
}

impl<T: Real, const P: usize, const M: usize> Default for Dg<T, P, M> {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "std")]
impl<T: Real, S: Storage> DgIn<T, S, S> {
    pub(crate) fn build<R>(source: &mut R, modes: usize, elements: usize) -> Result<Self, Error>
    where
        R: crate::storage::Source<Storage = S>,
    {
        crate::slices::check_range(modes, MIN_MODES, MAX_MODES)?;
        crate::slices::check_range(elements, 1, MAX_LEN / (COPIES * modes))?;
        let len = modes * elements;
        Ok(Self {
            state: State::build(source, COPIES * len)?,
            line: source.rows::<T, LINE_ROWS>(modes, T::ZERO)?,
            tables: source.rows::<T, GRID_ROWS>(COPIES * len, T::ZERO)?,
            setup: Setup::new(),
        })
    }
}

impl<T: Real, L: Storage, G: Storage> DgIn<T, L, G> {
    /// Takes the medium's exact moments on each element, and leaves the modes of the solution as they are.
    ///
    /// # Errors
    /// As for [`Galerkin`](super::GalerkinIn::set_medium).
    pub fn set_medium(&mut self, medium: &Medium<'_, T, 1>) -> Result<(), Error> {
        let extent = medium.survey()?;
        self.setup.period = Setting::Given(medium.period);
        self.setup.equation = Equation::Linear { speed: extent.speed, reaction: extent.reaction };
        let Scheme { space, mut plan, row, speeds, reaction, source, ends, .. } = self.scheme().1;
        let nothing = Field::constant(T::ZERO);
        let ([speed], [emitted]) = (medium.speeds.unwrap_or([nothing]), medium.source.unwrap_or([nothing]));
        // The product of two polynomials of the solution's degree sees no more of a coefficient than this projection.
        let fine = Elements { modes: 2 * space.modes, ..space };
        for (table, field) in [(speeds, speed), (reaction, medium.reaction.unwrap_or(nothing))] {
            field.project(extent.width, &fine, table);
            for element in table.chunks_mut(fine.modes.max(1)) {
                copy(element, row);
                plan.inverse(row, element);
            }
        }
        emitted.project(extent.width, &space, source);
        let inset = T::of(4.0) * T::EPSILON * medium.period;
        for (index, end) in ends.iter_mut().enumerate() {
            *end = speed.at(space.face(index.div_ceil(2)) + if index % 2 == 0 { inset } else { -inset }).abs();
        }
        Ok(())
    }

    /// Changes to Burgers' equation on a `period`, whose auxiliary obeys v_t + (u/2) v_x = 0.
    ///
    /// # Errors
    /// A period that is not positive and finite, or [`Error::UnstableFluxes`] if the flux is central.
    pub fn set_burgers(&mut self, period: T) -> Result<(), Error> {
        Field::constant(T::ZERO).check(period)?;
        self.setup.options.check(true)?;
        (self.setup.period, self.setup.equation) = (Setting::Given(period), Equation::Burgers);
        Ok(())
    }

    /// Changes the settings, from the next step on.
    ///
    /// # Errors
    /// A negative dissipation; [`Error::UnstableFluxes`] for the transpose of a flux that dissipates, or for Burgers'
    /// equation with one that does not.
    pub fn set_options(&mut self, options: DgOptions<T>) -> Result<(), Error> {
        options.check(matches!(self.setup.equation, Equation::Burgers))?;
        self.setup.options = options;
        Ok(())
    }

    /// C′ (eq. 4.16): what the fluxes have taken from the oscillatory moment since the auxiliary was set. It is the
    /// last of the values, after the auxiliary's modes.
    pub fn defect(&self) -> T {
        at_or_zero(self.values(), 2 * self.elements().len())
    }

    fn elements(&self) -> Elements<T> {
        let modes = self.line.flat().len() / LINE_ROWS;
        let count = self.tables.flat().len() / (GRID_ROWS * COPIES * modes).max(1);
        Elements { modes, count, period: self.setup.period.or(T::TAU) }
    }

    fn scheme(&mut self) -> (&mut State<T, G>, Scheme<'_, T>) {
        self.state.start_among(COPIES);
        let (space, Setup { equation, options, .. }) = (self.elements(), self.setup);
        let (mut line, mut tables, points, len) =
            (self.line.flat_mut(), self.tables.flat_mut(), 2 * space.modes, space.len());
        let [row, carrier, modes] = [points, points, space.modes].map(|len| take(&mut line, len));
        let [speeds, reaction, source, ends] =
            [2 * len, 2 * len, len, 2 * space.count].map(|len| take(&mut tables, len));
        let plan = LegendrePlan::new(line, false, core::mem::replace(&mut self.setup.ready, true));
        (
            &mut self.state,
            Scheme { space, equation, options, plan, row, carrier, modes, speeds, reaction, source, ends },
        )
    }
}

impl<T: Real, L: Storage, G: Storage> Marching<T> for DgIn<T, L, G> {
    type Storage = G;

    fn state(&self) -> &State<T, G> {
        &self.state
    }
    fn split(&mut self) -> (&mut State<T, G>, impl System<T>) {
        self.scheme()
    }
}

impl<T: Real, L: Storage, G: Storage> Sealed<T> for DgIn<T, L, G> {
    const EXTRA: usize = 1;

    fn space(&self) -> impl Space<T> + Copy + 'static {
        self.elements()
    }
}

impl<T: Real, L: Storage, G: Storage> Solver<T> for DgIn<T, L, G> {
    fn values(&self) -> &[T] {
        self.state.values_among(COPIES)
    }
}

impl<T: Real, L: Storage, G: Storage> Moments<T, 1> for DgIn<T, L, G> {}

impl<T: Real, L: Storage, G: Storage> fmt::Debug for DgIn<T, L, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dg")
            .field("time", &self.time())
            .field("space", &self.elements())
            .field("options", &self.setup.options)
            .finish_non_exhaustive()
    }
}
