//! Gegenbauer postprocessing, as in Sarra's paper: finds the jump in a series, and expands each smooth piece again.

use std::f32::consts::{PI, TAU};

use ungibbs::edge::{Concentration, ConcentrationOptions};
use ungibbs::reconstruct::{Gegenbauer, GegenbauerOptions};
use ungibbs::transform::{FourierSeries, Series};
use ungibbs::{Complex, Edge, Error};

const N: usize = 128;
/// The signal is half a cosine, which jumps from −1 to 1 at this sample.
const JUMP: f32 = 50.3;

/// The largest error at the samples, of a signal that can be evaluated `at` any position.
fn error(at: impl Fn(f32) -> Result<f32, Error>) -> Result<f32, Error> {
    let mut largest: f32 = 0.0;
    for position in (0..N).map(|j| j as f32) {
        let truth = (PI * (position - JUMP).rem_euclid(N as f32) / N as f32).cos();
        largest = largest.max((at(position)? - truth).abs());
    }
    Ok(largest)
}

fn main() -> Result<(), Error> {
    // Mode k is exp(−2πi k JUMP / N) 4k / (iπ (4k² − 1)).
    let mut modes = FourierSeries::<f32, N>::new();
    for k in 1..N / 2 {
        let angle = TAU * k as f32 * JUMP / N as f32;
        let size = 4.0 * k as f32 / (PI * (4 * k * k - 1) as f32);
        modes.set_mode(k, Complex::new(-angle.sin(), -angle.cos()) * size)?;
    }
    let before = error(|position| modes.evaluate(position))?;

    // `Series::polynomial` takes Chebyshev or Legendre modes instead.
    let series = Series::fourier(&modes);
    let mut slots = [Edge::default(); 4];
    let found = Concentration::<f32, N>::new().detect(&series, &ConcentrationOptions::new(), &mut slots)?;
    let mut gegenbauer = Gegenbauer::<f32, N>::new();
    let pieces = gegenbauer.reconstruct(&series, found.edges(), &GegenbauerOptions::automatic())?;
    let after = error(|position| pieces.evaluate(position))?;

    println!("largest error: {before:.1e} before, {after:.1e} after");
    assert!(after < 0.01 * before);
    Ok(())
}
