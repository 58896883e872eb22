//! Solves Burgers' equation past its shock, without and with the spectral viscosity of Guo, Ma and Tadmor.

use std::f32::consts::{PI, TAU};

use ungibbs::Error;
use ungibbs::reconstruct::Sharpener;
use ungibbs::solve::{Burgers, FourierSv, FourierSvOptions, Solver};
use ungibbs::viscosity::FourierViscosity;

const N: usize = 128;
const TIME: f32 = 2.0;

/// From u = sin x, a shock stands at π. For `x` < π, u = sin ξ, where ξ + TIME sin ξ = x.
fn exact(x: f32) -> f32 {
    if x > PI {
        return -exact(TAU - x);
    }
    // Newton's method, from a start that lies on the left of the root.
    let improve = |start: f32, _| start - (start + TIME * start.sin() - x) / (1.0 + TIME * start.cos());
    (0..20).fold(0.0, improve).sin()
}

/// The mean error of the `values`, bar the one on the shock.
fn error(values: &[f32]) -> f32 {
    let errors = (0..N).filter(|&j| j != N / 2).map(|j| (values[j] - exact(TAU * j as f32 / N as f32)).abs());
    errors.sum::<f32>() / (N - 1) as f32
}

fn start(viscosity: FourierViscosity<f32>) -> Result<FourierSv<f32, N, Burgers>, Error> {
    let mut solver = FourierSv::<f32, N, _>::new(Burgers);
    solver.set_options(FourierSvOptions::new().viscosity(viscosity))?;
    solver.set_values(&core::array::from_fn::<f32, N, _>(|j| (TAU * j as f32 / N as f32).sin()))?;
    Ok(solver)
}

fn main() -> Result<(), Error> {
    let mut plain = start(FourierViscosity::new().amplitude(0.0))?;
    if let Err(error) = plain.advance_to(TIME) {
        println!("without viscosity, at t = {:.2}: {error}", plain.time());
    }

    let mut solver = start(FourierViscosity::new())?;
    solver.advance_to(TIME)?;
    let before = error(solver.values());

    // The viscous solution is stable, but rings beside its shock.
    let mut sharpener = Sharpener::<f32, N>::new();
    let after = error(sharpener.sharpen(solver.values(), &solver.grid())?.values());

    println!("mean error with viscosity: {before:.1e} before sharpening, {after:.1e} after");
    assert!(before < 0.05 && after < 0.1 * before);
    Ok(())
}
