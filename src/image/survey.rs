//! Whether images ring, and up to which mode: one decision from their pooled power spectrum and variation.

use super::band;
use super::pixels::{Layout, Pixel};
use super::report::{Finding, ImageReport};
use super::tuning::{EMPTY, LEAST_RINGING, RINGS, ROUNDING, SIGNIFICANCE, STEEPEST_DECAY};
use crate::Real;
use crate::slices::{at, part, part_mut, tail, take};

/// Sums over the images seen so far.
pub(super) struct Survey<T> {
    sides: [usize; 2],
    /// The real images: two for each complex one.
    count: usize,
    /// The total variation along rows and columns, and the part of it that zigzags.
    variation: [T; 2],
}

/// |k| for index `index` of an axis of `len` pixels.
fn order(index: usize, len: usize) -> usize {
    index.min(len - index)
}

impl<T: Real> Survey<T> {
    /// The sums of the squared modes are kept at the start of `memory`, which holds five reals a pixel.
    pub(super) fn new(sides: [usize; 2], memory: &mut [T]) -> Self {
        part_mut(memory, 0, sides[0] * sides[1]).fill(T::ZERO);
        Self { sides, count: 0, variation: [T::ZERO; 2] }
    }

    /// Adds one image: its `pixels`, which count `scale` times, and the modes `measured` from them.
    pub(super) fn add<P: Pixel<T>>(&mut self, pixels: &[P], stride: usize, scale: T, measured: &[T], memory: &mut [T]) {
        let [width, height] = self.sides;
        let layout = Layout { width, height, stride, images: 1 };
        for index in 0..P::PARTS {
            let modes = part(measured, index * width * height, (index + 1) * width * height);
            for (power, &mode) in memory.iter_mut().zip(modes) {
                *power += mode * mode;
            }
            let value = |x: usize, y: usize| layout.row(pixels, y).get(x).map_or(T::ZERO, |p| p.part(index) * scale);
            let rows = (0..height).map(|y| variation(width, |x| value(x, y)));
            let columns = (0..width).map(|x| variation(height, |y| value(x, y)));
            let sums = rows.chain(columns).fold([T::ZERO; 2], |sums, line| [sums[0] + line[0], sums[1] + line[1]]);
            self.variation = [self.variation[0] + sums[0], self.variation[1] + sums[1]];
        }
        self.count += P::PARTS;
    }

    pub(super) fn report(&self, mut memory: &mut [T]) -> ImageReport {
        let [width, height] = self.sides;
        let power = &*take(&mut memory, width * height);
        let (across, down) = (take(&mut memory, width / 2 + 1), take(&mut memory, height / 2 + 1));
        across.fill(T::ZERO);
        down.fill(T::ZERO);
        self.each_mode(power, |kx, ky, power| {
            if let (Some(across), Some(down)) = (across.get_mut(kx), down.get_mut(ky)) {
                (*across, *down) = (*across + power, *down + power);
            }
        });
        // Beside the mean, summed apart so that a large mean does not round it away.
        let total = tail(across, 1).iter().copied().sum::<T>().max(tail(down, 1).iter().copied().sum());
        let rounding = T::of(ROUNDING) * T::EPSILON;
        let floor = (T::of(EMPTY) * total).max(rounding * rounding * (total + at(power, 0)));
        let band = band::find([across, down], self.sides, floor, memory);
        let finding = if !self.has_edges(power, band, floor) {
            Finding::NoEdges
        } else if band != self.sides || self.variation[1] > T::of(LEAST_RINGING) * self.variation[0] {
            Finding::Ringing
        } else {
            Finding::NoRinging
        };
        ImageReport { finding, band }
    }

    /// Calls `visit` with |kx|, |ky| and the power of each mode.
    fn each_mode(&self, power: &[T], mut visit: impl FnMut(usize, usize, T)) {
        let [width, height] = self.sides;
        for y in 0..height {
            for (x, &power) in part(power, y * width, (y + 1) * width).iter().enumerate() {
                visit(order(x, width), order(y, height), power);
            }
        }
    }

    /// Whether the top of the band holds more than `floor`, and falls as edges make it: more than white noise does, and
    /// less than a smooth image.
    fn has_edges(&self, power: &[T], band: [usize; 2], floor: T) -> bool {
        let steps = band.map(|modes| T::of(2.0) / T::of_usize(modes));
        // One by one, so that they are narrowed at compile time.
        let bounds = [T::of(RINGS[0]), T::of(RINGS[1]), T::of(RINGS[2]), T::of(RINGS[3])].map(|radius| radius * radius);
        let mut rings = [(Sum::default(), 0); 3];
        self.each_mode(power, |kx, ky, power| {
            let (x, y) = (T::of_usize(kx) * steps[0], T::of_usize(ky) * steps[1]);
            let inside = bounds.iter().filter(|&&bound| x * x + y * y >= bound).count();
            if let Some((sum, count)) = rings.get_mut(inside.wrapping_sub(1)) {
                sum.add(power);
                *count += 1;
            }
        });
        let [first, second, outer] = rings.map(|(sum, count)| (sum.total, T::of_usize(count)));
        let inner = (first.0 + second.0, first.1 + second.1);
        let level = |(sum, count): (T, T)| sum / count.max(T::ONE);
        // Each coefficient of white noise has one degree of freedom. The root of a ratio of levels is close to normal.
        let deviation = ((T::ONE / inner.1 + T::ONE / outer.1) / T::of_usize(2 * self.count)).sqrt();
        let least = T::ONE + T::of(SIGNIFICANCE) * deviation;
        outer.0 > floor
            && level(inner) > least * least * level(outer)
            && level(first) - level(outer) < T::of(STEEPEST_DECAY) * (level(second) - level(outer)).abs()
    }
}

/// Kahan's sum: a ring may have millions of terms.
#[derive(Clone, Copy, Default)]
struct Sum<T> {
    total: T,
    excess: T,
}

impl<T: Real> Sum<T> {
    fn add(&mut self, value: T) {
        let (term, before) = (value - self.excess, self.total);
        self.total += term;
        self.excess = (self.total - before) - term;
    }
}

/// The total variation of a line, and the part of it that zigzags: steps that the ones before and after both undo.
///
/// The ends are not joined, since those of a cropped picture do not meet.
fn variation<T: Real>(len: usize, value: impl Fn(usize) -> T) -> [T; 2] {
    let (mut last, mut before, mut step, mut sums) = (value(0), T::ZERO, T::ZERO, [T::ZERO; 2]);
    for index in 1..len {
        let next = value(index);
        let after = next - last;
        let (rise, fall) = (step.min(-before).min(-after), (-step).min(before).min(after));
        sums = [sums[0] + after.abs(), sums[1] + rise.max(fall).max(T::ZERO)];
        (last, before, step) = (next, step, after);
    }
    sums
}
