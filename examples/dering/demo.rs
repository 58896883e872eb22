//! A signal whose truth is known: untreated, windowed and deringed.

#[path = "../support/signals.rs"]
mod signals;

use std::path::Path;

use anyhow::Result;
use signals::{Piece, Signal};
use ungibbs::dering::{Data, Ends, Options};
use ungibbs::filter::{Filter, RaisedCosine};
use ungibbs::{Dering, Real};

use crate::plot::{self, Ink, Panel};
use crate::results::Results;

const LEN: usize = 128;
/// The plot has this many points for each sample.
const FINE: usize = 8;

fn signal() -> Signal {
    let piece = |start: f64, level: f64, swing: f64, pace: f64| Piece { start, level, swing, pace, phase: 0.5 };
    let pieces = vec![
        piece(17.3, 0.9, 0.25, 0.11),
        piece(47.9, -0.5, 0.3, 0.07),
        piece(76.25, 0.45, 0.0, 0.0),
        piece(93.7, -0.1, 0.2, 0.09),
    ];
    Signal { len: LEN, pieces }
}

pub fn run<T: Real>(mut results: Results, plot: &Path) -> Result<()> {
    let signal = signal();
    let window = |share: f64| ungibbs::Complex::from(RaisedCosine.factor(share));
    let (untreated, windowed) = (signal.band_limited(), signal.filtered(window));
    let mut samples: Vec<T> = untreated.iter().map(|&value| T::of(value)).collect();

    let (mut dering, mut fine) = (Dering::<T, LEN>::new(), vec![T::ZERO; FINE * LEN]);
    dering.resample(&samples, &Options::new(Data::BandLimited, Ends::Periodic), &mut fine)?;
    let report = dering.process(&mut samples)?;
    report.edges().iter().try_for_each(|edge| results.edge(edge.position.to_f64(), 1.0, edge))?;
    samples.iter().enumerate().try_for_each(|(index, &value)| results.value(index as f64, value))?;

    results.note(format!("the true edges are at {:?}", signal.positions()));
    results.note("largest error against the truth, more than a quarter sample from a jump:".into());
    results.note(format!("  untreated  {:.1e}", signal.error(&untreated, 1.0)));
    results.note(format!("  windowed   {:.1e}", signal.error(&windowed, 1.0)));
    results.note(format!("  deringed   {:.1e}", signal.error(&samples, 1.0)));
    results.note(format!("the plot is in {}", plot.display()));

    // The same signal on a finer grid, behind the same filters, shows what happens between the samples.
    let stretched =
        |piece: &Piece| Piece { start: piece.start * FINE as f64, pace: piece.pace / FINE as f64, ..*piece };
    let dense = Signal { len: FINE * LEN, pieces: signal.pieces.iter().map(stretched).collect() };
    let cut = |share: f64, gain: f64| if share * (FINE as f64) < 1.0 { gain.into() } else { 0.0.into() };
    let curve =
        |values: Vec<f64>| values.into_iter().enumerate().map(|(index, value)| (index as f64 / FINE as f64, value));
    let errors = |values: Vec<f64>| {
        values.into_iter().zip(0..).map(|(value, j)| (f64::from(j), (value - signal.at(f64::from(j))).abs().max(1e-16)))
    };
    let wide = |values: &[T]| values.iter().map(|value| value.to_f64()).collect::<Vec<_>>();
    let panels = [
        Panel::new("Four jumps, cut to the band of 128 samples")
            .axes("sample", "value")
            .line("untreated", Ink::Orange, curve(dense.filtered(|share| cut(share, 1.0))))
            .line(
                "windowed",
                Ink::Grey,
                curve(dense.filtered(|share| cut(share, window((share * FINE as f64).min(1.0)).re))),
            )
            .line("deringed", Ink::Blue, curve(wide(&fine))),
        Panel::new("Error at the samples")
            .axes("sample", "error")
            .log_y()
            .line("untreated", Ink::Orange, errors(untreated))
            .line("windowed", Ink::Grey, errors(windowed))
            .line("deringed", Ink::Blue, errors(wide(&samples))),
    ];
    results.finish(|_| plot::svg(&panels, 1))
}
