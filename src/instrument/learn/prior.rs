//! What is expected of a step response, which settles what the edges leave open.
//!
//! They leave two things open: a slow tail, which looks like the curvature of the signal, and the shape between the
//! phases at which edges were sampled. So the response, its fast part and its slow part are each expected to be those
//! of the ideal step, to within how much that part is seen to swing nearby.

use super::equations::Equations;
use crate::Real;
use crate::linalg::dot;
use crate::real::powi;
use crate::slices::at_or_zero;

/// Before anything is known, the ringing is expected to start at this share of the step, and to fall as 1/t.
const BLIND: f64 = 0.3;
/// The coefficients to each side that show how much the response rings: half a period of a slow resonance.
const NEARBY: usize = 8;
/// The variance expected, over the one seen. It is under 2, so that what is only noise dies out round by round.
const ALLOWANCE: f64 = 1.5;
/// No coefficient is held closer than this share of what the edges alone would tell of it.
const FLOOR: f64 = 0.2;
/// Filters, in thousandths. A fourth difference, which passes what is too fast to be sampled.
const ROUGH: [i32; 5] = [1000, -4000, 6000, -4000, 1000];
/// A Hann window of seven samples, which stops the ringing of converters' filters.
const SLOW: [i32; 13] = [7, 27, 56, 87, 116, 136, 142, 136, 116, 87, 56, 27, 7];
/// The window of [`SLOW`] lets through the ringing of a response that takes this long to rise. Of a faster one it
/// passes much less, down to this share of the variance.
const SLOW_RISE: f64 = 2.2;
const LEAST_SLOW: f64 = 0.1;

/// A table that is being learnt.
#[derive(Clone, Copy)]
pub(super) struct Prior<'a, T> {
    pub table: &'a [T],
    /// The index at which it passes one half.
    pub centre: usize,
    /// The first guess of its rise time, and whether nothing else is known of it.
    pub rise: T,
    pub blind: bool,
}

/// The variance of `values` about their mean.
pub(super) fn variance<T: Real>(values: &[T]) -> T {
    let count = T::of_usize(values.len().max(1));
    let mean = values.iter().copied().sum::<T>() / count;
    values.iter().map(|&value| (value - mean) * (value - mean)).sum::<T>() / count
}

impl<T: Real> Prior<'_, T> {
    /// Adds the prior for samples that misfit by this `deviation`, and give a coefficient this `error`.
    pub(super) fn add_to(&self, equations: &mut Equations<'_, T>, deviation: T, error: T) {
        let variance = deviation * deviation;
        let floor = error * error * T::of(FLOOR * FLOOR);
        self.add_part(equations, [1000], variance, floor, |fall, _| fall);
        self.add_part(equations, ROUGH, variance, floor, |fall, rise| fall * T::of(2.0) / rise);
        let slow = powi(self.rise / T::of(SLOW_RISE), 8).min(T::of(2.0)).max(T::of(LEAST_SLOW));
        self.add_part(equations, SLOW, variance / slow, floor, |fall, _| fall * fall * T::of(2.0));
    }

    /// Expects the part of the table that a `filter` passes to be that of the ideal step. While nothing is known,
    /// `blind` gives the deviation from the fall of 1/t and the rise time.
    fn add_part<const K: usize>(
        &self,
        equations: &mut Equations<'_, T>,
        filter: [i32; K],
        variance: T,
        floor: T,
        blind: impl Fn(T, T) -> T,
    ) {
        let filter = filter.map(|tap| T::of_i32(tap) * T::of(1e-3));
        let len = self.table.len() as i32;
        let floor = floor * dot(&filter, &filter);
        let centre = self.centre as i32;
        let through = |index: i32, value: &dyn Fn(i32) -> T| {
            filter.iter().zip(index - K as i32 / 2..).map(|(&tap, index)| tap * value(index)).sum::<T>()
        };
        let part = |index: i32| through(index, &|index| at_or_zero(self.table, index.min(len - 1) as usize));
        let mut nearby: [T; 2 * NEARBY + 1] = core::array::from_fn(|lag| part(lag as i32 - NEARBY as i32));
        for index in 0..len {
            let rise = self.rise;
            let seen = self::variance(&nearby) * T::of(ALLOWANCE);
            let expected = if !self.blind {
                seen
            } else {
                let size = T::of(BLIND) * blind(rise / (rise + T::of_i32((index - centre).abs()) * T::of(0.5)), rise);
                size * size
            };
            let ideal = filter.iter().copied().sum::<T>() * T::of(0.5) * T::of_i32(1 + (index - centre).signum());
            equations.add_row(variance / (expected + floor), index - K as i32 / 2, &filter, ideal - nearby[NEARBY]);
            nearby = core::array::from_fn(|lag| {
                nearby.get(lag + 1).copied().unwrap_or_else(|| part(index + 1 + NEARBY as i32))
            });
        }
    }
}
