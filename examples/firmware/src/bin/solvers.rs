//! Every solver in a `static`, which must lie in zeroed memory and work from there.
#![no_std]
#![no_main]

use core::hint::black_box;

use cortex_m_rt::entry;
use defmt::{assert, unwrap};
use ungibbs::solve::moments::{Dg, Galerkin};
use ungibbs::solve::{
    Advection, Burgers, Collocation, Eno, Eno2d, FourierSv, LegendreSv, LinearSystem, Periodic, Solver,
};

/// Transport at this speed.
struct Drift(f32);

impl LinearSystem<f32, 1> for Drift {
    fn matrix(&self, _x: f32) -> [[f32; 1]; 1] {
        [[self.0]]
    }
}

/// A constant state of `len` values stays as it is.
fn rest(solver: &mut impl Solver<f32>, len: usize) {
    static HALVES: [f32; 4096] = [0.5; 4096];
    assert!(solver.values().len() == len);
    unwrap!(black_box(&mut *solver).set_values(&HALVES[..len]));
    unwrap!(solver.step(1e-4));
    assert!(solver.values().iter().all(|value| (value - 0.5).abs() < 1e-4));
}

#[entry]
fn main() -> ! {
    static mut ENO: Eno<f32, 4096, Burgers> = Eno::new(Burgers);
    static mut PLANE: Eno2d<f32, 32, 9, Burgers> = Eno2d::new(Burgers);
    static mut FOURIER: FourierSv<f32, 256, Advection<f32>> = FourierSv::new(Advection::new(0.0));
    static mut LEGENDRE: LegendreSv<f32, 64, Burgers, Periodic> = LegendreSv::new(Burgers, Periodic);
    static mut CHEBYSHEV: Collocation<f32, 65, 1, Drift> = Collocation::new(Drift(0.0));
    static mut GALERKIN: Galerkin<f32, 33, 2> = Galerkin::new();
    static mut DG: Dg<f32, 5, 12> = Dg::new();

    assert!(FOURIER.step_limit().is_infinite());
    (*FOURIER.flux_mut(), CHEBYSHEV.system_mut().0) = (Advection::new(2.0), 1.0);
    assert!(FOURIER.step_limit() < 0.01);

    rest(ENO, 4096);
    rest(PLANE, 32 * 9);
    rest(FOURIER, 256);
    rest(LEGENDRE, 64);
    rest(CHEBYSHEV, 65);
    rest(GALERKIN, 2 * 33);
    rest(DG, 5 * 12);
    firmware::finish()
}
