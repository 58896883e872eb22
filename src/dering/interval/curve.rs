//! A function on an interval without its ringing.

use core::fmt;

use crate::dering::report::{Report, Summary};
use crate::dering::sampled::Pieces;
use crate::edge::fit::singularity::Singularity;
use crate::edge::{EdgeList, Record};
use crate::reconstruct::singular::Singular;
use crate::reconstruct::stencil::Piece;
use crate::slices::at;
use crate::transform::{Basis, Domain};
use crate::{Error, Real};

/// The closed forms of the singularities with θ in (0, π), and of their mirror images.
#[derive(Clone, Copy)]
pub(super) struct Mirrored<'a, T> {
    pub singular: Singular<'a, T>,
    scale: T,
}

impl<'a, T: Real> Mirrored<'a, T> {
    /// For a series of `len` modes, fitted in units of `scale`.
    pub(super) fn new(singularities: &'a [Singularity<T>], len: usize, top_frequency: T, scale: T) -> Self {
        Self {
            singular: Singular { singularities, period: T::of_usize(2 * len), top_frequency, provisional: false },
            scale,
        }
    }

    pub(super) fn angles(&self) -> impl Iterator<Item = T> {
        self.singular.accepted().map(|singularity| singularity.position() * T::TAU / self.singular.period)
    }

    pub(super) fn at(&self, angle: T) -> T {
        let mut sum = [T::ZERO];
        let t = angle / T::TAU * self.singular.period;
        for place in [t, self.singular.period - t] {
            self.singular.add(place, T::ONE, self.scale, &mut sum);
        }
        sum[0]
    }
}

#[derive(Clone, Copy)]
pub(super) enum Body<'a, T> {
    Series {
        basis: Basis,
        remainder: &'a [T],
        singular: Mirrored<'a, T>,
    },
    /// The nodes are at x = -cos of the `angles`.
    Points {
        angles: &'a [T],
        pieces: Pieces<'a, T>,
    },
}

/// What [`IntervalDering`](super::IntervalDering) makes of a series: a function with sharp jumps.
#[derive(Clone, Copy)]
pub struct Curve<'a, T> {
    report: Report<'a, T>,
    domain: Domain<T>,
    body: Body<'a, T>,
}

impl<'a, T: Real> Curve<'a, T> {
    /// Moves the edges in the `list` from [-1, 1], where the `body` lives, to the `domain`.
    pub(super) fn new(mut list: EdgeList<'a, T>, summary: Summary<T>, domain: Domain<T>, body: Body<'a, T>) -> Self {
        for edge in list.edges_mut() {
            let uncertainty = edge.position_uncertainty / domain.pace(edge.position);
            edge.position_uncertainty = domain.half().min(uncertainty);
            edge.position = domain.outward(edge.position);
        }
        Self { report: Report::new(list, summary), domain, body }
    }

    /// The jumps, with their positions in x.
    pub fn report(&self) -> Report<'a, T> {
        self.report
    }

    /// The value at `x`. O(N).
    ///
    /// # Errors
    ///
    /// An `x` outside the domain.
    pub fn evaluate(&self, x: T) -> Result<T, Error> {
        let x = self.domain.coordinate(x)?;
        let value = match self.body {
            Body::Series { basis, remainder, singular } => basis.sum(remainder, x) + singular.at(x.acos()),
            Body::Points { angles, pieces } => {
                // The angle is all but linear in the index, so its own interpolant is inverted in a few steps.
                let angle = (-x).acos();
                let last = angles.len().saturating_sub(1);
                let gap = angles.partition_point(|&node| node <= angle).min(last).saturating_sub(1);
                let map = Piece {
                    record: Record { values: angles, periodic: false },
                    first: 0,
                    last: last as isize,
                    averages: false,
                    noise: T::ZERO,
                };
                let mut offset = T::ZERO;
                let width = at(angles, gap + 1) - at(angles, gap);
                for _ in 0..6 {
                    offset = (offset + (angle - map.at(gap as isize, offset).value) / width).max(T::ZERO).min(T::ONE);
                }
                pieces.value(gap, offset)
            }
        };
        crate::slices::finite(value)
    }
}

impl<T: Real> fmt::Debug for Curve<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Curve").field("report", &self.report()).finish_non_exhaustive()
    }
}
