//! A record whose truth is known: noisy samples behind an analogue filter, before and after.

#[path = "../support/signals.rs"]
mod signals;

use std::f64::consts::PI;
use std::path::Path;

use anyhow::Result;
use signals::{Signal, noisy, seeded};
use ungibbs::{Complex, Real, heap};

use crate::plot::{self, Ink, Panel};
use crate::results::Results;
use crate::sink::Sink;

const LEN: usize = 768;
const EDGES: [f64; 10] = [48.3, 111.9, 176.25, 251.7, 322.45, 390.1, 468.6, 541.8, 615.05, 690.5];
const NOISE: f64 = 2e-3;
/// The front end is a Butterworth filter of this order, whose corner is at this share of Nyquist.
const ORDER: i32 = 8;
const CORNER: f64 = 0.44;
/// Errors are taken this many samples from an edge and beyond: there the filter has finished rising.
const RISING: f64 = 2.0;
/// The samples that the first panel shows.
const SHOWN: usize = 300;

/// The filter's gain at a `share` of Nyquist, without its delay.
fn gain(share: f64) -> Complex<f64> {
    let s = Complex::new(0.0, share / CORNER);
    let poles = (0..ORDER)
        .map(|k| PI * (f64::from(k) + 0.5) / f64::from(ORDER))
        .map(|angle| Complex::new(-angle.sin(), angle.cos()));
    let advance = -poles.clone().map(|pole| pole.re).sum::<f64>() * s.im;
    poles.fold(Complex::new(advance.cos(), advance.sin()), |gain, pole| gain * pole / (pole - s))
}

pub fn run<T: Real>(results: Results, plot: &Path) -> Result<()> {
    let mut random = seeded(5);
    let signal = Signal::curved(&mut random, LEN, &EDGES, 2.0);
    let before: Vec<T> = noisy(&mut random, &signal.filtered(gain), NOISE);

    let (mut sink, mut after, mut restorer) = (Sink::new(results), before.clone(), heap::Restorer::new(LEN)?);
    sink.restored(restorer.process(&mut after)?)?;
    sink.samples(&after)?;

    let curve =
        |values: &[T]| values.iter().zip(0..).map(|(value, j)| (f64::from(j), value.to_f64())).collect::<Vec<_>>();
    let errors = |values: &[T]| {
        let settled = curve(values).into_iter().filter(|&(time, _)| signal.distance(time) >= RISING);
        settled.map(|(time, value)| (time, value - signal.at(time))).collect::<Vec<_>>()
    };
    let largest = |values: &[T]| errors(values).into_iter().fold(0.0, |most, (_, error)| error.abs().max(most));
    let Sink { mut results, response, .. } = sink;
    results.note(format!("the true edges are at {EDGES:?}, in noise of {NOISE:.0e}"));
    results.note(format!("largest error against the truth, {RISING} samples or more from an edge:"));
    results.note(format!("  untreated  {:.1e}", largest(&before)));
    results.note(format!("  deringed   {:.1e}", largest(&after)));
    results.note(format!("the plot is in {}", plot.display()));

    let panels = [
        Panel::new("Noisy samples behind a filter that the program is not told")
            .axes("sample", "value")
            .line("as given", Ink::Orange, curve(&before[..SHOWN]))
            .line("deringed", Ink::Blue, curve(&after[..SHOWN])),
        Panel::new("Error against the signal before the filter")
            .axes("sample", "error")
            .line("as given", Ink::Orange, errors(&before))
            .line("deringed", Ink::Blue, errors(&after)),
    ];
    results.finish(|_| plot::svg(&panels.into_iter().chain(response).collect::<Vec<_>>(), 1))
}
