//! The cost of a step response from 101 points, from 50 kHz to 900 MHz, with two echoes.
#![no_std]
#![no_main]

use core::hint::black_box;

use firmware::gauge::{Counter, stack};
use ungibbs::sweep::{Sweep, Tdr};
use ungibbs::{Complex, Real};

/// In GHz.
const START: f32 = 50e-6;
const STEP: f32 = 8.9995e-3;
/// Round trips in ns, and reflections.
const ECHOES: [(f32, f32); 2] = [(12.345, 0.2), (83.2, -0.7)];

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut TDR: Tdr<f32, 256> = Tdr::new();
    let reflections: [Complex<f32>; 101] = core::array::from_fn(|j| {
        let phase = |time: f32| -f32::TAU * (START + STEP * j as f32) * time;
        ECHOES.iter().map(|&(time, size)| Complex::new(Real::cos(phase(time)), Real::sin(phase(time))) * size).sum()
    });
    let (sweep, mut response) = (Sweep::new(START, STEP, &reflections), [0.0; 256]);

    let trace = defmt::unwrap!(TDR.process(&sweep, &mut response));
    for (index, value) in response.iter().enumerate() {
        let exact: f32 = ECHOES.iter().filter(|echo| echo.0 < trace.time(index as f32)).map(|echo| echo.1).sum();
        defmt::assert!((value - exact).abs() < 1e-3);
    }

    let mut work = || _ = black_box(TDR.process(black_box(&sweep), &mut response));
    defmt::println!("tdr-101/instructions {}", Counter::new().count(&mut work));
    defmt::println!("tdr-101/stack {}", stack(&mut work));
    firmware::finish()
}
