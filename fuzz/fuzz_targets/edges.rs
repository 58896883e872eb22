//! The concentration detector gives sorted edges inside the domain.
#![no_main]

use ungibbs::edge::{ConcentrationOptions, Factor};
use ungibbs::{Edge, Error, Real, heap};
use ungibbs_fuzz::{Cut, Number, assert_edges, data, finite_or_untouched, in_both_types};

type Input = ([u8; 4], Option<(Number, u32)>, Option<usize>, bool, Cut);
in_both_types!(Input, check);

fn check<T: Real>(
    &([kinds, first, second, capacity], nonlinear, separation, points, ref cut): &Input,
) -> Result<(), Error> {
    let factor = |code: u8| {
        [Factor::Polynomial((code / 12).into()), Factor::Trigonometric, Factor::Exponential((code / 12).into())]
            [usize::from(code % 3)]
    };
    let usual = ConcentrationOptions::<T>::new().data(data(points));
    let options =
        [usual, usual.factor(factor(first)), usual.minmod([factor(first), factor(second)])][usize::from(kinds % 3)];
    let options =
        nonlinear.iter().fold(options, |options, &(critical, power)| options.nonlinear(critical.get(), power));
    let options = separation.iter().fold(options, |options, &cells| options.separation(cells));
    let (mut detector, mut slots, [left, right]) =
        (heap::Concentration::new(cut.size())?, vec![Edge::default(); usize::from(capacity % 9)], cut.ends::<T>());
    cut.with_series(|series| {
        let found = detector.detect(series, &options, &mut slots)?;
        assert_edges(found.edges(), left.to_f64(), right.to_f64());
        assert!(found.threshold().is_finite());
        let positions: Vec<T> = cut.edges().iter().map(|edge| edge.position).collect();
        finite_or_untouched(&mut positions.clone(), |values| detector.evaluate(series, &positions, &options, values))
    })
}
