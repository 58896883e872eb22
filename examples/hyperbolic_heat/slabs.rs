//! The two examples of Sarra (2003) at t = 0.5: solved, then postprocessed as in the paper and automatically.

use std::f64::consts::{LN_2, PI};

use ungibbs::edge::ConcentrationOptions;
use ungibbs::reconstruct::{GegenbauerOptions, Piece};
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
    /// The least jump, and η.
    detector: (f64, usize),
    /// J and Q. Undamped, the scheme leaves a parasitic wave at the wall, which a threshold from the data takes for edges.
    enhancement: (f64, u32),
    printed_edges: &'static [f64],
    /// k_λ and k_m.
    pub gegenbauer: GegenbauerOptions<'static, f64>,
    /// The largest errors allowed: at the nodes by the paper's recipe, and on the fine grid automatically.
    bounds: (f64, f64),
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
    // The paper's J of 200 asks for a jump of 0.65, and the true one is 0.61.
    enhancement: (50.0, 4),
    printed_edges: &[0.476],
    gegenbauer: GegenbauerOptions::global(0.3, 0.1),
    bounds: (4.5e-4, 2e-3),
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
    enhancement: (5000.0, 3),
    printed_edges: &[0.447, 0.541],
    gegenbauer: GegenbauerOptions::global(0.2, 0.02),
    bounds: (4e-2, 1.2e-2),
};

/// The temperature at t = 0.5.
pub struct Solution {
    pub nodes: Vec<f64>,
    pub values: Vec<f64>,
    modes: Vec<f64>,
    domain: Domain<f64>,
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

    /// The pieces between edges that the library finds by concentration, between the nodes.
    pub fn automatic(&self, slab: &Slab, choice: &GegenbauerOptions<'_, f64>) -> Result<Vec<Piece<f64>>, Error> {
        let (len, mut room, (critical, exponent)) = (self.modes.len(), [Edge::default(); 8], slab.enhancement);
        let options = ConcentrationOptions::new().nonlinear(critical, exponent);
        let found = heap::Concentration::new(len)?.detect(&self.series(), &options, &mut room)?;
        let mut gegenbauer = heap::Gegenbauer::new(len)?;
        Ok(gegenbauer.reconstruct(&self.series(), found.edges(), choice)?.pieces().to_vec())
    }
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
        Ok(Solution { nodes: solver.nodes().collect(), values, modes, domain })
    }

    pub fn exact(&self, x: f64) -> f64 {
        (self.exact)(self.fronts.partition_point(|&front| front <= x), x, TIME)
    }

    pub fn maccormack(&self) -> Vec<(f64, f64)> {
        (0..).map(maccormack::node).zip(maccormack::solve(self.initial, self.wall, TIME)).collect()
    }

    /// The error of piece `index` against its own side's formula.
    fn error(&self, pieces: &[Piece<f64>], index: usize, x: f64) -> Result<f64, Error> {
        Ok(pieces[index].evaluate(x)? - (self.exact)(index, x, TIME))
    }

    fn fine_error(&self, pieces: &[Piece<f64>]) -> Result<f64, Error> {
        let fine = (0..=FINE).map(|i| f64::from(i) / f64::from(FINE));
        largest(fine.map(|x| self.error(pieces, pieces[1..].partition_point(|piece| piece.start() <= x), x)))
    }

    pub fn figures(&self) -> Result<Vec<Figure>, Error> {
        let (solution, figure) =
            (self.solve()?, |what: &str, ours: f64| Figure::new(format!("{}, {what}", self.name), ours));
        let count = |what: &str, found: usize| figure(what, found as f64).near(self.fronts.len() as f64, 0.0);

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
        figures.push(figure("Gegenbauer: error at the nodes", largest(at_nodes)?).at_most(self.bounds.0));

        let pieces = solution.automatic(self, &self.gegenbauer)?;
        figures.push(count("edges found between the nodes", pieces.len() - 1));
        let misses = pieces[1..].iter().zip(self.fronts).map(|(piece, front)| Ok(piece.start() - front));
        figures.push(figure("found edges: distance from the fronts", largest(misses)?).at_most(5e-3));
        figures.push(figure("found edges: error on a fine grid", self.fine_error(&pieces)?).at_most(self.bounds.1));
        let pieces = solution.automatic(self, &GegenbauerOptions::automatic())?;
        figures.push(figure("the same with automatic lambda and degree", self.fine_error(&pieces)?));

        let errors = self.maccormack().into_iter().map(|(x, value)| Ok(value - self.exact(x)));
        figures.push(figure("MacCormack on 1000 points: error", largest(errors)?));
        Ok(figures)
    }
}
