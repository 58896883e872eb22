//! The Legendre spectral viscosity solver, beyond the paper's problem.

use ungibbs::solve::{
    Advection, Boundary, Bounded, Burgers, Flux, Inflow, LegendreSv, LegendreSvOptions, Outflow, Periodic, Solver,
    Stepper, Stepping,
};
use ungibbs::transform::Domain;
use ungibbs::viscosity::{Form, LegendreViscosity, Profile};
use ungibbs::{Error, heap};

use crate::burgers;

fn start<F: Flux<f64>, B: Boundary<f64>>(
    len: usize,
    flux: F,
    boundary: B,
    initial: impl Fn(f64) -> f64,
) -> heap::LegendreSv<f64, F, B> {
    let mut solver = heap::LegendreSv::new(len, flux, boundary).unwrap();
    let values: Vec<f64> = solver.nodes().map(initial).collect();
    solver.set_values(&values).unwrap();
    solver
}

/// ∫ g(x, u) dx by the solver's own quadrature.
fn integral<F: Flux<f64>, B: Boundary<f64>>(
    solver: &mut heap::LegendreSv<f64, F, B>,
    g: impl Fn(f64, f64) -> f64,
) -> f64 {
    let values = solver.values().to_vec();
    let terms: Vec<f64> = solver.nodes().zip(values).map(|(x, u)| g(x, u)).collect();
    let mut modes = terms.clone();
    heap::Legendre::new(terms.len()).unwrap().forward(&terms, &mut modes).unwrap();
    2.0 * modes[0]
}

fn constant(value: f64) -> Inflow<impl Fn(f64) -> f64> {
    Inflow::new(move |_| value)
}

#[test]
fn a_transonic_rarefaction_opens() {
    let profiles = [Profile::Smooth, Profile::Linear, Profile::Quadratic, Profile::Quartic, Profile::Step];
    for (profile, form) in
        profiles.into_iter().flat_map(|profile| [(profile, Form::Solution), (profile, Form::Derivative)])
    {
        let [coarse, fine] = [20, 80].map(|len| {
            let mut solver = start(len, Burgers, Bounded::new(Outflow, Outflow), f64::signum);
            let viscosity = LegendreViscosity::new().profile(profile).form(form);
            solver.set_options(LegendreSvOptions::new().viscosity(viscosity)).unwrap();
            solver.advance_to(0.5).unwrap();
            integral(&mut solver, |x, u| (u - (2.0 * x).clamp(-1.0, 1.0)).abs())
        });
        // A jump that stood would be wrong by 0.5.
        assert!(fine < 0.1 && fine < coarse / 2.0, "{profile:?} {form:?}: {coarse} {fine}");
    }
}

#[test]
fn smooth_inflow_at_either_end_converges_spectrally() {
    for speed in [2.0, -2.0] {
        let exact = move |x: f64, time: f64| (3.0 * (x - speed * time)).sin();
        let [coarse, fine] = [17, 49].map(|len| {
            // Both ends are given data, and the one that the flow leaves must ignore its own.
            let end = |x: f64| Inflow::new(move |time| if x * speed < 0.0 { exact(x, time) } else { 5.0 });
            let mut solver = start(len, Advection::new(speed), Bounded::new(end(-1.0), end(1.0)), |x| exact(x, 0.0));
            solver.advance_to(1.5).unwrap();
            integral(&mut solver, |x, u| (u - exact(x, 1.5)).abs())
        });
        assert!(coarse < 1e-4 && fine < 5e-8, "{coarse} {fine}");
    }
}

#[test]
fn shocks_enter_from_both_ends_merge_and_leave() {
    let mut solver = start(81, Burgers, Bounded::new(constant(2.0), constant(-1.0)), |_| 0.0);
    // Shocks of speeds 1 and −1/2 meet at x = 1/3 when t = 4/3, and leave at speed 1/2.
    solver.advance_to(2.0).unwrap();
    let error = integral(&mut solver, |x, u| (u - if x < 2.0 / 3.0 { 2.0 } else { -1.0 }).abs());
    let mass = integral(&mut solver, |_, u| u);
    assert!(error < 0.15 && (mass - 3.0).abs() < 0.02, "{error} {mass}");
    solver.advance_to(5.0).unwrap();
    assert!(integral(&mut solver, |_, u| (u - 2.0).abs()) < 1e-6);
}

#[test]
fn a_step_does_not_outrun_inflow_that_starts_from_rest() {
    let valve = Inflow::new(|time: f64| if time > 3.0 { 1.0 } else { 0.0 });
    let mut solver = start(41, Burgers, Bounded::new(valve, Outflow), |_| 0.0);
    solver.advance_to(5.0).unwrap();
    let mass = integral(&mut solver, |_, u| u);
    assert!((mass - 1.0).abs() < 0.01, "{mass}");
}

