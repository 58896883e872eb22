//! Records of any length, in constant memory: through the stream, or through the tracker.

use std::ops::Range;

use anyhow::{Result, ensure};
use ungibbs::instrument::{RestorerOptions, StepResponse, StreamEdge};
use ungibbs::{Real, heap};

use crate::memory;
use crate::sink::Sink;

/// The stream's block, and the chunks that are read.
const BLOCK: usize = 2048;
/// The stream learns ahead from this many samples.
const PREVIEW: usize = 1 << 20;

/// Passes on the samples of a stream that are `kept`, and counts them from the first of those.
struct Outlet<'a, T> {
    sink: &'a mut Sink,
    kept: Range<u64>,
    read: u64,
    sent: u64,
    samples: Vec<T>,
    edges: Vec<StreamEdge<T>>,
}

impl<'a, T: Real> Outlet<'a, T> {
    fn new(sink: &'a mut Sink, kept: Range<u64>) -> Self {
        Self { sink, kept, read: 0, sent: 0, samples: Vec::new(), edges: Vec::new() }
    }

    /// Takes note of a `chunk` that went in, and writes what has come out.
    fn drain(&mut self, chunk: &[T]) -> Result<()> {
        let position = |index: u64| self.kept.contains(&index).then(|| (index - self.kept.start) as f64);
        for value in chunk {
            position(self.read).into_iter().for_each(|position| self.sink.before.push((position, value.to_f64())));
            self.read += 1;
        }
        for value in self.samples.drain(..) {
            position(self.sent).map_or(Ok(()), |position| self.sink.value(position, value))?;
            self.sent += 1;
        }
        for found in self.edges.drain(..) {
            if let Some(sample) = position(found.sample()) {
                let edge = found.edge();
                self.sink.results.edge(sample + edge.position.to_f64(), 1.0, &edge, found.treatment())?;
            }
        }
        Ok(())
    }
}

/// Streams the `values`, and writes those that are `kept`. If it `learns`, it looks ahead first.
pub fn stream<T: Real>(
    mut values: impl Iterator<Item = Result<T>>,
    kept: Range<u64>,
    options: &RestorerOptions<'_, T>,
    learns: bool,
    sink: &mut Sink,
) -> Result<()> {
    let (mut stream, mut outlet) = (heap::RestorerStream::new(BLOCK)?, Outlet::new(sink, kept));
    let mut chunk: Vec<T> = memory::try_collected(values.by_ref().take(if learns { PREVIEW } else { BLOCK }))?;
    if learns {
        stream.preview(&chunk)?;
    }
    while !chunk.is_empty() {
        memory::grow(&mut outlet.samples, chunk.len())?;
        outlet.samples.resize(chunk.len(), T::ZERO);
        let written = stream.push(&chunk, options, &mut outlet.samples, |edge| outlet.edges.push(edge))?;
        outlet.samples.truncate(written);
        outlet.drain(&chunk)?;
        chunk = values.by_ref().take(BLOCK).collect::<Result<_>>()?;
    }
    outlet.samples.resize(stream.latency(), T::ZERO);
    let written = stream.flush(options, &mut outlet.samples, |edge| outlet.edges.push(edge))?;
    outlet.samples.truncate(written);
    outlet.drain(&[])?;
    sink.restored(stream.report())
}

/// Runs the tracker over the `values`, and takes its latency out.
pub fn track<T: Real>(
    mut values: impl Iterator<Item = Result<T>>,
    response: StepResponse<'_, T>,
    sink: &mut Sink,
) -> Result<()> {
    let (mut tracker, mut outlet) = (heap::Tracker::new(response)?, Outlet::new(sink, 0..u64::MAX));
    let (mut early, mut noise) = (tracker.latency(), T::ZERO);
    loop {
        let chunk: Vec<T> = values.by_ref().take(BLOCK).collect::<Result<_>>()?;
        ensure!(outlet.read > 0 || !chunk.is_empty(), "there are no samples");
        let mut output = if chunk.is_empty() { vec![T::ZERO; tracker.latency()] } else { chunk.clone() };
        if chunk.is_empty() {
            tracker.flush(&mut output, |edge| outlet.edges.push(edge))?;
        } else {
            tracker.process(&mut output, |edge| outlet.edges.push(edge))?;
            noise = tracker.noise();
        }
        outlet.samples.extend(output.iter().skip(early));
        early = early.saturating_sub(output.len());
        outlet.drain(&chunk)?;
        if chunk.is_empty() {
            break;
        }
    }
    sink.results.note(format!("noise {:.2e}; the tracker's latency is {} samples", noise.to_f64(), tracker.latency()));
    if tracker.unexplained_count() > 0 {
        let count = tracker.unexplained_count();
        sink.results.note(format!(
            "warning: the response does not explain {count} sharp features, which were left as they were"
        ));
    }
    Ok(())
}
