//! The essentially nonoscillatory (ENO) reconstruction of Cai, Gottlieb and Shu: a sawtooth takes the jump, and a Fourier
//! series the smooth rest.

use std::f32::consts::{PI, TAU};

use ungibbs::filter::Exponential;
use ungibbs::reconstruct::{Sawtooth, SawtoothOptions};
use ungibbs::transform::{Fft, FourierSeries};
use ungibbs::{Complex, Data, Edge, Error};

const N: usize = 64;
/// The signal is half a cosine, which jumps from −1 to 1 at this sample.
const JUMP: f32 = 20.3;

fn error(values: [f32; N]) -> f32 {
    let truth = |j: usize| (PI * (j as f32 - JUMP).rem_euclid(N as f32) / N as f32).cos();
    values.iter().enumerate().map(|(j, value)| (value - truth(j)).abs()).fold(0.0, f32::max)
}

fn main() -> Result<(), Error> {
    // Mode k is exp(−2πi k JUMP / N) 4k / (iπ (4k² − 1)).
    let mut series = FourierSeries::<f32, N>::new();
    for k in 1..N / 2 {
        let angle = TAU * k as f32 * JUMP / N as f32;
        let size = 4.0 * k as f32 / (PI * (4 * k * k - 1) as f32);
        series.set_mode(k, Complex::new(-angle.sin(), -angle.cos()) * size)?;
    }
    let mut values = [0.0; N];
    Fft::<f32, N>::new().inverse(&series, &mut values)?;
    let before = error(values);

    // It looks for as many jumps as there are slots.
    let mut sawtooth = Sawtooth::<f32, N>::new();
    let mut slots = [Edge::default(); 1];
    let options = SawtoothOptions::new(Data::BandLimited);
    let edges = sawtooth.locate(&series, &options, &mut slots)?;
    sawtooth.reconstruct(&series, edges, &Exponential::new(8), &options, &mut values)?;
    let after = error(values);

    println!("a jump of {:.4} at sample {:.4}", edges[0].height, edges[0].position);
    println!("largest error: {before:.1e} before, {after:.1e} after");
    assert!(after < 0.01 * before);
    Ok(())
}
