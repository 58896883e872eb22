//! What the samples themselves say about a correction, and about the noise.

use crate::Real;
use crate::edge::fit::knot::Knot;
use crate::edge::fit::model::Model;
use crate::edge::fit::noise::{Span, wrap};
use crate::edge::fit::tuning::{CLOSE, INSPECTED, INSPECTED_SHARE, NEAR, OVER_QUIETEST, QUIET_SAMPLES, SIDE};
use crate::linalg::dot;
use crate::linalg::ldl::{Ldl, packed_index};
use crate::real::round;
use crate::slices::{at, part_mut};

/// Stands for no neighbour.
const FAR: f64 = 1e6;

/// The two parts of the corrected signal, at the samples.
#[derive(Clone, Copy)]
pub(super) struct Evidence<'a, T> {
    pub remainder: &'a [T],
    pub closed: &'a [T],
}

/// The samples round a knot, measured from a signal that is a cubic but for jumps in its value and slope there, and at its
/// nearest close neighbour. That is fitted to the corrected samples afresh, so it does not share the model's errors.
#[derive(Default)]
pub(super) struct Inspection<T> {
    /// How far they go past the side that they are on, and turn back.
    pub overshoot: T,
    /// The largest error that the correction would leave; the sum of the squares, and its degrees of freedom.
    pub error: T,
    pub squares: T,
    pub freedom: T,
    /// By how much the two sides make the jump higher or lower than the model does.
    pub height_error: T,
    /// How far the correction would go past their own least or greatest.
    pub new_extreme: T,
}

impl<T: Real> Inspection<T> {
    pub(super) fn new(knot: &Knot<T>, model: &Model<'_, T>, evidence: Evidence<'_, T>) -> Self {
        let (band, before) = (&model.band, &*model.residual);
        let radius = (T::of_usize(band.top) * T::of(INSPECTED_SHARE)).max(T::of(INSPECTED[0])).min(T::of(INSPECTED[1]));
        let (mut span, mut neighbour) = (Span::of(knot, radius * T::of(1.0 / NEAR), &[], band), T::of(FAR));
        for other in model.knots.all().iter().filter(|other| other.is_singular() && !core::ptr::eq(*other, knot)) {
            let apart = band.short_way(other.position() - knot.position());
            if apart.abs() < T::of(CLOSE) * band.stretch {
                neighbour = if apart.abs() < neighbour.abs() { apart } else { neighbour };
            } else if apart > T::ZERO {
                span.last = span.last.min(round(apart - T::of(SIDE[0]) * band.stretch));
            } else {
                span.first = span.first.max(round(apart + T::of(SIDE[0]) * band.stretch));
            }
        }
        let (count, unknowns) = (span.last + 1 - span.first, if neighbour < T::of(FAR) { 8 } else { 6 });
        let basis = |distance: i32| {
            let (t, unit) = (T::of_i32(distance) - knot.place.offset, T::ONE / T::of_i32(count));
            let [side, other] = [t, t - neighbour].map(|t| if t < T::ZERO { -T::ONE } else { T::ONE });
            let (t, u) = (t * unit, (t - neighbour) * unit);
            [T::ONE, side, t, side * t, t * t, t * t * t, other, other * u]
        };
        let (mut matrix, mut weights, base) =
            ([T::ZERO; packed_index(8, 0)], [T::ZERO; 8], at(evidence.remainder, span.cell));
        let (mut low, mut high, mut backswing, mut result) = (T::MAX, -T::MAX, T::ZERO, Self::default());
        for (distance, index) in span.samples(band.len) {
            let (values, mut entries) = (basis(distance), matrix.iter_mut());
            for (row, (weight, &value)) in weights.iter_mut().zip(&values).enumerate().take(unknowns) {
                *weight += value * (at(evidence.remainder, index) - base);
                values.iter().take(row + 1).zip(&mut entries).for_each(|(&other, entry)| *entry += value * other);
            }
            (low, high) = (low.min(at(before, index)), high.max(at(before, index)));
        }
        let weights = part_mut(&mut weights, 0, unknowns);
        Ldl::factor(&mut matrix, unknowns).solve(weights);
        let (own, sign) = (Span::of(knot, T::of(2.0), model.knots.all(), band), knot.size() / knot.size().abs());
        for (distance, index) in span.samples(band.len) {
            let (values, remainder, closed) =
                (basis(distance), at(evidence.remainder, index), at(evidence.closed, index));
            let smooth = base + dot(weights, &values);
            result.error = result.error.max((remainder - smooth).abs());
            result.squares += (remainder - smooth) * (remainder - smooth);
            result.new_extreme = result.new_extreme.max(remainder + closed - high).max(low - remainder - closed);
            if own.first <= distance && distance <= own.last {
                result.overshoot = result.overshoot.max((at(before, index) - closed - smooth) * values[1] * sign);
                backswing =
                    backswing.max((at(before, wrap(index, -round(band.stretch), band.len)) - at(before, index)) * sign);
            }
        }
        let (freedom, height_error) =
            (T::of_i32(count - unknowns as i32).max(T::ZERO), at(weights, 1).abs() * T::of(2.0));
        Self { overshoot: result.overshoot.min(backswing), freedom, height_error, ..result }
    }
}

/// The most noise that the quietest stretch of the `samples` allows. Where edges fill the record or the band is narrow,
/// their misfit passes for noise in the band, and this tells the two apart.
#[inline(never)]
pub(super) fn quietest<T: Real>(samples: &[T]) -> T {
    let mut least = T::MAX;
    for stretch in
        samples.chunks((samples.len() / 24).max(QUIET_SAMPLES)).filter_map(|chunk| chunk.get(..QUIET_SAMPLES))
    {
        // Differences of neighbours are blind to a narrow band, and those over two samples to ringing at Nyquist.
        for lag in [1, 2] {
            let count = QUIET_SAMPLES - 6 * lag;
            let sixth = |first: usize| {
                let value = |index: usize| at(stretch, first + index * lag);
                value(0) + value(6) - T::of(6.0) * (value(1) + value(5)) + T::of(15.0) * (value(2) + value(4))
                    - T::of(20.0) * value(3)
            };
            // The mean size of a sixth difference is 24.3 deviations.
            let sum: T = (0..count).map(|first| sixth(first).abs()).sum();
            least = least.min(sum / T::of_usize(count) * T::of(OVER_QUIETEST / 24.3));
        }
    }
    least
}
