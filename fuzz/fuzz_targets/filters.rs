//! Filters and viscosity never raise a mode, and keep the mean.
#![no_main]

use ungibbs::filter::{ErfcLog, Exponential, Fejer, Filter, Lanczos, RaisedCosine, Vandeven};
use ungibbs::viscosity::{Form, FourierViscosity, LegendreViscosity, Profile};
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Number, Signal, finite_or_untouched, in_both_types, rounding};

type Input = (u8, u8, u32, [Number; 3], Signal);
in_both_types!(Input, check);

fn check<T: Real>(&(len, kind, order, numbers, ref signal): &Input) -> Result<(), Error> {
    let (values, [a, b, c]) = (signal.samples::<T>(len.into()), numbers.map(Number::get::<T>));
    let filters: [&dyn Filter<T>; 7] = [
        &Fejer,
        &Lanczos,
        &RaisedCosine,
        &Exponential::new(order),
        &Exponential::new(order).cutoff(a).strength(b),
        &Vandeven::new(order),
        &ErfcLog::new(a),
    ];
    let (filter, mut modes) = (filters[usize::from(kind % 7)], values.clone());
    let gentle = |new: T, old: T| new.to_f64().abs() <= old.to_f64().abs() + 8.0 * rounding::<T>(old.to_f64().abs());
    if finite_or_untouched(&mut modes, |modes| filter.apply(modes)).is_ok() {
        assert!(modes[0] == values[0] && modes.iter().zip(&values).all(|(&new, &old)| gentle(new, old)));
    }
    let _ = finite_or_untouched(&mut values.clone(), |modes| (|eta: T| a / (eta - b)).apply(modes));

    let profile =
        [Profile::Smooth, Profile::Linear, Profile::Quadratic, Profile::Quartic, Profile::Step][usize::from(kind % 5)];
    let form = if kind % 2 == 0 { Form::Solution } else { Form::Derivative };
    let viscosity = LegendreViscosity::new().profile(profile).form(form).amplitude(a).threshold(b);
    if finite_or_untouched(&mut modes, |rate| viscosity.apply(&values, rate)).is_ok() {
        assert!(modes[0] == T::ZERO);
    }

    let mut series = heap::FourierSeries::new(values.len())?;
    heap::Fft::new(values.len())?.forward(&values, &mut series)?;
    let mut changed = series.clone();
    let filtered = Filter::apply_fourier(&filter, &mut changed).is_ok();
    assert!(if filtered {
        changed.modes().zip(series.modes()).all(|(new, old)| gentle(new.re, old.re) && gentle(new.im, old.im))
    } else {
        changed == series
    });
    FourierViscosity::hyper(order as usize).profile(profile).amplitude(a).threshold(b).apply(
        &series,
        c,
        &mut changed,
    )?;
    assert!(
        changed.modes().zip(series.modes()).all(|(rate, mode)| rate.re.is_finite() && rate.re * mode.re <= T::ZERO)
    );
    Ok(())
}
