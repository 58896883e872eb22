//! microfft's kernels, for `f32` at powers of two.

use super::{Direction, Kernel};

/// The kernel for `len`, if the features provide one.
#[cfg_attr(optimised, inline(always))]
pub(super) fn kernel(len: usize) -> Option<Kernel<f32>> {
    macro_rules! sizes {
        ($($(#[$gate:meta])? $len:literal => $rfft:ident,)*) => {
            match len {
                $($(#[$gate])? $len => Some(|direction, data, scratch, _| {
                    transform::<$len>(|buffer| _ = microfft::real::$rfft(buffer), direction, data, scratch)
                }),)*
                _ => None,
            }
        };
    }
    sizes! {
        4 => rfft_4,
        8 => rfft_8,
        16 => rfft_16,
        32 => rfft_32,
        64 => rfft_64,
        128 => rfft_128,
        256 => rfft_256,
        #[cfg(feature = "size-512")] 512 => rfft_512,
        #[cfg(feature = "size-1024")] 1024 => rfft_1024,
        #[cfg(feature = "size-2048")] 2048 => rfft_2048,
        #[cfg(feature = "size-4096")] 4096 => rfft_4096,
    }
}

/// Calls `visit` with each of 1..`end`, for an `end` that is a power of two, four in each turn of the loop. A build for
/// size unrolls nothing, and counting would otherwise be half of the work.
#[cfg_attr(optimised, inline(always))]
fn unrolled(end: usize, mut visit: impl FnMut(usize) -> Option<()>) -> Option<()> {
    for k in 1..end.min(4) {
        visit(k)?;
    }
    for block in 1..end / 4 {
        visit(4 * block)?;
        visit(4 * block + 1)?;
        visit(4 * block + 2)?;
        visit(4 * block + 3)?;
    }
    Some(())
}

/// `rfft` leaves real and imaginary parts in turn, with the Nyquist mode as the imaginary part of mode 0. The inverse
/// goes by way of [Hartley's transform](super::hartley).
#[cfg_attr(optimised, inline(always))]
fn transform<const N: usize>(
    rfft: impl FnOnce(&mut [f32; N]),
    direction: Direction,
    data: &mut [f32],
    scratch: &mut [f32],
) -> Option<()> {
    let (data, scratch) = (data.first_chunk_mut::<N>()?, scratch.first_chunk_mut::<N>()?);
    match direction {
        Direction::Forward => copy_in_blocks(data, scratch),
        Direction::Inverse => {
            (*scratch.first_mut()?, *scratch.get_mut(N / 2)?) = (*data.first()?, *data.get(N / 2)?);
            unrolled(
                N / 2,
                #[cfg_attr(optimised, inline(always))]
                |k| unfold(*data.get(k)?, *data.get(N / 2 + k)?, k, scratch),
            )?;
        }
    }
    rfft(scratch);
    if direction == Direction::Forward {
        return separate(scratch, data);
    }
    (*data.first_mut()?, *data.get_mut(N / 2)?) = (*scratch.first()?, *scratch.get(1)?);
    unrolled(
        N / 2,
        #[cfg_attr(optimised, inline(always))]
        |k| unfold(*scratch.get(2 * k)?, *scratch.get(2 * k + 1)?, k, data),
    )
}

/// Writes the even entries of `pairs`, and then the odd ones. Their number is a power of two.
fn separate(pairs: &[f32], to: &mut [f32]) -> Option<()> {
    let (evens, odds) = to.split_at_mut_checked(pairs.len() / 2)?;
    if let &[a, b, c, d] = pairs {
        (*evens.first_chunk_mut()?, *odds.first_chunk_mut()?) = ([a, c], [b, d]);
    }
    // Eight at a time is as many as the registers hold.
    for ((evens, odds), block) in evens.chunks_exact_mut(4).zip(odds.chunks_exact_mut(4)).zip(pairs.chunks_exact(8)) {
        let &[a, b, c, d, e, f, g, h] = block.first_chunk()?;
        (*evens.first_chunk_mut()?, *odds.first_chunk_mut()?) = ([a, c, e, g], [b, d, f, h]);
    }
    Some(())
}

/// Writes a − b at `k`, and a + b at N − `k`.
#[cfg_attr(optimised, inline(always))]
fn unfold<const N: usize>(a: f32, b: f32, k: usize, to: &mut [f32; N]) -> Option<()> {
    (*to.get_mut(k)?, *to.get_mut(N - k)?) = (a - b, a + b);
    Some(())
}

/// A block of this size is a few multiple loads and stores, where `memcpy` goes word by word.
#[cfg_attr(optimised, inline(always))]
fn copy_in_blocks<const N: usize>(from: &[f32; N], to: &mut [f32; N]) {
    for (to, from) in to.chunks_exact_mut(N.min(16)).zip(from.chunks_exact(N.min(16))) {
        to.copy_from_slice(from);
    }
}
