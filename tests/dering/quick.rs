//! `Quick`: what its fit restores, what its fallback damps, and what it leaves alone.

use std::f64::consts::PI;

use rand::Rng;
use ungibbs::dering::{Ends, Quick, QuickOptions};
use ungibbs::{Complex, Error, Real, heap};

use crate::assert_positions;
use crate::properties::for_seeds;
use crate::signals::{Piece, Signal, noisy, seeded, spaced};

const PERIODIC: QuickOptions = QuickOptions::new(Ends::Periodic);
const OPEN: QuickOptions = QuickOptions::new(Ends::Open);

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The largest errors of 100 records with four edges.
fn errors<T: Real>(len: usize, noise: f64) -> Vec<f64> {
    let mut quick = Quick::<T>::new();
    let error = |seed| {
        let mut random = seeded(seed);
        let signal = Signal::typical(&mut random, len, 4);
        let mut samples = noisy::<T>(&mut random, &signal.band_limited(), noise);
        let report = quick.process(&mut samples).unwrap();
        assert!(report.corrected(), "{report:?} for {signal:?}");
        assert_positions(report.edges(), &signal.positions(), 0.002 + 30.0 * noise);
        signal.error(&samples, 1.0)
    };
    (0..100).map(error).collect()
}

#[test]
fn exact_records_are_restored_to_the_error_of_the_closed_forms() {
    for len in [250, 255, 256, 1000] {
        for errors in [errors::<f32>(len, 0.0), errors::<f64>(len, 0.0)] {
            assert!(errors.iter().all(|&error| error < 1e-3), "{errors:?}");
            assert!(median(errors) < 2e-4);
        }
    }
}

#[test]
fn noisy_records_are_restored_to_their_noise() {
    // The largest of 256 normal deviates has a median of 3.0.
    let errors = errors::<f32>(256, 1e-3);
    assert!(errors.iter().all(|&error| error < 8e-3), "{errors:?}");
    assert!(median(errors) < 3.4e-3);
}

#[test]
fn the_uncertainties_are_standard_deviations() {
    let mut quick = Quick::<f64>::new();
    let mut squares = [0.0; 2];
    let mut count = 0.0;
    for seed in 0..300 {
        let mut random = seeded(seed);
        let signal = Signal::typical(&mut random, 256, 4);
        let mut samples = noisy::<f64>(&mut random, &signal.band_limited(), 2e-3);
        let edges = quick.process(&mut samples).unwrap().edges();
        for ((edge, position), height) in edges.iter().zip(signal.positions()).zip(signal.heights()) {
            squares[0] += ((edge.position - position) / edge.position_uncertainty).powi(2);
            squares[1] += ((edge.height - height) / edge.height_uncertainty).powi(2);
            count += 1.0;
        }
    }
    for sum in squares {
        let ratio = (sum / count).sqrt();
        assert!((0.7..1.5).contains(&ratio), "{ratio}");
    }
}

#[test]
fn an_open_record_of_the_least_length() {
    let signal = Signal::stairs(4096, [(15.3, 1.0), (2000.0, 0.0)]);
    let mut samples = signal.band_limited()[..32].to_vec();
    let mut quick = Quick::<f64>::new();
    assert_positions(quick.process_with(&mut samples, &OPEN).unwrap().edges(), &[15.3], 1e-3);
    assert!(signal.error(&samples, 1.0) < 5e-4);
}

#[test]
fn corners_are_corrected_and_not_listed() {
    // A triangle wave: each piece is the middle of a very slow sine, and the slope jumps by 2/64.
    let ramp = |start: f64, swing: f64| Piece {
        start,
        level: 0.0,
        swing,
        pace: 1e-3 / 64.0,
        phase: -1e-3 * (start + 32.0) / 64.0,
    };
    let signal = Signal { len: 128, pieces: vec![ramp(10.3, 1e3), ramp(74.3, -1e3)] };
    let mut samples = signal.band_limited();
    let before = signal.error(&samples, 1.0);
    let mut quick = Quick::<f64>::new();
    let report = quick.process(&mut samples).unwrap();
    assert!(report.corrected() && report.edges().is_empty(), "{report:?}");
    assert!(signal.error(&samples, 1.0) < before / 20.0);
}

#[test]
fn smooth_signals_noise_and_lone_spikes_keep_their_bits() {
    let mut quick = Quick::<f32>::new();
    for seed in 0..200 {
        let mut random = seeded(seed);
        let wave: Vec<f64> = (0..256).map(|j| (f64::from(j) * PI / 32.0).sin()).collect();
        let mut spike = vec![0.0; 256];
        spike[random.random_range(0..256)] = 1.0;
        for (shape, noise) in [(&wave, 0.0), (&wave, 1e-2), (&vec![0.0; 256], 1.0), (&spike, 0.0), (&spike, 1e-3)] {
            let given = noisy::<f32>(&mut random, shape, noise);
            for options in [PERIODIC, OPEN] {
                let mut samples = given.clone();
                let report = quick.process_with(&mut samples, &options).unwrap();
                assert!(!report.corrected() && !report.smoothed(), "{report:?}");
                assert_eq!(samples, given);
            }
        }
    }
}

