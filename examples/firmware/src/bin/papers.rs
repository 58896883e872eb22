//! The cost of the papers' routines on 256 values in `f32`, in microfft transforms. Every result is checked.
#![no_std]
#![no_main]

#[path = "support/steps.rs"]
mod steps;

use core::hint::black_box;

use cortex_m_rt::entry;
use defmt::{assert, unwrap};
use firmware::Case;
use firmware::cases::CASES_256;
use firmware::gauge::{Counter, stack};
use ungibbs::edge::{Concentration, ConcentrationOptions};
use ungibbs::filter::Exponential;
use ungibbs::reconstruct::{
    Gegenbauer, GegenbauerOptions, Grid, LeastSquares, LeastSquaresOptions, Piecewise, Sawtooth, SawtoothOptions,
    Sharpener,
};
use ungibbs::transform::{Basis, Fft, FourierSeries, Series};
use ungibbs::{Data, Edge, Error};

const N: usize = 256;
const STEPS: [Edge<f32>; 2] = [Edge::new(-0.5, 1.0), Edge::new(0.0, 1.0)];

struct Bench {
    counter: Counter,
    /// The instructions of one microfft transform.
    unit: u32,
    fft: Fft<f32, N>,
    series: FourierSeries<f32, N>,
}

impl Bench {
    /// Prints the mean and the worst of the instructions that `run` gives for each of some records.
    fn show(&mut self, name: &str, records: usize, mut run: impl FnMut(&mut Self, &Case) -> u32) {
        let (mut total, mut worst) = (0.0, 0);
        for case in &CASES_256[..records] {
            unwrap!(self.fft.forward(case.samples, &mut self.series));
            let cost = run(self, case);
            (total, worst) = (total + cost as f32, worst.max(cost));
        }
        let ratio = |cost: f32| (1000.0 * cost / self.unit as f32) as u32 as f32 / 1000.0;
        defmt::println!("{}/microfft {}", name, ratio(total / records as f32));
        if records > 1 {
            defmt::println!("{}-worst/microfft {}", name, ratio(worst as f32));
        }
    }
}

fn check_edges(case: &Case, edges: &[Edge<f32>]) {
    assert!(edges.len() == case.edges.len());
    assert!(edges.iter().zip(case.edges).all(|(edge, truth)| (edge.position - truth).abs() < 0.2));
}

fn check_record(case: &Case, value: impl Fn(usize) -> f32) {
    assert!((0..N).all(|j| case.error(j, value(j)) < 0.05));
}

fn check_steps(sharp: Piecewise<'_, f32>) {
    // The mean over the angle is left out of the modes.
    for (x, level) in [(-1.0, 0.0), (-0.501, 0.0), (-0.499, 1.0), (-0.001, 1.0), (0.001, 2.0), (1.0, 2.0)] {
        assert!((unwrap!(sharp.evaluate(x)) - (level - 7.0 / 6.0)).abs() < 1e-3);
    }
}

#[entry]
fn main() -> ! {
    static mut DETECTOR: Concentration<f32, N> = Concentration::new();
    static mut SAWTOOTH: Sawtooth<f32, N> = Sawtooth::new();
    static mut GEGENBAUER: Gegenbauer<f32, N> = Gegenbauer::new();
    static mut SHARPENER: Sharpener<f32, N> = Sharpener::new();
    static mut FIT: LeastSquares<f32, N> = LeastSquares::new();

    let (mut counter, mut values, mut modes) = (Counter::new(), [0.0; N], [0.0; N]);
    let unit = counter.count(&mut || _ = black_box(microfft::real::rfft_256(black_box(&mut values))));
    let mut bench = Bench { counter, unit, fft: Fft::new(), series: FourierSeries::new() };
    steps::step_modes(&mut modes);

    bench.show("fft-256", 1, |Bench { counter, fft, series, .. }, case| {
        values[99] = f32::NAN;
        assert!(matches!(fft.forward(&values, series), Err(Error::NotANumber { index: 99, .. })));
        values[99] = 1e36;
        assert!(fft.forward(&values, series) == Err(Error::Overflow));
        let samples = unwrap!(case.samples.first_chunk::<N>());
        counter.count(&mut || unwrap!(fft.forward(black_box(samples), series)))
    });
    bench.show("inverse-fft-256", 1, |Bench { counter, fft, series, .. }, case| {
        let cost = counter.count(&mut || unwrap!(fft.inverse(black_box(&*series), &mut values)));
        assert!(values.iter().zip(case.samples).all(|(back, sample)| (back - sample).abs() < 1e-5));
        cost
    });
    bench.show("concentration-256", 16, |Bench { counter, series, .. }, case| {
        let (options, mut slots, mut count) = (ConcentrationOptions::new(), [Edge::default(); 8], 0);
        let cost = counter.count(&mut || {
            count = unwrap!(DETECTOR.detect(&Series::fourier(series), &options, &mut slots)).edges().len();
        });
        check_edges(case, &slots[..count]);
        cost
    });
    bench.show("sawtooth-256", 16, |Bench { counter, series, .. }, case| {
        let (options, mut slots) = (SawtoothOptions::new(Data::BandLimited), [Edge::default(); 4]);
        let cost = counter.count(&mut || {
            let edges = unwrap!(SAWTOOTH.locate(series, &options, &mut slots));
            unwrap!(SAWTOOTH.reconstruct(series, edges, &Exponential::new(8), &options, &mut values));
        });
        check_edges(case, &slots);
        check_record(case, |j| values[j]);
        cost
    });

    let steps = Series::polynomial(Basis::Chebyshev, &modes);
    let choices = [
        ("gegenbauer-256", GegenbauerOptions::each(&[(4.0, 4)])),
        ("gegenbauer-256-automatic", GegenbauerOptions::automatic()),
    ];
    for (name, options) in choices {
        bench.show(name, 1, |bench, _| {
            bench
                .counter
                .count(&mut || check_steps(unwrap!(GEGENBAUER.reconstruct(&steps, &STEPS, black_box(&options)))))
        });
    }
    let options = LeastSquaresOptions::new();
    bench.show("least-squares-256", 1, |bench, _| {
        bench.counter.count(&mut || check_steps(unwrap!(FIT.reconstruct(&steps, &STEPS, &options))))
    });
    bench.show("least-squares-256-curved", 4, |Bench { counter, series, .. }, case| {
        let edges: [_; 4] = core::array::from_fn(|index| Edge::new(case.edges[index], 0.0));
        counter.count(&mut || {
            let sharp = unwrap!(FIT.reconstruct(&Series::fourier(series), &edges, &options));
            check_record(case, |j| unwrap!(sharp.evaluate(j as f32)));
        })
    });
    let mut deepest = 0;
    bench.show("sharpen-256", 4, |bench, case| {
        let mut work = || {
            let sharp = unwrap!(SHARPENER.sharpen(case.samples, &Grid::periodic()));
            check_edges(case, sharp.edges());
            let error = |values: &[f32]| values.iter().enumerate().map(|(j, &value)| case.error(j, value)).sum::<f32>();
            assert!(error(sharp.values()) < 0.6 * error(case.samples));
        };
        deepest = deepest.max(stack(&mut work));
        bench.counter.count(&mut work)
    });
    defmt::println!("sharpen-256/stack {}", deepest);
    firmware::finish()
}
