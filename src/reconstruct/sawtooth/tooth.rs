//! The periodic function with one jump and no other feature, in closed form.

use crate::reconstruct::wrap;
use crate::transform::{Phases, packed};
use crate::{Complex, Real};

/// The function of zero mean that jumps by `height`, and its slope by `slope` per sample, at `position`. It is the
/// paper's F (eq. 2.5) plus S (eq. 2.47).
#[derive(Clone, Copy, Debug)]
pub(super) struct Tooth<T> {
    pub(super) position: T,
    pub(super) height: T,
    pub(super) slope: T,
}

impl<T: Real> Tooth<T> {
    pub(super) const ZERO: Self = Self { position: T::ZERO, height: T::ZERO, slope: T::ZERO };

    /// The value at `x` for a period of `n` samples. On the jump it is the right limit.
    pub(super) fn value(self, x: T, n: usize) -> T {
        let (period, half) = (T::of_usize(n), T::of(0.5));
        let u = half - wrap(x - self.position, period) / period;
        self.height * u + self.slope * period * (T::of(1.0 / 24.0) - half * u * u)
    }

    /// Subtracts the Fourier coefficients exp(-iθy) (height/iθ + slope/(iθ)²)/n, where θ = 2πk/n (eqs. 2.6, 2.16).
    pub(super) fn subtract_from(self, modes: &mut [T]) {
        let n = modes.len();
        for (k, phase) in (0..n.div_ceil(2)).zip(Phases::new(-self.position, n)).skip(1) {
            let angle = T::TAU * T::of_usize(k);
            let own = Complex::new(-self.slope * (T::of_usize(n) / angle), -self.height) / angle;
            packed::set_mode(modes, k, packed::mode(modes, k) - own * phase);
        }
    }
}
