//! Cell averages and point values.

use ungibbs::Dering;
use ungibbs::dering::{Data, Ends, Options, Treatment};

use crate::signals::{Signal, noisy, seeded};
use crate::{assert_positions, assert_restores, treat};

#[test]
fn a_jump_is_placed_inside_its_cell() {
    let mut random = seeded(1);
    for _ in 0..40 {
        let signal = Signal::typical(&mut random, 128, 4);
        let options = Options::new(Data::CellAverages, Ends::Periodic);
        assert_restores(&signal, signal.cell_averages(), &options, 1e-5, 1e-4);
    }
}

#[test]
fn edges_are_found_in_a_coarse_and_noisy_capture() {
    let signal = Signal::stairs(1000, (0..10).map(|i| (50.3 + 97.0 * f64::from(i), 20.2 * f64::from(i % 2))));
    let gaps: Vec<f64> = signal.positions().iter().map(|position| position.floor() + 0.5).collect();
    for noise in [0.0, 0.2, 1.0] {
        let before: Vec<f32> =
            noisy::<f32>(&mut seeded(2), &signal.points(), noise).iter().map(|value| value.round()).collect();
        let mut after = before.clone();
        assert_positions(&treat(&mut after, &Options::new(Data::Points, Ends::Open)), &gaps, 0.2);
        assert_eq!(after, before);
    }
}

#[test]
fn a_slow_rise_is_one_edge_and_a_spike_is_none() {
    let mut samples: Vec<f64> = (0..100).map(|j| (f64::from(j - 40) / 4.0).clamp(0.0, 1.0)).collect();
    samples[70] = 3.0;
    let edges = treat(&mut samples, &Options::new(Data::Points, Ends::Open));
    assert_positions(&edges, &[42.0], 1e-9);
    assert!((edges[0].height - 1.0).abs() < 1e-9);
}

#[test]
fn points_are_interpolated_without_ringing() {
    // Jumps in the middle of their gaps, which is where point values put them.
    let signal = Signal::curved(&mut seeded(3), 128, &[20.5, 50.5, 77.5, 110.5], 3.0);
    let (mut dering, mut fine) = (Dering::<f64, 128>::new(), [0.0; 640]);
    let report = dering.resample(&signal.points(), &Options::new(Data::Points, Ends::Periodic), &mut fine).unwrap();
    assert_positions(report.edges(), &[102.5, 252.5, 387.5, 552.5], 0.1);
    assert!(signal.error(&fine, 0.2) < 1e-6);
}

#[test]
fn steps_of_five_times_the_noise_are_found_among_outliers() {
    let mut complete = 0;
    let signal = Signal::stairs(1000, [(150.5, 5.0), (390.5, 10.0), (610.5, 5.0), (840.5, 0.0)]);
    for (seed, data) in (0..20).zip([Data::Points, Data::CellAverages].into_iter().cycle()) {
        let mut samples: Vec<f64> = noisy(&mut seeded(seed), &signal.points(), 1.0);
        // Lone outliers, and some in pairs.
        for index in (17..1000).step_by(37).chain((18..1000).step_by(185)).filter(|_| seed >= 10) {
            samples[index] += if index % 5 < 3 { 40.0 } else { -25.0 };
        }
        let edges = treat(&mut samples, &Options::new(data, Ends::Open));
        assert!(
            edges.iter().all(|edge| signal.distance(edge.position) < 3.0 && (edge.height.abs() - 5.0).abs() < 2.5),
            "{edges:?}"
        );
        complete += usize::from(edges.len() == 4);
    }
    assert!(complete >= 18, "{complete} of 20");
    let mut noise: Vec<f64> = noisy(&mut seeded(1), &[0.0; 50_000], 1.0);
    assert_positions(&treat(&mut noise, &Options::new(Data::Points, Ends::Open)), &[], 0.0);
}

