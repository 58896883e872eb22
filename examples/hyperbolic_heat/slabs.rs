//! The two examples of Sarra (2003) at t = 0.5: solved, then postprocessed as in the paper and automatically.

use std::f64::consts::{LN_2, PI};

use ungibbs::reconstruct::{GegenbauerOptions, Grid, Piece};
use ungibbs::solve::{CollocationOptions, HyperbolicHeat, Solver, Stepping};
use ungibbs::transform::Series;
use ungibbs::transform::{Basis, Domain};
use ungibbs::{Edge, Error, heap};

use super::exact::{self, PULSE};
use super::figure::Figure;
use super::maccormack;

pub const TIME: f64 = 0.5;
/// Points of the fine grid.
const FINE: u32 = 2000;

type Curve = Vec<(f64, f64)>;

/// A slab on [0, 1], with the paper's settings for it.
pub struct Slab {
    pub name: &'static str,
    degree: usize,
    gamma: f64,
    step: f64,
    /// The heat flux into x = 0.
    wall: f64,
    initial: fn(f64) -> f64,
    exact: fn(usize, f64, f64) -> f64,
    fronts: &'static [f64],
    /// The least jump, and η. In example 1 the paper's J of 200 asks for a jump of 0.65, and the true one is 0.61.
    detector: (f64, usize),
    printed_edges: &'static [f64],
    /// k_λ and k_m.
    gegenbauer: GegenbauerOptions<'static, f64>,
    /// The largest errors allowed: at the nodes by the paper's recipe, and on the fine grid by the sharpener.
    bounds: (f64, f64),
    /// As the docs print them: those two, the distance of the sharpener's edges, and MacCormack's error.
    documented: [f64; 4],
}

pub const HEATED_WALL: Slab = Slab {
    name: "Example 1",
    degree: 33,
    gamma: 0.0,
    step: 1e-3,
    wall: 1.0,
    initial: |_| 0.0,
    exact: exact::heated_wall,
    fronts: &[TIME],
    detector: (0.35, 2),
    printed_edges: &[0.476],
    gegenbauer: GegenbauerOptions::global(0.3, 0.1),
    bounds: (4.5e-4, 5e-3),
    documented: [4.1e-4, 3.7e-4, 5.0e-3, 0.38],
};

pub const PULSED: Slab = Slab {
    name: "Example 2",
    degree: 99,
    gamma: 0.96,
    step: 5e-4,
    wall: 0.0,
    initial: |x| if x <= PULSE { 0.5 / PULSE } else { 0.0 },
    exact: exact::pulse,
    fronts: &[TIME - PULSE, TIME + PULSE],
    detector: (1.72, 1),
    printed_edges: &[0.447, 0.541],
    gegenbauer: GegenbauerOptions::global(0.2, 0.02),
    bounds: (4e-2, 1.2e-2),
    documented: [3.3e-2, 6.6e-3, 7.1e-4, 2.0],
};

/// The temperature at t = 0.5.
pub struct Solution {
    pub nodes: Vec<f64>,
    pub values: Vec<f64>,
    modes: Vec<f64>,
    domain: Domain<f64>,
    grid: Grid<f64>,
}

impl Solution {
    fn series(&self) -> Series<'_, f64> {
        Series::polynomial(Basis::Chebyshev, &self.modes).domain(self.domain)
    }

    /// The paper's edges, which are the nodes to the left of the fronts. Its jump function is averaged over each cell,
    /// since the values at the nodes do not give the printed edges.
    fn edge_nodes(&self, (least, eta): (f64, usize)) -> Vec<usize> {
        let degree = self.modes.len() - 1;
        let jump = |j: usize| {
            let angle = PI * (degree - j) as f64 / degree as f64;
            let terms = self.modes.iter().zip(0..).map(|(mode, k)| f64::from(k) * mode * (f64::from(k) * angle).sin());
            terms.sum::<f64>() * PI / degree as f64
        };
        let cells: Vec<f64> = (0..degree).map(|j| (jump(j) + jump(j + 1)).abs() / (2.0 * LN_2)).collect();
        let is_peak = |&j: &usize| cells[j] > least && cells[j - eta..=j + eta].iter().all(|&other| other <= cells[j]);
        (eta..degree - eta).filter(is_peak).collect()
    }

    /// The pieces that one call of the sharpener gives, and its values on the fine grid.
    pub fn sharpen(&self) -> Result<(Vec<Piece<f64>>, Curve), Error> {
        let mut sharpener = heap::Sharpener::new(self.values.len())?;
        let sharp = sharpener.sharpen(&self.values, &self.grid)?;
        let curve = fine_grid().map(|x| Ok((x, sharp.evaluate(x)?))).collect::<Result<_, Error>>()?;
        Ok((sharp.pieces().to_vec(), curve))
    }
}

