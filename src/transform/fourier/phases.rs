//! The phase of each mode at one position.

use crate::real::root_between;
use crate::{Complex, Real};

/// The recurrence starts afresh after this many modes, so that its error stays within a few roundings.
const RUN: usize = 16;

/// Yields exp(2πi kx/n) for k = 0, 1, .. without end, at about one complex product each.
pub(crate) struct Phases<T> {
    k: usize,
    n: usize,
    /// The whole part of x times `RUN`, and times the k that began this run, both modulo n.
    stride: usize,
    product: usize,
    /// The rest of x.
    fraction: T,
    step: Complex<T>,
    next: Complex<T>,
}

impl<T: Real> Phases<T> {
    /// `position` is x, in samples, and below 2^31 in size.
    pub(crate) fn new(position: T, n: usize) -> Self {
        let whole = position.to_i32();
        let fraction = position - T::of_i32(whole);
        let whole = whole.checked_rem_euclid(n as i32).unwrap_or(0);
        let (step, stride) = (root_between(whole, fraction, n), (whole as usize * RUN).checked_rem(n).unwrap_or(0));
        Self { k: 0, n, stride, product: 0, fraction, step, next: Complex::new(T::ONE, T::ZERO) }
    }
}

/// Kept out of the loop, whose state then stays in registers.
#[inline(never)]
fn afresh<T: Real>(product: usize, rest: T, n: usize) -> Complex<T> {
    root_between(product as i32, rest, n)
}

impl<T: Real> Iterator for Phases<T> {
    type Item = Complex<T>;

    #[cfg_attr(optimised, inline(always))]
    fn next(&mut self) -> Option<Complex<T>> {
        let phase = self.next;
        self.k += 1;
        self.next = if self.k % RUN == 0 {
            self.product += self.stride;
            if self.product >= self.n {
                self.product -= self.n;
            }
            afresh(self.product, self.fraction * T::of_usize(self.k), self.n)
        } else {
            phase * self.step
        };
        Some(phase)
    }
}
