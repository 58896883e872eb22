//! A user's program, built outside the checkout against the package and against a git URL.

use std::f64::consts::{PI, TAU};

/// A sawtooth with its jump at 20.3, cut to the band of 64 samples.
fn samples() -> [f64; 64] {
    let mode = |j: usize, k: f64| (TAU * k * (j as f64 - 20.3) / 64.0).sin() / (PI * k);
    std::array::from_fn(|j| (1..32).map(|k| mode(j, f64::from(k))).sum())
}

fn main() -> Result<(), ungibbs::Error> {
    let mut dering = ungibbs::Dering::<f64, 64>::new();
    let edges = dering.process(&mut samples())?.edges();
    assert!(edges.len() == 1 && (edges[0].position - 20.3).abs() < 1e-10);
    #[cfg(feature = "std")]
    assert_eq!(ungibbs::heap::Dering::new(64)?.process(&mut samples())?.edges(), edges);
    Ok(())
}
