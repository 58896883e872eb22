//! Step responses of known filters, against closed forms and direct sums.

use std::f64::consts::PI;

use ungibbs::instrument::StepResponse;
use ungibbs::{Complex, Error};

use crate::front_ends::{FrontEnd, KINDS, butterworth, resonance};
use crate::response;
use crate::signals::seeded;

fn distance(found: impl Fn(f64) -> f64, front_end: &FrontEnd) -> f64 {
    (-300..500).map(|k| f64::from(k) / 10.0).map(|t| (found(t) - front_end.step(t)).abs()).fold(0.0, f64::max)
}

#[test]
fn taps_give_their_running_sum() {
    for (name, draw) in KINDS {
        let (front_end, mut buffer) = (draw(&mut seeded(1)), [0.0; 160]);
        let response = response(&front_end, &mut buffer);
        let error = distance(|t| response.at(t as f32).into(), &front_end);
        // Splines round the corner at which a resonance starts.
        assert!(error < if name == "resonance" { 3e-3 } else { 2e-3 } && response.check().is_ok(), "{name}: {error}");
    }
}

#[test]
fn poles_give_their_partial_fractions() {
    let (poles, mut buffer) = (butterworth(6, 0.2), [0.0; 160]);
    let response = StepResponse::from_poles(&poles, &[], &mut buffer).unwrap();
    assert!(distance(|t| response.at(t), &FrontEnd::analogue(&poles)) < 3e-4);

    // (1 + 5s) / ((1 + 2s)(1 + s)) has no delay but -2, and the step response 1 + 3 exp(-t/2) - 4 exp(-t).
    let response = StepResponse::from_poles(&[(-0.5).into(), (-1.0).into()], &[(-0.2).into()], &mut buffer).unwrap();
    for t in [3.0, 5.0, 9.0_f64] {
        assert!((response.at(t + 2.0) - (1.0 + 3.0 * (-t / 2.0).exp() - 4.0 * (-t).exp())).abs() < 3e-3);
    }
}

#[test]
fn a_table_may_have_any_offset_scale_and_delay() {
    let (front_end, mut buffer) = (FrontEnd::minimum_phase(0.3, 24), [0.0; 128]);
    let values: Vec<f64> = (0..200).map(|k| 7.0 - 2.0 * front_end.step(f64::from(k) / 4.0 - 13.1)).collect();
    let response = StepResponse::from_samples(&values, 4.0, &mut buffer).unwrap();
    assert!(distance(|t| response.at(t), &front_end) < 5e-4);
}

#[test]
fn the_figures_are_those_of_the_textbook() {
    let mut buffer = [0.0; 256];
    let response = StepResponse::from_poles(&resonance(0.3, 0.1), &[], &mut buffer).unwrap();
    assert!((response.overshoot() - (-PI * 0.3 / 0.91_f64.sqrt()).exp()).abs() < 1e-3 && response.preshoot() < 2e-3);

    // A resistor and a capacitor: the edge of the same area is one time constant after the start.
    let response = StepResponse::from_poles(&[(-0.25).into()], &[], &mut buffer).unwrap();
    assert!((response.rise_time() - 4.0 * 9.0_f64.ln()).abs() < 0.03);
    assert!((response.settling_time(0.01) - 4.0 * (100.0_f64.ln() - 1.0)).abs() < 0.05);
}

#[test]
fn the_edge_of_the_same_area_may_lie_before_the_rise() {
    // (1 + 12s) / (1 + 2s)² makes a step 1 + (2.5t - 1) exp(-t / 2), with a mean delay of 4 - 12.
    let (poles, zeros, mut buffer) = ([(-0.5).into(); 2], [(-1.0 / 12.0).into()], [0.0; 256]);
    let response = StepResponse::from_poles(&poles, &zeros, &mut buffer).unwrap();
    assert_eq!(response.check(), Ok(()));
    assert!((response.at(8.0 + 6.0_f64) - (1.0 + 14.0 * (-3.0_f64).exp())).abs() < 1e-3);
}

#[test]
fn what_is_not_a_low_pass_is_refused_and_nothing_is_written() {
    let mut buffer = [7.0; 100];
    let mut message = |make: &dyn Fn(&mut [f64]) -> Option<Error>| make(&mut buffer).unwrap().to_string();
    assert!(message(&|buffer| StepResponse::from_taps(&[1.0, -1.0], 4, buffer).err()).contains("low-pass"));
    assert!(message(&|buffer| StepResponse::from_taps(&[1.0], 0, buffer).err()).contains("decimation"));
    assert!(message(&|buffer| StepResponse::from_taps(&[1.0, f64::NAN], 1, buffer).err()).contains("index 1"));
    assert!(message(&|buffer| StepResponse::from_poles(&[0.1.into()], &[], buffer).err()).contains("left half"));
    assert!(
        message(&|buffer| StepResponse::from_poles(&[Complex::new(-1.0, 1.0)], &[], buffer).err()).contains("pairs")
    );
    assert!(message(&|buffer| StepResponse::from_poles(&[(-0.02).into()], &[], buffer).err()).contains("settle"));
    assert!(
        message(&|buffer| StepResponse::from_taps(&[[9.0; 16], [-8.0; 16]].concat(), 8, buffer).err())
            .contains("4 times")
    );
    assert_eq!(buffer, [7.0; 100]);
    assert!(StepResponse::new(&[0.5; 20], 0.0).check().is_err());
}
