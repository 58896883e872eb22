//! The one call, on records and streams.

use ungibbs::dering::{Data, Ends};
use ungibbs::heap;
use ungibbs::instrument::{LearnError, Method, RestorerOptions};

use crate::front_ends::{FrontEnd, KINDS, curved, resonance, serial};
use crate::signals::{Signal, noisy, seeded};
use crate::{NOISE, assert_edges, edgeless, record, response, square, wide};

const OPEN: RestorerOptions<'static, f32> = RestorerOptions::new(Data::BandLimited, Ends::Open);

#[test]
fn any_front_end_is_undone_untold() {
    let (mut random, mut restorer) = (seeded(1), heap::Restorer::new(1024).unwrap());
    for (name, draw) in KINDS.into_iter().cycle().take(15) {
        let (front_end, signal) = (draw(&mut random), curved(&mut random, 1024, 10));
        let mut samples = record(&front_end, &signal, NOISE);
        assert!(front_end.error(&signal, &wide(&samples)) > 0.05);
        assert_edges(restorer.process_with(&mut samples, &OPEN).unwrap().edges(), &signal, 0.1);
        let error = front_end.error(&signal, &wide(&samples));
        assert!(error < 1.5e-2, "{name}: {error}");
    }
}

#[test]
fn the_scale_of_the_samples_does_not_matter() {
    let (front_end, signal) = (FrontEnd::minimum_phase(0.35, 28), square(1024, 10, 87.3));
    for (scale, offset) in [(1e-25, 0.0), (1e25, 0.0), (2000.0, 32768.0)] {
        let mut samples: Vec<f32> =
            record(&front_end, &signal, NOISE).iter().map(|value| value * scale + offset).collect();
        assert_eq!(
            heap::Restorer::new(1024).unwrap().process_with(&mut samples, &OPEN).unwrap().method(),
            Method::Learnt
        );
        let values: Vec<f64> = samples.iter().map(|value| f64::from((value - offset) / scale)).collect();
        assert!(front_end.error(&signal, &values) < 6e-3);
    }
}

#[test]
fn exact_data_keeps_the_ideal_fit() {
    let signal = Signal::typical(&mut seeded(2), 1024, 8);
    let (mut samples, mut restorer) = (signal.band_limited(), heap::Restorer::new(1024).unwrap());
    let report = restorer.process_with(&mut samples, &RestorerOptions::new(Data::BandLimited, Ends::Periodic)).unwrap();
    assert_eq!((report.method(), report.learnt()), (Method::Ideal, None));
    assert!(signal.error(&samples, 1.0) < 1e-7);
}

#[test]
fn what_only_one_edge_has_beside_it_survives() {
    let (front_end, signal) = (FrontEnd::minimum_phase(0.35, 28), square(1024, 10, 87.3));
    let blip = |j: usize| (j as f32 - 347.0).cos() * 0.05 * (-0.5 * ((j as f32 - 347.0) / 2.5).powi(2)).exp();
    let mut samples: Vec<f32> =
        record(&front_end, &signal, NOISE).iter().enumerate().map(|(j, value)| value + blip(j)).collect();
    assert_edges(heap::Restorer::new(1024).unwrap().process_with(&mut samples, &OPEN).unwrap().edges(), &signal, 0.05);
    let rest: Vec<f64> = samples.iter().enumerate().map(|(j, value)| f64::from(value - blip(j))).collect();
    assert!(front_end.error(&signal, &rest) < 6e-3);
}

#[test]
fn one_edge_is_not_made_its_own_response() {
    let signal = Signal::stairs(1024, [(300.4, 1.0), (900.0, 0.0)]);
    let before = record(&FrontEnd::analogue(&resonance(0.3, 0.15)), &signal, NOISE)[..600].to_vec();
    let (mut samples, mut restorer) = (before.clone(), heap::Restorer::new(600).unwrap());
    let report = restorer.process_with(&mut samples, &OPEN).unwrap();
    assert_eq!((report.learn_error(), report.learnt()), (Some(LearnError::TooFewEdges), None));
    assert!(report.unexplained() && report.edges().len() == 1 && samples == before);
}

#[test]
fn edges_that_do_not_ring_are_measured_and_left() {
    let signal = curved(&mut seeded(3), 1024, 10);
    let before = record(&FrontEnd::gaussian(1.5), &signal, NOISE);
    let (mut samples, mut restorer) = (before.clone(), heap::Restorer::new(1024).unwrap());
    assert_edges(restorer.process_with(&mut samples, &OPEN).unwrap().edges(), &signal, 0.1);
    assert_eq!(samples, before);
}

#[test]
fn a_record_without_edges_comes_back_as_it_was() {
    for before in edgeless() {
        let mut samples = before.clone();
        assert_eq!(heap::Restorer::new(1024).unwrap().process_with(&mut samples, &OPEN).unwrap().edges(), []);
        assert_eq!(samples, before);
    }
}

#[test]
fn steps_of_five_times_the_noise_are_listed() {
    let signal = Signal::stairs(1024, [(150.3, 0.5), (330.8, 1.0), (490.1, 0.5), (700.6, 1.0), (860.5, 0.0)]);
    for (_, draw) in KINDS {
        let mut samples = record(&draw(&mut seeded(4)), &signal, 0.1);
        assert_edges(
            heap::Restorer::new(1024).unwrap().process_with(&mut samples, &OPEN).unwrap().edges(),
            &signal,
            1.5,
        );
    }
}

