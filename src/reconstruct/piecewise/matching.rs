//! The equations that match piecewise polynomials to the low modes of a series.

use super::pieces::{Family, MOST_DEGREE, Piece};
use crate::linalg::qr::least_squares;
use crate::real::cis;
use crate::slices::{at, part, part_mut, take};
use crate::transform::Series;
use crate::transform::{Panels, packed};
use crate::{Complex, Real};

/// The most unknowns.
pub(super) const COLUMNS: usize = 48;
/// A shock layer is two impulses, this many radians of the top matched mode to each side of the edge.
const LAYER: f64 = 0.15;

/// The first `count` numbers of a series: its modes, or the mean and then real and imaginary parts in turn.
pub(super) struct Matching<'a, T> {
    pub series: &'a Series<'a, T>,
    pub count: usize,
    /// Unknown impulses at each edge. One takes up an error in the edge's place, and two what a viscous shock leaves there.
    pub impulses: usize,
    /// The degree, if the user has chosen it.
    pub degree: Option<usize>,
    /// The largest mode, which the right-hand side is divided by.
    pub scale: T,
    pub panels: Panels<T>,
    /// Room for `COLUMNS` + 2 columns.
    pub memory: &'a mut [T],
}

/// Sets `column` to the matched numbers of a unit impulse at `angle`, but for their scales.
fn impulse<T: Real>(series: &Series<'_, T>, angle: T, column: &mut [T]) {
    let turn = cis(angle / T::TAU);
    match series.basis {
        Some(basis) => column
            .iter_mut()
            .zip(basis.values(-turn.re))
            .for_each(|(entry, value)| *entry = value * basis.density(turn.im)),
        None => {
            let mut wave = Complex::from(T::ONE);
            for (row, entry) in column.iter_mut().enumerate() {
                wave = if row % 2 == 1 { wave * turn.conj() } else { wave };
                *entry = if row % 2 == 1 || row == 0 { wave.re } else { wave.im };
            }
        }
    }
}

impl<T: Real> Matching<'_, T> {
    /// The highest mode that is matched.
    pub(super) fn top(&self) -> T {
        T::of_usize(if self.series.basis.is_some() { self.count } else { self.count / 2 + 1 })
    }

    /// The most terms that each of so many `pieces` can have, if there are `rows` equations.
    pub(super) fn terms(&self, rows: usize, pieces: usize) -> usize {
        let extra = self.impulses * pieces.saturating_sub(usize::from(self.series.basis.is_some()));
        (rows.min(COLUMNS).saturating_sub(extra) / pieces.max(1)).min(MOST_DEGREE + 1)
    }

    /// Fits the weights of the `pieces`, whose spans and degrees are set. Gives the integral over the angle of
    /// the impulses at each edge.
    pub(super) fn fit(&mut self, pieces: &mut [Piece<T>]) -> [T; COLUMNS] {
        let impulses = self.impulses;
        let (series, count, top, mut rest) = (self.series, self.count, self.top(), &mut *self.memory);
        let (data, scratch, mut used) = (take(&mut rest, count), take(&mut rest, count), 0);
        rest.fill(T::ZERO);
        for piece in pieces.iter() {
            let (family, [start, end]) =
                (Family::new(piece.lambda, piece.degree), piece.span.map(|end| series.angle(end)));
            let columns = part_mut(rest, used * count, (used + piece.degree + 1) * count);
            // On a short piece its polynomial turns faster than any mode.
            let rate = top + T::of_usize(3 * piece.degree + 4) / (end - start).min(T::ONE);
            for (angle, weight) in self.panels.over(start, end, rate) {
                impulse(series, angle, scratch);
                for (column, value) in
                    columns.chunks_exact_mut(count.max(1)).zip(family.values(piece.local(series.position(angle))))
                {
                    column.iter_mut().zip(scratch.iter()).for_each(|(entry, &mode)| *entry += weight * value * mode);
                }
            }
            used += piece.degree + 1;
        }
        let polynomials = used;
        for piece in pieces.iter().skip(series.basis.map_or(0, |_| 1)) {
            for index in 0..impulses {
                let offset = (T::of_usize(2 * index + 1) - T::of_usize(impulses)) * T::of(LAYER) / top;
                impulse(series, series.angle(piece.start()) + offset, part_mut(rest, used * count, (used + 1) * count));
                used += 1;
            }
        }
        let columns = part_mut(rest, 0, used * count);
        for (row, target) in data.iter_mut().enumerate() {
            let (k, scale, mode) = match series.basis {
                Some(basis) => (row, basis.scale::<T>(row), at(series.modes, row)),
                None => {
                    let mode = packed::mode(series.modes, row.div_ceil(2));
                    (row.div_ceil(2), T::ONE / T::TAU, if row % 2 == 1 || row == 0 { mode.re } else { mode.im })
                }
            };
            // The root of the scale makes the rows orthonormal, and the taper trusts the low modes most.
            let taper = cis(T::of_usize(k) / top * T::of(0.25)).re;
            let weight = taper * taper * scale.sqrt();
            *target = mode / self.scale / scale * weight;
            columns.iter_mut().skip(row).step_by(count.max(1)).for_each(|entry| *entry *= weight);
        }
        let mut solution = [T::ZERO; COLUMNS];
        least_squares(columns, data, part_mut(&mut solution, 0, used));
        let weights = pieces.iter_mut().flat_map(|piece| piece.weights.iter_mut().take(piece.degree + 1));
        weights.zip(solution).for_each(|(weight, value)| *weight = value * self.scale);
        let mut masses = [T::ZERO; COLUMNS];
        for (mass, strengths) in masses.iter_mut().zip(part(&solution, polynomials, used).chunks(impulses.max(1))) {
            *mass = strengths.iter().copied().sum::<T>() * self.scale;
        }
        masses
    }
}
