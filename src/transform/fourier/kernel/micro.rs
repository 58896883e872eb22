//! microfft's kernels, for `f32` at powers of two.

use super::{Direction, Kernel};

/// The kernel for `len`, if the features provide one.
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
    rfft: impl Fn(&mut [f32; N]),
    direction: Direction,
    data: &mut [f32],
    scratch: &mut [f32],
) -> Option<()> {
    let (data, scratch) = (data.first_chunk_mut::<N>()?, scratch.first_chunk_mut::<N>()?);
    if direction == Direction::Forward {
        rfft(data);
        return separate(data, scratch);
    }
    (*scratch.first_mut()?, *scratch.get_mut(N / 2)?) = (*data.first()?, *data.get(N / 2)?);
    unrolled(
        N / 2,
        #[cfg_attr(optimised, inline(always))]
        |k| unfold(*data.get(k)?, *data.get(N / 2 + k)?, k, scratch),
    )?;
    rfft(scratch);
    (*data.first_mut()?, *data.get_mut(N / 2)?) = (*scratch.first()?, *scratch.get(1)?);
    unrolled(
        N / 2,
        #[cfg_attr(optimised, inline(always))]
        |k| unfold(*scratch.get(2 * k)?, *scratch.get(2 * k + 1)?, k, data),
    )
}

/// Puts the even entries of `data` before the odd ones.
#[cfg_attr(optimised, inline(always))]
fn separate<const N: usize>(data: &mut [f32; N], odds: &mut [f32; N]) -> Option<()> {
    if let [_, second, third, _] = data.as_mut_slice() {
        core::mem::swap(second, third);
        return Some(());
    }
    // Eight at a time is as many as the registers hold.
    for block in 0..N / 8 {
        let &[a, b, c, d, e, f, g, h] = data.get(8 * block..)?.first_chunk()?;
        *data.get_mut(4 * block..)?.first_chunk_mut()? = [a, c, e, g];
        *odds.get_mut(4 * block..)?.first_chunk_mut()? = [b, d, f, h];
    }
    // A block of this size is a few multiple loads and stores, where `memcpy` goes word by word.
    let size = (N / 2).clamp(1, 16);
    for (to, from) in data.get_mut(N / 2..)?.chunks_exact_mut(size).zip(odds.chunks_exact(size)) {
        to.copy_from_slice(from);
    }
    Some(())
}

/// Writes a − b at `k`, and a + b at N − `k`.
fn unfold<const N: usize>(a: f32, b: f32, k: usize, to: &mut [f32; N]) -> Option<()> {
    (*to.get_mut(k)?, *to.get_mut(N - k)?) = (a - b, a + b);
    Some(())
}
