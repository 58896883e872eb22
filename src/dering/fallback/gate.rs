//! Which edges ring at the top of the band, and how far that lets each sample be changed.

use crate::edge::Record;
use crate::slices::at;
use crate::{Edge, Real};

/// The least zigzag that is ringing, as a share of the edge. An ideal filter leaves up to 0.02.
const LEAST_ZIGZAG: f64 = 0.004;
/// Noise makes a zigzag of this many of its deviations beside one edge in a thousand.
const CLEAR_OF_NOISE: f64 = 2.0;
/// An edge of this share of the samples' span needs no such margin. Texture passes for noise, and would hide its ringing.
const MAJOR_EDGE: f64 = 0.125;
/// The amplitude of an edge's ringing is this many times its zigzag, and at most this share of the edge. With more, the
/// damping itself overshoots.
const AMPLITUDE_PER_ZIGZAG: f64 = 3.2;
const MOST_AMPLITUDE: f64 = 0.045;
/// A sample at a distance d from an edge may change by this many amplitudes over 1 + d.
const CHANGE_PER_AMPLITUDE: f64 = 4.5;

/// The size of a zigzag in the five gaps from `first` on: the least of the four second differences, over 4, if those
/// alternate; or 0.
fn zigzag<T: Real>(record: Record<'_, T>, first: isize) -> T {
    let mut least = T::MAX;
    let mut previous = T::ZERO;
    for gap in first..first + 4 {
        let bend = record.rise(gap + 1) - record.rise(gap);
        if bend.with_sign_of(previous) == bend && gap > first {
            return T::ZERO;
        }
        least = least.min(bend.abs());
        previous = bend;
    }
    least * T::of(0.25)
}

/// The amplitude of the ringing beside the steepest `gap` of an edge; or 0 if it does not ring. The `record` has this
/// `span`, and `noise` of this deviation.
pub(crate) fn amplitude<T: Real>(record: Record<'_, T>, gap: isize, span: T, noise: T) -> T {
    let size = record.rise(gap).abs() + record.rise(gap - 1).abs().max(record.rise(gap + 1).abs());
    let zigzag = zigzag(record, gap - 5).max(zigzag(record, gap + 1));
    let is_evident = zigzag > T::of(CLEAR_OF_NOISE) * noise || size > T::of(MAJOR_EDGE) * span;
    if is_evident && zigzag > T::of(LEAST_ZIGZAG) * size {
        (T::of(AMPLITUDE_PER_ZIGZAG) * zigzag).min(T::of(MOST_AMPLITUDE) * size)
    } else {
        T::ZERO
    }
}

/// The most that each sample may change: the ringing of the nearest edge given. Nothing changes round one of amplitude 0.
pub(crate) struct Gate<'a, T> {
    /// Those of the edges, in ascending order, each with its [`amplitude`].
    positions: &'a [T],
    amplitudes: &'a [T],
    /// The length of a period, or one so long that its other end is out of reach.
    period: T,
    /// The nearest edge, and the position up to which it is that.
    index: isize,
    position: T,
    amplitude: T,
    until: T,
}

impl<'a, T: Real> Gate<'a, T> {
    /// For `len` samples with edges at one or more `positions`.
    pub(crate) fn new(positions: &'a [T], amplitudes: &'a [T], len: usize, periodic: bool) -> Self {
        let period = T::of_usize(if periodic { len } else { 4 * len });
        Self { positions, amplitudes, period, index: -2, position: T::ZERO, amplitude: T::ZERO, until: -T::ONE }
    }

    /// The position and the amplitude of edge `index`. Before the first comes the last of the period before, and
    /// after the last the first of the next.
    #[inline(never)]
    fn edge(&self, index: isize) -> (T, T) {
        let (inside, shift) = match usize::try_from(index) {
            Err(_) => (self.positions.len().wrapping_sub(1), -self.period),
            Ok(index) if index < self.positions.len() => (index, T::ZERO),
            Ok(_) => (0, self.period),
        };
        let position = self.positions.get(inside).copied().unwrap_or(T::MAX);
        (position + shift, at(self.amplitudes, inside))
    }

    /// The most that the value `here` may change. Calls must come in ascending order.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn allowance(&mut self, here: T) -> T {
        while here > self.until {
            self.index += 1;
            (self.position, self.amplitude) = self.edge(self.index);
            self.until = T::of(0.5) * (self.position + self.edge(self.index + 1).0);
        }
        T::of(CHANGE_PER_AMPLITUDE) * self.amplitude / (T::ONE + (here - self.position).abs())
    }
}

/// The mean of the `amplitudes` that are not zero, each weighted by the height of its edge, or 0. The record has this `span`.
pub(crate) fn typical_amplitude<T: Real>(edges: &[Edge<T>], amplitudes: &[T], span: T) -> T {
    let mut sum = T::ZERO;
    let mut weights = T::MIN_POSITIVE;
    for (edge, &amplitude) in edges.iter().zip(amplitudes) {
        if amplitude > T::ZERO {
            let weight = edge.height.abs() / span;
            sum += weight * amplitude;
            weights += weight;
        }
    }
    sum / weights
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The amplitude beside a step of 1 with a zigzag of this `size` after it.
    fn beside_step(size: f64, span: f64, noise: f64) -> f64 {
        let value = |j: usize| if j < 10 { 0.0 } else { 1.0 + size * (-1.0_f64).powi(j as i32) };
        amplitude(Record { values: &core::array::from_fn::<_, 20, _>(value), periodic: false }, 9, span, noise)
    }

    #[test]
    fn a_zigzag_is_ringing_if_it_matters_beside_its_edge() {
        assert_eq!(beside_step(0.002, 1.0, 1e-6), 0.0);
        assert!((beside_step(0.01, 1.0, 1e-6) - 0.032).abs() < 1e-12);
        assert!(beside_step(0.1, 1.0, 1e-6) < 0.06);
    }

    #[test]
    fn only_a_minor_edge_needs_ringing_above_the_noise() {
        assert!(beside_step(0.01, 1.0, 0.01) > 0.0 && beside_step(0.01, 20.0, 0.001) > 0.0);
        assert_eq!(beside_step(0.01, 20.0, 0.01), 0.0);
    }

    #[test]
    fn a_sample_is_allowed_what_its_nearest_edge_rings() {
        let mut gate = Gate::new(&[10.0, 30.0], &[1.0, 0.0], 64, true);
        assert_eq!([10.0, 18.0, 21.0, 51.0, 60.0].map(|here| gate.allowance(here)), [4.5, 0.5, 0.0, 0.0, 0.3]);
    }
}
