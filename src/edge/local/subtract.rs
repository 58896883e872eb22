//! Takes the ringing of some singularities out of the samples, a block at a time.
//!
//! Ringing alternates, and its envelope is smooth away from its source. So over one block the envelopes of all distant
//! singularities add up to one parabola, and only a near one is evaluated at each sample.

use super::extent::Extent;
use super::ideal::{Envelope, alternating};
use super::singularity::Singularity;
use crate::Real;
use crate::simd::vectorized;
use crate::slices::clipped_mut;

/// The most samples in a block.
pub(super) const BLOCK: usize = 16;
/// Further than this from the middle of a block, a parabola follows an envelope to 1e-4 of its jump.
const NEAR: f64 = 22.0;
/// Over a block, u³ is best matched by this many times u: 3/4 · 7.5², as u runs from -7.5 to 7.5.
const CUBE_AS_LINE: f64 = 42.0;

/// What the other periods of a record add to the envelope a/t of a singularity, within half a period of it:
/// a t (`linear` + `cubic` t²) + `nyquist` times its mode at Nyquist.
#[derive(Clone, Copy)]
struct OtherPeriods<T> {
    linear: T,
    cubic: T,
    nyquist: T,
}

impl<T: Real> OtherPeriods<T> {
    /// The sum of 1/(t + nN) over n ≠ 0 is (π/N) cot(πt/N) - 1/t. For odd N the terms alternate, and the cotangent becomes
    /// a cosecant. The coefficients minimise the largest error.
    #[cfg_attr(optimised, inline(always))]
    fn new(extent: Extent) -> Self {
        const EVEN_AND_ODD: [[f32; 3]; 2] = [[-3.2128, -3.182, 1.0], [1.5695, 2.8873, 0.0]];
        let [linear, cubic, nyquist] = EVEN_AND_ODD[extent.period as usize % 2];
        let inverse = if extent.is_periodic() { T::ONE / T::of_i32(extent.period) } else { T::ZERO };
        let square = inverse * inverse;
        Self {
            linear: T::of_f32(linear) * square,
            cubic: T::of_f32(cubic) * square * square,
            nyquist: T::of_f32(nyquist) * inverse,
        }
    }
}

/// `level` + `slope` u + `bend` u², at u samples from the middle of a block.
#[derive(Clone, Copy)]
struct Parabola<T> {
    level: T,
    slope: T,
    bend: T,
}

impl<T: Real> Parabola<T> {
    /// Adds the Taylor series of a/t + b/t² about `t`.
    #[cfg_attr(optimised, inline(always))]
    fn add_distant(&mut self, a: T, b: T, t: T) {
        let inverse = T::ONE / t;
        let first = a * inverse;
        let second = b * inverse * inverse;
        let bend = first * inverse * inverse;
        self.level += first + second;
        self.slope -= inverse * (first + second + second + T::of(CUBE_AS_LINE) * bend);
        self.bend += bend;
    }

    /// Adds the tangent of the [`OtherPeriods`] at `t`.
    #[cfg_attr(optimised, inline(always))]
    fn add_other_periods(&mut self, others: &OtherPeriods<T>, a: T, nyquist: T, t: T) {
        let cubic = others.cubic * t * t;
        self.level += a * t * (others.linear + cubic) + nyquist * others.nyquist;
        self.slope += a * (others.linear + T::of(3.0) * cubic);
    }

    /// `block[j]` -= (-1)ʲ times its value at sample j.
    #[cfg_attr(optimised, inline(always))]
    fn subtract_from(self, block: &mut [T; BLOCK]) {
        let at = |u: T| self.level + u * (self.slope + u * self.bend);
        let first = T::of(0.5 - 0.5 * BLOCK as f64);
        if cfg!(target_arch = "x86_64") {
            return subtract_alternating(block, first, at);
        }
        // Without vectors, forward differences take two additions for each sample.
        let mut value = at(first);
        let mut difference = self.slope + (first + first + T::ONE) * self.bend;
        let mut next = || {
            let current = value;
            value += difference;
            difference += self.bend + self.bend;
            current
        };
        for pair in block.chunks_exact_mut(2) {
            if let [even, odd] = pair {
                *even -= next();
                *odd += next();
            }
        }
    }
}

/// `block[j]` -= (-1)ʲ `envelope`(`first` + j).
#[cfg_attr(optimised, inline(always))]
fn subtract_alternating<T: Real>(block: &mut [T; BLOCK], first: T, envelope: impl Fn(T) -> T) {
    let mut t = first;
    for pair in block.chunks_exact_mut(2) {
        if let [even, odd] = pair {
            *even -= envelope(t);
            *odd += envelope(t + T::ONE);
        }
        t += T::of(2.0);
    }
}

/// Takes the ringing of the `sources` out of a `block` that starts at sample `start`. If `spared` is the index of one, which
/// then lies inside the block, it takes of that one only what its other periods add.
pub(super) fn from_block<T: Real>(
    extent: Extent,
    sources: &[Singularity<T>],
    spared: usize,
    start: i32,
    block: &mut [T; BLOCK],
) {
    const HALF: i32 = BLOCK as i32 / 2;
    vectorized(
        #[cfg_attr(optimised, inline(always))]
        || {
            let others = OtherPeriods::new(extent);
            let mut distant = Parabola { level: T::ZERO, slope: T::ZERO, bend: T::ZERO };
            for (index, source) in sources.iter().enumerate() {
                let first = extent.shortest(start + HALF - source.cell) - HALF;
                let middle_time = T::of_i32(first) + T::of(HALF as f64 - 0.5) - source.offset;
                let sign: T = alternating(first);
                let envelope: Envelope<T> = source.ringing.envelope.times(sign);
                let [a, b, ..] = envelope.0;
                distant.add_other_periods(&others, a, sign * source.ringing.nyquist, middle_time);
                if middle_time.abs() > T::of(NEAR) {
                    distant.add_distant(a, b, middle_time);
                } else if index != spared {
                    subtract_alternating(block, T::of_i32(first) - source.offset, |t| envelope.at(t));
                    if let Some(nearest) = block.get_mut(-first as usize) {
                        *nearest -= source.ringing.nearest;
                    }
                }
            }
            distant.subtract_from(block);
        },
    );
}

/// Takes the ringing of the `sources` out of all the `samples` of a record. `spare` is scratch.
pub(super) fn from_record<T: Real>(
    sources: &[Singularity<T>],
    extent: Extent,
    samples: &mut [T],
    spare: &mut [T; BLOCK],
) {
    for start in (0..samples.len()).step_by(BLOCK) {
        let rest = clipped_mut(samples, start, usize::MAX);
        if let Some(block) = rest.first_chunk_mut() {
            from_block(extent, sources, usize::MAX, start as i32, block);
        } else {
            exchange(rest, spare);
            from_block(extent, sources, usize::MAX, start as i32, spare);
            exchange(rest, spare);
        }
    }
}

/// Swaps as many values as both have. A copy would link `memcpy`.
fn exchange<T>(first: &mut [T], second: &mut [T]) {
    first.iter_mut().zip(second).for_each(|(first, second)| core::mem::swap(first, second));
}
