//! The solver in two dimensions.

use ungibbs::solve::{Advection, Burgers, Eno2d, Solver, Stepper, Stepping};
use ungibbs::{Error, heap};

use crate::steady::{self, GRID, INFLOW};

#[test]
fn a_finer_grid_is_closer_to_the_steady_state() {
    let [coarse, fine] = [GRID, (64, 17)].map(|grid| steady::errors(&steady::solve(grid).unwrap()));
    assert!(coarse.iter().zip(fine).all(|(coarse, fine)| fine < coarse / 6.0), "{coarse:?} {fine:?}");
}

#[test]
fn a_shock_that_stands_on_a_face_settles_too() {
    for grid in [(17, 9), (33, 9), (47, 12), (65, 9)] {
        let [whole, ..] = steady::errors(&steady::solve(grid).unwrap());
        // Limited slopes at the shock are of first order.
        assert!(whole < 0.2 / grid.0 as f64, "{grid:?}: {whole}");
    }
}

#[test]
fn a_flow_from_the_other_end_is_the_mirror_image() {
    let upward = steady::solve(GRID).unwrap();
    let mut downward = Eno2d::<f64, 32, 9, _>::new(Burgers);
    downward.set_speed(-1.0).unwrap();
    downward.set_values(&INFLOW.averages(32, 0.0).repeat(9)).unwrap();
    downward.settle(1e-6).unwrap();
    let mirrored = downward.values().chunks(32).rev().flatten();
    assert!(mirrored.zip(upward.values()).all(|(a, b)| (a - b).abs() < 1e-12));
    assert_eq!(upward.values()[..32], INFLOW.averages(32, 0.0));
}

#[test]
fn transport_along_y_is_stable_at_the_step_limit() {
    for lines in [2, 3, 5, 9, 33] {
        let mut solver = heap::Eno2d::new(8, lines, Advection::new(0.0)).unwrap();
        solver.set_stepping(Stepping::new().stepper(Stepper::TvdRk3)).unwrap();
        solver.set_values(&solver.nodes().flat_map(|y: f64| [y; 8]).collect::<Vec<_>>()).unwrap();
        while solver.time() < 50.0 {
            let limit = solver.step_limit();
            solver.step(limit).unwrap();
        }
        assert!(solver.values().iter().all(|value| (value + 1.0).abs() < 1e-9), "{lines}");
    }
}

#[test]
fn bad_settings_are_named_errors() {
    assert!(matches!(heap::Eno2d::<f64, _>::new(8, 1, Burgers), Err(Error::TooShort { min: 2, .. })));
    assert!(matches!(heap::Eno2d::<f64, _>::new(usize::MAX, 9, Burgers), Err(Error::TooLong { .. })));
    let mut solver = Eno2d::<f64, 32, 9, _>::new(Burgers);
    assert_eq!([0.0, f64::NAN].map(|c| solver.set_speed(c)), [Err(Error::SpeedZero), Err(Error::SpeedNotFinite)]);
    assert!(matches!(solver.settle(0.0), Err(Error::Parameter { .. })));
    solver.set_values(&INFLOW.averages(32, 0.0).repeat(9)).unwrap();
    solver.set_stepping(Stepping::new().max_steps(5)).unwrap();
    assert!(matches!(solver.settle(1e-6), Err(Error::NoConvergence { .. })));
    assert_eq!(solver.steps(), 5);
}
