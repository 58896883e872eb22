//! Sends the data down the right route: whole, as a stream, or as a series.

use anyhow::{Result, bail, ensure};
use ungibbs::dering::{Data, Ends, MAX_LEN, Options, StreamEdge};
use ungibbs::{Real, heap};

use crate::kind::Kind;
use crate::plot::{self, Envelope, Ink, Panel};
use crate::results::{Results, Warnings};
use crate::sink::Sink;
use crate::source::Source;
use crate::{Arguments, series};

/// Open records up to this length are treated whole. The cost of a whole record is its length times its edges.
const WHOLE_OPEN: usize = 4096;
/// The same for periodic ones, which lose their exactness in a stream.
const WHOLE_PERIODIC: usize = 1 << 16;
/// The stream's block.
const BLOCK: usize = 1024;

pub fn run<T: Real>(arguments: &Arguments, source: Source<'_>, results: Results, title: &str) -> Result<()> {
    let mut sink = Sink { results, before: Envelope::default(), after: Envelope::default() };
    let mut values = source.values.map(|value| {
        let value = value?;
        ensure!(T::of(value).is_finite(), "{value:e} is too large for --f32");
        Ok(T::of(value))
    });
    let data = match arguments.data {
        Kind::CellAverages => Data::CellAverages,
        Kind::Points => Data::Points,
        _ => Data::BandLimited,
    };
    let options = |ends: Ends| {
        arguments.band.into_iter().fold(Options::new(data, ends), |options, band| options.flat_band(T::of(band)))
    };
    let sampled = matches!(arguments.data, Kind::BandLimited | Kind::CellAverages | Kind::Points);
    let streams = sampled && !arguments.periodic && arguments.len.is_none();
    let limit = if streams { WHOLE_OPEN } else { MAX_LEN };
    let too_long = source.len.is_some_and(|len| !streams && len > limit);
    let mut record: Vec<T> = values.by_ref().take(if too_long { 0 } else { limit + 1 }).collect::<Result<_>>()?;

    match arguments.data {
        _ if streams && record.len() > limit => {
            stream(record.into_iter().map(Ok).chain(values), 0, u64::MAX, &options(Ends::Open), &mut sink)?
        }
        _ if too_long || record.len() > limit => {
            bail!("more than {MAX_LEN} values: only an open record without --len may be longer")
        }
        kind if !sampled => series::run(kind, &record, arguments.len, &options(Ends::Periodic), &mut sink)?,
        _ if record.len() > WHOLE_PERIODIC && arguments.len.is_none() => {
            let around = record[record.len() - BLOCK..].iter().chain(&record).chain(&record[..BLOCK]);
            stream(around.map(|&value| Ok(value)), BLOCK as u64, record.len() as u64, &options(Ends::Open), &mut sink)?;
        }
        _ => {
            let ends = if arguments.periodic { Ends::Periodic } else { Ends::Open };
            whole(&mut record, arguments.len, ends, &options(ends), &mut sink)?;
        }
    }
    let Sink { results, before, after } = sink;
    let axis = if arguments.data.is_on_interval() { "x" } else { "sample" };
    results.finish(|marks| {
        let panel = Panel::new(title).axes(axis, source.name).marks("edges", Ink::Green, marks.iter().copied());
        plot::svg(
            &[panel.line("as given", Ink::Orange, before.points()).line("deringed", Ink::Blue, after.points())],
            1,
        )
    })
}

fn whole<T: Real>(
    record: &mut [T],
    len: Option<usize>,
    ends: Ends,
    options: &Options<'_, T>,
    sink: &mut Sink,
) -> Result<()> {
    let mut dering = heap::Dering::new(record.len())?;
    let open = usize::from(ends == Ends::Open);
    let stretch = len.map_or(1.0, |len| (len - open) as f64 / (record.len() - open) as f64);
    record.iter().enumerate().for_each(|(index, value)| sink.before.push((index as f64 * stretch, value.to_f64())));
    let Some(len) = len else {
        sink.report(dering.process_with(record, options)?)?;
        return sink.samples(record);
    };
    let mut output = vec![T::ZERO; len];
    sink.report(dering.resample(record, options, &mut output)?)?;
    sink.samples(&output)
}

/// Streams the `values`, and keeps the `count` that follow the first `skip`.
fn stream<T: Real>(
    mut values: impl Iterator<Item = Result<T>>,
    skip: u64,
    count: u64,
    options: &Options<'_, T>,
    sink: &mut Sink,
) -> Result<()> {
    let (mut stream, mut output) = (heap::Stream::new(BLOCK)?, vec![T::ZERO; BLOCK]);
    let kept = |index: u64| index.checked_sub(skip).filter(|&index| index < count).map(|index| index as f64);
    let (mut read, mut sent, mut edges) = (0, 0, Vec::<StreamEdge<T>>::new());
    loop {
        let chunk: Vec<T> = values.by_ref().take(BLOCK).collect::<Result<_>>()?;
        let on_edge = |edge: StreamEdge<T>| edges.push(edge);
        let written = if chunk.is_empty() {
            stream.flush(options, &mut output, on_edge)?
        } else {
            stream.push(&chunk, options, &mut output, on_edge)?
        };
        for value in &chunk {
            kept(read).into_iter().for_each(|position| sink.before.push((position, value.to_f64())));
            read += 1;
        }
        for &value in &output[..written] {
            kept(sent).map_or(Ok(()), |position| sink.value(position, value))?;
            sent += 1;
        }
        for (sample, edge) in edges.drain(..).filter_map(|edge| Some((kept(edge.sample())?, edge.edge()))) {
            sink.results.edge(sample + edge.position.to_f64(), 1.0, &edge)?;
        }
        if chunk.is_empty() {
            sink.results.warn(Warnings {
                too_close: stream.too_close(),
                too_many: stream.too_many(),
                cut_short: stream.cut_short(),
                unexplained: stream.unexplained(),
            });
            return Ok(());
        }
    }
}
