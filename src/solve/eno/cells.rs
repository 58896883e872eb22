//! What a cell holds, and the solution on the two sides of a shock.

use super::limiter::{minmod, monotonised_central};
use super::ring::Ring;
use crate::slices::set;
use crate::{Edge, Real};

/// Newton steps for a shock's place in its cell. The equation is nearly linear, and they start from the linear answer.
const NEWTON_STEPS: usize = 3;

/// How a cell is reconstructed during one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// By the Fourier series. Such cells come in runs of at least three.
    #[default]
    Smooth,
    /// By a limited slope: it is unresolved, yet no shock. A new fan, say, or the gap between shocks about to merge.
    Rough,
    /// By its two sides, continued up to a jump. Two such cells never touch.
    Shock,
}

/// A quadratic whose average over the cell centred on x is `mean` + `slope` x + `curvature` x²/2.
#[derive(Clone, Copy)]
pub(super) struct Parabola<T> {
    pub(super) mean: T,
    slope: T,
    curvature: T,
}

impl<T: Real> Parabola<T> {
    /// The one that has the averages of the three cells next to the origin, on the left (`side` = −1) or right (1).
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn beside(u: Ring<'_, T>, side: isize) -> Self {
        let (near, middle, far) = (u.at(side), u.at(2 * side), u.at(3 * side));
        let (rise, curvature) = (near - middle, (near - middle) - (middle - far));
        Self { mean: near + rise + curvature, slope: -sign::<T>(side) * (rise + T::of(1.5) * curvature), curvature }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn value(self, x: T) -> T {
        self.mean + self.slope * x + self.curvature * (T::of(0.5) * x * x - T::of(1.0 / 24.0))
    }

    /// The integral from `x` to 1/2.
    fn mass_right_of(self, x: T) -> T {
        let half = T::of(0.5);
        (half - x) * (self.value(x) + T::of(4.0) * self.value(half * (x + half)) + self.value(half)) / T::of(6.0)
    }
}

#[cfg_attr(optimised, inline(always))]
fn sign<T: Real>(side: isize) -> T {
    if side < 0 { -T::ONE } else { T::ONE }
}

/// The averages and kinds around one cell.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a, T> {
    pub(super) u: Ring<'a, T>,
    pub(super) kinds: Ring<'a, Kind>,
}

impl<'a, T: Real> Cell<'a, T> {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn new(values: &'a [T], kinds: &'a [Kind], index: usize) -> Self {
        Self { u: Ring::new(values, index), kinds: Ring::new(kinds, index) }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn neighbour(self, side: isize) -> Self {
        Self { u: self.u.shifted(side), kinds: self.kinds.shifted(side) }
    }

    /// A limited slope from differences that cross no shock.
    pub(super) fn slope(self) -> T {
        let (u, shock) = (self.u, |offset| self.kinds.at(offset) == Kind::Shock);
        match (shock(-1), shock(1)) {
            (false, false) => monotonised_central(u.difference(-1), u.difference(0)),
            (false, true) if !shock(-2) => minmod(u.difference(-2), u.difference(-1)),
            (true, false) if !shock(2) => minmod(u.difference(0), u.difference(1)),
            _ => T::ZERO,
        }
    }

    /// The solution on one `side` of this shock cell, continued across it.
    #[inline]
    fn side(self, side: isize) -> Parabola<T> {
        if self.kinds.at(side) == Kind::Smooth {
            return Parabola::beside(self.u, side);
        }
        let slope = self.neighbour(side).slope();
        Parabola { mean: self.u.at(side) - sign::<T>(side) * slope, slope, curvature: T::ZERO }
    }

    /// The shock in this cell, at the place that gives the cell its average (Harten, 1989).
    pub(super) fn edge(self) -> Edge<T> {
        let (left, right, half) = (self.side(-1), self.side(1), T::of(0.5));
        let jump = Parabola {
            mean: right.mean - left.mean,
            slope: right.slope - left.slope,
            curvature: right.curvature - left.curvature,
        };
        let excess = self.u.at(0) - left.mean;
        let inside = |x: T| if x.is_finite() { x.max(-half).min(half) } else { T::ZERO };
        let x = (0..NEWTON_STEPS).fold(inside(half - excess / jump.mean), |x, _| {
            inside(x + (jump.mass_right_of(x) - excess) / jump.value(x))
        });
        Edge::new(T::of_usize(self.u.index(0)) + x, jump.value(x))
    }
}

/// Moves each shock that has left its cell into the next one.
///
/// A shock keeps its cell through a step, so that the rate is smooth in time and the stepper keeps its order. If it
/// crosses a face, the cell's average runs past that of one side, and the surplus is what the next cell has gained.
pub(super) fn hand_over<T: Real>(kinds: &[Kind], values: &mut [T]) {
    for (index, _) in kinds.iter().enumerate().filter(|(_, kind)| **kind == Kind::Shock) {
        let cell = Cell::new(values, kinds, index);
        let (left, mean, right) = (cell.side(-1).mean, cell.u.at(0), cell.side(1).mean);
        let direction = if cell.u.at(1) > cell.u.at(-1) { T::ONE } else { -T::ONE };
        let ordered = |a: T, b: T| (b - a) * direction >= T::ZERO;
        let (filled, next) = match (ordered(left, right), ordered(left, mean), ordered(mean, right)) {
            (true, false, _) => (left, 1),
            (true, _, false) => (right, -1),
            _ => continue,
        };
        let (next, gained) = (cell.u.index(next), cell.u.at(next) + (mean - filled));
        set(values, next, gained);
        set(values, index, filled);
    }
}
