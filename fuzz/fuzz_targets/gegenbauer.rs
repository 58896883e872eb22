//! Any λ, degree and edges give finite pieces or a named error.
#![no_main]

use ungibbs::reconstruct::GegenbauerOptions;
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Cut, Number, in_both_types};

type Input = (u8, [(Number, u8); 2], Cut);
in_both_types!(Input, check);

fn check<T: Real>((kind, choices, cut): &Input) -> Result<(), Error> {
    let choices = choices.map(|(lambda, degree)| (lambda.get::<T>(), usize::from(degree % 40)));
    let options = match kind % 8 {
        0 => GegenbauerOptions::automatic(),
        1..4 => GegenbauerOptions::global(choices[0].0 / T::of(8.0), choices[1].0 / T::of(16.0)),
        4..7 => GegenbauerOptions::each(&choices[..1]),
        _ => GegenbauerOptions::each(&choices),
    };
    let mut gegenbauer = heap::Gegenbauer::new(cut.size())?;
    cut.with_series(|series| {
        let result = gegenbauer.reconstruct(series, &cut.edges(), &options);
        assert!(kind % 8 != 0 || !matches!(result, Err(Error::IllConditioned { .. })));
        result.map(|pieces| cut.check(pieces))
    })
}
