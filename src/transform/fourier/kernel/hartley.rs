//! The inverse transform by way of the forward one.
//!
//! With c_k = a_k + i b_k, the real sequence a_k - b_k is the Hartley transform of the samples, and that transform is
//! its own inverse. So the inverse FFT is [`unfold`], a forward FFT, and [`unfold`] again.

use crate::simd::Lanes;

/// Writes a_k - b_k at k and a_k + b_k at n - k, for 0 < k < n/2, where `mode(k)` is (a_k, b_k).
#[cfg_attr(optimised, inline(always))]
pub(super) fn unfold_pairs<V: Lanes>(mode: impl Fn(usize) -> Option<(V, V)>, to: &mut [V::Float]) -> Option<()> {
    let n = to.len();
    V::cover(
        1..n.div_ceil(2),
        #[cfg_attr(optimised, inline(always))]
        |k| {
            let (a, b) = mode(k)?;
            (a - b).write(k, to)?;
            (a + b).reversed().write(n - k - (V::WIDTH - 1), to)
        },
    )
}

/// Packed modes to a_k - b_k for k in 0..n.
#[cfg_attr(optimised, inline(always))]
pub(super) fn unfold<V: Lanes>(modes: &[V::Float], to: &mut [V::Float]) -> Option<()> {
    let half = to.len() / 2;
    *to.first_mut()? = *modes.first()?;
    *to.get_mut(half)? = *modes.get(half)?;
    unfold_pairs(
        #[cfg_attr(optimised, inline(always))]
        |k| Some((V::read(modes, k)?, V::read(modes, half + k)?)),
        to,
    )
}
