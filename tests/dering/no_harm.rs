//! Edges that the model does not explain, or that do not ring, are listed and left as they came.

use std::f64::consts::{PI, TAU};

use rand::Rng;
use ungibbs::dering::{Data, IntervalOptions, Report, Stream};
use ungibbs::transform::Basis;
use ungibbs::{Complex, Edge, heap};

use crate::signals::{Signal, noisy, seeded, spaced};
use crate::{assert_positions, assert_restores, open, periodic};

/// Slowly curved pieces, with jumps at least 60 samples apart and from the ends.
fn signal(seed: u64) -> Signal {
    let mut random = seeded(seed);
    let starts: Vec<f64> = spaced(&mut random, 900, 8, 60.0).iter().map(|start| start + 60.0).collect();
    Signal::curved(&mut random, 1024, &starts, 3.0)
}

/// A Butterworth filter of this `order`, with its `corner` at that share of Nyquist and its delay taken out.
fn butterworth(order: u32, corner: f64) -> impl Fn(f64) -> Complex<f64> {
    let angles = move || (0..order).map(move |k| PI * (f64::from(k) + 0.5) / f64::from(order));
    move |share| {
        let lead = share / corner * angles().map(f64::sin).sum::<f64>();
        let poles = angles().map(|angle| Complex::new(angle.sin(), share / corner - angle.cos()));
        Complex::new(lead.cos(), lead.sin()) / poles.product::<Complex<f64>>()
    }
}

fn gaussian(deviation: f64) -> impl Fn(f64) -> Complex<f64> {
    move |share| (-0.5 * (deviation * PI * share).powi(2)).exp().into()
}

fn has_no_warning(report: &Report<'_, f64>) -> bool {
    !(report.too_close() || report.too_many() || report.cut_short() || report.unexplained())
}

/// The heights must be within `tolerance`. Gives how many are within three of their uncertainties.
#[track_caller]
fn check_heights(edges: &[Edge<f64>], signal: &Signal, tolerance: f64) -> usize {
    assert_positions(edges, &signal.positions(), 1.5);
    let errors = || {
        edges.iter().zip(signal.heights()).map(|(edge, height)| ((edge.height - height).abs(), edge.height_uncertainty))
    };
    assert!(errors().all(|(error, _)| error < tolerance), "{edges:?} for {:?}", signal.heights());
    errors().filter(|(error, uncertainty)| *error < 3.0 * uncertainty).count()
}

#[test]
fn edges_behind_a_causal_filter_stay_as_they_came_with_their_true_heights() {
    let (mut dering, mut covered) = (heap::Dering::new(1024).unwrap(), 0);
    for (seed, (order, corner)) in (0..).zip([(4, 0.35), (5, 0.5), (6, 0.6), (8, 0.45)]) {
        let signal = signal(seed);
        let before: Vec<f64> = noisy(&mut seeded(seed), &signal.filtered(butterworth(order, corner)), 1e-3);
        for options in [open(), periodic()] {
            let mut after = before.clone();
            let report = dering.process_with(&mut after, &options).unwrap();
            assert!(report.unexplained() && !report.corrected(), "{report:?}");
            covered += check_heights(report.edges(), &signal, 0.06);
            assert_eq!(after, before);
        }
    }
    assert!(covered >= 58, "{covered} of 64");
}

#[test]
fn a_stream_leaves_them_too() {
    let before: Vec<f64> = noisy(&mut seeded(1), &signal(1).filtered(butterworth(6, 0.5)), 1e-3);
    let (mut stream, mut after, mut edges) = (Stream::<f64, 256>::new(), vec![0.0; 1300], Vec::new());
    let written = stream.push(&before, &open(), &mut after, |edge| edges.push(edge.position())).unwrap();
    stream.flush(&open(), &mut after[written..], |edge| edges.push(edge.position())).unwrap();
    assert!(stream.unexplained() && after[..1024] == before);
    assert!(
        edges.len() == 8 && edges.iter().zip(signal(1).positions()).all(|(edge, truth)| (edge - truth).abs() < 1.5)
    );
}

