//! The ENO scheme past the paper, against entropy solutions found by other means.

use std::f64::consts::{PI, TAU};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ungibbs::solve::{Advection, Burgers, Eno, EnoOptions, Flux, NumericalFlux, Solver, Stepper, Stepping};
use ungibbs::{Error, heap};

use crate::burgers::{Problem, SINE, mean_error};
use crate::figures::{mean, start, variation};
use crate::fluxes::{Cubic, Traffic};

/// Three shocks form and merge into one.
const MERGING: Problem = Problem {
    integral: |x| 0.3 * x - 0.6 * x.cos() - 0.2 * (2.0 * x + 0.5).cos() - 0.1 * (3.0 * x).cos(),
    top_speed: 1.6,
};

/// 1 on (1, 3) and −1/2 elsewhere: a transonic fan and a shock.
const SQUARE: Problem = Problem {
    integral: |x| -0.5 * x + 1.5 * (2.0 * (x / TAU).floor() + (x.rem_euclid(TAU) - 1.0).clamp(0.0, 2.0)),
    top_speed: 1.0,
};

/// Marches to `end`, and checks the mass and the variation after every step.
fn solve(flux: impl Flux<f64>, options: EnoOptions<f64>, initial: &[f64], end: f64) -> Vec<f64> {
    let mut solver = heap::Eno::new(initial.len(), flux).unwrap();
    solver.set_options(options).unwrap();
    solver.set_values(initial).unwrap();
    while solver.time() < end {
        let next = solver.time() + 0.9 * solver.step_limit();
        solver.advance_to(next.min(end)).unwrap();
        assert!((mean(solver.values()) - mean(initial)).abs() < 1e-14);
        let growth = variation(solver.values()) / variation(initial);
        assert!(growth < 1.1, "{growth} with {} cells", initial.len());
    }
    solver.values().to_vec()
}

/// The mean error over `times`, on 64, 128 and 256 cells.
fn errors(problem: Problem, options: EnoOptions<f64>, times: &[f64]) -> [f64; 3] {
    [64, 128, 256].map(|cells| {
        let initial = problem.averages(cells, 0.0);
        let error = |&time| mean_error(&solve(Burgers, options, &initial, time), &problem.averages(cells, time));
        mean(&times.iter().map(error).collect::<Vec<_>>())
    })
}

#[track_caller]
fn assert_below<const K: usize>(errors: [f64; K], bounds: [f64; K]) {
    assert!(errors.iter().zip(bounds).all(|(error, bound)| *error < bound), "{errors:?}");
}

#[test]
fn shocks_merge() {
    let mut solver = start(MERGING, 256, EnoOptions::new()).unwrap();
    let counts = [0.0, 1.5, 8.0].map(|time| {
        solver.advance_to(time).unwrap();
        solver.edges().count()
    });
    assert_eq!(counts, [0, 3, 1]);
    assert_below(errors(MERGING, EnoOptions::new(), &[1.5, 2.0, 2.5, 3.0, 4.0, 6.0]), [3e-4, 3e-5, 3e-6]);
}

#[test]
fn a_transonic_fan_opens_with_either_flux() {
    for rule in [NumericalFlux::Godunov, NumericalFlux::LaxFriedrichs] {
        // The fan starts inside a cell, which costs an error of first order.
        assert_below(errors(SQUARE, EnoOptions::new().numerical_flux(rule), &[1.0, 4.0]), [9e-3, 4e-3, 2e-3]);
    }
}

#[test]
fn a_concave_flux_has_upward_shocks() {
    // 1 − 2ρ obeys Burgers' equation.
    let density = |cells, time| MERGING.averages(cells, time).iter().map(|u| (1.0 - u) / 2.0).collect::<Vec<_>>();
    let error = |cells| mean_error(&solve(Traffic, EnoOptions::new(), &density(cells, 0.0), 8.0), &density(cells, 8.0));
    assert_below([64, 128, 256].map(error), [3e-6, 6e-9, 4e-10]);
}

#[test]
fn a_flux_with_an_inflection_gives_compound_waves() {
    // Under u³/3 a jump between ±1 becomes a shock to ∓1/2, of speed 1/4, with a fan u² = x/t attached.
    let integral = |x: f64, time: f64| {
        let wave = |x: f64| {
            let fan = |x: f64| 2.0 / 3.0 * x * (x / time).sqrt();
            let (shock, within) = (time / 4.0, x.clamp(time / 4.0, time));
            fan(within) - fan(shock) + (x - time).max(0.0) - x.min(shock)
        };
        wave(x - 1.0) - wave(x - 4.0) - x
    };
    let averages = |cells: usize, time| {
        let face = |cell: usize| integral((cell as f64 - 0.5) * TAU / cells as f64, time);
        (0..cells).map(|cell| (face(cell + 1) - face(cell)) * cells as f64 / TAU).collect::<Vec<_>>()
    };
    let solved = |cells| solve(Cubic(0.0), EnoOptions::new(), &averages(cells, 1e-30), 1.5);
    assert_below(
        [64, 256, 1024].map(|cells| mean_error(&solved(cells), &averages(cells, 1.5))),
        [1.5e-2, 5e-3, 1.6e-3],
    );
}

