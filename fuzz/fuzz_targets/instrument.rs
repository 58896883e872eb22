//! Learning and restoring: sound responses and edges, and the same bits from a used struct and from any chunking.
#![no_main]

use arbitrary::Arbitrary;
use ungibbs::instrument::{Method, RestorerOptions, StreamEdge};
use ungibbs::{Data, Error, Real, heap};
use ungibbs_fuzz::{
    Capture, Number, assert_edges, assert_in_range, assert_response, assert_stream_edges, assert_within, bits, ends,
    finite_or_untouched, in_both_types,
};

/// The shortest table that a learner can hold, which is the quickest to learn.
const SPAN: usize = 40;
/// The shortest block of a stream.
const BLOCK: usize = 256;

#[derive(Arbitrary, Debug)]
enum Route {
    Process,
    /// Onto this many samples.
    Resample(u8),
    /// From two chunks, cut here.
    Learn(u8),
    /// With or without a preview, in chunks of these sizes.
    Stream(bool, [u8; 2]),
}

#[derive(Arbitrary, Debug)]
struct Input {
    route: Route,
    len: u8,
    capacity: u8,
    periodic: bool,
    told: bool,
    /// Whether the data is points or cell averages, if it is not band-limited.
    points: Option<bool>,
    flat_band: Option<Number>,
    capture: Capture,
}
in_both_types!(Input, check);

fn check<T: Real>(input: &Input) -> Result<(), Error> {
    let data = input.points.map_or(Data::BandLimited, |points| if points { Data::Points } else { Data::CellAverages });
    let (mut options, mut buffer) = (RestorerOptions::new(data, ends(input.periodic)), [T::ZERO; 96]);
    options = input.flat_band.iter().fold(options, |options, band| options.flat_band(band.get::<T>() / T::of(8.0)));
    if input.told {
        options = options.step_response(input.capture.told.response(&mut buffer)?);
    }
    let (len, capacity) = (usize::from(input.len), usize::from(input.capacity % 24));
    let samples = |len: usize| input.capture.samples::<T>(len, input.periodic);
    match input.route {
        Route::Process => restore(&samples(len + 10), &options, capacity, None),
        Route::Resample(outputs) => restore(&samples(len + 10), &options, capacity, Some(outputs.into())),
        Route::Learn(cut) => learn(&samples(2 * len), cut.into()),
        Route::Stream(preview, sizes) => {
            let (samples, mut stream) = (samples(2 * len), heap::RestorerStream::with_capacity(BLOCK, capacity, SPAN)?);
            let whole = run(&mut stream, &samples, preview, [512; 2], &options)?;
            let sizes = [usize::from(sizes[0]), 1 + usize::from(sizes[1])];
            assert_eq!(run(&mut stream, &samples, preview, sizes, &options).as_ref(), Ok(&whole));
            assert_stream_edges(&whole.1, samples.len());
            Ok(())
        }
    }
}

fn restore<T: Real>(
    input: &[T],
    options: &RestorerOptions<'_, T>,
    capacity: usize,
    outputs: Option<usize>,
) -> Result<(), Error> {
    let mut restorer = heap::Restorer::with_capacity(input.len(), capacity, SPAN)?;
    let mut treat = || {
        let mut output = outputs.map_or(input.to_vec(), |len| vec![T::ZERO; len]);
        let report = finite_or_untouched(&mut output, |output| match outputs {
            Some(_) => restorer.resample(input, options, output),
            None => restorer.process_with(output, options),
        })?;
        assert!(report.edges().len() <= capacity && report.noise().is_finite() && report.misfit().is_finite());
        assert_edges(report.edges(), 0.0, output.len() as f64);
        assert_eq!(report.learnt().is_some(), matches!(report.method(), Method::Learnt | Method::NoRinging));
        report.learnt().iter().for_each(assert_response);
        match report.method() {
            Method::NoRinging | Method::Untreated if outputs.is_none() => assert_eq!(bits(&output), bits(input)),
            Method::Known if outputs.is_none() && report.edges().is_empty() => assert_eq!(bits(&output), bits(input)),
            Method::Known | Method::Learnt if outputs.is_none() => assert_within(input, &output),
            Method::Ideal => assert_in_range(input, &output),
            _ => {}
        }
        Ok((bits(&output), report.edges().to_vec(), report.method()))
    };
    let first = treat()?;
    assert_eq!(treat(), Ok::<_, Error>(first));
    Ok(())
}

fn learn<T: Real>(input: &[T], cut: usize) -> Result<(), Error> {
    let (mut learner, (early, late)) =
        (heap::Learner::with_capacity(SPAN, 8 * SPAN)?, input.split_at(cut.min(input.len())));
    let mut table = |spoilt: bool| {
        learner.reset();
        for chunk in [early, late] {
            // A refused chunk leaves no trace.
            assert!(!spoilt || learner.observe(&[chunk, &[T::ONE / T::ZERO]].concat()).is_err());
            learner.observe(chunk)?;
        }
        let table = learner.learn().inspect(assert_response).map(|response| bits(response.table()));
        assert_eq!(learner.response().map(|response| bits(response.table())), table.clone().ok());
        Ok((table, learner.edge_count()))
    };
    let first = table(false)?;
    assert_eq!(table(true), Ok::<_, Error>(first));
    Ok(())
}

fn run<T: Real>(
    stream: &mut heap::RestorerStream<T>,
    input: &[T],
    preview: bool,
    sizes: [usize; 2],
    options: &RestorerOptions<'_, T>,
) -> Result<(Vec<T>, Vec<StreamEdge<T>>), Error> {
    let (mut output, mut edges, mut read, mut written) = (vec![T::ZERO; input.len() + BLOCK], Vec::new(), 0, 0);
    stream.reset();
    if preview {
        stream.preview(input)?;
    }
    for size in sizes.into_iter().cycle() {
        let chunk = &input[read..input.len().min(read + size)];
        // A refused chunk leaves no trace.
        assert!(stream.push(&[T::ONE, T::ONE / T::ZERO], options, &mut [T::ZERO; 2], drop).is_err());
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
    stream.report().learnt().iter().for_each(assert_response);
    Ok((output, edges))
}
