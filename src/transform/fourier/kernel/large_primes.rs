//! Lengths with a large prime factor on the heap, where `realfft` has the memory to do them in O(n log n).

use core::fmt;
use std::boxed::Box;
use std::sync::Mutex;

use realfft::{FftNum, RealFftPlanner};

use super::{Direction, Schedule, same_type};
use crate::slices::{MAX_LEN, at, at_or_zero, set, set_if_inside};
use crate::storage::reserve;
use crate::{Error, Real};

/// Up to this prime, direct sums cost little more than `realfft`, and give the same bits as without the heap.
const LARGEST_DIRECT: usize = 61;
/// What planning takes for each point of the complex transform, which is half as long as an even real one. Bluestein's
/// algorithm peaks at 35, measured over 3400 lengths; the rest is for the gaps that an allocator leaves.
const REALS_PER_POINT: usize = 40;
/// The small tables of a plan, and the step by which an allocator grows its pool.
const FIXED_BYTES: usize = 1 << 18;

/// The mutex is never locked. It keeps the owner unwind-safe, as it is without `std`.
type Transform<T> = Mutex<Box<dyn FnMut(Direction, &mut [T]) -> Option<()> + Send>>;

/// `realfft`'s plans and buffers for one length.
pub(crate) struct LargePrimes<T> {
    len: usize,
    transform: Box<Transform<T>>,
}

impl<T: Real> LargePrimes<T> {
    /// The plans, if `len` needs them.
    pub(crate) fn new(len: usize) -> Result<Option<Self>, Error> {
        if len > MAX_LEN || Schedule::new(len, !T::SINGLE).radices().all(|radix| radix <= LARGEST_DIRECT) {
            return Ok(None);
        }
        // `realfft` aborts if memory runs out, so the most that it takes is tried first. Without `black_box` the
        // optimiser may drop an allocation that nothing uses.
        let points = if len % 2 == 0 { len / 2 } else { len };
        let bytes = points.saturating_mul(REALS_PER_POINT * size_of::<T>()).saturating_add(FIXED_BYTES);
        drop(core::hint::black_box(reserve::<u8>(bytes)?));
        let transform = if T::SINGLE { same_type(singles(len)) } else { same_type(doubles(len)) };
        Ok(transform.map(|transform| Self { len, transform: Box::new(transform) }))
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn run(&mut self, direction: Direction, data: &mut [T]) -> Option<()> {
        self.transform.get_mut().ok()?(direction, data)
    }
}

impl<T> fmt::Debug for LargePrimes<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LargePrimes").field("len", &self.len).finish_non_exhaustive()
    }
}

// These two keep `realfft` from being compiled again in every crate that calls this one.
#[inline(never)]
fn singles(len: usize) -> Transform<f32> {
    plan(len)
}

#[inline(never)]
fn doubles(len: usize) -> Transform<f64> {
    plan(len)
}

fn plan<T: Real + FftNum>(len: usize) -> Transform<T> {
    let mut planner = RealFftPlanner::<T>::new();
    let (forward, inverse) = (planner.plan_fft_forward(len), planner.plan_fft_inverse(len));
    let mut modes = forward.make_output_vec();
    let mut scratch = forward.make_scratch_vec();
    scratch.resize(scratch.len().max(inverse.get_scratch_len()), T::ZERO.into());
    Mutex::new(Box::new(move |direction, data| {
        if direction == Direction::Inverse {
            for (k, mode) in modes.iter_mut().enumerate() {
                (mode.re, mode.im) = (at(data, k), if k > 0 { at_or_zero(data, len / 2 + k) } else { T::ZERO });
            }
            return inverse.process_with_scratch(&mut modes, data, &mut scratch).ok();
        }
        forward.process_with_scratch(data, &mut modes, &mut scratch).ok()?;
        for (k, mode) in modes.iter().enumerate() {
            set(data, k, mode.re);
            if k > 0 {
                set_if_inside(data, len / 2 + k, mode.im);
            }
        }
        Some(())
    }))
}
