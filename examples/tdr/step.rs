//! From reflections on a harmonic grid to a step response.
//!
//! S11(k df) / (2πik) are the Fourier coefficients of the step response over the period 1/df, less a ramp that rises
//! by S11(0).

use std::f64::consts::TAU;

use anyhow::{Result, bail, ensure};
use ungibbs::dering::{Data, Ends, Options};
use ungibbs::{Complex, Edge, heap};

use crate::results::Warnings;
use crate::touchstone::Row;

/// Output points for each bin: 16 in the time that the band resolves.
const POINTS_PER_BIN: usize = 32;
/// The fewest bins that a fit can use.
const FEWEST_BINS: usize = 7;
/// A frequency may be off the grid by this share of a step, as printed digits are.
const TOLERANCE: f64 = 0.01;

/// The reflections at 1, 2, ... times a frequency, and at 0 if it was measured.
pub struct Sweep {
    pub hertz: f64,
    pub at_zero: Option<f64>,
    pub bins: Vec<Complex<f64>>,
}

impl Sweep {
    /// Rows `every`, 2 `every`, ...: as many as `bins`, or all there are.
    pub fn new(rows: &[Row], every: usize, bins: Option<usize>) -> Result<Self> {
        let (at_zero, rows) = match rows {
            [first, rest @ ..] if first.hertz == 0.0 => (Some(first.reflection.re), rest),
            _ => (None, rows),
        };
        let (most, bins) = (rows.len() / every, bins.unwrap_or(rows.len() / every));
        ensure!(
            bins <= most,
            "--every {every} --bins {bins} needs {} rows above 0 Hz, and there are {}",
            every.saturating_mul(bins),
            rows.len()
        );
        ensure!(bins >= FEWEST_BINS, "{bins} bins are too few: at least {FEWEST_BINS} are needed");
        let rows = &rows[..every * bins];
        let mut steps: Vec<f64> = rows.iter().zip(1..).map(|(row, k)| row.hertz / f64::from(k)).collect();
        steps.sort_by(f64::total_cmp);
        let step = steps[steps.len() / 2];
        let on_grid = |row: &Row, k: f64| step > 0.0 && (row.hertz / step - k).abs() <= TOLERANCE + 2e-6 * k;
        if let Some((row, k)) = rows.iter().zip(1..).find(|&(row, k)| !on_grid(row, f64::from(k))) {
            bail!(
                "line {}: the grid is not harmonic: row {k} is at {} Hz, not at {k} steps of {step:.6e} Hz. Sweep linearly, with the start frequency equal to the step",
                row.line,
                row.hertz
            );
        }
        Ok(Self {
            hertz: step * every as f64,
            at_zero,
            bins: rows.iter().skip(every - 1).step_by(every).map(|row| row.reflection).collect(),
        })
    }
}

/// A step response from time 0, over one period.
pub struct Response {
    /// Nanoseconds of round trip from one value to the next.
    pub step: f64,
    pub plain: Vec<f64>,
    pub deringed: Vec<f64>,
    /// Their positions count values.
    pub edges: Vec<Edge<f64>>,
    pub warnings: Warnings,
}

/// The median of the values between two shares of the period.
fn median(values: &[f64], from: f64, to: f64) -> f64 {
    let mut part = values[(from * values.len() as f64) as usize..(to * values.len() as f64) as usize].to_vec();
    part.sort_by(f64::total_cmp);
    part[part.len() / 2]
}

fn add_ramp(values: &mut [f64], start: f64, rise: f64) {
    let len = values.len() as f64;
    values.iter_mut().enumerate().for_each(|(index, value)| *value += start + rise * index as f64 / len);
}

impl Response {
    pub fn new(sweep: &Sweep) -> Result<Self> {
        let modes =
            sweep.bins.iter().zip(1..).map(|(reflection, k)| reflection / Complex::new(0.0, TAU * f64::from(k)));
        let modes: Vec<Complex<f64>> = [Complex::default()].into_iter().chain(modes).collect();
        let len = (POINTS_PER_BIN * sweep.bins.len()).min(ungibbs::dering::MAX_LEN);
        let (mut plain, mut deringed, mut series) = (vec![0.0; len], vec![0.0; len], heap::FourierSeries::new(len)?);
        series.set_modes(&modes)?;
        heap::Fft::new(len)?.inverse(&series, &mut plain)?;
        let mut dering = heap::Dering::with_room(2 * modes.len(), 32)?;
        let report = dering.process_modes(&modes, &Options::new(Data::BandLimited, Ends::Periodic), &mut deringed)?;

        // The end of the period is the time before 0, when nothing has come back yet. That fixes the level; and, as
        // the response is flat there, the ramp too if the sweep has no row for 0 Hz.
        let mut rise = sweep.at_zero.unwrap_or(0.0);
        let mut values = deringed.clone();
        add_ramp(&mut values, 0.0, rise);
        for _ in 0..if sweep.at_zero.is_some() { 0 } else { 3 } {
            let more = (median(&values, 0.6, 0.78) - median(&values, 0.78, 0.96)) / 0.18;
            add_ramp(&mut values, 0.0, more);
            rise += more;
        }
        let start = rise - median(&values, 0.78, 0.96);
        add_ramp(&mut plain, start, rise);
        add_ramp(&mut deringed, start, rise);
        let (edges, warnings) = (report.edges().to_vec(), report.into());
        Ok(Self { step: 1e9 / sweep.hertz / len as f64, plain, deringed, edges, warnings })
    }
}
