//! The float types, and the elementary functions on them.

use core::fmt::{Debug, Display};
use core::iter::Sum;
use core::ops::Neg;

use num_complex::Complex;
use num_traits::NumAssign;

mod sealed {
    /// Keeps [`Real`](super::Real) to `f32` and `f64`, and holds what only this crate calls.
    pub(crate) trait Sealed: Sized {
        /// Whether the type is `f32`.
        const SINGLE: bool;
        const MIN_POSITIVE: Self;
        const MAX: Self;
        /// An array of `SINGLE` numbers for `f32`, and of `DOUBLE` for `f64`.
        type Array<const SINGLE: usize, const DOUBLE: usize>: Zeros<Self>;
        /// Rounds towards zero and saturates; NaN gives 0.
        fn to_index(self) -> usize;
        /// Rounds towards zero and saturates; NaN gives 0.
        fn to_i32(self) -> i32;
        fn of_i32(value: i32) -> Self;
        /// For an entry of a table, which [`Real::of`](super::Real::of) would narrow at run time.
        fn of_f32(value: f32) -> Self;
        /// The largest absolute value, with NaN counted above infinity.
        fn largest_of(values: impl Iterator<Item = Self>) -> Self;
        /// The same, of a slice.
        fn largest_magnitude(values: &[Self]) -> Self;
        /// The least and the greatest of one or more values. A NaN lies beyond the infinity of its sign.
        fn range_of(values: &[Self]) -> (Self, Self);
        /// The square root to 0.2%, in a tenth of the flash of `libm`'s, for parts without an instruction. It must not be negative.
        fn rough_sqrt(self) -> Self;
        fn with_sign_of(self, other: Self) -> Self;
        /// The power of two at or just below the absolute value; 0 for a subnormal.
        fn binade(self) -> Self;
        fn asin(self) -> Self;
        fn acos(self) -> Self;
        fn atan2(self, x: Self) -> Self;
        fn erfc(self) -> Self;
    }

    /// An array that a `const fn` can make without knowing its length.
    pub(crate) trait Zeros<T>: AsMut<[T]> + Send + Sync {
        const ZEROS: Self;
    }

    impl<T: super::Real, const N: usize> Zeros<T> for [T; N] {
        const ZEROS: Self = [T::ZERO; N];
    }
}

pub(crate) use sealed::Zeros;

/// An array whose length depends on the float type.
pub(crate) type Array<T, const SINGLE: usize, const DOUBLE: usize> = <T as sealed::Sealed>::Array<SINGLE, DOUBLE>;

