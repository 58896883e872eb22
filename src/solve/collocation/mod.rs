//! Solvers whose unknowns are values at nodes: spectral viscosity, and Chebyshev collocation for linear systems.
//!
//! # Departures from Guo, Ma and Tadmor
//!
//! | In the paper | Here | Why |
//! |---|---|---|
//! | Only a lower bound on q_k | A choice of profiles | The least q_k that the bound allows gives column (a). |
//! | Gegenbauer postprocessing | The linear profile and least squares, for column (b) | No setting of the paper's method reaches it. |
//! | One end's value is copied to the other | Godunov's flux through each end | It keeps the mass, and imposes an inflow only while waves enter. |
//! | A step of 1e-5 | An automatic step of order 1/N², with the stiff part of the viscosity solved for in O(N) | The printed step blows up at N = 160. |
//!
//! # Departures from Sarra
//!
//! | In the paper | Here | Why |
//! |---|---|---|
//! | The jump function at the nodes | Its mean over each cell, for the printed edges | The values at the nodes do not give the printed edges. |
//! | J = 200 in example 1 | A least jump of 0.35 | 200 asks for a jump of 0.65, and the true one is 0.61. |
//! | Conditions on Q and on T_x at the walls | Q alone | One wave enters at each wall. |
//! | A source S in example 2 | An initial temperature | It is an impulse in time; a steady source makes no fronts. |
//! | λ and the degree in proportion to the piece | The degree is rounded up | Rounding to the nearest makes the pulse a constant. |
//!
//! # The choice of a profile
//!
//! The smooth profile can settle on a wrong shock if the flux is neither convex nor concave, and more modes do not help. So a
//! solver that is given no profile chooses one before each step. It takes `Quadratic`, with m = n^¼, if f′ both rises and falls
//! over the range of the values and the upper half of the modes amounts to a jump of more than a thousandth of that range.
//! Otherwise it takes `Smooth`, so a resolved solution keeps its spectral accuracy with any flux. For `Form::Derivative`, `Quartic`
//! takes the place of `Quadratic`. A profile that you choose is always kept, and the operators alone default to `Smooth`.

mod chebyshev;
mod fourier;
mod legendre;
mod range;

pub use chebyshev::{Collocation, CollocationIn, CollocationOptions, HyperbolicHeat, LinearSystem};
pub use fourier::{FourierSv, FourierSvIn, FourierSvOptions};
pub use legendre::{LegendreSv, LegendreSvIn, LegendreSvOptions};
