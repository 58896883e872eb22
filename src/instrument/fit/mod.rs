//! The fit of one edge to the samples round it, from which all ringing known so far has been taken.

pub(super) mod record;
mod search;
pub(super) mod sums;

use crate::edge::rule;
use crate::instrument::response::profile::Profile;
use crate::instrument::response::shape::{Shape, Step, weigh};
use crate::instrument::tuning::{CORRECTED, SLOPED, SPLINE_ERROR};
use crate::slices::at_or_zero;
use crate::{Edge, Real};
use sums::{Sums, sums_len};

/// It takes their curvature too if both have this many.
const CURVED: i32 = 13;
/// The longest rise that is corrected, in samples. Beyond it the search takes one edge, or its ringing, for several.
const LONGEST_RISE: f64 = 9.0;
/// The longest move of one Gauss-Newton step, in rise times.
const LONGEST_MOVE: f64 = 0.4;
/// The most terms in a fit: the height, the place, the level, and a slope and a curvature for each side.
pub(super) const TERMS: usize = 7;
/// The length of the sums of a fit with all terms, and of one without curvature.
pub(super) const CURVES: usize = sums_len(TERMS);
pub(super) const LINES: usize = sums_len(5);
/// Time is counted in this many samples, which keeps the terms of one size.
const TIME_UNIT: f64 = 16.0;

/// The samples from `start` to `end` round an edge. Sample i is at i & `mask` in the `values`.
#[derive(Clone, Copy)]
pub(super) struct Window<'a, T> {
    pub values: &'a [T],
    pub mask: usize,
    pub start: i32,
    pub end: i32,
}

impl<T: Real> Window<'_, T> {
    /// Gives `take` a row for each sample: what the `step` leaves of it, in units of its height, and then the terms.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn rows(&self, shape: &Shape<'_, T>, step: &Step<T>, mut take: impl FnMut([T; TERMS + 1])) {
        let phase = shape.phase(step.offset);
        let j = self.start.wrapping_sub(step.cell);
        let value = phase.value();
        let slope = phase.slope();
        let sample = |index: i32| at_or_zero(self.values, index as usize & self.mask);
        let base = sample(self.start);
        let scale = T::ONE / step.height;
        let mut time = (T::of_i32(j) - step.offset) / T::of(TIME_UNIT);
        let bend = step.bend * scale * T::of(TIME_UNIT);
        for j in j..self.end.wrapping_sub(step.cell) {
            let Some(four) = shape.four(phase.first.wrapping_add(j.wrapping_mul(2))) else { break };
            let (ramp, ideal) = if j > 0 { (time, T::ONE + bend * time) } else { (T::ZERO, T::ZERO) };
            let rest = (sample(step.cell.wrapping_add(j)) - base) * scale - ideal;
            take([rest, weigh(&value, four), weigh(&slope, four), T::ONE, time, ramp, time * time, ramp * ramp]);
            time += T::of(1.0 / TIME_UNIT);
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn sums<const LEN: usize>(&self, shape: &Shape<'_, T>, step: &Step<T>) -> Sums<T, LEN> {
        let mut sums = Sums::ZERO;
        self.rows(shape, step, |row| sums.add(row));
        sums
    }
}

/// The result of one Gauss-Newton step. All but the step itself is in units of its height.
#[derive(Clone, Copy)]
pub(super) struct Fit<T> {
    pub step: Step<T>,
    /// The sum of squares that is left, and its degrees of freedom.
    pub squares: T,
    pub freedom: T,
    /// Whether the step was short enough for that sum to hold.
    pub settled: bool,
    /// The variances of the height and of the place for a misfit of variance 1.
    pub gains: [T; 2],
}

impl<T: Real> Fit<T> {
    /// That of a step with too few samples.
    pub(super) const fn failed(step: Step<T>) -> Self {
        Self { step, squares: T::ZERO, freedom: T::ZERO, settled: false, gains: [T::ZERO; 2] }
    }

