//! The FFT against a direct sum.

use std::f64::consts::FRAC_PI_2;

use ungibbs::transform::{Fft, FourierSeries};
use ungibbs::{Complex, Error, Real, heap};

use crate::support::{noise, series_of, values_of};

/// The modes by compensated direct sums, with angles reduced to a quarter turn: good to one rounding of `f64`.
fn direct<T: Real>(values: &[T]) -> Vec<Complex<f64>> {
    let n = values.len();
    let root = |j: usize| {
        let quarters = (4 * j + n / 2) / n;
        let angle = FRAC_PI_2 * (4.0 * j as f64 - (quarters * n) as f64) / n as f64;
        Complex::new(angle.cos(), -angle.sin()) * Complex::new(0.0, -1.0).powu(quarters as u32)
    };
    let roots: Vec<_> = (0..n).map(root).collect();
    let mode = |k: usize| {
        let (mut sum, mut lost) = (Complex::new(0.0, 0.0), Complex::new(0.0, 0.0));
        for (j, value) in values.iter().enumerate() {
            let term = roots[j * k % n] * value.to_f64() - lost;
            (sum, lost) = (sum + term, ((sum + term) - sum) - term);
        }
        sum / n as f64
    };
    (0..=n / 2).map(mode).collect()
}

/// Relative RMS errors, in units of ε, of `series` against the direct sum and of the inverse of that sum.
fn errors<T: Real>(values: &[T], modes: Vec<Complex<T>>, inverse: impl FnOnce(&[Complex<T>]) -> Vec<T>) -> [f64; 2] {
    let truth = direct(values);
    let wide = modes.iter().map(|mode| Complex::new(mode.re.to_f64(), mode.im.to_f64()));
    let forward: f64 = wide.zip(&truth).map(|(mode, truth)| (mode - truth).norm_sqr()).sum();
    let back = inverse(&truth.iter().map(|mode| Complex::new(T::of(mode.re), T::of(mode.im))).collect::<Vec<_>>());
    let backward: f64 = back.iter().zip(values).map(|(a, b)| (a.to_f64() - b.to_f64()).powi(2)).sum();
    let sizes: [f64; 2] = [truth.iter().map(Complex::norm_sqr).sum(), values.iter().map(|u| u.to_f64().powi(2)).sum()];
    [forward / sizes[0], backward / sizes[1]].map(|square| square.sqrt() / T::EPSILON.to_f64())
}

fn heap_errors<T: Real>(len: usize) -> [f64; 2] {
    let values = noise::<T>(len, len as u64);
    let mut series = series_of(&values);
    errors(&values, series.modes().collect(), |modes| {
        series.set_modes(modes).unwrap();
        values_of(&series)
    })
}

fn fixed_errors<T: Real, const N: usize>() -> [f64; 2] {
    let (mut fft, mut series, values) = (Fft::<T, N>::new(), FourierSeries::<T, N>::new(), noise::<T>(N, 1));
    fft.forward(&values, &mut series).unwrap();
    errors(&values, series.modes().collect(), |modes| {
        let mut back = vec![T::ZERO; N];
        series.set_modes(modes).unwrap();
        fft.inverse(&series, &mut back).unwrap();
        back
    })
}

fn assert_within(errors: impl Iterator<Item = [f64; 2]>, roundings: f64) {
    let errors: Vec<f64> = errors.flatten().collect();
    assert!(errors.iter().all(|&error| error < roundings), "{errors:.2?}");
}

#[test]
fn every_short_length_matches_the_direct_sum() {
    assert_within((1..=64).flat_map(|len| [heap_errors::<f32>(len), heap_errors::<f64>(len)]), 1.5);
}

#[test]
fn long_smooth_lengths_match_the_direct_sum() {
    let lengths = [100, 128, 243, 255, 256, 343, 360, 512, 625, 1000, 1001, 1024, 2048, 2310, 3599, 4096];
    assert_within(lengths.into_iter().flat_map(|len| [heap_errors::<f32>(len), heap_errors::<f64>(len)]), 2.0);
}

