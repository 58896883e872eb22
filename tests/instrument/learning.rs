//! Learning a response, and declining to.

use ungibbs::dering::{Data, Ends};
use ungibbs::heap;
use ungibbs::instrument::{LearnError, Learner, RestorerOptions};

use crate::front_ends::{FrontEnd, KINDS, curved, resonance};
use crate::signals::{Signal, seeded};
use crate::{NOISE, edgeless, record, square};

fn distance(response: ungibbs::instrument::StepResponse<'_, f32>, front_end: &FrontEnd) -> f64 {
    // The response's area, and so its time 0, is known only to a few hundredths of a sample.
    let delay =
        (f64::from(response.at(0.0)) - front_end.step(0.0)) / (10.0 * (front_end.step(0.05) - front_end.step(-0.05)));
    assert!(delay.abs() < 0.05, "{delay}");
    let times = (-100..300).map(|k| f64::from(k) * 0.3);
    times.map(|t| (f64::from(response.at((t - delay) as f32)) - front_end.step(t)).abs()).fold(0.0, f64::max)
}

#[test]
fn ten_edges_show_any_front_end_in_32_kilobytes() {
    assert!(size_of::<Learner<f32>>() <= 32_000);
    let (mut random, mut learner) = (seeded(1), Learner::<f32>::new());
    for (name, draw) in KINDS {
        let front_end = draw(&mut random);
        learner.reset();
        learner.observe(&record(&front_end, &curved(&mut random, 1024, 10), NOISE)).unwrap();
        let response = learner.learn().unwrap();
        let error = distance(response, &front_end);
        assert!(error < 1e-2 && response.uncertainty() < 5e-3, "{name}: {error}");
    }
}

#[test]
fn edges_add_up_over_records_that_have_too_few() {
    let (front_end, mut random) = (FrontEnd::minimum_phase(0.35, 28), seeded(2));
    let mut learner = Learner::<f32>::new();
    for count in 1..=5 {
        learner.observe(&record(&front_end, &curved(&mut random, 400, 2), NOISE)).unwrap();
        assert_eq!(learner.edge_count(), 2 * count);
        assert!(count > 1 || learner.learn() == Err(LearnError::TooFewEdges));
        _ = learner.learn();
    }
    assert!(distance(learner.response().unwrap(), &front_end) < 1e-2);
}

#[test]
fn the_table_grows_with_the_ringing() {
    let mut spans = Vec::new();
    for front_end in [FrontEnd::linear_phase(0.4, 16), FrontEnd::minimum_phase(0.42, 120)] {
        let mut learner = heap::Learner::new().unwrap();
        learner.observe(&record(&front_end, &square(3000, 14, 201.37), NOISE)).unwrap();
        let response = learner.learn().unwrap();
        assert!(distance(response, &front_end) < 5e-3);
        spans.push(response.span());
    }
    assert!(spans[0] < 52.0 && spans[1] > 60.0, "{spans:?}");
}

#[test]
fn the_slow_part_settles_behind_a_slow_resonance_and_behind_ringing_that_outlasts_the_half_period() {
    let slow = (FrontEnd::analogue(&resonance(0.25, 0.1)), square(2048, 20, 97.3));
    for (front_end, signal) in [slow, (FrontEnd::minimum_phase(0.47, 160), square(2048, 58, 33.34))] {
        let (mut samples, mut restorer) = (record(&front_end, &signal, NOISE), heap::Restorer::new(2048).unwrap());
        let edges =
            restorer.process_with(&mut samples, &RestorerOptions::new(Data::BandLimited, Ends::Open)).unwrap().edges();
        let height = edges.iter().map(|edge| edge.height.abs()).sum::<f32>() / signal.pieces.len() as f32;
        assert!((height - 1.0).abs() < 1e-2, "{height}");
    }
}

#[test]
fn edges_that_share_no_response_teach_nothing() {
    let mut learner = Learner::<f32>::new();
    for k in 0..8 {
        let front_end = FrontEnd::analogue(&resonance(0.25, 0.09 + 0.025 * f64::from(k)));
        let signal = Signal::stairs(400, [(100.3 + 0.37 * f64::from(k), 1.0), (399.0, 0.0)]);
        learner.observe(&record(&front_end, &signal, NOISE)[60..200]).unwrap();
    }
    assert_eq!((learner.edge_count(), learner.learn().err()), (8, Some(LearnError::EdgesDiffer)));
    assert_eq!(learner.response(), None);
    for samples in edgeless() {
        learner.reset();
        learner.observe(&samples).unwrap();
        assert_eq!(learner.learn().err(), Some(LearnError::TooFewEdges));
    }
}
