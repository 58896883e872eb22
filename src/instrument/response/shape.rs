//! Evaluates a step response at the samples round an edge, and subtracts its ringing from them.

use core::ops::Range;

use crate::Real;
use crate::instrument::tuning::{LEAST_TAIL, SPACING};
use crate::slices::{clipped, clipped_mut};

/// A table starts with this many zeros, and ends with as many ones.
pub(in crate::instrument) const PAD: usize = 4;

/// An edge of the signal before the filter: a jump, and a change of slope.
#[derive(Clone, Copy, Debug)]
pub(in crate::instrument) struct Step<T> {
    /// The last sample at or before it.
    pub cell: i32,
    /// How far past that sample it lies, from 0 to 1.
    pub offset: T,
    pub height: T,
    /// The change of slope, per sample.
    pub bend: T,
}

/// The whole and the fractional part.
#[inline(never)]
fn split<T: Real>(value: T) -> (i32, T) {
    let whole = value.to_i32();
    let whole = whole.saturating_sub(i32::from(T::of_i32(whole) > value));
    (whole, value - T::of_i32(whole))
}

impl<T: Real> Step<T> {
    pub(in crate::instrument) const NONE: Self = Self { cell: 0, offset: T::ZERO, height: T::ZERO, bend: T::ZERO };

    /// A jump at `cell` + `offset`, for any offset.
    pub(in crate::instrument) fn new(cell: i32, offset: T, height: T) -> Self {
        Self { cell, height, ..Self::NONE }.moved(offset)
    }

    pub(in crate::instrument) fn moved(self, by: T) -> Self {
        let (whole, offset) = split(self.offset + by);
        Self { cell: self.cell.wrapping_add(whole), offset, ..self }
    }

    /// Whether a `later` edge is far enough away for each to be fitted.
    pub(in crate::instrument) fn is_clear_of(&self, later: &Self) -> bool {
        T::of_i32(later.cell.wrapping_sub(self.cell)) + later.offset - self.offset > T::of(SPACING)
    }

    /// The same edge with nothing to it.
    pub(in crate::instrument) fn cancelled(self) -> Self {
        Self { height: T::ZERO, bend: T::ZERO, ..self }
    }
}

/// Where a table is read for the samples round an edge. Sample `cell` + j takes four coefficients from `first` + 2j,
/// and all samples take them with the same weights.
#[derive(Clone, Copy)]
pub(in crate::instrument) struct Phase<T> {
    pub first: i32,
    fraction: T,
}

impl<T: Real> Phase<T> {
    /// The weights that give the response.
    pub(in crate::instrument) fn value(self) -> [T; 4] {
        let f = self.fraction;
        let g = T::ONE - self.fraction;
        let sixth = T::of(1.0 / 6.0);
        let inner = |f: T| T::of(2.0 / 3.0) + f * f * (f * T::of(0.5) - T::ONE);
        [g * g * g * sixth, inner(f), inner(g), f * f * f * sixth]
    }

    /// The weights that give its slope, per sample.
    pub(in crate::instrument) fn slope(self) -> [T; 4] {
        let f = self.fraction;
        let g = T::ONE - self.fraction;
        let inner = |f: T| f * (f * T::of(3.0) - T::of(4.0));
        [-g * g, inner(f), -inner(g), f * f]
    }

    /// The weights that give its integral, with half of each earlier coefficient.
    fn integral(self) -> [T; 4] {
        let f = self.fraction;
        let g = T::ONE - self.fraction;
        let half = T::of(0.5);
        let outer = |f: T| f * f * f * f * T::of(1.0 / 48.0);
        let inner = |f: T| f * (T::of(1.0 / 3.0) + f * f * (f * T::of(1.0 / 16.0) - T::of(1.0 / 6.0)));
        [half - outer(g), T::of(0.25) + inner(f), T::of(0.25) - inner(g), outer(f)]
    }
}

#[cfg_attr(optimised, inline(always))]
pub(in crate::instrument) fn weigh<T: Real>(weights: &[T; 4], [a, b, c, d]: &[T; 4]) -> T {
    weights[0] * *a + weights[1] * *b + weights[2] * *c + weights[3] * *d
}

/// How many samples before the edge a `table` starts.
#[inline(never)]
pub(in crate::instrument) fn lead_in<T: Real>(table: &[T]) -> T {
    (table.iter().map(|&value| T::ONE - value).sum::<T>() - T::of(0.5)) * T::of(0.5)
}

/// A response, with the place of the edge in its table.
#[derive(Clone, Copy)]
pub(in crate::instrument) struct Shape<'a, T> {
    pub table: &'a [T],
    /// The samples from the first coefficient to the edge.
    pub lead_in: T,
}

/// What one pass over the samples takes off: `weights` on the table, less the ideal edge `height` + `bend` (j - 1).
#[derive(Clone, Copy)]
struct Ringing<T> {
    weights: [T; 4],
    height: T,
    bend: T,
}

/// The mask for the indices of samples that do not wrap. That of a ring is its length less one.
pub(in crate::instrument) const FLAT: usize = usize::MAX;

