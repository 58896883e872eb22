//! The default viscosity on fluxes that are neither convex nor concave.

use ungibbs::Error;

use super::figure::Figure;
use super::waves::{BUCKLEY_LEVERETT, CUBIC, Method, Problem};

/// Each N, with its mean error, pinned.
type Errors = [(usize, f64); 3];

const ROWS: [(Problem, Method, Errors); 4] = [
    (BUCKLEY_LEVERETT, Method::Fourier, [(64, 3.3e-2), (256, 1.5e-2), (1024, 5.5e-3)]),
    (CUBIC, Method::Fourier, [(64, 8.5e-2), (256, 2.7e-2), (1024, 9.6e-3)]),
    (BUCKLEY_LEVERETT, Method::Legendre, [(32, 7.3e-2), (64, 5.0e-2), (128, 3.0e-2)]),
    (CUBIC, Method::Legendre, [(32, 0.21), (64, 0.13), (128, 8.2e-2)]),
];

/// The errors, and the order at which they fall from each N to the next. A wrong shock has an order near 0.
pub fn figures() -> Result<Vec<Figure>, Error> {
    let mut figures = Vec::new();
    for (problem, method, row) in ROWS {
        let mut before = None;
        for (len, documented) in row {
            let (solution, name) =
                (problem.solve::<f64>(method, len)?, format!("{}, {method:?}, N = {len}", problem.name));
            let error = solution.error(&solution.values)?;
            figures.push(Figure::new(&name, error).documented(documented));
            if let Some((coarse, larger)) = before.replace((len as f64, error)) {
                figures
                    .push(Figure::new(name + ": order", (larger / error).log(len as f64 / coarse)).between(0.45, 1.1));
            }
        }
    }
    Ok(figures)
}
