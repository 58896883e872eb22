//! The tracker.

use ungibbs::instrument::{Data, Ends, RestorerOptions, StepResponse, Tracker};
use ungibbs::{Edge, Error};

use crate::front_ends::{FrontEnd, KINDS, curved, resonance, serial};
use crate::signals::{noisy, seeded};
use crate::{NOISE, assert_edges, edgeless, record, response, square, wide};

/// The output without the latency, the edges, and the count of those that were not explained.
fn track(response: StepResponse<'_, f32>, samples: &[f32]) -> (Vec<f32>, Vec<Edge<f32>>, u32) {
    let (mut tracker, mut edges) = (Tracker::<f32>::new(response), Vec::new());
    let (mut values, mut rest) = (samples.to_vec(), vec![0.0; tracker.latency()]);
    assert!(tracker.latency() as f32 <= response.span());
    tracker.process(&mut values, |edge| edges.push(edge)).unwrap();
    tracker.flush(&mut rest, |edge| edges.push(edge)).unwrap();
    let whole = edges.iter().map(|found| {
        let mut edge = found.edge();
        edge.position = found.position() as f32;
        edge
    });
    (values.into_iter().chain(rest).skip(tracker.latency()).collect(), whole.collect(), tracker.unexplained_count())
}

#[test]
fn it_reaches_the_noise_behind_any_front_end() {
    let (mut random, mut buffer) = (seeded(1), [0.0; 140]);
    for ((name, draw), noise) in KINDS.into_iter().cycle().zip([1e-4, 1e-3, 1e-2].repeat(5)) {
        let (front_end, signal) = (draw(&mut random), curved(&mut random, 1024, 10));
        let (clean, edges, _) = track(response(&front_end, &mut buffer), &record(&front_end, &signal, noise));
        assert_edges(&edges, &signal, 0.02 + 25.0 * noise);
        let error = front_end.error(&signal, &wide(&clean));
        // A resonance has twice the error in its table, and its slow rise leaves fewer samples for the slopes.
        assert!(error < 5.0 * noise + if name == "resonance" { 8e-3 } else { 3e-3 }, "{name}, {noise}: {error}");
    }
}

#[test]
fn it_follows_a_serial_line_even_from_the_middle() {
    for front_end in [FrontEnd::linear_phase(0.33, 32), FrontEnd::minimum_phase(0.33, 32)] {
        let (signal, mut buffer) = (serial(&mut seeded(2), 2048, 4.03), [0.0; 128]);
        let (response, samples) = (response(&front_end, &mut buffer), record(&front_end, &signal, NOISE));
        let (clean, edges, _) = track(response, &samples);
        assert_edges(&edges, &signal, 0.015);
        assert!(front_end.error(&signal, &wide(&clean)) < 6e-3);

        let late = track(response, &samples[500..]).1.into_iter().filter(|edge| edge.position > 500.0).count();
        assert_eq!(late, signal.positions().into_iter().filter(|&place| place > 1000.0).count());
    }
}

#[test]
fn a_table_that_is_one_percent_too_wide_still_serves() {
    let (mut random, mut buffer, mut found) = (seeded(3), [0.0; 140], 0);
    for (_, draw) in KINDS.into_iter().cycle().take(20) {
        let (front_end, signal) = (draw(&mut random), curved(&mut random, 1024, 10));
        let step: Vec<f32> = (-240..400).map(|k| front_end.step(f64::from(k) / 8.0 / 1.01) as f32).collect();
        let samples = record(&front_end, &signal, NOISE);
        let (clean, edges, _) = track(StepResponse::from_samples(&step, 8.0, &mut buffer).unwrap(), &samples);
        assert!(edges.iter().all(|edge| signal.distance(edge.position.into()) < 0.1));
        assert!(front_end.error(&signal, &wide(&clean)) <= front_end.error(&signal, &wide(&samples)));
        found += edges.len();
    }
    assert!(found >= 198, "{found} of 200");
}

#[test]
fn a_wrong_response_changes_nothing_and_says_so() {
    let (mut buffer, signal) = ([0.0; 128], curved(&mut seeded(4), 1024, 10));
    let response = response(&FrontEnd::minimum_phase(0.35, 32), &mut buffer);
    for other in [FrontEnd::linear_phase(0.35, 32), FrontEnd::gaussian(0.7), FrontEnd::analogue(&resonance(0.3, 0.15))]
    {
        let samples = record(&other, &signal, NOISE);
        let (clean, edges, unexplained) = track(response, &samples);
        assert!(clean == samples && edges.is_empty() && unexplained >= 8, "{edges:?}, {unexplained}");
    }
    for samples in edgeless() {
        let (clean, edges, _) = track(response, &samples);
        assert!(clean == samples && edges.is_empty());
    }
}