impl<'a, T: Real> Shape<'a, T> {
    pub(in crate::instrument) fn new(table: &'a [T]) -> Self {
        Self { table, lead_in: lead_in(table) }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::instrument) fn phase(&self, offset: T) -> Phase<T> {
        let (whole, fraction) = split((self.lead_in - offset) * T::of(2.0));
        Phase { first: whole.saturating_sub(1), fraction }
    }

    /// The four coefficients from `first`. Past an end of the table they are those at that end, which are level.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::instrument) fn four(&self, first: i32) -> Option<&[T; 4]> {
        clipped(self.table, (first.max(0) as usize).min(self.table.len().saturating_sub(4)), usize::MAX).first_chunk()
    }

    pub(in crate::instrument) fn at(&self, time: T) -> T {
        let phase = self.phase(-time);
        // This is exact where the table is level.
        self.four(phase.first)
            .map_or(T::ZERO, |&[a, b, c, d]| a + weigh(&phase.value(), &[T::ZERO, b - a, c - a, d - a]))
    }

    /// The samples before and after an edge's cell that it can change.
    pub(in crate::instrument) fn reach(&self) -> (i32, i32) {
        let lead_in = self.lead_in.to_i32();
        (lead_in, (self.table.len() / 2) as i32 - lead_in)
    }

    /// Puts the ringing of `old` back on the `values`, and takes that of `new` off. Sample i is at i & `mask`.
    #[inline(never)]
    pub(in crate::instrument) fn replace(&self, old: &Step<T>, new: &Step<T>, values: &mut [T], mask: usize) {
        let mut ringing = Ringing { weights: [T::ZERO; 4], height: T::ZERO, bend: T::ZERO };
        let mut place = None;
        // Most refits leave an edge between the same two coefficients, and then one pass does both.
        for next in [Some((old, -T::ONE)), Some((new, T::ONE)), None] {
            let phase = next.map(|(step, _)| (step.cell, self.phase(step.offset)));
            let next_place = phase.map(|(cell, phase)| (cell, phase.first));
            if let Some((cell, first)) = place.filter(|_| place != next_place) {
                self.subtract(&ringing, cell, first, values, mask);
                ringing = Ringing { weights: [T::ZERO; 4], height: T::ZERO, bend: T::ZERO };
            }
            place = next_place;
            let Some(((step, sign), (_, phase))) = next.zip(phase) else { break };
            let height = sign * step.height;
            let bend = sign * step.bend;
            let [a, b, c, d] = phase.value();
            let [e, f, g, h] = phase.integral();
            let [w, x, y, z] = ringing.weights;
            ringing = Ringing {
                weights: [
                    w + a * height + e * bend,
                    x + b * height + f * bend,
                    y + c * height + g * bend,
                    z + d * height + h * bend,
                ],
                height: ringing.height + height + bend * (T::ONE - step.offset),
                bend: ringing.bend + bend,
            };
        }
    }

    /// Takes the ringing of `step` off a whole record.
    pub(in crate::instrument) fn correct(&self, step: Step<T>, values: &mut [T]) {
        self.replace(&step.cancelled(), &step, values, FLAT);
    }

    #[cfg_attr(optimised, inline(always))]
    fn subtract(&self, ringing: &Ringing<T>, cell: i32, first: i32, values: &mut [T], mask: usize) {
        let Ringing { weights, height, bend } = *ringing;
        let half = ringing.bend * T::of(0.5);
        // The first sample that has coefficients, and the sum of what does not depend on the four in use.
        let mut index = cell.wrapping_sub(first >> 1);
        let mut table = clipped(self.table, (first & 1) as usize, usize::MAX);
        let mut rest = T::ZERO;
        let mut slope = T::ZERO;
        let mut last = cell.wrapping_add(1);
        loop {
            while index != last {
                let Some(&four) = table.first_chunk() else { return };
                if let Some(value) = values.get_mut(index as usize & mask) {
                    *value -= weigh(&weights, &four) + rest;
                }
                rest = rest + half * (four[0] + four[1]) - slope;
                index = index.wrapping_add(1);
                table = clipped(table, 2, usize::MAX);
            }
            // From here the samples are after the edge, and the table ends first.
            rest -= height;
            slope = bend;
            last = cell;
        }
    }
}

/// The part of `table` outside which it is within `settled` of its ends, with those made exact.
pub(in crate::instrument) fn trim<T: Real>(table: &mut [T], settled: T) -> Range<usize> {
    let start = table.iter().position(|value| value.abs() > settled).unwrap_or(0).saturating_sub(PAD);
    let end = table.iter().rposition(|&value| (value - T::ONE).abs() > settled).map_or(0, |last| last + 1 + PAD);
    let edge = (lead_in(table) * T::of(2.0)).to_index();
    // A large overshoot can put the edge of the same area before the rise.
    let start = start.min(edge.saturating_sub(PAD));
    let len = table.len();
    let settled_from = end.min(table.len()).saturating_sub(PAD);
    clipped_mut(table, start, start + PAD).fill(T::ZERO);
    clipped_mut(table, settled_from, len).fill(T::ONE);
    start..end.max(edge + 2 * LEAST_TAIL + 1).min(len)
}
