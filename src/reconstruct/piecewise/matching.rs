//! The equations that match piecewise polynomials to the low modes of a series.

use super::columns::{impulse, polynomial};
use super::pieces::{MOST_DEGREE, Piece};
use crate::Real;
use crate::linalg::qr::Qr;
use crate::real::cis;
use crate::slices::{at, copy, part, set, take};
use crate::transform::{Series, packed};

/// Is shown a degree, its pieces and the misfit that they leave, and says whether to try the next.
type GoOn<'a, T> = dyn FnMut(usize, &[Piece<T>], T) -> bool + 'a;

/// The most unknowns.
pub(super) const COLUMNS: usize = 48;
/// The columns, their rows' weights, the right-hand side twice, and scratch.
pub(in crate::reconstruct) const ROWS: usize = COLUMNS + 4;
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
    /// Memory for [`ROWS`] columns.
    pub memory: &'a mut [T],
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

    /// The first piece that starts at an edge.
    pub(super) fn first(&self) -> usize {
        usize::from(self.series.basis.is_some())
    }

    /// Tabulates the rows' weights and the right-hand side, which all fits share.
    pub(super) fn prepare(&mut self) {
        let (series, top, mut rest) = (self.series, self.top(), &mut *self.memory);
        let (weights, targets) = (take(&mut rest, self.count), take(&mut rest, self.count));
        for (row, (weight, target)) in weights.iter_mut().zip(targets).enumerate() {
            let (k, scale, mode) = match series.basis {
                Some(basis) => (row, basis.scale::<T>(row), at(series.modes, row)),
                None => {
                    let mode = packed::mode(series.modes, row.div_ceil(2));
                    (row.div_ceil(2), T::ONE / T::TAU, if row % 2 == 1 || row == 0 { mode.re } else { mode.im })
                }
            };
            // The root of the scale makes the rows orthonormal, and the taper trusts the low modes most.
            let taper = cis(T::of_usize(k) / top * T::of(0.25)).re;
            *weight = taper * taper * scale.sqrt();
            *target = mode / self.scale / scale * *weight;
        }
    }

    /// Fits the weights of the `pieces`, whose spans and degrees are set. Gives the integral over the angle of
    /// the impulses at each edge.
    pub(super) fn fit(&mut self, pieces: &mut [Piece<T>]) -> [T; COLUMNS] {
        let terms = pieces.iter().map(|piece| piece.degree + 1).max().unwrap_or(0);
        self.fit_by_degree(pieces, terms, &mut |_, _, _| true)
    }

    /// The same, after the fits of each lower degree in turn. It stops at so many `terms`, or when `go_on` has seen enough
    /// of the degrees, their pieces and the misfits that they leave.
    pub(super) fn fit_by_degree(
        &mut self,
        pieces: &mut [Piece<T>],
        terms: usize,
        go_on: &mut GoOn<'_, T>,
    ) -> [T; COLUMNS] {
        let (series, top, first, impulses) = (self.series, self.top(), self.first(), self.impulses);
        let mut rest = &mut *self.memory;
        let [weights, targets, data, scratch] = [(); 4].map(|()| take(&mut rest, self.count));
        copy(targets, data);
        let mut qr = Qr::<T, COLUMNS>::new(data, rest);
        let mut push = |qr: &mut Qr<'_, T, COLUMNS>, fill: &dyn Fn(&mut [T], &mut [T])| {
            qr.push(|column| {
                fill(column, scratch);
                column.iter_mut().zip(weights.iter()).for_each(|(entry, &weight)| *entry *= weight);
            });
        };
        for piece in pieces.iter().skip(first) {
            for index in 0..impulses {
                let offset = (T::of_usize(2 * index + 1) - T::of_usize(impulses)) * T::of(LAYER) / top;
                push(&mut qr, &|column, _| impulse(series, series.angle(piece.start()) + offset, column));
            }
        }
        let (mut solution, strengths) = ([T::ZERO; COLUMNS], impulses * pieces.len().saturating_sub(first));
        pieces.iter_mut().for_each(|piece| piece.weights.fill(T::ZERO));
        for degree in 0..terms {
            for piece in pieces.iter().filter(|piece| piece.degree >= degree) {
                push(&mut qr, &|column, scratch| polynomial(series, piece, degree, column, scratch));
            }
            solution = qr.solve().map(|unknown| unknown * self.scale);
            let mut unknowns = solution.iter().skip(strengths);
            for lower in 0..=degree {
                let open = pieces.iter_mut().filter(|piece| piece.degree >= lower);
                open.zip(&mut unknowns).for_each(|(piece, &unknown)| set(&mut piece.weights, lower, unknown));
            }
            if !go_on(degree, pieces, qr.misfit() * self.scale) {
                break;
            }
        }
        let mut masses = [T::ZERO; COLUMNS];
        for (mass, strengths) in masses.iter_mut().zip(part(&solution, 0, strengths).chunks(impulses.max(1))) {
            *mass = strengths.iter().copied().sum();
        }
        masses
    }
}