#[test]
fn blocks_single_samples_and_integers_agree_and_bad_samples_are_skipped() {
    let (front_end, mut buffer) = (FrontEnd::minimum_phase(0.35, 32), [0.0; 128]);
    let (response, signal) = (response(&front_end, &mut buffer), square(1024, 10, 87.3));
    let counts: Vec<u16> =
        record(&front_end, &signal, NOISE).iter().map(|value| (value * 3000.0 + 40_000.0) as u16).collect();
    let (mut single, mut blocks, mut expected) =
        (Tracker::<f32>::new(response), Tracker::<f32>::new(response), Vec::new());
    for &count in &counts {
        assert!(matches!(single.push(f32::NAN), Err(Error::NotANumber { .. })) && single.push(3e38).is_err());
        expected.push(single.push(count).unwrap().0);
    }
    let mut in_place = counts.clone();
    for block in in_place.chunks_mut(37) {
        let mut spoilt = [1.0, f32::INFINITY];
        assert!(matches!(blocks.process(&mut spoilt, drop), Err(Error::Infinite { index: 1, .. })) && spoilt[0] == 1.0);
        blocks.process(block, drop).unwrap();
    }
    assert_eq!(in_place, expected);
    let values: Vec<f64> =
        expected[single.latency()..].iter().map(|&count| (f64::from(count) - 40_000.0) / 3000.0).collect();
    assert!(front_end.error(&signal, &values) < 6e-3);

    blocks.reset();
    let mut signed: Vec<i16> = counts.iter().map(|&count| (i32::from(count) - 40_000) as i16).collect();
    blocks.process(&mut signed, drop).unwrap();
    let values: Vec<f64> = signed[blocks.latency()..].iter().map(|&count| f64::from(count) / 3000.0).collect();
    assert!(front_end.error(&signal, &values) < 6e-3);
}

#[test]
fn a_response_that_is_bad_or_too_long_is_refused() {
    let mut buffer = [0.0; 128];
    assert!(Tracker::<f32>::new(StepResponse::new(&[0.5; 20], 0.0)).push(0.0).is_err());
    let response = response(&FrontEnd::linear_phase(0.35, 32), &mut buffer);
    assert!(matches!(Tracker::<f32, 64>::new(response).push(0.0), Err(Error::TooShort { len: 64, .. })));
}

#[test]
fn wild_input_stays_finite_and_it_recovers() {
    let (front_end, mut buffer) = (FrontEnd::minimum_phase(0.35, 32), [0.0; 128]);
    let (response, signal) = (response(&front_end, &mut buffer), square(4096, 40, 97.3));
    let good = record(&front_end, &signal, NOISE);
    for seed in 0..40 {
        let levels: Vec<f32> = noisy(&mut seeded(seed), &[0.0; 512], 1.0);
        let arbitrary = (0..512).map(|j| levels[j / (1 + seed as usize % 9)].powi(1 + 2 * (seed % 5) as i32));
        let (clean, edges, _) = track(response, &arbitrary.chain(good.iter().copied()).collect::<Vec<f32>>());
        assert!(clean.iter().all(|value| value.is_finite()) && edges.is_sorted_by(|a, b| a.position <= b.position));
        assert_eq!(edges.iter().filter(|edge| edge.position > 512.0 + 2000.0).count(), 20);
    }
}

#[test]
fn a_response_that_rises_in_two_stages_does_not_feed_on_itself() {
    let stages = |time: f32| 0.2 * time.clamp(0.0, 1.0) + 0.8 * (time - 6.0).clamp(0.0, 1.0);
    let (step, mut buffer): (Vec<f32>, _) = ((0..64).map(|k| stages(k as f32 / 8.0)).collect(), [0.0; 96]);
    let mut tracker = Tracker::<f32>::new(StepResponse::from_samples(&step, 8.0, &mut buffer).unwrap());
    let mut samples: Vec<f32> = (0..2000).map(|j| stages(j as f32 - 11.55) - stages(j as f32 - 75.4)).collect();
    tracker.process(&mut samples, drop).unwrap();
    assert!(samples.iter().all(|value| (0.0..=1.0).contains(value)) && tracker.noise() < 1e-3, "{tracker:?}");
}

