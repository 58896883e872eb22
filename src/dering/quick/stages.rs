//! The stages of `Quick`, in their order: noise, local fit, subtraction, the other edges, fallback, report.

use super::QuickOptions;
use crate::dering::fallback::damp::damp;
use crate::dering::fallback::gate::{self, Gate};
use crate::dering::memory::checked_bounds;
use crate::dering::report::Summary;
use crate::dering::{Ends, MAX_LEN};
use crate::edge::level::Noise;
use crate::edge::local::{self, Budget, Scratch, Singularity};
use crate::edge::survey::rises::{Rise, SteepGaps, variation};
use crate::edge::{EdgeList, Record, Treatment};
use crate::slices::{check_range, clipped};
use crate::{Error, Real};

/// The memory of a `Quick`. The lists have its capacity.
pub(super) struct Memory<'a, T> {
    pub singularities: &'a mut [Singularity<T>],
    pub list: EdgeList<'a, T>,
    /// For the gate of the fallback.
    pub positions: &'a mut [T],
    pub amplitudes: &'a mut [T],
    pub scratch: &'a mut Scratch<T>,
}

/// Measures the steep gaps in the `list` on the `output`, whose noise has this `deviation`, and drops those that are no edges.
/// Tells whether any still rings.
fn measure_gaps<T: Real>(output: Record<'_, T>, deviation: T, list: &mut EdgeList<'_, T>) -> bool {
    let mut rings = false;
    // A steep gap has no uncertainty until it is measured.
    loop {
        let unmeasured = list.iter().enumerate().find(|(_, (edge, _))| edge.position_uncertainty == T::ZERO);
        let Some((index, (gap, treatment))) = unmeasured else { return rings };
        let rise = Rise::across(output, gap.position.to_i32() as isize, deviation);
        list.remove(index);
        if let Some(rise) = rise {
            rings |= rise.rings;
            list.add(rise.edge, treatment);
        }
    }
}

/// Processes the `samples` in place, and lists their edges in the `memory`.
pub(super) fn process<T: Real>(
    samples: &mut [T],
    options: &QuickOptions,
    memory: &mut Memory<'_, T>,
) -> Result<Summary<T>, Error> {
    check_range(samples.len(), local::MIN_LEN, MAX_LEN)?;
    let Memory { singularities, list, positions, amplitudes, scratch } = memory;
    let periodic = options.ends == Ends::Periodic;
    let bounds = checked_bounds(samples)?;
    let noise = Noise::of(samples, bounds);

    let record = Record { values: samples, periodic };
    let mut budget = Budget::new(singularities.len());
    let fit = local::fit(record, bounds.span(), noise.deviation, singularities, scratch, &mut budget);
    fit.subtract(samples, bounds, scratch);
    let mut summary = Summary::of_local_fit(&fit, noise.deviation, list);
    if fit.is_complete() {
        return Ok(summary);
    }

    let record = Record { values: samples, periodic };
    for gap in SteepGaps::new(record, variation, noise.deviation, noise.floor) {
        if !fit.has_accepted_in(gap.position.to_i32()) {
            list.add(gap, Treatment::Left);
        }
    }

    if !options.strict {
        for ((edge, treatment), (position, amplitude)) in
            list.iter_mut().zip(positions.iter_mut().zip(amplitudes.iter_mut()))
        {
            *position = edge.position;
            *amplitude = T::ZERO;
            if *treatment == Treatment::Left {
                *amplitude = gate::amplitude(record, edge.position.to_i32() as isize, bounds.span(), noise.deviation);
            }
            if *amplitude > T::ZERO {
                *treatment = Treatment::Smoothed;
            }
        }
        let limit = gate::typical_amplitude(list.edges(), amplitudes, bounds.span());
        if limit > T::ZERO {
            let mut gate = Gate::new(clipped(positions, 0, list.len()), amplitudes, samples.len(), periodic);
            damp(samples, periodic, limit, &mut gate);
            summary.smoothed = true;
        }
    }

    summary.warnings.unexplained = measure_gaps(Record { values: samples, periodic }, noise.deviation, list);
    // If some that were kept are no edges, the weaker ones that were dropped are taken to be none either.
    list.overflowed &= list.len() == positions.len();
    summary.warnings.too_close = fit.tally.has_crowded() && !summary.smoothed && !summary.warnings.unexplained;
    Ok(summary)
}
