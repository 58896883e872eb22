//! Finds the fronts in a solver's series, and tells which of them ring.

use super::tuning::{APART, BAND_LEVEL, FRONT, LEAST_BAND, LOWER_BAND, SIDE, SLIGHT, SMOOTH_BAND, STEEP};
use crate::edge::{ConcentrationOptions, Factor, Search};
use crate::slices::{at, part, part_mut, set, take};
use crate::transform::{Basis, PLAN_ROWS, Planner, Series, packed};
use crate::{Complex, Edge, Error, Real};

/// A series, and the modes of it that are alive. Viscosity wipes out the upper ones of a contact, which then rings at
/// the highest that is left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band<'a, T> {
    pub(super) series: Series<'a, T>,
    top: usize,
    /// The cells of the grid in one band cell.
    pub(super) cell: T,
}

impl<'a, T: Real> Band<'a, T> {
    /// None if too few modes are alive to hold a jump.
    pub(super) fn new(series: Series<'a, T>) -> Option<Self> {
        let size = |mode: Complex<T>| mode.re.abs().max(mode.im.abs());
        let as_jump = |k: usize| match series.basis {
            None => size(packed::mode(series.modes, k)) * T::of_usize(k),
            Some(Basis::Chebyshev) => at(series.modes, k).abs() * T::of_usize(k),
            Some(Basis::Legendre) => at(series.modes, k).abs() * T::of_usize(k).sqrt(),
        };
        let upper = || series.top() / SMOOTH_BAND..series.top() + 1;
        let level = T::of(BAND_LEVEL) * T::largest_of(upper().map(as_jump));
        let top = (upper().rfind(|&k| as_jump(k) > level)? + 1).min(series.top());
        (top >= LEAST_BAND).then(|| Self { series, top, cell: T::of_usize(series.top()) / T::of_usize(top) })
    }

    /// The series up to mode `top`, and its positions for each one of the whole series.
    fn cut<'b>(&self, top: usize, row: &'b mut [T]) -> Result<(Series<'b, T>, T), Error>
    where
        'a: 'b,
    {
        let Series { basis, modes, .. } = self.series;
        if basis.is_some() || top == self.series.top() {
            let len = if basis.is_some() { top + 1 } else { modes.len() };
            return Ok((Series { modes: part(modes, 0, len), ..self.series }, T::ONE));
        }
        let fewer = part_mut(row, 0, 2 * top);
        packed::resample(modes, fewer)?;
        Ok((Series::packed(fewer), T::of_usize(2 * top) / T::of_usize(modes.len())))
    }

    /// The level of the series to one side of a front, with its ringing averaged out. `side` is ±1.
    fn level(&self, position: T, side: T) -> T {
        let (series, cell) = (&self.series, self.series.cell(position));
        let value = |offset: f64| series.at(series.at_cell(cell + side * T::of(SIDE + offset) * self.cell));
        T::of(0.5) * (value(-0.5) + value(0.5))
    }

    /// The share of a front's rise that is as sharp as the band allows.
    fn steepness(&self, front: &Edge<T>) -> T {
        front.height / (self.level(front.position, T::ONE) - self.level(front.position, -T::ONE))
    }

    /// The strongest fronts that fit the `slots`, in order, and whether there were more. `memory` is ten rows.
    pub(super) fn fronts<'e>(
        &self,
        mut memory: &mut [T],
        slots: &'e mut [Edge<T>],
    ) -> Result<(&'e [Edge<T>], bool), Error> {
        let (series, pace) = self.cut(self.top, take(&mut memory, self.series.modes.len()))?;
        let (options, mut planner, len) = (ConcentrationOptions::new(), Planner::new(), series.modes.len());
        let mut plan = planner.plan(1 << len.checked_ilog2().unwrap_or(0), take(&mut memory, PLAN_ROWS * len));
        let found = Search::new(&series, &options)?.detect(&mut plan, memory, slots);
        let (peaks, too_many, mut count) = (found.edges().len(), found.too_many(), 0);
        for index in 0..peaks {
            let Some(peak) = slots.get(index) else { break };
            let front = Edge::new(peak.position / pace, peak.height);
            if (T::of(FRONT[0])..T::of(FRONT[1])).contains(&self.steepness(&front)) {
                set(slots, count, front);
                count += 1;
            }
        }
        // A parasitic wave has many peaks, and they are weaker than any front.
        Ok((part(slots, 0, count), too_many && count == peaks))
    }

    /// Those of the `fronts` that ring, and stand clear enough of the others to have two sides.
    pub(super) fn edges<'e>(&self, fronts: &[Edge<T>], slots: &'e mut [Edge<T>]) -> &'e mut [Edge<T>] {
        let crowds = |other: &Edge<T>, front: &Edge<T>| {
            other != front
                && self.series.gap(other.position, front.position) < T::of(APART) * self.cell
                && other.height.abs() > T::of(SLIGHT) * front.height.abs()
        };
        let rings =
            |front: &&Edge<T>| self.steepness(front) > T::of(STEEP) && !fronts.iter().any(|other| crowds(other, front));
        let count = fronts.iter().filter(rings).zip(slots.iter_mut()).map(|(front, edge)| *edge = *front).count();
        part_mut(slots, 0, count)
    }

    /// The height of the jump at `position`, as the lower part of the band has it. `memory` is three rows.
    pub(super) fn lower_height(&self, position: T, mut memory: &mut [T]) -> Result<T, Error> {
        let top = (T::of(LOWER_BAND) * T::of_usize(self.top)).to_index();
        let (series, pace) = self.cut(top, take(&mut memory, self.series.modes.len()))?;
        let (options, mut height) = (ConcentrationOptions::new().factor(Factor::Exponential(6)), [T::ZERO]);
        Search::new(&series, &options)?.evaluate(&[position * pace], memory, &mut height)?;
        Ok(height[0])
    }
}
