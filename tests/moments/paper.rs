//! Exact moments and error tables, against an independent implementation.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use ungibbs::solve::moments::Moments;

use crate::figure::assert_met;
use crate::problems::{ADVECTION, LEFT_GOING, Problem, REACTION, REFLECTING, WAVES};
use crate::{CURVED, ROUGH_DATA, ROUGH_SOURCE, burgers, norm, tables};

#[test]
fn exact_moments_beyond_the_tables() {
    let cases = [
        (LEFT_GOING.exact(), 0.05913866048810106),
        (REFLECTING.exact(), 0.030706305840965),
        (ROUGH_DATA.exact(), 0.155691169837679),
        (ROUGH_SOURCE.exact(), 0.845008130872745),
        (CURVED.exact(), 2.16930067806068),
        (burgers::moment(FRAC_PI_2, &|x| (2.0 * x).sin()), 1.16153935433652),
        (burgers::moment(FRAC_PI_4, &|x| burgers::auxiliary(x, FRAC_PI_4)), 0.8879876323361589),
        (burgers::moment(FRAC_PI_2, &|x| burgers::auxiliary(x, FRAC_PI_2)), 0.8879876323361589),
    ];
    for (ours, known) in cases {
        assert!((ours.unwrap() - known).abs() < 1e-13, "{ours:?} for {known}");
    }
}

#[test]
fn the_galerkin_tables() {
    for table in [tables::advection, tables::analytic, tables::reaction, tables::waves] {
        assert_met(table().map(|table| table.figures), 11);
    }
}

#[test]
fn the_dg_tables() {
    for table in [tables::central, tables::upwind] {
        assert_met(table().map(|table| table.figures), 11);
    }
}

#[test]
fn burgers_converges_spectrally_before_the_shock() {
    assert_met(tables::before_the_shock().map(|table| table.figures), 16);
}

#[test]
fn burgers_needs_the_defect_after_the_shock() {
    assert_met(tables::after_the_shock().map(|table| table.figures), 16);
}

/// The oscillatory moment is right even with a wrong operator. These two are not.
#[test]
fn the_smooth_moment_and_the_distance_of_g_from_f() {
    fn check<const K: usize>(problem: Problem<K>, moment: f64, distance: f64) {
        let solver = problem.galerkin(64).unwrap();
        assert!((solver.smooth_moment(&problem.weight).unwrap() - moment).abs() < 1e-11);
        let ours = norm(|x| solver.evaluate_auxiliary(x).unwrap().iter().map(|g| (g - x.sin()).powi(2)).sum());
        assert!((ours / distance - 1.0).abs() < 1e-3, "{ours} for {distance}");
    }
    check(ADVECTION, 0.0568118223, 3.209e-3);
    check(REACTION, 0.1263526466404, 1.302e-2);
    check(WAVES, 0.0076721335026, 3.877e-3);
}

#[test]
fn jumps_in_the_data_or_the_source_need_no_auxiliary() {
    for (problem, errors) in
        [(ROUGH_DATA, [-4.02e-4, -7.26e-7, -1.14e-9]), (ROUGH_SOURCE, [-1.13e-4, -8.62e-8, -7.16e-11])]
    {
        let error = |top| problem.errors(&problem.galerkin(top).unwrap()).unwrap().smooth;
        assert!([4, 8, 12].into_iter().zip(errors).all(|(top, known)| (error(top) / known - 1.0).abs() < 0.05));
        assert!(error(16).abs() < 1e-11);
    }
}