#[test]
fn so_do_series() {
    let (signal, gain) = (signal(2), butterworth(6, 0.5));
    let modes: Vec<_> = (0..512).map(|k| signal.mode(k) * gain(k as f64 / 512.0)).collect();
    let (mut dering, mut values) = (heap::Dering::new(1024).unwrap(), vec![0.0; 1024]);
    assert!(dering.process_modes(&modes, &periodic(), &mut values).unwrap().unexplained());
    assert!(values.iter().zip(signal.filtered(&gain)).all(|(value, plain)| (value - plain).abs() < 1e-12));

    // A step at cos 1, behind the same filter in the angle.
    let mode = |k: f64| (Complex::new(k.cos(), -k.sin()) * gain(k / 128.0)).im * -2.0 / (PI * k);
    let modes: Vec<f64> = (0..128).map(|k| if k == 0 { 1.0 / PI } else { mode(f64::from(k)) }).collect();
    let mut dering = heap::IntervalDering::new(128).unwrap();
    let curve = dering.process_modes(&modes, &IntervalOptions::new(Data::BandLimited, Basis::Chebyshev)).unwrap();
    assert!(curve.report().unexplained() && (curve.report().edges()[0].height - 1.0).abs() < 0.03);
    for x in (0..200).map(|i| f64::from(i) / 100.0 - 1.0) {
        assert!((curve.evaluate(x).unwrap() - Basis::Chebyshev.evaluate(&modes, x).unwrap()).abs() < 1e-12);
    }
}

#[test]
fn edges_that_do_not_ring_are_left_alone_without_a_warning() {
    let mut dering = heap::Dering::new(1024).unwrap();
    for seed in 0..6 {
        let signal = signal(seed);
        let kinds =
            [signal.points(), signal.cell_averages(), signal.filtered(gaussian(0.8)), signal.filtered(gaussian(1.5))];
        for (kind, samples) in kinds.iter().enumerate() {
            let before: Vec<f64> = noisy(&mut seeded(seed), samples, 1e-3);
            let mut after = before.clone();
            let report = dering.process_with(&mut after, &open()).unwrap();
            assert!(has_no_warning(&report), "kind {kind}: {report:?}");
            check_heights(report.edges(), &signal, 0.035);
            assert_eq!(after, before, "kind {kind}");
        }
    }
}

#[test]
fn many_noisy_edges_show_together_that_they_do_not_ring() {
    // At 40 times the noise, no single one of these can be told from an ideal jump.
    let signal = Signal::stairs(1400, (0..14).map(|i| (50.5 + 100.0 * f64::from(i), f64::from(i % 2))));
    let before: Vec<f64> = noisy(&mut seeded(1), &signal.points(), 0.025);
    let mut after = before.clone();
    check_heights(heap::Dering::new(1400).unwrap().process_with(&mut after, &open()).unwrap().edges(), &signal, 0.08);
    assert_eq!(after, before);
}

#[test]
fn point_values_are_resampled_without_ringing_untold() {
    let signal = Signal::stairs(128, [(40.5, 1.0), (90.5, 0.0)]);
    let mut fine = [0.0; 640];
    heap::Dering::new(128).unwrap().resample(&signal.points(), &periodic(), &mut fine).unwrap();
    assert!(signal.error(&fine, 0.2) < 1e-12);
}

#[test]
fn a_slightly_rounded_edge_is_one_sharp_edge() {
    for (seed, deviation) in (0..).zip([0.2, 0.35, 0.5]) {
        let signal = Signal::stairs(256, [(40.2 + f64::from(seed), 1.0), (130.9, -0.5), (200.1, 0.25)]);
        assert_restores(
            &signal,
            noisy::<f64>(&mut seeded(seed as u64), &signal.filtered(gaussian(deviation)), 1e-5),
            &periodic(),
            2e-4,
            2e-4,
        );
    }
}

#[test]
fn a_known_gaussian_response_keeps_its_jumps_in_noise() {
    let (mut random, mut dering) = (seeded(3), heap::Dering::new(256).unwrap());
    for deviation in [0.9, 1.5] {
        let gains: Vec<_> = (0..=128).map(|k| gaussian(deviation)(f64::from(k) / 128.0)).collect();
        for _ in 0..10 {
            let starts = spaced(&mut random, 256, 4, 16.0);
            let signal = Signal::curved(&mut random, 256, &starts, 3.0);
            let mut samples: Vec<f64> = noisy(&mut random, &signal.filtered(gaussian(deviation)), 1e-3);
            let report = dering.process_with(&mut samples, &periodic().response(&gains)).unwrap();
            check_heights(report.edges(), &signal, 0.04);
        }
    }
}

