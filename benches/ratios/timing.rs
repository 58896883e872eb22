//! Times two pieces of work against each other.

use std::time::{Duration, Instant};

/// A batch of calls lasts at least this long, so that reading the clock costs nothing.
const BATCH: Duration = Duration::from_micros(200);
/// A comparison goes on for this long, and for at least `ROUNDS` batches a side.
const SPAN: Duration = Duration::from_millis(700);
const ROUNDS: usize = 3;

fn per_call(work: &mut dyn FnMut(), calls: u32) -> f64 {
    let start = Instant::now();
    (0..calls).for_each(|_| work());
    start.elapsed().as_secs_f64() / f64::from(calls)
}

fn batch_size(work: &mut dyn FnMut()) -> u32 {
    work();
    (0..24)
        .map(|doublings| 1 << doublings)
        .find(|&calls| per_call(work, calls) * f64::from(calls) >= BATCH.as_secs_f64())
        .unwrap_or(1 << 24)
}

/// Seconds a call for each of the two. Batches alternate, so both see the same clock speed and load, and the fastest
/// batch of each counts.
pub fn seconds(mut ours: impl FnMut(), mut peer: impl FnMut()) -> (f64, f64) {
    let calls = (batch_size(&mut ours), batch_size(&mut peer));
    let (start, mut rounds, mut best) = (Instant::now(), 0, (f64::INFINITY, f64::INFINITY));
    while rounds < ROUNDS || start.elapsed() < SPAN {
        best = (best.0.min(per_call(&mut ours, calls.0)), best.1.min(per_call(&mut peer, calls.1)));
        rounds += 1;
    }
    best
}

/// Prints `name RATIO`, the time of `ours` over that of `peer`.
pub fn ratio(name: &str, ours: impl FnMut(), peer: impl FnMut()) {
    let (ours, peer) = seconds(ours, peer);
    println!("{name} {:.2}", ours / peer);
}
