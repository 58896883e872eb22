//! The sawtooth method: sorted edges, finite values, and point values that come back if nothing is filtered.
#![no_main]

use ungibbs::filter::Exponential;
use ungibbs::reconstruct::SawtoothOptions;
use ungibbs::{Edge, Error, Real, heap};
use ungibbs_fuzz::{
    Number, Signal, assert_edges, assert_finite, data, finite_or_untouched, in_both_types, largest, rounding,
};

type Input = ([u8; 2], [bool; 2], Option<[Number; 2]>, Signal);
in_both_types!(Input, check);

fn check<T: Real>(&([len, capacity], [points, slopes], extra, ref signal): &Input) -> Result<(), Error> {
    let (len, samples) = (usize::from(len), signal.samples::<T>(len.into()));
    let options = SawtoothOptions::new(data(points)).slope_jumps(slopes);
    let (mut sawtooth, mut series, mut values) =
        (heap::Sawtooth::new(len)?, heap::FourierSeries::new(len)?, vec![T::ZERO; len]);
    heap::Fft::new(len)?.forward(&samples, &mut series)?;
    let mut edges = sawtooth.locate(&series, &options, &mut vec![Edge::default(); usize::from(capacity % 7)])?.to_vec();
    assert_edges(&edges, 0.0, len as f64);
    edges.extend(extra.map(|[position, height]| Edge::new(position.get(), height.get())));
    finite_or_untouched(&mut values, |values| {
        let curve = sawtooth.reconstruct(&series, &edges, &Exponential::new(8), &options, values)?;
        assert_finite(curve.evaluate(T::of(f64::from(capacity) / 7.0)));
        Ok(())
    })?;
    if points && !slopes {
        sawtooth.reconstruct(&series, &edges, &|_: T| T::ONE, &options, &mut values)?;
        let size = largest(&samples) + edges.iter().map(|edge| edge.height.to_f64().abs()).sum::<f64>();
        assert!(
            values
                .iter()
                .zip(&samples)
                .all(|(a, b)| (a.to_f64() - b.to_f64()).abs() <= 8.0 * len as f64 * rounding::<T>(size))
        );
    }
    Ok(())
}
