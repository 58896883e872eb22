//! The sawtooth reconstruction of several jumps.

use ungibbs::filter::Exponential;
use ungibbs::reconstruct::SawtoothOptions;
use ungibbs::{Data, Edge, heap};

use crate::signals::{Signal, seeded};

/// The largest error of a position as a share of the period, and the mean error of the values.
fn errors(len: usize, slopes: bool) -> [f64; 2] {
    let scale = len as f64 / 256.0;
    let mut signal = Signal::curved(&mut seeded(1), 256, &[30.3, 100.6, 190.2], 3.0);
    signal.len = len;
    signal.pieces.iter_mut().for_each(|piece| (piece.start, piece.pace) = (piece.start * scale, piece.pace / scale));
    let (mut series, mut sawtooth, mut values) =
        (heap::FourierSeries::new(len).unwrap(), heap::Sawtooth::new(len).unwrap(), vec![0.0; len]);
    series.set_modes(&(0..len / 2).map(|k| signal.mode(k)).collect::<Vec<_>>()).unwrap();
    let (options, mut room) = (SawtoothOptions::new(Data::BandLimited).slope_jumps(slopes), [Edge::default(); 3]);
    let edges = sawtooth.locate(&series, &options, &mut room).unwrap();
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
