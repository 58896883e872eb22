//! The method of local sub-sample shifts (Kellner, Dhital, Kiselev and Reisert 2016), as a baseline.
//!
//! Ringing is sampled at its zeros if the grid is shifted by the right fraction. So each sample takes the shift under
//! which one of its sides varies least, and is interpolated back linearly.

use std::f64::consts::TAU;

use ungibbs::{Error, heap};

use crate::phantom::unit;

/// Shifts to each side, up to half a sample.
const SHIFTS: i32 = 20;
/// The differences that are summed, counted away from the sample.
const WINDOW: std::ops::RangeInclusive<i32> = 1..=3;

/// The `series` at each sample plus `shift`.
fn shifted(series: &heap::FourierSeries<f64>, shift: f64, fft: &mut heap::Fft<f64>) -> Result<Vec<f64>, Error> {
    let (len, mut moved, mut values) = (series.len(), series.clone(), vec![0.0; series.len()]);
    let turn = |k: usize| unit(TAU * k as f64 * shift / len as f64);
    moved.set_modes(&series.modes().enumerate().map(|(k, mode)| mode * turn(k)).collect::<Vec<_>>())?;
    fft.inverse(&moved, &mut values).map(|()| values)
}

pub fn unring(series: &heap::FourierSeries<f64>) -> Result<Vec<f64>, Error> {
    let len = series.len() as i32;
    let (mut fft, mut best) = (heap::Fft::new(series.len())?, vec![(f64::INFINITY, 0.0); series.len()]);
    for shift in (-SHIFTS..=SHIFTS).map(|step| 0.5 * f64::from(step) / f64::from(SHIFTS)) {
        let shifted = shifted(series, shift, &mut fft)?;
        let at = |j: i32| shifted[j.rem_euclid(len) as usize];
        for (best, j) in best.iter_mut().zip(0..) {
            let variation =
                |side: i32| WINDOW.map(|lag| (at(j + side * (lag + 1)) - at(j + side * lag)).abs()).sum::<f64>();
            let (least, behind) = (variation(-1).min(variation(1)), if shift > 0.0 { j - 1 } else { j + 1 });
            if least < best.0 {
                *best = (least, at(j) + shift.abs() * (at(behind) - at(j)));
            }
        }
    }
    Ok(best.into_iter().map(|(_, value)| value).collect())
}
