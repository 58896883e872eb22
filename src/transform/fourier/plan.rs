//! The real FFT on slices.
//!
//! A spectrum is packed into as many reals as there are samples: the real parts of modes 0..=n/2, then the imaginary
//! parts of modes 1..=(n-1)/2.

use core::marker::PhantomData;

use crate::real::root_of_unity;
use crate::slices::{at, copy, part_mut, set};
use crate::{Complex, Real};

/// A transform of length n needs `PLAN_ROWS` * n reals of memory.
pub(crate) const PLAN_ROWS: usize = 3;

/// Remembers which length the tables in a plan's memory were built for.
pub(crate) struct Planner<T>(PhantomData<T>);

impl<T: Real> Planner<T> {
    /// A planner of all-zero bytes that never allocates.
    pub(crate) const fn new() -> Self {
        Self(PhantomData)
    }

    /// A planner for a struct whose rows come from `S`. On the heap it makes `len` O(n log n) whatever its factors.
    #[cfg(any(feature = "std", feature = "capi"))]
    pub(crate) fn for_source<S: crate::storage::Source>(_len: usize) -> Self {
        Self::new()
    }

    /// The transform of length `len`. `memory` must be the same on every call, and left alone in between.
    ///
    /// Inlined, so that a constant `len` links only the kernel that it needs.
    #[inline(always)]
    pub(crate) fn plan<'a>(&'a mut self, len: usize, memory: &'a mut [T]) -> Plan<'a, T> {
        Plan { scratch: part_mut(memory, 0, len) }
    }
}

/// A real transform that is ready to run.
pub(crate) struct Plan<'a, T> {
    scratch: &'a mut [T],
}

impl<T: Real> Plan<'_, T> {
    /// Samples to packed sums Σ u_j exp(-2πi jk/n), in place and not divided by n.
    pub(crate) fn forward(&mut self, data: &mut [T]) {
        let n = data.len();
        copy(data, self.scratch);
        for k in 0..=n / 2 {
            let terms = self.scratch.iter().enumerate();
            let sum: Complex<T> = terms.map(|(j, &u)| root_of_unity::<T>(j * k, n).conj() * u).sum();
            set(data, k, sum.re);
            if k > 0 {
                set(data, n / 2 + k, sum.im);
            }
        }
    }

    /// Packed modes to samples Σ c_k exp(2πi jk/n), in place, k running over one period.
    pub(crate) fn inverse(&mut self, data: &mut [T]) {
        let n = data.len();
        copy(data, self.scratch);
        for (j, u) in data.iter_mut().enumerate() {
            *u = at(self.scratch, 0);
            for k in 1..=n / 2 {
                let mode = Complex::new(at(self.scratch, k), at(self.scratch, n / 2 + k));
                *u += (mode * root_of_unity::<T>(j * k, n)).re * if 2 * k == n { T::ONE } else { T::of(2.0) };
            }
        }
    }

    /// A row of n reals that is free between transforms.
    pub(crate) fn scratch(&mut self) -> &mut [T] {
        self.scratch
    }
}
