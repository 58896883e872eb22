//! The kernels of the real FFT.
//!
//! They answer `None` where an index would be out of range, which only a buffer of the wrong length can cause. That
//! leaves no path to a panic.

mod batch;
mod butterfly;
mod hartley;

#[cfg(feature = "std")]
mod large_primes;
mod micro;
mod pass;
mod prime_pass;
mod schedule;
mod stockham;
#[cfg(test)]
mod tests;

use core::any::Any;

pub(crate) use batch::{BATCH_ROWS, Batch, LINES, aligned};
#[cfg(feature = "std")]
pub(super) use large_primes::LargePrimes;
pub(super) use schedule::Schedule;

use crate::Real;
use crate::simd::widest;

/// Which way a transform goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Inverse,
}

/// What the mixed-radix kernel has prepared for a length.
pub(super) struct Tables<'a, T> {
    pub(super) schedule: &'a Schedule,
    pub(super) roots: &'a [T],
    #[cfg(feature = "std")]
    pub(super) large_primes: Option<&'a LargePrimes<T>>,
}

#[cfg(any(feature = "std", test))]
impl<'a, T> Tables<'a, T> {
    /// Tables with which every prime is summed directly.
    pub(super) fn new(schedule: &'a Schedule, roots: &'a [T]) -> Self {
        Self {
            schedule,
            roots,
            #[cfg(feature = "std")]
            large_primes: None,
        }
    }
}

/// Transforms the first slice in place, with the second, of the same length, as scratch.
pub(super) type Kernel<T> = fn(Direction, &mut [T], &mut [T], &Tables<'_, T>) -> Option<()>;

/// microfft's kernel for `len`, if it has one and the processor has no vectors, which make ours the faster.
pub(super) fn microfft<T: Real>(len: usize) -> Option<Kernel<T>> {
    #[cfg(target_arch = "x86_64")]
    if crate::simd::has_vectors() {
        return None;
    }
    if T::SINGLE { same_type(micro::kernel(len)?) } else { None }
}

/// The kernel for any length. It is compiled once for each float type, not in every crate that calls it.
pub(super) fn mixed_radix<T: Real>() -> Kernel<T> {
    let kernel = if T::SINGLE { same_type::<Kernel<f32>, _>(singles) } else { same_type::<Kernel<f64>, _>(doubles) };
    kernel.unwrap_or(|_, _, _, _| None)
}

#[inline(never)]
fn singles(direction: Direction, data: &mut [f32], scratch: &mut [f32], tables: &Tables<'_, f32>) -> Option<()> {
    widest!(stockham::transform, f32, direction, data, scratch, tables)
}

#[inline(never)]
fn doubles(direction: Direction, data: &mut [f64], scratch: &mut [f64], tables: &Tables<'_, f64>) -> Option<()> {
    widest!(stockham::transform, f64, direction, data, scratch, tables)
}

/// `value`, if `A` and `B` are one type. The comparison is gone once the code is optimised.
fn same_type<A: 'static, B: 'static>(value: A) -> Option<B> {
    (&mut Some(value) as &mut dyn Any).downcast_mut::<Option<B>>()?.take()
}
