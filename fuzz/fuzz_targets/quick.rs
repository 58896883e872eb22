//! `Quick`: sorted edges inside the record, values within bounds, a report that says whether they changed, and the fixed
//! form against the heap's.
#![no_main]

use ungibbs::dering::{Quick, QuickOptions};
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{
    Signal, assert_beyond_by_at_most, assert_edges, assert_within, bits, ends, finite_or_untouched, in_both_types,
};

/// The length beyond 24, the capacity, and whether the record is periodic and the call strict.
type Input = (u8, Option<u8>, bool, bool, Signal);
in_both_types!(Input, check);

fn check<T: Real>(&(len, capacity, periodic, strict, ref signal): &Input) -> Result<(), Error> {
    let input = signal.samples::<T>(usize::from(len) + 24);
    let capacity = capacity.map_or(8, |capacity| usize::from(capacity % 32));
    let options = QuickOptions::new(ends(periodic));
    let options = if strict { options.strict() } else { options };

    let mut quick = heap::Quick::with_capacity(capacity)?;
    let mut output = input.clone();
    let report = finite_or_untouched(&mut output, |output| quick.process_with(output, &options))?;
    assert!(report.edges().len() <= capacity && report.noise().is_finite() && report.misfit().is_finite());
    assert_edges(report.edges(), 0.0, output.len() as f64);
    assert!(!(strict && report.smoothed()));
    match (report.corrected(), report.smoothed()) {
        (false, false) => assert_eq!(bits(&output), bits(&input)),
        (false, true) => assert_within(&input, &output),
        (true, _) => assert_beyond_by_at_most(0.25, &input, &output),
    }
    if capacity == 8 {
        // A struct that has been used gives what a new one does.
        let mut fixed = Quick::<T>::new();
        let mut again = input.clone();
        let _ = fixed.process(&mut output.clone());
        assert_eq!(fixed.process_with(&mut again, &options), Ok(report));
        assert_eq!(bits(&again), bits(&output));
    }
    Ok(())
}
