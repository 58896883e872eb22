//! The steppers and the driver, on equations with known solutions.

use ungibbs::solve::{Advection, Boundary, Bounded, Inflow, March, NumericalFlux, Outflow, Periodic};
use ungibbs::solve::{Solver, Stepper, Stepping, System};
use ungibbs::{Error, Real, heap};

/// du/dt = g(t, u), with a step limit.
struct Scalar<T>(fn(T, T) -> T, T);

impl<T: Real> System<T> for Scalar<T> {
    fn rate(&mut self, time: T, _: T, values: &[T], rate: &mut [T]) {
        rate[0] = self.0(time, values[0]);
    }
    fn step_limit(&mut self, _: Stepper, _: T, _: &[T]) -> T {
        self.1
    }
}

fn from_one<T: Real>(rate: fn(T, T) -> T, limit: T, stepping: Stepping<T>) -> March<T, 1, Scalar<T>> {
    let mut solver = March::new(Scalar(rate, limit));
    solver.set_values(&[T::ONE]).unwrap();
    solver.set_stepping(stepping).unwrap();
    solver
}

#[test]
fn steppers_have_their_order() {
    for (stepper, order) in [(Stepper::TvdRk3, 3.0), (Stepper::Rk4, 4.0)] {
        let [coarse, fine] = [0.02, 0.01].map(|dt| {
            let mut solver = from_one(|t, u| -t * u * u, 1.0_f64, Stepping::new().stepper(stepper).fixed_step(dt));
            solver.advance_to(2.0).unwrap();
            solver.values()[0] - 1.0 / 3.0
        });
        assert!(((coarse / fine).log2() - order).abs() < 0.05, "{stepper:?}: {coarse} {fine}");
    }
}

#[test]
fn a_decay_is_neutral_at_the_real_limit() {
    for stepper in [Stepper::TvdRk3, Stepper::Rk4] {
        let mut solver = from_one(|_, u| -u, 9.0_f64, Stepping::new().stepper(stepper));
        solver.step(stepper.real_limit()).unwrap();
        assert!((solver.values()[0].abs() - 1.0).abs() < 1e-14);
    }
}

/// du/dt = iu, as two reals.
struct Rotation;

impl System<f64> for Rotation {
    fn rate(&mut self, _: f64, _: f64, values: &[f64], rate: &mut [f64]) {
        rate.copy_from_slice(&[-values[1], values[0]]);
    }
    fn step_limit(&mut self, stepper: Stepper, _: f64, _: &[f64]) -> f64 {
        stepper.imaginary_limit()
    }
}

#[test]
fn a_rotation_is_neutral_at_the_imaginary_limit() {
    for stepper in [Stepper::TvdRk3, Stepper::Rk4] {
        let mut solver = March::<f64, 2, _>::new(Rotation);
        solver.set_stepping(Stepping::new().stepper(stepper)).unwrap();
        solver.set_values(&[1.0, 0.0]).unwrap();
        solver.step(stepper.imaginary_limit()).unwrap();
        assert!((solver.values()[0].hypot(solver.values()[1]) - 1.0).abs() < 1e-14);
    }
}

#[test]
fn single_precision_loses_nothing_over_many_steps() {
    let mut solver = from_one(|t, _| t, 1.0_f32, Stepping::new().fixed_step(1e-5));
    solver.advance_to(1.0).unwrap();
    assert_eq!((solver.time(), solver.steps()), (1.0, 100_000));
    assert!((solver.values()[0] - 1.5).abs() <= f32::EPSILON);
}

#[test]
fn it_lands_on_the_time_in_as_few_steps_as_the_settings_allow() {
    let settings = [(Stepping::new(), 8), (Stepping::new().max_step(0.05), 14), (Stepping::new().fixed_step(0.1), 7)];
    for (stepping, steps) in settings {
        let mut solver = from_one(|_, _| 1.0, 0.1_f64, stepping);
        solver.advance_to(0.7).unwrap();
        solver.advance_to(0.7).unwrap();
        assert_eq!((solver.time(), solver.steps()), (0.7, steps));
        assert!((solver.values()[0] - 1.7).abs() < 1e-15);
    }
    let mut unlimited = from_one(|_, _| 0.0, f64::INFINITY, Stepping::new());
    unlimited.advance_to(1e300).unwrap();
    assert_eq!(unlimited.steps(), 1);
}

