//! Small dense solves.

pub(crate) mod ldl;
pub(crate) mod qr;

use crate::Real;

pub(crate) fn dot<T: Real>(a: &[T], b: &[T]) -> T {
    a.iter().zip(b).fold(T::ZERO, |sum, (&a, &b)| sum + a * b)
}