fn fine_grid() -> impl Iterator<Item = f64> {
    (0..=FINE).map(|i| f64::from(i) / f64::from(FINE))
}

fn largest(errors: impl Iterator<Item = Result<f64, Error>>) -> Result<f64, Error> {
    errors.into_iter().try_fold(0.0, |most: f64, error| Ok(most.max(error?.abs())))
}

impl Slab {
    pub fn solve(&self) -> Result<Solution, Error> {
        let (len, domain) = (self.degree + 1, Domain::new(0.0, 1.0).mapped(self.gamma));
        let mut solver = heap::Collocation::new(len, HyperbolicHeat::new(|_| [self.wall, 0.0], |_, _| 0.0))?;
        solver.set_options(CollocationOptions::new().domain(domain))?;
        solver.set_stepping(Stepping::new().fixed_step(self.step))?;
        solver.set_values(&solver.nodes().map(self.initial).chain(vec![0.0; len]).collect::<Vec<f64>>())?;
        solver.advance_to(TIME)?;
        let (values, mut modes) = (solver.components()[0].to_vec(), vec![0.0; len]);
        heap::Chebyshev::new(len)?.forward(&values, &mut modes)?;
        Ok(Solution { nodes: solver.nodes().collect(), values, modes, domain, grid: solver.grid() })
    }

    pub fn exact(&self, x: f64) -> f64 {
        (self.exact)(self.fronts.partition_point(|&front| front <= x), x, TIME)
    }

    pub fn maccormack(&self) -> Curve {
        (0..).map(maccormack::node).zip(maccormack::solve(self.initial, self.wall, TIME)).collect()
    }

    /// The error of piece `index` against its own side's formula.
    fn error(&self, pieces: &[Piece<f64>], index: usize, x: f64) -> Result<f64, Error> {
        Ok(pieces[index].evaluate(x)? - (self.exact)(index, x, TIME))
    }

    fn fine_error(&self, pieces: &[Piece<f64>]) -> Result<f64, Error> {
        largest(fine_grid().map(|x| self.error(pieces, pieces[1..].partition_point(|piece| piece.start() <= x), x)))
    }

    pub fn figures(&self) -> Result<Vec<Figure>, Error> {
        let (solution, figure) =
            (self.solve()?, |what: &str, ours: f64| Figure::new(format!("{}, {what}", self.name), ours));
        let count = |what: &str, found: usize| figure(what, found as f64).near(self.fronts.len() as f64, 0.0);

        let [recipe, sharpened, distance, maccormack] = self.documented;
        let indices = solution.edge_nodes(self.detector);
        let edges: Vec<Edge<f64>> = indices.iter().map(|&j| Edge::new(solution.nodes[j], 0.0)).collect();
        let mut figures = vec![count("edges at nodes", edges.len())];
        figures.extend(edges.iter().zip(self.printed_edges).map(|(edge, &printed)| {
            figure("edge", edge.position).paper(printed).between(printed - 5e-4, printed + 5e-4)
        }));
        let mut gegenbauer = heap::Gegenbauer::new(solution.modes.len())?;

        let pieces = gegenbauer.reconstruct(&solution.series(), &edges, &self.gegenbauer)?.pieces();
        let at_nodes =
            (0..).zip(&solution.nodes).map(|(j, &x)| self.error(pieces, indices.partition_point(|&edge| edge < j), x));
        figures.push(
            figure("Gegenbauer: error at the nodes", largest(at_nodes)?).at_most(self.bounds.0).documented(recipe),
        );

        let (pieces, curve) = solution.sharpen()?;
        figures.push(count("sharpened: edges", pieces.len().saturating_sub(1)));
        let misses = pieces.iter().skip(1).zip(self.fronts).map(|(piece, front)| Ok(piece.start() - front));
        figures.push(figure("sharpened: distance from the fronts", largest(misses)?).documented(distance));
        let error = self.fine_error(&pieces)?;
        figures.push(figure("sharpened: error on a fine grid", error).at_most(self.bounds.1).documented(sharpened));
        let quarter_cell = 0.25 / self.degree as f64;
        let clear = curve.into_iter().filter(|(x, _)| self.fronts.iter().all(|front| (x - front).abs() > quarter_cell));
        let errors = clear.map(|(x, value)| Ok(value - self.exact(x)));
        figures.push(figure("the same by evaluate, off the fronts", largest(errors)?).at_most(self.bounds.1));

        let errors = self.maccormack().into_iter().map(|(x, value)| Ok(value - self.exact(x)));
        figures.push(figure("MacCormack on 1000 points: error", largest(errors)?).documented(maccormack));
        Ok(figures)
    }
}
