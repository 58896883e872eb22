//! The two solvers against characteristics, beyond the paper's problems.

use std::f64::consts::TAU;

use ungibbs::heap;
use ungibbs::solve::moments::{AuxiliaryFlux, Dg, DgOptions, Field, Galerkin, Medium, Moments};
use ungibbs::solve::{NumericalFlux, Solver, Stepper, Stepping};

use crate::problems::{ANALYTIC, ELEMENTS, LEFT_GOING, Problem, REFLECTING, SINE, WAVES};
use crate::{BOX, CURVED, ROUGH_SOURCE, SWELL};

const FLUXES: [NumericalFlux; 4] =
    [NumericalFlux::Godunov, NumericalFlux::Upwind, NumericalFlux::LaxFriedrichs, NumericalFlux::Central];

#[test]
fn galerkin_follows_left_going_and_reflected_waves_and_curved_layers() {
    fn check<const K: usize>(problem: Problem<K>) {
        let [coarse, fine] = [16, 128].map(|top| problem.errors(&problem.galerkin(top).unwrap()).unwrap());
        assert!(fine.smooth.abs() < coarse.smooth.abs() / 4.0 && fine.oscillatory.abs() < 1e-12, "{coarse:?} {fine:?}");
    }
    check(LEFT_GOING);
    check(REFLECTING);
    check(CURVED);
}

#[test]
fn in_a_smooth_medium_every_term_agrees_with_characteristics() {
    let (backward, decay) = (Field::smooth(&|x: f64| -1.0 - 0.3 * x.cos()), Field::smooth(&|x: f64| 0.5 + x.cos()));
    let initial = Field::smooth(&|x: f64| x.cos().exp());
    for medium in [Medium::advection(backward), Medium::advection(SWELL), Medium::still()] {
        let problem = Problem { medium: medium.reaction(decay).source([SINE]), initial: [initial], ..ROUGH_SOURCE };
        assert!(problem.errors(&problem.galerkin(32).unwrap()).unwrap().smooth.abs() < 1e-12);
        for (flux, projected) in FLUXES.into_iter().flat_map(|flux| [(flux, false), (flux, true)]) {
            let solver = problem.dg(14, DgOptions::new().numerical_flux(flux).projected_traces(projected)).unwrap();
            assert!(problem.errors(&solver).unwrap().smooth.abs() < 1e-11, "{flux:?}");
            assert!((solver.evaluate_auxiliary(2.0).unwrap()[0] - 2.0_f64.sin()).abs() < 1e-7);
        }
    }
    let medium = Medium::waves(SWELL, Field::smooth(&|x: f64| 4.0 + 2.0 * x.sin())).reaction(decay).source([BOX, SINE]);
    let problem = Problem { medium, ..WAVES };
    assert!(problem.errors(&problem.galerkin(48).unwrap()).unwrap().smooth.abs() < 1e-11);
}

#[test]
fn the_defect_accounts_for_every_flux_even_where_the_speed_jumps_on_a_face() {
    for problem in [ELEMENTS, Problem { time: 0.25, ..ANALYTIC }] {
        let kinds = FLUXES.map(|flux| DgOptions::new().numerical_flux(flux));
        for options in kinds
            .into_iter()
            .chain([DgOptions::new().dissipation(0.7), DgOptions::new().auxiliary_flux(AuxiliaryFlux::Central)])
        {
            for projected in [false, true] {
                let solver = problem.dg(26, options.projected_traces(projected)).unwrap();
                let errors = problem.errors(&solver).unwrap();
                assert!(
                    (errors.oscillatory + solver.defect()).abs() < 1e-11 && errors.smooth.abs() < 1e-3,
                    "{options:?} {errors:?} {}",
                    solver.defect()
                );
            }
        }
    }
}

#[test]
fn projected_traces_keep_a_long_central_run_bounded() {
    let mut solver = Dg::<f64, 17, 6>::new();
    solver.set_medium(&ELEMENTS.medium).unwrap();
    solver.set_options(DgOptions::new().numerical_flux(NumericalFlux::Central).projected_traces(true)).unwrap();
    solver.set_initial(&ELEMENTS.initial).unwrap();
    solver.advance_to(60.0).unwrap();
    assert!(solver.values().iter().all(|mode| mode.abs() < 5.0));
}

#[test]
fn automatic_steps_are_stable_and_keep_the_mass() {
    fn check(mut solver: impl Moments<f64, 1>, stepper: Stepper) {
        solver.set_initial(&[Field::smooth(&|x: f64| 0.5 + x.sin())]).unwrap();
        solver.set_stepping(Stepping::new().stepper(stepper)).unwrap();
        solver.advance_to(10.0).unwrap();
        assert!((solver.smooth_moment(&[Field::constant(1.0)]).unwrap() - TAU / 2.0).abs() < 1e-12);
        assert!(solver.values().iter().all(|mode| mode.abs() < 5.0));
    }
    for (len, stepper) in [3, 4, 7, 12].into_iter().flat_map(|len| [(len, Stepper::Rk4), (len, Stepper::TvdRk3)]) {
        let mut galerkin = heap::Galerkin::new(4 * len).unwrap();
        galerkin.set_medium(&ELEMENTS.medium).unwrap();
        check(galerkin, stepper);
        for (elements, flux) in [1, 2, 9].into_iter().zip(FLUXES) {
            let [mut linear, mut burgers] = [(); 2].map(|()| heap::Dg::new(len, elements).unwrap());
            linear.set_medium(&ELEMENTS.medium).unwrap();
            burgers.set_burgers(TAU).unwrap();
            burgers
                .set_options(DgOptions::new().numerical_flux(if flux == NumericalFlux::Upwind {
                    NumericalFlux::Godunov
                } else {
                    flux
                }))
                .unwrap();
            check(linear, stepper);
            check(burgers, stepper);
        }
    }
}

#[test]
fn single_precision_on_another_period() {
    fn check(mut solver: impl Moments<f32, 1>) {
        solver.set_initial(&[Field::smooth(&|x: f32| (x * TAU as f32 / 100.0).cos())]).unwrap();
        solver.set_stepping(Stepping::new().max_step(0.05)).unwrap();
        solver.advance_to(5.0).unwrap();
        assert!((solver.evaluate(65.0).unwrap()[0] + 1.0).abs() < 1e-5);
    }
    let (medium, mut galerkin, mut dg) =
        (Medium::advection(Field::constant(3.0)).period(100.0), Galerkin::<f32, 16, 1>::new(), Dg::<f32, 8, 5>::new());
    galerkin.set_medium(&medium).unwrap();
    dg.set_medium(&medium).unwrap();
    check(galerkin);
    check(dg);
}