#[test]
fn contacts_of_both_signs_stay_sharp_over_two_periods() {
    for speed in [1.0, -1.0] {
        let error = |cells| {
            let parts = SQUARE.averages(cells, 0.0).into_iter().zip(SINE.averages(cells, 0.0));
            let initial: Vec<f64> = parts.map(|(square, sine)| square + sine).collect();
            mean_error(&solve(Advection::new(speed), EnoOptions::new(), &initial, 2.0 * TAU), &initial)
        };
        assert_below([63, 128, 256].map(error), [1.6e-4, 1.5e-5, 1.3e-6]);
    }
}

#[test]
fn a_short_smooth_wave_is_not_taken_for_shocks() {
    let initial: Vec<f64> = (0..64).map(|cell| (TAU * f64::from(cell) / 8.0 + 0.4).sin()).collect();
    let mut solver = Eno::<f64, 64, _>::new(Advection::new(1.0));
    solver.set_values(&initial).unwrap();
    solver.set_stepping(Stepping::new().max_step(0.005)).unwrap();
    solver.advance_to(TAU).unwrap();
    // Only the filter acts: 20 η⁸ a cell, at η = 1/4.
    let decayed: Vec<f64> = initial.iter().map(|u| u * (-64.0 * 20.0 / 65536.0_f64).exp()).collect();
    assert_below([mean_error(solver.values(), &decayed)], [1e-6]);
}

#[test]
fn a_shock_is_placed_within_its_cell_as_it_crosses_the_seam() {
    let mut solver = start(SINE, 64, EnoOptions::new()).unwrap();
    let mut worst = [0.0_f64; 2];
    for time in (0..60).map(|i| 9.0 + 0.05 * f64::from(i)) {
        solver.advance_to(time).unwrap();
        let [edge] = solver.edges().collect::<Vec<_>>()[..] else { panic!("one shock at t = {time}") };
        // The characteristic from π − s has reached the shock: s = 0.7 t sin s.
        let foot = (0..99).fold(2.0, |s: f64, _| PI - (s / (0.7 * time)).asin());
        let offset = (edge.position * TAU / 64.0 - 0.3 * time).rem_euclid(TAU) - PI;
        worst = [worst[0].max(offset.abs()), worst[1].max((edge.height + 1.4 * foot.sin()).abs())];
    }
    assert_below(worst, [2e-7, 2e-6]);
}

fn random_profile(rng: &mut ChaCha8Rng) -> Vec<f64> {
    let cells = rng.random_range(24..160);
    let [level, step, a, b, c, phase, from] = [(); 7].map(|()| rng.random_range(-1.0..1.0));
    let profile = |x: f64| {
        let waves = a * (x + 3.0 * phase).sin() + b / 2.0 * (2.0 * x).sin() + c / 3.0 * (3.0 * x + 1.0).sin();
        level + waves + if x > 3.0 + from { step } else { 0.0 }
    };
    (0..cells).map(|cell| profile(TAU * f64::from(cell) / f64::from(cells))).collect()
}

#[test]
fn random_data_keep_their_mass_and_variation() {
    let mut rng = ChaCha8Rng::seed_from_u64(1989);
    for _ in 0..40 {
        let initial = random_profile(&mut rng);
        solve(Burgers, EnoOptions::new(), &initial, 3.0);
        solve(Traffic, EnoOptions::new().numerical_flux(NumericalFlux::LaxFriedrichs), &initial, 1.0);
        solve(Cubic(0.5), EnoOptions::new(), &initial, 1.0);
        solve(Advection::new(-1.0), EnoOptions::new(), &initial, 3.0);
    }
}

#[test]
fn the_strict_limiter_never_lets_variation_grow() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for rule in [NumericalFlux::Godunov, NumericalFlux::LaxFriedrichs].repeat(5) {
        let initial = random_profile(&mut rng);
        let mut solver = heap::Eno::new(initial.len(), Burgers).unwrap();
        solver.set_options(EnoOptions::new().limiter(0.0).numerical_flux(rule)).unwrap();
        solver.set_values(&initial).unwrap();
        for _ in 0..100 {
            let (before, dt) = (variation(solver.values()), 0.6 * solver.step_limit());
            solver.step(dt).unwrap();
            assert!(variation(solver.values()) <= before + 1e-13);
        }
    }
}

