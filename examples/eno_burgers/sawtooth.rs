//! Example 1 of Cai, Gottlieb and Shu (1989): the sawtooth reconstruction of one jump.

use std::f64::consts::TAU;

use ungibbs::filter::Exponential;
use ungibbs::reconstruct::SawtoothOptions;
use ungibbs::{Complex, Data, Edge, Error, heap};

use super::figure::Figure;
use super::signals::{Piece, Signal};

const MEASURES: [&str; 4] = ["Table 1, location", "Table 1, strength", "Table 2, smooth region", "Table 2, everywhere"];
/// A row for each size, and a column for each measure.
const GALERKIN: [[f64; 4]; 5] = [
    [0.15, 0.012, 0.032, 0.14],
    [0.024, 2.2e-3, 3.2e-3, 7.5e-3],
    [4.9e-3, 4.8e-4, 2.4e-4, 1.7e-3],
    [1.1e-3, 1.1e-4, 5.1e-6, 3.9e-4],
    [2.6e-4, 2.7e-5, 1.2e-8, 9.6e-5],
];
const COLLOCATION: [[f64; 4]; 5] = [
    [0.36, 0.020, 0.023, 0.031],
    [0.21, 0.012, 2.1e-3, 6.1e-3],
    [0.014, 3.8e-3, 2.3e-4, 1.7e-3],
    [3.2e-3, 1.1e-3, 5.4e-6, 4.9e-4],
    [7.7e-4, 2.8e-4, 1.2e-8, 1.3e-4],
];
/// Three of our collocation rows, pinned.
const OURS: [(usize, [f64; 4]); 3] = [
    (8, [0.17, 6.1e-3, 1.2e-2, 1.2e-2]),
    (32, [1.0e-2, 1.7e-4, 1.3e-4, 8.2e-4]),
    (128, [6.2e-4, 1.1e-5, 5.2e-9, 5.1e-5]),
];
const SIZES: [usize; 5] = [8, 16, 32, 64, 128];
const JUMP: f64 = 0.9;

/// sin(x/2) up to the jump, and -sin(x/2) after it.
fn example(len: usize) -> Signal {
    let cell = TAU / len as f64;
    Signal { len, pieces: vec![Piece { start: JUMP / cell, level: 0.0, swing: -1.0, pace: cell / 2.0, phase: 0.0 }] }
}

/// The errors of the location and of the strength, and the mean errors away from the jump and everywhere.
fn errors(len: usize, collocation: bool) -> Result<[f64; 4], Error> {
    let (signal, cell) = (example(len), TAU / len as f64);
    let (mut series, mut sawtooth, mut values) =
        (heap::FourierSeries::new(len)?, heap::Sawtooth::new(len)?, vec![0.0; len]);
    let options = SawtoothOptions::new(if collocation { Data::Points } else { Data::BandLimited });
    if collocation {
        heap::Fft::new(len)?.forward(&signal.points(), &mut series)?;
    } else {
        series.set_modes(&(0..len / 2).map(|k| signal.mode(k)).collect::<Vec<Complex<f64>>>())?;
    }
    // Samples tell only the gap, so their jump is measured at its middle.
    let place = if collocation { ((JUMP / cell).floor() + 0.5) * cell } else { JUMP };
    let edge = sawtooth.locate(&series, &options, &mut [Edge::default()])?[0];
    sawtooth.reconstruct(&series, &[edge], &Exponential::new(8).strength(27.6), &options, &mut values)?;
    let mean = |clearance: f64| {
        let region = (0..len).filter(|&j| (j as f64 * cell - JUMP).abs() > clearance);
        region.clone().map(|j| (values[j] - signal.at(j as f64)).abs()).sum::<f64>() / region.count() as f64
    };
    Ok([
        (edge.position * cell - place).abs(),
        (edge.height + 2.0 * (place / 2.0).sin()).abs() / TAU,
        mean(0.8),
        mean(-1.0),
    ])
}

/// The Galerkin columns are held within a tenth. The paper leaves out the settings of the collocation ones, which are
/// held as upper bounds.
pub fn tables(collocation: bool) -> Result<Vec<Figure>, Error> {
    let (mut figures, (form, table)) =
        (Vec::new(), if collocation { ("collocation", COLLOCATION) } else { ("Galerkin", GALERKIN) });
    for (len, row) in SIZES.into_iter().zip(table) {
        for (column, ((measure, ours), paper)) in
            MEASURES.into_iter().zip(errors(len, collocation)?).zip(row).enumerate()
        {
            let figure = Figure::new(format!("{measure}, {form}, N = {len}"), ours).paper(paper);
            figures.push(match OURS.iter().find(|(printed, _)| *printed == len) {
                _ if !collocation => figure.near(paper, 0.1),
                Some((_, ours)) => figure.at_most(paper).documented(ours[column]),
                None => figure.at_most(paper),
            });
        }
    }
    Ok(figures)
}