#[test]
fn a_small_jump_close_to_a_large_one_is_found() {
    let mut random = seeded(4);
    for _ in 0..20 {
        let (start, small) = (
            random.random_range(50.0..150.0),
            random.random_range(0.1..0.33) * if random.random() { 1.0 } else { -1.0 },
        );
        let signal =
            Signal::stairs(256, [(start, 1.0), (start + random.random_range(2.5..5.0), 1.0 + small), (220.4, 0.0)]);
        assert_restores(&signal, noisy::<f64>(&mut random, &signal.band_limited(), 1e-4), &periodic(), 1e-3, 1e-2);
    }
}

#[test]
fn a_sample_on_a_jump_gets_a_value_between_the_sides() {
    let signal = Signal::stairs(256, [(70.0, 1.0), (170.4, 0.0)]);
    let between = (0..40).filter(|&seed| {
        let mut samples: Vec<f64> = noisy(&mut seeded(seed), &signal.band_limited(), 1e-3);
        heap::Dering::new(256).unwrap().process(&mut samples).unwrap();
        (0.02..0.98).contains(&samples[70])
    });
    // The position is within two deviations 19 times in 20.
    assert!(between.count() >= 34);
}

#[test]
fn right_results_raise_no_warning_and_list_nothing_negligible() {
    let mut random = seeded(5);
    for (len, noise) in [(64, 0.0), (128, 0.0), (256, 0.0), (256, 1e-3), (1000, 1e-6)] {
        let mut dering = heap::Dering::new(len).unwrap();
        for _ in 0..20 {
            let signal = Signal::typical(&mut random, len, 3);
            let report = dering.process(&mut noisy::<f64>(&mut random, &signal.band_limited(), noise)).unwrap();
            assert!(has_no_warning(&report) && report.corrected(), "{report:?}");
            assert_positions(report.edges(), &signal.positions(), 0.05);
        }
    }
}

#[test]
fn a_resonance_of_the_signal_is_not_made_into_jumps() {
    // One jump at 0, and then a swing with a period of four samples that dies away over twenty.
    let mode = |k: u32| {
        let omega = TAU * f64::from(k) / 1000.0;
        let poles = [1.57, -1.57].map(|pace| Complex::new(0.08, omega + pace).inv() * 0.2);
        if k == 0 { Complex::default() } else { (Complex::new(0.0, omega).inv() + poles[0] + poles[1]) / 1000.0 }
    };
    let (modes, mut values) = ((0..500).map(mode).collect::<Vec<_>>(), vec![0.0; 4000]);
    let mut dering = heap::Dering::new(1000).unwrap();
    let report = dering.process_modes(&modes, &periodic(), &mut values).unwrap();
    assert!(report.edges().iter().all(|edge| (edge.position - 2000.0).abs() > 1996.0), "{report:?}");
    assert!(values.iter().all(|value| value.abs() < 1.0));
}

#[test]
fn the_fast_swings_of_a_voice_are_not_corrected() {
    let mut dering = heap::Dering::new(1024).unwrap();
    for seed in 0..20 {
        let voice = |j: usize| {
            let since = (j as f64 + 4.3 * seed as f64) % 98.54;
            let envelope = (1.0 - (-since / 3.0).exp()).powi(3) * (-since / 20.0).exp();
            envelope * ((0.5 * since).sin() + 0.4 * (1.3 * since).sin())
        };
        let before: Vec<f64> = noisy(&mut seeded(seed), &(0..1024).map(voice).collect::<Vec<_>>(), 1e-3);
        let mut after = before.clone();
        assert!(!dering.process_with(&mut after, &open()).unwrap().corrected());
        assert_eq!(after, before);
    }
}

#[test]
fn a_tone_is_neither_the_end_of_the_band_nor_a_cause_of_false_corners() {
    let mut dering = heap::Dering::new(256).unwrap();
    for seed in 0..60 {
        // Two jumps 8.3 samples apart cancel at every 31st mode, which leaves gaps beside the tone.
        let signal = Signal::curved(&mut seeded(seed), 256, &[126.6, 199.1, 226.3, 234.6], 3.0);
        let tone = |j: usize| 0.1 * (TAU * (j * (50 + seed as usize)) as f64 / 256.0).sin();
        let mut samples: Vec<f64> = noisy(&mut seeded(seed), &signal.band_limited(), 1e-4);
        samples.iter_mut().enumerate().for_each(|(j, sample)| *sample += tone(j));
        dering.process(&mut samples).unwrap();
        samples.iter_mut().enumerate().for_each(|(j, sample)| *sample -= tone(j));
        assert!(signal.error(&samples, 1.0) < 3e-3, "{seed}");
    }
}

