//! Deringing, on signals whose truth is known in closed form.

#![cfg(feature = "std")]

#[path = "../../examples/support/signals.rs"]
mod signals;

mod accuracy;
mod clean;
mod errors;
mod fallback;
mod front_ends;
mod no_harm;
mod properties;
mod quick;
mod restraint;
mod sampled;
mod stream;

use signals::Signal;
use ungibbs::dering::{Data, Ends, Options};
use ungibbs::{Edge, Real, heap};

const fn periodic<T: Real>() -> Options<'static, T> {
    Options::new(Data::BandLimited, Ends::Periodic)
}

const fn open<T: Real>() -> Options<'static, T> {
    Options::new(Data::BandLimited, Ends::Open)
}

/// Treats the samples in place, and gives the edges.
fn treat<T: Real>(samples: &mut [T], options: &Options<'_, T>) -> Vec<Edge<T>> {
    heap::Dering::new(samples.len()).unwrap().process_with(samples, options).unwrap().edges().to_vec()
}

#[track_caller]
fn assert_positions<T: Real>(edges: &[Edge<T>], truth: &[f64], tolerance: f64) {
    let right = edges.len() == truth.len()
        && edges.iter().zip(truth).all(|(edge, truth)| (edge.position.to_f64() - truth).abs() <= tolerance);
    assert!(right, "{edges:?} for {truth:?}");
}

/// Treats the samples, and checks values and edges against the signal.
#[track_caller]
fn assert_restores<T: Real>(
    signal: &Signal,
    mut samples: Vec<T>,
    options: &Options<'_, T>,
    values: f64,
    positions: f64,
) {
    assert_positions(&treat(&mut samples, options), &signal.positions(), positions);
    let error = signal.error(&samples, 1.0);
    assert!(error <= values, "error {error:e} for {signal:?}");
}
