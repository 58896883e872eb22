//! The stages of `Quick`, in their order: noise, local fit, subtraction, the other edges, fallback, report.

use super::QuickOptions;
use crate::dering::fallback::damp::damp;
use crate::dering::fallback::gate::{self, Gate};
use crate::dering::memory::checked_bounds;
use crate::dering::report::Summary;
use crate::dering::{Ends, MAX_LEN};
use crate::edge::local::{self, Budget, Fit, Noise, Scratch, Singularity};
use crate::edge::rises::{Rise, SteepGaps, variation};
use crate::edge::{Record, insert_sorted, sort_by_position, weakest_below};
use crate::slices::{check_range, clipped_mut};
use crate::{Edge, Error, Real};

/// An edge that the fit does not explain may take this many gaps to each side of its steepest. A slower one is not listed.
const REACH: isize = 4;

/// The memory of a `Quick`. The three lists have its capacity.
pub(super) struct Memory<'a, T> {
    pub singularities: &'a mut [Singularity<T>],
    pub edges: &'a mut [Edge<T>],
    pub amplitudes: &'a mut [T],
    pub scratch: &'a mut Scratch<T>,
}

/// Adds the steep gaps that are not the `fit`'s to the first `count` of the `edges`, as far as they are among the strongest.
/// Gives how many there would be in a list of any length.
fn add_steep_gaps<T: Real>(
    record: Record<'_, T>,
    fit: &Fit<'_, T>,
    noise: Noise<T>,
    edges: &mut [Edge<T>],
    mut count: usize,
) -> usize {
    for gap in SteepGaps::new(record, variation, noise.deviation, noise.floor) {
        if !fit.has_accepted_in(gap.position.to_i32()) {
            let slot = if count < edges.len() { edges.get_mut(count) } else { weakest_below(edges, gap.height) };
            if let Some(slot) = slot {
                *slot = gap;
            }
            count += 1;
        }
    }
    count
}

/// Measures the steep gaps among the `edges` on the `output`, and drops those that are no edges. Completes the `summary`.
fn measure_gaps<T: Real>(output: Record<'_, T>, edges: &mut [Edge<T>], summary: &mut Summary<T>) {
    summary.count = 0;
    for index in 0..edges.len() {
        let mut edge = edges[index];
        if !is_fitted(&edge) {
            let Some(rise) = Rise::across(output, edge.position.to_i32() as isize, REACH, summary.noise) else {
                continue;
            };
            summary.warnings.unexplained |= rise.rings;
            edge = rise.edge;
        }
        summary.count = insert_sorted(edges, summary.count, edge);
    }
}

/// Whether an entry of the list comes from the fit. A steep gap has no uncertainty until it is measured.
fn is_fitted<T: Real>(edge: &Edge<T>) -> bool {
    edge.position_uncertainty > T::ZERO
}

/// Treats the `samples` in place, and writes their edges to the `memory`.
pub(super) fn process<T: Real>(
    samples: &mut [T],
    options: &QuickOptions,
    memory: Memory<'_, T>,
) -> Result<Summary<T>, Error> {
    check_range(samples.len(), local::MIN_LEN, MAX_LEN)?;
    let periodic = options.ends == Ends::Periodic;
    let bounds = checked_bounds(samples)?;
    let noise = Noise::of(samples, bounds);

    let record = Record { values: samples, periodic };
    let mut budget = Budget::new(memory.singularities.len());
    let fit = local::fit(record, bounds.span(), noise.deviation, memory.singularities, memory.scratch, &mut budget);
    fit.subtract(samples, bounds, memory.scratch);
    let mut summary = Summary::of_local_fit(&fit, noise.deviation, memory.edges);
    if fit.is_complete() {
        return Ok(summary);
    }

    let record = Record { values: samples, periodic };
    let wanted = add_steep_gaps(record, &fit, noise, memory.edges, summary.count);
    let edges = clipped_mut(memory.edges, 0, wanted);

    if !options.strict {
        sort_by_position(edges);
        for (edge, amplitude) in edges.iter().zip(memory.amplitudes.iter_mut()) {
            *amplitude = if is_fitted(edge) {
                T::ZERO
            } else {
                gate::amplitude(record, edge.position.to_i32() as isize, bounds.span(), noise.deviation)
            };
        }
        let limit = gate::typical_amplitude(edges, memory.amplitudes, bounds.span());
        if limit > T::ZERO {
            damp(samples, periodic, limit, &mut Gate::new(edges, memory.amplitudes, samples.len(), periodic));
            summary.smoothed = true;
        }
    }

    measure_gaps(Record { values: samples, periodic }, edges, &mut summary);
    // If some that were kept are no edges, the weaker ones that were dropped are taken to be none either.
    summary.warnings.too_many |= wanted > edges.len() && summary.count == edges.len();
    summary.warnings.too_close = fit.tally.has_crowded() && !summary.smoothed && !summary.warnings.unexplained;
    Ok(summary)
}
