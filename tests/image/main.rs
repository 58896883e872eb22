//! Images, against phantoms whose modes and pixel means are known in closed form.

#![cfg(feature = "std")]

mod accuracy;
mod errors;
mod forms;
#[path = "../../examples/dering_image/phantom.rs"]
mod phantom;
mod restraint;

use phantom::Phantom;
use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use ungibbs::heap::ImageDering;
use ungibbs::image::{ImageOptions, ImageReport};

/// A body with three inclusions, none of them thin even in 32 pixels.
const BODY: [[f64; 6]; 4] = [
    [0.6, 0.81, 0.72, 0.01, -0.02, 20.0],
    [0.4, 0.3, 0.2, -0.3, 0.2, 55.0],
    [-0.3, 0.18, 0.27, 0.35, 0.1, -10.0],
    [0.2, 0.16, 0.16, 0.0, -0.4, 0.0],
];

fn body(width: usize, height: usize) -> Phantom<'static> {
    Phantom { ellipses: &BODY, width, height }
}

fn real_scan(phantom: Phantom<'_>) -> Vec<f64> {
    phantom.scan().iter().map(|pixel| pixel.re).collect()
}

fn noisy(values: &[f64], deviation: f64, seed: u64) -> Vec<f64> {
    let noise = StandardNormal.sample_iter(rand_chacha::ChaCha8Rng::seed_from_u64(seed));
    values.iter().zip(noise).map(|(value, noise): (_, f64)| value + deviation * noise).collect()
}

fn treated(pixels: &[f64], width: usize, options: ImageOptions) -> (Vec<f64>, ImageReport) {
    let (mut pixels, mut dering) = (pixels.to_vec(), ImageDering::new(width, pixels.len() / width).unwrap());
    let report = dering.process_with(&mut pixels, &options).unwrap();
    (pixels, report)
}
