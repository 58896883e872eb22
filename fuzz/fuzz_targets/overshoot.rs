//! Steps behind any stable filter never come out with more overshoot than they went in with.
//!
//! Overshoot is how far the samples go beyond the least and the greatest level before the filter, noise included.
#![no_main]

use arbitrary::Arbitrary;
use ungibbs::instrument::{MIN_SPAN, RestorerOptions};
use ungibbs::{Data, Error, Real, dering, heap};
use ungibbs_fuzz::{FrontEnd, Steps, ends, in_both_types, largest, rounding};

#[derive(Arbitrary, Clone, Copy, Debug, PartialEq)]
enum Routine {
    Dering,
    Untold,
    Told,
    Tracker,
}

/// The length beyond 64, and whether the record is periodic.
type Input = (Routine, u8, bool, FrontEnd, Steps);
in_both_types!(Input, check);

fn check<T: Real>(&(routine, len, periodic, ref front_end, ref steps): &Input) -> Result<(), Error> {
    let (len, filter, mut buffer) = (64 + usize::from(len), front_end.filter(), [T::ZERO; 96]);
    let record = steps.behind::<T>(&filter, len, periodic);
    let (mut output, options) = (record.samples.clone(), RestorerOptions::new(Data::BandLimited, ends(periodic)));
    match routine {
        Routine::Dering => {
            let (mut dering, options) =
                (heap::Dering::new(len)?, dering::Options::new(Data::BandLimited, ends(periodic)));
            if !dering.process_with(&mut output, &options).unwrap().corrected() {
                // Only corners are then corrected, and those ring by a small share of the slopes on their sides.
                let apart = |a: &[T], b: &[T]| largest(&a.iter().zip(b).map(|(&a, &b)| a - b).collect::<Vec<T>>());
                let (change, steepest) =
                    (apart(&record.samples, &output), apart(&record.samples, &record.samples[1..]));
                assert!(change <= 0.5 * steepest, "a change of {change}, with slopes of up to {steepest}");
            }
        }
        Routine::Untold | Routine::Told => {
            let options =
                if routine == Routine::Told { options.step_response(filter.response(&mut buffer)?) } else { options };
            heap::Restorer::with_capacity(len, 32, MIN_SPAN)?.process_with(&mut output, &options).unwrap();
        }
        Routine::Tracker => {
            let mut tracker = heap::Tracker::new(filter.response(&mut buffer)?)?;
            output.resize(len + tracker.latency(), T::ZERO);
            tracker.process(&mut output[..len], drop).unwrap();
            tracker.flush(&mut output[len..], drop).unwrap();
        }
    }
    let (before, after) = (record.overshoot(&record.samples), record.overshoot(&output));
    // A precise ideal fit may go beyond the samples, and so uncover noise that the ringing hid. Its transforms round.
    let ideal = matches!(routine, Routine::Dering | Routine::Untold);
    let tolerance = if ideal { record.noise + 64.0 * rounding::<T>(largest(&record.samples)) } else { 0.0 };
    assert!(after <= before + tolerance, "from {before} to {after}, with levels of {:?}", record.range);
    Ok(())
}
