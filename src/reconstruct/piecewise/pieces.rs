//! The result of a piecewise reconstruction.

use crate::slices::part;
use crate::{Complex, Error, Real};

/// The highest degree of a piece.
pub(super) const MOST_DEGREE: usize = 32;

/// The Gegenbauer polynomials of one λ, orthonormal for the weight (1 - z²)^(λ - 1/2) scaled to integrate to 1. That
/// scaling is what spares them the gamma function: b_k p_k = z p_{k-1} - b_{k-1} p_{k-2}.
pub(super) struct Family<T> {
    b: [T; MOST_DEGREE],
}

impl<T: Real> Family<T> {
    pub(super) fn new(lambda: T, degree: usize) -> Self {
        let mut b = [T::ONE; MOST_DEGREE];
        for (index, b) in b.iter_mut().enumerate().take(degree) {
            let k = T::of_usize(index + 1);
            // For k = 1 the second ratio is 2, even at λ = 0.
            let ratio = if index == 0 { T::of(2.0) } else { (k + lambda + lambda - T::ONE) / (k + lambda - T::ONE) };
            *b = (k / (k + lambda) * ratio * T::of(0.25)).sqrt();
        }
        Self { b }
    }

    /// p_0(z), p_1(z), ..., right up to the degree given.
    pub(super) fn values(&self, z: T) -> impl Iterator<Item = T> {
        let higher = self.b.iter().scan((T::ZERO, T::ONE), move |(damped, now), &b| {
            (*damped, *now) = (b * *now, (z * *now - *damped) / b);
            Some(*now)
        });
        core::iter::once(T::ONE).chain(higher)
    }

    /// The same at a complex `z`.
    pub(super) fn complex_values(&self, z: Complex<T>) -> impl Iterator<Item = Complex<T>> {
        let one = Complex::from(T::ONE);
        let higher = self.b.iter().scan((Complex::from(T::ZERO), one), move |(damped, now), &b| {
            (*damped, *now) = (*now * b, (z * *now - *damped) / b);
            Some(*now)
        });
        core::iter::once(one).chain(higher)
    }

    pub(super) fn sum(&self, weights: &[T], z: T) -> T {
        weights.iter().zip(self.values(z)).map(|(&weight, value)| weight * value).sum()
    }
}

/// A polynomial between two edges.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Piece<T> {
    pub(super) span: [T; 2],
    pub(super) lambda: T,
    pub(super) degree: usize,
    pub(super) weights: [T; MOST_DEGREE + 1],
}

impl<T: Real> Piece<T> {
    pub(crate) const EMPTY: Self =
        Self { span: [T::ZERO; 2], lambda: T::ZERO, degree: 0, weights: [T::ZERO; MOST_DEGREE + 1] };

    /// Where it starts.
    pub fn start(&self) -> T {
        self.span[0]
    }

    /// Where it ends. The last piece of a periodic series ends one period after the first starts.
    pub fn end(&self) -> T {
        self.span[1]
    }

    /// The λ of its Gegenbauer polynomials. Least squares uses Legendre's, for which it is 1/2.
    pub fn lambda(&self) -> T {
        self.lambda
    }

    /// Its degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The polynomial at `position`, which may lie a little outside the piece, as a true front may.
    ///
    /// # Errors
    ///
    /// A position that is NaN, or so far outside that the value overflows.
    pub fn evaluate(&self, position: T) -> Result<T, Error> {
        Error::require(position.is_finite(), "position", "finite")?;
        crate::slices::finite(self.at(self.local(position)))
    }

    /// The polynomial at `z` of the piece's own [-1, 1].
    pub(super) fn at(&self, z: T) -> T {
        Family::new(self.lambda, self.degree).sum(part(&self.weights, 0, self.degree + 1), z)
    }

    /// `position` in the piece's own [-1, 1].
    pub(super) fn local(&self, position: T) -> T {
        let [start, end] = self.span;
        (position - start) / (end - start) * T::of(2.0) - T::ONE
    }
}

/// A function made of polynomial pieces.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Piecewise<'a, T> {
    pub(super) pieces: &'a [Piece<T>],
    pub(super) period: Option<T>,
}

impl<'a, T: Real> Piecewise<'a, T> {
    /// The pieces, from left to right. Those of a periodic series start at its first edge.
    pub fn pieces(&self) -> &'a [Piece<T>] {
        self.pieces
    }

    /// The value at `position`; on an edge, the limit from the right.
    ///
    /// # Errors
    ///
    /// A position outside the interval, or one that is not finite.
    pub fn evaluate(&self, position: T) -> Result<T, Error> {
        let (Some(first), Some(last)) = (self.pieces.first(), self.pieces.last()) else { return Err(Error::Empty) };
        let turns = |period: T| ((position - first.start()) / period).floor() * period;
        let position =
            self.period.map_or(position, |period| (position - turns(period)).max(first.start()).min(last.end()));
        Error::require(position >= first.start() && position <= last.end(), "position", "inside the domain")?;
        self.pieces.iter().find(|piece| position < piece.end()).unwrap_or(last).evaluate(position)
    }
}
