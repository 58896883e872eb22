//! The solvers stay finite, land on the time, keep their last good state, and conserve what a period holds.
#![no_main]

use ungibbs::solve::{
    Bounded, Burgers, CollocationOptions, EnoOptions, Flux, FourierSvOptions, HyperbolicHeat, Inflow, NumericalFlux,
    Outflow, Periodic, Solver, Stepper, Stepping,
};
use ungibbs::transform::Domain;
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Number, Signal, assert_edges, bits, in_both_types, largest, rounding};

type Input = ([u8; 3], [Number; 4], Option<bool>, Signal);
in_both_types!(Input, check);

/// f = u²/2 + a u³.
struct Cubic<T>(T);

impl<T: Real> Flux<T> for Cubic<T> {
    fn value(&self, u: T) -> T {
        u * u * (T::of(0.5) + self.0 * u)
    }
    fn speed(&self, u: T) -> T {
        u * (T::ONE + T::of(3.0) * self.0 * u)
    }
}

/// `weights` give the integral that must be kept, if there is one.
fn march<T: Real>(
    solver: &mut impl Solver<T>,
    (_, [time, step, ..], rk3, signal): &Input,
    weights: &[T],
) -> Result<(), Error> {
    let (initial, stepping) = (signal.samples::<T>(solver.values().len()), Stepping::new().max_steps(24));
    solver.set_values(&initial)?;
    solver
        .set_stepping(rk3.map_or(stepping, |rk3| stepping.stepper(if rk3 { Stepper::TvdRk3 } else { Stepper::Rk4 })))?;
    if solver.step(step.get::<T>() / T::of(64.0)).is_err() {
        assert!(bits(solver.values()) == bits(&initial) && solver.time() == T::ZERO);
    }
    let time = time.get::<T>() / T::of(8.0);
    assert!(solver.advance_to(time).is_err() || solver.time() == time);
    assert!(solver.time().is_finite() && solver.values().iter().all(|value| value.is_finite()));
    let size = largest(&initial).max(largest(solver.values()));
    let changes = solver.values().iter().zip(&initial).zip(weights);
    let drift: f64 =
        changes.map(|((new, old), weight)| (new.to_f64() / 64.0 - old.to_f64() / 64.0) * weight.to_f64()).sum();
    // A flux that underflows rounds each rate to the least subnormal, whatever the size of the values.
    let slack = rounding::<T>(size) + rounding::<T>(0.0) * (T::EPSILON * solver.time()).to_f64();
    assert!(drift.abs() <= 16.0 * weights.len() as f64 * slack, "{drift} of {size}");
    Ok(())
}

fn check<T: Real>(input: &Input) -> Result<(), Error> {
    let (&([kind, len, flags], numbers, ..), flag) = (input, |bit: u8| input.0[2] & (1 << bit) != 0);
    let (len, [.., a, b]) = (usize::from(len % 64), numbers.map(Number::get::<T>));
    let (ones, flux) = (vec![T::ONE; len], Cubic(if flag(0) { a } else { T::ZERO }));
    match kind % 8 {
        0..3 => {
            let rule = if flag(1) { NumericalFlux::LaxFriedrichs } else { NumericalFlux::Godunov };
            let options = EnoOptions::new().numerical_flux(rule).sawtooth(!flag(2)).filter(!flag(3));
            let mut solver = heap::Eno::new(len, flux)?;
            solver.set_options([options, options, options.limiter(b), options.period(b)][usize::from(flags / 64)])?;
            march(&mut solver, input, &ones)?;
            assert_edges(&solver.edges().collect::<Vec<_>>(), 0.0, len as f64);
            Ok(())
        }
        3 => {
            let mut solver = heap::Eno2d::new(len % 20, usize::from(flags % 5), Burgers)?;
            solver.set_speed(b).and_then(|()| march(&mut solver, input, &[]))
        }
        4 => {
            let mut solver = heap::FourierSv::new(len, flux)?;
            solver.set_options(FourierSvOptions::new().period(b)).and_then(|()| march(&mut solver, input, &ones))
        }
        5 => {
            let weights: Vec<T> = heap::Legendre::new(len / 2)?.weights().collect();
            march(&mut heap::LegendreSv::new(len / 2, flux, Periodic)?, input, &weights)
        }
        6 => march(
            &mut heap::LegendreSv::new(len / 2, flux, Bounded::new(Inflow::new(|time: T| b * time), Outflow))?,
            input,
            &[],
        ),
        _ => {
            let mut solver =
                heap::Collocation::new(len / 2, HyperbolicHeat::new(|_| [a, T::ZERO], |x, time| x * time))?;
            solver.set_options(
                CollocationOptions::new().domain(Domain::new(T::ZERO, b).mapped(T::of(f64::from(flags) / 255.0))),
            )?;
            march(&mut solver, input, &[])
        }
    }
}
