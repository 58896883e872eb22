//! Open records, narrow bands and real filters.

use std::f64::consts::PI;

use rand::Rng;
use ungibbs::Complex;

use crate::signals::{Signal, noisy, seeded, spaced};
use crate::{assert_positions, assert_restores, open, periodic, treat};

fn wide_apart(seed: u64) -> Signal {
    let mut random = seeded(seed);
    let starts = spaced(&mut random, 256, 4, 24.0);
    Signal::curved(&mut random, 256, &starts, 3.0)
}

#[test]
fn the_band_of_zero_filled_data_is_found() {
    for (seed, band) in [(1, 0.35), (2, 0.5), (3, 0.8), (4, 0.97)] {
        let signal = wide_apart(seed);
        let samples = signal.filtered(|share| f64::from(share < band).into());
        assert_restores(&signal, noisy::<f64>(&mut seeded(seed), &samples, 1e-5), &periodic(), 5e-4, 2e-3);
    }
}

#[test]
fn a_noisy_mode_just_past_the_band_is_not_taken_for_its_end() {
    for (seed, top) in (0..12).zip((50..).step_by(5)) {
        let signal = wide_apart(seed);
        let samples = signal.filtered(|share| f64::from(share * 128.0 < f64::from(top) + 0.5).into());
        let mut samples: Vec<f64> = noisy(&mut seeded(seed), &samples, 1e-5);
        for (sample, j) in samples.iter_mut().zip(0..) {
            *sample += 6e-6 * (PI * f64::from((top + 1) * j) / 128.0).cos();
        }
        assert_restores(&signal, samples, &periodic(), 5e-4, 2e-3);
    }
}

#[test]
fn the_band_is_found_behind_a_filter_that_takes_time_to_fall() {
    let signal = Signal::stairs(2048, [(300.4, 1.0), (700.8, -0.4), (1500.3, 0.3)]);
    let samples = signal.filtered(|share| (PI / 2.0 * ((share - 0.4) / 0.04).clamp(0.0, 1.0)).cos().powi(2).into());
    assert_restores(&signal, noisy::<f64>(&mut seeded(1), &samples, 1e-5), &periodic(), 5e-4, 2e-3);
}

#[test]
fn only_the_flat_band_of_a_roll_off_need_be_known() {
    for seed in 0..8 {
        let signal = wide_apart(seed);
        let samples =
            signal.filtered(|share| (PI / 2.0 * ((share - 0.7) / 0.3).max(0.0)).cos().powf(1.0 + seed as f64).into());
        assert_restores(
            &signal,
            noisy::<f32>(&mut seeded(seed), &samples, 1e-4),
            &periodic().flat_band(0.7),
            2e-3,
            6e-3,
        );
    }
}

#[test]
fn a_known_response_is_undone() {
    let hann = |share: f64| Complex::from((PI / 2.0 * share).cos().powi(2));
    let two_poles = |share: f64| Complex::from(3.0) / Complex::new(1.0, 2.0 * share).powi(2);
    for gain in [&hann as &dyn Fn(f64) -> Complex<f64>, &two_poles] {
        let (signal, gains) = (wide_apart(5), (0..=128).map(|k| gain(f64::from(k) / 128.0)).collect::<Vec<_>>());
        assert_restores(
            &signal,
            noisy::<f64>(&mut seeded(5), &signal.filtered(gain), 1e-5),
            &periodic().response(&gains),
            5e-4,
            1e-3,
        );
    }
}

#[test]
fn an_open_record_is_clean_inside_and_no_worse_at_its_ends() {
    let mut random = seeded(6);
    for hum in [0.0, 0.0, 0.0, 0.1, 0.3, 0.3] {
        let inside =
            [random.random_range(24.0..80.0), random.random_range(100.0..160.0), random.random_range(180.0..232.0)];
        let signal = Signal::curved(&mut random, 1024, &[&inside[..], &[300.5, 970.2]].concat(), 10.0);
        let pace = random.random_range(0.1..2.7);
        let tone = |j: usize| hum * (pace * j as f64).sin();
        let before: Vec<f64> =
            signal.band_limited()[..256].iter().enumerate().map(|(j, value)| value + tone(j)).collect();
        let mut after = before.clone();
        // Slow hum is not taken out, and leaks from the ends into the band.
        let tolerance = if hum == 0.0 { 1e-3 } else { 5e-3 };
        assert_positions(&treat(&mut after, &open()), &inside, 2.0 * tolerance);
        let error = |values: &[f64], j: usize| (values[j] - tone(j) - signal.at(j as f64)).abs();
        assert!(
            (8..248).all(|j| error(&after, j) < tolerance || inside.iter().any(|edge| (edge - j as f64).abs() < 0.25))
        );
        let at_ends = |values: &[f64]| (0..8).chain(248..256).map(|j| error(values, j)).fold(0.0, f64::max);
        assert!(at_ends(&after) <= at_ends(&before) + 1e-12);
    }
}

#[test]
fn the_gap_between_a_square_wave_s_harmonics_is_not_the_end_of_the_band() {
    for edges in (16..60).step_by(2) {
        let signal = Signal::stairs(
            1024,
            (0..edges).map(|i| ((f64::from(i) + 0.6) * 1024.0 / f64::from(edges), f64::from(i % 2))),
        );
        let inside = |position: &f64| (10.0..246.0).contains(position);
        let mut found = treat(&mut signal.band_limited()[..256], &open());
        found.retain(|edge| inside(&edge.position));
        assert_positions(&found, &signal.positions().into_iter().filter(inside).collect::<Vec<_>>(), 0.05);
    }
}
