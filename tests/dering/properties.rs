//! What is done to the input is done to the output.

use rand::Rng;
use ungibbs::Dering;

use crate::signals::{Random, Signal, noisy, seeded};
use crate::{periodic, treat};

/// Checks a `property` for so many seeds, each with a generator for its other parameters. A failure shows its seed last.
pub fn for_seeds(count: u64, property: impl Fn(u64, &mut Random)) {
    for seed in 0..count {
        println!("seed {seed}");
        property(seed, &mut seeded(!seed));
    }
}

fn record(seed: u64, noise: f64) -> Vec<f64> {
    let mut random = seeded(seed);
    let samples = Signal::typical(&mut random, 256, 4).band_limited();
    noisy(&mut random, &samples, noise)
}

fn treated(mut samples: Vec<f64>) -> Vec<f64> {
    treat(&mut samples, &periodic());
    samples
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[test]
fn negating_and_scaling_by_powers_of_two_is_exact() {
    for_seeds(48, |seed, draw| {
        let power: i32 = draw.random_range(-200..200);
        let negate: bool = draw.random();
        let factor = 2.0_f64.powi(power) * if negate { -1.0 } else { 1.0 };
        let scaled = |values: Vec<f64>| values.into_iter().map(|value| value * factor).collect::<Vec<_>>();
        assert_eq!(treated(scaled(record(seed, 1e-3))), scaled(treated(record(seed, 1e-3))));
    });
}

#[test]
fn scaling_and_offsetting() {
    for_seeds(48, |seed, draw| {
        let scale = draw.random_range(0.1..10.0);
        let offset = draw.random_range(-100.0..100.0);
        let exact: bool = draw.random();
        let noise = if exact { 0.0 } else { 1e-3 };
        let mapped = |values: Vec<f64>| values.into_iter().map(|value| value * scale + offset).collect::<Vec<_>>();
        assert!(
            distance(&treated(mapped(record(seed, noise))), &mapped(treated(record(seed, noise))))
                < 1e-8 * f64::max(scale, 1.0)
        );
    });
}

#[test]
fn shifting() {
    for_seeds(48, |seed, draw| {
        let shift = draw.random_range(0..256_usize);
        let exact: bool = draw.random();
        // The measure of the noise changes, and with it the terms that are fitted. Each result is within three deviations.
        let (noise, tolerance) = if exact { (0.0, 1e-9) } else { (1e-3, 6e-3) };
        let shifted = |mut values: Vec<f64>| {
            values.rotate_right(shift);
            values
        };
        let (mut first, mut second) = (treated(shifted(record(seed, noise))), shifted(treated(record(seed, noise))));
        // A sample that is on a jump, to within the noise, takes any value between the two sides.
        for position in Signal::typical(&mut seeded(seed), 256, 4).positions() {
            let index = (position.round() as usize + shift) % 256;
            if (position - position.round()).abs() < 250.0 * noise {
                (first[index], second[index]) = (0.0, 0.0);
            }
        }
        assert!(distance(&first, &second) < tolerance);
    });
}

#[test]
fn a_used_fixed_struct_gives_the_bits_of_a_new_heap_one() {
    for_seeds(48, |seed, _| {
        let (mut dering, mut samples) = (Dering::<f64, 256, 42>::new(), record(seed, 1e-4));
        dering.process_with(&mut record(!seed, 0.0), &crate::open().flat_band(0.6)).unwrap();
        dering.process(&mut samples).unwrap();
        assert_eq!(samples, treated(record(seed, 1e-4)));
    });
}
