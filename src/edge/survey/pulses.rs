//! Finds pulses that are too short to show a level between their two edges.

use super::rises::{Ramp, SteepGaps, variation};
use crate::edge::level::Noise;
use crate::edge::{EdgeList, Record, Treatment, within_period};
use crate::{Edge, Real};

/// The steepest gaps of its two edges are this many samples apart.
const WIDTHS: core::ops::RangeInclusive<isize> = 2..=4;
/// Each edge has this share of the other's steepness, and the gaps beyond them have less. Ringing dies away more slowly.
const ALIKE: f64 = 0.4;
/// The uncertainty of a height, as a share of it, and that of a position in samples.
const UNCERTAINTY: f64 = 0.25;

/// Whether the steep gaps `first` and `second` of a `record` are the two edges of a pulse.
fn is_pulse<T: Real>(record: Record<'_, T>, first: isize, second: isize) -> bool {
    let ratio = -record.rise(first) / record.rise(second);
    let calm = T::of(ALIKE) * record.rise(first).abs().min(record.rise(second).abs());
    let is_calm = |lag: isize| record.rise(first - lag).abs() < calm && record.rise(second + lag).abs() < calm;
    WIDTHS.contains(&(second - first)) && ratio.min(T::ONE / ratio) > T::of(ALIKE) && (2..5).all(is_calm)
}

/// Lists the edge at a `gap`, in the place of any other measure of it that has not been corrected.
fn list_edge<T: Real>(record: Record<'_, T>, gap: isize, list: &mut EdgeList<'_, T>) {
    let Some(ramp) = Ramp::around(record, gap, 1) else { return };
    let height = ramp.change(record);
    let position = within_period(ramp.middle(record, height), record.values.len());
    if let Some(index) = list.edges().iter().position(|edge| record.distance(edge.position, position) < T::ONE) {
        if list.treatments().get(index) == Some(&Treatment::Sharpened) {
            return;
        }
        list.remove(index);
    }
    let uncertainty = T::of(UNCERTAINTY);
    let edge =
        Edge { position, height, position_uncertainty: uncertainty, height_uncertainty: uncertainty * height.abs() };
    list.add(edge, Treatment::Left);
}

/// Adds the edges of the short pulses of a `record` with this `noise` to the `list`.
pub(crate) fn add<T: Real>(record: Record<'_, T>, noise: Noise<T>, list: &mut EdgeList<'_, T>) {
    // In a period, the last steep gap comes before the first.
    let last = SteepGaps::new(record, variation, noise.deviation, noise.floor).last().filter(|_| record.periodic);
    let mut previous = last.map(|gap| gap.position.to_i32() as isize - record.values.len() as isize);
    for gap in SteepGaps::new(record, variation, noise.deviation, noise.floor) {
        let second = gap.position.to_i32() as isize;
        if let Some(first) = previous.replace(second).filter(|&first| is_pulse(record, first, second)) {
            list_edge(record, first, list);
            list_edge(record, second, list);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pulse_is_listed_and_a_burst_of_ringing_is_not() {
        for (shape, expected) in [(&[1.0, 1.0][..], &[29.5, 31.5][..]), (&[1.0, 1.0, -0.8, -0.8, 0.6, 0.6], &[])] {
            let mut values = [0.0; 64];
            values[30..30 + shape.len()].copy_from_slice(shape);
            let (mut edges, mut treatments) = ([Edge::default(); 8], [Treatment::Left; 8]);
            let mut list = EdgeList::new(&mut edges, &mut treatments);
            add(Record { values: &values, periodic: true }, Noise { deviation: 1e-3, floor: 1e-3 }, &mut list);
            assert!(list.edges().iter().map(|edge| &edge.position).eq(expected));
        }
    }
}
