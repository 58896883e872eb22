//! The kinds of number that a tracker takes.

use crate::Real;

pub(crate) trait Sealed<T> {
    /// The deviation of the error that rounding to this type leaves; it flips by whole steps, so more than 0.29.
    const QUANTISATION: f64;
    fn to_real(self) -> T;
    /// The nearest value.
    fn from_real(value: T) -> Self;
}

/// A sample that a [`Tracker`](crate::instrument::Tracker) of `T` takes and gives: `T` itself, `i16`, `u16` or `i32`.
///
/// Integers come out rounded, and held within the range of their type. `f32` holds 24 bits of an `i32`.
pub trait Sample<T: Real>: Sealed<T> + Copy {}

impl<T: Real> Sample<T> for T {}

impl<T: Real> Sealed<T> for T {
    const QUANTISATION: f64 = 0.0;

    fn to_real(self) -> T {
        self
    }
    fn from_real(value: T) -> Self {
        value
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl<T: Real> Sample<T> for $integer {}

        impl<T: Real> Sealed<T> for $integer {
            const QUANTISATION: f64 = 0.4;

            fn to_real(self) -> T {
                T::of_i32(self.into())
            }
            fn from_real(value: T) -> Self {
                // Adding a half would itself be rounded, from 2^23 on.
                let whole = value.to_i32();
                let nearest = whole.saturating_add(((value - T::of_i32(whole)) * T::of(2.0)).to_i32());
                nearest.clamp(Self::MIN.into(), Self::MAX.into()) as Self
            }
        }
    )*};
}

integers!(i16, u16, i32);