#[test]
fn a_slow_transition_is_one_edge_even_if_the_rows_come_in_pairs() {
    let places: Vec<f64> = (0..10).map(|k| 70.3 + 131.7 * f64::from(k)).collect();
    for (rise, times, noise) in [(10.0, 2, 0.0), (10.0, 2, 0.01), (18.0, 2, 0.02), (12.0, 3, 0.01), (14.0, 1, 0.02)] {
        let level = |t: f64| {
            places
                .iter()
                .zip([1.0, -1.0].repeat(5))
                .map(|(x, sign)| sign * (0.5 + (t - x) / rise).clamp(0.0, 1.0))
                .sum()
        };
        let once: Vec<f64> =
            (0..1400 / times).map(|run| level((run * times) as f64 + (times - 1) as f64 / 2.0)).collect();
        let mut samples: Vec<f64> =
            noisy::<f64>(&mut seeded(4), &once, noise).into_iter().flat_map(|value| vec![value; times]).collect();
        let edges = treat(&mut samples, &Options::new(Data::Points, Ends::Open));
        assert_positions(&edges, &places, 1.0);
        assert!(edges.iter().all(|edge| (edge.height.abs() - 1.0).abs() < 0.15), "{edges:?}");
    }
}

#[test]
fn a_ringing_side_is_not_continued_up_to_its_edge() {
    for (period, damping) in [(2.5, 0.15), (3.0, 0.15), (4.0, 0.15), (12.0, 0.15), (3.0, 0.4), (4.0, 0.4), (12.0, 0.4)]
    {
        let turn = std::f64::consts::TAU / period;
        let step = |t: f64| 1.0 - (-damping * turn * t).exp() * ((turn * t).cos() + damping * (turn * t).sin());
        let peak = step(period / 2.0);
        for phase in 0..20 {
            let at = |x: f64| step((x - 40.0 - f64::from(phase) / 20.0).max(0.0));
            let points: Vec<f64> = (0..128).map(|j| at(f64::from(j))).collect();
            let mean = |j: i32| (0..64).map(|k| at(f64::from(j) + (f64::from(k) - 31.5) / 64.0)).sum::<f64>() / 64.0;
            let averages: Vec<f64> = (0..128).map(mean).collect();
            let error = |values: &[f64]| values.iter().zip(&points).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);

            let mut dering = Dering::<f64, 128>::new();
            let mut output = averages.clone();
            dering.process_with(&mut output, &Options::new(Data::CellAverages, Ends::Open)).unwrap();
            assert!(output.iter().all(|value| (-0.02..peak + 0.03).contains(value)), "{period} {damping} {phase}");
            // A rise within one cell that then settles fast cannot be told from a jump, and is made sharp.
            assert!(error(&output) < error(&averages) + 0.03 || damping > 0.3, "{period} {phase}");

            for (data, samples) in [(Data::CellAverages, &averages), (Data::Points, &points)] {
                let mut fine = [0.0; 8 * 127 + 1];
                dering.resample(samples, &Options::new(data, Ends::Open), &mut fine).unwrap();
                assert!(fine.iter().all(|value| (-0.02..peak + 0.2).contains(value)), "{period} {damping} {phase}");
            }
        }
    }
}

#[test]
fn the_report_says_when_averages_were_made_sharp() {
    let signal = Signal::typical(&mut seeded(1), 128, 4);
    let mut dering = Dering::<f64, 128>::new();
    let options = Options::new(Data::CellAverages, Ends::Periodic);
    let report = dering.process_with(&mut signal.cell_averages(), &options).unwrap();
    assert!(report.corrected() && report.treatments() == [Treatment::Sharpened; 4]);

    let mut slow: Vec<f64> = (0..128).map(|j| (f64::from(j - 40) / 4.0).clamp(0.0, 1.0)).collect();
    let report = dering.process_with(&mut slow, &Options::new(Data::CellAverages, Ends::Open)).unwrap();
    assert!(!report.corrected() && report.treatments() == [Treatment::Left]);
}

#[test]
fn a_jump_in_the_middle_of_a_cell_is_listed_once() {
    for seed in 0..200 {
        let starts = [20.0 + 2e-4 * (seed as f64 - 100.0), 57.0 - 3e-4 * (seed as f64 - 100.0), 100.3];
        let signal = Signal::curved(&mut seeded(seed), 128, &starts, 2.0);
        let edges = treat(&mut signal.cell_averages(), &Options::new(Data::CellAverages, Ends::Periodic));
        assert_positions(&edges, &starts, 1e-3);
    }
}
