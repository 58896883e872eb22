//! The height of an edge from the samples on its two sides, whatever happens in between.

use crate::Real;
use crate::edge::fit::knot::Place;
use crate::edge::fit::noise::Span;
use crate::edge::fit::tuning::{BETTER_LINE, SIDE_PARTS, SLOPED};
use crate::real::round;
use crate::slices::at;

/// The stretch from `near` to `far` samples on one side of an edge.
#[derive(Clone, Copy)]
pub(super) struct Side<T> {
    /// -1 for the left, and 1 for the right.
    pub sign: T,
    pub near: T,
    pub far: T,
}

/// What the two sides say.
pub(super) struct Step<T> {
    pub height: T,
    pub uncertainty: T,
    /// How much the samples scatter round lines that are too long to follow a crest.
    pub scatter: T,
    /// The change between the near ends of the sides.
    pub rise: T,
    /// The change that the steeper side would make by itself, between those near ends.
    pub drift: T,
    /// How far the samples near the edge go past those lines.
    pub overshoot: T,
}

impl<T: Real> Side<T> {
    /// A straight line through the samples from one share of the stretch to another: its value at the edge, their
    /// scatter round it, and its slope. The weights are a parabola, which ringing at the ends cannot tilt. Too few samples give a level.
    fn line(self, values: &[T], place: &Place<T>, from: T, to: T) -> (T, T, T) {
        let end = |share: T| round(place.offset + self.sign * (self.near + share * (self.far - self.near)));
        let (a, b, most) = (end(from), end(to), values.len() as i32 / 2);
        let span = Span { cell: place.cell, first: a.min(b).max(-most).min(most), last: a.max(b).min(most).max(-most) };
        let (middle, half) =
            (T::of_i32(span.first + span.last) * T::of(0.5), T::of_i32(span.last + 2 - span.first) * T::of(0.5));
        let ([mut total, mut sum, mut moment, mut spread, mut squares], mut base) = ([T::ZERO; 5], None);
        for (distance, index) in span.samples(values.len()) {
            let (t, value) = (T::of_i32(distance) - middle, at(values, index) - *base.get_or_insert(at(values, index)));
            let weight = half * half - t * t;
            (total, sum, squares) = (total + weight, sum + weight * value, squares + weight * value * value);
            (moment, spread) = (moment + weight * t * value, spread + weight * t * t);
        }
        let (mean, slope) = (sum / total, if half < T::of(0.5 * (SLOPED + 1.0)) { T::ZERO } else { moment / spread });
        let scatter = ((squares - mean * sum - slope * moment) / total).max(T::ZERO).sqrt();
        (base.unwrap_or(T::ZERO) + mean + slope * (place.offset - middle), scatter, slope)
    }
}

impl<T: Real> Step<T> {
    /// For an edge at `place`, in `values` whose noise has this `deviation`.
    ///
    /// Ringing spoils the near part of a side, and curvature the far part. So each side takes the line that fits best,
    /// and its difference from the next counts as uncertainty.
    pub(super) fn new(values: &[T], place: &Place<T>, sides: [Side<T>; 2], deviation: T) -> Self {
        let [mut height, mut variance, mut scatter, mut rise] = [T::ZERO; 4];
        let mut lines = [(T::ZERO, T::ZERO); 2];
        for (side, line) in sides.into_iter().zip(&mut lines) {
            let [short, near, far] =
                [(T::ZERO, T::of(SIDE_PARTS[0])), (T::ZERO, T::of(SIDE_PARTS[1])), (T::of(SIDE_PARTS[0]), T::ONE)]
                    .map(|(from, to)| side.line(values, place, from, to));
            let is_better = |this: T, that: T| this.max(deviation) < that * T::of(BETTER_LINE);
            let ((level, left, slope), other) = match (is_better(far.1, near.1), is_better(short.1, near.1.min(far.1)))
            {
                (_, true) => (short, (near.0 - short.0) * T::of(0.5)),
                (true, _) => (far, near.0 - far.0),
                _ => (near, near.0 - far.0),
            };
            *line = (level, slope);
            let left = left.max(deviation);
            (height, scatter) = (
                height + side.sign * level,
                scatter + near.1.min(far.1).max(deviation) * near.1.min(far.1).max(deviation),
            );
            variance += left * left + other * other * T::of(0.5);
            rise += side.sign * side.line(values, place, T::ZERO, T::ZERO).0;
        }
        let mut overshoot = T::ZERO;
        let reach = |side: Side<T>| round(side.sign * side.far.min(side.near + side.near));
        for (distance, index) in
            (Span { cell: place.cell, first: reach(sides[0]), last: reach(sides[1]) }).samples(values.len())
        {
            let t = T::of_i32(distance) - place.offset;
            let (level, slope) = lines[usize::from(t > T::ZERO)];
            let beyond = at(values, index) - level - slope * t;
            overshoot = overshoot.max(if (t > T::ZERO) == (height > T::ZERO) { beyond } else { -beyond });
        }
        let drift = lines[0].1.abs().max(lines[1].1.abs()) * (sides[0].near + sides[1].near);
        Self { overshoot, drift, height, uncertainty: variance.sqrt(), scatter: (scatter * T::of(0.5)).sqrt(), rise }
    }
}
