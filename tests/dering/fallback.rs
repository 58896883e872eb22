//! The fallback, on edges that no model fits. The truth is the mean of the signal over each sample.

use rand::Rng;
use ungibbs::dering::{Options, Stream, Treatment};
use ungibbs::heap;

use crate::signals::{Signal, noisy, seeded};
use crate::{open, periodic};

/// Four edges that each rise in three uneven steps, within a sample and a half.
fn irregular(seed: u64, len: usize) -> Signal {
    let mut random = seeded(seed);
    let mut steps = Vec::new();
    for edge in 0..4 {
        let start = (f64::from(edge) + random.random_range(0.3..0.7)) * len as f64 / 4.0;
        let levels = [random.random_range(0.2..0.6), random.random_range(0.6..0.9), 1.0];
        for (level, delay) in levels.into_iter().zip([0.0, random.random_range(0.5..0.9), 1.5]) {
            steps.push((start + delay, if edge % 2 == 0 { level } else { 1.0 - level }));
        }
    }
    Signal::stairs(len, steps)
}

/// The sum of the squares by which the `values` go beyond 0 and 1.
fn beyond(values: &[f64]) -> f64 {
    values.iter().map(|value| (value - value.clamp(0.0, 1.0)).powi(2)).sum()
}

fn error(values: &[f64], truth: &[f64]) -> f64 {
    values.iter().zip(truth).map(|(value, truth)| (value - truth).powi(2)).sum()
}

/// A step at sample 100, and one back at 180, behind a resonance near Nyquist.
fn resonant() -> Vec<f64> {
    let step = |t: f64| if t < 0.0 { 0.0 } else { 1.0 + 0.15 * (-0.25 * t).exp() * (2.9 * t).cos() };
    let values: Vec<f64> = (0..256).map(|j| step(f64::from(j - 100)) - step(f64::from(j - 180))).collect();
    noisy(&mut seeded(1), &values, 1e-4)
}

#[test]
fn ringing_that_no_model_explains_stays_unless_the_fallback_is_asked_for() {
    let before = resonant();
    let mut dering = heap::Dering::new(256).unwrap();

    let mut strict = before.clone();
    let report = dering.process_with(&mut strict, &open()).unwrap();
    assert!(report.unexplained() && !report.smoothed() && !report.corrected());
    assert_eq!(report.treatments(), [Treatment::Left; 2]);
    assert_eq!(strict, before);

    let mut after = before.clone();
    let report = dering.process_with(&mut after, &open().fallback()).unwrap();
    assert!(report.smoothed() && !report.corrected());
    assert_eq!(report.treatments(), [Treatment::Smoothed; 2]);
    assert!(beyond(&after[103..178]) < 0.3 * beyond(&before[103..178]));
}

#[test]
fn irregular_edges_come_out_better() {
    let mut shares = Vec::new();
    for seed in 0..20 {
        let signal = irregular(seed, 256);
        let before: Vec<f64> = noisy(&mut seeded(seed), &signal.band_limited(), 1e-4);
        let mut after = before.clone();
        heap::Dering::new(256).unwrap().process_with(&mut after, &periodic().fallback()).unwrap();
        shares.push(beyond(&after) / beyond(&before));
        let truth = signal.cell_averages();
        assert!(error(&after, &truth) < 1.2 * error(&before, &truth), "seed {seed}");
    }
    shares.sort_by(f64::total_cmp);
    assert!(shares[10] < 0.1 && shares[19] <= 1.0, "{shares:?}");
}

#[test]
fn what_a_model_explains_and_what_does_not_ring_are_not_touched() {
    let signal = Signal::typical(&mut seeded(3), 256, 4);
    let tone: Vec<f64> = (0..256).map(|j| (f64::from(j) * 2.4).sin()).collect();
    for values in [signal.band_limited(), signal.cell_averages(), tone, vec![0.0; 256]] {
        let run = |options: &Options<'_, f64>| {
            let mut samples: Vec<f64> = noisy(&mut seeded(3), &values, 1e-4);
            assert!(!heap::Dering::new(256).unwrap().process_with(&mut samples, options).unwrap().smoothed());
            samples
        };
        assert_eq!(run(&periodic().fallback()), run(&periodic()));
    }
}

#[test]
fn a_series_loses_its_ringing_between_the_samples_too() {
    let signal = irregular(1, 128);
    let modes: Vec<_> = (0..64).map(|k| signal.mode(k)).collect();
    let sum = |options: &Options<'_, f64>| {
        let mut values = vec![0.0; 1000];
        heap::Dering::new(128).unwrap().process_modes(&modes, options, &mut values).unwrap();
        beyond(&values)
    };
    assert!(sum(&periodic().fallback()) < 0.1 * sum(&periodic()));
}

#[test]
fn a_stream_smooths_as_a_record_does() {
    let before = resonant().repeat(4);
    let options = open().fallback();
    let mut stream = Stream::<f64, 256>::new();
    let mut after = vec![0.0; before.len() + 255];
    let mut treatments = Vec::new();
    let written = stream.push(&before, &options, &mut after, |edge| treatments.push(edge.treatment())).unwrap();
    assert!(stream.report().smoothed());
    stream.flush(&options, &mut after[written..], |edge| treatments.push(edge.treatment())).unwrap();
    assert_eq!(treatments, [Treatment::Smoothed; 8]);
    for start in [103, 359, 615, 871] {
        assert!(beyond(&after[start..start + 75]) < 0.3 * beyond(&before[start..start + 75]));
    }
}

#[test]
fn a_sample_on_a_rise_that_the_noise_hides_is_not_forced_to_one_side() {
    // Two halves of a step, 0.3 samples apart, with sample 100 between them.
    let signal = Signal::stairs(256, [(99.88, 0.5), (100.18, 1.0), (200.5, 0.0)]);
    for seed in 0..20 {
        let mut samples: Vec<f64> = noisy(&mut seeded(seed), &signal.band_limited(), 5e-3);
        let mut quick = samples.clone();
        assert!(heap::Dering::new(256).unwrap().process(&mut samples).unwrap().corrected());
        assert!(heap::Quick::new(256).unwrap().process(&mut quick).unwrap().corrected());
        assert!((samples[100] - 0.5).abs() < 0.12 && (quick[100] - 0.5).abs() < 0.12);
    }
}
