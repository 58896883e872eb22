//! The figures of Cai, Gottlieb and Shu (1989) beside ours, and those of the problems that go past the paper.

use std::f64::consts::PI;

use ungibbs::solve::{Burgers, EnoOptions, Solver};
use ungibbs::{Error, heap};

use super::burgers::{Problem, SINE, late_times, mean_error, smooth_error};
use super::figure::Figure;

/// The grids of Tables 3 to 5.
const GRIDS: [usize; 4] = [16, 32, 64, 128];
/// The limiter's M: two thirds of the largest |u″| of [`SINE`].
pub const SINE_M: f64 = 0.7 * 2.0 / 3.0;

const TABLE_3: [(f64, [f64; 4]); 3] = [
    (0.8, [0.94e-2, 0.79e-3, 0.25e-4, 0.13e-6]),
    (1.42, [0.39e-2, 0.13e-2, 0.35e-4, 0.16e-6]),
    (2.0, [0.44e-2, 0.16e-2, 0.42e-4, 0.44e-6]),
];
const TABLE_4: [(f64, [f64; 4]); 2] =
    [(1.42, [0.64e-2, 0.17e-2, 0.36e-4, 0.17e-6]), (2.0, [0.63e-2, 0.20e-2, 0.50e-4, 0.36e-6])];
const TABLE_5: [(f64, [f64; 4]); 2] =
    [(1.42, [0.25e-1, 0.98e-2, 0.34e-2, 0.19e-2]), (2.0, [0.16e-1, 0.17e-1, 0.79e-2, 0.47e-2])];

/// Our entries of those three tables, pinned.
const OURS_3: [[f64; 4]; 3] =
    [[7.1e-4, 9.6e-5, 1.8e-6, 2.2e-8], [1.0e-3, 3.0e-5, 3.4e-7, 2.3e-9], [1.1e-3, 2.8e-5, 1.9e-7, 1.8e-9]];
const OURS_4: [[f64; 4]; 2] = [[8.1e-4, 3.5e-5, 5.4e-7, 2.8e-8], [7.5e-4, 2.6e-5, 2.9e-7, 1.8e-8]];
const OURS_5: [[f64; 4]; 2] = [[1.3e-2, 4.0e-3, 1.9e-3, 1.4e-3], [2.1e-2, 8.9e-3, 3.5e-3, 1.2e-3]];

/// u = 0.3 + 0.5 sin 2x + 0.3 sin(x + 1), which has two shocks at t = 4.
pub const TWO_SHOCKS: Problem =
    Problem { integral: |x| 0.3 * x - 0.25 * (2.0 * x).cos() - 0.3 * (x + 1.0).cos(), top_speed: 1.1 };

/// A solver that holds the initial data of `problem`.
pub fn start(problem: Problem, cells: usize, options: EnoOptions<f64>) -> Result<heap::Eno<f64, Burgers>, Error> {
    let mut solver = heap::Eno::new(cells, Burgers)?;
    solver.set_options(options)?;
    solver.set_values(&problem.averages(cells, 0.0))?;
    Ok(solver)
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The total variation over one period.
pub fn variation(values: &[f64]) -> f64 {
    values.iter().zip(values.iter().cycle().skip(1)).map(|(a, b)| (b - a).abs()).sum()
}

/// Errors in the smooth region, which at t = 0.8 is the whole period. None may exceed the paper's.
fn table(number: u8, rows: &[(f64, [f64; 4])], options: EnoOptions<f64>) -> Result<Vec<Figure>, Error> {
    let mut figures = Vec::new();
    for &(time, row) in rows {
        for (cells, paper) in GRIDS.into_iter().zip(row) {
            let mut solver = start(SINE, cells, options)?;
            solver.advance_to(time)?;
            let (values, exact) = (solver.values(), SINE.averages(cells, time));
            let ours =
                if time < 1.0 { mean_error(values, &exact) } else { smooth_error(values, &exact, PI + 0.3 * time) };
            let name = format!("Table {number}, t = {time}, N = {cells}");
            figures.push(Figure::new(name, ours).paper(paper).at_most(paper));
        }
    }
    Ok(figures)
}

fn documented(entries: impl IntoIterator<Item = Figure>, ours: &[[f64; 4]]) -> Vec<Figure> {
    entries.into_iter().zip(ours.as_flattened()).map(|(entry, &error)| entry.documented(error)).collect()
}

/// The scheme.
pub fn table_3() -> Result<Vec<Figure>, Error> {
    Ok(documented(table(3, &TABLE_3, EnoOptions::new())?, &OURS_3))
}

/// The scheme with the limiter.
pub fn table_4() -> Result<Vec<Figure>, Error> {
    Ok(documented(table(4, &TABLE_4, EnoOptions::new().limiter(SINE_M))?, &OURS_4))
}

/// The limiter on a plain Fourier series. The point is its first order, so the entries need be only within a factor 5 of the paper's.
pub fn table_5() -> Result<Vec<Figure>, Error> {
    let entries = table(5, &TABLE_5, EnoOptions::new().limiter(SINE_M).sawtooth(false).filter(false))?;
    let order = |coarse: f64, fine: f64| (coarse / fine).log2() / 3.0;
    let rows = entries.chunks(GRIDS.len()).zip(TABLE_5).map(|(row, (time, paper))| {
        let figure = Figure::new(format!("Table 5, t = {time}, order"), order(row[0].ours, row[3].ours));
        figure.paper(order(paper[0], paper[3])).between(0.5, 1.5)
    });
    let orders: Vec<Figure> = rows.collect();
    let printed = TABLE_5.into_iter().flat_map(|(_, row)| row);
    let widened = entries.into_iter().zip(printed).map(|(entry, paper)| entry.between(paper / 5.0, paper * 5.0));
    Ok(documented(widened, &OURS_5).into_iter().chain(orders).collect())
}

/// What the tables do not see, since a filter alone meets them: mass, variation and the error at the shocks. N = 128.
pub fn at_the_shock(options: EnoOptions<f64>) -> Result<Vec<Figure>, Error> {
    let mut solver = start(SINE, 128, options)?;
    let (mass, initial) = (mean(solver.values()), variation(solver.values()));
    let (mut drift, mut growth, mut errors) = (0.0_f64, 0.0_f64, Vec::new());
    for time in (1..=200).map(|fiftieths| f64::from(fiftieths) / 50.0) {
        solver.advance_to(time)?;
        drift = drift.max((mean(solver.values()) - mass).abs());
        growth = growth.max(variation(solver.values()) - initial);
    }
    let mut solver = start(SINE, 128, options)?;
    for time in late_times() {
        solver.advance_to(time)?;
        errors.push(mean_error(solver.values(), &SINE.averages(128, time)));
    }
    let mut solver = start(TWO_SHOCKS, 128, options)?;
    solver.advance_to(4.0)?;
    Ok(vec![
        Figure::new("drift of the mean up to t = 4", drift).at_most(1.5e-15),
        Figure::new("growth of variation up to t = 4", growth).documented(6e-5),
        Figure::new("whole period, t in [2, 4]", mean(&errors)).documented(3.2e-7),
        Figure::new("two shocks, t = 4", mean_error(solver.values(), &TWO_SHOCKS.averages(128, 4.0)))
            .documented(2.8e-7),
    ])
}
