//! The phase of each mode at one position.

use crate::real::{cis, root_of_unity};
use crate::{Complex, Real};

/// The recurrence starts afresh after this many modes, so that its error stays within a few roundings.
const RUN: usize = 16;

/// Yields exp(2πi kx/n) for k = 0, 1, .. without end, at about one complex product each.
pub(crate) struct Phases<T> {
    k: usize,
    n: usize,
    /// The whole part of x, and k times it, both modulo n.
    whole: usize,
    product: usize,
    /// The rest of x, over n.
    fraction: T,
    step: Complex<T>,
    next: Complex<T>,
}

impl<T: Real> Phases<T> {
    /// `position` is x, in samples, and below 2^31 in size.
    pub(crate) fn new(position: T, n: usize) -> Self {
        let whole = position.to_i32();
        let fraction = (position - T::of_i32(whole)) / T::of_usize(n);
        let whole = whole.checked_rem_euclid(n as i32).unwrap_or(0) as usize;
        let step = root_of_unity::<T>(whole, n) * cis(fraction);
        Self { k: 0, n, whole, product: 0, fraction, step, next: Complex::new(T::ONE, T::ZERO) }
    }
}

impl<T: Real> Iterator for Phases<T> {
    type Item = Complex<T>;

    #[inline]
    fn next(&mut self) -> Option<Complex<T>> {
        let phase = self.next;
        self.k += 1;
        self.product += self.whole;
        if self.product >= self.n {
            self.product -= self.n;
        }
        self.next = if self.k % RUN == 0 {
            root_of_unity::<T>(self.product, self.n) * cis(self.fraction * T::of_usize(self.k))
        } else {
            phase * self.step
        };
        Some(phase)
    }
}
