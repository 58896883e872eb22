//! A self-sorting FFT that stays in real arithmetic, so that odd lengths need no more memory than even ones.
//!
//! After some passes the buffer is a matrix of l rows and n/l columns. Column j is the packed spectrum of the samples
//! j, j + n/l, j + 2n/l and so on. It starts as one row of samples and ends as one column of modes.

use core::mem::swap;

use super::hartley::unfold;
use super::pass::Pass;
use super::schedule::{is_direct, twiddle_len};
use super::{Direction, Tables};
use crate::simd::Lanes;
use crate::slices::copy;

/// The transform of any length: O(n Σp) for the prime factors p of n.
pub(super) fn transform<V: Lanes>(
    direction: Direction,
    data: &mut [V::Float],
    scratch: &mut [V::Float],
    tables: &Tables<'_, V::Float>,
) -> Option<()> {
    let n = tables.schedule.len();
    let (mut from, mut to) = (data.get_mut(..n)?, scratch.get_mut(..n)?);
    if tables.schedule.radices().len() % 2 == 1 {
        copy(from, to);
        swap(&mut from, &mut to);
    }
    if direction == Direction::Inverse {
        hartley::<V>(from, to)?;
        swap(&mut from, &mut to);
    }
    (from, to) = passes::<V, 1>(from, to, tables)?;
    if direction == Direction::Inverse {
        hartley::<V>(from, to)?;
    }
    Some(())
}

/// Runs every pass on `C` interleaved lines, and gives the buffer that holds the result and then the other.
#[cfg_attr(optimised, inline(always))]
#[allow(clippy::type_complexity)]
pub(super) fn passes<'a, V: Lanes, const C: usize>(
    mut from: &'a mut [V::Float],
    mut to: &'a mut [V::Float],
    tables: &Tables<'_, V::Float>,
) -> Option<(&'a mut [V::Float], &'a mut [V::Float])> {
    let (mut len, mut columns, mut roots) = (1, from.len(), tables.roots);
    for radix in tables.schedule.radices() {
        let (twiddles, circle);
        (twiddles, roots) = roots.split_at_checked(twiddle_len(radix, len))?;
        (circle, roots) = roots.split_at_checked(if is_direct(radix) { 2 * radix } else { 0 })?;
        columns = (columns as u32).checked_div(radix as u32)? as usize;
        let pass = Pass { from, to, twiddles, len, columns };
        match radix {
            2 => pass.join_lines::<V, 2, C>(),
            3 => pass.join_lines::<V, 3, C>(),
            4 => pass.join_lines::<V, 4, C>(),
            5 => pass.join_lines::<V, 5, C>(),
            8 => pass.join_lines::<V, 8, C>(),
            #[cfg(feature = "std")]
            _ => match tables.large_primes.and_then(|plans| plans.find(radix)) {
                Some(mut plan) => pass.join_by_rader(&mut plan),
                None => pass.join_directly::<V>(circle),
            },
            #[cfg(not(feature = "std"))]
            _ => pass.join_directly::<V>(circle),
        }?;
        swap(&mut from, &mut to);
        len *= radix;
    }
    Some((from, to))
}

fn hartley<V: Lanes>(from: &[V::Float], to: &mut [V::Float]) -> Option<()> {
    if V::WIDTH > 1 && to.len() <= 2 * V::WIDTH {
        return hartley::<V::Float>(from, to);
    }
    V::compiled(
        #[cfg_attr(optimised, inline(always))]
        || unfold::<V>(from, to),
    )
}
