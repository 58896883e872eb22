//! Sharpening: finite values, edges and pieces in order, and no change without an edge.
#![no_main]

use ungibbs::reconstruct::{Grid, Sharpened};
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Cut, Number, assert_edges, assert_finite, assert_in_range, bits, in_both_types};

/// Whether the solution is given by its modes, a place to evaluate it at, and the solution.
type Input = (bool, Number, Cut);
in_both_types!(Input, check);

fn check<T: Real>(&(modes, place, ref cut): &Input) -> Result<(), Error> {
    let places = || cut.places::<T>().chain([place.get()]);
    let sound = |sharp: &Sharpened<'_, T>| {
        let ([left, right], pieces) = (cut.ends::<T>(), sharp.pieces());
        assert!(sharp.values().len() == cut.size() && sharp.values().iter().all(|value| value.is_finite()));
        assert_edges(sharp.edges(), left.to_f64(), right.to_f64());
        assert!(pieces.iter().all(|piece| piece.start() < piece.end()), "{pieces:?}");
        assert!(pieces.windows(2).all(|pair| pair[0].end() <= pair[1].start()), "{pieces:?}");
        assert!(pieces.is_empty() || !sharp.edges().is_empty());
        places().for_each(|place| assert_finite(sharp.evaluate(place)));
    };
    if modes {
        return cut
            .with_series(|series| heap::Sharpener::new(cut.size())?.sharpen_series(series).map(|sharp| sound(&sharp)));
    }
    let ((values, grid), mut sharpener) = (cut.values::<T>(), heap::Sharpener::new(cut.size())?);
    let sharp = sharpener.sharpen(&values, &grid)?;
    sound(&sharp);
    assert!(!sharp.edges().is_empty() || bits(sharp.values()) == bits(&values));
    assert_in_range(&values, sharp.values());

    // A struct that has been used gives what a new one does.
    let (new, edges) = (sharp.values().to_vec(), sharp.edges().to_vec());
    let _ = sharpener.sharpen(&new, &Grid::periodic());
    let again = sharpener.sharpen(&values, &grid).unwrap();
    assert_eq!((bits(again.values()), again.edges()), (bits(&new), &edges[..]));
    Ok(())
}
