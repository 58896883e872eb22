//! Gegenbauer reconstruction and least squares.

use std::f64::consts::PI;

use ungibbs::reconstruct::{GegenbauerOptions, LeastSquaresOptions};
use ungibbs::transform::Series;
use ungibbs::transform::{Basis, Domain};
use ungibbs::{Complex, Edge, Error, heap};

use crate::signals::{Signal, seeded};
use crate::{BASES, JUMPS, broken_modes, error};

fn at<const K: usize>(positions: [f64; K]) -> [Edge<f64>; K] {
    positions.map(|position| Edge::new(position, 0.0))
}

#[test]
fn gegenbauer_converges_exponentially_for_x_from_its_fourier_series() {
    for top in [8, 16, 24, 32, 40, 48] {
        // Over one period, from -1 to 1, x has the modes i/(πk).
        let (len, mut series) = (2 * top + 1, heap::FourierSeries::new(2 * top + 1).unwrap());
        (1..=top).for_each(|k| series.set_mode(k, Complex::new(0.0, 1.0 / (PI * k as f64))).unwrap());
        let mut gegenbauer = heap::Gegenbauer::new(len).unwrap();
        let line = gegenbauer
            .reconstruct(&Series::fourier(&series), &at([0.0]), &GegenbauerOptions::global(0.25, 0.25))
            .unwrap()
            .pieces()[0];
        let error = (0..=50)
            .map(|i| f64::from(i) / 50.0)
            .map(|share| (line.evaluate(share * len as f64).unwrap() - (2.0 * share - 1.0)).abs())
            .fold(0.0, f64::max);
        assert!(error < 0.05 * (-0.3 * top as f64).exp(), "{error} with {top} modes");
    }
}

#[test]
fn both_methods_restore_a_piecewise_analytic_function_in_each_polynomial_basis() {
    for basis in BASES {
        let modes = broken_modes(basis, 161);
        let (series, mut gegenbauer, mut fit) = (
            Series::polynomial(basis, &modes),
            heap::Gegenbauer::new(161).unwrap(),
            heap::LeastSquares::new(161).unwrap(),
        );
        assert!(error(|x| series.evaluate(x).unwrap()) > 0.3);
        for options in [GegenbauerOptions::automatic(), GegenbauerOptions::each(&[(8.0, 6), (8.0, 7), (8.0, 5)])] {
            let sharp = gegenbauer.reconstruct(&series, &at(JUMPS), &options).unwrap();
            assert!(
                error(|x| sharp.evaluate(x).unwrap()) < 2e-3,
                "{options:?} {}",
                error(|x| sharp.evaluate(x).unwrap())
            );
        }
        // The edges are given half a cell out of place.
        let sharp = fit
            .reconstruct(&series, &at([JUMPS[0] + 0.009, JUMPS[1] - 0.008]), &LeastSquaresOptions::new().modes(80))
            .unwrap();
        assert!(
            (sharp.pieces()[1].start() - JUMPS[0]).abs() < 1e-7 && error(|x| sharp.evaluate(x).unwrap()) < 1e-6,
            "{}",
            error(|x| sharp.evaluate(x).unwrap())
        );
    }
}

#[test]
fn both_methods_restore_a_periodic_function() {
    let (signal, mut series) =
        (Signal::curved(&mut seeded(1), 255, &[40.3, 120.8, 200.1], 2.0), heap::FourierSeries::new(255).unwrap());
    series.set_modes(&(0..128).map(|k| signal.mode(k)).collect::<Vec<_>>()).unwrap();
    let (series, mut gegenbauer, mut fit) =
        (Series::fourier(&series), heap::Gegenbauer::new(255).unwrap(), heap::LeastSquares::new(255).unwrap());
    let error = |sharp: ungibbs::reconstruct::Piecewise<'_, f64>| {
        signal.error(&(0..255).map(|j| sharp.evaluate(j.into()).unwrap()).collect::<Vec<_>>(), 1.0)
    };
    assert!(
        error(gegenbauer.reconstruct(&series, &at([40.3, 120.8, 200.1]), &GegenbauerOptions::automatic()).unwrap())
            < 1e-4
    );
    assert!(
        error(fit.reconstruct(&series, &at([40.0, 121.2, 200.5]), &LeastSquaresOptions::new().modes(40)).unwrap())
            < 1e-6
    );
}

