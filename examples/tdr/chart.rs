//! The plot: the reflection over time, and the impedance over time or distance.

use std::f64::consts::TAU;

use anyhow::Result;
use ungibbs::sweep::Trace;
use ungibbs::{Complex, heap};

use crate::line::Line;
use crate::memory;
use crate::plot::{self, Envelope, Ink, Panel};

/// The plot goes on to twice the last time at which the response is this share of its swing from its final level.
const SETTLED: f64 = 0.05;
/// And for this many values more, as it does before time 0.
const MARGIN: usize = 128;
/// The impedance is shown up to this many times the reference. An open's is infinite.
const HIGHEST: f64 = 4.0;

/// The sum of the harmonics as they are, at the times and the mean level of the `deringed` values.
fn plain_sum(trace: &Trace<'_, f64>, deringed: &[f64]) -> Result<Vec<f64>> {
    let len = deringed.len();
    let start = trace.time(0.0) / trace.interval() / len as f64;
    let mode = |(harmonic, k): (Complex<f64>, u32)| {
        let turn = TAU * f64::from(k);
        harmonic * Complex::new((turn * start).cos(), (turn * start).sin()) / Complex::new(0.0, turn)
    };
    let rise = trace.harmonics().next().unwrap_or_default().re;
    let ramp = |index: usize| rise * index as f64 / len as f64;
    let mean = deringed.iter().enumerate().map(|(index, value)| value - ramp(index)).sum::<f64>() / len as f64;
    let modes = memory::collected([mean.into()].into_iter().chain(trace.harmonics().zip(0..).skip(1).map(mode)))?;
    let (mut series, mut plain) = (heap::FourierSeries::new(len)?, memory::filled(0.0, len)?);
    series.set_modes(&modes)?;
    heap::Fft::new(len)?.inverse(&series, &mut plain)?;
    plain.iter_mut().enumerate().for_each(|(index, value)| *value += ramp(index));
    Ok(plain)
}

pub fn draw(title: &str, trace: &Trace<'_, f64>, values: &[f64], line: Line, marks: &[f64]) -> Result<String> {
    let last = values[values.len() - 1];
    let swing = values.iter().fold(0.0_f64, |most, value| most.max(value.abs()));
    let active = values.iter().rposition(|value| (value - last).abs() > SETTLED * swing).unwrap_or(values.len());
    let zero = (-trace.time(0.0) / trace.interval()).max(0.0) as usize;
    let span = 2 * active.saturating_sub(zero) + MARGIN;
    let shown = zero.saturating_sub(MARGIN.max(span / 8))..(zero + span).min(values.len());
    let curve = |values: &[f64]| -> Vec<_> {
        let envelope: Envelope = shown.clone().map(|index| (trace.time(index as f64), values[index])).collect();
        envelope.points().collect()
    };
    let marks = marks.iter().copied().filter(|&mark| mark < trace.time(shown.end as f64));
    let reflection = Panel::new(title)
        .axes("round trip (ns)", "reflection")
        .marks("edges", Ink::Green, marks.clone())
        .line("plain sum", Ink::Orange, curve(&plain_sum(trace, values)?))
        .line("deringed", Ink::Blue, curve(values));

    let place = |time: f64| line.metres(time).unwrap_or(time);
    let ceiling = HIGHEST * line.reference;
    // What is higher leaves the top of the panel.
    let ohms = curve(values).into_iter().map(|(time, value)| (place(time), line.ohms(value).min(2.0 * ceiling)));
    let ohms: Vec<_> = ohms.collect();
    let mut impedance = Panel::new("Impedance")
        .axes(if line.velocity.is_some() { "metres" } else { "round trip (ns)" }, "ohms")
        .marks("", Ink::Green, marks.map(place));
    if ohms.iter().any(|point| point.1 > ceiling) {
        impedance = impedance.y_range(0.0..ceiling);
    }
    plot::svg(&[reflection, impedance.line("", Ink::Blue, ohms)], 1)
}
