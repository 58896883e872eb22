//! No correction adds overshoot, whatever the filter.

use ungibbs::dering::{Data, Ends};
use ungibbs::instrument::{RestorerOptions, StepResponse};
use ungibbs::{Complex, heap};

use crate::front_ends::{FrontEnd, butterworth, curved};
use crate::signals::seeded;
use crate::{NOISE, record, response, wide};

/// What the restorer and the tracker make of the `samples` with this `response`.
fn corrected(response: StepResponse<'_, f32>, samples: &[f32]) -> [Vec<f32>; 2] {
    let (mut restored, options) = (samples.to_vec(), RestorerOptions::new(Data::BandLimited, Ends::Open));
    heap::Restorer::new(samples.len()).unwrap().process_with(&mut restored, &options.step_response(response)).unwrap();
    let (mut tracker, mut tracked) = (heap::Tracker::new(response).unwrap(), samples.to_vec());
    let mut rest = vec![0.0; tracker.latency()];
    tracker.process(&mut tracked, drop).unwrap();
    tracker.flush(&mut rest, drop).unwrap();
    [restored, tracked.into_iter().chain(rest).skip(tracker.latency()).collect()]
}

/// The poles of a resonance at 0.8 cycles a sample, which is over within two samples.
const FAST: [Complex<f32>; 2] = [Complex::new(-2.5, 5.0), Complex::new(-2.5, -5.0)];

/// Its step response.
fn fast(time: f32) -> f32 {
    if time < 0.0 { 0.0 } else { 1.0 - (-2.5 * time).exp() * ((5.0 * time).cos() + 0.5 * (5.0 * time).sin()) }
}

#[test]
fn ringing_between_the_samples_is_not_put_on_them() {
    let mut buffer = [0.0; 128];
    let response = StepResponse::from_poles(&FAST, &[], &mut buffer).unwrap();
    let beyond = |values: &[f32]| values.iter().fold(0.0, |most: f32, value| most.max(value - 1.0).max(-value));
    for place in (0..40).map(|k| 100.0 + k as f32 / 40.0) {
        let samples: Vec<f32> = (0..200).map(|j| fast(j as f32 - place)).collect();
        assert!(corrected(response, &samples).iter().all(|values| beyond(values) <= beyond(&samples)), "{place}");
    }
}

#[test]
fn a_response_that_rises_slowly_does_no_harm() {
    let (mut random, mut buffer) = (seeded(1), [0.0; 400]);
    for (order, corner) in [(6, 0.075), (6, 0.05), (8, 0.05), (6, 0.035), (6, 0.025), (1, 0.02)].repeat(3) {
        let (front_end, signal) = (FrontEnd::analogue(&butterworth(order, corner)), curved(&mut random, 1024, 10));
        let samples = record(&front_end, &signal, NOISE);
        let (mut learnt, error) = (samples.clone(), |values: &[f32]| front_end.error(&signal, &wide(values)));
        heap::Restorer::new(1024).unwrap().process(&mut learnt).unwrap();
        let [restored, tracked] = corrected(response(&front_end, &mut buffer), &samples);
        let errors = [&samples, &restored, &tracked, &learnt].map(|values| error(values));
        assert!(errors.iter().all(|&error| error < errors[0] + 3.0 * NOISE), "{order}, {corner}: {errors:?}");
        assert!(corner < 0.06 || errors[1] < 10.0 * NOISE);
    }
}

#[test]
fn an_inner_step_of_a_staircase_gains_no_overshoot() {
    let mut buffer = [0.0; 128];
    let response = StepResponse::from_poles(&FAST, &[], &mut buffer).unwrap();
    let inner = |values: &[f32]| values[201..260].iter().fold(2.0, |most: f32, &value| most.max(value));
    for place in (0..40).map(|k| 200.0 + k as f32 / 40.0) {
        let samples: Vec<f32> =
            (0..400).map(|j| [100.3, place, 300.6].map(|x| fast(j as f32 - x)).iter().sum()).collect();
        // What is left is the error of a table that fits exactly.
        assert!(inner(&corrected(response, &samples)[0]) < inner(&samples) + 3e-3, "{place}");
    }
}
