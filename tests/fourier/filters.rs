//! Filters against their definitions, and their effect on a jump.

use std::f64::consts::{PI, TAU};

use ungibbs::filter::{ErfcLog, Exponential, Fejer, Filter, Lanczos, RaisedCosine, Vandeven};
use ungibbs::{Complex, Error, heap};

use crate::support::{largest_error, refused, series_of, values_of};

fn assert_follows(filter: impl Filter<f64>, formula: impl Fn(f64) -> f64, tolerance: f64) {
    let mut factors = [1.0; 41];
    filter.apply(&mut factors).unwrap();
    let error = largest_error(&factors, |k| formula(k / 40.0));
    assert!(error < tolerance, "{error:e}");
}

#[test]
fn factors_follow_their_formulas() {
    assert_follows(Fejer, |eta| 1.0 - eta, 1e-16);
    assert_follows(Lanczos, |eta| if eta == 0.0 { 1.0 } else { (PI * eta).sin() / (PI * eta) }, 4e-16);
    assert_follows(RaisedCosine, |eta| (PI * eta / 2.0).cos().powi(2), 4e-16);
    assert_follows(Exponential::new(6), |eta| f64::EPSILON.powf(eta.powi(6)), 4e-16);
    let above = |eta: f64| (eta - 0.25).max(0.0) / 0.75;
    assert_follows(Exponential::new(4).cutoff(0.25).strength(9.0), |eta| (-9.0 * above(eta).powi(4)).exp(), 4e-16);
    assert_follows(Vandeven::new(3), |eta| 1.0 - eta.powi(3) * (10.0 - 15.0 * eta + 6.0 * eta * eta), 3e-15);
    let boyd = |t: f64| 0.5 * libm::erfc(2.0 * 5.5_f64.sqrt() * t * (-(-4.0 * t * t).ln_1p() / (4.0 * t * t)).sqrt());
    assert_follows(ErfcLog::new(5.5), |eta| if eta == 0.5 { 0.5 } else { boyd(eta - 0.5) }, 4e-16);
}

#[test]
fn f32_factors_agree_with_f64_at_the_highest_orders() {
    for eta in (0..=1024).map(|k| f64::from(k) / 1024.0) {
        let (vandeven, erfc_log) = (Vandeven::new(64), ErfcLog::new(64.0));
        assert!((f64::from(vandeven.factor(eta as f32)) - vandeven.factor(eta)).abs() < 4e-6);
        assert!((f64::from(ErfcLog::new(64.0).factor(eta as f32)) - erfc_log.factor(eta)).abs() < 2e-7);
    }
}

/// The filtered series of the unit sawtooth 1/2 - x/len.
fn filtered_sawtooth(len: usize, filter: &dyn Filter<f64>) -> heap::FourierSeries<f64> {
    let mut series = heap::FourierSeries::new(len).unwrap();
    (1..len / 2).for_each(|k| series.set_mode(k, Complex::new(0.0, -1.0 / (TAU * k as f64))).unwrap());
    Filter::apply_fourier(&filter, &mut series).unwrap();
    series
}

#[test]
fn the_error_away_from_a_jump_falls_at_the_order_of_the_filter() {
    let filters: [(&dyn Filter<f64>, f64); 4] =
        [(&Fejer, 1.0), (&RaisedCosine, 2.0), (&Vandeven::new(4), 4.0), (&ErfcLog::new(4.0), 4.0)];
    for (filter, order) in filters {
        let [coarse, fine] = [128, 256].map(|len| {
            let values = values_of(&filtered_sawtooth(len, filter));
            largest_error(&values[len / 4..len / 2], |j| 0.25 - j / len as f64)
        });
        assert!((coarse / fine).log2() > order - 0.1, "{order}: {coarse:e} {fine:e}");
    }
}

#[test]
fn fejer_never_overshoots() {
    let series = filtered_sawtooth(32, &Fejer);
    assert!((0..640).all(|i| series.evaluate(f64::from(i) / 20.0).unwrap().abs() < 0.5));
}

#[test]
fn a_fourier_mode_gets_the_factor_of_its_frequency() {
    for len in [8, 9] {
        let mut series = series_of(&(0..len).map(|j| f64::from(j == 1)).collect::<Vec<_>>());
        let before = series.clone();
        (|eta: f64| 2.0 + eta).apply_fourier(&mut series).unwrap();
        assert!((0..=len / 2).all(|k| series.mode(k) == before.mode(k) * (2.0 + (2 * k) as f64 / len as f64)));
    }
}

#[test]
fn bad_input_is_named_and_changes_nothing() {
    let mut modes = [1.0, 2.0, 1e300];
    assert_eq!(refused(Exponential::new(0).apply(&mut modes)), "order");
    assert_eq!(refused(Exponential::new(2).cutoff(1.0).apply(&mut modes)), "cutoff");
    assert_eq!(refused(Exponential::new(2).strength(f64::NAN).apply(&mut modes)), "strength");
    assert_eq!(refused(Vandeven::new(65).apply(&mut modes)), "order");
    assert_eq!(refused(ErfcLog::new(0.0).apply(&mut modes)), "order");
    assert_eq!(refused((|eta: f64| 0.5 / (1.0 - eta)).apply(&mut modes)), "a filter's factor");
    assert_eq!((|_: f64| 1e10).apply(&mut modes), Err(Error::Overflow));
    assert_eq!(modes, [1.0, 2.0, 1e300]);
    assert_eq!(Fejer.apply(&mut [0.0_f32; 0]), Err(Error::Empty));
    assert!(matches!(Fejer.apply(&mut [1.0, f32::NAN]), Err(Error::NotANumber { index: 1, .. })));
}
