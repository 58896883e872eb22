//! The Rust twin of each function of `exercise.c`.

use ungibbs::dering::{Data, Ends, Options, StreamEdge};
use ungibbs::edge::{ConcentrationOptions, Detection, Factor};

use ungibbs::filter::{ErfcLog, Exponential, Fejer, Filter, Lanczos, RaisedCosine, Vandeven};
use ungibbs::heap::{Concentration, Dering, Fft, FourierSeries, Sawtooth, Stream};
use ungibbs::reconstruct::SawtoothOptions;
use ungibbs::transform::{Basis, Series};
use ungibbs::viscosity::{Form, FourierViscosity, LegendreViscosity, Profile};
use ungibbs::{Complex, Edge, Error, Real};

use crate::polynomials::polynomials;
use crate::transcript::{Transcript, flags};

pub const CAPACITY: usize = 4;

pub fn replay<T: Real>(input: &[T], out: &mut Transcript) -> Result<(), Error> {
    let series = fourier(input, out)?;
    multipliers(input, &series, out);
    dering(input, &series, out);
    stream(input, out)?;
    concentration(&series, out)?;
    sawtooth(&series, out)?;
    polynomials(input, &series, out);
    Ok(())
}

/// The layout that the header gives for a series.
fn packed<T: Real>(series: &FourierSeries<T>) -> Vec<T> {
    let imaginary = series.modes().skip(1).take((series.len() - 1) / 2).map(|mode| mode.im);
    series.modes().map(|mode| mode.re).chain(imaginary).collect()
}

fn fourier<T: Real>(input: &[T], out: &mut Transcript) -> Result<FourierSeries<T>, Error> {
    let len = input.len();
    let (mut fft, mut series, mut values) = (Fft::new(len)?, FourierSeries::new(len)?, input.to_vec());
    out.line("forward", fft.forward(input, &mut series), &packed(&series));
    out.line("inverse", fft.inverse(&series, &mut values), &values);

    let (modes, mut other, mut finer) =
        (Vec::from_iter(series.modes()), FourierSeries::new(len)?, FourierSeries::new(len + 7)?);
    out.line("modes", Ok(()), &Vec::from_iter(modes.iter().flat_map(|mode| [mode.re, mode.im])));
    out.line("set_modes", other.set_modes(&modes), &packed(&other));
    out.line("evaluate", Ok(()), &[series.evaluate(T::of(2.25))?]);
    out.line("finer", series.resample(&mut finer), &packed(&finer));
    out.line("average", other.average_over_cells(), &packed(&other));
    out.line("differentiate", other.differentiate(T::of(3.0)), &packed(&other));
    out.line("recover", other.recover_point_values(), &packed(&other));
    Ok(series)
}

fn multipliers<T: Real>(input: &[T], series: &FourierSeries<T>, out: &mut Transcript) {
    let exponential = Exponential::new(6).cutoff(T::of(0.25)).strength(T::of(9.0));
    let (vandeven, erfc_log, parabola) = (Vandeven::new(6), ErfcLog::new(T::of(6.0)), |eta: T| T::of(2.0) - eta * eta);
    let filters: [&dyn Filter<T>; 8] =
        [&|_| T::ONE, &exponential, &vandeven, &erfc_log, &RaisedCosine, &Lanczos, &Fejer, &parabola];
    for filter in filters {
        let (mut modes, mut filtered) = (input.to_vec(), series.clone());
        out.line("filter", filter.apply(&mut modes), &modes);
        out.line("filter_fourier", Filter::apply_fourier(&filter, &mut filtered), &packed(&filtered));
    }

    let (mut rate, mut fourier_rate, period) = (input.to_vec(), series.clone(), T::of(3.0));
    for profile in [Profile::Smooth, Profile::Linear, Profile::Quadratic, Profile::Quartic, Profile::Step] {
        let legendre = LegendreViscosity::new().threshold(T::of(2.0)).profile(profile).form(Form::Derivative);
        out.line("viscosity", legendre.apply(input, &mut rate), &rate);
        let fourier = FourierViscosity::new().threshold(T::of(2.0)).profile(profile);
        out.line("viscosity_fourier", fourier.apply(series, period, &mut fourier_rate), &packed(&fourier_rate));
    }
    let hyper = FourierViscosity::hyper(2).amplitude(T::of(0.5));
    out.line("hyperviscosity", hyper.apply(series, period, &mut fourier_rate), &packed(&fourier_rate));
    out.line("viscosity", LegendreViscosity::new().apply(input, &mut rate), &rate);
}