#[test]
fn large_primes_match_the_direct_sum() {
    let on_heap =
        [67, 134, 257, 1009, 2018, 4099, 7 * 97, 67 * 67].map(|len| [heap_errors::<f32>(len), heap_errors::<f64>(len)]);
    // There a prime is a convolution, by three longer transforms in a row.
    assert_within(on_heap.into_iter().flatten(), 7.0);
    let fixed = [fixed_errors::<f32, 257>(), fixed_errors::<f64, 2018>(), fixed_errors::<f32, 4099>()];
    assert_within(fixed.into_iter(), 2.0);
}

#[test]
fn fixed_and_heap_give_the_same_bits() {
    fn compare<T: Real, const N: usize>() {
        let (mut series, values) = (FourierSeries::<T, N>::new(), noise::<T>(N, 2));
        Fft::<T, N>::new().forward(&values, &mut series).unwrap();
        assert!(series.modes().eq(series_of(&values).modes()));
    }
    compare::<f32, 256>();
    compare::<f32, 61>();
    compare::<f64, 210>();
}

#[test]
fn an_alternating_signal_is_all_in_the_nyquist_mode() {
    for len in (2..=64).step_by(2) {
        let values: Vec<f64> = (0..len).map(|j| if j % 2 == 0 { 1.0 } else { -1.0 }).collect();
        for (k, mode) in series_of(&values).modes().enumerate() {
            assert!((mode - f64::from(2 * k == len)).norm_sqr().sqrt() <= 2.0 * f64::EPSILON, "{len} {k}");
        }
    }
}

#[test]
fn bad_input_is_named_and_changes_nothing() {
    let (mut fft, mut series) = (Fft::<f32, 4>::new(), FourierSeries::<f32, 4>::new());
    fft.forward(&[1.0, 2.0, 3.0, 5.0], &mut series).unwrap();
    let before = series.clone();
    let mut forward = |values: &[f32]| fft.forward(values, &mut series).unwrap_err();
    assert_eq!(forward(&[]), Error::Empty);
    assert!(matches!(forward(&[0.0; 3]), Error::WrongLength { len: 3, expected: 4, .. }));
    assert!(matches!(forward(&[0.0; 5]), Error::WrongLength { len: 5, expected: 4, .. }));
    assert!(matches!(forward(&[0.0, 0.0, f32::NAN, 0.0]), Error::NotANumber { index: 2, .. }));
    assert!(matches!(forward(&[0.0, f32::NEG_INFINITY, 0.0, 0.0]), Error::Infinite { index: 1, .. }));
    assert_eq!(forward(&[f32::MAX; 4]), Error::Overflow);
    assert_eq!(series, before);

    let mut values = [7.0; 4];
    assert!(matches!(fft.inverse(&FourierSeries::<f32, 5>::new(), &mut values), Err(Error::WrongLength { .. })));
    series.set_mode(1, Complex::new(f32::MAX, 0.0)).unwrap();
    assert_eq!(fft.inverse(&series, &mut values), Err(Error::Overflow));
    assert_eq!(values, [7.0; 4]);
    assert_eq!(heap::Fft::<f32>::new(0).unwrap_err(), Error::Empty);
    assert!(matches!(heap::Fft::<f32>::new(usize::MAX), Err(Error::TooLong { .. })));
}

#[test]
fn the_largest_values_that_are_accepted_stay_finite() {
    for len in [1, 2, 61, 64, 257, 1019] {
        let mut series = heap::FourierSeries::new(len).unwrap();
        let largest = f32::MAX / (16.01 * len as f32);
        series.set_modes(&vec![Complex::new(largest, -largest); len / 2 + 1]).unwrap();
        assert!(values_of(&series).iter().all(|value| value.is_finite()));
        assert!(series_of(&vec![largest; len]).modes().all(|mode| mode.is_finite()));
    }
}

#[test]
fn transforms_can_be_shared_between_threads() {
    fn shareable<X: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(_: &X) {}
    static FIXED: Fft<f32, 256> = Fft::new();
    shareable(&FIXED);
    shareable(&heap::Fft::<f64>::new(257).unwrap());
}
