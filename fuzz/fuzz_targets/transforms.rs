//! Round trips, and the fixed forms against the heap's.
#![no_main]

use ungibbs::transform::{Domain, Fft, FourierSeries};
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Number, Signal, assert_finite, basis, bits, finite_or_untouched, in_both_types, largest, rounding};

type Input = (u16, u8, [Number; 3], Signal);
in_both_types!(Input, check);

#[track_caller]
fn assert_same<T: Real>(values: &[T], back: &[T], roundings: usize) {
    let tolerance = roundings as f64 * values.len() as f64 * rounding::<T>(largest(values));
    assert!(values.iter().zip(back).all(|(a, b)| (a.to_f64() - b.to_f64()).abs() <= tolerance));
}

fn fixed<T: Real, const N: usize>(signal: &Signal) {
    let (values, mut series) = (signal.samples::<T>(N), FourierSeries::<T, N>::new());
    let mut other = heap::FourierSeries::new(N).unwrap();
    assert_eq!(
        Fft::<T, N>::new().forward(&values, &mut series),
        heap::Fft::new(N).unwrap().forward(&values, &mut other)
    );
    assert!(series.modes().eq(other.modes()));
}

fn fourier<T: Real>(values: &[T], [x, period, _]: [T; 3]) -> Result<(), Error> {
    let (mut fft, mut series, mut back) =
        (heap::Fft::new(values.len())?, heap::FourierSeries::new(values.len())?, values.to_vec());
    fft.forward(values, &mut series)?;
    finite_or_untouched(&mut back, |back| fft.inverse(&series, back))?;
    assert_same(values, &back, 8);
    assert_finite(series.evaluate(x));

    let mut finer = heap::FourierSeries::new(2 * values.len() + 1)?;
    series.resample(&mut finer).and_then(|()| finer.resample(&mut series))?;
    series.average_over_cells().and_then(|()| series.recover_point_values())?;
    fft.inverse(&series, &mut back)?;
    assert_same(values, &back, 16);
    let before = series.clone();
    assert!(if series.differentiate(period).is_ok() {
        series.modes().all(|c| c.re.is_finite() && c.im.is_finite())
    } else {
        series == before
    });
    Ok(())
}

fn check<T: Real>((len, kind, numbers, signal): &Input) -> Result<(), Error> {
    let (values, numbers) =
        (signal.samples::<T>(usize::from(len % if kind % 8 < 4 { 600 } else { 80 })), numbers.map(Number::get::<T>));
    let (mut modes, mut back) = (vec![T::ZERO; values.len()], vec![T::ZERO; values.len()]);
    let domain = Domain::new(numbers[0], numbers[1]).mapped(numbers[2] / T::of(8.0));
    macro_rules! polynomial {
        ($transform:expr) => {{
            let mut transform = $transform;
            finite_or_untouched(&mut modes, |modes| transform.forward(&values, modes))?;
            finite_or_untouched(&mut back, |back| transform.inverse(&modes, back))?;
            assert_same(&values, &back, 4 * values.len());
            let _ = finite_or_untouched(&mut back, |slopes| transform.differentiate(&values, &domain, slopes));
        }};
    }
    match kind % 8 {
        0 => [fixed::<T, 64>, fixed::<T, 45>, fixed::<T, 122>][usize::from(len % 3)](signal),
        1..4 => fourier(&values, numbers)?,
        4 | 5 => polynomial!(heap::Chebyshev::new(values.len())?),
        6 => polynomial!(heap::Legendre::new(values.len())?),
        _ => polynomial!(heap::Legendre::new(values.len())?.on_gauss_nodes()),
    }
    let before = bits(&values);
    assert_finite(basis(kind % 2 == 0).evaluate(&values, numbers[0]));
    assert_finite(domain.position(numbers[2]).and_then(|x| domain.coordinate(x)));
    assert_eq!(bits(&values), before);
    finite_or_untouched(&mut values.clone(), |modes| basis(kind % 2 == 0).differentiate(modes))
}