/// `f32` or `f64`.
///
/// The functions give the bits of `libm` whatever features are on, so `std` does not change a result.
///
/// ```
/// use ungibbs::Real;
///
/// fn energy<T: Real>(speed: T) -> T {
///     T::of(0.5) * speed * speed
/// }
/// assert_eq!(energy(3.0_f32), 4.5);
/// ```
pub trait Real:
    sealed::Sealed
    + NumAssign
    + Neg<Output = Self>
    + PartialOrd
    + Sum
    + Copy
    + Default
    + Debug
    + Display
    + Send
    + Sync
    + 'static
{
    /// 0.
    const ZERO: Self;
    /// 1.
    const ONE: Self;
    /// π.
    const PI: Self;
    /// 2π.
    const TAU: Self;
    /// The gap between 1 and the next number.
    const EPSILON: Self;

    /// The nearest number to `value`. Meant for literals, which are narrowed at compile time.
    fn of(value: f64) -> Self;
    /// The nearest number to a count or an index.
    fn of_usize(value: usize) -> Self;
    /// The same number as an `f64`.
    fn to_f64(self) -> f64;
    /// Whether the number is neither infinite nor NaN.
    fn is_finite(self) -> bool;
    /// The absolute value.
    fn abs(self) -> Self;
    /// The largest whole number that is not above this one.
    fn floor(self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// The exponential.
    fn exp(self) -> Self;
    /// The natural logarithm.
    fn ln(self) -> Self;
    /// This number to a real power.
    fn powf(self, exponent: Self) -> Self;
    /// The sine of an angle in radians.
    fn sin(self) -> Self;
    /// The cosine of an angle in radians.
    fn cos(self) -> Self;

    /// The larger of the two; `self` if either is NaN.
    #[cfg_attr(optimised, inline(always))]
    fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// The smaller of the two; `self` if either is NaN.
    #[cfg_attr(optimised, inline(always))]
    fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

macro_rules! forward {
    ($($name:ident($($argument:ident),*)),*) => {$(
        #[inline]
        fn $name(self $(, $argument: Self)*) -> Self {
            libm::Libm::<Self>::$name(self $(, $argument)*)
        }
    )*};
}

macro_rules! real {
    ($float:ident, $integer:ident, $single:literal, $len:ident, $sqrt:path) => {
        impl sealed::Sealed for $float {
            const SINGLE: bool = $single;
            const MIN_POSITIVE: Self = $float::MIN_POSITIVE;
            const MAX: Self = $float::MAX;
            type Array<const SINGLE: usize, const DOUBLE: usize> = [Self; $len];

            #[cfg_attr(optimised, inline(always))]
            fn to_index(self) -> usize {
                self as usize
            }
            #[cfg_attr(optimised, inline(always))]
            fn to_i32(self) -> i32 {
                self as i32
            }
            #[cfg_attr(optimised, inline(always))]
            fn of_i32(value: i32) -> Self {
                value as Self
            }
            #[cfg_attr(optimised, inline(always))]
            fn of_f32(value: f32) -> Self {
                value as Self
            }
            #[cfg_attr(optimised, inline(always))]
            fn largest_of(values: impl Iterator<Item = Self>) -> Self {
                Self::from_bits(values.fold(0, |most, value| (value.to_bits() << 1).max(most)) >> 1)
            }
            #[cfg_attr(optimised, inline(always))]
            fn largest_magnitude(values: &[Self]) -> Self {
                Self::largest_of(values.iter().copied())
            }
            #[cfg_attr(optimised, inline(always))]
            fn range_of(values: &[Self]) -> (Self, Self) {
                // With the magnitude of negative numbers inverted, bits sort as their floats do. That is its own inverse.
                let sortable = |bits: $integer| bits ^ ((bits >> ($integer::BITS - 1)) & $integer::MAX);
                let mut low = $integer::MAX;
                let mut high = $integer::MIN;
                for value in values {
                    let key = sortable(value.to_bits() as $integer);
                    low = low.min(key);
                    high = high.max(key);
                }
                (Self::from_bits(sortable(low) as _), Self::from_bits(sortable(high) as _))
            }
            #[cfg_attr(optimised, inline(always))]
            fn with_sign_of(self, other: Self) -> Self {
                $float::copysign(self, other)
            }
            #[inline(never)]
            fn rough_sqrt(self) -> Self {
                // Halving the exponent is right to 6%, and one Newton step squares that.
                let guess = Self::from_bits((self.to_bits() >> 1) + (Self::to_bits(1.0) >> 1));
                0.5 * (guess + self / guess)
            }
            #[cfg_attr(optimised, inline(always))]
            fn binade(self) -> Self {
                Self::from_bits(self.to_bits() & Self::INFINITY.to_bits())
            }
            forward!(asin(), acos(), atan2(x), erfc());
        }

        impl Real for $float {
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;
            const PI: Self = core::$float::consts::PI;
            const TAU: Self = core::$float::consts::TAU;
            const EPSILON: Self = $float::EPSILON;

            #[cfg_attr(optimised, inline(always))]
            fn of(value: f64) -> Self {
                value as Self
            }
            #[cfg_attr(optimised, inline(always))]
            fn of_usize(value: usize) -> Self {
                value as Self
            }
            #[cfg_attr(optimised, inline(always))]
            fn to_f64(self) -> f64 {
                self.into()
            }
            #[cfg_attr(optimised, inline(always))]
            fn is_finite(self) -> bool {
                $float::is_finite(self)
            }
            #[cfg_attr(optimised, inline(always))]
            fn abs(self) -> Self {
                $float::abs(self)
            }
            #[inline]
            fn ln(self) -> Self {
                libm::Libm::<Self>::log(self)
            }
            #[inline]
            fn powf(self, exponent: Self) -> Self {
                libm::Libm::<Self>::pow(self, exponent)
            }
            #[inline]
            fn sqrt(self) -> Self {
                $sqrt(self)
            }
            forward!(floor(), exp(), sin(), cos());
        }
    };
}

real!(f32, i32, true, SINGLE, single_sqrt);
real!(f64, i64, false, DOUBLE, libm::sqrt);

#[cfg(not(all(target_arch = "arm", target_abi = "eabihf")))]
use libm::sqrtf as single_sqrt;

/// The FPU's instruction gives the bits of `libm`'s routine, which takes 48 instructions and 480 bytes.
#[cfg(all(target_arch = "arm", target_abi = "eabihf"))]
#[inline(never)]
#[allow(unsafe_code)]
fn single_sqrt(value: f32) -> f32 {
    let mut bits = value.to_bits();
    // SAFETY: every target with this ABI has these instructions, which touch only the registers that are named.
    // The compiler offers float registers as operands only where the FPU has doubles too.
    unsafe {
        core::arch::asm!(
            "vmov s0, {0}", "vsqrt.f32 s0, s0", "vmov {0}, s0",
            inout(reg) bits, out("s0") _, options(pure, nomem, nostack, preserves_flags),
        );
    }
    f32::from_bits(bits)
}

/// `base` to a whole power, by squaring.
pub(crate) fn powi<T: Real>(base: T, exponent: usize) -> T {
    num_traits::pow(base, exponent)
}

/// `value`, held within ±`most`. NaN gives one of the two.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn limited<T: Real>(value: T, most: T) -> T {
    if value.abs() <= most { value } else { most.with_sign_of(value) }
}

/// The nearest whole number.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn round<T: Real>(value: T) -> i32 {
    (value + if value < T::ZERO { T::of(-0.5) } else { T::of(0.5) }).to_i32()
}

