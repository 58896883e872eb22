//! Periodic band-limited records and Fourier modes.

use rand::Rng;
use ungibbs::{Dering, heap};

use crate::signals::{Signal, noisy, seeded, spaced};
use crate::{assert_positions, assert_restores, periodic, treat};

#[test]
fn exact_data_comes_back_to_many_digits_at_any_length() {
    let mut random = seeded(1);
    for (len, jumps, tolerance) in
        [(64, 3, 1e-5), (101, 4, 1e-7), (250, 4, 5e-11), (256, 4, 2e-11), (401, 4, 1e-11), (1024, 6, 1e-11)]
    {
        for _ in 0..12 {
            let signal = Signal::typical(&mut random, len, jumps);
            assert_restores(&signal, signal.band_limited(), &periodic(), tolerance, 3.0 * tolerance);
        }
    }
}

#[test]
fn steps_are_exact_down_to_the_shortest_record() {
    for len in [16, 17, 32, 64] {
        let signal = Signal::stairs(len, [(2.3, 1.0), (10.6, -0.5)]);
        assert_restores(&signal, signal.band_limited(), &periodic(), 1e-11, 1e-11);
    }
}

#[test]
fn single_precision_is_right_at_any_scale() {
    let mut random = seeded(2);
    for scale in [1e-25, 1e-9, 1.0, 1e25] {
        let signal = Signal::typical(&mut random, 256, 4);
        let mut samples: Vec<f32> = signal.band_limited().iter().map(|value| (value * scale) as f32).collect();
        assert_positions(&treat(&mut samples, &periodic()), &signal.positions(), 2e-4);
        let unscaled: Vec<f64> = samples.iter().map(|&value| f64::from(value) / scale).collect();
        assert!(signal.error(&unscaled, 1.0) < 5e-5);
    }
}

#[test]
fn noise_is_measured_and_the_uncertainties_are_honest() {
    let (mut random, mut dering, mut squares) = (seeded(3), Dering::<f32, 256>::new(), [0.0; 2]);
    for _ in 0..100 {
        let signal = Signal::typical(&mut random, 256, 4);
        let mut samples: Vec<f32> = noisy(&mut random, &signal.band_limited(), 1e-3);
        let report = dering.process(&mut samples).unwrap();
        assert_positions(report.edges(), &signal.positions(), 0.05);
        assert!((report.noise() / 1e-3 - 1.0).abs() < 0.4 && (report.misfit() / 1e-3 - 1.0).abs() < 0.3);
        for ((edge, position), height) in report.edges().iter().zip(signal.positions()).zip(signal.heights()) {
            squares[0] += ((edge.position - position as f32) / edge.position_uncertainty).powi(2) / 400.0;
            squares[1] += ((edge.height - height as f32) / edge.height_uncertainty).powi(2) / 400.0;
        }
        assert!(signal.error(&samples, 1.0) < 8e-3);
    }
    assert!(squares.iter().all(|square| (0.5..2.0).contains(square)), "{squares:?}");
}

#[test]
fn close_pairs_of_either_sign_are_resolved() {
    let mut random = seeded(4);
    for _ in 0..40 {
        let (start, width) = (random.random_range(20.0..150.0), random.random_range(2.0..5.0));
        let second = if random.random() { random.random_range(1.4..2.0) } else { random.random_range(-0.5..0.6) };
        let signal =
            Signal::stairs(256, [(start, 1.0), (start + width, second), (start + 50.0, -0.9), (start + 70.0, 0.0)]);
        assert_restores(&signal, noisy::<f64>(&mut random, &signal.band_limited(), 1e-4), &periodic(), 2e-3, 5e-3);
    }
}

#[test]
fn a_faint_jump_is_found_beside_a_strong_one() {
    let signal = Signal::stairs(256, [(40.3, 1.0), (49.1, 1.01), (130.7, 0.0)]);
    assert_restores(&signal, noisy::<f64>(&mut seeded(5), &signal.band_limited(), 1e-4), &periodic(), 1e-3, 0.1);
}

