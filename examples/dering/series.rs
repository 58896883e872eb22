//! Fourier, Chebyshev and Legendre series.

use anyhow::Result;
use ungibbs::dering::{Data, IntervalOptions, MAX_LEN, Options};
use ungibbs::transform::Basis;
use ungibbs::{Complex, Real, heap};

use crate::kind::Kind;
use crate::sink::Sink;

/// Treats the `numbers` of a series of this `kind`, onto `len` points. The `options` are those of a Fourier series.
pub fn run<T: Real>(
    kind: Kind,
    numbers: &[T],
    len: Option<usize>,
    options: &Options<'_, T>,
    sink: &mut Sink,
) -> Result<()> {
    match kind {
        Kind::Chebyshev => polynomial(Basis::Chebyshev, numbers, len, sink),
        Kind::Legendre => polynomial(Basis::Legendre, numbers, len, sink),
        _ => fourier(numbers, len, options, sink),
    }
}

fn fourier<T: Real>(parts: &[T], len: Option<usize>, options: &Options<'_, T>, sink: &mut Sink) -> Result<()> {
    let modes: Vec<Complex<T>> = parts.chunks_exact(2).map(|pair| Complex::new(pair[0], pair[1])).collect();
    let (mut dering, mut output) =
        (heap::Dering::new((2 * modes.len()).max(16))?, vec![T::ZERO; len.unwrap_or(2 * modes.len())]);
    sink.report(dering.process_modes(&modes, options, &mut output)?)?;

    let fine = 8 * modes.len().min(MAX_LEN / 8);
    let (mut series, mut plain) = (heap::FourierSeries::new(fine)?, vec![T::ZERO; fine]);
    series.set_modes(&modes)?;
    heap::Fft::new(fine)?.inverse(&series, &mut plain)?;
    let step = output.len() as f64 / fine as f64;
    plain.iter().enumerate().for_each(|(index, value)| sink.before.push((index as f64 * step, value.to_f64())));
    sink.samples(&output)
}

fn polynomial<T: Real>(basis: Basis, modes: &[T], len: Option<usize>, sink: &mut Sink) -> Result<()> {
    let mut dering = heap::IntervalDering::new(modes.len())?;
    let curve = dering.process_modes(modes, &IntervalOptions::new(Data::BandLimited, basis))?;
    sink.report(curve.report())?;
    let last = len.unwrap_or(modes.len()) - 1;
    for x in (0..=last).map(|index| 2.0 * index as f64 / last as f64 - 1.0) {
        sink.before.push((x, basis.evaluate(modes, T::of(x))?.to_f64()));
        sink.value(x, curve.evaluate(T::of(x))?)?;
    }
    Ok(())
}
