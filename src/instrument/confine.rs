//! Keeps a correction from overshooting more than the record did.
//!
//! A table can ring between the samples, or rise for longer than a fit's window. Its misfit is then small beside its
//! own ringing, and yet may be more than the samples showed.

use super::fit::Fit;
use super::shape::Shape;
use super::tuning::WIDE;
use crate::Real;
use crate::slices::clipped_mut;

/// Holds the `values`, which are the `raw` samples less the ringing of the `fits`, within the range of all those
/// samples; and round an edge whose fit is not exact, within the range of the samples there.
pub(super) fn confine<T: Real>(
    shape: &Shape<'_, T>,
    fits: &[Fit<T>],
    noise: T,
    raw: &dyn Fn(i32) -> T,
    values: &mut [T],
) {
    let ((lead, tail), len) = (shape.reach(), values.len() as i32);
    let inexact = fits.iter().filter(|fit| !fit.is_exact(noise)).map(|fit| fit.step.cell);
    for (start, end) in inexact.map(|cell| (cell - lead, cell + tail + 1)).chain([(0, len)]) {
        // The margin shows the far level of any other edge that lies within reach.
        let samples = ((start - WIDE).max(0)..(end + WIDE).min(len)).map(raw);
        let (low, high) = samples.fold((T::MAX, -T::MAX), |(low, high), sample| (low.min(sample), high.max(sample)));
        let reached = clipped_mut(values, start.max(0) as usize, end.max(0) as usize);
        reached.iter_mut().for_each(|value| *value = value.min(high).max(low));
    }
}
