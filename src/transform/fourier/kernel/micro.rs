//! microfft's kernels, for `f32` at powers of two.

use super::hartley::{unfold, unfold_pairs};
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

/// `rfft` leaves real and imaginary parts in turn, with the Nyquist mode as the imaginary part of mode 0.
#[cfg_attr(optimised, inline(always))]
fn transform<const N: usize>(
    rfft: impl FnOnce(&mut [f32; N]),
    direction: Direction,
    data: &mut [f32],
    scratch: &mut [f32],
) -> Option<()> {
    let (data, scratch) = (data.first_chunk_mut::<N>()?, scratch.first_chunk_mut::<N>()?);
    match direction {
        Direction::Forward => *scratch = *data,
        Direction::Inverse => unfold::<f32>(data, scratch)?,
    }
    rfft(scratch);
    match direction {
        Direction::Forward => {
            let (re, im) = data.split_at_mut_checked(N / 2)?;
            for ((re, im), mode) in re.iter_mut().zip(im).zip(scratch.chunks_exact(2)) {
                (*re, *im) = (*mode.first()?, *mode.last()?);
            }
            Some(())
        }
        Direction::Inverse => {
            *data.first_mut()? = *scratch.first()?;
            *data.get_mut(N / 2)? = *scratch.get(1)?;
            unfold_pairs::<f32>(|k| Some((*scratch.get(2 * k)?, *scratch.get(2 * k + 1)?)), data)
        }
    }
}
