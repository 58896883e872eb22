//! The viscosity that a solver chooses when it is given no profile.

use ungibbs::solve::{FourierSv, FourierSvOptions, Solver};
use ungibbs::viscosity::{FourierViscosity, Profile};

use crate::entropy;
use crate::figure::assert_met;
use crate::waves::{BUCKLEY_LEVERETT, Law, Method, Problem, Start};

#[test]
fn compound_waves_converge_to_the_entropy_solution() {
    assert_met(entropy::figures(), 20);
}

#[test]
fn smooth_solutions_stay_accurate_once_resolved_whatever_the_flux() {
    for (law, time) in [(Law::Burgers, 0.3), (Law::Cubic, 0.3), (Law::BuckleyLeverett, 0.04)] {
        let start = if let Law::BuckleyLeverett = law { Start::Sine(0.3, 0.1) } else { Start::Sine(0.1, 0.3) };
        for method in [Method::Fourier, Method::Legendre] {
            let errors = [24, 48, 96].map(|len| {
                let solution = Problem { name: "smooth", law, start, time }.solve::<f64>(method, len).unwrap();
                solution.error(&solution.values).unwrap()
            });
            // The stepper's fourth order bounds the gain. The safe profile, of first order, would leave 1e-3.
            assert!(
                errors.windows(2).all(|pair| pair[1] < (pair[0] / 8.0).max(1e-12)) && errors[2] < 2e-7,
                "{law:?} {method:?} {errors:?}"
            );
        }
    }
}

#[test]
fn a_chosen_profile_is_kept_even_where_it_is_wrong() {
    let mut solution = BUCKLEY_LEVERETT.solve::<f64>(Method::Fourier, 256).unwrap();
    let mut solver = FourierSv::<f64, 256, _>::new(Law::BuckleyLeverett);
    let smooth = FourierViscosity::new().profile(Profile::Smooth);
    solver.set_options(FourierSvOptions::new().period(2.0).viscosity(smooth)).unwrap();
    solution.nodes.iter_mut().for_each(|x| *x = BUCKLEY_LEVERETT.initial(*x));
    solver.set_values(&solution.nodes).unwrap();
    solver.advance_to(BUCKLEY_LEVERETT.time).unwrap();
    assert!(solution.error(solver.values()).unwrap() > 3.0 * solution.error(&solution.values).unwrap());
}
