//! Chebyshev collocation on systems of a user's own.

use std::f64::consts::PI;

use ungibbs::solve::{Collocation, CollocationOptions, HyperbolicHeat, LinearSystem, Solver, Stepper, Stepping};
use ungibbs::transform::Domain;
use ungibbs::{Error, heap};

/// Sound in a closed pipe of water, in pascals and metres per second.
struct Pipe;

impl LinearSystem<f64, 2> for Pipe {
    fn matrix(&self, _: f64) -> [[f64; 2]; 2] {
        [[0.0, 2.25e9], [1e-3, 0.0]]
    }
    fn left(&self, _: f64, [pressure, _]: [f64; 2]) -> [f64; 2] {
        [pressure, 0.0]
    }
    fn right(&self, time: f64, u: [f64; 2]) -> [f64; 2] {
        self.left(time, u)
    }
}

#[test]
fn a_standing_wave_is_spectrally_accurate_mapped_or_not() {
    for gamma in [0.0, 0.7] {
        let mut solver = Collocation::<f64, 41, 2, _>::new(Pipe);
        solver.set_options(CollocationOptions::new().domain(Domain::new(0.0, 3.0).mapped(gamma))).unwrap();
        let mut values: Vec<f64> = solver.nodes().map(|x| (PI * x / 3.0).cos()).collect();
        values.resize(82, 0.0);
        solver.set_values(&values).unwrap();
        solver.advance_to(0.01).unwrap();
        // After five crossings the pressure is reversed.
        let error = solver.components()[0].iter().zip(&values).map(|(new, old)| (new + old).abs()).fold(0.0, f64::max);
        assert!(error < 1e-8, "{error}");
    }
}

/// u_t + (2 + x) u_x = s − `decay` (u − exact), forced so that u = sin(x − t).
struct Forced {
    decay: f64,
}

impl LinearSystem<f64, 1> for Forced {
    fn matrix(&self, x: f64) -> [[f64; 1]; 1] {
        [[2.0 + x]]
    }
    fn source(&self, x: f64, time: f64, [u]: [f64; 1]) -> [f64; 1] {
        [(1.0 + x) * (x - time).cos() - self.decay * (u - (x - time).sin())]
    }
    fn left(&self, time: f64, _: [f64; 1]) -> [f64; 1] {
        [(-1.0 - time).sin()]
    }
}

#[test]
fn variable_speeds_forcing_and_stiff_sources_are_followed() {
    for decay in [0.0, 5000.0] {
        let mut solver = heap::Collocation::new(21, Forced { decay }).unwrap();
        solver.set_values(&solver.nodes().map(f64::sin).collect::<Vec<_>>()).unwrap();
        solver.advance_to(1.0).unwrap();
        let error = solver.nodes().zip(solver.values()).map(|(x, u)| (u - (x - 1.0).sin()).abs()).fold(0.0, f64::max);
        assert!(error < 1e-6, "{error}");
    }
}

#[test]
fn automatic_steps_are_stable_for_every_size_map_and_stepper() {
    for len in [3, 4, 5, 8, 17, 34] {
        for (gamma, stepper) in [0.0, 0.9, 0.9999].into_iter().flat_map(|g| [(g, Stepper::Rk4), (g, Stepper::TvdRk3)]) {
            let mut solver = heap::Collocation::new(len, HyperbolicHeat::new(|_| [0.0; 2], |_, _| 0.0)).unwrap();
            solver.set_options(CollocationOptions::new().domain(Domain::STANDARD.mapped(gamma))).unwrap();
            solver.set_stepping(Stepping::new().stepper(stepper)).unwrap();
            solver.set_values(&(0..2 * len).map(|j| ((j * j) as f64).sin()).collect::<Vec<_>>()).unwrap();
            solver.advance_to(20.0).unwrap();
            // The flux starts at up to 1 and decays, slowly where a strong map leaves few nodes.
            let most = if len < 8 { 1.0 } else { 1e-2 };
            assert!(solver.components()[1].iter().all(|flux| flux.abs() < most), "{len} {gamma} {stepper:?}");
        }
    }
}

#[test]
fn failures_keep_the_last_good_state() {
    let generation = |_, time: f32| if time > 0.5 { f32::INFINITY } else { 2.0 };
    let mut solver = Collocation::<f32, 17, 2, _>::new(HyperbolicHeat::new(|_| [0.0; 2], generation));
    for bad in [Domain::STANDARD.mapped(1.0), Domain::new(0.0, f32::NAN)] {
        assert!(matches!(solver.set_options(CollocationOptions::new().domain(bad)), Err(Error::Parameter { .. })));
    }
    assert!(matches!(solver.set_values(&[0.0; 17]), Err(Error::WrongLength { .. })));
    assert_eq!(solver.step(0.1), Err(Error::StepTooLarge));
    assert_eq!(solver.advance_to(1.0), Err(Error::BlowUp));
    assert!((0.45..=0.5).contains(&solver.time()) && (solver.values()[8] - solver.time()).abs() < 1e-5);
    assert!(heap::Collocation::new(usize::MAX, Pipe).is_err());
}
