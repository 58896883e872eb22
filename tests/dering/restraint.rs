//! What is not a jump is not taken for one.

use std::f64::consts::TAU;

use rand::Rng;
use ungibbs::dering::{Data, Ends, Options};
use ungibbs::{Complex, Dering};

use crate::signals::{Signal, noisy, seeded};
use crate::{assert_positions, open, periodic, treat};

fn curve(function: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..256).map(|j| function(f64::from(j))).collect()
}

#[test]
fn smooth_and_noisy_records_come_back_bit_for_bit() {
    let mut random = seeded(1);
    for round in 0..60 {
        let (centre, width, mode) =
            (random.random_range(80.0..170.0), random.random_range(2.0..6.0), f64::from(random.random_range(1..120)));
        let shapes = [
            curve(|_| 0.0),
            curve(|_| -3.0),
            curve(|t| (TAU * t / 256.0).sin().exp() + 0.3 * (TAU * mode * t / 256.0 + centre).sin()),
            curve(|t| (-0.5 * ((t - centre) / width).powi(2)).exp()),
            curve(|t| (40.0 * (TAU * (t - centre) / 256.0).sin()).round()),
        ];
        for shape in shapes {
            let before: Vec<f64> = noisy(
                &mut random,
                &shape,
                [0.0, 1e-3, 1.0][round % 3] * f64::from(shape[7] != shape[7].round() || round % 3 == 2),
            );
            let mut after = before.clone();
            assert_positions(&treat(&mut after, &periodic()), &[], 0.0);
            assert_eq!(after, before);
        }
    }
}

#[test]
fn the_ends_of_an_open_record_are_not_a_jump() {
    let mut random = seeded(2);
    for _ in 0..20 {
        let pace = random.random_range(0.01..0.2);
        let before: Vec<f32> = noisy(&mut random, &curve(|t| 0.02 * t + (pace * t).sin()), 1e-4);
        let mut after = before.clone();
        assert_positions(&treat(&mut after, &open()), &[], 0.0);
        assert_eq!(after, before);
    }
}

#[test]
fn corners_are_corrected_and_not_reported() {
    // |t - 40.3| round the period: its slope jumps by 2 there, and by -2 opposite.
    let mode = |k: u32| {
        let omega = TAU * f64::from(k) / 128.0;
        let size = if k == 0 { 32.0 } else { -4.0 * f64::from(k % 2) / (128.0 * omega * omega) };
        Complex::new((40.3 * omega).cos(), -(40.3 * omega).sin()) * size
    };
    let (modes, mut values) = ((0..64).map(mode).collect::<Vec<_>>(), [0.0; 128]);
    assert!(Dering::<f64, 128>::new().process_modes(&modes, &periodic(), &mut values).unwrap().edges().is_empty());
    for (j, value) in values.into_iter().enumerate() {
        assert!((value - ((j as f64 - 40.3 + 64.0).rem_euclid(128.0) - 64.0).abs()).abs() < 1e-9);
    }
}

#[test]
fn a_pulse_too_narrow_to_resolve_is_flagged_and_left_alone() {
    for (start, width) in [(60.2, 0.6), (60.7, 1.0), (60.45, 1.2)] {
        let before = Signal::stairs(256, [(start, 1.0), (start + width, 0.0)]).band_limited();
        let (mut dering, mut after) = (Dering::<f64, 256>::new(), noisy::<f64>(&mut seeded(3), &before, 1e-4));
        let report = dering.process(&mut after).unwrap();
        assert!(report.too_close() && report.edges().is_empty(), "{report:?}");
        assert!(after.iter().zip(before).all(|(after, before)| (after - before).abs() < 5e-4));
    }
}

