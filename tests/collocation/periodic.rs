//! The Fourier spectral viscosity solver.

use std::f64::consts::{PI, TAU};

use ungibbs::solve::{Advection, Burgers, FourierSv, FourierSvOptions, Solver, Stepper, Stepping};
use ungibbs::viscosity::FourierViscosity;
use ungibbs::{Error, heap};

use crate::burgers;

/// The mean error over the period, and the drift of the mean, once the shock has formed.
fn shock_error(len: usize, viscosity: FourierViscosity<f64>, stepper: Stepper) -> (f64, f64) {
    let nodes = || (0..len).map(|j| (2 * j) as f64 / len as f64 - 1.0);
    let mut solver = heap::FourierSv::new(len, Burgers).unwrap();
    solver.set_options(FourierSvOptions::new().period(2.0).viscosity(viscosity)).unwrap();
    solver.set_stepping(Stepping::new().stepper(stepper)).unwrap();
    solver.set_values(&nodes().map(burgers::initial).collect::<Vec<_>>()).unwrap();
    solver.advance_to(1.0).unwrap();
    let error: f64 = nodes().zip(solver.values()).map(|(x, u)| (u - burgers::exact(x)).abs()).sum();
    (error / len as f64, (solver.values().iter().sum::<f64>() / len as f64 - 1.0).abs())
}

#[test]
fn a_shock_converges_at_nearly_first_order_and_keeps_its_mass() {
    for viscosity in [FourierViscosity::new(), FourierViscosity::hyper(2), FourierViscosity::hyper(4)] {
        for stepper in [Stepper::Rk4, Stepper::TvdRk3] {
            let [(coarse, _), (fine, drift)] = [65, 525].map(|len| shock_error(len, viscosity, stepper));
            // Ringing costs a jump times log N / N in the mean.
            assert!(fine < coarse / 5.0 && fine < 2.0 / 525.0, "{viscosity:?}: {coarse} {fine}");
            assert!(drift < 1e-14);
        }
    }
}

#[test]
fn one_mode_travels_and_decays_as_the_formula_says() {
    let wave = |shift: f64| std::array::from_fn::<_, 16, _>(|j| (4.0 * (TAU * j as f64 / 16.0 - shift)).sin());
    let mut solver = FourierSv::<f64, 16, _>::new(Advection::new(-3.0));
    solver.set_options(FourierSvOptions::new().viscosity(FourierViscosity::hyper(2))).unwrap();
    solver.set_stepping(Stepping::new().max_step(1e-3)).unwrap();
    solver.set_values(&wave(0.0)).unwrap();
    solver.advance_to(1.0).unwrap();
    // The top mode decays at the speed times its wavenumber, 24, and this one 16 times slower.
    assert!(solver.values().iter().zip(wave(-3.0)).all(|(u, wave)| (u - (-1.5_f64).exp() * wave).abs() < 1e-9));
}

#[test]
fn a_transonic_rarefaction_opens_in_f32() {
    let x = |j: usize| TAU * (j as f64 + 0.5) / 256.0 - PI;
    for viscosity in [FourierViscosity::new(), FourierViscosity::hyper(3)] {
        let mut solver = FourierSv::<f32, 256, _>::new(Burgers);
        solver.set_options(FourierSvOptions::new().viscosity(viscosity)).unwrap();
        solver.set_values(&std::array::from_fn::<_, 256, _>(|j| x(j).signum() as f32)).unwrap();
        solver.advance_to(1.5).unwrap();
        // A jump that stood would be wrong by up to 1.
        let errors = (88..168).map(|j| (f64::from(solver.values()[j]) - x(j) / 1.5).abs());
        assert!(errors.fold(0.0, f64::max) < 0.05);
    }
}

#[test]
fn failures_keep_the_last_good_state() {
    assert!(matches!(heap::FourierSv::<f64, _>::new(3, Burgers), Err(Error::TooShort { .. })));
    let mut solver = FourierSv::<f64, 32, _>::new(Burgers);
    assert!(solver.set_options(FourierSvOptions::new().period(f64::NAN)).is_err());
    solver.set_values(&std::array::from_fn::<_, 32, _>(|j| 0.3 + (TAU * j as f64 / 32.0).sin())).unwrap();
    let limit = solver.step_limit();
    assert_eq!(solver.step(1.01 * limit), Err(Error::StepTooLarge));
    solver.set_options(FourierSvOptions::new().viscosity(FourierViscosity::new().amplitude(0.0))).unwrap();
    assert_eq!(solver.advance_to(100.0), Err(Error::BlowUp));
    assert!(solver.time() > 1.0 && solver.values().iter().all(|u| u.abs() < 21.0));
}