#[test]
fn dense_square_waves_are_edges_and_not_tones() {
    for edges in [4, 12, 20, 30] {
        let signal = Signal::stairs(
            256,
            (0..edges).map(|i| ((f64::from(i) + 0.37) * 256.0 / f64::from(edges), f64::from(i % 2))),
        );
        assert_restores(&signal, noisy::<f32>(&mut seeded(6), &signal.band_limited(), 1e-4), &periodic(), 1.5e-3, 3e-3);
    }
}

#[test]
fn a_fast_decay_after_an_edge_is_followed() {
    // Σ exp(-(t - 30.4)/5) over periods has the modes exp(-30.4 iω) / (iω + 1/5).
    let omega = |k: u32| std::f64::consts::TAU * f64::from(k) / 256.0;
    let turn = |k: u32| ungibbs::Complex::new((30.4 * omega(k)).cos(), -(30.4 * omega(k)).sin());
    let modes: Vec<_> = (0..=128).map(|k| turn(k) / ungibbs::Complex::new(0.2, omega(k)) / 256.0).collect();
    let mut values = [0.0; 256];
    let mut dering = heap::Dering::new(256).unwrap();
    assert_positions(dering.process_modes(&modes, &periodic(), &mut values).unwrap().edges(), &[30.4], 1e-6);
    for (j, value) in values.into_iter().enumerate() {
        assert!((value - (-(j as f64 - 30.4).rem_euclid(256.0) / 5.0).exp()).abs() < 1e-6);
    }
}

#[test]
fn modes_and_samples_go_onto_any_grid() {
    let signal = Signal::typical(&mut seeded(7), 128, 4);
    let modes: Vec<_> = (0..64).map(|k| signal.mode(k)).collect();
    for len in [1, 50, 128, 333, 512] {
        let (step, mut output) = (128.0 / len as f64, vec![0.0; len]);
        let positions: Vec<f64> = signal.positions().iter().map(|position| position / step).collect();
        for capacity in [127, 128, 300] {
            let mut dering = heap::Dering::new(capacity).unwrap();
            assert_positions(dering.process_modes(&modes, &periodic(), &mut output).unwrap().edges(), &positions, 1e-5);
            assert!(signal.error(&output, step) < 1e-6);
        }
        let mut dering = Dering::<f64, 128>::new();
        assert_positions(
            dering.resample(&signal.band_limited(), &periodic(), &mut output).unwrap().edges(),
            &positions,
            1e-5,
        );
        assert!(signal.error(&output, step) < 1e-6);
    }
}

#[test]
fn a_jump_that_the_first_guess_misses_does_not_spoil_the_others() {
    // In these records one edge is found late, and until then another fits badly enough to be tried as a pair.
    for seed in [61001, 109841, 116268, 123927] {
        let signal = Signal::typical(&mut seeded(seed), 101, 4);
        assert_restores(&signal, signal.band_limited(), &periodic(), 1e-5, 1e-5);
    }
}

#[test]
fn the_strongest_edges_are_kept_when_there_are_too_many() {
    let mut random = seeded(8);
    let starts = spaced(&mut random, 1024, 24, 20.0);
    let signal = Signal::stairs(
        1024,
        starts.iter().zip(0..).map(|(&start, i)| (start, if i % 2 == 0 { 1.0 + f64::from(i) } else { 0.0 })),
    );
    let mut samples: Vec<f64> = noisy(&mut random, &signal.band_limited(), 1e-3);
    let mut dering = Dering::<f64, 1024, 6>::new();
    let report = dering.process(&mut samples).unwrap();
    assert!(report.too_many());
    assert_positions(report.edges(), &starts[18..], 0.02);
}

#[test]
fn a_work_limit_cuts_the_search_short_and_keeps_what_it_found() {
    let signal = Signal::typical(&mut seeded(9), 256, 4);
    let (mut dering, mut samples) = (Dering::<f64, 256>::new(), signal.band_limited());
    assert!(!dering.process(&mut samples.clone()).unwrap().cut_short());
    let report = dering.process_with(&mut samples, &periodic().work_limit(6)).unwrap();
    assert!(report.cut_short());
    assert_positions(report.edges(), &signal.positions(), 0.01);
    assert!(signal.error(&samples, 1.0) < 2e-3);
}
