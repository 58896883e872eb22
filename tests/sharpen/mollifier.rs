//! The adaptive mollifier on exact modes.

use std::f64::consts::TAU;

use ungibbs::transform::Series;
use ungibbs::{Complex, Edge, Error, heap};

/// Over a period of 1, exp(x) has the modes (e − 1)/(1 − 2πik), and a jump at 0.
fn exponential(len: usize) -> heap::FourierSeries<f64> {
    let mut series = heap::FourierSeries::new(len).unwrap();
    let modes: Vec<_> =
        (0..len.div_ceil(2)).map(|k| (1.0_f64.exp() - 1.0) / Complex::new(1.0, -TAU * k as f64)).collect();
    series.set_modes(&modes).unwrap();
    series
}

#[test]
fn the_error_away_from_the_edge_falls_faster_than_any_power() {
    let errors = [33, 64, 128, 256].map(|len| {
        let (series, mut mollifier, edges) =
            (exponential(len), heap::Mollifier::new(len).unwrap(), [Edge::new(0.0, 0.0)]);
        let smooth = mollifier.reconstruct(&Series::fourier(&series), &edges).unwrap();
        let places = (30..70).map(|i| f64::from(i) / 100.0);
        places.map(|x| (smooth.evaluate((x - 3.0) * len as f64).unwrap() - x.exp()).abs()).fold(0.0, f64::max)
    });
    let gains: Vec<f64> = errors.windows(2).map(|pair| pair[0] / pair[1]).collect();
    assert!(gains[0] > 8.0 && gains[2] > 4.0 * gains[0] && errors[3] < 1e-9, "{errors:?}");
}

#[test]
fn beside_an_edge_the_series_stays_and_bad_edges_are_refused() {
    let (series, mut mollifier) = (exponential(64), heap::Mollifier::new(64).unwrap());
    let (plain, edges) = (Series::fourier(&series), [Edge::new(0.0, 0.0), Edge::new(64.0, 0.0)]);
    let smooth = mollifier.reconstruct(&plain, &edges[..1]).unwrap();
    assert!([1.5, 62.5].iter().all(|&position| smooth.evaluate(position) == series.evaluate(position)));
    assert!(smooth.evaluate(f64::NAN).is_err());
    assert!(matches!(mollifier.reconstruct(&plain, &edges), Err(Error::EdgeOutside { index: 1, .. })));
}