#[test]
fn a_response_that_outlasts_the_rings_is_refused_before_the_first_sample() {
    let table: Vec<f32> = (0..200).map(|j| if j < 20 { 0.0 } else { 1.0 }).collect();
    let response = StepResponse::new(&table, 1e-3);
    let mut short = Tracker::<f32, 128>::new(response);
    assert!(
        matches!(short.check(), Err(ungibbs::Error::TooShort { .. })) && short.push(0.0).err() == short.check().err()
    );
    assert_eq!(Tracker::<f32, 256>::new(response).check(), Ok(()));
}

#[test]
fn exact_data_and_an_exact_table_give_small_uncertainties() {
    let table = [0.0, 0.0, 0.0, 0.0, 0.4, 1.0, 1.3, 1.1, 0.9, 1.0, 1.0, 1.0, 1.0];
    let response = StepResponse::new(&table, 0.0);
    let samples: Vec<f32> = (0..300).map(|j| response.at(j as f32 - 100.3) - response.at(j as f32 - 200.8)).collect();
    let (mut tracker, mut values, mut edges) = (Tracker::<f32>::new(response), samples, Vec::new());
    tracker.process(&mut values, |edge| edges.push(edge)).unwrap();
    assert_eq!(edges.len(), 2);
    for (edge, place) in edges.iter().zip([100.3, 200.8]) {
        assert!((edge.position() - place).abs() < 1e-3 && edge.edge().position_uncertainty < 1e-3, "{edge:?}");
    }
    let truth = |j: usize| f32::from((101..=200).contains(&j));
    assert!(values[tracker.latency()..].iter().enumerate().all(|(j, value)| (value - truth(j)).abs() < 1e-3));
}

#[test]
fn the_latency_of_a_table_that_is_no_step_stays_within_its_length() {
    for value in [3.0, -1e30, f32::NAN] {
        assert!((28..=28 + 50).contains(&Tracker::<f32>::new(StepResponse::new(&[value; 100], 0.0)).latency()));
    }
}

#[test]
fn the_noise_of_rounded_counts_is_measured() {
    let table = [0.0, 0.0, 0.0, 0.0, 0.4, 1.0, 1.3, 1.1, 0.9, 1.0, 1.0, 1.0, 1.0];
    for noise in [0.7, 1.0, 2.0] {
        let mut counts: Vec<f32> =
            noisy::<f32>(&mut seeded(1), &[1000.0; 8000], noise).iter().map(|x| x.round()).collect();
        let deviation = (counts.iter().map(|count| (count - 1000.0).powi(2)).sum::<f32>() / 8000.0).sqrt();
        let mut tracker = Tracker::<f32>::new(StepResponse::new(&table, 1e-3));
        tracker.process(&mut counts, |edge| panic!("{edge:?}")).unwrap();
        assert!((0.7..1.3).contains(&(tracker.noise() / deviation)), "{noise}: {tracker:?}");
    }
}

#[test]
fn a_load_cell_loses_its_overshoot_at_any_period() {
    for period in [6.0, 10.0, 14.0, 17.0, 20.0, 25.0, 30.0] {
        let turn = std::f32::consts::TAU / period;
        let decay = 0.05 * turn;
        let step = |t: f32| {
            if t < 0.0 { 0.0 } else { 1.0 - (-decay * t).exp() * ((turn * t).cos() + 0.05 * (turn * t).sin()) }
        };
        let poles = [ungibbs::Complex::new(-decay, turn), ungibbs::Complex::new(-decay, -turn)];
        let mut buffer = vec![0.0; 2048];
        let response = StepResponse::from_poles(&poles, &[], &mut buffer).unwrap();
        let exact: Vec<f64> = (0..3000).map(|j| (step(j as f32 - 300.4) - step(j as f32 - 1600.7)).into()).collect();
        let samples: Vec<f32> = noisy(&mut seeded(1), &exact, NOISE);

        let mut tracked = samples.clone();
        ungibbs::heap::Tracker::new(response).unwrap().process(&mut tracked, drop).unwrap();
        let mut restored = samples;
        let options = RestorerOptions::new(Data::BandLimited, Ends::Open).step_response(response);
        ungibbs::heap::Restorer::new(3000).unwrap().process_with(&mut restored, &options).unwrap();
        let overshoot =
            [tracked, restored].map(|values| values.iter().fold(0.0_f32, |most, x| most.max(x - 1.0).max(-x)));
        assert!(overshoot[0] < 0.04 && overshoot[1] < 0.01, "{period}: {overshoot:?}");
    }
}
