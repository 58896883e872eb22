//! Sends the data down the right route: whole, as a stream, through the tracker, or as a series.

use anyhow::{Result, bail, ensure};
use ungibbs::dering::{self, Data, Ends, MAX_LEN};
use ungibbs::instrument::{RestorerOptions, StepResponse};
use ungibbs::{Real, heap};

use crate::front_end::FrontEnd;
use crate::kind::Kind;
use crate::plot::{self, Ink, Panel};
use crate::results::Results;
use crate::sink::Sink;
use crate::source::Source;
use crate::{Arguments, long, memory, quick, series};

/// Open records up to this length are treated whole. The cost of a whole record is its length times its edges.
const WHOLE_OPEN: usize = 4096;
/// The same for periodic ones, which lose their exactness in a stream.
const WHOLE_PERIODIC: usize = 1 << 16;
/// A longer period is streamed with this many samples from its other end on each side.
const WRAP: usize = 2048;

/// A value that has been read, in the float type.
pub fn narrowed<T: Real>(value: Result<f64>) -> Result<T> {
    let value = value?;
    ensure!(T::of(value).is_finite(), "{value:e} is too large for --f32");
    Ok(T::of(value))
}

pub fn run<T: Real>(
    arguments: &Arguments,
    source: Source<'_>,
    told: Option<StepResponse<'_, T>>,
    results: Results,
    title: &str,
) -> Result<()> {
    let (mut sink, mut values) = (Sink::new(results), source.values.map(narrowed::<T>));
    told.into_iter().for_each(|response| sink.front_end("as told", &FrontEnd::from(response)));
    let data = match arguments.data {
        Kind::CellAverages => Data::CellAverages,
        Kind::Points => Data::Points,
        _ => Data::BandLimited,
    };
    let band = arguments.band.map(T::of);
    let options = |ends: Ends| {
        let mut options = RestorerOptions::new(data, ends);
        if let Some(band) = band {
            options = options.flat_band(band);
        }
        if let Some(response) = told {
            options = options.step_response(response);
        }
        if arguments.strict { options } else { options.fallback() }
    };
    let sampled = matches!(arguments.data, Kind::BandLimited | Kind::CellAverages | Kind::Points);
    let streams = sampled && !arguments.periodic && arguments.len.is_none();
    let limit = if streams { WHOLE_OPEN } else { MAX_LEN };
    let too_long = source.len.is_some_and(|len| !streams && len > limit);
    let mut record: Vec<T> = memory::try_collected(values.by_ref().take(if too_long { 0 } else { limit + 1 }))?;
    let learns = data == Data::BandLimited && told.is_none();

    match (arguments.data, told.filter(|_| arguments.track)) {
        (_, Some(response)) => long::track(record.into_iter().map(Ok).chain(values), response, &mut sink)?,
        _ if arguments.quick && streams => {
            quick::open(record.into_iter().map(Ok).chain(values), arguments.strict, &mut sink)?
        }
        _ if streams && record.len() > limit => {
            long::stream(
                record.into_iter().map(Ok).chain(values),
                0..u64::MAX,
                &options(Ends::Open),
                learns,
                &mut sink,
            )?;
        }
        _ if too_long || record.len() > limit => {
            bail!("more than {MAX_LEN} values: only an open record without --len may be longer")
        }
        _ if arguments.quick => quick::period(record, arguments.strict, &mut sink)?,
        (kind, _) if !sampled => {
            let options = dering::Options::new(data, Ends::Periodic);
            let options = band.map_or(options, |band| options.flat_band(band));
            let options = if arguments.strict { options } else { options.fallback() };
            series::run(kind, &record, arguments.len, &options, &mut sink)?;
        }
        _ if record.len() > WHOLE_PERIODIC && arguments.len.is_none() => {
            let around = record[record.len() - WRAP..].iter().chain(&record).chain(&record[..WRAP]);
            let kept = WRAP as u64..(WRAP + record.len()) as u64;
            long::stream(around.map(|&value| Ok(value)), kept, &options(Ends::Open), learns, &mut sink)?;
        }
        _ => {
            let ends = if arguments.periodic { Ends::Periodic } else { Ends::Open };
            whole(&mut record, arguments.len, ends, &options(ends), &mut sink)?;
        }
    }
    let Sink { results, before, after, response } = sink;
    let axis = if arguments.data.is_on_interval() { "x" } else { "sample" };
    results.finish(|marks| {
        let panel = Panel::new(title).axes(axis, source.name).marks("edges", Ink::Green, marks.iter().copied());
        let panel = panel.line("as given", Ink::Orange, before.points()).line("deringed", Ink::Blue, after.points());
        plot::svg(&[panel].into_iter().chain(response).collect::<Vec<_>>(), 1)
    })
}

fn whole<T: Real>(
    record: &mut [T],
    len: Option<usize>,
    ends: Ends,
    options: &RestorerOptions<'_, T>,
    sink: &mut Sink,
) -> Result<()> {
    let mut restorer = heap::Restorer::new(record.len())?;
    let open = usize::from(ends == Ends::Open);
    let stretch = len.map_or(1.0, |len| (len - open) as f64 / (record.len() - open) as f64);
    record.iter().enumerate().for_each(|(index, value)| sink.before.push((index as f64 * stretch, value.to_f64())));
    let Some(len) = len else {
        sink.restored(restorer.process_with(record, options)?)?;
        return sink.samples(record);
    };
    let mut output = memory::filled(T::ZERO, len)?;
    sink.restored(restorer.resample(record, options, &mut output)?)?;
    sink.samples(&output)
}
