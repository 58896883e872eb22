//! One routine at one length, for `firmware.sh --table`: the `--cfg routine` on `LEN` values in `f32`.
#![no_std]
#![no_main]
// Each build uses one routine's share of these.
#![allow(unused)]

#[path = "support/steps.rs"]
mod steps;

use core::hint::black_box;

use firmware::gauge::{Counter, stack};
use firmware::{Case, cases};
use ungibbs::dering::{Data, Ends, IntervalDering, IntervalOptions, Options, Stream};
use ungibbs::edge::{Concentration, ConcentrationOptions};
use ungibbs::filter::{Exponential, Filter};
use ungibbs::reconstruct::{
    Gegenbauer, GegenbauerOptions, LeastSquares, LeastSquaresOptions, Sawtooth, SawtoothOptions,
};
use ungibbs::solve::moments::{Galerkin, Probe};
use ungibbs::solve::{Burgers, Eno, FourierSv, LegendreSv, Periodic, Solver};
use ungibbs::transform::{Basis, Chebyshev, Fft, FourierSeries, Legendre, Series};
use ungibbs::{Dering, Edge, Error};

const CASE: &Case = cases::CHOSEN;
const N: usize = CASE.samples.len();
const OPEN: Options<'static, f32> = Options::new(Data::BandLimited, Ends::Open);

/// What every build has, so that it does not count towards a routine.
struct Buffers {
    values: [f32; N],
    output: [f32; N],
    /// The record's modes, and those of two steps on an interval.
    series: FourierSeries<f32, N>,
    modes: [f32; N],
    edges: [Edge<f32>; 2],
}

macro_rules! routines {
    ($($name:literal: $state:ty = $new:expr => |$it:ident, $b:ident| $work:expr;)*) => {$(
        #[cfg(routine = $name)]
        fn work($b: &mut Buffers) -> Result<(), Error> {
            static mut STATE: $state = $new;
            // SAFETY: only this function names the state, and it is not re-entered.
            let $it = unsafe { &mut *black_box(&raw mut STATE) };
            black_box($work).map(drop)
        }
    )*};
}

fn step(solver: &mut impl Solver<f32>, values: &[f32]) -> Result<(), Error> {
    solver.set_values(values).and_then(|()| solver.step(1e-7))
}

fn interval(modes: &[f32]) -> Series<'_, f32> {
    Series::polynomial(Basis::Chebyshev, modes)
}

routines! {
    "nothing": () = () => |it, b| Ok(());
    "Dering": Dering<f32, N> = Dering::new() => |it, b| it.process(&mut b.values);
    "Stream": Stream<f32, N> = Stream::new() => |it, b| it.push(&b.values[..it.hop()], &OPEN, &mut b.output, drop);
    "Fft": Fft<f32, N> = Fft::new() => |it, b| it.forward(&b.values, &mut b.series);
    "Exponential": () = () => |it, b| Exponential::new(8).apply_fourier(&mut b.series);
    "Concentration": Concentration<f32, N> = Concentration::new() =>
        |it, b| it.detect(&Series::fourier(&b.series), &ConcentrationOptions::new(), &mut [Edge::default(); 8]).map(drop);
    "Sawtooth": Sawtooth<f32, N> = Sawtooth::new() => |it, b| {
        let (options, mut slots) = (SawtoothOptions::new(Data::BandLimited), [Edge::default(); 4]);
        let edges = it.locate(&b.series, &options, &mut slots)?;
        it.reconstruct(&b.series, edges, &Exponential::new(8), &options, &mut b.output).map(drop)
    };
    "Chebyshev": Chebyshev<f32, { N / 2 + 1 }> = Chebyshev::new() =>
        |it, b| it.forward(&b.values[..=N / 2], &mut b.output[..=N / 2]);
    "Eno": Eno<f32, N, Burgers> = Eno::new(Burgers) => |it, b| step(it, &b.values);
    "FourierSv": FourierSv<f32, N, Burgers> = FourierSv::new(Burgers) => |it, b| step(it, &b.values);
    "Probe": Probe<f32, N, 1> = Probe::new() => |it, b| it.read([&b.series]);
    "Legendre": Legendre<f32, N> = Legendre::new() => |it, b| it.forward(&b.values, &mut b.output);
    "LegendreSv": LegendreSv<f32, N, Burgers, Periodic> = LegendreSv::new(Burgers, Periodic) => |it, b| step(it, &b.values);
    "IntervalDering": IntervalDering<f32, N> = IntervalDering::new() => |it, b| it.process_modes(&b.modes, &IntervalOptions::new(Data::BandLimited, Basis::Chebyshev));
    "Gegenbauer": Gegenbauer<f32, N> = Gegenbauer::new() =>
        |it, b| it.reconstruct(&interval(&b.modes), &b.edges, black_box(&GegenbauerOptions::each(&[(4.0, 4)])));
    "LeastSquares": LeastSquares<f32, N> = LeastSquares::new() =>
        |it, b| it.reconstruct(&interval(&b.modes), &b.edges, &LeastSquaresOptions::new());
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut BUFFERS: Buffers = Buffers {
        values: [0.0; N],
        output: [0.0; N],
        series: FourierSeries::new(),
        modes: [0.0; N],
        edges: [Edge::new(-0.5, 1.0), Edge::new(0.0, 1.0)],
    };
    let (mut counter, buffers) = (Counter::new(), black_box(BUFFERS));
    steps::step_modes(&mut buffers.modes);
    let fill = |buffers: &mut Buffers| {
        buffers.values.copy_from_slice(CASE.samples);
        defmt::unwrap!(buffers.series.set_modes(&cases::MODES).ok());
    };
    // The first calls build tables and fill the stream.
    let mut deepest = 0;
    for _ in 0..2 {
        fill(buffers);
        deepest = deepest.max(stack(&mut || defmt::assert!(work(buffers).is_ok())));
    }
    fill(buffers);
    defmt::println!("{} | {}", deepest, counter.count(&mut || defmt::assert!(work(buffers).is_ok())));
    firmware::finish()
}