#[test]
fn exact_data_of_any_length_takes_the_same_number_of_transforms() {
    for len in [4096, 409_600] {
        let signal = Signal::stairs(
            len,
            [(0.13, 1.0), (0.37, 0.5), (0.61, 1.2), (0.83, 0.0)]
                .map(|(share, level)| (share * len as f64 + 0.3, level)),
        );
        let mut dering = heap::Dering::new(len).unwrap();
        let report = dering.process_with(&mut signal.band_limited(), &periodic().work_limit(60)).unwrap();
        assert!(has_no_warning(&report), "{report:?}");
        assert_positions(report.edges(), &signal.positions(), 1e-6);
    }
}

#[test]
fn a_series_on_an_interval_goes_onto_an_even_grid() {
    let (angle, mut values) = (0.3_f64.acos(), [0.0; 1001]);
    let mut modes: Vec<f64> = (0..200)
        .map(f64::from)
        .map(|k| if k == 0.0 { angle / PI } else { 2.0 * (k * angle).sin() / (PI * k) })
        .collect();
    modes[2] += 0.5;
    let options =
        IntervalOptions::new(Data::BandLimited, Basis::Chebyshev).domain(ungibbs::transform::Domain::new(2.0, 6.0));
    let mut dering = heap::IntervalDering::new(200).unwrap();
    assert_positions(dering.resample_modes(&modes, &options, &mut values).unwrap().edges(), &[4.6], 1e-9);
    for (value, x) in
        values.into_iter().zip((0..).map(|i| f64::from(i) / 500.0 - 1.0)).filter(|(_, x)| (x - 0.3).abs() > 1e-6)
    {
        assert!((value - f64::from(x > 0.3) - x * x + 0.5).abs() < 1e-9, "{x}");
    }
    assert!(dering.resample_modes(&modes, &options, &mut [0.0]).is_err());
}

#[test]
fn jumps_that_are_barely_above_the_noise_leave_the_error_no_larger() {
    let (mut dering, mut left_alone) = (heap::Dering::new(256).unwrap(), 0);
    for (seed, noise) in (0..60).flat_map(|seed| [(seed, 0.02), (seed, 0.04), (seed, 0.1)]) {
        let mut random = seeded(seed);
        let signal = Signal::typical(&mut random, 256, 4);
        let before: Vec<f64> = noisy(&mut random, &signal.band_limited(), noise);
        let mut after = before.clone();
        if !dering.process(&mut after).unwrap().corrected() {
            assert!(after == before, "seed {seed}, noise {noise}");
            left_alone += 1;
        }
        let squares = |values: &[f64]| {
            let clear = values.iter().zip(0..).filter(|&(_, j)| signal.distance(f64::from(j)) > 1.0);
            clear.map(|(value, j)| (value - signal.at(f64::from(j))).powi(2)).sum::<f64>()
        };
        assert!(squares(&after) < 1.05 * squares(&before), "seed {seed}, noise {noise}");
    }
    assert!((20..160).contains(&left_alone), "{left_alone}");
}

#[test]
fn a_step_behind_a_resonance_that_aliases_gains_no_overshoot() {
    let (mut dering, mut random) = (heap::Dering::new(96).unwrap(), seeded(5));
    for _ in 0..300 {
        // The step response of s² + 2as + a² + ω², with ω in radians a sample.
        let (decay, pace, start) =
            (random.random_range(0.01..0.8), random.random_range(1.5..9.0), random.random_range(20.0..70.0));
        let step = |t: f64| 1.0 - (-decay * t).exp() * ((pace * t).cos() + decay / pace * (pace * t).sin());
        let before: Vec<f64> = (0..96).map(|j| step((f64::from(j) - start).max(0.0))).collect();
        let overshoot = |values: &[f64]| values.iter().fold(0.0, |most: f64, value| most.max(value - 1.0).max(-value));
        let mut after = before.clone();
        dering.process_with(&mut after, &open()).unwrap();
        assert!(overshoot(&after) <= overshoot(&before) + 1e-12, "{decay}, {pace}, {start}");
    }
}
