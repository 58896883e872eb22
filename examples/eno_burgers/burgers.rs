//! Burgers' equation on a period of 2π: initial data, entropy solutions and measures of error.

use std::f64::consts::{PI, TAU};

/// The search for a characteristic's foot starts from this many points.
const SCAN: usize = 400;
/// Each refinement keeps two thirds of the bracket, so these reach rounding.
const REFINEMENTS: usize = 70;

/// Initial data, given by an integral so that cell averages are exact.
#[derive(Clone, Copy)]
pub struct Problem {
    /// ∫u dx at time 0, for every real x.
    pub integral: fn(f64) -> f64,
    /// A bound on |u|.
    pub top_speed: f64,
}

/// u = 0.3 + 0.7 sin x: Example 3 of Cai, Gottlieb and Shu (1989). It breaks at t = 1/0.7.
pub const SINE: Problem = Problem { integral: |x| 0.3 * x - 0.7 * x.cos(), top_speed: 1.0 };

impl Problem {
    /// The exact averages over `cells` cells, the first centred on 0.
    pub fn averages(&self, cells: usize, time: f64) -> Vec<f64> {
        let width = TAU / cells as f64;
        let faces: Vec<f64> = (0..=cells).map(|face| self.potential((face as f64 - 0.5) * width, time)).collect();
        faces.windows(2).map(|pair| (pair[1] - pair[0]) / width).collect()
    }

    /// ∫u dx by the Hopf-Lax formula: the least action over the feet of all paths that reach `x`.
    fn potential(&self, x: f64, time: f64) -> f64 {
        if time == 0.0 {
            return (self.integral)(x);
        }
        let action = |foot: f64| (self.integral)(foot) + (x - foot).powi(2) / (2.0 * time);
        let spacing = 2.1 * self.top_speed * time / SCAN as f64;
        let feet = (0..=SCAN).map(|i| x + (i as f64 - SCAN as f64 / 2.0) * spacing);
        let scan: Vec<(f64, f64)> = feet.map(|foot| (foot, action(foot))).collect();
        let valleys = scan.windows(3).filter(|three| three[1].1 <= three[0].1.min(three[2].1));
        let bottoms = valleys.map(|three| {
            let bracket = (0..REFINEMENTS).fold((three[0].0, three[2].0), |(a, b), _| {
                let third = (b - a) / 3.0;
                if action(a + third) < action(b - third) { (a, b - third) } else { (a + third, b) }
            });
            action(bracket.0)
        });
        bottoms.fold(f64::INFINITY, f64::min)
    }
}

/// The 21 times in [2, 4] over which whole-period errors are averaged.
pub fn late_times() -> impl Iterator<Item = f64> {
    (20..=40).map(|tenths| f64::from(tenths) / 10.0)
}

/// The mean of |error| over all cells.
pub fn mean_error(values: &[f64], exact: &[f64]) -> f64 {
    values.iter().zip(exact).map(|(value, exact)| (value - exact).abs()).sum::<f64>() / exact.len() as f64
}

/// The mean of |error| in the paper's smooth region: the cells more than 1.6 from `shock`.
pub fn smooth_error(values: &[f64], exact: &[f64], shock: f64) -> f64 {
    let distance = |cell: usize| ((TAU * cell as f64 / exact.len() as f64 - shock + PI).rem_euclid(TAU) - PI).abs();
    let far = (0..exact.len()).filter(|&cell| distance(cell) > 1.6);
    let (values, exact): (Vec<f64>, Vec<f64>) = far.map(|cell| (values[cell], exact[cell])).unzip();
    mean_error(&values, &exact)
}