/// f = u³, whose jump from 1 to −1 becomes a shock to −1/2 and a fan.
struct Cubic;

impl Flux<f64> for Cubic {
    fn value(&self, u: f64) -> f64 {
        u * u * u
    }
    fn speed(&self, u: f64) -> f64 {
        3.0 * u * u
    }
}

#[test]
fn a_flux_that_is_not_convex_finds_the_entropy_solution() {
    let exact = |x: f64| if x < 0.75 * 0.25 { 1.0 } else { -(x / 0.75).sqrt().min(1.0) };
    // The profile is one that the convergence theorem covers; the default stalls at 0.085 here.
    let viscosity = LegendreViscosity::new().profile(Profile::Quadratic);
    let errors = [20, 40, 80, 160].map(|len| {
        let mut solver = start(len, Cubic, Bounded::new(constant(1.0), Outflow), |x| -x.signum());
        solver.set_options(LegendreSvOptions::new().viscosity(viscosity)).unwrap();
        solver.advance_to(0.25).unwrap();
        integral(&mut solver, |x, u| (u - exact(x)).abs())
    });
    assert!(errors.windows(2).all(|pair| pair[1] < 0.8 * pair[0]) && errors[3] < 0.08, "{errors:?}");
}

#[test]
fn every_size_and_stepper_is_stable_and_keeps_the_mass() {
    for (len, stepper) in (4..24).flat_map(|len| [(len, Stepper::Rk4), (len, Stepper::TvdRk3)]) {
        for viscosity in [LegendreViscosity::new(), LegendreViscosity::new().amplitude(100.0)] {
            let mut solver = start(len, Burgers, Periodic, burgers::initial);
            solver.set_options(LegendreSvOptions::new().viscosity(viscosity)).unwrap();
            solver.set_stepping(Stepping::new().stepper(stepper)).unwrap();
            solver.advance_to(10.0).unwrap();
            assert!((integral(&mut solver, |_, u| u) - 2.0).abs() < 1e-13, "{len}");
            assert!(integral(&mut solver, |_, u| (u - 1.0).powi(2)) < 0.25, "{len}");
        }
    }
}

#[test]
fn long_steps_agree_with_steps_that_resolve_the_viscosity() {
    let [long, short] = [Stepping::new(), Stepping::new().fixed_step(2e-5)].map(|stepping| {
        let mut solver = start(33, Burgers, Periodic, burgers::initial);
        solver.set_options(LegendreSvOptions::new().viscosity(LegendreViscosity::new().amplitude(1.0 / 32.0))).unwrap();
        solver.set_stepping(stepping).unwrap();
        solver.advance_to(1.0).unwrap();
        solver.values().to_vec()
    });
    let gap = long.iter().zip(short).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    assert!(gap < 2e-4, "{gap}");
}

#[test]
fn the_result_does_not_depend_on_units() {
    let mut unit = start(33, Burgers, Periodic, burgers::initial);
    let mut scaled = LegendreSv::<f64, 33, _, _>::new(Burgers, Periodic);
    scaled.set_options(LegendreSvOptions::new().domain(Domain::new(100.0, 116.0))).unwrap();
    scaled.set_values(&unit.values().iter().map(|u| 1024.0 * u).collect::<Vec<_>>()).unwrap();
    unit.advance_to(1.0).unwrap();
    scaled.advance_to(8.0 / 1024.0).unwrap();
    assert!(unit.values().iter().zip(scaled.values()).all(|(u, v)| (u - v / 1024.0).abs() < 1e-12));
    assert!(unit.nodes().zip(scaled.nodes()).all(|(xi, x)| (108.0 + 8.0 * xi - x).abs() < 1e-13));
}

#[test]
fn failures_keep_the_last_good_state() {
    let broken = Inflow::new(|time: f64| if time > 0.5 { f64::NAN } else { 1.0 });
    let mut solver = start(17, Burgers, Bounded::new(Outflow, broken), |_| 1.0);
    assert!(solver.set_options(LegendreSvOptions::new().domain(Domain::STANDARD.mapped(0.5))).is_err());
    assert!(solver.set_options(LegendreSvOptions::new().viscosity(LegendreViscosity::new().amplitude(-1.0))).is_err());
    assert_eq!(solver.step(1.0), Err(Error::StepTooLarge));
    assert_eq!(solver.advance_to(1.0), Err(Error::BlowUp));
    assert!((0.45..=0.5).contains(&solver.time()));
    assert!(solver.values().iter().all(|u| (u - 1.0).abs() < 1e-10));
}
