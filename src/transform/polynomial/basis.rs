//! The two families of polynomials, and calculus on their modes.

use crate::slices::{MAX_LEN, at, check_finite, check_len, check_range};
use crate::transform::packed::check_growth;
use crate::{Error, Real};

/// Polynomials on [-1, 1] that are 1 at 1. A series in them is a slice of modes, from degree 0 up.
///
/// ```
/// use ungibbs::transform::Basis;
///
/// // T_3 = 4x³ - 3x, and its derivative 12x² - 3.
/// let mut modes = [0.0, 0.0, 0.0, 1.0];
/// assert_eq!(Basis::Chebyshev.evaluate(&modes, 0.5)?, -1.0);
/// Basis::Chebyshev.differentiate(&mut modes)?;
/// assert_eq!(Basis::Chebyshev.evaluate(&modes, 1.0)?, 9.0);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Basis {
    /// T_k(cos θ) = cos kθ.
    Chebyshev,
    /// L_k, orthogonal with the weight 1.
    Legendre,
}

impl Basis {
    /// (a, b) in φ_{k+1} = a x φ_k - b φ_{k-1}.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn recurrence<T: Real>(self, k: usize) -> (T, T) {
        let b = match self {
            Self::Chebyshev => T::of_usize(k.min(1)),
            Self::Legendre => T::of_usize(k) / T::of_usize(k + 1),
        };
        (T::ONE + b, b)
    }

    /// φ_0(x), φ_1(x), ... without end.
    pub(crate) fn values<T: Real>(self, x: T) -> impl Iterator<Item = T> {
        let (mut before, mut now) = (T::ZERO, T::ONE);
        (0..).map(move |k| {
            let product = x * now;
            (before, now) = (now, product + self.recurrence::<T>(k).1 * (product - before));
            before
        })
    }

    /// Mode k of f is this times the integral of f φ_k [`density`](Self::density) over θ from 0 to π.
    pub(crate) fn scale<T: Real>(self, k: usize) -> T {
        match self {
            Self::Chebyshev => T::of_usize(k.min(1) + 1) / T::PI,
            Self::Legendre => T::of_usize(k) + T::of(0.5),
        }
    }

    /// The basis's weight for each radian of θ, where x = ±cos θ, from the `sine` of θ.
    pub(crate) fn density<T: Real>(self, sine: T) -> T {
        if self == Self::Legendre { sine } else { T::ONE }
    }

    /// Clenshaw's sum, unchecked.
    pub(crate) fn sum<T: Real>(self, modes: &[T], x: T) -> T {
        let (mut next, mut damped) = (T::ZERO, T::ZERO);
        for (k, &mode) in modes.iter().enumerate().rev() {
            let (a, b) = self.recurrence::<T>(k);
            (next, damped) = (mode + a * x * next - damped, b * next);
        }
        next
    }

    /// [`Self::sum`] at four places.
    pub(crate) fn four_sums<T: Real>(self, modes: &[T], x: [T; 4]) -> [T; 4] {
        let (mut next, mut damped) = ([T::ZERO; 4], [T::ZERO; 4]);
        let mut modes = modes;
        // Chebyshev's recurrence has constant factors from degree 1 on, and two steps of it swap nothing.
        while let (Self::Chebyshev, Some((lower @ [_, ..], &[low, high]))) = (self, modes.split_last_chunk()) {
            let step = |mode: T, near: [T; 4], far: [T; 4]| {
                let lane = |i: usize| (at(&x, i) + at(&x, i)) * at(&near, i) + (mode - at(&far, i));
                [lane(0), lane(1), lane(2), lane(3)]
            };
            damped = step(high, next, damped);
            (next, modes) = (step(low, damped, next), lower);
        }
        for (k, &mode) in modes.iter().enumerate().rev() {
            let (a, b) = self.recurrence::<T>(k);
            let lane = |i: usize| at(&x, i) * a * at(&next, i) + (mode - at(&damped, i));
            (next, damped) =
                ([lane(0), lane(1), lane(2), lane(3)], [b * next[0], b * next[1], b * next[2], b * next[3]]);
        }
        next
    }

    /// The modes of the derivative, in place and unchecked.
    pub(crate) fn derive<T: Real>(self, modes: &mut [T]) {
        // Each mode of the derivative is a sum over the higher modes of the other parity.
        let (mut other, mut own) = (T::ZERO, T::ZERO);
        for (k, mode) in modes.iter_mut().enumerate().rev() {
            let (term, factor) = match self {
                Self::Chebyshev => (*mode * T::of_usize(k), T::of_usize(k.min(1) + 1)),
                Self::Legendre => (*mode, T::of_usize(2 * k + 1)),
            };
            *mode = other * factor;
            (other, own) = (own + term, other);
        }
    }

    /// The series at `x`, by Clenshaw's recurrence. O(N).
    ///
    /// # Errors
    ///
    /// No modes, modes that are not finite or could overflow, or an `x` outside [-1, 1].
    pub fn evaluate<T: Real>(self, modes: &[T], x: T) -> Result<T, Error> {
        Error::require(x.abs() <= T::ONE, "x", "in [-1, 1]")?;
        check_modes(modes)?;
        Ok(self.sum(modes, x))
    }

    /// Replaces the modes by those of the derivative along [-1, 1]. O(N).
    ///
    /// # Errors
    ///
    /// No modes, or modes that are not finite or could overflow.
    pub fn differentiate<T: Real>(self, modes: &mut [T]) -> Result<(), Error> {
        check_modes(modes)?;
        self.derive(modes);
        Ok(())
    }
}

/// Refuses a series that a transform, a derivative and another transform could overflow from; gives its largest entry.
pub(crate) fn check_modes<T: Real>(modes: &[T]) -> Result<T, Error> {
    check_range(modes.len(), 1, MAX_LEN)?;
    let (largest, len) = (check_finite(modes)?, T::of_usize(modes.len()));
    check_growth(largest, T::of(16.0) * len * len * len)?;
    Ok(largest)
}

/// Checks the input and the output of a transform of `len` points.
pub(super) fn check_pair<T: Real>(len: usize, input: &[T], output: &[T]) -> Result<(), Error> {
    check_len(input.len(), len)?;
    check_len(output.len(), len)?;
    check_modes(input).map(drop)
}