#[test]
fn a_series_can_live_on_another_interval() {
    let (modes, mut gegenbauer) = (broken_modes(Basis::Chebyshev, 161), heap::Gegenbauer::new(161).unwrap());
    let series = Series::polynomial(Basis::Chebyshev, &modes).domain(Domain::new(3.0, 7.0));
    let sharp =
        gegenbauer.reconstruct(&series, &at(JUMPS.map(|x| 5.0 + 2.0 * x)), &GegenbauerOptions::automatic()).unwrap();
    assert!(error(|x| sharp.evaluate(5.0 + 2.0 * x).unwrap()) < 2e-3 && sharp.evaluate(2.9).is_err());
}

#[test]
fn any_lambda_gives_a_right_answer_or_a_named_error() {
    // 1 + x + T_2, which every valid choice of degree 2 or more must return.
    let mut modes = [0.0_f64; 64];
    modes[..3].fill(1.0);
    let (narrow, mut gegenbauer) = (modes.map(|mode| mode as f32), heap::Gegenbauer::new(64).unwrap());
    let mut value = |lambda: f64, degree: usize| {
        gegenbauer
            .reconstruct(
                &Series::polynomial(Basis::Chebyshev, &modes),
                &at([0.2]),
                &GegenbauerOptions::each(&[(lambda, degree)]),
            )?
            .evaluate(1.0)
    };
    for lambda in [0.0, 0.25, 0.5, 36.0, 200.0] {
        assert!((value(lambda, 3).unwrap() - 3.0).abs() < 1e-8, "{lambda}");
    }
    for lambda in [-0.1, -3.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(value(lambda, 3), Err(Error::Parameter { name: "lambda", .. })));
    }
    assert!(matches!(value(200.0, 30), Err(Error::IllConditioned { .. })));
    assert!(matches!(value(1e9, 0), Err(Error::Parameter { name: "lambda and the degree", .. })));
    assert!(matches!(value(1.0, 33), Err(Error::Parameter { name: "the degree", .. })));

    let (series, mut single) = (Series::polynomial(Basis::Chebyshev, &narrow), heap::Gegenbauer::new(64).unwrap());
    assert!(single.reconstruct(&series, &[], &GegenbauerOptions::each(&[(8.0, 8)])).is_ok());
    assert!(matches!(
        single.reconstruct(&series, &[], &GegenbauerOptions::each(&[(9.0, 9)])),
        Err(Error::IllConditioned { .. })
    ));
    assert!(
        (single.reconstruct(&series, &[], &GegenbauerOptions::automatic()).unwrap().evaluate(1.0).unwrap() - 3.0).abs()
            < 1e-5
    );
}

#[test]
fn bad_edges_are_refused_by_name() {
    let (series, mut gegenbauer, mut fit) = (
        Series::polynomial(Basis::Legendre, &[1.0; 32]),
        heap::Gegenbauer::new(32).unwrap(),
        heap::LeastSquares::new(32).unwrap(),
    );
    let cases = [
        ([0.5, 0.1], "before"),
        ([0.1, 0.1], "repeats"),
        ([0.1, 1.0], "not inside"),
        ([f64::NAN, 0.1], "not inside"),
        ([0.1, 0.15], "piece 1 is too narrow"),
    ];
    for (positions, message) in cases {
        assert!(
            gegenbauer
                .reconstruct(&series, &at(positions), &GegenbauerOptions::automatic())
                .unwrap_err()
                .to_string()
                .contains(message)
        );
        assert!(
            fit.reconstruct(&series, &at(positions), &LeastSquaresOptions::new())
                .unwrap_err()
                .to_string()
                .contains(message)
        );
    }
    assert!(fit.reconstruct(&series, &at([0.0]), &LeastSquaresOptions::new().degree(20)).is_err());
}

#[test]
fn gegenbauer_restores_a_very_long_series() {
    // The Chebyshev modes of the sign of x, plus T_2.
    let mut modes: Vec<f64> = (0..20_000).map(|k| [0.0, 4.0, 0.0, -4.0][k % 4] / (PI * k.max(1) as f64)).collect();
    modes[2] = 1.0;
    let (series, mut gegenbauer) =
        (Series::polynomial(Basis::Chebyshev, &modes), heap::Gegenbauer::new(20_000).unwrap());
    let sharp = gegenbauer.reconstruct(&series, &at([0.0]), &GegenbauerOptions::each(&[(4.5, 3)])).unwrap();
    for x in [-1.0, -1e-9, 1e-9, 0.5, 1.0_f64] {
        assert!((sharp.evaluate(x).unwrap() - (x.signum() + 2.0 * x * x - 1.0)).abs() < 1e-12, "{x}");
    }
}