/// exp(2πi `turns`), within two rounding errors for |`turns`| < 2^28.
///
/// The reduction is exact and the rest is a polynomial, so `f32` never falls back on `f64` arithmetic as `libm`'s sine
/// does, at a hundred times the cost on a microcontroller.
#[inline]
pub(crate) fn cis<T: Real>(turns: T) -> Complex<T> {
    let quarters = turns * T::of(4.0);
    let nearest = round(quarters);
    rotate_quarters(nearest, quarters - T::of_i32(nearest))
}

/// exp(2πi `k` / `n`), reduced in integers so that the error does not grow with `k` or `n`. `n` = 0 gives 1.
pub(crate) fn root_of_unity<T: Real>(k: usize, n: usize) -> Complex<T> {
    k.checked_rem(n).map_or(Complex::new(T::ONE, T::ZERO), |k| root_between(k as i32, T::ZERO, n))
}

/// exp(2πi (`k` + `fraction`) / `n`) for |`k`| within a few `n`, and |`fraction`| ≤ 1/2.
#[inline]
pub(crate) fn root_between<T: Real>(k: i32, fraction: T, n: usize) -> Complex<T> {
    let quarter = T::of_i32(n as i32) * T::of(0.25);
    let nearest = round((T::of_i32(k) + fraction) / quarter);
    let rest = k.wrapping_mul(4).wrapping_sub(nearest.wrapping_mul(n as i32));
    rotate_quarters(nearest, (T::of_i32(rest) * T::of(0.25) + fraction) / quarter)
}

/// exp(2πi (`k` + `extra`) / `n`) for 0 ≤ `k` ≤ `n` and |`extra`| within a few `n`. It has one more rounding error than
/// [`root_between`], and half its latency.
pub(crate) fn quick_root<T: Real>(k: usize, extra: T, n: usize) -> Complex<T> {
    let (k, quarter) = (T::of_i32(k as i32), T::of_i32(n as i32) * T::of(0.25));
    // Adding this leaves no bits below the point.
    let (inverse, shift) = (T::ONE / quarter, T::of(1.5) / T::EPSILON);
    let nearest = ((k + extra) * inverse + shift) - shift;
    rotate_quarters(nearest.to_i32(), ((k - nearest * quarter) + extra) * inverse)
}

/// exp(iπ(`whole` + `rest`)/2) for |`rest`| ≤ 1/2, by Taylor series cut below the rounding error.
#[inline]
fn rotate_quarters<T: Real>(whole: i32, rest: T) -> Complex<T> {
    let x = rest * T::of(core::f64::consts::FRAC_PI_2);
    let square = x * x;
    let step = |tail: T, coefficient: f64| T::of(coefficient) - square * tail;
    let (mut sin, mut cos) = (T::of(1.0 / 362_880.0), T::of(1.0 / 3_628_800.0));
    if !T::SINGLE {
        sin = step(T::of(1.0 / 355_687_428_096_000.0), 1.0 / 1_307_674_368_000.0);
        sin = step(step(step(sin, 1.0 / 6_227_020_800.0), 1.0 / 39_916_800.0), 1.0 / 362_880.0);
        cos = step(T::of(1.0 / 20_922_789_888_000.0), 1.0 / 87_178_291_200.0);
        cos = step(step(cos, 1.0 / 479_001_600.0), 1.0 / 3_628_800.0);
    }
    let sin = x - x * square * step(step(step(sin, 1.0 / 5040.0), 1.0 / 120.0), 1.0 / 6.0);
    let cos = step(step(step(step(step(cos, 1.0 / 40_320.0), 1.0 / 720.0), 1.0 / 24.0), 0.5), 1.0);
    // Arithmetic, because a branch on the quadrant is mispredicted half the time.
    let (odd, sign) = (T::of_i32(whole & 1), T::of_i32(1 - (whole & 2)));
    let (even, odd) = ((T::ONE - odd) * sign, odd * sign);
    Complex::new(even * cos - odd * sin, even * sin + odd * cos)
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::f64::consts::TAU;

    #[test]
    fn cis_matches_libm() {
        for i in -4000..4000 {
            let turns = f64::from(i) / 1024.0;
            let (sin, cos) = libm::sincos(TAU * (turns - turns.round()));
            let (wide, narrow) = (cis(turns), cis(turns as f32));
            assert!((wide.re - cos).abs().max((wide.im - sin).abs()) <= 2.0 * f64::EPSILON);
            assert!((narrow.re - cos as f32).abs().max((narrow.im - sin as f32).abs()) <= f32::EPSILON);
        }
    }

    #[test]
    fn roots_of_unity_keep_their_accuracy_at_large_arguments() {
        let n = 10_000_019;
        for k in (0..n / 2).step_by(99_991) {
            let (sin, cos) = libm::sincos(TAU * k as f64 / n as f64);
            let root = root_of_unity::<f32>(k + 7 * n, n);
            assert!((root.re - cos as f32).abs().max((root.im - sin as f32).abs()) <= f32::EPSILON);
        }
    }
}
