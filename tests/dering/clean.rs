//! A clean record is never given up, and one that does not ring is not made to.

use std::f64::consts::PI;

use rand::Rng;

use crate::signals::{Signal, noisy, seeded, spaced};
use crate::{assert_positions, assert_restores, periodic, treat};

#[test]
fn long_noisy_records_in_single_precision() {
    for seed in 0..100 {
        let mut random = seeded(seed);
        let signal = Signal::typical(&mut random, 4096, 6);
        let mut samples: Vec<f32> = noisy(&mut random, &signal.band_limited(), 1e-3);
        assert_positions(&treat(&mut samples, &periodic()), &signal.positions(), 0.05);
        assert!(signal.error(&samples, 1.0) < 0.01, "seed {seed}");
    }
}

#[test]
fn exact_records_of_any_band() {
    for seed in 0..100 {
        let mut random = seeded(seed);
        let signal = Signal::typical(&mut random, 256, 4);
        assert_restores(&signal, signal.band_limited(), &periodic(), 1e-6, 1e-6);

        let starts = spaced(&mut random, 256, 4, 24.0);
        let signal = Signal::curved(&mut random, 256, &starts, 3.0);
        let band = random.random_range(0.4..0.9);
        let samples = signal.filtered(|share| f64::from(share < band).into());
        assert_restores(&signal, noisy::<f64>(&mut random, &samples, 1e-5), &periodic(), 2e-3, 5e-3);
    }
}

#[test]
fn rounded_edges_are_listed_from_a_narrow_flat_band() {
    let is_right = |seed: &u64| {
        let mut random = seeded(*seed);
        let signal = Signal::typical(&mut random, 256, 4);
        let samples = signal.filtered(|share| (-0.5 * (0.7 * PI * share).powi(2)).exp().into());
        let edges = treat(&mut noisy::<f32>(&mut random, &samples, 1e-3), &periodic().flat_band(0.3));
        edges.len() == 4 && edges.iter().all(|edge| signal.distance(edge.position.into()) < 0.5)
    };
    let count = (0..32).filter(is_right).count();
    assert!(count >= 29, "{count}");
}

#[test]
fn steps_behind_a_short_moving_average_seldom_gain_overshoot() {
    let mut harmed = 0;
    for seed in 0..400 {
        let mut random = seeded(seed);
        let len = random.random_range(64..200);
        let width = random.random_range(0.3..3.2);
        let count = random.random_range(2..6);
        let mut steps: Vec<(f64, f64)> = spaced(&mut random, len - 20, count, 3.0)
            .iter()
            .map(|x| (x + 8.0, random.random_range(-1.0..1.0)))
            .collect();
        steps.push((len as f64 - 7.3, -steps.iter().map(|step| step.1).sum::<f64>()));
        let at = |t: f64| steps.iter().map(|(x, height)| height * ((t - x) / width).clamp(0.0, 1.0)).sum::<f64>();
        let before: Vec<f64> = (0..len).map(|j| at(j as f64)).collect();
        let mut after = before.clone();
        treat(&mut after, &periodic());
        let top = |values: &[f64], sign: f64| values.iter().map(|value| sign * value).fold(f64::MIN, f64::max);
        let gain = (top(&after, 1.0) - top(&before, 1.0)).max(top(&after, -1.0) - top(&before, -1.0));
        assert!(gain < 0.015, "seed {seed}: {gain}");
        harmed += usize::from(gain > 1e-3);
    }
    assert!(harmed <= 4, "{harmed}");
}

#[test]
fn a_pulse_behind_a_boxcar_gains_no_overshoot() {
    // The filter is one short tap and four long ones, each held for five eighths of a sample.
    let step = |t: f64| (16.0 * (t / 0.625).clamp(0.0, 1.0) + 119.0 * (t / 0.625 - 1.0).clamp(0.0, 4.0)) / 492.0;
    let mut samples: Vec<f32> =
        (0..183).map(|j| (step(f64::from(j) - 29.866) - step(f64::from(j) - 59.848)) as f32).collect();
    treat(&mut samples, &periodic());
    assert!(samples.iter().all(|value| (0.0..=1.0).contains(value)));
}
