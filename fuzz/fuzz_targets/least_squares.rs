//! Any edges and options give ordered, finite pieces or a named error.
#![no_main]

use ungibbs::reconstruct::LeastSquaresOptions;
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Cut, in_both_types};

type Input = ([Option<u8>; 2], [bool; 2], Cut);
in_both_types!(Input, check);

fn check<T: Real>(&([modes, degree], [layers, fixed], ref cut): &Input) -> Result<(), Error> {
    let options = modes.iter().fold(LeastSquaresOptions::new(), |options, &modes| options.modes(modes.into()));
    let options = degree.iter().fold(options, |options, &degree| options.degree(degree.into()));
    let options = options.shock_layers(layers).fixed_edges(fixed);
    let mut fit = heap::LeastSquares::<T>::new(cut.size())?;
    cut.with_series(|series| fit.reconstruct(series, &cut.edges(), &options).map(|pieces| cut.check(pieces)))
}
