//! The sawtooth reconstruction of several jumps.

use ungibbs::filter::Exponential;
use ungibbs::reconstruct::SawtoothOptions;
use ungibbs::{Data, Edge, heap};

use crate::signals::{Signal, seeded};

#[test]
fn several_jumps_are_second_order_and_third_with_their_slopes() {
    let signal = Signal::curved(&mut seeded(1), 256, &[30.3, 100.6, 190.2], 3.0);
    let (mut series, mut sawtooth, mut values) =
        (heap::FourierSeries::new(256).unwrap(), heap::Sawtooth::new(256).unwrap(), [0.0; 256]);
    series.set_modes(&(0..128).map(|k| signal.mode(k)).collect::<Vec<_>>()).unwrap();
    for (slopes, tolerance) in [(false, 2e-2), (true, 1e-3)] {
        let (options, mut room) = (SawtoothOptions::new(Data::BandLimited).slope_jumps(slopes), [Edge::default(); 3]);
        let edges = sawtooth.locate(&series, &options, &mut room).unwrap();
        assert!(
            edges.iter().zip(signal.positions()).all(|(edge, truth)| (edge.position - truth).abs() < 2.0 * tolerance),
            "{edges:?}"
        );
        sawtooth.reconstruct(&series, edges, &Exponential::new(8), &options, &mut values).unwrap();
        assert!(signal.error(&values, 1.0) < tolerance);
    }
}

#[test]
fn cell_averages_are_refused() {
    let (series, options) = (heap::FourierSeries::<f64>::new(16).unwrap(), SawtoothOptions::new(Data::CellAverages));
    let error = heap::Sawtooth::new(16).unwrap().locate(&series, &options, &mut [Edge::default()]).unwrap_err();
    assert!(error.to_string().contains("band-limited or points"));
}
