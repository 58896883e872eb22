//! Concentration edge detection on a Fourier series.

use ungibbs::edge::{ConcentrationOptions, Factor};
use ungibbs::transform::Series;
use ungibbs::{Edge, heap};

use crate::signals::{Signal, seeded};

fn series(signal: &Signal) -> heap::FourierSeries<f64> {
    let mut series = heap::FourierSeries::new(signal.len).unwrap();
    series.set_modes(&(0..signal.len / 2).map(|k| signal.mode(k)).collect::<Vec<_>>()).unwrap();
    series
}

#[test]
fn every_factor_concentrates_on_the_height() {
    let (signal, mut value) = (Signal::stairs(512, [(100.3, 1.5), (350.0, 0.0)]), [0.0; 2]);
    for factor in [Factor::Polynomial(1), Factor::Polynomial(3), Factor::Trigonometric, Factor::Exponential(6)] {
        let options = ConcentrationOptions::new().factor(factor);
        heap::Concentration::new(512)
            .unwrap()
            .evaluate(&Series::fourier(&series(&signal)), &[100.3, 230.0], &options, &mut value)
            .unwrap();
        assert!((value[0] - 1.5).abs() < 0.02 && value[1].abs() < 0.03, "{factor:?} {value:?}");
    }
}

#[test]
fn minmod_finds_the_jumps_with_no_threshold_given() {
    let (mut random, mut detector, mut slots) =
        (seeded(1), heap::Concentration::new(256).unwrap(), [Edge::default(); 8]);
    for _ in 0..20 {
        let signal = Signal::curved(&mut random, 256, &[30.3, 90.6, 150.2, 222.9], 2.0);
        let edges = detector
            .detect(&Series::fourier(&series(&signal)), &ConcentrationOptions::new(), &mut slots)
            .unwrap()
            .edges();
        let truth = signal.positions().into_iter().zip(signal.heights());
        assert!(
            edges.len() == 4
                && edges.iter().zip(truth).all(|(edge, (place, height))| (edge.position - place).abs() < 0.1
                    && (edge.height - height).abs() < 0.03),
            "{edges:?}"
        );
    }
}

#[test]
fn the_nonlinear_enhancement_keeps_jumps_above_its_threshold() {
    // (J^(1/Q)) / √M = 0.5 for M = 128.
    let (signal, mut slots) = (Signal::stairs(256, [(40.2, 1.0), (120.7, 0.7), (200.4, 0.0)]), [Edge::default(); 8]);
    let options = ConcentrationOptions::new().nonlinear(32.0, 2);
    let edges = heap::Concentration::new(256)
        .unwrap()
        .detect(&Series::fourier(&series(&signal)), &options, &mut slots)
        .unwrap()
        .edges();
    assert_eq!(edges.iter().map(|edge| edge.position.round()).collect::<Vec<_>>(), [40.0, 200.0]);
}

#[test]
fn cell_averages_are_refused() {
    let (series, mut detector) = (heap::FourierSeries::<f64>::new(16).unwrap(), heap::Concentration::new(16).unwrap());
    let options = ConcentrationOptions::new().data(ungibbs::Data::CellAverages);
    let error = detector.detect(&Series::fourier(&series), &options, &mut []).unwrap_err();
    assert!(error.to_string().contains("band-limited or points"));
}

#[test]
fn the_peaks_of_a_clean_square_wave_are_not_taken_for_its_noise() {
    for len in (96..200).step_by(2) {
        let quarter = len as f64 / 4.0;
        let signal = Signal::stairs(len, [0.0, 1.0, 2.0, 3.0].map(|index| ((index + 0.5) * quarter, index % 2.0)));
        let (mut detector, mut slots) = (heap::Concentration::new(len).unwrap(), [Edge::default(); 8]);
        let found = detector.detect(&Series::fourier(&series(&signal)), &ConcentrationOptions::new(), &mut slots);
        assert_eq!(found.unwrap().edges().len(), 4, "{len}");
    }
}

#[test]
fn the_largest_values_that_are_accepted_give_the_scaled_heights() {
    let options = ConcentrationOptions::new().factor(Factor::Polynomial(16)).nonlinear(1e-3, 1);
    let heights = |size: f32| {
        let modes: Vec<f32> = (0..72).map(|k| size * (1.1 * k as f32).cos()).collect();
        let (series, mut slots) =
            (Series::polynomial(ungibbs::transform::Basis::Chebyshev, &modes), [Edge::default(); 4]);
        let found = heap::Concentration::new(72).unwrap().detect(&series, &options, &mut slots).ok()?;
        Some(found.edges().iter().map(|edge| edge.height / size).collect::<Vec<f32>>())
    };
    let largest = (100..128).rev().find_map(|power| heights(2.0_f32.powi(power))).unwrap();
    assert!(!largest.is_empty() && Some(&largest) == heights(1.0).as_ref(), "{largest:?}");
}
