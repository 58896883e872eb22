//! Vector instructions, chosen at run time.
//!
//! An x86-64 target without SSE2, such as `x86_64-unknown-none`, has soft floats, and the compiler supports no vector
//! code there.
//!
//! `pulp` would add NEON, but it has no portable transpose or reversal. With those done lane by lane, transforms of 256
//! and 1000 `f32` and images took 11 to 14% more instructions, and it does not build for a soft-float x86-64 target.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) mod avx;
mod lanes;

pub(crate) use lanes::Lanes;

/// Calls a function that is generic over [`Lanes`] with the widest that the processor has for the float type.
macro_rules! widest {
    ($($function:ident)::+, $float:ty $(, $argument:expr)*) => {
        match () {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            () if $crate::simd::has_vectors() => <$crate::simd::avx::Avx<$float> as $crate::simd::Lanes>::compiled(
                #[cfg_attr(optimised, inline(always))]
                || $($function)::+::<$crate::simd::avx::Avx<$float>>($($argument),*),
            ),
            () => $($function)::+::<$float>($($argument),*),
        }
    };
}
pub(crate) use widest;

/// Runs `work` compiled for AVX2 if the processor has it, and as it is otherwise.
///
/// Only code that is forced inline into the closure gains. Fused multiply-add is left off: both routes then give the
/// same bits.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if has_vectors() {
        #[target_feature(enable = "avx2")]
        #[allow(unsafe_code)]
        unsafe fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has just been seen to support AVX2.
        #[allow(unsafe_code)]
        return unsafe { with_avx2(work) };
    }
    work()
}

/// Whether [`vectorized`] has wider instructions to offer.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(optimised, inline(always))]
pub(crate) fn has_vectors() -> bool {
    cpufeatures::new!(avx2, "avx2");
    // Unoptimised vector code takes several times the stack of scalar code.
    cfg!(optimised) && avx2::get()
}

/// A soft-float target has none.
#[cfg(all(target_arch = "x86_64", not(target_feature = "sse2")))]
pub(crate) const fn has_vectors() -> bool {
    false
}
