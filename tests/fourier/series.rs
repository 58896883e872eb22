//! Calculus on a Fourier series against closed forms.

use std::f64::consts::{PI, TAU};

use ungibbs::transform::FourierSeries;
use ungibbs::{Complex, Error, heap};

use crate::support::{largest_error, noise, refused, series_of, values_of};

/// Three modes, of a phase in turns.
fn wave(turns: f64) -> f64 {
    0.5 + (TAU * turns + 0.3).sin() - 0.25 * (3.0 * TAU * turns - 1.0).cos()
}

fn sampled(len: usize, function: impl Fn(f64) -> f64) -> heap::FourierSeries<f64> {
    series_of(&(0..len).map(|j| function(j as f64 / len as f64)).collect::<Vec<_>>())
}

#[test]
fn evaluation_is_right_between_samples_and_in_other_periods() {
    for len in [7, 8, 100] {
        let series = sampled(len, wave);
        for position in [0.0, 0.37, -2.5, 6.999, 1e6 + 0.25, -1e9] {
            let truth = wave(position % len as f64 / len as f64);
            assert!((series.evaluate(position).unwrap() - truth).abs() < 4e-15, "{len} {position}");
        }
    }
}

#[test]
fn evaluation_in_f32_keeps_its_accuracy_in_a_long_series() {
    let values = noise::<f32>(4096, 3);
    let series = series_of(&values);
    for j in (0..4096).step_by(97) {
        assert!((series.evaluate(j as f32).unwrap() - values[j]).abs() < 2e-6, "{j}");
    }
}

#[test]
fn the_derivative_follows_the_period() {
    for len in [7, 8, 30] {
        let mut series = sampled(len, wave);
        series.differentiate(5.0).unwrap();
        let slope = |turns: f64| TAU / 5.0 * ((TAU * turns + 0.3).cos() + 0.75 * (3.0 * TAU * turns - 1.0).sin());
        assert!(largest_error(&values_of(&series), |j| slope(j / len as f64)) < 2e-14);
    }
}

#[test]
fn the_nyquist_mode_is_a_cosine() {
    let mut series = series_of(&[1.0, -1.0, 1.0, -1.0, 1.0, -1.0]);
    assert!((series.evaluate(0.3).unwrap() - (0.3 * PI).cos()).abs() < 1e-15);
    let mut finer = heap::FourierSeries::new(15).unwrap();
    series.resample(&mut finer).unwrap();
    assert!(largest_error(&values_of(&finer), |j| (PI * j * 0.4).cos()) < 3e-15);
    series.differentiate(6.0).unwrap();
    assert!(largest_error(&values_of(&series), |_| 0.0) < 1e-15);
}

#[test]
fn resampling_keeps_what_the_new_grid_can_hold() {
    for (from, to) in [(7, 8), (8, 7), (8, 8), (9, 31), (30, 6), (30, 5)] {
        let mut resampled = series_of(&noise::<f64>(to, 4));
        sampled(from, wave).resample(&mut resampled).unwrap();
        let kept = |turns: f64| if to >= 6 { wave(turns) } else { 0.5 + (TAU * turns + 0.3).sin() };
        assert!(largest_error(&values_of(&resampled), |j| kept(j / to as f64)) < 3e-15, "{from} {to}");
    }
}

#[test]
fn cell_averages_are_integrals_of_the_point_values() {
    let integral = |t: f64| 0.5 * t - (TAU * t + 0.3).cos() / TAU - 0.25 * (3.0 * TAU * t - 1.0).sin() / (3.0 * TAU);
    for len in [6, 7, 16] {
        let (mut series, n) = (sampled(len, wave), len as f64);
        series.average_over_cells().unwrap();
        let average = |j: f64| n * (integral((j + 0.5) / n) - integral((j - 0.5) / n));
        assert!(largest_error(&values_of(&series), average) < 5e-15);
        series.recover_point_values().unwrap();
        assert!(largest_error(&values_of(&series), |j| wave(j / n)) < 1e-15);
    }
}

#[test]
fn modes_read_back_as_they_were_set() {
    let modes = [1.0, 2.0, 3.0].map(|re| Complex::new(re, 4.0));
    let (mut even, mut odd) = (FourierSeries::<f64, 4>::new(), FourierSeries::<f64, 5>::new());
    even.set_modes(&modes).unwrap();
    odd.set_modes(&modes).unwrap();
    assert!(even.modes().eq([1.0.into(), modes[1], 3.0.into()]));
    assert!(odd.modes().eq([1.0.into(), modes[1], modes[2]]));
    assert_eq!(odd.mode(usize::MAX), 0.0.into());
}

#[test]
fn bad_arguments_are_named_and_change_nothing() {
    let mut series = series_of(&[1e30_f32, 0.0, 2.0, 0.0]);
    let before = series.clone();
    assert_eq!(refused(series.evaluate(f32::NAN)), "position");
    assert_eq!(refused(series.evaluate(1e20)), "position");
    for period in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        assert_eq!(refused(series.differentiate(period)), "period");
    }
    assert_eq!(series.differentiate(1e-20), Err(Error::Overflow));
    assert_eq!(refused(series.set_mode(3, 1.0.into())), "k");
    assert!(matches!(series.set_mode(1, Complex::new(0.0, f32::NAN)), Err(Error::NotANumber { index: 1, .. })));
    assert!(matches!(series.set_modes(&[0.0, 0.0, f32::INFINITY].map(Complex::from)), Err(Error::Infinite { .. })));
    assert!(matches!(series.set_modes(&[Complex::from(0.0); 4]), Err(Error::TooLong { max: 3, .. })));
    assert_eq!(series, before);
}
