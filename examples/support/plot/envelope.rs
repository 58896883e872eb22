//! Thins a series of any length in constant memory.

use super::Point;

/// The most runs kept: two for each pixel of a wide panel.
const MOST_RUNS: usize = 2048;

/// The lowest and the highest point of a run of neighbours.
#[derive(Clone, Copy, Debug)]
struct Run {
    low: Point,
    high: Point,
}

impl Run {
    fn join(self, next: Self) -> Self {
        Self {
            low: if next.low.1 < self.low.1 || self.low.1.is_nan() { next.low } else { self.low },
            high: if next.high.1 >= self.high.1 || self.high.1.is_nan() { next.high } else { self.high },
        }
    }
}

/// A series reduced to the extremes of equal runs of its points, so that no spike is lost. A short one stays whole.
#[derive(Clone, Debug, Default)]
pub struct Envelope {
    runs: Vec<Run>,
    count: u64,
    /// A run has 2^`halvings` points.
    halvings: u32,
}

impl Envelope {
    /// Adds the next point.
    pub fn push(&mut self, point: Point) {
        let run = Run { low: point, high: point };
        match self.runs.last_mut() {
            Some(last) if self.count.trailing_zeros() < self.halvings => *last = last.join(run),
            _ => {
                if self.runs.len() == MOST_RUNS {
                    self.runs = self.runs.chunks_exact(2).map(|pair| pair[0].join(pair[1])).collect();
                    self.halvings += 1;
                }
                self.runs.push(run);
            }
        }
        self.count += 1;
    }

    /// The points that are kept.
    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.runs.iter().flat_map(|&Run { low, high }| {
            let pair = if low.0 <= high.0 { [low, high] } else { [high, low] };
            pair.into_iter().take(if low == high { 1 } else { 2 })
        })
    }
}

impl FromIterator<Point> for Envelope {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        let mut envelope = Self::default();
        points.into_iter().for_each(|point| envelope.push(point));
        envelope
    }
}
