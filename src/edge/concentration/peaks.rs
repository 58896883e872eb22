//! From a scan of the jump function to edges. A scan holds its absolute values at equal steps.

use crate::Real;
use crate::slices::at;
use crate::transform::packed;

/// Bisections of the median's logarithm, which take it from a range of 2^64 to within 1%.
const MEDIAN_STEPS: usize = 12;
/// The half-widths, in hundredths of a cell, of the successive parabolas through a peak. The first spans the step of a
/// scan, and the last is as narrow as `f32` allows.
const STENCILS: [usize; 4] = [40, 30, 10, 3];

/// The level that noise does not reach: a multiple of the median of the values that minmod has not set to zero.
///
/// The median is about 0.6 standard deviations, and the largest of n values grows with n, so the multiple is log₂ n,
/// kept from 4 to 9. That range is empirical: less gives false edges, and more loses the jumps of a short series.
pub(super) fn noise_ceiling<T: Real>(scan: &[T], cells: usize) -> T {
    let above = |level: T| scan.iter().filter(|&&value| value > level).count();
    let (half, largest) = (above(T::ZERO) / 2, T::largest_magnitude(scan));
    let (mut low, mut high) = (T::of(1.0 / u64::MAX as f64), T::ONE);
    for _ in 0..MEDIAN_STEPS {
        let middle = low.sqrt() * high.sqrt();
        if above(middle * largest) > half { low = middle } else { high = middle }
    }
    high * largest * T::of_i32(cells.checked_ilog2().unwrap_or(0) as i32).max(T::of(4.0)).min(T::of(9.0))
}

/// Sets to zero all but the local maxima above `threshold`. The two ends count as neighbours.
pub(super) fn keep_maxima<T: Real>(scan: &mut [T], threshold: T) {
    let (first, mut before) = (at(scan, 0), scan.last().copied().unwrap_or(T::ZERO));
    let mut values = scan.iter_mut().peekable();
    while let Some(value) = values.next() {
        let (here, after) = (*value, values.peek().map_or(first, |after| **after));
        *value = if here > threshold && here > before && here >= after { here } else { T::ZERO };
        before = here;
    }
}

/// The index and the size of the highest peak that is left.
pub(super) fn strongest<T: Real>(scan: &[T]) -> Option<(usize, T)> {
    let largest = T::largest_magnitude(scan);
    Some((scan.iter().position(|&value| value == largest && value > T::ZERO)?, largest))
}

/// A bound on the side lobes of a jump of 1 at a `distance` in cells. The first term covers the exponential factor's
/// (0.7 at two cells), and the second the [`ringing`](super::Factor::ringing) with a margin of 2 for other jumps.
pub(super) fn side_lobes<T: Real>(distance: T, ringing: usize) -> T {
    (T::of(4.0) / distance).max(T::of_usize(2 * ringing) / T::PI) / distance
}

/// The extremum of the packed series `jump` near `cell`, and its value.
pub(super) fn refine<T: Real>(jump: &[T], mut cell: T) -> (T, T) {
    for reach in STENCILS.map(|reach| T::of_usize(reach) * T::of(0.01)) {
        let [left, middle, right] = [cell - reach, cell, cell + reach].map(|x| packed::value_at(jump, x));
        let (rise, bend) = ((right - left) / middle, ((middle - left) + (middle - right)) / middle);
        let step = T::of(0.5) * rise / bend;
        if bend > T::ZERO && step.is_finite() {
            cell += reach * step.max(-T::ONE).min(T::ONE);
        }
    }
    (cell, packed::value_at(jump, cell))
}
