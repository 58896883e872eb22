//! Levels the ripple that lies inside the band of a series, such as a connector's resonance leaves in a sweep.
//!
//! Each value moves towards what a window would make it, by no more than the ripple on *both* of its sides. So a line comes out
//! as flat as under that window, and an edge or a pulse with a calm side stays steep.

use crate::Real;
use crate::edge::Record;
use crate::real::limited;

/// The window is [w, 1 - 2w, w]. On means over a sample, that is about Hamming's.
const WINDOW: f64 = 0.2;
/// The ripple on a side is measured at these distances, which are beyond an edge's own bend.
const SIDE: core::ops::Range<isize> = 3..6;
/// Ripple dies away, so a value may move by this many times what is measured there.
const DECAY: f64 = 2.0;
/// A bend of more than this many times that is an edge's own. The larger it is, the less the value moves.
const STANDS_OUT: f64 = 3.0;

/// Levels one period of `values`, with `scratch` of their length.
pub(super) fn level<T: Real>(values: &mut [T], scratch: &mut [T]) {
    let record = Record { values, periodic: true };
    for (change, index) in scratch.iter_mut().zip(0..) {
        *change = T::of(WINDOW) * (record.rise(index) - record.rise(index - 1));
    }
    let changes = Record { values: scratch, periodic: true };
    for (value, index) in values.iter_mut().zip(0..) {
        let ripple = |direction: isize| SIDE.map(|lag| changes.at(index + direction * lag).abs()).fold(T::ZERO, T::max);
        let change = changes.at(index);
        let limit = T::of(DECAY) * ripple(-1).min(ripple(1));
        let share = (T::of(STANDS_OUT) * limit / change.abs().max(T::MIN_POSITIVE)).min(T::ONE);
        *value += limited(change, limit) * share * share;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ripple_gets_the_gain_of_the_window_and_a_pulse_stays() {
        let mut ripple: [f64; 32] = core::array::from_fn(|j| [1.0, 0.0, -1.0, 0.0][j % 4]);
        level(&mut ripple, &mut [0.0; 32]);
        assert!(ripple.chunks(4).all(|cycle| (cycle[0] - 0.6).abs() < 1e-12 && cycle[1] == 0.0));

        let pulse: [f64; 32] = core::array::from_fn(|j| f64::from(j == 10 || j == 11));
        let mut levelled = pulse;
        level(&mut levelled, &mut [0.0; 32]);
        assert_eq!(levelled, pulse);
    }
}
