//! Deringing: sorted edges inside the record, values within bounds, a report that says whether they changed, and the fixed
//! form against the heap's.
#![no_main]

use ungibbs::dering::Treatment;
use ungibbs::{Complex, Data, Dering, Error, Real, heap};
use ungibbs_fuzz::{Facts, Signal, assert_edges, assert_in_range, bits, finite_or_untouched, in_both_types};

type Input = (Option<u8>, u8, u8, Facts, Signal);
in_both_types!(Input, check);

fn check<T: Real>(&(len, route, outputs, ref facts, ref signal): &Input) -> Result<(), Error> {
    let (len, capacity) = len.map_or((64, 8), |len| (usize::from(len) + 10, usize::from(route / 16)));
    let (input, gains, mut dering) =
        (signal.samples::<T>(len), facts.gains::<T>(len), heap::Dering::with_capacity(len, capacity)?);
    let (options, mut output) =
        (facts.options(&gains), if route % 4 < 2 { input.clone() } else { vec![T::ZERO; outputs.into()] });
    let modes: Vec<Complex<T>> = input.chunks_exact(2).map(|pair| Complex::new(pair[0], pair[1])).collect();
    let report = finite_or_untouched(&mut output, |output| match route % 4 {
        0 | 1 => dering.process_with(output, &options),
        2 => dering.resample(&input, &options, output),
        _ => dering.process_modes(&modes, &options, output),
    })?;
    assert!(report.edges().len() <= capacity && report.noise().is_finite() && report.misfit().is_finite());
    assert_edges(report.edges(), 0.0, output.len() as f64);
    if gains.is_empty() && route % 4 < 3 {
        assert_in_range(&input, &output);
    }
    let is_converted = facts.kind() == Data::CellAverages || !gains.is_empty();
    if route % 4 < 2 && !(is_converted || report.corrected() || report.smoothed()) {
        assert_eq!(bits(&output), bits(&input));
    }
    assert!(report.corrected() || !report.treatments().contains(&Treatment::Sharpened));
    assert!(report.smoothed() || !report.treatments().contains(&Treatment::Smoothed));
    if (len, capacity) == (64, 8) && route % 4 < 2 {
        // A struct that has been used gives what a new one does.
        let (mut fixed, mut again) = (Dering::<T, 64>::new(), input.clone());
        let _ = fixed.process(&mut output.clone());
        assert_eq!(fixed.process_with(&mut again, &options), Ok(report));
        assert_eq!(bits(&again), bits(&output));
    }
    Ok(())
}
