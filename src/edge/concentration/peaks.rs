//! From a scan of the jump function to edges. A scan holds its values at equal steps.

use crate::slices::{at, clipped, part_mut, set_if_inside};
use crate::transform::{Phases, packed};
use crate::{Complex, Real};

/// Bisections of the median's logarithm, which take it from a range of 2^28 to within 1%.
const MEDIAN_STEPS: usize = 11;
/// Each expansion moves a peak by at most this many cells, which spans the step of a scan.
const LONGEST_MOVE: f64 = 0.4;
const EXPANSIONS: usize = 3;
/// After a move of less than this many cells, in `f32` and in `f64`, the peak is right to about its fifth power.
const SETTLED: [f64; 2] = [0.3, 0.01];

/// The level that noise does not reach, if it is above `floor`: a multiple of the median of the values that minmod has
/// not set to zero. In noise those are two thirds of all. Where they are under a third, as in a clean square wave, they
/// are the peaks themselves, and zeros make up their number.
///
/// The median is about 0.6 standard deviations, and the largest of n values grows with n, so the multiple is log₂ n,
/// kept from 4 to 9. That range is empirical: less gives false edges, and more loses the jumps of a short series.
pub(super) fn noise_ceiling<T: Real>(scan: &[T], cells: usize, floor: T) -> T {
    let multiple = T::of_i32(cells.checked_ilog2().unwrap_or(0) as i32).max(T::of(4.0)).min(T::of(9.0));
    let median_exceeds = |level: T| {
        // A scan is whole fours, and a build for size unrolls nothing.
        let over = |four: &[T], j: usize| usize::from(at(four, j).abs() > level);
        let above: usize = scan.chunks_exact(4).map(|f| over(f, 0) + over(f, 1) + over(f, 2) + over(f, 3)).sum();
        above > scan.len() / 6 && scan.iter().filter(|value| **value != T::ZERO).nth(2 * above - 1).is_none()
    };
    if !median_exceeds(floor / multiple) {
        return floor;
    }
    let (mut low, mut high) = (floor / multiple, T::largest_magnitude(scan));
    for _ in 0..MEDIAN_STEPS {
        let middle = low.sqrt() * high.sqrt();
        if median_exceeds(middle) { low = middle } else { high = middle }
    }
    high * multiple
}

/// The local maxima of a scan's size, as pairs of a position in cells and a size. One that is dropped has size 0.
pub(super) struct Peaks<'a, T>(&'a mut [T]);

impl<'a, T: Real> Peaks<'a, T> {
    /// Those above `threshold`, for a `scan` whose two ends count as neighbours. No two touch, so they fit where it was.
    pub(super) fn new(scan: &'a mut [T], step: T, threshold: T) -> Self {
        let (first, mut before, mut count) = (at(scan, 0).abs(), scan.last().map_or(T::ZERO, |last| last.abs()), 0);
        let mut next = 0;
        while let Some(skipped) = clipped(scan, next, scan.len()).iter().position(|value| value.abs() > threshold) {
            let i = next + skipped;
            let (here, after) = (at(scan, i).abs(), scan.get(i + 1).map_or(first, |after| after.abs()));
            if (skipped > 0 || here > before) && here >= after {
                set_if_inside(scan, count, T::of_usize(i) * step);
                set_if_inside(scan, count + 1, here);
                (before, count, next) = (after, count + 2, i + 2);
            } else {
                (before, next) = (here, i + 1);
            }
        }
        Self(part_mut(scan, 0, count))
    }

    /// Drops those for whose position and size `unwanted` holds.
    pub(super) fn drop_if(&mut self, unwanted: impl Fn(T, T) -> bool) {
        for peak in self.0.chunks_exact_mut(2) {
            if let [cell, size] = peak {
                *size = if unwanted(*cell, *size) { T::ZERO } else { *size };
            }
        }
    }

    /// The position and the size of the highest that is left.
    pub(super) fn strongest(&self) -> Option<(T, T)> {
        let peaks = self.0.chunks_exact(2).map(|peak| (at(peak, 0), at(peak, 1)));
        peaks.reduce(|best, peak| if peak.1 > best.1 { peak } else { best }).filter(|best| best.1 > T::ZERO)
    }
}

/// A bound on the side lobes of a jump of 1 at a `distance` in cells. The first term covers the exponential factor's
/// (0.7 at two cells), and the second the [`ringing`](super::Factor::ringing) with a margin of 2 for other jumps.
pub(crate) fn side_lobes<T: Real>(distance: T, ringing: usize) -> T {
    (T::of(4.0) / distance).max(T::of_usize(2 * ringing) / T::PI) / distance
}

/// Frequencies are divided by this, so that no power of one is above 1 and no sum overflows.
const SLOWER: f64 = 4.0;
/// Its fourth power.
const SCALE: f64 = 256.0;

/// The Taylor coefficients at `cell`, up to the fourth and over [`SCALE`], of a packed series without a mean or a Nyquist mode.
fn taylor<T: Real>(jump: &[T], cell: T) -> [T; 5] {
    let ((real, imaginary), mut phases) = (packed::halves(jump), Phases::new(cell, jump.len()));
    let (spacing, mut theta) = (T::TAU / T::of(SLOWER) / T::of_usize(jump.len()), T::ZERO);
    let [mut value, mut first, mut second, mut third, mut fourth] = [T::ZERO; 5];
    phases.next();
    for (&re, &im) in real.iter().zip(imaginary) {
        theta += spacing;
        let (wave, square) = (Complex::new(re, im) * phases.next().unwrap_or_default(), theta * theta);
        let (odd, even) = (wave.im * theta, wave.re * square);
        (value, first, second) = (value + wave.re, first + odd, second + even);
        (third, fourth) = (third + odd * square, fourth + even * square);
    }
    [
        value * T::of(2.0 / SCALE),
        first * T::of(-2.0 * SLOWER / SCALE),
        second * T::of(-SLOWER * SLOWER / SCALE),
        third * T::of(1.0 / SLOWER) / T::of(3.0),
        fourth / T::of(12.0),
    ]
}

/// The extremum of the packed series `jump` near `cell`, and its value.
pub(super) fn refine<T: Real>(jump: &[T], mut cell: T) -> (T, T) {
    let (longest, mut height) = (T::of(LONGEST_MOVE), T::ZERO);
    for _ in 0..EXPANSIONS {
        let ([a, b, c, d, e], mut x) = (taylor(jump, cell), T::ZERO);
        // Newton's method on the expansion's slope, while that bends towards zero.
        for _ in 0..3 {
            let slope = b + x * (c + c + x * (T::of(3.0) * d + x * T::of(4.0) * e));
            let bend = c + c + x * (T::of(6.0) * d + x * T::of(12.0) * e);
            if bend / a < T::ZERO {
                x = (x - slope / bend).max(-longest).min(longest);
            }
        }
        (cell, height) = (cell + x, a + x * (b + x * (c + x * (d + x * e))));
        if x.abs() < T::of(if T::SINGLE { SETTLED[0] } else { SETTLED[1] }) {
            break;
        }
    }
    (cell, height * T::of(SCALE))
}