    /// Refits `step` with as many terms as the `window` bears, and as `LEN` holds: [`CURVES`] or [`LINES`].
    pub(super) fn new<const LEN: usize>(profile: &Profile<'_, T>, window: Window<'_, T>, step: Step<T>) -> Self {
        let before = step.cell.wrapping_sub(window.start) + 1;
        let after = window.end.wrapping_sub(step.cell) - 1;
        let terms = match before.min(after) {
            ..1 => return Self::failed(step),
            CURVED.. if LEN == CURVES => TERMS,
            SLOPED.. => 5,
            _ if LEN == CURVES && before + after > SLOPED => 4,
            _ => 3,
        };
        let sums = window.sums::<LEN>(&profile.shape, &step).eliminate(terms);
        let [_, growth, lag, _, _, bend, ..] = sums.solution();
        let squares = sums.misfit();
        if !(squares + growth + lag + bend).is_finite() {
            return Self::failed(step);
        }

        let longest = profile.rise * T::of(LONGEST_MOVE);
        let size = (T::ONE + growth).max(T::of(0.3)).min(T::of(3.0));
        let by = (-lag / size).max(-longest).min(longest);
        let bend = if terms >= 5 { step.bend + bend * step.height / T::of(TIME_UNIT) } else { T::ZERO };
        Self {
            step: Step { height: step.height * size + step.bend * by, bend, ..step.moved(by) },
            squares,
            freedom: T::of_i32(before + after - terms as i32),
            settled: by.abs() < longest * T::of(0.5) && growth.abs() < T::of(0.3),
            gains: sums.variances(),
        }
    }

    /// The variance of the misfit.
    pub(super) fn variance(&self) -> T {
        self.squares / self.freedom.max(T::ONE)
    }

    /// The sum of squares beyond what this deviation of `noise` could leave: four deviations above its mean, with the
    /// noise itself known to 15%.
    pub(super) fn excess(&self, noise: T) -> T {
        let noise = noise / self.step.height;
        self.squares - noise * noise * (T::of(2.0) * self.freedom + T::of(16.0))
    }

    /// Whether the edge is high enough to ring, and rings as the response says.
    pub(super) fn explains(&self, profile: &Profile<'_, T>, noise: T) -> bool {
        let high = self.step.height.abs() > noise * T::of(CORRECTED);
        let resolved = profile.rise <= T::of(LONGEST_RISE) && self.freedom >= T::ONE;
        high && self.settled && resolved && rule::explains(self.excess(noise), profile.ringing)
    }

    /// Whether the fit leaves only the `noise` and the error that any table has.
    pub(super) fn is_exact(&self, noise: T) -> bool {
        let floor = noise + self.step.height.abs() * T::of(SPLINE_ERROR);
        self.excess(floor) <= T::ZERO
    }

    /// Whether the misfit is small beside the ringing, even if none of it is noise.
    pub(super) fn is_close(&self, profile: &Profile<'_, T>) -> bool {
        rule::explains(self.squares, profile.ringing)
    }

    /// The edge, with its position counted from its cell. Its uncertainties count the misfit, or the `noise` if that is
    /// more, and the error of the response.
    pub(super) fn edge(&self, profile: &Profile<'_, T>, noise: T) -> Edge<T> {
        let Step { offset, height, .. } = self.step;
        let error = profile.uncertainty * profile.uncertainty;
        let variance = self.variance().max((noise / height) * (noise / height));
        let deviation = |gain: T| (gain * variance + error * (T::ONE + gain)).rough_sqrt();
        let position_uncertainty = deviation(self.gains[1]);
        let height_uncertainty = deviation(self.gains[0]) * height.abs();
        Edge { position: offset, height, position_uncertainty, height_uncertainty }
    }
}

/// The sample nearest to the `edge` in this `cell`, and what puts it between the edge's two sides if it is too close to
/// know its own.
pub(super) fn blend<T: Real>(cell: i32, edge: &Edge<T>) -> (i32, T) {
    let right = edge.position > T::of(0.5);
    let distance = if right { T::ONE - edge.position } else { edge.position };
    let share = T::ZERO.max(T::of(0.5) - distance / (edge.position_uncertainty * T::of(4.0)));
    (cell.wrapping_add(i32::from(right)), edge.height * if right { -share } else { share })
}
