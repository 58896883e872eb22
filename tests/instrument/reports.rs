//! What is said of an oscilloscope's captures: 8-bit counts, in noise that is smooth and under a count.

use std::f64::consts::{PI, TAU};

use ungibbs::heap;
use ungibbs::instrument::{Data, Ends, Method, RestorerOptions};

use crate::front_ends::FrontEnd;
use crate::signals::{noisy, seeded};
use crate::{NOISE, record, square};

const OPTIONS: RestorerOptions<'static, f64> = RestorerOptions::new(Data::BandLimited, Ends::Open).fallback();
const HEIGHT: f64 = 80.0;
const VOLTS: f64 = 0.04;

/// Steps up and down at these `starts`, with this `shape`, in volts.
fn capture(seed: u64, len: usize, starts: &[f64], shape: impl Fn(f64) -> f64) -> Vec<f64> {
    let width = 2 + seed as usize % 12;
    let white: Vec<f64> = noisy(&mut seeded(seed), &vec![0.0; len + width - 1], 0.7 / (width as f64).sqrt());
    let steps = |t: f64| -> f64 {
        starts.iter().zip([1.0, -1.0].iter().cycle()).map(|(x, sign)| sign * shape((t - x).max(0.0))).sum()
    };
    white
        .windows(width)
        .zip(0..)
        .map(|(noise, j)| VOLTS * (HEIGHT * steps(f64::from(j)) + noise.iter().sum::<f64>()).round())
        .collect()
}

fn lag(time: f64) -> impl Fn(f64) -> f64 {
    move |t| 1.0 - (-t / time).exp() * (1.0 + t / time)
}

fn resonance(period: f64, damping: f64) -> impl Fn(f64) -> f64 {
    let turn = TAU / period;
    move |t| 1.0 - (-damping * turn * t).exp() * ((turn * t).cos() + damping * (turn * t).sin())
}

#[test]
fn a_baseline_has_no_edges_and_no_ringing() {
    for seed in 0..24 {
        let before = capture(seed, 2000, &[], lag(1.0));
        let mut after = before.clone();
        let mut restorer = heap::Restorer::new(2000).unwrap();
        let report = restorer.process_with(&mut after, &OPTIONS).unwrap();
        assert!(report.edges().is_empty() && !report.unexplained() && !report.has_unlisted(), "{report:?}");
        assert_eq!(after, before);
    }
}

#[test]
fn heights_are_those_between_the_settled_levels() {
    let starts = [200.3, 500.6, 800.1, 1100.9];
    for seed in 0..24 {
        let scale = 1.0 + seed as f64;
        let mut samples = match seed % 2 {
            0 => capture(seed, 2000, &starts, lag(0.1 * scale)),
            _ => capture(seed, 2000, &starts, resonance(2.5 + 0.7 * scale, 0.15)),
        };
        let mut restorer = heap::Restorer::new(2000).unwrap();
        let edges = restorer.process_with(&mut samples, &OPTIONS).unwrap().edges();
        assert_eq!(edges.len(), 4, "{seed}: {edges:?}");
        for edge in edges {
            let error = (edge.height.abs() - HEIGHT * VOLTS).abs();
            assert!(
                error < (3.0 * edge.height_uncertainty).max(3.0 * VOLTS) && error < 8.0 * VOLTS,
                "{seed}: {edge:?}"
            );
        }
    }
}

#[test]
fn slow_ringing_stays_and_is_measured_in_a_record_and_in_a_stream() {
    for (period, damping) in [(40.0, 0.1), (150.0, 0.25), (300.0, 0.2)] {
        let before = capture(5, 8000, &[3000.0], resonance(period, damping));
        let mut after = before.clone();
        let mut restorer = heap::Restorer::new(8000).unwrap();
        let whole = restorer.process_with(&mut after, &OPTIONS).unwrap();
        assert_eq!(after, before);

        let mut stream = heap::RestorerStream::new(2048).unwrap();
        let mut listed = 0;
        stream.push(&before, &OPTIONS, &mut after, |_| listed += 1).unwrap();
        for (report, listed) in [(whole, whole.edges().len()), (stream.report(), listed)] {
            assert!(report.unexplained() && report.method() == Method::Untreated, "{report:?}");
            assert!((report.overshoot() - (-PI * damping).exp()).abs() < 0.05, "{report:?}");
            assert!((report.ringing_period().unwrap() / period - 1.0).abs() < 0.1, "{report:?}");
            assert_eq!(listed + usize::from(report.has_unlisted()), 1);
        }
    }
}

#[test]
fn a_stream_keeps_its_response_while_it_cannot_learn_another() {
    let wave = square(2048, 20, 97.3);
    let good = record(&FrontEnd::minimum_phase(0.35, 32), &wave, NOISE);
    let step = |edge: usize, t: f64| resonance(3.0 + (edge * 7 % 11) as f64, 0.15)(t.max(0.0));
    let unlike =
        (0..8192).map(|j| (0..80).map(|k| step(k, f64::from(j) - 50.0 - 100.0 * k as f64) * [1.0, -1.0][k % 2]).sum());
    let unlike: Vec<f32> = noisy(&mut seeded(1), &unlike.collect::<Vec<f64>>(), NOISE);

    let options = RestorerOptions::new(Data::BandLimited, Ends::Open);
    let mut stream = heap::RestorerStream::new(1024).unwrap();
    let mut output = vec![0.0; 8192];
    stream.push(&good, &options, &mut output, drop).unwrap();
    let learnt = stream.report().learnt().unwrap().overshoot();
    stream.push(&unlike, &options, &mut output, drop).unwrap();
    assert!((stream.report().learnt().unwrap().overshoot() - learnt).abs() < 0.01);
}

#[test]
fn cell_averages_that_ring_are_not_said_to_be_untreated() {
    for period in [3.0, 6.0, 12.0, 24.0, 48.0] {
        let step = resonance(period, 0.15);
        let before: Vec<f64> = (0..600).map(|j| step((f64::from(j) - 100.3).max(0.0))).collect();
        let mut after = before.clone();
        let mut restorer = heap::Restorer::new(600).unwrap();
        let report = restorer.process_with(&mut after, &RestorerOptions::new(Data::CellAverages, Ends::Open)).unwrap();
        assert_ne!(after, before);
        assert_eq!(report.method(), Method::Ideal, "{report:?}");
        assert!(report.unexplained() && report.overshoot() > 0.3, "{report:?}");
    }
}

#[test]
fn streams_say_so_when_a_band_is_too_narrow() {
    let mut output = [0.0; 256];
    let narrow = OPTIONS.flat_band(0.02);
    assert!(heap::RestorerStream::new(256).unwrap().push(&[0.0; 256], &narrow, &mut output, drop).is_err());

    let options = ungibbs::dering::Options::new(Data::BandLimited, Ends::Open).flat_band(0.1);
    let mut stream = heap::Stream::new(256).unwrap();
    stream.push(&[0.0; 40], &options, &mut output, drop).unwrap();
    assert!(stream.flush(&options, &mut output, drop) == Ok(40) && stream.unexplained());
}
