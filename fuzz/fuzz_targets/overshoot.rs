//! Steps behind any stable filter gain no overshoot, unless they pass for steps behind an ideal one.
//!
//! Overshoot is how far the samples go beyond the least and the greatest level before the filter, noise included. An ideal
//! fit may restore a tip that the filter has cut off, so it is held to its stated bound: a quarter of the samples' range.
#![no_main]

use arbitrary::Arbitrary;
use ungibbs::dering::{Options, QuickOptions};
use ungibbs::instrument::{MIN_SPAN, Method, RestorerOptions};
use ungibbs::{Data, Error, Real, heap};
use ungibbs_fuzz::{FrontEnd, Steps, assert_beyond_by_at_most, bits, ends, in_both_types};

#[derive(Arbitrary, Clone, Copy, Debug, PartialEq)]
enum Routine {
    Dering,
    Untold,
    Told,
    Tracker,
}

/// The length beyond 64, whether the record is periodic, and the choices of [`Variant`].
type Input = (Routine, u8, bool, FrontEnd, Steps, Variant);
in_both_types!(Input, check);

#[derive(Arbitrary, Debug)]
struct Variant {
    fallback: bool,
    /// `Quick` runs in the place of `Dering`.
    quick: bool,
}

/// What a routine says that it has done.
struct Done {
    fitted_ideal: bool,
    changed: bool,
}

fn dering<T: Real>(samples: &mut [T], periodic: bool, variant: &Variant) -> Result<Done, Error> {
    let mut quick = heap::Quick::with_capacity(8)?;
    let mut dering = heap::Dering::new(samples.len())?;
    let report = if variant.quick {
        let options = QuickOptions::new(ends(periodic));
        quick.process_with(samples, &if variant.fallback { options } else { options.strict() }).unwrap()
    } else {
        let options = Options::new(Data::BandLimited, ends(periodic));
        dering.process_with(samples, &if variant.fallback { options.fallback() } else { options }).unwrap()
    };
    Ok(Done { fitted_ideal: report.corrected(), changed: report.corrected() || report.smoothed() })
}

fn restore<T: Real>(samples: &mut [T], options: RestorerOptions<'_, T>, variant: &Variant) -> Result<Done, Error> {
    let mut restorer = heap::Restorer::with_capacity(samples.len(), 32, MIN_SPAN)?;
    let report = restorer.process_with(samples, &if variant.fallback { options.fallback() } else { options }).unwrap();
    let fitted_ideal = report.corrected() && report.method() == Method::Ideal;
    Ok(Done { fitted_ideal, changed: report.corrected() || report.smoothed() })
}

fn check<T: Real>(&(routine, len, periodic, ref front_end, ref steps, ref variant): &Input) -> Result<(), Error> {
    let len = 64 + usize::from(len);
    let filter = front_end.filter();
    let record = steps.behind::<T>(&filter, len, periodic);
    let options = RestorerOptions::new(Data::BandLimited, ends(periodic));
    let mut buffer = [T::ZERO; 96];
    let mut output = record.samples.clone();
    let done = match routine {
        Routine::Dering => dering(&mut output, periodic, variant)?,
        Routine::Untold => restore(&mut output, options, variant)?,
        Routine::Told => restore(&mut output, options.step_response(filter.response(&mut buffer)?), variant)?,
        Routine::Tracker => {
            let mut tracker = heap::Tracker::new(filter.response(&mut buffer)?)?;
            output.resize(len + tracker.latency(), T::ZERO);
            tracker.process(&mut output[..len], drop).unwrap();
            tracker.flush(&mut output[len..], drop).unwrap();
            Done { fitted_ideal: false, changed: true }
        }
    };
    if !done.changed {
        assert_eq!(bits(&output), bits(&record.samples));
    } else if done.fitted_ideal {
        assert_beyond_by_at_most(0.25, &record.samples, &output);
    } else {
        let before = record.overshoot(&record.samples);
        let after = record.overshoot(&output);
        assert!(after <= before, "from {before} to {after}, with levels of {:?}", record.range);
    }
    Ok(())
}
