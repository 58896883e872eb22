//! Example 4: the steady state of u_t + (u²/2)_x + u_y = 0 with u = sin x at y = −1, which is Burgers' solution at y + 1.

use std::f64::consts::PI;

use ungibbs::solve::{Burgers, Solver};
use ungibbs::{Error, heap};

use super::burgers::{Problem, mean_error, smooth_error};
use super::figure::Figure;
use super::figures::mean;

/// u = sin x.
pub const INFLOW: Problem = Problem { integral: |x| -x.cos(), top_speed: 1.0 };
/// The paper's grid: cells in x, and Chebyshev points in y.
pub const GRID: (usize, usize) = (32, 9);

/// Marches from the inflow on every line until the criterion (4.4) is met.
pub fn solve((cells, lines): (usize, usize)) -> Result<heap::Eno2d<f64, Burgers>, Error> {
    let mut solver = heap::Eno2d::new(cells, lines, Burgers)?;
    solver.set_values(&INFLOW.averages(cells, 0.0).repeat(lines))?;
    solver.settle(1e-6)?;
    Ok(solver)
}

/// Mean errors off the inflow line: over all cells, away from the shock, and on the last line.
pub fn errors(solver: &heap::Eno2d<f64, Burgers>) -> [f64; 3] {
    let cells = solver.values().len() / solver.nodes().len();
    let lines = solver.values().chunks(cells).zip(solver.nodes()).skip(1).map(|(values, y)| {
        let exact = INFLOW.averages(cells, y + 1.0);
        (mean_error(values, &exact), smooth_error(values, &exact, PI))
    });
    let (whole, smooth): (Vec<f64>, Vec<f64>) = lines.unzip();
    [mean(&whole), mean(&smooth), whole[whole.len() - 1]]
}

/// The paper shows only plots, so the bounds are ours.
pub fn figures() -> Result<Vec<Figure>, Error> {
    let solver = solve(GRID)?;
    let [whole, smooth, last] = errors(&solver);
    let largest = solver.values().iter().fold(0.0, |most, value| value.abs().max(most));
    Ok(vec![
        Figure::new("Example 4, all cells", whole).documented(6.9e-4),
        Figure::new("Example 4, smooth region", smooth).documented(2.6e-5),
        Figure::new("Example 4, y = 1", last).documented(7.3e-5),
        Figure::new("Example 4, largest |u|", largest).at_most(1.006),
    ])
}
