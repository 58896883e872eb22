//! A record and what is said of its front end, for the restorer and the tracker.

use arbitrary::Arbitrary;
use ungibbs::instrument::StepResponse;
use ungibbs::{Complex, Error, Real};

use crate::{FrontEnd, Number, Signal, Steps};

/// Any of the ways to give the library a step response, with good arguments or bad.
#[derive(Arbitrary, Debug)]
pub enum Told {
    Filter(FrontEnd),
    /// The coefficients between the level ends, and the uncertainty in 256ths.
    Table([Option<Number>; 12], Option<Number>),
    /// The taps and the decimation.
    Taps([Option<Number>; 8], u8),
    /// The values of a step, and how many there are to a sample.
    Values([Option<Number>; 8], Number),
    /// Poles and zeros, each with its conjugate.
    Roots([Option<[Number; 2]>; 3], Option<[Number; 2]>),
}

impl Told {
    /// The response. One that the library has made passes its own check, and has finite figures.
    pub fn response<'a, T: Real>(&self, buffer: &'a mut [T; 96]) -> Result<StepResponse<'a, T>, Error> {
        let reals = |numbers: &[Option<Number>]| -> Vec<T> { numbers.iter().flatten().map(|n| n.get()).collect() };
        let pairs = |roots: &[Option<[Number; 2]>]| -> Vec<Complex<T>> {
            let roots = roots.iter().flatten().map(|[re, im]| Complex::new(-re.get::<T>(), im.get()));
            roots.flat_map(|root| [root, root.conj()]).collect()
        };
        let made = match self {
            Self::Table(middle, uncertainty) => {
                let table = [&[T::ZERO; 4][..], &reals(middle), &[T::ONE; 4]].concat();
                buffer[..table.len()].copy_from_slice(&table);
                let uncertainty = uncertainty.map_or(T::ZERO, Number::get) / T::of(256.0);
                return Ok(StepResponse::new(&buffer[..table.len()], uncertainty));
            }
            Self::Filter(front_end) => front_end.filter().response(buffer),
            Self::Taps(taps, decimation) => StepResponse::from_taps(&reals(taps), (*decimation).into(), buffer),
            Self::Values(values, rate) => StepResponse::from_samples(&reals(values), rate.get(), buffer),
            Self::Roots(poles, zero) => StepResponse::from_poles(&pairs(poles), &pairs(&[*zero]), buffer),
        };
        made.inspect(assert_response)
    }
}

/// A record of steps behind the filter that is told, or behind another, with any signal added to it.
#[derive(Arbitrary, Debug)]
pub struct Capture {
    pub told: Told,
    actual: Option<FrontEnd>,
    steps: Steps,
    added: Signal,
}

impl Capture {
    pub fn samples<T: Real>(&self, len: usize, periodic: bool) -> Vec<T> {
        let mut samples: Vec<T> = self.added.samples(len);
        if let (Some(front_end), _) | (None, Told::Filter(front_end)) = (&self.actual, &self.told) {
            let steps = self.steps.behind::<T>(&front_end.filter(), len, periodic).samples;
            samples.iter_mut().zip(steps).for_each(|(sample, step)| *sample += step);
        }
        samples
    }
}

#[track_caller]
pub fn assert_response<T: Real>(response: &StepResponse<'_, T>) {
    assert_eq!(response.check(), Ok(()), "{response:?}");
    let figures =
        [response.rise_time(), response.overshoot(), response.preshoot(), response.settling_time(T::of(0.01))];
    assert!(figures.iter().all(|figure| figure.is_finite()), "{figures:?}");
    assert_eq!([response.at(-response.span()), response.at(response.span())], [T::ZERO, T::ONE]);
}