#[test]
fn a_known_response_resolves_a_serial_line_and_invents_nothing() {
    for front_end in [FrontEnd::linear_phase(0.33, 32), FrontEnd::minimum_phase(0.33, 32)] {
        let (signal, mut buffer) = (serial(&mut seeded(5), 1024, 4.03), [0.0; 128]);
        let (options, mut restorer) =
            (OPEN.step_response(response(&front_end, &mut buffer)), heap::Restorer::new(1024).unwrap());
        let mut samples = record(&front_end, &signal, NOISE);
        assert_edges(restorer.process_with(&mut samples, &options).unwrap().edges(), &signal, 0.01);
        assert!(front_end.error(&signal, &wide(&samples)) < 5e-3);
        for before in edgeless() {
            let mut samples = before.clone();
            assert_eq!(restorer.process_with(&mut samples, &options).unwrap().edges(), []);
            assert_eq!(samples, before);
        }
    }
}

#[test]
fn a_period_may_have_an_edge_at_its_seam_and_be_resampled() {
    let front_end = FrontEnd::minimum_phase(0.35, 28);
    let signal = Signal::stairs(800, (0..10).map(|k| (77.2 + 80.13 * f64::from(k), f64::from(k % 2))));
    let (options, mut restorer) =
        (RestorerOptions::new(Data::BandLimited, Ends::Periodic), heap::Restorer::new(800).unwrap());
    let (mut samples, mut fine) = (record(&front_end, &signal, NOISE), [0.0; 2400]);
    let positions: Vec<f32> =
        restorer.resample(&samples, &options, &mut fine).unwrap().edges().iter().map(|edge| edge.position).collect();
    assert!(
        positions.len() == 10 && (positions[9] - 3.0 * 798.37).abs() < 0.1 && signal.error(&fine, 1.0 / 3.0) < 8e-3
    );
    assert_edges(restorer.process_with(&mut samples, &options).unwrap().edges(), &signal, 0.03);
    assert!(signal.error(&samples, 1.0) < 6e-3);
}

#[test]
fn a_stream_learns_as_it_goes_whatever_its_chunks() {
    let (front_end, signal) = (FrontEnd::minimum_phase(0.35, 28), square(6000, 76, 76.83));
    let samples = record(&front_end, &signal, NOISE);
    let mut stream = heap::RestorerStream::with_capacity(1024, 64, 52).unwrap();
    let mut run = |samples: &[f32], chunk: usize, preview: bool| {
        let (mut clean, mut edges, mut sent) = (vec![0.0; samples.len() + 1024], Vec::new(), 0);
        stream.reset();
        assert!(!preview || stream.preview(samples).unwrap());
        for (index, input) in samples.chunks(chunk).enumerate() {
            assert!(stream.push(&[f32::NAN], &OPEN, &mut [0.0], drop).is_err());
            assert!(stream.push(input, &OPEN, &mut [], drop).is_err());
            sent += stream.push(input, &OPEN, &mut clean[sent..], |edge| edges.push(edge.position())).unwrap();
            assert_eq!(sent, (index * chunk + input.len()).saturating_sub(1023));
        }
        sent += stream.flush(&OPEN, &mut clean[sent..], |edge| edges.push(edge.position())).unwrap();
        clean.truncate(sent);
        assert_eq!(stream.report().method(), Method::Learnt);
        (clean, edges)
    };
    let (clean, edges) = run(&samples, 1000, false);
    assert_eq!(run(&samples, 7, false), (clean.clone(), edges.clone()));
    for (clean, edges) in [(clean, edges), run(&samples, 6000, true)] {
        assert!(
            edges.len() == 76
                && edges.iter().zip(signal.positions()).all(|(found, place)| (found - place).abs() < 0.03)
        );
        assert!(clean.len() == 6000 && front_end.error(&signal, &wide(&clean)) < 7e-3);
    }
    // It is shorter than a block.
    let (clean, edges) = run(&samples[..720], 100, false);
    assert!(edges.len() == 9 && clean.len() == 720 && front_end.error(&signal, &wide(&clean)) < 7e-3);
}

#[test]
fn bad_input_is_refused_and_arbitrary_input_stays_finite() {
    let (front_end, mut buffer) = (FrontEnd::minimum_phase(0.35, 28), [0.0; 128]);
    let (told, mut restorer) =
        (OPEN.step_response(response(&front_end, &mut buffer)), heap::Restorer::with_capacity(512, 8, 40).unwrap());
    let mut samples = vec![0.0; 512];
    assert!(restorer.process_with(&mut samples[1..], &OPEN).is_err());
    let points =
        RestorerOptions::new(Data::Points, Ends::Open).step_response(ungibbs::instrument::StepResponse::new(&[], 0.0));
    assert!(restorer.process_with(&mut samples, &points).is_err());
    for seed in 0..40 {
        let (levels, hold): (Vec<f32>, _) = (noisy(&mut seeded(seed), &[0.0; 512], 1.0), 1 + seed as usize);
        let arbitrary =
            |j: usize| levels[j / hold].powi(1 + 2 * (seed % 8) as i32) + levels[j] * (seed % 3) as f32 * 1e-3;
        for options in [OPEN, told] {
            let mut samples: Vec<f32> = (0..512).map(arbitrary).collect();
            let edges = restorer.process_with(&mut samples, &options).unwrap().edges();
            assert!(
                edges.is_sorted_by(|a, b| a.position <= b.position) && edges.iter().all(|edge| edge.height.is_finite())
            );
            assert!(samples.iter().all(|value| value.is_finite()));
        }
    }
}
