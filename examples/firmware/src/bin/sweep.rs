//! The cost of a step response from 101 points, from 50 kHz to 900 MHz, with two echoes; and with up to eight.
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

fn reflections(start: f32, echoes: &[(f32, f32)]) -> [Complex<f32>; 101] {
    core::array::from_fn(|j| {
        let phase = |time: f32| -f32::TAU * (start + STEP * j as f32) * time;
        echoes.iter().map(|&(time, size)| Complex::new(Real::cos(phase(time)), Real::sin(phase(time))) * size).sum()
    })
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut TDR: Tdr<f32, 256> = Tdr::new();
    let (mut counter, usual) = (Counter::new(), reflections(START, &ECHOES));
    let (sweep, mut response) = (Sweep::new(START, STEP, &usual), [0.0; 256]);

    let trace = defmt::unwrap!(TDR.process(&sweep, &mut response));
    for (index, value) in response.iter().enumerate() {
        let exact: f32 = ECHOES.iter().filter(|echo| echo.0 < trace.time(index as f32)).map(|echo| echo.1).sum();
        defmt::assert!((value - exact).abs() < 1e-3);
    }

    let mut work = || _ = black_box(TDR.process(black_box(&sweep), &mut response));
    defmt::println!("tdr-101/instructions {}", counter.count(&mut work));
    defmt::println!("tdr-101/stack {}", stack(&mut work));

    // One to eight echoes that come ever closer, in sweeps that start up to 9 steps above 0 Hz.
    let echoes: [(f32, f32); 8] =
        core::array::from_fn(|k| (100.0 / (k + 1) as f32, if k % 2 == 0 { 0.3 } else { -0.2 }));
    let costs = (1..=echoes.len()).map(|count| {
        let start = STEP * 1.13 * count as f32;
        let points = reflections(start, &echoes[..count]);
        counter.count(&mut || _ = defmt::unwrap!(TDR.process(&Sweep::new(start, STEP, &points), &mut response)))
    });
    defmt::println!("tdr-101/worst {}", costs.fold(0, u32::max));
    firmware::finish()
}
