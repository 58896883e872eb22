//! The adaptive mollifier of Tadmor and Tanner (2002).
//!
//! It smooths a series with a kernel that reaches as far as the nearest edge, and no further. It assumes nothing about
//! the pieces, so fans and corners survive it, and the error falls root-exponentially with the distance from the edges.
//! It keeps the lowest three fifths of the modes. Setting up costs O(N²), and a value O(1).

use crate::real::cis;
use crate::reconstruct::wrap;
use crate::slices::{at, part_mut};
use crate::transform::{Series, packed};
use crate::{Edge, Error, Real};

/// The series at every half cell.
pub(super) const ROWS: usize = 2;
/// The paper's κ = 1/√e: the share of the modes that the kernel passes.
const KAPPA: f64 = 0.606_530_659_712_633_4;
/// The paper's c in the window exp(ct²/(t² − 1)).
const LOCALISER: f64 = 10.0;
/// A window of this half-width, in cells, is exact to the rounding of `f64`.
const WIDEST: f64 = 160.0;

/// The `series` at every half cell of a period, or from one end of an interval to the other.
pub(super) fn sample_half_cells<'a, T: Real>(series: &Series<'_, T>, rows: &'a mut [T]) -> &'a [T] {
    let samples = part_mut(rows, 0, series.cell_count() + series.modes.len());
    samples.iter_mut().enumerate().for_each(|(j, place)| *place = series.at_cell(T::of(0.5) * T::of_usize(j)));
    series.sample(samples);
    samples
}

/// The half cells strictly between two places in cells, each with its sample. A period wraps round.
pub(super) fn half_cells<T: Real>(samples: &[T], [start, end]: [T; 2]) -> impl Iterator<Item = (T, T)> {
    let (first, last) = ((start + start).floor().to_i32() + 1, -(-(end + end)).floor().to_i32());
    let sample = move |j: i32| at(samples, j.checked_rem_euclid(samples.len() as i32).unwrap_or(0) as usize);
    (first..last).map(move |j| (T::of(0.5) * T::of_i32(j), sample(j)))
}

/// A series, smoothed between its edges.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mollified<'a, T> {
    pub(super) series: Series<'a, T>,
    pub(super) edges: &'a [Edge<T>],
    pub(super) samples: &'a [T],
    /// Within this many cells of an edge or an end the series stays as it is; a cell further it is all mollified.
    pub(super) narrowest: T,
}

impl<T: Real> Mollified<'_, T> {
    /// Refuses a position outside an interval, and brings any other into the first period.
    pub(super) fn inside(&self, position: T) -> Result<T, Error> {
        match self.series.period() {
            Some(period) => packed::check_position(position).map(|()| wrap(position, period)),
            None => self.series.domain.coordinate(position).map(|_| position),
        }
    }

    /// The discrete convolution with the windowed Dirichlet kernel, scaled to a mass of 1.
    pub(super) fn at(&self, position: T) -> T {
        let (series, half) = (&self.series, T::of(0.5));
        let (cell, cells) = (series.cell(position), T::of_usize(series.cell_count()));
        let widest = if series.basis.is_some() { cell.min(cells - cell) } else { half * cells }.min(T::of(WIDEST));
        let reach = self.edges.iter().fold(widest, |reach, edge| reach.min(series.gap(position, edge.position)));
        let share = reach - self.narrowest;
        if share <= T::ZERO {
            return series.at(position);
        }
        let (order, mut sum, mut mass) = (T::of(KAPPA) * reach + half, T::ZERO, T::ZERO);
        for (place, sample) in half_cells(self.samples, [cell - reach, cell + reach]) {
            let t = (place - cell) / reach;
            let below = cis(T::of(0.25) * t).im;
            let dirichlet = if t.abs() > T::EPSILON { cis(half * order * t).im / below } else { order + order };
            let weight = dirichlet * (T::of(-LOCALISER) * t * t / (T::ONE - t * t).max(T::EPSILON)).exp();
            (sum, mass) = (sum + weight * sample, mass + weight);
        }
        if share < T::ONE { share * (sum / mass) + (T::ONE - share) * series.at(position) } else { sum / mass }
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use core::f64::consts::{E, TAU};
    use std::vec;
    use std::vec::Vec;

    use super::*;
    use crate::{Complex, heap};

    /// Over a period of 1, exp(x) has the modes (e − 1)/(1 − 2πik), and a jump at 0.
    fn with_exponential<R>(len: usize, check: impl FnOnce(&Mollified<'_, f64>) -> R) -> R {
        let (mut series, mut rows) = (heap::FourierSeries::new(len).unwrap(), vec![0.0; ROWS * len]);
        let modes: Vec<_> = (0..len.div_ceil(2)).map(|k| (E - 1.0) / Complex::new(1.0, -TAU * k as f64)).collect();
        series.set_modes(&modes).unwrap();
        let series = Series::fourier(&series);
        let samples = sample_half_cells(&series, &mut rows);
        check(&Mollified { series, edges: &[Edge::new(0.0, 0.0)], samples, narrowest: 2.0 })
    }

    #[test]
    fn the_error_away_from_the_edge_falls_faster_than_any_power() {
        let errors = [33, 64, 128, 256].map(|len| {
            with_exponential(len, |smooth| {
                let places = (30..70).map(|i| f64::from(i) / 100.0);
                places
                    .map(|x| (smooth.at(smooth.inside((x - 3.0) * len as f64).unwrap()) - x.exp()).abs())
                    .fold(0.0, f64::max)
            })
        });
        let gains: Vec<f64> = errors.windows(2).map(|pair| pair[0] / pair[1]).collect();
        assert!(gains[0] > 8.0 && gains[2] > 4.0 * gains[0] && errors[3] < 1e-9, "{errors:?}");
    }

    #[test]
    fn beside_an_edge_the_series_stays() {
        with_exponential(64, |smooth| {
            assert!([1.5, 62.5].iter().all(|&position| Ok(smooth.at(position)) == smooth.series.evaluate(position)));
            assert!(smooth.inside(f64::NAN).is_err());
        });
    }
}
