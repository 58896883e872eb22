//! Deringing on an interval: sorted edges inside it, and finite values.
#![no_main]

use ungibbs::dering::IntervalOptions;
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Signal, assert_edges, assert_finite, basis, data, in_both_types};

type Input = (u8, u8, bool, Option<bool>, Option<u8>, Signal);
in_both_types!(Input, check);

fn check<T: Real>(&(len, capacity, legendre, points, limit, ref signal): &Input) -> Result<(), Error> {
    let (len, basis) = (usize::from(len % 72), basis(legendre));
    let mut dering = heap::IntervalDering::<T>::with_room(len, usize::from(capacity % 9))?;
    let options = IntervalOptions::new(data(points == Some(true)), basis);
    let options = limit.map_or(options, |limit| options.work_limit(limit.into()));
    let curve = match points {
        None => dering.process_modes(&signal.coefficients(len), &options)?,
        Some(_) => dering.process_values(&signal.samples(len), &options)?,
    };
    assert_edges(curve.report().edges(), -1.0, 1.0);
    assert!(curve.report().noise().is_finite() && curve.report().misfit().is_finite());
    (-8..=8).for_each(|i| assert_finite(curve.evaluate(T::of(f64::from(i) / 8.0))));
    Ok(())
}
