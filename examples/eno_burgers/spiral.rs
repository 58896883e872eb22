//! A stand-in for Example 2, whose data the paper does not give: steady isothermal gas flow through a spiral arm.
//!
//! The model is of the kind that Roberts and Woodward studied; its constants have not been checked against a source.
//! In the phase φ, with speeds u across the arm and w along it, and density u₀/u:
//! du/dφ = u (2ΩLw + G sin φ)/(u² − c²) and dw/dφ = Lκ² (u₀/u − 1)/(2Ω).

use std::f64::consts::TAU;

use ungibbs::reconstruct::{Sawtooth, SawtoothOptions};
use ungibbs::solve::{March, Solver, Stepper, System};
use ungibbs::transform::FourierSeries;
use ungibbs::{Complex, Data, Edge, Error};

use super::burgers::mean_error;
use super::figure::Figure;
use super::figures::{mean, variation};

const OMEGA: f64 = 25.0;
const KAPPA: f64 = 31.3;
/// c.
const SOUND: f64 = 8.56;
/// G.
const GRAVITY: f64 = 72.92;
/// L.
const LENGTH: f64 = 0.58335;
/// u₀.
const MEAN_SPEED: f64 = 13.41705;

/// The series has as many modes as this many samples.
const SAMPLES: usize = 64;
/// The density is tabulated at this many midpoints, from the shock round to the shock.
const POINTS: usize = 2048;
/// The equations are 0/0 at the sonic point, so a march starts this far from it, along the tangent.
const SONIC_GAP: f64 = 1e-4;
/// Newton's method starts from these phases of the sonic point and the shock, and takes this many steps.
const GUESS: [f64; 2] = [2.7, 2.3];
const NEWTON_STEPS: usize = 5;

fn along_arm(u: f64) -> f64 {
    LENGTH * KAPPA * KAPPA * (MEAN_SPEED / u - 1.0) / (2.0 * OMEGA)
}

/// The flow as a function of the distance in phase from the sonic point, in one direction.
struct Flow {
    sonic: f64,
    direction: f64,
}

impl System<f64> for Flow {
    fn rate(&mut self, distance: f64, _: f64, values: &[f64], rate: &mut [f64]) {
        let (u, w, phase) = (values[0], values[1], self.sonic + self.direction * distance);
        rate[0] = self.direction * u * (2.0 * OMEGA * LENGTH * w + GRAVITY * phase.sin()) / (u * u - SOUND * SOUND);
        rate[1] = self.direction * along_arm(u);
    }

    /// Near the sonic point the equations are as stiff as one over the distance.
    fn step_limit(&mut self, _: Stepper, distance: f64, _: &[f64]) -> f64 {
        (0.25 * distance).min(0.005)
    }
}

/// u and w at each of `phases`, which lead away from the sonic point.
fn trace(sonic: f64, direction: f64, phases: impl Iterator<Item = f64>) -> Result<Vec<[f64; 2]>, Error> {
    let slope = ((2.0 * OMEGA * LENGTH * along_arm(SOUND) + GRAVITY * sonic.cos()) / 2.0).sqrt();
    let (w, gap) = (-GRAVITY * sonic.sin() / (2.0 * OMEGA * LENGTH), direction * SONIC_GAP);
    let mut solver = March::<f64, 2, _>::new(Flow { sonic, direction });
    solver.set_values(&[SOUND + slope * gap, w + along_arm(SOUND) * gap])?;
    solver.set_time(SONIC_GAP)?;
    let state = |phase: f64| {
        solver.advance_to((phase - sonic).abs().max(SONIC_GAP))?;
        Ok([solver.values()[0], solver.values()[1]])
    };
    phases.map(state).collect()
}

/// How far the two sides of the shock are from u₋u₊ = c² and w₋ = w₊.
fn mismatch([sonic, shock]: [f64; 2]) -> Result<[f64; 2], Error> {
    let after = trace(sonic, -1.0, [shock].into_iter())?[0];
    let before = trace(sonic, 1.0, [shock + TAU].into_iter())?[0];
    Ok([before[0] * after[0] - SOUND * SOUND, before[1] - after[1]])
}

