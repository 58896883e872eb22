//! Local polynomials through point values or cell averages, which never reach across a jump.
//!
//! The stencil grows one sample at a time, towards the smoother side (Harten, Engquist, Osher and Chakravarthy 1987),
//! and stops when the differences sink into the noise or stop shrinking.

use crate::Real;
use crate::edge::Record;

/// The stencil leaves the centre only for a side that is this much smoother.
const BIAS: f64 = 4.0;

/// The samples `first..=last` of a record, which may lie past the ends of a periodic one.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a, T> {
    pub record: Record<'a, T>,
    pub first: isize,
    pub last: isize,
    /// The samples are means over cells.
    pub averages: bool,
    pub noise: T,
}

/// A polynomial at one place.
#[derive(Clone, Copy)]
pub(crate) struct Local<T> {
    pub value: T,
    /// For cell averages: its integral up to there, from a place that depends only on the stencil's first cell.
    pub integral: T,
    /// The highest difference that was used, less its noise; 0 below order 2. It estimates the error of extrapolating by one
    /// sample.
    pub roughness: T,
}

impl<T: Real> Piece<'_, T> {
    /// The difference of this `order` that starts at sample `from`.
    fn difference(&self, from: isize, order: isize) -> T {
        let (mut sum, mut binomial, origin) = (T::ZERO, 1_i32, self.record.at(from));
        for step in 0..order {
            sum += T::of_i32(binomial) * (self.record.at(from + order - step) - origin);
            binomial = (-binomial * (order - step) as i32).checked_div(step as i32 + 1).unwrap_or(0);
        }
        sum
    }

    /// The polynomial that starts from the sample nearest to `cell`, at `cell` + `offset`.
    pub(crate) fn at(&self, cell: isize, offset: T) -> Local<T> {
        let start = cell.min(self.last).max(self.first);
        let t = T::of_i32((cell - start) as i32) + offset;
        let (mut left, mut right, sample) = (start, start, self.record.at(start));
        // Newton's form. For averages it interpolates the integral at the faces, and the value is its derivative.
        let half = if self.averages { T::of(0.5) } else { T::ZERO };
        let (mut product, mut derivative) = if self.averages { (t * t - T::of(0.25), t + t) } else { (t, T::ZERO) };
        let mut sum = Local { value: sample, integral: sample * t, roughness: T::ZERO };
        let (mut kept, mut factorial, mut quiet, mut recent) = (sum, T::ONE, self.noise * T::of(2.0), [T::ZERO; 2]);
        let between = !self.averages && (self.first..self.last).contains(&(cell - isize::from(offset < T::ZERO)));
        let mut misses = 0;
        let mut roughness = T::ZERO;
        for order in 1..if T::SINGLE { 7 } else { 9 } {
            let leftward = (left > self.first).then(|| self.difference(left - 1, order));
            let rightward = (right < self.last).then(|| self.difference(left, order));
            let prefer_left = t + t < T::of_i32((left + right - 2 * start) as i32);
            let (go_left, difference) = match (leftward, rightward) {
                (Some(a), Some(b)) => {
                    let (usual, other) = if prefer_left { (a, b) } else { (b, a) };
                    // The two samples round the place are always used, so that the curve is continuous.
                    let swap =
                        order > 1 && usual.abs() > T::of(BIAS) * other.abs().max(recent[1] * T::of(0.25)) + quiet;
                    (prefer_left != swap, if swap { other } else { usual })
                }
                (Some(a), None) => (true, a),
                (None, Some(b)) => (false, b),
                (None, None) => break,
            };
            if order > 2 && difference.abs() > T::of(1.5) * recent[0].max(recent[1]) + quiet {
                break;
            }
            if order > 1 {
                roughness = (difference.abs() - quiet).max(T::ZERO);
            }
            factorial *= T::of_i32(order as i32 + i32::from(self.averages));
            let weight = difference / factorial;
            sum.value += weight * if self.averages { derivative } else { product };
            sum.integral += weight * product;
            if go_left {
                left -= 1
            } else {
                right += 1
            }
            let node = if go_left {
                T::of_i32((left - start) as i32) - half
            } else {
                T::of_i32((right - start) as i32) + half
            };
            (product, derivative) = (product * (t - node), derivative * (t - node) + product);
            // Noise nearly doubles with each difference. One small difference may be chance; two are not.
            (quiet, recent) = (quiet * T::of(1.8), [recent[1], difference.abs()]);
            misses = if difference.abs() > quiet || (between && order == 1) { 0 } else { misses + 1 };
            match misses {
                0 => kept = sum,
                1 => {}
                _ => break,
            }
        }
        Local { roughness, ..kept }
    }
}
