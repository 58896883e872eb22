//! The right-hand side (3.4) on one or more periodic lines of cells.

use super::EnoOptions;
use super::cells::{Cell, Kind, Parabola, hand_over};
use super::detect::{classify, each_masked_face, latch, mask};
use super::limiter::{minmod, total_variation_bounded};
use super::ring::{MIN_CELLS, each_face, range, third_difference};
use super::spectral::{self, cubic};
use crate::simd::vectorized;
use crate::slices::{MAX_LEN, at, copy, part_mut, set, take};
use crate::solve::{Flux, STEP_FRACTION, Setting, State, Stepper, System};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, Rows, Storage};
use crate::transform::{PLAN_ROWS, Plan, Planner};
use crate::{Error, Real};

/// The multipliers, two rows of scratch, and the transform's memory.
const ROWS: usize = 3 + PLAN_ROWS;
/// The cells that the fastest wave may cross in a step of RK4. The damping of the top modes sets it.
const COURANT_RK4: f64 = 0.65;
/// The same for TVD RK3, where limited slopes diminish total variation up to 1/2.
const COURANT_RK3: f64 = 0.5;
/// The fraction of the limit that a step takes with the limiter on: RK3 needs short steps to keep up with the series.
const LIMITED_FRACTION: f64 = 0.6;
/// An entropy solution never grows, and ringing adds a fraction. Growth by this factor is a blow-up.
const GROWTH: f64 = 3.0;

/// The equation, the settings and the memory for lines of one length.
pub(super) struct Workspace<T: Real, S: Storage, F> {
    pub(super) options: Setting<EnoOptions<T>>,
    pub(super) flux: F,
    tabulated: bool,
    planner: Planner<T>,
    rows: Rows<S, T, ROWS>,
}

impl<T: Real, const N: usize, F> Workspace<T, Fixed<N>, F> {
    pub(super) const fn new(flux: F) -> Self {
        const { assert!(N >= MIN_CELLS && N <= MAX_LEN, "the ENO scheme needs from 8 to 2^24 cells") };
        let options = Setting::Default;
        Self { options, flux, tabulated: false, planner: Planner::new(), rows: [[T::ZERO; N]; ROWS] }
    }
}

impl<T: Real, S: Storage, F: Flux<T>> Workspace<T, S, F> {
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(super) fn build<R: crate::storage::Source<Storage = S>>(
        source: &mut R,
        len: usize,
        flux: F,
    ) -> Result<Self, Error> {
        crate::slices::check_range(len, MIN_CELLS, MAX_LEN)?;
        let rows = source.rows::<T, ROWS>(len, T::ZERO)?;
        Ok(Self { options: Setting::Default, flux, tabulated: false, planner: Planner::for_source::<R>(len)?, rows })
    }

    pub(super) fn configure(
        &mut self,
        options: EnoOptions<T>,
        state: &mut State<T, impl Storage>,
    ) -> Result<(), Error> {
        options.check()?;
        (self.options, self.tabulated) = (Setting::Given(options), false);
        state.set_own_stepper(options.stepper());
        Ok(())
    }

    /// The cells in a line.
    pub(super) fn len(&self) -> usize {
        self.rows.flat().len() / ROWS
    }

    /// The scheme for as many lines, end to end, as `kinds` has.
    pub(super) fn scheme<'a>(&'a mut self, kinds: &'a mut [Kind]) -> Scheme<'a, T, F> {
        let (len, mut memory) = (self.len(), self.rows.flat_mut());
        let [table, filter, faces] = [(); 3].map(|()| take(&mut memory, len));
        let (mut plan, options) = (self.planner.plan(len, memory), self.options.get());
        if !self.tabulated {
            spectral::tabulate(&mut plan, options.filter, table);
            self.tabulated = true;
        }
        let width = options.period / T::of_usize(len);
        let line = Line { flux: &self.flux, options, width, speed: T::ZERO, plan, table, filter, faces };
        Scheme { line, kinds }
    }
}

/// A [`Workspace`] that is ready to run.
pub(super) struct Scheme<'a, T: Real, F> {
    line: Line<'a, T, F>,
    kinds: &'a mut [Kind],
}

struct Line<'a, T: Real, F> {
    flux: &'a F,
    options: EnoOptions<T>,
    /// Δx.
    width: T,
    /// The fastest wave at the start of the step, which scales the filter.
    speed: T,
    plan: Plan<'a, T>,
    table: &'a [T],
    filter: &'a mut [T],
    faces: &'a mut [T],
}

impl<T: Real, F: Flux<T>> Scheme<'_, T, F> {
    /// Begins a step in which no cell changes its kind except to become rough. `before` is scratch for the old kinds.
    pub(super) fn begin_latched_step(&mut self, time: T, values: &[T], before: &mut [Kind]) {
        copy(self.kinds, before);
        self.begin_step(time, values);
        let len = self.line.len();
        before.chunks(len).zip(self.kinds.chunks_mut(len)).for_each(|(before, kinds)| latch(before, kinds));
    }

    /// Keeps the end of this step from changing one line.
    pub(super) fn hold(&mut self, line: usize) {
        part_mut(self.kinds, line * self.line.len(), (line + 1) * self.line.len()).fill(Kind::Smooth);
    }
}

