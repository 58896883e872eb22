//! Bad media and readings are refused by name, and nothing is changed.

use std::f64::consts::TAU;

use ungibbs::Error;
use ungibbs::solve::moments::{
    Auxiliary, AuxiliaryFlux, Dg, DgOptions, Field, Galerkin, Medium, Moments, Probe, Reading,
};
use ungibbs::solve::{NumericalFlux, Solver};
use ungibbs::transform::FourierSeries;

use crate::SWELL;
use crate::problems::{LAYERS, REFLECTING, SINE};

#[test]
fn a_speed_that_is_zero_changes_sign_or_is_not_finite() {
    let cases = [
        (Field::constant(0.0), Error::SpeedZero),
        (Field::steps(&[1.0], &[1.0, 0.0]), Error::SpeedZero),
        (Field::smooth(&|x: f64| 1.0 - (x - 1.0).cos()), Error::SpeedZero),
        (Field::smooth(&|x: f64| x), Error::SpeedZero),
        (Field::steps(&[1.0], &[1.0, -1.0]), Error::SpeedChangesSign),
        (Field::smooth(&|x: f64| 0.99 + x.sin()), Error::SpeedChangesSign),
        (Field::steps(&[1.0], &[1.0, f64::NAN]), Error::SpeedNotFinite),
        (Field::constant(f64::INFINITY), Error::SpeedNotFinite),
    ];
    for (speed, error) in cases {
        let medium = Medium::advection(speed);
        assert_eq!(Auxiliary::new(&medium, &Reading::integral([SINE], 1.0)).err(), Some(error));
        assert_eq!(Dg::<f64, 4, 4>::new().set_medium(&medium), Err(error));
        assert_eq!(Galerkin::<f64, 9, 2>::new().set_medium(&Medium::waves(LAYERS, speed)), Err(error));
    }
    assert_eq!(
        Galerkin::<f64, 9, 2>::new().set_medium(&Medium::waves(LAYERS, Field::constant(-1.0))),
        Err(Error::SpeedChangesSign)
    );
}

#[test]
fn unstable_pairings_of_fluxes() {
    let (mut solver, transposed) = (Dg::<f64, 4, 4>::new(), DgOptions::new().auxiliary_flux(AuxiliaryFlux::Transposed));
    for options in [transposed.numerical_flux(NumericalFlux::Upwind), transposed.dissipation(1.25)] {
        assert_eq!(solver.set_options(options), Err(Error::UnstableFluxes));
    }
    solver.set_options(transposed.numerical_flux(NumericalFlux::Central)).unwrap();
    assert_eq!(solver.set_burgers(TAU), Err(Error::UnstableFluxes));
    solver.set_options(DgOptions::new()).and_then(|()| solver.set_burgers(TAU)).unwrap();
    assert_eq!(solver.set_options(DgOptions::new().dissipation(0.0)), Err(Error::UnstableFluxes));
}

#[test]
fn too_many_reflections_leave_the_probe_and_the_solver_as_they_were() {
    let (mut probe, mut solver, mut ones) =
        (Probe::<f64, 9, 2>::new(), Galerkin::<f64, 9, 2>::new(), FourierSeries::<f64, 9>::new());
    ones.set_mode(0, 1.0.into()).unwrap();
    probe.set(&REFLECTING.auxiliary().unwrap()).unwrap();
    solver.set_initial(&[SINE; 2]).unwrap();
    let before = (probe.read([&ones; 2]), solver.values().to_vec());
    for (reading, limit) in
        [(Reading::integral([SINE; 2], 0.6).reflections(0), 0), (Reading::point(1.0, [1.0, 0.0], 50.0), 256)]
    {
        let auxiliary = Auxiliary::new(&REFLECTING.medium, &reading).unwrap();
        assert!(matches!(probe.set(&auxiliary), Err(Error::TooManyReflections { room: said, .. }) if said == limit));
        assert!(matches!(solver.set_auxiliary(&auxiliary), Err(Error::TooManyReflections { .. })));
    }
    assert_eq!((probe.read([&ones; 2]), solver.values().to_vec()), before);
}

#[test]
fn bad_fields_and_readings() {
    let (plain, sine) = (Medium::advection(LAYERS), Reading::integral([SINE], 1.0));
    let cases = [
        (Medium::advection(Field::steps(&[2.0, 1.0], &[1.0; 3])), sine, "before the previous"),
        (Medium::advection(Field::steps(&[7.0], &[1.0; 2])), sine, "not inside"),
        (Medium::advection(Field::steps(&[1.0], &[1.0])), sine, "the levels"),
        (plain.reaction(Field::smooth(&f64::floor)), sine, "not listed"),
        (plain.source([Field::constant(f64::NAN)]), sine, "finite"),
        (plain.reaction(Field::constant(200.0)), sine, "e-folds over the time"),
        (plain.period(0.0), sine, "the period"),
        (plain, Reading::integral([SINE], -1.0), "time"),
        (plain, Reading::point(-0.1, [1.0], 1.0), "point"),
    ];
    for (medium, reading, message) in cases {
        let error = Auxiliary::new(&medium, &reading).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
    let graded = Auxiliary::new(&Medium::waves(SWELL, LAYERS), &Reading::integral([SINE; 2], 1.0));
    assert!(matches!(graded, Err(Error::Parameter { name: "the impedance", .. })));
    assert!(matches!(Dg::<f64, 4, 4>::new().oscillatory_moment(), Err(Error::Parameter { name: "the auxiliary", .. })));
    assert_eq!(
        Auxiliary::new(&plain, &Reading::point(1.0, [1.0], 1e30)).unwrap().read(&[SINE]),
        Err(Error::TooManySteps)
    );
}