fn dering<T: Real>(input: &[T], series: &FourierSeries<T>, out: &mut Transcript) {
    let len = input.len();
    let Ok(mut dering) = Dering::with_capacity(len, CAPACITY) else { return };
    let (mut values, mut finer) = (input.to_vec(), vec![T::ZERO; len + 7]);
    out.report_line("process", dering.process(&mut values), &values);
    for data in [Data::BandLimited, Data::CellAverages, Data::Points] {
        let (options, mut values) = (Options::new(data, Ends::Open), input.to_vec());
        out.report_line("open", dering.process_with(&mut values, &options), &values);
        out.report_line("resample", dering.resample(input, &options, &mut finer), &finer);
    }

    let gains = vec![Complex::new(T::of(2.0), T::of(0.5)); len / 2 + 1];
    let (periodic, mut values) = (Options::new(Data::BandLimited, Ends::Periodic), input.to_vec());
    let known = periodic.response(&gains).flat_band(T::of(0.75)).work_limit(3);
    out.report_line("known", dering.process_with(&mut values, &known), &values);

    let modes = Vec::from_iter(series.modes().take(len / 2));
    out.report_line("process_modes", dering.process_modes(&modes, &periodic, &mut finer), &finer);
}

fn stream<T: Real>(input: &[T], out: &mut Transcript) -> Result<(), Error> {
    let Ok(mut stream) = Stream::with_capacity(input.len(), CAPACITY) else { return Ok(()) };
    let (options, mut output) = (Options::new(Data::BandLimited, Ends::Open), input.to_vec());
    let note = |out: &mut Transcript, found: StreamEdge<T>| {
        out.note(&[T::of(found.sample() as f64)]);
        out.note_edges(&[found.edge()]);
    };
    for _ in 0..2 {
        let written = stream.push(input, &options, &mut output, |found| note(out, found))?;
        out.line("push", Ok(()), &output[..written]);
    }
    let written = stream.flush(&options, &mut output, |found| note(out, found))?;
    out.note(&[stream.latency(), stream.hop()].map(|count| T::of(count as f64)));
    out.note::<T>(&[flags(stream.too_close(), stream.too_many(), stream.cut_short(), stream.unexplained())]);
    out.line("flush", Ok(()), &output[..written]);
    Ok(())
}

fn concentration<T: Real>(series: &FourierSeries<T>, out: &mut Transcript) -> Result<(), Error> {
    let Ok(mut detector) = Concentration::new(series.len()) else { return Ok(()) };
    let mut line = |found: Detection<'_, T>| {
        out.note(&[found.threshold(), flags(false, found.too_many(), false, false)]);
        out.note_edges(found.edges());
        out.line::<T>("detect", Ok(()), &[]);
    };
    let options = ConcentrationOptions::new().minmod([Factor::Polynomial(2), Factor::Exponential(5)]);
    let options = options.nonlinear(T::of(0.5), 2).separation(3).data(Data::Points);
    let mut edges = [Edge::default(); CAPACITY];
    line(detector.detect(&Series::fourier(series), &ConcentrationOptions::new(), &mut edges)?);
    line(detector.detect(&Series::fourier(series), &options, &mut edges)?);
    for basis in [Basis::Chebyshev, Basis::Legendre] {
        line(detector.detect(&Series::polynomial(basis, &packed(series)), &options, &mut edges)?);
    }
    Ok(())
}

fn sawtooth<T: Real>(series: &FourierSeries<T>, out: &mut Transcript) -> Result<(), Error> {
    let Ok(mut sawtooth) = Sawtooth::new(series.len()) else { return Ok(()) };
    let (mut slots, mut values) = ([Edge::default(); 2], vec![T::ZERO; series.len()]);
    for options in [SawtoothOptions::new(Data::BandLimited).slope_jumps(true), SawtoothOptions::new(Data::Points)] {
        let edges = sawtooth.locate(series, &options, &mut slots)?;
        out.note_edges(edges);
        out.line("sawtooth", sawtooth.reconstruct(series, edges, &Lanczos, &options, &mut values).map(drop), &values);
    }
    Ok(())
}
