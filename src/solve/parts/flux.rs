//! The flux f of u_t + f(u)_x = 0, and what flows between two states.

use crate::Real;

/// The provided methods of [`Flux`] look at this many equal parts of an interval: enough for an S-shaped flux.
const PARTS: usize = 8;

/// Halvings towards a sonic point. The flux is stationary there, so 2^-27 of the interval gives it to rounding.
const HALVINGS: usize = 24;

/// The flux f of a scalar conservation law u_t + f(u)_x = 0.
///
/// Only f and f′ are needed. The other methods search between two states; override them where a formula is known.
///
/// ```
/// use ungibbs::solve::Flux;
///
/// /// Cars per second, at a density between 0 and 1.
/// struct Traffic;
///
/// impl Flux<f64> for Traffic {
///     fn value(&self, density: f64) -> f64 {
///         density * (1.0 - density)
///     }
///     fn speed(&self, density: f64) -> f64 {
///         1.0 - 2.0 * density
///     }
/// }
/// // A queue at a light that turns green flows at the road's capacity.
/// assert!((Traffic.godunov(0.9, 0.0) - 0.25).abs() < 1e-15);
/// ```
pub trait Flux<T: Real> {
    /// f(u).
    fn value(&self, u: T) -> T;

    /// f′(u), the speed of a characteristic.
    fn speed(&self, u: T) -> T;

    /// The largest |f′| between `a` and `b`. Exact for a convex or concave flux, and otherwise the largest of 9 samples.
    fn max_speed(&self, a: T, b: T) -> T {
        (0..=PARTS).fold(T::ZERO, |most, part| self.speed(between(a, b, part)).abs().max(most))
    }

    /// The flux of the entropy solution at a jump: the least f between the states if `left` ≤ `right`, else the greatest.
    ///
    /// Exact unless f′ changes sign twice within an eighth of the interval.
    fn godunov(&self, left: T, right: T) -> T {
        let better = if left <= right { T::min } else { T::max };
        let mut best = better(self.value(left), self.value(right));
        // Either extremum lies where f′ turns from negative to positive on the way from `left` to `right`.
        let leftward = |u: T| self.speed(u) < T::ZERO;
        for part in 0..PARTS {
            let (mut a, mut b) = (between(left, right, part), between(left, right, part + 1));
            if leftward(a) && !leftward(b) {
                for _ in 0..HALVINGS {
                    let middle = T::of(0.5) * (a + b);
                    *(if leftward(middle) { &mut a } else { &mut b }) = middle;
                }
                best = better(best, self.value(T::of(0.5) * (a + b)));
            }
        }
        best
    }
}

fn between<T: Real>(a: T, b: T, part: usize) -> T {
    a + (b - a) * (T::of_usize(part) / T::of_usize(PARTS))
}

/// f(u) = au: transport at a constant speed a.
///
/// ```
/// use ungibbs::solve::{Advection, Flux};
///
/// assert_eq!(Advection::new(-2.0).godunov(1.0, 3.0), -6.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Advection<T> {
    speed: T,
}

impl<T: Real> Advection<T> {
    /// Transport to the right if `speed` is positive.
    pub const fn new(speed: T) -> Self {
        Self { speed }
    }
}

impl<T: Real> Flux<T> for Advection<T> {
    fn value(&self, u: T) -> T {
        self.speed * u
    }
    fn speed(&self, _: T) -> T {
        self.speed
    }
    fn max_speed(&self, _: T, _: T) -> T {
        self.speed.abs()
    }
    fn godunov(&self, left: T, right: T) -> T {
        self.speed * if self.speed < T::ZERO { right } else { left }
    }
}

/// f(u) = u²/2: Burgers' equation.
///
/// ```
/// use ungibbs::solve::{Burgers, Flux};
///
/// assert_eq!(Burgers.godunov(-1.0, 2.0), 0.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Burgers;

impl<T: Real> Flux<T> for Burgers {
    fn value(&self, u: T) -> T {
        T::of(0.5) * u * u
    }
    fn speed(&self, u: T) -> T {
        u
    }
    fn max_speed(&self, a: T, b: T) -> T {
        a.abs().max(b.abs())
    }
    fn godunov(&self, left: T, right: T) -> T {
        self.value(left.max(T::ZERO).max(-right))
    }
}

/// A rule for the flux through a point that has different states on its two sides.
///
/// ```
/// use ungibbs::solve::{Burgers, NumericalFlux};
///
/// assert_eq!(NumericalFlux::LaxFriedrichs.evaluate(&Burgers, 2.0, 0.0), 3.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum NumericalFlux {
    /// [`Flux::godunov`]: the least dissipative monotone flux.
    #[default]
    Godunov,
    /// The mean of the two fluxes, less half the jump times the largest speed between the states. Monotone.
    LaxFriedrichs,
    /// The mean of the two fluxes. It dissipates nothing, so it does not suit shocks.
    Central,
    /// The flux of the side that the jump moves away from. It lets a transonic rarefaction stand.
    Upwind,
}

impl NumericalFlux {
    /// The flux between the states `left` and `right`.
    #[inline]
    pub fn evaluate<T: Real>(self, flux: &(impl Flux<T> + ?Sized), left: T, right: T) -> T {
        let mean = || T::of(0.5) * (flux.value(left) + flux.value(right));
        match self {
            Self::Godunov => flux.godunov(left, right),
            Self::LaxFriedrichs => mean() - T::of(0.5) * flux.max_speed(left, right) * (right - left),
            Self::Central => mean(),
            Self::Upwind if left <= right => flux.value(left).min(flux.value(right)),
            Self::Upwind => flux.value(left).max(flux.value(right)),
        }
    }
}
