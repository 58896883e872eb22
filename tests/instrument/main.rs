//! Real front ends: their responses, learning them, the one call and the tracker, against filters run directly.
#![cfg(feature = "std")]

#[path = "../../examples/accuracy/filters.rs"]
mod filters;
#[path = "../../examples/accuracy/front_ends.rs"]
mod front_ends;
#[path = "../../examples/support/signals.rs"]
mod signals;

mod learning;
mod overshoot;
mod peers;
mod reports;
mod responses;
mod restoring;
mod tracking;

use front_ends::{FrontEnd, RATE};
use signals::{Signal, noisy, seeded};
use ungibbs::Edge;
use ungibbs::instrument::StepResponse;

const NOISE: f64 = 1e-3;

fn record(front_end: &FrontEnd, signal: &Signal, noise: f64) -> Vec<f32> {
    noisy(&mut seeded(signal.pieces[0].start.to_bits()), &front_end.record(signal), noise)
}

fn wide(values: &[f32]) -> Vec<f64> {
    values.iter().copied().map(f64::from).collect()
}

fn response<'a>(front_end: &FrontEnd, buffer: &'a mut [f32]) -> StepResponse<'a, f32> {
    let taps: Vec<f32> = front_end.taps.iter().map(|&tap| tap as f32).collect();
    StepResponse::from_taps(&taps, RATE, buffer).unwrap()
}

/// A square wave from 0 to 1, of an even `count` of edges.
fn square(len: usize, count: usize, half_period: f64) -> Signal {
    Signal::stairs(len, (0..count).map(|k| (70.2 + half_period * k as f64, 1.0 - (k % 2) as f64)))
}

/// Exactly the edges of the `signal`, each `within` this of its place, and with a height that is as stated.
#[track_caller]
fn assert_edges(edges: &[Edge<f32>], signal: &Signal, within: f64) {
    assert_eq!(edges.len(), signal.pieces.len(), "{edges:?}");
    for ((edge, place), height) in edges.iter().zip(signal.positions()).zip(signal.heights()) {
        assert!((f64::from(edge.position) - place).abs() < within, "{edge:?} is not at {place}");
        assert!(
            (f64::from(edge.height) - height).abs() < 5.0 * f64::from(edge.height_uncertainty).min(within),
            "{edge:?}: {height}"
        );
    }
}

/// Records that have no edge: a random walk, a chirp, a voice and a heartbeat.
fn edgeless() -> [Vec<f32>; 4] {
    let walk = noisy::<f64>(&mut seeded(7), &[0.0; 1024], 0.03).into_iter().scan(0.0, |sum, step| {
        *sum += step;
        Some(*sum)
    });
    let of_time = |f: fn(f64) -> f64| (0..1024).map(|j| f(f64::from(j))).collect::<Vec<f64>>();
    let voice = |t: f64| {
        (1.0 - (-(t % 91.3) / 4.0).exp()).powi(2)
            * (-(t % 91.3) / 18.0).exp()
            * ((0.45 * t).sin() + 0.3 * (1.2 * t).sin())
    };
    let beat = |t: f64| (1.0 - ((t % 83.7 - 40.0) / 2.2).powi(2)) * (-0.5 * ((t % 83.7 - 40.0) / 2.2).powi(2)).exp();
    [walk.collect(), of_time(|t| (t * t / 1100.0).sin()), of_time(voice), of_time(beat)]
        .map(|values| noisy(&mut seeded(8), &values, NOISE))
}
