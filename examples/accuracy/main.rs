//! The accuracy tables of the manual: every reconstruction and two peers behind an ideal filter, then edges that no
//! model fits, real front ends, the limits of finding edges, and images. With `--picture` it prints the README's picture instead.

mod filters;
mod front_ends;
mod images;
mod instruments;
mod irregular;
#[path = "../support/kellner.rs"]
mod kellner;
mod limits;
#[path = "../dering_image/phantom.rs"]
mod phantom;
#[path = "../support/plot.rs"]
mod plot;
#[path = "../support/signals.rs"]
mod signals;
mod table;

use std::io::Write;

use signals::{Signal, noisy, seeded};
use ungibbs::edge::ConcentrationOptions;
use ungibbs::filter::{Exponential, Filter, RaisedCosine};
use ungibbs::reconstruct::{GegenbauerOptions, LeastSquaresOptions, Piecewise, SawtoothOptions};
use ungibbs::transform::Series;
use ungibbs::{Data, Edge, Error, heap};

/// Signals in each cell of a table.
const CASES: usize = 21;
/// An edge rises within this many samples of its position.
const RISE: f64 = 1.0;
/// The RMS error leaves out this many samples to each side of a jump.
const FAR: f64 = 3.0;
const MEASURES: [&str; 3] = ["Largest error", "Overshoot", "RMS error"];

/// The name, the samples, the jumps, the noise, and the order of an exponential filter on the top modes.
const FAMILIES: [(&str, usize, usize, f64, Option<u32>); 6] = [
    ("64 samples, exact", 64, 3, 0.0, None),
    ("exact", 256, 4, 0.0, None),
    ("noise 1e-3", 256, 4, 1e-3, None),
    ("noise 1e-2", 256, 4, 1e-2, None),
    ("noise 0.1", 256, 4, 0.1, None),
    ("damped", 256, 4, 0.0, Some(8)),
];

struct Case {
    signal: Signal,
    samples: Vec<f64>,
    series: heap::FourierSeries<f64>,
    /// The true jumps.
    edges: Vec<Edge<f64>>,
    damped: bool,
}

type Method = fn(&Case) -> Result<Vec<f64>, Error>;

const METHODS: [(&str, Method); 9] = [
    ("untreated", |case| Ok(case.samples.clone())),
    ("window (raised cosine)", window),
    ("sub-sample shift (Kellner)", sub_sample_shift),
    ("`Quick`", quick),
    ("`Dering`", dering),
    ("`Sawtooth`, told the count", sawtooth),
    ("`Gegenbauer`, detected edges", |case| gegenbauer(case, &detect(case)?)),
    ("`Gegenbauer`, told the edges", |case| gegenbauer(case, &case.edges)),
    ("`LeastSquares`, told the edges to a cell", least_squares),
];

fn window(case: &Case) -> Result<Vec<f64>, Error> {
    let (mut series, mut values) = (case.series.clone(), case.samples.clone());
    RaisedCosine.apply_fourier(&mut series)?;
    heap::Fft::new(values.len())?.inverse(&series, &mut values).map(|()| values)
}

fn sub_sample_shift(case: &Case) -> Result<Vec<f64>, Error> {
    let mut values = case.samples.clone();
    kellner::Kellner::new(values.len()).unring(&mut values);
    Ok(values)
}

fn quick(case: &Case) -> Result<Vec<f64>, Error> {
    let mut values = case.samples.clone();
    heap::Quick::new(values.len())?.process(&mut values)?;
    Ok(values)
}

fn dering(case: &Case) -> Result<Vec<f64>, Error> {
    let mut values = case.samples.clone();
    heap::Dering::new(values.len())?.process(&mut values)?;
    Ok(values)
}

fn sawtooth(case: &Case) -> Result<Vec<f64>, Error> {
    let (mut slots, mut values, options) =
        (case.edges.clone(), case.samples.clone(), SawtoothOptions::new(Data::BandLimited).slope_jumps(true));
    let mut sawtooth = heap::Sawtooth::new(values.len())?;
    let edges = sawtooth.locate(&case.series, &options, &mut slots)?;
    sawtooth.reconstruct(&case.series, edges, &Exponential::new(8), &options, &mut values)?;
    Ok(values)
}

