//! Two faults of logged data that are not edges: outliers, and rows that repeat.

use crate::Real;
use crate::edge::Record;
use crate::edge::level::median;

/// An outlier is this many deviations of the noise, plus as many of its neighbours' spread, from their median.
const OUTLYING: f64 = 3.0;
/// A lone outlier this many deviations out cannot be Gaussian noise.
const GROSS: f64 = 8.0;
/// Rows are taken to repeat once this many changes follow the one before as closely as they can.
const CLOSE_CHANGES: usize = 8;
/// The most times that a row is taken to repeat. Longer runs are a staircase.
const LONGEST_HOLD: usize = 4;

/// Copies the record to `output`, with runs of up to three outliers replaced by the median of seven samples. Returns
/// the number of gross outliers that stood alone.
pub(crate) fn remove<T: Real>(record: Record<'_, T>, noise: T, output: &mut [T]) -> usize {
    let limit = noise * T::of(OUTLYING);
    let mut lone = 0;
    for ((slot, &value), index) in output.iter_mut().zip(record.values).zip(0..) {
        *slot = value;
        let before = value - record.at(index - 1);
        let after = value - record.at(index + 1);
        let around = |lag: isize| (value - record.at(index + lag)).abs() > limit;
        if before.abs() <= limit && after.abs() <= limit && !(around(-2) && around(2)) {
            continue;
        }
        let mut window: [T; 7] = core::array::from_fn(|i| record.at(index + i as isize - 3));
        let middle = median(&mut window);
        let off = (value - middle).abs();
        if off > limit && off > limit + median(&mut window.map(|other| (other - middle).abs())) * T::of(OUTLYING) {
            *slot = middle;
            lone += usize::from(off > noise * T::of(GROSS) && before.abs().min(after.abs()) > off * T::of(0.5));
        }
    }
    lone
}

/// If every value comes several times running, as when an oscilloscope exports its screen: how many times, and the
/// index at which the second of those runs starts.
pub(crate) fn hold<T: Real>(values: &[T]) -> Option<(usize, usize)> {
    let changes = || values.iter().zip(values.iter().skip(1)).zip(1_usize..).filter(|((a, b), _)| a != b).map(|c| c.1);
    let gaps = || changes().zip(changes().skip(1)).map(|(earlier, later)| later - earlier);
    let times = (2..LONGEST_HOLD + 1).rev().find(|&times| gaps().all(|gap| gap.checked_rem(times) == Some(0)))?;
    let close = gaps().zip(gaps().skip(1)).filter(|&pair| pair == (times, times)).count();
    (close >= CLOSE_CHANGES).then_some((times, (changes().next()? - 1).checked_rem(times)? + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_runs_go_and_only_gross_lone_ones_are_counted() {
        let mut values = [0.0; 48];
        values[5] = 5.0;
        values[15] = 20.0;
        values[25..28].fill(20.0);
        values[38..].fill(20.0);
        let mut output = [1.0; 48];
        assert_eq!(remove(Record { values: &values, periodic: false }, 1.0, &mut output), 1);
        assert!(output[..38] == [0.0; 38] && output[38..] == [20.0; 10]);
    }
}
