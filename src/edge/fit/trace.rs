//! The weighted residual as a function of position, which shows where the fit is poor.

use super::Fit;
use super::band::{parts, parts_mut};
use crate::Real;
use crate::edge::level::quantile;
use crate::simd::vectorized;
use crate::slices::{at_or_zero, clipped, clipped_mut, set_if_inside};
use crate::transform::Plan;

/// Noise passes this many times the mean of its envelope once in about 400 000 independent places.
const PEAK: f64 = 13.0;
/// A residual this much stronger at the low end of the band is not white noise.
pub(super) const COLOURED: f64 = 2.7;
/// A band with fewer degrees of freedom has no quiet place between two jumps.
const CRAMPED: f64 = 24.0;
/// A knot's neighbourhood, to each side, in units of the band's resolution.
pub(super) const NEAR: f64 = 4.0;

/// The envelope of the weighted residual, scaled so that it sums to the residual's energy.
pub(super) struct Trace<'a, T> {
    pub envelope: &'a mut [T],
    pub highest: T,
    /// Noise stays under this.
    pub threshold: T,
    radius: usize,
}

impl<T: Real> Trace<'_, T> {
    /// The envelope `distance` samples from `cell`, round the period.
    #[inline(never)]
    pub(super) fn at(&self, cell: usize, distance: isize) -> T {
        let len = self.envelope.len();
        at_or_zero(self.envelope, (cell + len).wrapping_add_signed(distance).checked_rem(len).unwrap_or(0)).abs()
    }

    /// The energy near `cell`.
    #[inline(never)]
    pub(super) fn near(&self, cell: usize) -> T {
        let radius = self.radius as isize;
        (-radius..radius + 1).map(|distance| self.at(cell, distance)).sum()
    }
}

impl<T: Real> Fit<'_, T> {
    /// Whether the knots' neighbourhoods fill so much of the record that their misfit can pass for noise.
    pub(super) fn is_covered(&self) -> bool {
        T::of_usize(self.knots.count) * T::of(7.0 * NEAR) * self.band.blur() > T::of_usize(self.band.len)
    }

    /// Transforms the residual, using `row`, and measures the noise where it is quiet.
    #[inline(never)]
    pub(super) fn trace<'t>(&mut self, plan: &mut Plan<'_, T>, row: &'t mut [T]) -> Trace<'t, T> {
        let (modes, len) = (self.band.modes(), T::of_usize(self.band.len));
        row.fill(T::ZERO);
        let (re, im) = parts_mut(row, &modes);
        let (from, tapers) = (parts(self.spectrum, &modes), self.band.tapers(&modes));
        let scale = T::of(0.25) / len;
        vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                for (to, from) in [(re, from.0), (im, from.1)] {
                    for ((to, &from), &taper) in to.iter_mut().zip(from).zip(tapers) {
                        *to = from * taper;
                    }
                }
            },
        );
        plan.inverse(row);
        // The band is centred near half its top frequency, so these lags are a quarter period: in quadrature.
        let lag = (self.band.stretch + T::of(0.4)).to_index().min(self.band.len / 4);
        let squares = plan.scratch();
        let highest = vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                for (square, &value) in squares.iter_mut().zip(row.iter()) {
                    *square = value * value * scale;
                }
                let (count, half) = (row.len(), T::of(0.5));
                let sides = squares.iter().zip(clipped(squares, 2 * lag, count));
                for ((sum, &middle), (&left, &right)) in
                    clipped_mut(row, lag, count).iter_mut().zip(clipped(squares, lag, count)).zip(sides)
                {
                    *sum = middle + half * (left + right);
                }
                for cell in (0..lag).chain(count - lag..count) {
                    let wrapped = |cell: usize| at_or_zero(squares, cell.checked_rem(count).unwrap_or(0));
                    set_if_inside(
                        row,
                        cell,
                        wrapped(cell) + half * (wrapped(cell + lag) + wrapped(cell + count - lag)),
                    );
                }
                T::largest_magnitude(row)
            },
        );
        self.spend(7);

        let per_variance = self.band.freedom() / len;
        let peak = T::of(PEAK) * per_variance;
        self.noise = self.variance;
        let colour = self.colour;
        if highest > peak * self.variance * T::of(0.7) || colour > T::of(COLOURED) || self.is_covered() {
            // Knots leave holes in the envelope, so its middle lies higher up. An exponential's median is ln 2.
            let share = T::ONE - T::of(0.5) * self.freedom() / self.band.freedom();
            let median = quantile(row, share.min(T::of(0.7)), self.floor * per_variance * T::of(0.5), highest);
            let mut level = median * T::of(1.0 / 0.69);
            if colour > T::of(COLOURED) && highest < T::of(PEAK) * level {
                // Knots so dense that they make the median still leave gaps. The lowest fifth of noise is at 0.22 of
                // its mean; the estimate is doubled because it is rough.
                level = level.min(quantile(row, share - T::of(0.3), median * T::of(1e-4), median) * T::of(2.0 / 0.22));
            }
            self.noise = (level / per_variance).min(self.variance).max(self.floor);
            self.spend(6);
        }
        // In a very short record two jumps fill the envelope, and neither stands out. Their trial will judge them.
        let lenient = colour > T::of(COLOURED) && self.knots.count == 0 && self.band.freedom() < T::of(CRAMPED);
        let peak = if lenient { peak * T::of(0.1) } else { peak };
        let radius = (T::of(NEAR) * self.band.blur() + T::of(0.5)).to_index().min(self.band.len / 4);
        Trace { envelope: row, highest, threshold: peak * self.noise, radius }
    }
}