#[test]
fn noise_is_stable_at_the_step_limit() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for (stepper, cells) in [(Stepper::Rk4, 8), (Stepper::Rk4, 45), (Stepper::TvdRk3, 9), (Stepper::TvdRk3, 64)] {
        let initial: Vec<f64> = (0..cells).map(|_| rng.random_range(1.0..1.1)).collect();
        let mut solver = heap::Eno::new(cells, Burgers).unwrap();
        solver.set_stepping(Stepping::new().stepper(stepper)).unwrap();
        solver.set_values(&initial).unwrap();
        for _ in 0..1000 {
            let limit = solver.step_limit();
            assert_eq!(solver.step(1.01 * limit), Err(Error::StepTooLarge));
            solver.step(limit).unwrap();
        }
        assert!(variation(solver.values()) < 0.5 * variation(&initial));
    }
}

#[test]
fn single_precision_follows_double() {
    let errors = [128, 2048].map(|cells| {
        let mut solver = heap::Eno::new(cells, Burgers).unwrap();
        solver.set_values(&SINE.averages(cells, 0.0).iter().map(|&u| u as f32).collect::<Vec<_>>()).unwrap();
        solver.advance_to(3.0).unwrap();
        mean_error(&solver.values().iter().map(|&u| u.into()).collect::<Vec<_>>(), &SINE.averages(cells, 3.0))
    });
    assert_below(errors, [2e-7; 2]);
}

#[test]
fn units_and_storage_do_not_matter() {
    let mut reference = start(MERGING, 64, EnoOptions::new()).unwrap();
    let mut scaled = Eno::<f64, 64, _>::new(Burgers);
    scaled.set_options(EnoOptions::new().period(TAU / 4.0)).unwrap();
    scaled.set_values(&reference.values().iter().map(|u| u * 1024.0).collect::<Vec<_>>()).unwrap();
    reference.advance_to(4.0).unwrap();
    scaled.advance_to(1.0 / 1024.0).unwrap();
    assert!(scaled.values().iter().zip(reference.values()).all(|(a, b)| (a / 1024.0 - b).abs() < 1e-12));
}

#[test]
fn bad_settings_and_runaway_data_are_named_errors() {
    assert!(matches!(heap::Eno::<f64, _>::new(7, Burgers), Err(Error::TooShort { min: 8, .. })));
    let mut solver = Eno::<f64, 16, _>::new(Burgers);
    let options = EnoOptions::new();
    for bad in [options.period(0.0), options.limiter(f64::NAN), options.numerical_flux(NumericalFlux::Central)] {
        assert!(matches!(solver.set_options(bad), Err(Error::Parameter { .. })));
    }
    solver.advance_to(1.0).unwrap();
    assert_eq!(solver.values(), [0.0; 16]);

    let huge: Vec<f64> = SINE.averages(16, 0.0).iter().map(|u| u * 1e200).collect();
    solver.set_values(&huge).unwrap();
    assert_eq!(solver.advance_to(2.0), Err(Error::TooManySteps));
    assert_eq!(solver.step(1e-202), Err(Error::BlowUp));
    assert_eq!((solver.values(), solver.time()), (&huge[..], 1.0));
}

#[test]
fn a_shock_stays_sharp_at_every_step() {
    // The ramp beside the shock has faces that are steepest by rounding alone, and none may claim the jump.
    let mut solver = start(MERGING, 64, EnoOptions::new()).unwrap();
    solver.advance_to(6.0).unwrap();
    let error = |_| {
        let dt = 0.9 * solver.step_limit();
        solver.step(dt).unwrap();
        mean_error(solver.values(), &MERGING.averages(64, solver.time()))
    };
    assert_below([(0..60).map(error).fold(0.0, f64::max)], [1.5e-5]);
}

#[test]
fn a_shock_in_the_left_half_of_cell_zero_is_at_the_end_of_the_period() {
    // A level of 1 from the face at 23.5 to 31.75, which is a quarter of the way into cell 0.
    let values: [f64; 32] = std::array::from_fn(|cell| if cell == 0 { 0.25 } else { f64::from(cell >= 24) });
    let mut solver = ungibbs::solve::Eno::<f64, 32, _>::new(Burgers);
    solver.set_values(&values).unwrap();
    assert!((solver.edges().last().unwrap().position - 31.75).abs() < 1e-12);
}
