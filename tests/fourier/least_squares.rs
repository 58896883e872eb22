//! Least squares on a Fourier series, told the edges to a cell.

use ungibbs::reconstruct::LeastSquaresOptions;
use ungibbs::transform::Series;
use ungibbs::{Edge, heap};

use crate::signals::{Signal, noisy, seeded};

#[test]
fn it_finds_its_degree_and_its_edges_in_noise() {
    let error = |seed: u64| {
        let signal = Signal::typical(&mut seeded(seed), 256, 4);
        let mut series = heap::FourierSeries::new(256).unwrap();
        let samples: Vec<f64> = noisy(&mut seeded(seed), &signal.band_limited(), 1e-3);
        heap::Fft::new(256).unwrap().forward(&samples, &mut series).unwrap();
        let edges: Vec<_> = signal.positions().iter().map(|x| Edge::new(x.floor() + 0.5, 0.0)).collect();
        let mut fit = heap::LeastSquares::new(256).unwrap();
        let pieces = fit.reconstruct(&Series::fourier(&series), &edges, &LeastSquaresOptions::new()).unwrap();
        signal.error(&(0..256).map(|j| pieces.evaluate(f64::from(j)).unwrap()).collect::<Vec<_>>(), 1.0)
    };
    let mut errors: Vec<f64> = (0..200).map(error).collect();
    errors.sort_by(f64::total_cmp);
    assert!(errors[100] < 5e-3 && errors[194] < 0.02 && errors[196] < 0.05, "{:.4?}", &errors[190..]);
}
