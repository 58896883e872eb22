//! The Rust twin of the polynomial routines of `exercise.c`.

use ungibbs::dering::{Curve, Data, IntervalOptions};
use ungibbs::heap::{Chebyshev, FourierSeries, Gegenbauer, IntervalDering, Legendre};
use ungibbs::reconstruct::GegenbauerOptions;
use ungibbs::transform::{Basis, Series};
use ungibbs::{Edge, Error, Real};

use crate::replay::CAPACITY;
use crate::transcript::Transcript;

pub const LONGEST_QUADRATIC: usize = 129;

fn sample<T: Real>(curve: impl Fn(T) -> Result<T, Error>) -> Result<Vec<T>, Error> {
    [-1.0, -0.5, 0.25, 1.0].map(T::of).into_iter().map(curve).collect()
}

pub fn polynomials<T: Real>(input: &[T], series: &FourierSeries<T>, out: &mut Transcript) {
    let len = input.len();
    if len > LONGEST_QUADRATIC {
        return;
    }
    gegenbauer(&Series::fourier(series), len, out);
    for basis in [Basis::Chebyshev, Basis::Legendre] {
        let (mut modes, mut values) = (input.to_vec(), input.to_vec());
        macro_rules! transform {
            ($transform:expr) => {
                if let Ok(mut transform) = $transform {
                    out.line("nodes", Ok(()), &Vec::from_iter(transform.nodes()));
                    out.line("forward", transform.forward(input, &mut modes), &modes);
                    out.line("inverse", transform.inverse(&modes, &mut values), &values);
                }
            };
        }
        if basis == Basis::Chebyshev {
            transform!(Chebyshev::new(len))
        } else {
            transform!(Legendre::new(len))
        }
        interval(basis, input, &modes, out);
        gegenbauer(&Series::polynomial(basis, &modes), len, out);
        out.line("evaluate", Ok(()), &[basis.evaluate(&modes, T::of(0.25)).unwrap()]);
        out.line("differentiate", basis.differentiate(&mut modes), &modes);
    }
}

fn interval<T: Real>(basis: Basis, input: &[T], modes: &[T], out: &mut Transcript) {
    let Ok(mut dering) = IntervalDering::with_capacity(input.len(), CAPACITY) else { return };
    let mut line = |curve: Result<Curve<'_, T>, Error>| {
        let curve = curve.unwrap();
        out.report_line("interval", Ok(curve.report()), &sample(|x| curve.evaluate(x)).unwrap());
    };
    line(dering.process_modes(modes, &IntervalOptions::new(Data::BandLimited, basis)));
    line(dering.process_values(input, &IntervalOptions::new(Data::Points, basis)));
}

fn gegenbauer<T: Real>(series: &Series<'_, T>, len: usize, out: &mut Transcript) {
    let Ok(mut gegenbauer) = Gegenbauer::new(len) else { return };
    let (edges, choices) = ([Edge::new(T::of(0.125), T::ZERO)], [(T::of(2.0), 3)]);
    let global = GegenbauerOptions::global(T::of(0.125), T::of(0.0625));
    for options in [GegenbauerOptions::automatic(), GegenbauerOptions::each(&choices), global] {
        let values = gegenbauer.reconstruct(series, &edges, &options).and_then(|pieces| sample(|x| pieces.evaluate(x)));
        out.line("gegenbauer", values.clone().map(drop), &values.unwrap_or_default());
    }
}