/// The steady flow.
pub struct Arm {
    pub phases: Vec<f64>,
    pub density: Vec<f64>,
}

impl Arm {
    /// Shoots from the sonic point to both sides of the shock.
    pub fn solve() -> Result<Self, Error> {
        let [mut sonic, mut shock] = GUESS;
        for _ in 0..NEWTON_STEPS {
            let (miss, nudge) = (mismatch([sonic, shock])?, 1e-6);
            let column = |nudged: [f64; 2]| [0, 1].map(|row| (nudged[row] - miss[row]) / nudge);
            let [a, c] = column(mismatch([sonic + nudge, shock])?);
            let [b, d] = column(mismatch([sonic, shock + nudge])?);
            sonic -= (d * miss[0] - b * miss[1]) / (a * d - b * c);
            shock -= (a * miss[1] - c * miss[0]) / (a * d - b * c);
        }
        let phases: Vec<f64> = (0..POINTS).map(|point| shock + TAU * (point as f64 + 0.5) / POINTS as f64).collect();
        let (subsonic, supersonic) = phases.split_at(phases.partition_point(|&phase| phase < sonic));
        let behind = trace(sonic, -1.0, subsonic.iter().rev().copied())?;
        let states = behind.into_iter().rev().chain(trace(sonic, 1.0, supersonic.iter().copied())?);
        Ok(Self { density: states.map(|[u, _]| MEAN_SPEED / u).collect(), phases })
    }

    /// The density from its Fourier coefficients, unfiltered: as a plain sum, and with the sawtooth (2.10).
    pub fn approximations(&self) -> Result<[Vec<f64>; 2], Error> {
        let mut series = FourierSeries::<f64, SAMPLES>::new();
        for k in 0..SAMPLES / 2 {
            let terms = self.phases.iter().zip(&self.density).map(|(phase, density)| {
                let (sin, cos) = (k as f64 * phase).sin_cos();
                Complex::new(cos, -sin) * density
            });
            series.set_mode(k, terms.sum::<Complex<f64>>() / POINTS as f64)?;
        }
        let (mut sawtooth, options, mut slots) =
            (Sawtooth::<f64, SAMPLES>::new(), SawtoothOptions::new(Data::BandLimited), [Edge::default()]);
        let edges = sawtooth.locate(&series, &options, &mut slots)?;
        let curve = sawtooth.reconstruct(&series, edges, &|_: f64| 1.0, &options, &mut [0.0; SAMPLES])?;
        let positions = || self.phases.iter().map(|phase| phase % TAU * SAMPLES as f64 / TAU);
        Ok([
            positions().map(|position| series.evaluate(position)).collect::<Result<_, _>>()?,
            positions().map(|position| curve.evaluate(position)).collect::<Result<_, _>>()?,
        ])
    }

    /// The paper shows only plots, so the bounds are ours. That the mean density is 1 checks the shooting.
    pub fn figures(&self) -> Result<Vec<Figure>, Error> {
        let [plain, sharp] = self.approximations()?;
        let error = |values: &[f64]| mean_error(values, &self.density);
        let excess = |values: &[f64]| variation(values) - variation(&self.density);
        Ok(vec![
            Figure::new("stand-in, |mean density - 1|", (mean(&self.density) - 1.0).abs()).at_most(1e-5),
            Figure::new("stand-in, sawtooth: error", error(&sharp)).at_most(7e-3),
            Figure::new("stand-in, sawtooth: added variation", excess(&sharp)).at_most(0.25),
            Figure::new("stand-in, plain sum: error", error(&plain)).between(2e-2, 3e-2),
            Figure::new("stand-in, plain sum: added variation", excess(&plain)).between(0.8, 1.2),
        ])
    }
}
