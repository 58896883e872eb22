//! Several modes side by side, in a form that the compiler turns into vector instructions.

use core::array::from_fn;
use core::ops::{Add, Div, Mul, Sub};

use crate::slices::at;
use crate::{Complex, Real};

/// How many modes an inner loop takes at once. It does not depend on the processor's model, so neither do the sums.
pub(super) const LANES: usize =
    if cfg!(all(optimised, any(target_arch = "x86_64", target_arch = "aarch64"))) { 8 } else { 1 };

#[derive(Clone, Copy)]
pub(super) struct Lanes<T>([T; LANES]);

macro_rules! operator {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Real> $operator for Lanes<T> {
            type Output = Self;

            #[cfg_attr(optimised, inline(always))]
            fn $method(mut self, other: Self) -> Self {
                for lane in 0..LANES {
                    self.0[lane] = self.0[lane].$method(other.0[lane]);
                }
                self
            }
        }
    )*};
}

operator!(Add add, Sub sub, Mul mul, Div div);

impl<T: Real> Lanes<T> {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn splat(value: T) -> Self {
        Self([value; LANES])
    }

    /// The first of the `values`, padded with `fill`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn load(values: &[T], fill: T) -> Self {
        Self(values.first_chunk().copied().unwrap_or_else(|| from_fn(|lane| values.get(lane).copied().unwrap_or(fill))))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn store(self, values: &mut [T]) {
        match values.first_chunk_mut() {
            Some(whole) => *whole = self.0,
            None => crate::slices::copy(&self.0, values),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn max(mut self, other: Self) -> Self {
        for lane in 0..LANES {
            self.0[lane] = self.0[lane].max(other.0[lane]);
        }
        self
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn largest(self) -> T {
        T::largest_magnitude(&self.0)
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn sum(mut self) -> T {
        let mut width = LANES / 2;
        while width > 0 {
            for lane in 0..width {
                self.0[lane] += at(&self.0, lane + width);
            }
            width /= 2;
        }
        self.0[0]
    }
}

/// exp(ikθ) for successive k, by rotation.
pub(super) struct Rotor<T> {
    pub re: Lanes<T>,
    pub im: Lanes<T>,
    step: (Lanes<T>, Lanes<T>),
}

impl<T: Real> Rotor<T> {
    /// Starts at `first`; `step` is exp(iθ).
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn new(first: Complex<T>, mut step: Complex<T>) -> Self {
        let (mut re, mut im) = (Lanes::splat(first.re), Lanes::splat(first.im));
        for bit in (0..LANES.ilog2()).map(|power| 1 << power) {
            let on = Lanes(from_fn(|lane| if lane & bit != 0 { T::ONE } else { T::ZERO }));
            let (cos, sin) = (on * Lanes::splat(step.re) + (Lanes::splat(T::ONE) - on), on * Lanes::splat(step.im));
            (re, im) = (re * cos - im * sin, re * sin + im * cos);
            step = step * step;
        }
        Self { re, im, step: (Lanes::splat(step.re), Lanes::splat(step.im)) }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn advance(&mut self) {
        let (cos, sin) = self.step;
        (self.re, self.im) = (self.re * cos - self.im * sin, self.re * sin + self.im * cos);
    }
}
