//! What one call of the sharpener leaves of a solver's error.

use ungibbs::edge::ConcentrationOptions;
use ungibbs::reconstruct::{Grid, LeastSquaresOptions};
use ungibbs::transform::{Basis, Series};
use ungibbs::{Edge, Error, Real, heap};

use super::figure::Figure;
use super::waves::{BUCKLEY_LEVERETT, Law, Method, Problem, Solution, Start};

pub const SHOCK: Problem = Problem { name: "shock", law: Law::Burgers, start: Start::Sine(0.3, 0.7), time: 0.9 };
pub const FAN: Problem =
    Problem { name: "fan", law: Law::Burgers, start: Start::Square([0.0, 1.0], [-0.5, 0.5]), time: 0.5 };
const RED_LIGHT: Problem = Problem { name: "red light", law: Law::Traffic, time: 0.3, ..FAN };
pub const CONTACT: Problem = Problem { name: "contact", law: Law::Advection, time: 0.43, ..FAN };
pub const SMOOTH: Problem = Problem { name: "smooth", time: 0.36, ..SHOCK };

/// The most that is left, as the docs print it, of the error of the Fourier and of the Legendre solver.
const ROWS: [(Problem, [f64; 2]); 6] = [
    (SHOCK, [0.029, 0.042]),
    (FAN, [0.34, 0.83]),
    (RED_LIGHT, [0.34, 0.57]),
    (BUCKLEY_LEVERETT, [1.0, 1.0]),
    (CONTACT, [7.3e-4, 1.0]),
    (SMOOTH, [1.0, 1.0]),
];
const SIZES: [(Method, &[usize]); 2] = [(Method::Fourier, &[64, 128, 256, 512]), (Method::Legendre, &[64, 128])];

/// The error after sharpening, over that before.
pub fn left<T: Real>(solution: &Solution<T>) -> Result<f64, Error> {
    let mut sharpener = heap::Sharpener::new(solution.values.len())?;
    let sharp = sharpener.sharpen(&solution.values, &solution.grid)?;
    Ok(solution.error(sharp.values())? / solution.error(&solution.values)?)
}

/// The same for the detector and least squares alone.
fn left_by_least_squares(solution: &Solution<f64>) -> Result<f64, Error> {
    let (len, mut slots) = (solution.values.len(), [Edge::default(); 8]);
    let (mut periodic, mut modes) = (heap::FourierSeries::new(len)?, vec![0.0; len]);
    let (series, places) = if solution.grid == Grid::periodic() {
        heap::Fft::new(len)?.forward(&solution.values, &mut periodic)?;
        (Series::fourier(&periodic), (0..len).map(|j| j as f64).collect())
    } else {
        heap::Legendre::new(len)?.forward(&solution.values, &mut modes)?;
        (Series::polynomial(Basis::Legendre, &modes), solution.nodes.clone())
    };
    let found = heap::Concentration::new(len)?.detect(&series, &ConcentrationOptions::new(), &mut slots)?;
    let mut fit = heap::LeastSquares::new(len)?;
    let sharp = fit.reconstruct(&series, found.edges(), &LeastSquaresOptions::new().shock_layers(true))?;
    let values = places.into_iter().map(|place| sharp.evaluate(place)).collect::<Result<Vec<f64>, Error>>()?;
    Ok(solution.error(&values)? / solution.error(&solution.values)?)
}

/// For each problem and solver, the worst over N. Where least squares alone halves the error, the sharpener must keep up.
pub fn figures() -> Result<Vec<Figure>, Error> {
    let mut figures = Vec::new();
    for (problem, documented) in ROWS {
        for ((method, sizes), documented) in SIZES.into_iter().zip(documented) {
            let (mut ours, mut theirs, mut behind) = (0.0_f64, 0.0_f64, 0.0_f64);
            for &len in sizes {
                let solution = problem.solve(method, len)?;
                let (left, alone) = (left(&solution)?, left_by_least_squares(&solution)?);
                (ours, theirs) = (ours.max(left), theirs.max(alone));
                behind = behind.max(if alone < 0.5 { left / alone } else { 0.0 });
            }
            let figure = |what: &str, value| Figure::new(format!("{}, {method:?}: {what}", problem.name), value);
            figures.push(figure("error left", ours).at_most(1.05).documented(documented));
            figures.push(figure("by least squares alone", theirs));
            figures.push(figure("ratio where that works", behind).at_most(1.05));
        }
    }
    Ok(figures)
}