#[test]
fn a_failure_keeps_the_last_good_state() {
    let mut solver = from_one(|t, _| if t > 0.55 { f64::NAN } else { 1.0 }, 1.0, Stepping::new().fixed_step(0.125));
    assert_eq!(solver.advance_to(1.0), Err(Error::BlowUp));
    assert_eq!(solver.step(1.5), Err(Error::StepTooLarge));
    solver.set_stepping(Stepping::new().fixed_step(1.5)).unwrap();
    assert_eq!(solver.advance_to(9.0), Err(Error::StepTooLarge));
    solver.set_stepping(Stepping::new().max_steps(3)).unwrap();
    assert_eq!(solver.advance_to(9.0), Err(Error::TooManySteps));
    for bad in [f64::NAN, f64::INFINITY, -1.0, 0.0] {
        let results = [solver.step(bad), solver.advance_to(bad), solver.set_stepping(Stepping::new().max_step(bad))];
        assert!(results.iter().all(|result| matches!(result, Err(Error::Parameter { .. }))), "{bad}");
    }
    assert!(matches!(solver.set_values(&[f64::NAN]), Err(Error::NotANumber { index: 0, .. })));
    assert!(matches!(solver.set_values(&[0.0; 2]), Err(Error::WrongLength { .. })));
    assert_eq!(solver.time(), 0.5);
    assert!((solver.values()[0] - 1.5).abs() < 1e-15);
}

/// First-order finite volumes on [0, 1]: a scheme that a user might put together from the parts.
struct Volumes<B>(f64, B);

impl<B: Boundary<f64>> System<f64> for Volumes<B> {
    fn rate(&mut self, time: f64, _: f64, values: &[f64], rate: &mut [f64]) {
        let [left, right] = self.1.outside(time, [values[0], values[values.len() - 1]]);
        let flow = |left, right| NumericalFlux::Godunov.evaluate(&Advection::new(self.0), left, right);
        for (rate, u) in rate.iter_mut().zip([&[left], values, &[right]].concat().windows(3)) {
            *rate = (flow(u[0], u[1]) - flow(u[1], u[2])) * values.len() as f64;
        }
    }
    fn step_limit(&mut self, _: Stepper, _: f64, values: &[f64]) -> f64 {
        1.0 / (self.0.abs() * values.len() as f64)
    }
}

#[test]
fn boundaries_feed_a_scheme_of_the_users_own() {
    fn solve(speed: f64, boundary: impl Boundary<f64>) -> Vec<f64> {
        let mut solver = heap::March::new(10, Volumes(speed, boundary)).unwrap();
        solver.set_values(&[1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]).unwrap();
        solver.advance_to(20.0).unwrap();
        solver.values().to_vec()
    }
    // A ramp in time reaches each cell one crossing later than the one before.
    let rightward = solve(1.0, Bounded::new(Inflow::new(|time| time), Outflow));
    let leftward = solve(-1.0, Bounded::new(Outflow, Inflow::new(|time| time)));
    for (cell, (a, b)) in rightward.iter().zip(leftward.iter().rev()).enumerate() {
        let exact = 20.0 - 0.1 * (cell + 1) as f64;
        assert!((a - exact).abs().max((b - exact).abs()) < 1e-13);
    }
    assert!(solve(1.0, Periodic).iter().all(|value| (value - 0.1).abs() < 1e-15));
}

/// u₀′ = u₁, where u₁ = 3t² is imposed on every stage, and u₀ may not pass 20.
struct Driven;

impl System<f64> for Driven {
    fn rate(&mut self, _: f64, _: f64, values: &[f64], rate: &mut [f64]) {
        rate.copy_from_slice(&[values[1], 0.0]);
    }
    fn step_limit(&mut self, _: Stepper, _: f64, _: &[f64]) -> f64 {
        1.0
    }
    fn constrain(&mut self, time: f64, values: &mut [f64]) {
        values[1] = 3.0 * time * time;
    }
    fn bound(&mut self, _: f64, _: f64) -> f64 {
        20.0
    }
}

#[test]
fn every_stage_is_constrained_and_growth_past_the_bound_is_a_blow_up() {
    for stepper in [Stepper::TvdRk3, Stepper::Rk4] {
        let mut solver = March::<f64, 2, _>::new(Driven);
        solver.set_stepping(Stepping::new().stepper(stepper).fixed_step(1.0)).unwrap();
        assert_eq!(solver.advance_to(5.0), Err(Error::BlowUp));
        assert_eq!((solver.time(), solver.values()[1]), (2.0, 12.0));
        assert!((solver.values()[0] - 8.0).abs() < 1e-14);
    }
}
