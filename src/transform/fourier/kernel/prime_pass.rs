//! One pass of the FFT, for a prime above 5. These passes come first, so l is odd.

use super::butterfly::Split;
use super::pass::Pass;
use crate::Real;
use crate::simd::Lanes;

/// Sums are taken in blocks of this many terms, which keeps their rounding error near that of an FFT.
const BLOCK: usize = 32;

impl<T: Real> Pass<'_, T> {
    /// Runs the pass by direct sums. `circle` holds the cosine and sine of each multiple of 2π/p.
    pub(super) fn join_directly<V: Lanes<Float = T>>(mut self, circle: &[T]) -> Option<()> {
        self.fold(circle.len() / 2)?;
        if self.columns >= V::WIDTH {
            V::compiled(
                #[cfg_attr(optimised, inline(always))]
                move || self.sum::<V>(circle),
            )
        } else {
            T::compiled(
                #[cfg_attr(optimised, inline(always))]
                move || self.sum::<T>(circle),
            )
        }
    }

    /// Multiplies the input by the twiddles, in place.
    pub(super) fn apply_twiddles(&mut self, p: usize) -> Option<()> {
        let (half, columns) = (self.len / 2, self.columns);
        for k in 1..=half {
            let (re, im) = self.from.get_mut(k * p * columns..)?.split_at_mut_checked(half * p * columns)?;
            for t in 1..p {
                let at = 2 * (t - 1) * half + k - 1;
                let twiddle = Split(*self.twiddles.get(at)?, *self.twiddles.get(at + half)?);
                for (re, im) in re.get_mut(t * columns..)?.iter_mut().zip(im.get_mut(t * columns..)?).take(columns) {
                    Split(*re, *im) = Split(*re, *im) * twiddle;
                }
            }
        }
        Some(())
    }

    /// Applies the twiddles, then replaces X_t and X_{p-t} by their sum and difference, which halves the work.
    fn fold(&mut self, p: usize) -> Option<()> {
        self.apply_twiddles(p)?;
        let columns = self.columns;
        for row in 0..self.len {
            for t in 1..=p / 2 {
                let rest = self.from.get_mut((row * p + t) * columns..)?;
                let (low, high) = rest.split_at_mut_checked((p - 2 * t) * columns)?;
                for (low, high) in low.iter_mut().zip(high).take(columns) {
                    (*low, *high) = (*low + *high, *low - *high);
                }
            }
        }
        Some(())
    }

    #[cfg_attr(optimised, inline(always))]
    fn sum<V: Lanes<Float = T>>(mut self, circle: &[T]) -> Option<()> {
        let (p, half, columns) = (circle.len() / 2, self.len / 2, self.columns);
        for k in 0..=half {
            for q in 0..=p / 2 {
                V::cover(
                    0..columns,
                    #[cfg_attr(optimised, inline(always))]
                    |j| {
                        let re = cosine_and_sine_sums::<V>(self.from.get(k * p * columns + j..)?, columns, q, circle)?;
                        let mut im = (V::zero(), V::zero());
                        if k > 0 {
                            im = cosine_and_sine_sums(
                                self.from.get((half + k) * p * columns + j..)?,
                                columns,
                                q,
                                circle,
                            )?;
                        }
                        self.store_sums(p, [k, q, j], re, im)
                    },
                )?;
            }
        }
        Some(())
    }

    /// Stores the modes ql ± k of column j, from the cosine and sine sums of the real and of the imaginary parts.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn store_sums<V: Lanes<Float = T>>(
        &mut self,
        p: usize,
        [k, q, j]: [usize; 3],
        re: (V, V),
        im: (V, V),
    ) -> Option<()> {
        let (len, columns) = (self.len, self.columns);
        let imaginary = p * len / 2 * columns;
        let (below, above) = Split(re.0, im.0).cross(Split(re.1, im.1));
        if k == 0 && q == 0 {
            return below.0.write(j, self.to);
        }
        if k > 0 && q > 0 {
            V::store(&[above.0, -above.1], (q * len - k) * columns + j, imaginary, self.to)?;
        }
        V::store(&[below.0, below.1], (q * len + k) * columns + j, imaginary, self.to)
    }
}

/// Σ x_t cos(2π tq/p) and Σ x_t sin(2π tq/p), from the folded x_t that lie `stride` apart.
#[cfg_attr(optimised, inline(always))]
fn cosine_and_sine_sums<V: Lanes>(x: &[V::Float], stride: usize, q: usize, circle: &[V::Float]) -> Option<(V, V)> {
    let p = circle.len() / 2;
    let (mut total, mut angle, mut first) = ((V::read(x, 0)?, V::zero()), 0, 1);
    while first <= p / 2 {
        let mut block = (V::zero(), V::zero());
        for t in first..(first + BLOCK).min(p / 2 + 1) {
            angle = (angle + q).min((angle + q).wrapping_sub(p));
            let (sin, cos) = (*circle.get(2 * angle + 1)?, *circle.get(2 * angle)?);
            block.0 = block.0 + V::read(x, t * stride)? * V::splat(cos);
            block.1 = block.1 + V::read(x, (p - t) * stride)? * V::splat(sin);
        }
        total = (total.0 + block.0, total.1 + block.1);
        first += BLOCK;
    }
    Some(total)
}
