//! Measures the ringing that a record has, at any period and with no list of its edges.
//!
//! A *swing* runs from one turning point to the next. A large swing out of a calm stretch is an edge. If a smaller one follows
//! at once, the edge rings: behind a resonance the ratio of the two is the overshoot, and their middles are half a period apart.

use core::ops::Range;

use crate::edge::level::Noise;
use crate::edge::{Bounds, EdgeList, Record};
use crate::{Edge, Real};

/// A turning point is one if the samples then go back by this many deviations of the noise, and this share of their span.
const TURN_DEVIATIONS: f64 = 8.0;
const TURN_SHARE: f64 = 0.02;
/// A swing is large from this share of the span, and this many times what makes a turn.
const LARGE: f64 = 0.25;
const LARGE_TURNS: f64 = 2.0;
/// A swing follows another at once if their middles are within this many times the first one's rise. A sine's are 3, and
/// those at the start of a burst 4.8.
const AT_ONCE: f64 = 5.0;
/// The swing just before an edge has less than this share of it. What rings ahead of an ideal filter's has 0.13.
const CALM: f64 = 0.25;
/// The overshoots that count. A smaller one is harmless, and after a larger one the level has not changed: that is a pulse.
const OVERSHOOTS: Range<f64> = 0.025..0.9;
/// The third swing has at least this share of what a resonance would give it.
const GOES_ON: f64 = 0.4;
/// An edge rises within this share of the record. Anything slower is a slope.
const SLOWEST: f64 = 1.0 / 8.0;

/// What the swings of a record show.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Remains<T> {
    /// The largest overshoot as a share of its edge, and the period of that ringing in samples. Each is 0 if it is not known.
    pub overshoot: T,
    pub period: T,
    /// Some large edge is not in the list.
    pub has_unlisted: bool,
}

impl<T: Real> Remains<T> {
    pub(crate) const NONE: Self = Self { overshoot: T::ZERO, period: T::ZERO, has_unlisted: false };

    /// What either shows.
    pub(crate) fn or(self, other: Self) -> Self {
        let worse = if other.overshoot > self.overshoot { other } else { self };
        Self { has_unlisted: self.has_unlisted | other.has_unlisted, ..worse }
    }
}

#[derive(Clone, Copy)]
struct Swing<T> {
    size: T,
    /// Where it is half way, and the samples that it takes from a quarter to three quarters.
    middle: T,
    rise: T,
}

impl<T: Real> Swing<T> {
    /// From sample `start` of a `record` to sample `end`. Noise makes no step as large as a `turn`.
    fn new(record: Record<'_, T>, start: isize, end: isize, turn: T) -> Self {
        let change = record.at(end) - record.at(start);
        // The time before the level is reached, with the samples joined by straight lines.
        let crossing = |level: f64| {
            let beyond = |index: isize| (record.at(index) - record.at(start)) / change - T::of(level);
            let index = (start + 1..end).find(|&index| beyond(index) >= T::ZERO).unwrap_or(end);
            T::of_i32(index as i32) - beyond(index) / (beyond(index) - beyond(index - 1))
        };
        // A jump on a slope rises as fast as the jump does.
        let steepest = (start..end).map(|gap| record.rise(gap).abs() - turn).fold(T::ZERO, T::max);
        let rise = (crossing(0.75) - crossing(0.25)).min(T::of(0.5) * change.abs() / steepest);
        Self { size: change.abs(), middle: crossing(0.5), rise }
    }

    /// Whether the `other` comes just before or after it.
    fn is_next_to(&self, other: &Self) -> bool {
        (other.middle - self.middle).abs() < T::of(AT_ONCE) * self.rise.max(T::of(0.5))
    }
}

/// The swings of a record, from left to right.
struct Swings<'a, T> {
    record: Record<'a, T>,
    /// How far the samples go back after a turning point.
    turn: T,
    /// The last turning point.
    start: isize,
}

impl<T: Real> Iterator for Swings<'_, T> {
    type Item = Swing<T>;

    fn next(&mut self) -> Option<Swing<T>> {
        let Self { record, turn, start } = *self;
        let len = record.values.len() as isize;
        let away = (start..len).find(|&index| (record.at(index) - record.at(start)).abs() > turn)?;
        let direction = T::ONE.with_sign_of(record.at(away) - record.at(start));
        let mut end = away;
        for index in away..len {
            let ahead = (record.at(index) - record.at(end)) * direction;
            if ahead < -turn {
                break;
            }
            if ahead > T::ZERO {
                end = index;
            }
        }
        self.start = end;
        Some(Swing::new(record, start, end, turn))
    }
}

