//! One call that takes the ringing out of a solver's output.
//!
//! Distances in here are in *band cells*: half waves of the highest mode that the solver has left alive.
//!
//! 1. The band ends where the solver's modes do. Viscosity leaves a contact (a jump that is only carried along) under half of them.
//! 2. `Concentration` finds the fronts in that band. A peak without a step under it is a spurious oscillation, and a front that is
//!    resolved does not ring. If no edge is left, the values come back as they were.
//! 3. A polynomial replaces the series only if it *explains* it: what it leaves must average out over one wave of the ringing.
//!    `LeastSquares` is tried on all pieces, `Gegenbauer` on each, and then `Gegenbauer` on shorter parts beside each edge.
//! 4. An edge is made sharp only if the upper modes hold the whole jump between its two polynomials.
//! 5. Everything else goes to the mollifier, as does any stretch where a polynomial is further from the series than the ringing
//!    there accounts for.
//!
//! The mollifier is the adaptive one of Tadmor and Tanner (2002): a Dirichlet kernel under a smooth window that reaches to the
//! nearest edge, scaled to a mass of 1. It assumes nothing about the pieces. It passes the lowest three fifths of the modes, and
//! its error falls root-exponentially with the distance from the edges. The cells beside an edge or an interval's end stay as
//! they are. A polynomial series is mollified in its angle.

mod fronts;
mod grid;
mod judge;
mod mollifier;
mod select;
mod sharpened;
mod sharpener;
mod tuning;

pub use grid::Grid;
pub use sharpened::Sharpened;
pub use sharpener::{Sharpener, SharpenerIn};
