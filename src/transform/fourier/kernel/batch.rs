//! The Hartley transform of several lines at once, a line to each lane of a vector.
//!
//! H_k = Σ u_j cas(2π jk/n), with cas = cos + sin, is real and is its own inverse but for a factor of n. A multiplier
//! that is real and even in k acts on it as on Fourier modes.

use core::mem::{swap, take as take_all};

#[cfg(feature = "std")]
use super::LargePrimes;
use super::{Schedule, Tables, stockham};
use crate::Real;
use crate::simd::{Lanes, widest};
use crate::slices::{part_mut, take};

/// The lines of a batch: one vector of `f32`.
pub(crate) const LINES: usize = 8;
/// A batch of length n needs `BATCH_ROWS` * n reals of memory: the roots, the lines, as much scratch, and slack to align them.
pub(crate) const BATCH_ROWS: usize = 2 * LINES + 3;

/// `len` elements of `memory`, from the start of a cache line if there is enough to spare. Vectors that straddle two
/// lines are slower.
pub(crate) fn aligned<T>(memory: &mut [T], len: usize) -> &mut [T] {
    let start = memory.as_ptr().align_offset(64).min(memory.len().saturating_sub(len));
    part_mut(memory, start, start + len)
}

/// [`LINES`] lines and their transform.
pub(crate) struct Batch<'a, T> {
    /// Element j of line i is at j * [`LINES`] + i.
    pub(crate) lines: &'a mut [T],
    scratch: &'a mut [T],
    tables: Tables<'a, T>,
}

impl<'a, T: Real> Batch<'a, T> {
    /// The batch that fills `memory`, whose tables the `schedule` keeps up to date.
    pub(in crate::transform::fourier) fn new(
        schedule: &'a mut Schedule,
        mut memory: &'a mut [T],
        #[cfg(feature = "std")] large_primes: Option<&'a LargePrimes<T>>,
    ) -> Self {
        let len = memory.len() / BATCH_ROWS;
        let roots = take(&mut memory, 2 * len);
        schedule.prepare(len, roots);
        memory = aligned(memory, 2 * LINES * len);
        let (lines, scratch) = (take(&mut memory, LINES * len), memory);
        Self {
            lines,
            scratch,
            tables: Tables {
                schedule,
                roots,
                #[cfg(feature = "std")]
                large_primes,
            },
        }
    }

    /// Replaces each line by its Hartley transform.
    #[inline(never)]
    pub(crate) fn transform(&mut self) -> Option<()> {
        widest!(transform, T, self)
    }

    /// Replaces each line by its packed spectrum.
    #[cfg_attr(optimised, inline(always))]
    fn spectra<V: Lanes<Float = T>>(&mut self) -> Option<()> {
        let (lines, scratch) = (take_all(&mut self.lines), take_all(&mut self.scratch));
        (self.lines, self.scratch) = stockham::passes::<V, LINES>(lines, scratch, &self.tables)?;
        Some(())
    }
}

/// With c_k = a_k + i b_k, H_k is a_k - b_k and H_{n-k} is a_k + b_k.
#[cfg_attr(optimised, inline(always))]
fn transform<V: Lanes>(batch: &mut Batch<'_, V::Float>) -> Option<()> {
    batch.spectra::<V>()?;
    let (modes, to, n) = (&*batch.lines, &mut *batch.scratch, batch.tables.schedule.len());
    for lane in (0..LINES).step_by(V::WIDTH) {
        let at = |k: usize| k * LINES + lane;
        V::read(modes, at(0))?.write(at(0), to)?;
        V::read(modes, at(n / 2))?.write(at(n / 2), to)?;
        for k in 1..n.div_ceil(2) {
            let (a, b) = (V::read(modes, at(k))?, V::read(modes, at(n / 2 + k))?);
            (a - b).write(at(k), to)?;
            (a + b).write(at(n - k), to)?;
        }
    }
    swap(&mut batch.lines, &mut batch.scratch);
    Some(())
}
