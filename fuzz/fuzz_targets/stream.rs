//! The stream: any chunking gives the same bits, at the stated latency, with ordered edges and values within bounds.
#![no_main]

use ungibbs::dering::{Options, Stream, StreamEdge, StreamIn};
use ungibbs::storage::Storage;
use ungibbs::{Error, Real, heap};
use ungibbs_fuzz::{Facts, Signal, assert_in_range, assert_stream_edges, finite_or_untouched, in_both_types};

type Input = (u16, Option<u8>, [u8; 3], Facts, Signal);
in_both_types!(Input, check);

type Output<T> = (Vec<T>, Vec<StreamEdge<T>>);

fn run<T: Real, S: Storage, R: Storage>(
    stream: &mut StreamIn<T, S, R>,
    input: &[T],
    sizes: &[usize],
    options: &Options<'_, T>,
) -> Result<Output<T>, Error> {
    let (mut output, mut edges, mut read, mut written) = (vec![T::ZERO; input.len() + 400], Vec::new(), 0, 0);
    for size in sizes.iter().cycle() {
        let chunk = &input[read..input.len().min(read + size)];
        // A refused chunk leaves no trace.
        assert!(stream.push(&[T::ONE / T::ZERO], options, &mut [T::ZERO], drop).is_err());
        written += finite_or_untouched(&mut output[written..written + chunk.len()], |output| {
            stream.push(chunk, options, output, |edge| edges.push(edge))
        })?;
        read += chunk.len();
        assert_eq!(written, read.saturating_sub(stream.latency()));
        if read == input.len() {
            break;
        }
    }
    written +=
        finite_or_untouched(&mut output[written..], |output| stream.flush(options, output, |edge| edges.push(edge)))?;
    assert_eq!(written, input.len());
    output.truncate(written);
    Ok((output, edges))
}

fn check<T: Real>(&(len, extra, sizes, ref facts, ref signal): &Input) -> Result<(), Error> {
    let (input, block) = (signal.samples::<T>(usize::from(len % 400)), 128 + usize::from(extra.unwrap_or(0) % 64));
    let (gains, sizes) =
        (facts.gains::<T>(block), [usize::from(sizes[0]), usize::from(sizes[1]), 1 + usize::from(sizes[2])]);
    let (options, mut stream) = (facts.options(&gains), heap::Stream::with_capacity(block, 8)?);
    let whole = run(&mut stream, &input, &[400], &options)?;
    let chunked = if block == 128 {
        run(&mut Stream::<T, 128>::new(), &input, &sizes, &options)
    } else {
        run(&mut stream, &input, &sizes, &options)
    };
    assert_eq!(chunked.as_ref(), Ok(&whole));
    let (output, edges) = whole;
    assert_stream_edges(&edges, input.len());
    if gains.is_empty() {
        assert_in_range(&input, &output);
    }
    Ok(())
}
