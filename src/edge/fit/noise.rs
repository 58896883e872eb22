//! The noise level, and the misfit near a place, from the envelope of the weighted residual.

use super::band::{Band, parts, parts_mut};
use super::singularity::Singularity;
use crate::Real;
use crate::edge::level::quantile;
use crate::real::round;
use crate::simd::vectorized;
use crate::slices::{at, clipped_mut, copy, part, set, tail, tail_mut};
use crate::transform::Plan;

/// A place's neighbourhood, in intervals to each side. It holds 98% of the energy of any one term.
pub(crate) const NEAR: f64 = 6.0;
/// Noise seldom leaves more energy than this in a neighbourhood, where it has about 7 degrees of freedom.
pub(crate) const QUIET: f64 = 24.0;
/// The energy of a term that is certain: six standard deviations.
pub(crate) const CERTAIN: f64 = 36.0;
/// The energy of a term that is worth fitting: three standard deviations.
pub(super) const TERM_PENALTY: f64 = 9.0;
/// The median of the envelope is taken at about this many places: enough for 15%.
const PLACES: usize = 96;

/// The envelope of the weighted residual, scaled so that it sums to the residual's energy.
///
/// A negative sign marks a place as *claimed*: it has been dealt with, or the model has changed there.
pub(crate) struct Envelope<'a, T> {
    values: &'a mut [T],
    pub highest: T,
}

/// The samples `first..=last` from `cell`.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub cell: usize,
    pub first: i32,
    pub last: i32,
}

impl Span {
    /// The `share` of the neighbourhood of `cell`.
    #[inline(never)]
    pub(crate) fn around<T: Real>(cell: usize, share: T, band: &Band<'_, T>) -> Self {
        let radius = round(share * T::of(NEAR) * band.blur).min((band.len as i32 - 1) / 2);
        Self { cell, first: -radius, last: radius }
    }

    /// The neighbourhood of a singularity, less what is nearer to one of the `others`.
    pub(crate) fn of<T: Real>(
        singularity: &Singularity<T>,
        share: T,
        others: &[Singularity<T>],
        band: &Band<'_, T>,
    ) -> Self {
        let span =
            Self::around(singularity.place.cell, share + singularity.rounding(band) / (band.blur * T::of(NEAR)), band);
        others.iter().fold(span, |span, other| span.short_of(other, band))
    }

    /// The part that is nearer to its own cell than to a `singularity`.
    pub(crate) fn short_of<T: Real>(self, singularity: &Singularity<T>, band: &Band<'_, T>) -> Self {
        match round(band.short_way(T::of_usize(singularity.place.cell) - T::of_usize(self.cell))) {
            apart @ 1.. => Self { last: self.last.min(apart / 2), ..self },
            apart @ ..0 => Self { first: self.first.max((apart + 2).div_euclid(2).min(0)), ..self },
            0 => self,
        }
    }

    /// Each sample's distance from the cell, and its index round a period of `len`.
    pub(crate) fn samples(self, len: usize) -> impl Iterator<Item = (i32, usize)> {
        (self.first..self.last + 1).map(move |distance| (distance, wrap(self.cell, distance, len)))
    }
}

/// The index `distance` from `cell`, round a period of `len`, for |`distance`| ≤ `len`.
pub(crate) fn wrap(cell: usize, distance: i32, len: usize) -> usize {
    let index = cell.wrapping_add_signed(distance as isize);
    if index < len { index } else { index.wrapping_add(len).checked_rem(len).unwrap_or(0) }
}

impl<'a, T: Real> Envelope<'a, T> {
    /// Transforms the `residual` into `row`.
    #[inline(never)]
    pub(crate) fn new(band: &Band<'_, T>, residual: &[T], plan: &mut Plan<'_, T>, row: &'a mut [T]) -> Self {
        row.fill(T::ZERO);
        let from = parts(residual, &band.modes());
        let to = parts_mut(row, &band.modes());
        copy(from.0, to.0);
        copy(from.1, to.1);
        plan.inverse(row);
        // The band is centred near half its top frequency, so these lags are a quarter period: in quadrature.
        let len = row.len();
        let signal = plan.scratch();
        let lag = (round(band.stretch) as usize).min(len / 4);
        let scale = T::of(0.125) / T::of_usize(len);
        copy(row, signal);
        let power = |left: T, middle: T, right: T| ((middle + middle) * middle + left * left + right * right) * scale;
        for cell in (len - lag..len + lag).map(|cell| wrap(cell, 0, len)) {
            let beside = |distance: i32| at(signal, wrap(cell, distance, len));
            set(row, cell, power(beside(-(lag as i32)), beside(0), beside(lag as i32)));
        }
        let highest = vectorized(
            #[cfg_attr(optimised, inline(always))]
            || {
                let triples = signal.iter().zip(tail(signal, lag)).zip(tail(signal, 2 * lag));
                for (value, ((&left, &middle), &right)) in tail_mut(row, lag).iter_mut().zip(triples) {
                    *value = power(left, middle, right);
                }
                T::largest_magnitude(row)
            },
        );
        Self { values: row, highest }
    }

    /// The mean that noise would have whose median is the envelope's, at least `floor`.
    #[inline(never)]
    pub(crate) fn typical(&self, floor: T, scratch: &mut [T]) -> T {
        let stride = (self.values.len() / PLACES) | 1;
        let chosen = clipped_mut(scratch, 0, self.values.len() / stride);
        for (index, value) in chosen.iter_mut().enumerate() {
            *value = at(self.values, index * stride);
        }
        // An exponential's median is ln 2.
        quantile(chosen, T::of(0.5), floor * T::of(0.5), self.highest) * T::of(core::f64::consts::LOG2_E)
    }

    /// The energy in a `span`, and its centroid from the span's cell.
    pub(crate) fn weigh(&self, span: Span) -> (T, T) {
        let mut sum = T::MIN_POSITIVE;
        let mut moment = T::ZERO;
        for (distance, index) in span.samples(self.values.len()) {
            let value = at(self.values, index).abs();
            sum += value;
            moment += value * T::of_i32(distance);
        }
        (sum, moment / sum)
    }

    pub(crate) fn claim(&mut self, span: Span) {
        for (_, index) in span.samples(self.values.len()) {
            set(self.values, index, -at(self.values, index).abs());
        }
    }

    pub(crate) fn is_claimed(&self, cell: usize) -> bool {
        at(self.values, cell) < T::ZERO
    }

    /// The first unclaimed peak above `level`, from `start` on. A peak is the highest value within `radius`.
    #[inline(never)]
    pub(crate) fn next_peak(&self, start: usize, level: T, radius: Span) -> Option<usize> {
        let len = self.values.len();
        let is_peak = |cell: usize, value: T| {
            Span { cell, ..radius }.samples(len).all(|(_, other)| at(self.values, other).abs() <= value)
        };
        (start..)
            .zip(part(self.values, start, len))
            .find(|&(cell, &value)| value > level && is_peak(cell, value))
            .map(|(cell, _)| cell)
    }
}
