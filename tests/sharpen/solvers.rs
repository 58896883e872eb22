//! Sharpening what the solvers give, against entropy solutions.

use std::f64::consts::{PI, TAU};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ungibbs::heap;
use ungibbs::solve::Solver;
use ungibbs::solve::moments::{Field, Medium, Moments};

use crate::figure::assert_met;
use crate::sharpening::{self, CONTACT, FAN, SHOCK, SMOOTH, left};
use crate::waves::{Law, Method, Problem, Start};

#[test]
fn no_kind_of_wave_gets_worse_and_least_squares_alone_does_no_better() {
    assert_met(sharpening::figures(), 36);
}

#[test]
fn no_random_wave_gets_worse() {
    let mut random = ChaCha8Rng::seed_from_u64(16);
    for case in 0..120 {
        let low = random.random_range(0.0..0.4);
        let square = Start::Square([low, random.random_range(low + 0.1..1.0)], [-0.5, 0.0]);
        let (law, start, latest) = match case % 5 {
            0 => (Law::Burgers, Start::Sine(random.random_range(-1.0..1.0), random.random_range(0.3..1.0)), 1.2),
            1 => (Law::Burgers, square, 0.4),
            2 => (Law::Traffic, square, 0.24),
            3 => (Law::BuckleyLeverett, square, 0.2),
            _ => (Law::Advection, square, 2.0),
        };
        let problem = Problem { name: "random", law, start, time: latest * random.random_range(0.1..1.0) };
        let (method, most) = if case % 3 == 0 { (Method::Legendre, 24) } else { (Method::Fourier, 64) };
        let len = 4 * random.random_range(16..=most);
        let left = left(&problem.solve::<f64>(method, len).unwrap()).unwrap();
        assert!(left <= 1.05, "{left} for {problem:?} by {method:?} at {len}");
    }
}

#[test]
fn steep_fronts_and_pulses_that_are_smooth_are_not_made_into_jumps() {
    let shapes: [fn(f64) -> f64; 4] = [
        |x| (6.0 * (PI * x).sin()).tanh(),
        |x| (20.0 * (PI * x).sin()).tanh(),
        |x| (-200.0 * x * x).exp(),
        |x| (-30.0 * x * x).exp() * (25.0 * x).cos(),
    ];
    for (index, shape) in shapes.into_iter().enumerate() {
        for (method, len) in
            [64, 128, 256].map(|len| (Method::Fourier, len)).into_iter().chain([(Method::Legendre, 96)])
        {
            let problem = Problem { name: "smooth", law: Law::Advection, start: Start::Shape(shape), time: 0.2 };
            let left = left(&problem.solve::<f64>(method, len).unwrap()).unwrap();
            assert!(left <= 1.05, "{left} for shape {index} by {method:?} at {len}");
        }
    }
}

#[test]
fn single_precision_does_as_well() {
    for method in [Method::Fourier, Method::Legendre] {
        for problem in [SHOCK, FAN, CONTACT] {
            let [narrow, wide] =
                [left(&problem.solve::<f32>(method, 96).unwrap()), left(&problem.solve::<f64>(method, 96).unwrap())];
            assert!(narrow.unwrap() < 1.5 * wide.unwrap() + 0.01, "{problem:?} {method:?}: {narrow:?} {wide:?}");
        }
    }
}

#[test]
fn a_smooth_solution_comes_back_to_the_bit() {
    let (solution, mut sharpener) =
        (SMOOTH.solve::<f64>(Method::Fourier, 128).unwrap(), heap::Sharpener::new(128).unwrap());
    let sharp = sharpener.sharpen(&solution.values, &solution.grid).unwrap();
    assert!(sharp.values() == solution.values && sharp.edges().is_empty() && sharp.pieces().is_empty());
}

#[test]
fn a_shock_is_placed_and_measured_wherever_it_is_in_the_period() {
    let (solution, mut sharpener) =
        (SHOCK.solve::<f64>(Method::Fourier, 64).unwrap(), heap::Sharpener::new(64).unwrap());
    // It has gone from x = 1 at the mean speed, and sample 0 is half a cell in.
    let (x, first) = (0.3 * SHOCK.time - 1.0, 0.3 * SHOCK.time * 32.0 - 0.5);
    for turn in [0, 8, 9, 40] {
        let mut values = solution.values.clone();
        values.rotate_left(turn);
        let sharp = sharpener.sharpen(&values, &solution.grid).unwrap();
        let (&[edge], position) = (sharp.edges().first_chunk().unwrap(), (first - turn as f64).rem_euclid(64.0));
        assert!(sharp.edges().len() == 1 && (edge.position - position).abs() < 0.01, "{edge:?}");
        assert!((edge.height - SHOCK.exact(x + 1e-9) + SHOCK.exact(x - 1e-9)).abs() < 0.01, "{edge:?}");
        for offset in [-0.05, 0.05] {
            assert!((sharp.evaluate(position + offset - 128.0).unwrap() - SHOCK.exact(x + offset / 32.0)).abs() < 0.01);
        }
    }
}

#[test]
fn a_galerkin_solution_is_sharpened_from_its_modes() {
    let mut solver = heap::Galerkin::<f64, 1>::new(65).unwrap();
    solver.set_medium(&Medium::advection(Field::constant(1.0))).unwrap();
    solver.set_initial(&[Field::steps(&[1.0, 3.0], &[0.0, 1.0, 0.0])]).unwrap();
    solver.set_stepping(ungibbs::solve::Stepping::new().max_step(1e-3)).unwrap();
    solver.advance_to(1.0).unwrap();
    let mut sharpener = heap::Sharpener::new(65).unwrap();
    let values = sharpener.sharpen_series(&solver.series()[0]).unwrap().values();
    let exact = |j: usize| f64::from((2.0..4.0).contains(&(TAU * j as f64 / 65.0)));
    assert!(values.iter().enumerate().all(|(j, value)| (value - exact(j)).abs() < 1e-6), "{values:?}");
}
