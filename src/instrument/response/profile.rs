//! What an edge looks like in the differences of the samples, and how one is spotted there.

use super::StepResponse;
use super::shape::{PAD, Shape, Step};
use crate::Real;
use crate::slices::clipped;

/// A peak must have this share of the largest that follows closely. What rings ahead of an edge has up to 0.35.
const DOMINANT: f64 = 0.5;
/// The samples that follow closely.
const LOOKAHEAD: i32 = 7;

/// The longest half of a difference, in samples. It suits rise times up to about eight.
pub(in crate::instrument) const LONGEST_ARM: i32 = 3;

/// A response, and the figures of it that fits use.
#[derive(Clone, Copy)]
pub(in crate::instrument) struct Profile<'a, T> {
    pub shape: Shape<'a, T>,
    pub uncertainty: T,
    /// The rise time, roughly.
    pub rise: T,
    /// Edges are looked for in the differences between the samples this far to each side.
    pub arm: i32,
    /// The time at which those differences peak, and their peak for a step of 1.
    steepest: T,
    pub gain: T,
    /// The sum of the squares of the ringing of a step of 1.
    pub ringing: T,
}

/// The offset and the height of the top of the parabola through three values.
#[inline(never)]
fn vertex<T: Real>(before: T, middle: T, after: T) -> (T, T) {
    let offset = ((after - before) / (T::of(2.0) * (middle + middle - before - after))).min(T::ONE);
    let offset = T::of(-1.0).max(offset);
    (offset, middle + (after - before) * offset * T::of(0.25))
}

/// The `slope` of a signal after it has moved by this `share` towards a `difference` of its samples. The move is
/// at most about `least`, so edges hardly change it. Corrected samples would feed a false edge back into the next.
#[cfg_attr(optimised, inline(always))]
pub(in crate::instrument) fn follow<T: Real>(slope: T, difference: T, least: T, share: T) -> T {
    let limit = least + slope.abs() * T::of(0.5);
    slope + (difference - slope).min(limit).max(-limit) * share
}

impl<'a, T: Real> Profile<'a, T> {
    pub(in crate::instrument) const NONE: Self = Self {
        shape: Shape { table: &[], lead_in: T::ZERO },
        uncertainty: T::ZERO,
        rise: T::ZERO,
        arm: 0,
        steepest: T::ZERO,
        gain: T::ZERO,
        ringing: T::ZERO,
    };

    pub(in crate::instrument) fn new(response: StepResponse<'a, T>) -> Self {
        let shape = Shape::new(response.table);
        let table = response.table;
        let end = table.iter().position(|&value| value > T::of(0.9)).unwrap_or(0);
        let start = clipped(table, 0, end).iter().rposition(|&value| value < T::of(0.1)).map_or(0, |last| last + 1);
        // The energy of the ringing, and the end of the table but for the ones that only pad it.
        let mut energy = T::ZERO;
        let mut used = 0;
        for (index, &value) in table.iter().enumerate().filter(|&(_, &value)| value != T::ONE) {
            let ringing = if index < start {
                value
            } else if index >= end {
                value - T::ONE
            } else {
                T::ZERO
            };
            energy += ringing * ringing;
            used = index + 1 + PAD;
        }
        let shape = Shape { table: clipped(table, 0, used), ..shape };
        let rise = T::of_usize(end.saturating_sub(start).max(2)) * T::of(0.5);
        // A resonance goes on rising up to its peak, and its differences are wider by as much.
        let peak = table.iter().copied().fold(T::ONE, T::max);
        let arm = ((rise * peak + T::ONE) * T::of(0.4)).to_i32().clamp(1, LONGEST_ARM);

        // Six times the differences at three knots in a row, which climb from the middle of the rise to their peak.
        let mut middle = (start + end) as i32 / 2 - 3;
        let mut differences = [T::ZERO; 3];
        for climbed in 0..table.len() {
            middle += 1;
            let knot = |first: i32| shape.four(first).map_or(T::ZERO, |&[a, b, c, _]| a + T::of(4.0) * b + c);
            differences = [differences[1], differences[2], knot(middle + 2 * arm) - knot(middle - 2 * arm)];
            if climbed >= 2 && differences[2] <= differences[1] {
                break;
            }
        }
        let (offset, top) = vertex(differences[0], differences[1], differences[2]);
        let steepest = (T::of_i32(middle) + offset) * T::of(0.5) - shape.lead_in;
        let gain = top * T::of(1.0 / 6.0);
        // The table has two coefficients for each sample.
        let ringing = energy * T::of(0.5);
        Self { shape, uncertainty: response.uncertainty, rise, arm, steepest, gain, ringing }
    }

    /// The samples after a peak that [`Self::spot`] reads.
    pub(in crate::instrument) fn lookahead(&self) -> i32 {
        (LOOKAHEAD + self.arm).max(3 * self.arm + 1)
    }

    /// The edge whose steepest sample is `index`, if there is one higher than `least`. `difference` gives the
    /// difference across the sample that many further on, less what the slope of the signal accounts for.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::instrument) fn spot(&self, index: i32, least: T, difference: impl Fn(i32) -> T) -> Option<Step<T>> {
        let peak = difference(0);
        let least = least * self.gain;
        if peak.abs() <= least {
            return None;
        }
        let scale = T::ONE / peak;
        let most = peak.abs() * T::of(1.0 / DOMINANT);
        let after = difference(1) * scale;
        // Ahead of an edge the ringing grows, so the furthest difference is the likeliest to be larger.
        if after >= T::ONE || (2..LOOKAHEAD + 1).rev().any(|lag| difference(lag).abs() >= most) {
            return None;
        }
        // The differences fall away on both sides, which those of a slope do not.
        let flank = T::of(0.6).min(T::ONE - T::of(0.7) * least * scale.abs());
        let far = 2 * self.arm;
        let falls = |first: i32| (first..first + 2).any(|lag| difference(lag) * scale < flank);
        let before = difference(-1) * scale;
        // A refit between two calls can move a peak back past the search, so the top may be just behind.
        (before < T::of(1.25) && [far, -far - 1].into_iter().all(falls)).then(|| {
            let (offset, top) = vertex(before, T::ONE, after);
            Step::new(index, offset - self.steepest, top * peak / self.gain)
        })
    }
}
