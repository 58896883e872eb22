//! Linear hyperbolic systems with sources.

use crate::Real;

/// The `K` equations u_t + A(x) u_x = s(x, t, u), with their boundary conditions. A must have real eigenvalues.
///
/// ```
/// use ungibbs::solve::{Collocation, LinearSystem, Solver};
///
/// /// A dye that is fed in on the left, and fades as the stream carries it.
/// struct Dye;
///
/// impl LinearSystem<f64, 1> for Dye {
///     fn matrix(&self, _x: f64) -> [[f64; 1]; 1] {
///         [[2.0]]
///     }
///     fn source(&self, _x: f64, _time: f64, [u]: [f64; 1]) -> [f64; 1] {
///         [-u]
///     }
///     fn left(&self, _time: f64, _u: [f64; 1]) -> [f64; 1] {
///         [1.0]
///     }
/// }
///
/// let mut solver = Collocation::<f64, 17, 1, _>::new(Dye);
/// solver.advance_to(10.0)?;
/// assert!((solver.values()[16] - (-1.0_f64).exp()).abs() < 1e-12);
/// # Ok::<(), ungibbs::Error>(())
/// ```
pub trait LinearSystem<T: Real, const K: usize> {
    /// The rows of A at `x`.
    fn matrix(&self, x: T) -> [[T; K]; K];

    /// s, which is linear in `u` apart from a forcing term. By default it is zero.
    fn source(&self, x: T, time: T, u: [T; K]) -> [T; K] {
        let _ = (x, time, u);
        [T::ZERO; K]
    }

    /// The state `u` at the left end, with the boundary condition imposed. By default it is left as it is.
    ///
    /// Prescribe one quantity for each wave that enters there, and keep the others. It is called in every stage.
    fn left(&self, time: T, u: [T; K]) -> [T; K] {
        let _ = time;
        u
    }

    /// The same at the right end.
    fn right(&self, time: T, u: [T; K]) -> [T; K] {
        let _ = time;
        u
    }
}

/// Hyperbolic heat transfer: T_t + Q_x = S/2 and Q_t + T_x = −2Q (Sarra 2003, eqs. 1 and 2).
///
/// The unknowns are the temperature T and the heat flux Q, without dimensions. Heat travels in fronts of speed 1.
///
/// ```
/// use ungibbs::solve::{Collocation, HyperbolicHeat, Solver};
///
/// // An insulated slab that is heated evenly.
/// let slab = HyperbolicHeat::new(|_time| [0.0, 0.0], |_x, _time| 4.0);
/// let mut solver = Collocation::<f32, 9, 2, _>::new(slab);
/// solver.advance_to(1.0)?;
/// let [temperature, _flux] = solver.components();
/// assert!((temperature[4] - 2.0).abs() < 1e-5);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct HyperbolicHeat<W, G> {
    walls: W,
    generation: G,
}

impl<W, G> HyperbolicHeat<W, G> {
    /// `walls` gives Q at the left and the right end from the time, and `generation` gives S from x and the time.
    ///
    /// A pulse S = s(x) δ(t) is the initial temperature s(x)/2.
    pub const fn new<T: Real>(walls: W, generation: G) -> Self
    where
        W: Fn(T) -> [T; 2],
        G: Fn(T, T) -> T,
    {
        Self { walls, generation }
    }
}

impl<T: Real, W: Fn(T) -> [T; 2], G: Fn(T, T) -> T> LinearSystem<T, 2> for HyperbolicHeat<W, G> {
    fn matrix(&self, _: T) -> [[T; 2]; 2] {
        [[T::ZERO, T::ONE], [T::ONE, T::ZERO]]
    }
    fn source(&self, x: T, time: T, [_, flux]: [T; 2]) -> [T; 2] {
        [T::of(0.5) * (self.generation)(x, time), T::of(-2.0) * flux]
    }
    fn left(&self, time: T, [temperature, _]: [T; 2]) -> [T; 2] {
        [temperature, (self.walls)(time)[0]]
    }
    fn right(&self, time: T, [temperature, _]: [T; 2]) -> [T; 2] {
        [temperature, (self.walls)(time)[1]]
    }
}

impl<W, G> core::fmt::Debug for HyperbolicHeat<W, G> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("HyperbolicHeat").finish_non_exhaustive()
    }
}