fn detect(case: &Case) -> Result<Vec<Edge<f64>>, Error> {
    let (mut detector, mut slots) = (heap::Concentration::new(case.samples.len())?, [Edge::default(); 8]);
    Ok(detector.detect(&Series::fourier(&case.series), &ConcentrationOptions::new(), &mut slots)?.edges().to_vec())
}

fn at_samples(case: &Case, pieces: Piecewise<'_, f64>) -> Result<Vec<f64>, Error> {
    (0..case.samples.len()).map(|j| pieces.evaluate(j as f64)).collect()
}

fn gegenbauer(case: &Case, edges: &[Edge<f64>]) -> Result<Vec<f64>, Error> {
    let mut gegenbauer = heap::Gegenbauer::new(case.samples.len())?;
    at_samples(case, gegenbauer.reconstruct(&Series::fourier(&case.series), edges, &GegenbauerOptions::automatic())?)
}

/// Damping is treated as a viscous solver's is.
fn least_squares(case: &Case) -> Result<Vec<f64>, Error> {
    let edges: Vec<Edge<f64>> = case.edges.iter().map(|edge| Edge::new(edge.position.floor() + 0.5, 0.0)).collect();
    let (mut fit, options) = (heap::LeastSquares::new(case.samples.len())?, LeastSquaresOptions::new());
    let options = options.shock_layers(case.damped);
    at_samples(case, fit.reconstruct(&Series::fourier(&case.series), &edges, &options)?)
}

/// The largest error bar a quarter sample round each jump, the overshoot, and the RMS error far from the jumps. A refusal
/// is infinite.
fn errors(case: &Case, method: Method) -> [f64; 3] {
    let Ok(values) = method(case) else { return [f64::INFINITY; 3] };
    let overshoot = front_ends::overshoot(&case.signal, &values, 0..values.len(), -RISE..RISE);
    let far = values.iter().zip(0..).filter(|&(_, j)| case.signal.distance(f64::from(j)) > FAR);
    let squares: Vec<f64> = far.map(|(value, j)| (value - case.signal.at(f64::from(j))).powi(2)).collect();
    [case.signal.error(&values, 1.0), overshoot, (squares.iter().sum::<f64>() / squares.len() as f64).sqrt()]
}

fn main() -> anyhow::Result<()> {
    match std::env::args().nth(1).as_deref() {
        None => Ok(print_tables()?),
        Some("--picture") => Ok(std::io::stdout().write_all(irregular::picture()?.as_bytes())?),
        Some(other) => anyhow::bail!("{other} is not known; the only flag is --picture"),
    }
}

fn print_tables() -> Result<(), Error> {
    let (mut random, mut rows) = (seeded(1), MEASURES.map(|_| METHODS.map(|(name, _)| (name, Vec::new()))));
    for (_, len, jumps, noise, damping) in FAMILIES {
        let mut case = || {
            let signal = Signal::typical(&mut random, len, jumps);
            let clean =
                signal.filtered(|share| damping.map_or(1.0, |order| Exponential::new(order).factor(share)).into());
            let (samples, mut series) = (noisy(&mut random, &clean, noise), heap::FourierSeries::new(len)?);
            heap::Fft::new(len)?.forward(&samples, &mut series)?;
            let edges =
                signal.positions().into_iter().zip(signal.heights()).map(|(x, height)| Edge::new(x, height)).collect();
            Ok(Case { signal, samples, series, edges, damped: damping.is_some() })
        };
        let cases = (0..CASES).map(|_| case()).collect::<Result<Vec<Case>, Error>>()?;
        for (index, (_, method)) in METHODS.into_iter().enumerate() {
            let errors: Vec<[f64; 3]> = cases.iter().map(|case| errors(case, method)).collect();
            for (measure, rows) in rows.iter_mut().enumerate() {
                rows[index].1.push(table::median_and_worst(errors.iter().map(|errors| errors[measure])));
            }
        }
    }
    println!("Errors are the median of {CASES} records, with the worst in brackets.\n");
    for (title, rows) in MEASURES.into_iter().zip(rows) {
        table::print(title, &FAMILIES.map(|(name, ..)| name), rows);
    }
    irregular::print()?;
    instruments::print()?;
    limits::print()?;
    images::print()
}
