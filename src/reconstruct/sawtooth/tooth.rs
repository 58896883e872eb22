//! The periodic function with one jump and no other feature, in closed form.

use crate::reconstruct::wrap;
use crate::slices::take_up_to;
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
        let period = T::of_usize(n);
        let (distance, [a, b, c]) = (wrap(x - self.position, period), self.parabola(period));
        a + distance * (b + distance * c)
    }

    /// The coefficients of the value in powers of the distance past the jump, for up to one `period`.
    fn parabola(self, period: T) -> [T; 3] {
        let (height, slope, half) = (self.height, self.slope, T::of(0.5));
        [half * height - slope * period / T::of(12.0), half * slope - height / period, -half * slope / period]
    }

    /// Adds the value at each sample.
    pub(super) fn add_to(self, mut values: &mut [T]) {
        let period = T::of_usize(values.len());
        let position = wrap(self.position, period);
        let first = -(-position).floor();
        let before = take_up_to(&mut values, first.to_index());
        let (offset, mut samples, [a, b, c]) = (first - position, T::ZERO, self.parabola(period));
        let (a, b) = (a + offset * (b + offset * c), b + (offset + offset) * c);
        for run in [values, before] {
            for value in run {
                *value += a + samples * (b + samples * c);
                samples += T::ONE;
            }
        }
    }

    /// Subtracts the Fourier coefficients exp(-iθy) (height/iθ + slope/(iθ)²)/n, where θ = 2πk/n (eqs. 2.6, 2.16).
    pub(super) fn subtract_from(self, modes: &mut [T]) {
        let (n, mut k) = (modes.len(), T::ZERO);
        let (height, slope) = (self.height / T::TAU, self.slope * (T::of_usize(n) / (T::TAU * T::TAU)));
        let ((real, imaginary), mut phases) = (packed::halves_mut(modes), Phases::new(-self.position, n));
        phases.next();
        for (re, im) in real.iter_mut().zip(imaginary) {
            k += T::ONE;
            let own = Complex::new(slope / k, height) / k * phases.next().unwrap_or_default();
            (*re, *im) = (*re + own.re, *im + own.im);
        }
    }
}
