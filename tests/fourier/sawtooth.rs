//! The sawtooth reconstruction: Example 1 of Cai, Gottlieb and Shu (1989), and several jumps.

use std::f64::consts::TAU;

use ungibbs::filter::Exponential;
use ungibbs::reconstruct::SawtoothOptions;
use ungibbs::{Edge, heap};

use crate::signals::{Piece, Signal, seeded};

const SIZES: [usize; 5] = [8, 16, 32, 64, 128];
const JUMP: f64 = 0.9;

/// sin(x/2) up to the jump, and -sin(x/2) after it.
fn example(len: usize) -> Signal {
    let cell = TAU / len as f64;
    Signal { len, pieces: vec![Piece { start: JUMP / cell, level: 0.0, swing: -1.0, pace: cell / 2.0, phase: 0.0 }] }
}

/// The errors of the location and of the strength, and the mean errors away from the jump and everywhere.
fn errors(len: usize, collocation: bool) -> [f64; 4] {
    let (signal, cell) = (example(len), TAU / len as f64);
    let (mut series, mut sawtooth, mut values) =
        (heap::FourierSeries::new(len).unwrap(), heap::Sawtooth::new(len).unwrap(), vec![0.0; len]);
    let options = if collocation { SawtoothOptions::collocation() } else { SawtoothOptions::galerkin() };
    if collocation {
        heap::Fft::new(len).unwrap().forward(&signal.points(), &mut series).unwrap();
    } else {
        series.set_modes(&(0..len / 2).map(|k| signal.mode(k)).collect::<Vec<_>>()).unwrap();
    }
    // Samples tell only the gap, so their jump is measured at its middle.
    let place = if collocation { ((JUMP / cell).floor() + 0.5) * cell } else { JUMP };
    let edge = sawtooth.locate(&series, &options, &mut [Edge::default()]).unwrap()[0];
    sawtooth.reconstruct(&series, &[edge], &Exponential::new(8).strength(27.6), &options, &mut values).unwrap();
    let mean = |clearance: f64| {
        let region = (0..len).filter(|&j| (j as f64 * cell - JUMP).abs() > clearance);
        region.clone().map(|j| (values[j] - signal.at(j as f64)).abs()).sum::<f64>() / region.count() as f64
    };
    [(edge.position * cell - place).abs(), (edge.height + 2.0 * (place / 2.0).sin()).abs() / TAU, mean(0.8), mean(-1.0)]
}

#[test]
fn the_galerkin_columns_of_tables_1_and_2_within_a_tenth() {
    let paper = [
        [0.15, 0.012, 0.032, 0.14],
        [0.024, 2.2e-3, 3.2e-3, 7.5e-3],
        [4.9e-3, 4.8e-4, 2.4e-4, 1.7e-3],
        [1.1e-3, 1.1e-4, 5.1e-6, 3.9e-4],
        [2.6e-4, 2.7e-5, 1.2e-8, 9.6e-5],
    ];
    for (len, paper) in SIZES.into_iter().zip(paper) {
        let ours = errors(len, false);
        assert!(ours.iter().zip(paper).all(|(ours, paper)| (ours / paper - 1.0).abs() < 0.1), "N = {len}: {ours:?}");
    }
}

#[test]
fn the_collocation_columns_of_tables_1_and_2_as_bounds() {
    let paper = [
        [0.36, 0.020, 0.023, 0.031],
        [0.21, 0.012, 2.1e-3, 6.1e-3],
        [0.014, 3.8e-3, 2.3e-4, 1.7e-3],
        [3.2e-3, 1.1e-3, 5.4e-6, 4.9e-4],
        [7.7e-4, 2.8e-4, 1.2e-8, 1.3e-4],
    ];
    for (len, paper) in SIZES.into_iter().zip(paper) {
        let ours = errors(len, true);
        assert!(ours.iter().zip(paper).all(|(&ours, paper)| ours <= paper), "N = {len}: {ours:?}");
    }
}

#[test]
fn several_jumps_are_second_order_and_third_with_their_slopes() {
    let signal = Signal::curved(&mut seeded(1), 256, &[30.3, 100.6, 190.2], 3.0);
    let (mut series, mut sawtooth, mut values) =
        (heap::FourierSeries::new(256).unwrap(), heap::Sawtooth::new(256).unwrap(), [0.0; 256]);
    series.set_modes(&(0..128).map(|k| signal.mode(k)).collect::<Vec<_>>()).unwrap();
    for (slopes, tolerance) in [(false, 2e-2), (true, 1e-3)] {
        let (options, mut room) = (SawtoothOptions::galerkin().slope_jumps(slopes), [Edge::default(); 3]);
        let edges = sawtooth.locate(&series, &options, &mut room).unwrap();
        assert!(
            edges.iter().zip(signal.positions()).all(|(edge, truth)| (edge.position - truth).abs() < 2.0 * tolerance),
            "{edges:?}"
        );
        sawtooth.reconstruct(&series, edges, &Exponential::new(8), &options, &mut values).unwrap();
        assert!(signal.error(&values, 1.0) < tolerance);
    }
}
