//! Seeded signals and comparisons.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ungibbs::{Error, Real, heap};

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// Uniform in [-1, 1].
pub fn noise<T: Real>(len: usize, seed: u64) -> Vec<T> {
    let mut rng = seeded(seed);
    (0..len).map(|_| T::of(rng.random_range(-1.0..1.0))).collect()
}

pub fn series_of<T: Real>(values: &[T]) -> heap::FourierSeries<T> {
    let mut series = heap::FourierSeries::new(values.len()).unwrap();
    heap::Fft::new(values.len()).unwrap().forward(values, &mut series).unwrap();
    series
}

pub fn values_of<T: Real>(series: &heap::FourierSeries<T>) -> Vec<T> {
    let mut values = vec![T::ZERO; series.len()];
    heap::Fft::new(series.len()).unwrap().inverse(series, &mut values).unwrap();
    values
}

/// The largest difference between `values[j]` and `truth(j)`; infinite if one is NaN.
pub fn largest_error<T: Real>(values: &[T], truth: impl Fn(f64) -> f64) -> f64 {
    let errors = values.iter().enumerate().map(|(j, value)| (value.to_f64() - truth(j as f64)).abs());
    errors.map(|error| if error.is_nan() { f64::INFINITY } else { error }).fold(0.0, f64::max)
}

/// The parameter that a call was refused for.
pub fn refused<X: std::fmt::Debug>(result: Result<X, Error>) -> &'static str {
    match result {
        Err(Error::Parameter { name, .. }) => name,
        other => panic!("expected a refused parameter, got {other:?}"),
    }
}