impl<T: Real, F: Flux<T>> System<T> for Scheme<'_, T, F> {
    fn rate(&mut self, _: T, _: T, values: &[T], rate: &mut [T]) {
        let len = self.line.len();
        for (values, (kinds, rate)) in values.chunks(len).zip(self.kinds.chunks(len).zip(rate.chunks_mut(len))) {
            vectorized(
                #[cfg_attr(optimised, inline(always))]
                || self.line.rate(values, kinds, rate),
            );
        }
    }

    fn step_limit(&mut self, stepper: Stepper, _: T, values: &[T]) -> T {
        let courant = match stepper {
            Stepper::Rk4 => T::of(COURANT_RK4),
            Stepper::TvdRk3 => T::of(COURANT_RK3),
        };
        courant * self.line.width / self.line.fastest(values)
    }

    fn step_fraction(&self) -> T {
        if self.line.options.limiter.is_some() { T::of(LIMITED_FRACTION) } else { T::of(STEP_FRACTION) }
    }

    fn begin_step(&mut self, _: T, values: &[T]) {
        let (len, line) = (self.line.len(), &mut self.line);
        line.speed = line.fastest(values);
        for (values, kinds) in values.chunks(len).zip(self.kinds.chunks_mut(len)) {
            if line.options.sawtooth {
                classify(line.flux, values, line.filter, kinds);
            } else {
                kinds.fill(Kind::Smooth);
            }
        }
    }

    fn end_step(&mut self, _: T, values: &mut [T]) {
        // The limiter lets no cell overfill.
        if self.line.options.limiter.is_none() {
            let len = self.line.len();
            values.chunks_mut(len).zip(self.kinds.chunks(len)).for_each(|(values, kinds)| hand_over(kinds, values));
        }
    }

    fn bound(&mut self, _: T, initial: T) -> T {
        T::of(GROWTH) * initial
    }
}

impl<T: Real, F: Flux<T>> Line<'_, T, F> {
    fn len(&self) -> usize {
        self.table.len().max(1)
    }

    fn fastest(&self, values: &[T]) -> T {
        let (low, high) = range(values);
        self.flux.max_speed(low, high)
    }

    #[cfg_attr(optimised, inline(always))]
    fn rate(&mut self, values: &[T], kinds: &[Kind], rate: &mut [T]) {
        each_face(values, self.filter, |third, cells| *third = third_difference(cells));
        mask(kinds, self.filter);
        spectral::apply(&mut self.plan, self.table, self.filter, self.faces);

        // `rate` holds the flux through each face until the end.
        if let Some(m) = self.options.limiter {
            for (face, flow) in rate.iter_mut().enumerate() {
                *flow = self.limited_flow(Cell::new(values, kinds, face), m * self.width * self.width);
            }
        } else {
            each_face(values, rate, |value, cells| *value = cubic(cells));
            for ((flow, &correction), &filter) in rate.iter_mut().zip(&*self.faces).zip(&*self.filter) {
                *flow = self.flux.value(*flow + correction) + self.speed * filter;
            }
            each_masked_face(kinds, |face| set(rate, face, self.flow(Cell::new(values, kinds, face))));
        }
        let (mut entering, scale) = (rate.last().copied().unwrap_or_default(), T::ONE / self.width);
        for slot in rate {
            (*slot, entering) = ((entering - *slot) * scale, *slot);
        }
    }

    /// The flux through the face right of `cell`.
    #[cfg_attr(optimised, inline(always))]
    fn flow(&self, cell: Cell<'_, T>) -> T {
        match self.series(cell) {
            Some((value, filter)) => self.flux.value(value) + self.speed * filter,
            None => self.between(sloped(cell)),
        }
    }

    /// The same by (3.13). The filter's share is held to the `allowance` too, which keeps the variation bounded.
    fn limited_flow(&self, cell: Cell<'_, T>, allowance: T) -> T {
        let (states, filter) =
            self.series(cell).map_or_else(|| (sloped(cell), T::ZERO), |(value, filter)| ([value; 2], filter));
        let filter = minmod(filter, allowance) + minmod(filter, -allowance);
        self.between(total_variation_bounded(cell.u, states, allowance)) + self.speed * filter
    }

    fn between(&self, [left, right]: [T; 2]) -> T {
        self.options.numerical_flux.evaluate(self.flux, left, right)
    }

    /// v_N at the face right of `cell`, and the filter's flux there; nothing if either of its cells is rough.
    #[cfg_attr(optimised, inline(always))]
    fn series(&self, Cell { u, kinds }: Cell<'_, T>) -> Option<(T, T)> {
        let from = |origin: isize, side: isize| {
            Parabola::beside(u.shifted(origin), side).value(T::of(0.5) - T::of_i32(origin as i32))
        };
        let local = match [kinds.at(-1), kinds.at(0), kinds.at(1), kinds.at(2)] {
            [_, Kind::Rough, _, _] | [_, _, Kind::Rough, _] => return None,
            [Kind::Smooth, Kind::Smooth, Kind::Smooth, Kind::Smooth] => cubic([-1, 0, 1, 2].map(|offset| u.at(offset))),
            [_, Kind::Shock, _, _] => from(0, 1),
            [_, _, Kind::Shock, _] => from(1, -1),
            [Kind::Smooth, ..] => from(2, -1),
            _ => from(-1, 1),
        };
        Some((local + at(self.faces, u.index(0)), at(self.filter, u.index(0))))
    }
}

/// The two states at the face right of `cell`, by limited slopes. A shock's cell takes its neighbour's.
fn sloped<T: Real>(cell: Cell<'_, T>) -> [T; 2] {
    let u = cell.u;
    let (left, right) = (u.at(0) + T::of(0.5) * cell.slope(), u.at(1) - T::of(0.5) * cell.neighbour(1).slope());
    match (cell.kinds.at(0), cell.kinds.at(1)) {
        (Kind::Shock, _) => [right; 2],
        (_, Kind::Shock) => [left; 2],
        _ => [left, right],
    }
}
