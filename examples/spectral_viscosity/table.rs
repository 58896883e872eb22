//! Table 4.1 of Guo, Ma and Tadmor (2001): the error of the solution (a), and after postprocessing (b).

use ungibbs::edge::ConcentrationOptions;
use ungibbs::reconstruct::{GegenbauerOptions, LeastSquaresOptions, Piecewise};
use ungibbs::solve::{Burgers, LegendreSvOptions, Periodic, Solver};
use ungibbs::transform::Basis;
use ungibbs::transform::Series;
use ungibbs::viscosity::{Form, LegendreViscosity, Profile};
use ungibbs::{Edge, Error, Real, heap};

use super::burgers;
use super::figure::Figure;

/// The degree, and the paper's (a) and (b).
const TABLE: [(usize, f64, f64); 3] = [(40, 2.35e-2, 3.34e-4), (80, 1.17e-2, 2.57e-5), (160, 5.46e-3, 6.89e-6)];

/// Our column (b), pinned: by the linear profile and least squares, and by the paper's recipe.
const OURS: [[f64; 2]; 3] = [[1.5e-4, 3.2e-2], [2.1e-5, 1.4e-2], [3.0e-6, 5.4e-3]];

/// The scheme as printed, with the least coefficients that eq. 2.13 allows.
pub fn printed<T: Real>(degree: usize) -> LegendreViscosity<T> {
    LegendreViscosity::new().amplitude(T::ONE / T::of_usize(degree)).profile(Profile::Quadratic)
}

/// Our departure from the paper: q_k = k/n on all modes.
pub fn linear<T: Real>(degree: usize) -> LegendreViscosity<T> {
    printed(degree).profile(Profile::Linear).threshold(T::ZERO)
}

/// The Legendre modes at t = 1.
pub fn solve<T: Real>(degree: usize, viscosity: LegendreViscosity<T>) -> Result<Vec<T>, Error> {
    let mut solver = heap::LegendreSv::new(degree + 1, Burgers, Periodic)?;
    solver.set_options(LegendreSvOptions::new().viscosity(viscosity))?;
    let mut row: Vec<T> = solver.nodes().map(|x| T::of(burgers::initial(x.to_f64()))).collect();
    solver.set_values(&row)?;
    solver.advance_to(T::ONE)?;
    heap::Legendre::new(degree + 1)?.forward(solver.values(), &mut row)?;
    Ok(row)
}

/// The strongest edge.
pub fn shock<T: Real>(modes: &[T]) -> Result<Vec<Edge<T>>, Error> {
    let (mut detector, mut slots) = (heap::Concentration::new(modes.len())?, [Edge::default()]);
    Ok(detector
        .detect(&Series::polynomial(Basis::Legendre, modes), &ConcentrationOptions::new(), &mut slots)?
        .edges()
        .to_vec())
}

/// Calls `read` on the least-squares reconstruction, with the shock and the degree found from the modes.
pub fn sharpen<T: Real, R>(modes: &[T], read: impl FnOnce(Piecewise<'_, T>) -> Result<R, Error>) -> Result<R, Error> {
    let (series, options) = (Series::polynomial(Basis::Legendre, modes), LeastSquaresOptions::new().shock_layers(true));
    read(heap::LeastSquares::new(modes.len())?.reconstruct(&series, &shock(modes)?, &options)?)
}

fn error<T: Real>(function: impl Fn(T) -> Result<T, Error>) -> Result<f64, Error> {
    let values = burgers::away_from_the_shock().into_iter().map(|x| Ok(function(T::of(x))?.to_f64()));
    Ok(burgers::error(&values.collect::<Result<Vec<f64>, Error>>()?))
}

/// Column (a), by the scheme as printed and by the older form.
pub fn column_a() -> Result<Vec<Figure>, Error> {
    let mut figures = Vec::new();
    for (degree, paper, _) in TABLE {
        let raw = |viscosity| solve(degree, viscosity).and_then(|modes| error(|x| Basis::Legendre.evaluate(&modes, x)));
        let (ours, older) =
            (raw(printed::<f64>(degree))?, printed(degree).profile(Profile::Quartic).form(Form::Derivative));
        figures.push(Figure::new(format!("(a), as printed, N = {degree}"), ours).paper(paper).near(paper, 0.1));
        figures.push(Figure::new(format!("(a), the older form, N = {degree}"), raw(older)?).between(ours, 2.5 * ours));
    }
    Ok(figures)
}

/// Column (b), by our best setting; and the paper's recipe, which does not reach it.
pub fn column_b<T: Real>() -> Result<Vec<Figure>, Error> {
    let (mut figures, float) = (Vec::new(), std::any::type_name::<T>());
    for ((degree, _, paper), [departing, as_printed]) in TABLE.into_iter().zip(OURS) {
        let ours = sharpen(&solve::<T>(degree, linear(degree))?, |sharp| error(|x| sharp.evaluate(x)))?;
        let name = format!("(b), linear profile and least squares, {float}, N = {degree}");
        figures.push(Figure::new(name, ours).paper(paper).at_most(paper).documented(departing));

        let (modes, mut gegenbauer) = (solve::<T>(degree, printed(degree))?, heap::Gegenbauer::new(degree + 1)?);
        let (series, options) =
            (Series::polynomial(Basis::Legendre, &modes), GegenbauerOptions::global(T::of(0.1), T::of(0.1)));
        let sharp = gegenbauer.reconstruct(&series, &[Edge::new(T::ZERO, -T::ONE)], &options)?;
        let name = format!("(b), as printed, {float}, N = {degree}");
        figures.push(Figure::new(name, error(|x| sharp.evaluate(x))?).paper(paper).documented(as_printed));
    }
    Ok(figures)
}
