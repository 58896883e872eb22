//! Differentiates a smooth function from 32 samples, by differences and by the Fourier and Chebyshev transforms.

use std::f32::consts::TAU;

use ungibbs::Error;
use ungibbs::transform::{Chebyshev, Domain, Fft, FourierSeries};

const N: usize = 32;

fn function(x: f32) -> f32 {
    x.sin().exp()
}

/// The largest error of some `slopes` at these `places`.
fn error(places: [f32; N], slopes: [f32; N]) -> f32 {
    places.iter().zip(slopes).map(|(&x, slope)| (slope - x.cos() * function(x)).abs()).fold(0.0, f32::max)
}

fn main() -> Result<(), Error> {
    // One period, at even steps.
    let step = TAU / N as f32;
    let places: [f32; N] = core::array::from_fn(|j| j as f32 * step);
    let before = error(places, places.map(|x| (function(x + step) - function(x - step)) / (2.0 * step)));

    let mut fft = Fft::<f32, N>::new();
    let mut series = FourierSeries::<f32, N>::new();
    let mut slopes = [0.0; N];
    fft.forward(&places.map(function), &mut series)?;
    series.differentiate(TAU)?;
    fft.inverse(&series, &mut slopes)?;
    let fourier = error(places, slopes);

    // An interval needs no period, but its samples lie at the Chebyshev nodes.
    let mut chebyshev = Chebyshev::<f32, N>::new();
    let mut nodes = [0.0; N];
    nodes.iter_mut().zip(chebyshev.nodes()).for_each(|(place, node)| *place = node);
    chebyshev.differentiate(&nodes.map(function), &Domain::new(-1.0, 1.0), &mut slopes)?;
    let interval = error(nodes, slopes);

    println!("largest error of the slope: {before:.1e} before, by differences");
    println!("{fourier:.1e} after, by Fourier's transform; {interval:.1e} by Chebyshev's");
    assert!(fourier < 1e-4 && interval < 1e-3);
    Ok(())
}
