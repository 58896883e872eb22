//! The sawtooth reconstruction of several jumps.

use rand::Rng;
use ungibbs::filter::Exponential;
use ungibbs::reconstruct::SawtoothOptions;
use ungibbs::{Complex, Data, Edge, heap};

use crate::signals::{Signal, seeded, spaced};

/// The largest error of a position as a share of the period, and the mean error of the values.
fn errors(len: usize, slopes: bool) -> [f64; 2] {
    let scale = len as f64 / 256.0;
    let mut signal = Signal::curved(&mut seeded(1), 256, &[30.3, 100.6, 190.2], 3.0);
    signal.len = len;
    signal.pieces.iter_mut().for_each(|piece| (piece.start, piece.pace) = (piece.start * scale, piece.pace / scale));
    let (mut series, mut sawtooth, mut values) =
        (heap::FourierSeries::new(len).unwrap(), heap::Sawtooth::new(len).unwrap(), vec![0.0; len]);
    series.set_modes(&(0..len / 2).map(|k| signal.mode(k)).collect::<Vec<_>>()).unwrap();
    let (options, mut slots) = (SawtoothOptions::new(Data::BandLimited).slope_jumps(slopes), [Edge::default(); 3]);
    let edges = sawtooth.locate(&series, &options, &mut slots).unwrap();
    sawtooth.reconstruct(&series, edges, &Exponential::new(8), &options, &mut values).unwrap();
    let misses = edges.iter().zip(signal.positions()).map(|(edge, truth)| (edge.position - truth).abs());
    assert!(len != 256 || signal.error(&values, 1.0) < if slopes { 1e-3 } else { 2e-2 });
    let wrong = values.iter().zip(signal.points()).map(|(value, truth)| (value - truth).abs());
    [misses.fold(0.0, f64::max), wrong.sum()].map(|error| error / len as f64)
}

#[test]
fn several_jumps_are_second_order_and_third_with_their_slopes() {
    for (slopes, order) in [(false, 2.0), (true, 3.0)] {
        let rows = [128, 256, 512, 1024].map(|len| errors(len, slopes));
        for pair in rows.windows(2) {
            assert!((0..2).all(|i| (pair[0][i] / pair[1][i]).log2() > order - 0.6), "{rows:?}");
        }
    }
}

#[test]
fn cell_averages_are_refused() {
    let (series, options) = (heap::FourierSeries::<f64>::new(16).unwrap(), SawtoothOptions::new(Data::CellAverages));
    let error = heap::Sawtooth::new(16).unwrap().locate(&series, &options, &mut [Edge::default()]).unwrap_err();
    assert!(error.to_string().contains("band-limited or points"));
}

#[test]
fn jumps_of_very_different_sizes_are_all_found_at_any_scale() {
    for (seed, scale) in (0..1500).zip([1.0, 1e-25, 1e25].into_iter().cycle()) {
        let mut random = seeded(seed);
        let (len, mut level) = (random.random_range(100..300), 0.0);
        let steps = spaced(&mut random, len, 6, 6.0).into_iter().map(|start| {
            level += 0.01_f64.powf(random.random()) * if level > 0.0 { -1.0 } else { 1.0 };
            (start, level)
        });
        let signal = Signal::stairs(len, steps.collect::<Vec<_>>());
        let (mut series, mut slots) = (heap::FourierSeries::new(len).unwrap(), [Edge::default(); 6]);
        let narrow = |c: Complex<f64>| Complex::new((c.re * scale) as f32, (c.im * scale) as f32);
        series.set_modes(&(0..len.div_ceil(2)).map(|k| narrow(signal.mode(k))).collect::<Vec<_>>()).unwrap();
        let options = SawtoothOptions::new(Data::BandLimited);
        let edges = heap::Sawtooth::new(len).unwrap().locate(&series, &options, &mut slots).unwrap();
        for (place, height) in
            signal.positions().into_iter().zip(signal.heights()).filter(|(_, height)| height.abs() > 0.01)
        {
            let is_it = |edge: &Edge<f32>| {
                let miss = f64::from(edge.height) / scale - height;
                ((f64::from(edge.position) - place) * height).abs() < 2e-3 && miss.abs() < 2e-3
            };
            assert!(edges.iter().any(is_it), "seed {seed}: {place} {height} {edges:?}");
        }
    }
}

#[test]
fn point_values_give_the_slopes_of_parabolas_between_jumps() {
    // 1 + (j − 10.5)²/100 on the samples 11 to 40, and 0 elsewhere: at 40.5 it falls by 10, and its slope by 0.6.
    let values: Vec<f64> = (0..64)
        .map(|j| if (11..=40).contains(&j) { (f64::from(j) - 10.5).powi(2) / 100.0 + 1.0 } else { 0.0 })
        .collect();
    let (mut series, mut sawtooth, mut slots) =
        (heap::FourierSeries::new(64).unwrap(), heap::Sawtooth::new(64).unwrap(), [Edge::default(); 2]);
    heap::Fft::new(64).unwrap().forward(&values, &mut series).unwrap();
    let options = SawtoothOptions::new(Data::Points).slope_jumps(true);
    let edges = sawtooth.locate(&series, &options, &mut slots).unwrap();
    assert!(
        [edges[0].position, edges[1].position] == [10.5, 40.5] && (edges[1].height + 10.0).abs() < 0.02,
        "{edges:?}"
    );
    let curve = sawtooth.reconstruct(&series, edges, &Exponential::new(8), &options, &mut [0.0; 64]).unwrap();
    let slopes: Vec<f64> = curve.slope_jumps().collect();
    assert!(slopes[0].abs() < 1e-3 && (slopes[1] + 0.6).abs() < 1e-3, "{slopes:?}");
}
