//! Both errors against N for sections 5.1 to 5.5.
//!
//! The paper has only plots. The expected values come from an independent implementation with dense matrices.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use ungibbs::Error;
use ungibbs::solve::NumericalFlux;
use ungibbs::solve::moments::DgOptions;

use super::burgers;
use super::figure::Figure;
use super::problems::{ADVECTION, ANALYTIC, ELEMENTS, Errors, Problem, REACTION, WAVES};

/// An error below this is rounding, and is expected as 0.
const ROUNDING: f64 = 2e-12;

/// N, and the smooth and the oscillatory error.
type Row = (usize, f64, f64);

/// One section's results.
pub struct Table {
    pub name: &'static str,
    pub exact: f64,
    pub errors: Vec<(usize, Errors)>,
    pub figures: Vec<Figure>,
}

fn table(
    name: &'static str,
    [exact, known]: [f64; 2],
    rows: &[Row],
    mut solve: impl FnMut(usize) -> Result<Errors, Error>,
) -> Result<Table, Error> {
    let errors = rows.iter().map(|&(n, ..)| Ok((n, solve(n)?))).collect::<Result<Vec<_>, Error>>()?;
    let mut figures =
        vec![Figure::new(format!("{name}: error of the exact moment"), (exact - known).abs()).at_most(1e-11)];
    for (&(n, smooth, oscillatory), (_, ours)) in rows.iter().zip(&errors) {
        for (kind, ours, expected) in [("smooth", ours.smooth, smooth), ("oscillatory", ours.oscillatory, oscillatory)]
        {
            let figure = Figure::new(format!("{name}: N = {n}, {kind}"), ours);
            figures.push(if expected == 0.0 {
                figure.between(-ROUNDING, ROUNDING)
            } else {
                figure.near(expected, 0.05)
            });
        }
    }
    Ok(Table { name, exact, errors, figures })
}

fn galerkin<const K: usize>(name: &'static str, problem: Problem<K>, known: f64, rows: &[Row]) -> Result<Table, Error> {
    table(name, [problem.exact()?, known], rows, |top| problem.errors(&problem.galerkin(top)?))
}

pub fn advection() -> Result<Table, Error> {
    let rows = [
        (8, 2.940e-3, -1.798e-3),
        (16, 1.111e-3, 2.652e-6),
        (32, 8.620e-4, 1.131e-8),
        (64, 4.496e-4, 0.0),
        (128, 2.265e-4, 0.0),
    ];
    galerkin("5.1 advection", ADVECTION, 0.0563621814936675, &rows)
}

pub fn analytic() -> Result<Table, Error> {
    let rows = [
        (8, -1.235e-2, 9.182e-5),
        (16, -5.165e-3, -1.421e-8),
        (32, -2.420e-3, 0.0),
        (64, -1.319e-3, 0.0),
        (128, -6.224e-4, 0.0),
    ];
    galerkin("5.1 with analytic data", ANALYTIC, 4.222313228881145, &rows)
}

pub fn reaction() -> Result<Table, Error> {
    let rows = [
        (8, 4.218e-3, -1.170e-3),
        (16, 1.700e-3, 1.504e-5),
        (32, 8.418e-4, 6.365e-7),
        (64, 4.205e-4, 0.0),
        (128, 2.090e-4, 0.0),
    ];
    galerkin("5.2 reaction", REACTION, 0.1259321754526574, &rows)
}

pub fn waves() -> Result<Table, Error> {
    let rows = [
        (8, 3.279e-3, -9.499e-5),
        (16, 2.482e-4, 8.498e-7),
        (32, -2.460e-4, -6.593e-9),
        (64, -6.907e-5, 0.0),
        (128, -3.211e-5, 0.0),
    ];
    galerkin("5.3 waves", WAVES, 0.007741200785290084, &rows)
}

fn elements(name: &'static str, flux: NumericalFlux, rows: &[Row]) -> Result<Table, Error> {
    let solve = |degree: usize| ELEMENTS.errors(&ELEMENTS.dg(degree, DgOptions::new().numerical_flux(flux))?);
    table(name, [ELEMENTS.exact()?, 3.092724340769113], rows, solve)
}

pub fn central() -> Result<Table, Error> {
    let rows = [
        (4, 8.490e-3, 2.283e-3),
        (8, -1.149e-4, 2.353e-6),
        (12, 2.129e-4, -9.294e-9),
        (16, 1.297e-4, -3.3e-12),
        (20, 1.376e-4, 0.0),
    ];
    elements("5.4 DG, central", NumericalFlux::Central, &rows)
}

pub fn upwind() -> Result<Table, Error> {
    let rows = [
        (4, 4.291e-3, 3.243e-3),
        (8, 1.372e-4, -1.658e-4),
        (12, 1.636e-4, 6.199e-5),
        (16, 7.890e-5, -5.024e-5),
        (20, 1.033e-4, 4.042e-5),
    ];
    elements("5.4 DG, upwind", NumericalFlux::Upwind, &rows)
}

/// With the defect added, the oscillatory moment is exact whether or not a shock has formed.
fn nonlinear(name: &'static str, time: f64, rows: &[Row]) -> Result<Table, Error> {
    let mut corrected = Vec::new();
    let mut table = table(name, [burgers::exact()?, 0.8879876323361589], rows, |n| {
        let (errors, defect) = burgers::solve(n, time)?;
        corrected
            .push(Figure::new(format!("{name}: N = {n}, plus C'"), (errors.oscillatory + defect).abs()).at_most(1e-8));
        Ok(errors)
    })?;
    table.figures.extend(corrected);
    Ok(table)
}

pub fn before_the_shock() -> Result<Table, Error> {
    let rows = [
        (4, -1.83e-4, 1.009e-5),
        (8, -6.94e-7, -1.678e-7),
        (16, 3.81e-9, 1.223e-9),
        (24, -7.3e-11, 1.1e-11),
        (32, 0.0, 0.0),
    ];
    nonlinear("5.5 Burgers, T = pi/4", FRAC_PI_4, &rows)
}

pub fn after_the_shock() -> Result<Table, Error> {
    let rows = [
        (4, 1.10e-2, -6.535e-3),
        (8, 2.03e-3, 2.268e-3),
        (16, -2.45e-3, -2.567e-4),
        (24, -2.53e-3, -8.513e-5),
        (32, -1.98e-3, -4.537e-5),
    ];
    nonlinear("5.5 Burgers, T = pi/2", FRAC_PI_2, &rows)
}