#[test]
fn edges_that_do_not_ring_keep_their_bits_and_are_listed() {
    let signal = Signal::stairs(256, [(40.3, 1.0), (150.6, 0.0)]);
    let gaussian = signal.filtered(|f| (-0.5 * (1.2 * PI * f).powi(2)).exp().into());
    for shape in [signal.points(), signal.cell_averages(), gaussian] {
        let given = noisy::<f64>(&mut seeded(1), &shape, 1e-3);
        let mut samples = given.clone();
        let mut quick = Quick::<f64>::new();
        let report = quick.process(&mut samples).unwrap();
        assert_positions(report.edges(), &signal.positions(), 0.6);
        assert!(!report.unexplained() && (report.edges()[0].height - 1.0).abs() < 0.02, "{report:?}");
        assert_eq!(samples, given);
    }
}

#[test]
fn ringing_that_no_ideal_filter_explains_is_damped_unless_strict() {
    // A loss that grows with the frequency, before the band is cut.
    let lossy = |f: f64| Complex::new(1.0, 0.8 * f).inv();
    let mut quick = Quick::<f64>::new();
    let mut shares = Vec::new();
    for seed in 0..50 {
        let starts = spaced(&mut seeded(seed), 256, 4, 30.0);
        let signal = Signal::stairs(256, starts.into_iter().zip([1.0, 0.0, 1.0, 0.0]));
        let given = signal.filtered(lossy);
        let ringing = |values: &[f64]| {
            let away = (0..256).filter(|&j| signal.distance(j as f64) > 2.0);
            away.map(|j| (values[j] - signal.at(j as f64)).powi(2)).sum::<f64>().sqrt()
        };
        let mut samples = given.clone();
        let report = quick.process_with(&mut samples, &PERIODIC.strict()).unwrap();
        assert!(!report.corrected() && !report.smoothed(), "{report:?}");
        assert_eq!(samples, given);

        let report = quick.process(&mut samples).unwrap();
        assert!(report.smoothed() && !report.corrected() && report.edges().len() == 4, "{report:?}");
        shares.push(ringing(&samples) / ringing(&given));
    }
    assert!(shares.iter().all(|&share| share < 1.0) && median(shares) < 0.4);
}

#[test]
fn the_strongest_edges_are_kept_when_there_are_too_many() {
    let signal = Signal::stairs(256, [(20.3, 1.0), (70.6, 1.05), (130.2, 0.05), (200.9, 0.0)]);
    let mut quick = Quick::<f64, 2>::new();
    let report = quick.process(&mut signal.band_limited()).unwrap();
    assert!(report.too_many());
    assert_positions(report.edges(), &[20.3, 130.2], 0.01);
}

#[test]
fn bad_input_is_refused_and_left_as_it_was() {
    let mut quick = Quick::<f32>::new();
    assert!(matches!(quick.process(&mut [0.0; 31]), Err(Error::TooShort { min: 32, .. })));
    assert!(heap::Quick::<f32>::with_capacity(0).is_err());
    for (bad, message) in [(f32::NAN, "index 9 is NaN"), (f32::INFINITY, "index 9 is infinite"), (f32::MAX, "overflow")]
    {
        let mut samples =
            noisy::<f32>(&mut seeded(1), &Signal::stairs(64, [(10.3, 1.0), (40.0, 0.0)]).band_limited(), 0.0);
        samples[9] = bad;
        let before: Vec<u32> = samples.iter().map(|value| value.to_bits()).collect();
        let error = quick.process(&mut samples).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
        assert!(samples.iter().map(|value| value.to_bits()).eq(before));
    }
}

#[test]
fn flat_steps_do_not_leave_their_range() {
    for_seeds(200, |seed, draw| {
        let count = draw.random_range(2..12_usize);
        let gap = draw.random_range(1.0..12.0);
        let mut random = seeded(seed);
        let starts = spaced(&mut random, 256, count, gap);
        let signal = Signal::stairs(256, starts.into_iter().map(|start| (start, random.random_range(-1.0..1.0))));
        let given = noisy::<f32>(&mut seeded(seed), &signal.band_limited(), 1e-3);
        let range =
            |values: &[f32]| values.iter().fold((f32::MAX, f32::MIN), |(low, high), &x| (low.min(x), high.max(x)));
        let mut samples = given.clone();
        Quick::<f32>::new().process(&mut samples).unwrap();
        let (low, high) = range(&given);
        let margin = 0.06 * (high - low);
        assert!(range(&samples).0 >= low - margin && range(&samples).1 <= high + margin);
    });
}

#[test]
fn a_used_fixed_struct_gives_the_bits_of_a_new_heap_one_at_any_scale() {
    for_seeds(200, |seed, draw| {
        let power: i32 = draw.random_range(-200..200);
        let record = |seed: u64| {
            noisy::<f64>(&mut seeded(seed), &Signal::typical(&mut seeded(seed), 200, 5).band_limited(), 1e-3)
        };
        let mut quick = Quick::<f64>::new();
        quick.process_with(&mut record(!seed), &OPEN).unwrap();
        let mut samples = record(seed);
        quick.process(&mut samples).unwrap();

        let factor = 2.0_f64.powi(power);
        let mut scaled: Vec<f64> = record(seed).iter().map(|value| value * factor).collect();
        heap::Quick::with_capacity(8).unwrap().process(&mut scaled).unwrap();
        assert!(scaled.iter().map(|value| value / factor).eq(samples));
    });
}
