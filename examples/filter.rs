//! Filters the modes of a sawtooth. That takes the ringing off away from the jump, and blurs the jump itself.

use std::f32::consts::TAU;

use ungibbs::filter::{Exponential, Filter};
use ungibbs::transform::{Fft, FourierSeries};
use ungibbs::{Complex, Error};

const N: usize = 128;
/// The sawtooth jumps by 1 at this sample.
const JUMP: f32 = 40.3;

/// The largest error of the `series` more than 12 samples from the jump.
fn error(series: &FourierSeries<f32, N>) -> Result<f32, Error> {
    let mut values = [0.0; N];
    Fft::<f32, N>::new().inverse(series, &mut values)?;
    let mut largest: f32 = 0.0;
    for (j, value) in values.into_iter().enumerate() {
        let past = (j as f32 - JUMP).rem_euclid(N as f32);
        if (12.0..N as f32 - 12.0).contains(&past) {
            largest = largest.max((value - (0.5 - past / N as f32)).abs());
        }
    }
    Ok(largest)
}

fn main() -> Result<(), Error> {
    // Mode k is exp(−2πi k JUMP / N) / (2πi k).
    let mut series = FourierSeries::<f32, N>::new();
    for k in 1..N / 2 {
        let angle = TAU * k as f32 * JUMP / N as f32;
        series.set_mode(k, Complex::new(-angle.sin(), -angle.cos()) / (TAU * k as f32))?;
    }
    let before = error(&series)?;

    // Vandeven, ErfcLog, RaisedCosine, Lanczos, Fejer and closures are called in the same way.
    Exponential::new(4).strength(12.0).apply_fourier(&mut series)?;
    let after = error(&series)?;

    println!("largest error away from the jump: {before:.1e} before, {after:.1e} after");
    assert!(after < 0.02 * before);
    Ok(())
}
