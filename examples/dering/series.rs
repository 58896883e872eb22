//! Fourier, Chebyshev and Legendre series.

#[path = "interpolant.rs"]
mod interpolant;
#[path = "../support/progress.rs"]
mod progress;

use anyhow::Result;
use interpolant::Warp;
use ungibbs::dering::{Curve, Data, IntervalOptions, MAX_LEN, Options, Report};
use ungibbs::transform::Basis;
use ungibbs::{Complex, Real, heap};

use crate::kind::Kind;
use crate::memory;
use crate::sink::Sink;
use crate::source::Nodes;

/// A series of more terms than this takes long enough to show its progress.
const SLOW_TERMS: usize = 2000;
/// A plot needs no more points of a polynomial than this.
const PLOTTED: usize = 4096;

/// Treats the `numbers` of a series of this `kind`, onto `len` points. The `options` are those of a Fourier series.
pub fn run<T: Real>(
    kind: Kind,
    numbers: &[T],
    len: Option<usize>,
    options: &Options<'_, T>,
    sink: &mut Sink,
) -> Result<()> {
    let Some(basis) = kind.basis() else { return fourier(numbers, len, options, sink) };
    let (mut dering, slow) = (heap::IntervalDering::new(numbers.len())?, numbers.len() > SLOW_TERMS);
    let len = len.unwrap_or(numbers.len());
    if sink.results.wants_plot() {
        plot_as_given(basis, kind.nodes(), numbers, len, sink)?;
    }
    if matches!(kind, Kind::Chebyshev | Kind::Legendre) {
        let (options, mut output) =
            (IntervalOptions::new(Data::BandLimited, basis), memory::filled(T::ZERO, wanted(len, sink).max(2))?);
        let report =
            progress::during("finding the edges", slow, || dering.resample_modes(numbers, &options, &mut output))?;
        if !is_interpolant(basis, numbers, report)? {
            sink.report(report)?;
            return across(wanted(len, sink)).zip(output).try_for_each(|(x, value)| sink.value(x, value));
        }
        sink.results.note("these are the coefficients of an interpolant, and were treated as its values".into());
    }
    let (curve, warp) = progress::during("finding the edges", slow, || -> Result<_> {
        let (nodes, values) = match kind.nodes() {
            Some(nodes) => (nodes, numbers.to_vec()),
            None => interpolant::recover(basis, numbers)?,
        };
        let warp = nodes.gauss.then(|| Warp::new(nodes, values.len())).transpose()?;
        let options = IntervalOptions::new(Data::Points, if nodes.gauss { Basis::Chebyshev } else { basis });
        Ok((dering.process_values(&values, &options)?, warp))
    })?;
    write_curve(&curve, warp.as_ref(), len, slow || len > SLOW_TERMS * SLOW_TERMS / numbers.len(), sink)
}

/// How many of `len` values have to be computed.
fn wanted(len: usize, sink: &Sink) -> usize {
    match (sink.results.wants_values(), sink.results.wants_plot()) {
        (true, _) => len,
        (_, true) => len.min(PLOTTED),
        _ => 0,
    }
}

/// Whether the `modes` come from values at nodes, and not from a series that was cut off: the fit has left all edges of
/// the `report` as they were, and at one kind of nodes they do not ring.
fn is_interpolant<T: Real>(basis: Basis, modes: &[T], report: Report<'_, T>) -> Result<bool> {
    Ok(!report.edges().is_empty() && !report.corrected() && interpolant::is_calm_at_nodes(basis, modes)?)
}

fn fourier<T: Real>(parts: &[T], len: Option<usize>, options: &Options<'_, T>, sink: &mut Sink) -> Result<()> {
    let modes: Vec<Complex<T>> = memory::collected(parts.chunks_exact(2).map(|pair| Complex::new(pair[0], pair[1])))?;
    let (mut dering, mut output) =
        (heap::Dering::new((2 * modes.len()).max(16))?, memory::filled(T::ZERO, len.unwrap_or(2 * modes.len()))?);
    let slow = modes.len() > SLOW_TERMS;
    sink.report(progress::during("finding the edges", slow, || dering.process_modes(&modes, options, &mut output))?)?;
    drop(dering);

    if sink.results.wants_plot() {
        let fine = (8 * modes.len()).next_power_of_two().min(MAX_LEN);
        let (mut series, mut plain) = (heap::FourierSeries::new(fine)?, memory::filled(T::ZERO, fine)?);
        series.set_modes(&modes)?;
        heap::Fft::new(fine)?.inverse(&series, &mut plain)?;
        let step = output.len() as f64 / fine as f64;
        plain.iter().enumerate().for_each(|(index, value)| sink.before.push((index as f64 * step, value.to_f64())));
    }
    sink.samples(&output)
}

/// So many evenly spaced points from -1 to 1.
fn across(len: usize) -> impl Iterator<Item = f64> {
    (0..len).map(move |index| 2.0 * index as f64 / (len - 1) as f64 - 1.0)
}

/// Draws the `numbers`: as values at some `nodes`, or else as the sum of their series.
fn plot_as_given<T: Real>(
    basis: Basis,
    nodes: Option<Nodes>,
    numbers: &[T],
    len: usize,
    sink: &mut Sink,
) -> Result<()> {
    let Some(nodes) = nodes else {
        for x in across(len.min(PLOTTED)) {
            sink.before.push((x, basis.evaluate(numbers, T::of(x))?.to_f64()));
        }
        return Ok(());
    };
    nodes
        .positions(numbers.len())?
        .into_iter()
        .zip(numbers)
        .for_each(|(x, value)| sink.before.push((x, value.to_f64())));
    Ok(())
}

/// Writes the edges of a `curve`, and as many of its `len` values as are wanted: each costs a sum over the modes.
fn write_curve<T: Real>(
    curve: &Curve<'_, T>,
    warp: Option<&Warp>,
    len: usize,
    slow: bool,
    sink: &mut Sink,
) -> Result<()> {
    let at = |x: f64| -> Result<f64> { Ok(curve.evaluate(T::of(x))?.to_f64()) };
    match warp {
        None => sink.report(curve.report())?,
        Some(warp) => {
            for (edge, &treatment) in curve.report().edges().iter().zip(curve.report().treatments()) {
                let (position, spread) = (edge.position.to_f64(), edge.position_uncertainty.to_f64());
                let stretch = (warp.back(position + spread) - warp.back(position - spread)) / (2.0 * spread);
                sink.results.edge(warp.back(position), if spread > 0.0 { stretch } else { 1.0 }, edge, treatment)?;
            }
            sink.results.warn(curve.report().into());
        }
    }
    let wanted = wanted(len, sink);
    for x in progress::bar("summing", wanted, slow).wrap_iter(across(wanted)) {
        sink.value(x, T::of(warp.map_or_else(|| at(x), |warp| warp.evaluate(x, at))?))?;
    }
    Ok(())
}
