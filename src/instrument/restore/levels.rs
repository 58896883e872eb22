//! Holds a model to the settled levels of the samples.
//!
//! A fit sees a few dozen samples, and the slopes of its pieces can take up a tail or a slow swing of the front end. Its height
//! is then not that between the levels, and its correction is wrong by as much.

use crate::edge::survey::sides;
use crate::edge::{EdgeList, Record, Treatment, rule};
use crate::{Edge, Real};

/// A level is looked for at these distances from an edge, in two stretches of `STRETCH` samples.
const DISTANCES: [isize; 3] = [4, 16, 32];
const STRETCH: isize = 16;
/// The last of those ends this far away.
const REACH: isize = DISTANCES[2] + 2 * STRETCH;
/// It has settled if their means are within this many deviations of the noise. Noise may be smooth, and then no mean lowers it.
const SETTLED: f64 = 4.0;
/// A height contradicts the levels if it is off by this many times the sum of the two uncertainties.
const CONTRADICTION: f64 = 1.7;
/// The shares of the edges that the levels may contradict. A learnt response has more ways to be wrong than the ideal one.
pub(super) const IDEAL_TOLERATES: f32 = 0.5;
pub(super) const LEARNT_TOLERATES: f32 = 0.15;

/// The mean of the stretch at a `distance` after sample `gap`, or before it if the `direction` is -1, less that sample.
fn stretch_mean<T: Real>(record: Record<'_, T>, gap: isize, direction: isize, distance: isize) -> Option<T> {
    let first = if direction > 0 { gap + 1 + distance } else { gap + 1 - distance - STRETCH };
    record.mean(first, STRETCH as usize, record.at(gap))
}

/// The level on which a `record` settles after sample `gap`, or before it if the `direction` is -1. It has this `noise`.
fn level<T: Real>(record: Record<'_, T>, gap: isize, direction: isize, noise: T) -> Option<T> {
    let mean = |distance: isize| stretch_mean(record, gap, direction, distance);
    DISTANCES.into_iter().find_map(|distance| {
        let near = mean(distance)?;
        let far = mean(distance + STRETCH)?;
        ((far - near).abs() < T::of(SETTLED) * noise).then_some(T::of(0.5) * (near + far))
    })
}

/// Whether a `record` with this `noise` is flat on both sides of an `edge`, as far as levels are looked for.
fn is_flat<T: Real>(record: Record<'_, T>, edge: &Edge<T>, noise: T) -> bool {
    let gap = edge.position.to_i32() as isize;
    [-1, 1].into_iter().all(|direction| {
        let means =
            (0..REACH / STRETCH).map(|index| stretch_mean(record, gap, direction, DISTANCES[0] + index * STRETCH));
        let (low, high) = means.flatten().fold((T::MAX, -T::MAX), |(low, high), mean| (low.min(mean), high.max(mean)));
        high - low < T::of(SETTLED) * noise
    })
}

/// The height of an `edge` by the levels of a `record` with this `noise`, and its uncertainty. If the edge `is_alone`, they may
/// be flat. Otherwise they are lines, which ringing leaves less certain.
fn settled_height<T: Real>(record: Record<'_, T>, edge: &Edge<T>, is_alone: bool, noise: T) -> Option<(T, T)> {
    let gap = edge.position.to_i32() as isize;
    if let Some((before, after)) = level(record, gap, -1, noise).zip(level(record, gap, 1, noise)).filter(|_| is_alone)
    {
        return Some((after - before, noise));
    }
    let measures = [STRETCH, 2 * STRETCH].map(|width| sides::measure(record, gap + 1, width, edge.height, noise));
    let heights =
        measures.into_iter().flatten().map(|rise| (rise.edge.height, rise.edge.height_uncertainty.max(noise)));
    heights.reduce(|a, b| if a.1 < b.1 { a } else { b })
}

/// Whether the levels of a `record`, as it came, bear out the model that has made the `list` and left this `misfit`.
///
/// A front end's tail is the same after every edge, so they do unless more than the `tolerated` share of the edges, by height,
/// is too high or too low. A lone contradiction may be the signal's own curve, and only widens that edge's uncertainty;
/// but between flat levels one is enough.
pub(super) fn bear_out<T: Real>(
    record: Record<'_, T>,
    list: &mut EdgeList<'_, T>,
    noise: T,
    misfit: T,
    tolerated: f32,
) -> bool {
    let mut sharpened = T::ZERO;
    let mut too_high = T::ZERO;
    let mut too_low = T::ZERO;
    for index in 0..list.len() {
        let Some((edge, Treatment::Sharpened)) = list.edges().get(index).zip(list.treatments().get(index)) else {
            continue;
        };
        sharpened += edge.height.abs();
        let within = |reach: isize| {
            list.edges()
                .iter()
                .filter(move |other| record.distance(other.position, edge.position) < T::of_i32(reach as i32))
        };
        let is_alone = within(REACH).count() == 1;
        // The levels show close edges as one.
        let together: T = within(STRETCH).map(|other| other.height).sum();
        // What a precise fit has beside its edge is the signal's own.
        if rule::is_precise(misfit, edge.height.abs()) {
            continue;
        }
        let Some((height, uncertainty)) = settled_height(record, edge, is_alone, noise) else { continue };
        let Some(edge) = list.edges_mut().get_mut(index) else { continue };
        let excess = together - height;
        if excess.abs() > T::of(CONTRADICTION) * (uncertainty + edge.height_uncertainty) {
            if is_alone && is_flat(record, edge, noise) {
                return false;
            }
            *(if excess / together > T::ZERO { &mut too_high } else { &mut too_low }) += edge.height.abs();
            edge.height_uncertainty = T::of(0.5) * excess.abs() + uncertainty;
        }
    }
    too_high.max(too_low) <= T::of_f32(tolerated) * sharpened
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_contradiction_among_several_edges_only_widens_its_uncertainty() {
        let values: [f64; 800] =
            core::array::from_fn(|j| (j / 200) as f64 + if (320..360).contains(&j) { 0.2 } else { 0.0 });
        let (mut edges, mut treatments) = ([Edge::default(); 3], [Treatment::Left; 3]);
        let mut list = EdgeList::new(&mut edges, &mut treatments);
        for (position, height) in [(199.5, 1.0), (399.5, 1.2), (599.5, 1.0)] {
            list.add(Edge { height_uncertainty: 0.01, ..Edge::new(position, height) }, Treatment::Sharpened);
        }
        assert!(bear_out(Record { values: &values, periodic: false }, &mut list, 0.01, 0.01, IDEAL_TOLERATES));
        assert!(edges[1].height == 1.2 && edges[1].height_uncertainty > 0.1);
    }

    #[test]
    fn a_height_that_the_levels_contradict_is_refused_unless_its_fit_is_precise() {
        let values: [f64; 400] = core::array::from_fn(|j| f64::from(j >= 200));
        for (height, misfit, expected) in [(1.01, 0.01, true), (1.1, 0.01, false), (1.1, 1e-3, true)] {
            let (mut edges, mut treatments) = ([Edge::default()], [Treatment::Left]);
            let mut list = EdgeList::new(&mut edges, &mut treatments);
            list.add(Edge { height_uncertainty: 0.01, ..Edge::new(199.5, height) }, Treatment::Sharpened);
            assert_eq!(
                bear_out(Record { values: &values, periodic: false }, &mut list, 0.01, misfit, IDEAL_TOLERATES),
                expected
            );
        }
    }
}
