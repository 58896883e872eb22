//! The usual filters that keep edges.

// The benchmark uses a part of this.
#![allow(dead_code)]

/// The median of the last `K` samples, kept in order by one pass of insertion for each sample.
pub struct RunningMedian<T, const K: usize> {
    recent: [T; K],
    sorted: [T; K],
    oldest: usize,
}

impl<T: Copy + PartialOrd, const K: usize> RunningMedian<T, K> {
    pub const fn new(first: T) -> Self {
        Self { recent: [first; K], sorted: [first; K], oldest: 0 }
    }

    pub fn push(&mut self, value: T) -> T {
        let old = core::mem::replace(&mut self.recent[self.oldest], value);
        self.oldest = if self.oldest + 1 < K { self.oldest + 1 } else { 0 };
        let mut index = self.sorted.iter().position(|&other| other == old).unwrap_or(0);
        while index > 0 && self.sorted[index - 1] > value {
            self.sorted[index] = self.sorted[index - 1];
            index -= 1;
        }
        while index + 1 < K && self.sorted[index + 1] < value {
            self.sorted[index] = self.sorted[index + 1];
            index += 1;
        }
        self.sorted[index] = value;
        self.sorted[K / 2]
    }
}

/// Replaces each of the `values` by the median of the `K` round it.
pub fn median<const K: usize>(values: &mut [f64]) {
    let (mut median, last) = (RunningMedian::<f64, K>::new(values[0]), values.len() - 1);
    for index in 0..=last + K / 2 {
        let middle = median.push(values[index.min(last)]);
        if let Some(index) = index.checked_sub(K / 2) {
            values[index] = middle;
        }
    }
}

/// Replaces the `values` y by the x that minimises Σ (x - y)² / 2 + `weight` Σ |x[j + 1] - x[j]|.
///
/// The sums of x are the taut string through a tube of that radius round the sums of y. From each bend, the string runs
/// straight for as long as some slope stays inside the tube.
pub fn total_variation(values: &mut [f64], weight: f64) {
    // The sum of y - x up to the bend.
    let (mut start, mut carried) = (0, 0.0);
    while start < values.len() {
        let (mut sum, mut low, mut high) = (carried, (f64::MIN, start), (f64::MAX, start));
        let mut run = None;
        for (index, value) in values.iter().enumerate().skip(start) {
            sum += value;
            let (radius, count) = (if index + 1 < values.len() { weight } else { 0.0 }, (index + 1 - start) as f64);
            let (least, most) = ((sum - radius) / count, (sum + radius) / count);
            if least > high.0 || most < low.0 {
                run = Some(if least > high.0 { (high, -weight) } else { (low, weight) });
                break;
            }
            (low, high) =
                (if least >= low.0 { (least, index) } else { low }, if most <= high.0 { (most, index) } else { high });
        }
        let ((level, last), rest) = run.unwrap_or((low, 0.0));
        values[start..=last].fill(level);
        (start, carried) = (last + 1, rest);
    }
}
