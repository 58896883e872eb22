//! The essentially nonoscillatory (ENO) spectral scheme of Cai, Gottlieb and Shu (1989).
//!
//! The solution is a Fourier series plus, at each shock, a sawtooth with jumps in u, u′ and u″: their (2.10) and (2.16).
//! Those three and the shock's place are fitted to the three cells on each side. The smooth remainder's third
//! differences are then the solution's own, except that they vanish on the stencils that touch a shock. So the
//! sawtooth is never formed: a face value is a local cubic plus a Fourier multiplier on the masked third differences,
//! and the cost does not depend on the number of shocks.
//!
//! Lengths are in cells here, and face i lies between cells i and i + 1.
//!
//! A step of the scheme:
//!
//! 1. Each cell is found to be smooth, a shock, or rough. A jump is a shock only if it meets Oleinik's entropy
//!    condition. Rough cells are unresolved but no shock: a new fan, or the gap between two shocks about to merge.
//! 2. In each stage the sawteeth are taken away, the remainder is filtered and evaluated at the faces, and the sawteeth are
//!    put back. This is done on third differences, where a sawtooth touches only four entries. It costs three real FFTs
//!    for any number of shocks, or a direct sum up to 48 cells.
//! 3. The faces of rough cells take a monotone flux between limited slopes.
//! 4. After the step, a shock that has crossed a face hands its surplus to the next cell.
//!
//! # Departures from the paper
//!
//! | In the paper | Here | Why |
//! |---|---|---|
//! | One shock, located by two modes (2.14) | Any number, each fitted to three cells a side and placed by conservation | Cell averages alias the top modes, and two modes can hold only one jump. |
//! | A jump in u | Jumps in u, u′ and u″ | The error beside a shock is then of high order. |
//! | A fit in every stage | A shock keeps its cell through a step | The flux at a face is not smooth in time as a shock passes, which costs the stepper its order. |
//! | Step (3) counts the sawtooth's mean twice | Only fluxes change the averages | Mass is kept. |
//! | "Some filter" on every stage | exp(−16η¹⁶) on face values, and damping at the rate 20η⁸ + 60η¹⁶ a cell crossed, levelled off at 3.5; η is the mode over the highest one | The damping does not depend on how many steps are taken. |
//! | TVD RK3 with a small step | RK4 at a Courant number of 0.585; TVD RK3 at 0.3 with the limiter | Fewer stages for the same error. |
//! | Nothing for fans | Limited slopes in rough cells | A jump that should open must not be fitted. |
//! | (3.11) limits both sides by cell j's differences | Each side by its own cell's | The bound on variation needs it. |
//!
//! The constants were chosen on the paper's Examples 3 and 4, and on problems like the others here.

mod cells;
mod detect;
mod limiter;
mod line;
mod options;
mod plane;
mod ring;
mod scheme;
mod spectral;

pub use line::{Eno, EnoIn};
pub use options::EnoOptions;
pub use plane::{Eno2d, Eno2dIn};