/// What a large `swing` of a record of `len` samples shows, with the swing `before` it and the two that follow. A swing of
/// `visible` size would be seen.
fn judge<T: Real>(
    swing: Swing<T>,
    [before, after, third]: [Option<Swing<T>>; 3],
    visible: T,
    len: usize,
    list: &EdgeList<'_, T>,
) -> Remains<T> {
    let share = |other: Option<Swing<T>>| {
        other.filter(|other| swing.is_next_to(other)).map_or(T::ZERO, |other| other.size / swing.size)
    };
    let overshoot = share(after);
    let is_edge = share(before) < T::of(CALM)
        && overshoot < T::of(OVERSHOOTS.end)
        && swing.rise < T::of(SLOWEST) * T::of_usize(len);
    if !is_edge {
        return Remains::NONE;
    }
    let is_here = |edge: &Edge<T>| (edge.position - swing.middle).abs() < T::of(2.0) * (swing.rise + T::ONE);
    let has_unlisted = !list.edges().iter().any(is_here);
    // Each swing of a resonance is the same share of the one before.
    let expected = overshoot * overshoot * swing.size;
    let goes_on = expected < visible || third.is_some_and(|third| third.size > T::of(GOES_ON) * expected);
    match after.filter(|_| overshoot > T::of(OVERSHOOTS.start) && goes_on) {
        Some(after) => Remains { overshoot, period: T::of(2.0) * (after.middle - swing.middle), has_unlisted },
        None => Remains { has_unlisted, ..Remains::NONE },
    }
}

/// Measures the `values`, which have this `noise` and the edges in the `list`. Only edges in the `kept` part count.
pub(crate) fn measure<T: Real>(
    values: &[T],
    kept: Range<usize>,
    noise: Noise<T>,
    list: &EdgeList<'_, T>,
) -> Remains<T> {
    let span = Bounds::of(values).span();
    let turn = (T::of(TURN_DEVIATIONS) * noise.deviation).max(T::of(TURN_SHARE) * span);
    let large = (T::of(LARGE) * span).max(T::of(LARGE_TURNS) * turn);
    let mut swings = Swings { record: Record { values, periodic: false }, turn, start: 0 };
    let mut remains = Remains::NONE;
    let mut recent = [None, swings.next(), swings.next(), swings.next()];
    while let [before, Some(swing), after, third] = recent {
        if swing.size > large && kept.contains(&swing.middle.to_index()) {
            let visible = turn / T::of(GOES_ON);
            remains = remains.or(judge(swing, [before, after, third], visible, values.len(), list));
        }
        recent = [Some(swing), after, third, swings.next()];
    }
    remains
}

#[cfg(test)]
mod tests {
    use core::f64::consts::{PI, TAU};
    use std::vec::Vec;

    use super::*;

    fn of(signal: impl Fn(f64) -> f64) -> Remains<f64> {
        let values: Vec<f64> = (0..4000).map(|j| signal(f64::from(j) - 1000.3)).collect();
        measure(&values, 0..4000, Noise { deviation: 1e-4, floor: 1e-4 }, &EdgeList::new(&mut [], &mut []))
    }

    #[test]
    fn a_resonance_shows_its_overshoot_and_its_period() {
        for (period, damping) in [(12.0, 0.1), (60.0, 0.06), (300.0, 0.3), (100.0, 0.6)] {
            let turn = TAU / period;
            let ringing = |t: f64| (-damping * turn * t).exp() * ((turn * t).cos() + damping * (turn * t).sin());
            let found = of(|t| if t < 0.0 { 0.0 } else { 1.0 - ringing(t) });
            assert!((found.overshoot - (-PI * damping).exp()).abs() < 0.02, "{found:?}");
            assert!((found.period / period - 1.0).abs() < 0.05 && found.has_unlisted, "{found:?}");
        }
    }

    #[test]
    fn tones_pulses_bursts_and_slopes_are_no_edges() {
        assert_eq!(of(|t| (t / 30.0).sin()), Remains::NONE);
        assert_eq!(of(|t| (-(t / 9.0).powi(2)).exp()), Remains::NONE);
        assert_eq!(of(|t| if t < 0.0 { 0.0 } else { (-t / 90.0).exp() * (t / 9.0).sin() }), Remains::NONE);
        assert_eq!(of(|t| t), Remains::NONE);
    }

    #[test]
    fn a_droop_and_a_later_step_back_are_no_ringing() {
        assert_eq!(of(|t| if t < 0.0 { 0.0 } else { 0.5 + 0.5 * (-t / 50.0).exp() }).overshoot, 0.0);
        assert_eq!(of(|t| (t / 4.0).tanh() - 0.4 * ((t - 100.0) / 4.0).tanh()).overshoot, 0.0);
    }
}
