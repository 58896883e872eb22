//! What lies beyond the two ends of an interval.

use core::fmt;

use crate::Real;

mod sealed {
    pub(crate) trait Sealed {}
}

/// The conditions at both ends of an interval: [`Periodic`] or [`Bounded`].
pub trait Boundary<T: Real>: sealed::Sealed {
    /// The states just beyond the left and the right end at `time`, given those just `inside` them.
    ///
    /// A [`NumericalFlux`](super::NumericalFlux) between the two imposes the condition only where waves enter.
    fn outside(&self, time: T, inside: [T; 2]) -> [T; 2] {
        let [left, right] = inside;
        let [given_left, given_right] = self.inflow(time);
        if self.is_periodic() { [right, left] } else { [given_left.unwrap_or(left), given_right.unwrap_or(right)] }
    }

    /// The values prescribed at the left and the right end at `time`.
    fn inflow(&self, time: T) -> [Option<T>; 2];

    /// Whether the two ends are one point.
    fn is_periodic(&self) -> bool;
}

/// The condition at one end: [`Inflow`] or [`Outflow`].
pub trait End<T: Real>: sealed::Sealed {
    /// The value prescribed at `time`, if any.
    fn inflow(&self, time: T) -> Option<T>;
}

/// What leaves at one end enters at the other.
///
/// ```
/// use ungibbs::solve::{Boundary, Periodic};
///
/// assert_eq!(Periodic.outside(0.0, [1.0, 2.0]), [2.0, 1.0]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Periodic;

impl sealed::Sealed for Periodic {}

impl<T: Real> Boundary<T> for Periodic {
    fn inflow(&self, _: T) -> [Option<T>; 2] {
        [None; 2]
    }
    fn is_periodic(&self) -> bool {
        true
    }
}

/// A condition of its own at each end.
///
/// ```
/// use ungibbs::solve::{Boundary, Bounded, Inflow, Outflow};
///
/// let ends = Bounded::new(Inflow::new(|time: f64| 2.0 * time), Outflow);
/// assert_eq!(ends.outside(3.0, [1.0, 2.0]), [6.0, 2.0]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Bounded<L, R> {
    left: L,
    right: R,
}

impl<L, R> Bounded<L, R> {
    /// Each is an [`Inflow`] or [`Outflow`].
    pub const fn new(left: L, right: R) -> Self {
        Self { left, right }
    }
}

impl<L, R> sealed::Sealed for Bounded<L, R> {}

impl<T: Real, L: End<T>, R: End<T>> Boundary<T> for Bounded<L, R> {
    fn inflow(&self, time: T) -> [Option<T>; 2] {
        [self.left.inflow(time), self.right.inflow(time)]
    }
    fn is_periodic(&self) -> bool {
        false
    }
}

/// An end whose value is a function of time. See [`Bounded`].
#[derive(Clone, Copy)]
pub struct Inflow<G>(G);

impl<G> Inflow<G> {
    /// `value` takes the time.
    pub const fn new(value: G) -> Self {
        Self(value)
    }
}

impl<G> fmt::Debug for Inflow<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inflow").finish_non_exhaustive()
    }
}

impl<G> sealed::Sealed for Inflow<G> {}

impl<T: Real, G: Fn(T) -> T> End<T> for Inflow<G> {
    fn inflow(&self, time: T) -> Option<T> {
        Some(self.0(time))
    }
}

/// An end through which waves leave, with nothing prescribed. See [`Bounded`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Outflow;

impl sealed::Sealed for Outflow {}

impl<T: Real> End<T> for Outflow {
    fn inflow(&self, _: T) -> Option<T> {
        None
    }
}