#[test]
fn tones_and_spikes_pass_through_and_leave_the_edges_in_place() {
    let signal = Signal::curved(&mut seeded(4), 256, &[30.3, 90.8, 170.1, 220.6], 3.0);
    let spike = |t: f64| {
        if t == 60.0 {
            2.0
        } else if t == 130.0 {
            -0.7
        } else {
            0.0
        }
    };
    let tone = |mode: f64, size: f64| curve(|t| size * (TAU * mode * t / 256.0 + 1.0).sin());
    for extra in [tone(3.0, 2.0), tone(64.0, 0.1), tone(77.0, 3.0), tone(120.0, 0.2), curve(spike)] {
        let mut samples: Vec<f64> = noisy(&mut seeded(5), &signal.band_limited(), 1e-4);
        samples.iter_mut().zip(&extra).for_each(|(sample, extra)| *sample += extra);
        assert_positions(&treat(&mut samples, &periodic()), &signal.positions(), 4e-3);
        samples.iter_mut().zip(&extra).for_each(|(sample, extra)| *sample -= extra);
        assert!(signal.error(&samples, 1.0) < 1e-3);
    }
}

#[test]
fn a_dropout_is_not_blown_up() {
    let signal = Signal::stairs(256, [(30.3, 1.0), (200.8, 0.5)]);
    for width in 1..6 {
        let mut samples: Vec<f64> = noisy(&mut seeded(6), &signal.band_limited(), 1e-4);
        samples[100..100 + width].fill(0.0);
        treat(&mut samples, &periodic());
        assert!(samples.iter().all(|value| (-0.1..1.1).contains(value)), "width {width}");
    }
}

#[test]
fn data_of_the_wrong_kind_stays_within_its_own_range_of_the_samples() {
    // Ringing at the very ends of an open record, which polynomials would extrapolate far out of range.
    let samples = Signal::stairs(64, [(0.0, 0.3), (48.0, -0.25)]).band_limited();
    let (low, high) = samples.iter().fold((0.0, 0.0), |(low, high), value| (value.min(low), value.max(high)));
    for data in [Data::BandLimited, Data::CellAverages, Data::Points] {
        let mut fine = [0.0; 246];
        Dering::<f64, 64>::new().resample(&samples, &Options::new(data, Ends::Open), &mut fine).unwrap();
        assert!(fine.iter().all(|value| (value - (low + high) / 2.0).abs() < 1.501 * (high - low)), "{data:?}");
    }
}

#[test]
fn a_chirp_is_not_taken_for_edges_in_a_narrow_band() {
    let mut random = seeded(7);
    for _ in 0..100 {
        let (start, sweep, width) =
            (random.random_range(0.0..0.5), random.random_range(0.5..2.2), random.random_range(20.0..200.0));
        let before = curve(|t| (start * t + sweep * t * t / 512.0).sin() * (-((t - 128.0) / width).powi(2)).exp());
        let mut after = before.clone();
        assert_positions(&treat(&mut after, &open()), &[], 0.0);
        assert_eq!(after, before);
    }
}

#[test]
fn tones_leave_no_false_edges_at_the_ends_of_an_open_record() {
    let mut random = seeded(8);
    for _ in 0..100 {
        let paces: [f64; 2] = [random.random_range(0.1..1.4), random.random_range(1.5..2.8)];
        assert_positions(&treat(&mut curve(|t| (paces[0] * t).sin() + 0.3 * (paces[1] * t).cos()), &open()), &[], 0.0);
    }
}

#[test]
fn a_step_is_reported_only_above_the_rounding_of_a_phase() {
    // The phase of the top mode, up to πN, is off by about εN in any data that was computed.
    let rounding = f64::EPSILON * 1024.0;
    for (step, expected) in [(8.0 * rounding, &[200.3, 700.8][..]), (1e3 * rounding, &[200.3, 450.4, 700.8])] {
        let signal = Signal::stairs(1024, [(200.3, 1.0), (450.4, 1.0 + step), (700.8, 0.0)]);
        let mut samples = signal.band_limited();
        assert_positions(&treat(&mut samples, &periodic()), expected, 1e-2);
        assert!(signal.error(&samples, 1.0) < 8.0 * rounding);
    }
}
