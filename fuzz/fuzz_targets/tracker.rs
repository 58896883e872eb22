//! The tracker: blocks give the bits of single samples, at the stated latency, and only samples near an edge change.
#![no_main]

use std::fmt::Debug;

use ungibbs::instrument::{Sample, StepResponse, Tracker};
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Capture, assert_stream_edges, assert_within, finite_or_untouched, in_both_types};

/// The length, whether the samples are a converter's counts, and the sizes of the blocks.
type Input = (u16, bool, [u8; 2], Capture);
in_both_types!(Input, check);

fn check<T: Real>(&(len, counts, sizes, ref capture): &Input) -> Result<(), Error> {
    let mut buffer = [T::ZERO; 96];
    let (response, input) = (capture.told.response(&mut buffer)?, capture.samples::<T>(usize::from(len % 600), false));
    let sizes = [usize::from(sizes[0]), 1 + usize::from(sizes[1])];
    if counts {
        let input: Vec<i16> = input.iter().map(|value| (value.to_f64() * 4096.0) as i16).collect();
        return track(response, &input, sizes, |_| ()).map(drop);
    }
    let output = track(response, &input, sizes, |tracker| {
        // Refused samples leave no trace.
        assert!(tracker.push(T::ONE / T::ZERO).is_err());
        let mut block = [T::ONE, -T::ONE / T::ZERO];
        assert!(finite_or_untouched(&mut block, |block| tracker.process(block, |_| panic!("an edge"))).is_err());
    })?;
    assert_within(&input, &output);
    Ok(())
}

/// The whole output. The tracker that takes blocks is given to `disturb` between them.
fn track<T: Real, X: Sample<T> + Debug + Default + PartialEq>(
    response: StepResponse<'_, T>,
    input: &[X],
    sizes: [usize; 2],
    disturb: impl Fn(&mut heap::Tracker<'_, T>),
) -> Result<Vec<X>, Error> {
    let (mut fixed, mut output, mut edges) = (Tracker::<T>::new(response), Vec::new(), Vec::new());
    for (count, &sample) in input.iter().enumerate() {
        let (clean, edge) = fixed.push(sample)?;
        // An edge comes ahead of its samples.
        assert!(edge.is_none_or(|edge| edge.sample() + fixed.latency() as u64 >= count as u64));
        output.push(clean);
        edges.extend(edge);
    }
    let (mut tracker, len) = (heap::Tracker::new(response)?, input.len());
    let latency = if input.is_empty() { 0 } else { fixed.latency() };
    let mut last = vec![X::default(); fixed.latency()];
    assert!(fixed.noise().is_finite() && fixed.flush(&mut last[1..], drop).is_err());
    assert_eq!(fixed.flush(&mut last, |edge| edges.push(edge)), Ok(latency));
    output.extend(&last[..latency]);

    // The second record finds the tracker used.
    for _ in 0..2 {
        let (mut again, mut found, mut done) = (input.to_vec(), Vec::new(), 0);
        for size in sizes.into_iter().cycle() {
            disturb(&mut tracker);
            tracker.process(&mut again[done..len.min(done + size)], |edge| found.push(edge)).unwrap();
            done += size;
            if done >= len {
                break;
            }
        }
        assert_eq!(tracker.flush(&mut last, |edge| found.push(edge)), Ok(latency));
        again.extend(&last[..latency]);
        assert_eq!((&again, &found), (&output, &edges));
    }

    assert_stream_edges(&edges, len);
    // The record has been level at its first sample.
    let input = [&vec![input.first().copied().unwrap_or_default(); latency], input].concat();
    let (span, changed) = (response.span().to_f64(), (0..len + latency).filter(|&j| output[j] != input[j]));
    // A sample that is not near an edge is as it came. The tracker looks every 12 samples whether the ringing is over.
    let far: Vec<usize> = changed
        .filter(|&j| edges.iter().all(|edge| (edge.position() + latency as f64 - j as f64).abs() > span + 14.0))
        .collect();
    assert!(far.is_empty(), "{far:?} are far from {edges:?}");
    Ok(output)
}
