//! The real FFT on slices: the choice of a kernel, and its memory.
//!
//! A spectrum is packed into as many reals as there are samples: the real parts of modes 0..=n/2, then the imaginary
//! parts of modes 1..=(n-1)/2.

use core::marker::PhantomData;

#[cfg(feature = "std")]
use super::kernel::LargePrimes;
use super::kernel::{self, Batch, Direction, Kernel, Schedule, Tables};
use crate::Real;
use crate::slices::take;

/// A transform of length n needs `PLAN_ROWS` * n reals of memory.
pub(crate) const PLAN_ROWS: usize = 3;

/// Remembers which length the tables in a plan's memory were built for.
#[derive(Debug)]
pub(crate) struct Planner<T> {
    schedule: Schedule,
    #[cfg(feature = "std")]
    large_primes: Option<LargePrimes<T>>,
    float: PhantomData<T>,
}

impl<T: Real> Planner<T> {
    /// A planner of all-zero bytes that never allocates.
    pub(crate) const fn new() -> Self {
        Self {
            schedule: Schedule::EMPTY,
            #[cfg(feature = "std")]
            large_primes: None,
            float: PhantomData,
        }
    }

    /// A planner for a struct whose rows come from `S`. On the heap it makes `len` O(n log n) whatever its factors.
    #[cfg(any(feature = "std", feature = "capi"))]
    #[cfg_attr(not(feature = "std"), allow(unused_variables, clippy::extra_unused_type_parameters))]
    pub(crate) fn for_source<S: crate::storage::Source>(len: usize) -> Result<Self, crate::Error> {
        #[cfg(feature = "std")]
        if S::HEAP {
            return Ok(Self { large_primes: LargePrimes::new(len)?, ..Self::new() });
        }
        Ok(Self::new())
    }

    /// The batch that fills `memory`, which must be the same on every call, and left alone in between.
    pub(crate) fn batch<'a>(&'a mut self, memory: &'a mut [T]) -> Batch<'a, T> {
        Batch::new(
            &mut self.schedule,
            memory,
            #[cfg(feature = "std")]
            self.large_primes.as_ref(),
        )
    }

    /// The transform of length `len`. `memory` must be the same on every call, and left alone in between.
    ///
    /// A constant `len` links only the kernel that it needs.
    pub(crate) fn plan<'a>(&'a mut self, len: usize, mut memory: &'a mut [T]) -> Plan<'a, T> {
        let scratch = take(&mut memory, len);
        let kernel = if let Some(kernel) = kernel::microfft(len) {
            self.schedule.forget();
            kernel
        } else {
            self.schedule.prepare(len, memory);
            kernel::mixed_radix()
        };
        let tables = Tables {
            schedule: &self.schedule,
            roots: memory,
            #[cfg(feature = "std")]
            large_primes: self.large_primes.as_ref(),
        };
        Plan { scratch, kernel, tables }
    }
}

/// A real transform that is ready to run.
pub(crate) struct Plan<'a, T> {
    scratch: &'a mut [T],
    kernel: Kernel<T>,
    tables: Tables<'a, T>,
}

impl<T: Real> Plan<'_, T> {
    /// Samples to packed sums Σ u_j exp(-2πi jk/n), in place and not divided by n.
    pub(crate) fn forward(&mut self, data: &mut [T]) {
        self.run(Direction::Forward, data);
    }

    /// Packed modes to samples Σ c_k exp(2πi jk/n), in place, k running over one period.
    pub(crate) fn inverse(&mut self, data: &mut [T]) {
        self.run(Direction::Inverse, data);
    }

    /// A row of n reals that is free between transforms.
    pub(crate) fn scratch(&mut self) -> &mut [T] {
        self.scratch
    }

    fn run(&mut self, direction: Direction, data: &mut [T]) {
        let done = (self.kernel)(direction, data, self.scratch, &self.tables);
        debug_assert!(done.is_some(), "the data or the memory does not have the planned length");
    }
}
