//! Samples from a table or a WAV file, one at a time.

use std::io::{BufReader, Read};

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::layout::Layout;
use crate::text::{Lines, number, peek, quote};

/// The layout of a table is judged from this many lines.
const FIRST_LINES: usize = 400;

/// A signal's values, and what it is called.
pub struct Source<'a> {
    pub name: String,
    /// How many there are, if the file says.
    pub len: Option<usize>,
    pub values: Box<dyn Iterator<Item = Result<f64>> + 'a>,
}

/// Reads `count` columns side by side, from the one that is `wanted`. The kind of file is told by its contents.
pub fn open<'a>(bytes: impl Read + 'a, wanted: Option<&str>, count: usize) -> Result<Source<'a>> {
    let (head, bytes) = peek(bytes, 4)?;
    match &head[..] {
        b"RIFF" => {
            ensure!(count == 1, "a WAV file holds samples, not Fourier modes");
            wav(bytes, wanted)
        }
        b"PK\x03\x04" | b"\xd0\xcf\x11\xe0" => bail!("this is a workbook or an archive: save the sheet as CSV"),
        [0x1f, 0x8b, ..] => bail!("this file is compressed: unpack it, or pipe it in"),
        _ => table(bytes, wanted, count),
    }
}

fn wav<'a>(bytes: impl Read + 'a, wanted: Option<&str>) -> Result<Source<'a>> {
    let reader = hound::WavReader::new(BufReader::new(bytes)).context("not a WAV file that can be read")?;
    let (spec, len) = (reader.spec(), reader.duration() as usize);
    let channels = usize::from(spec.channels);
    let channel = match wanted.map(|wanted| wanted.trim().to_lowercase()).as_deref() {
        None if channels == 1 => 1,
        None => bail!("there are {channels} channels: choose one with --column"),
        Some("left") => 1,
        Some("right") => 2,
        Some(other) => other.parse().unwrap_or(0),
    };
    ensure!((1..=channels).contains(&channel), "--column must be a channel from 1 to {channels}");
    let full_scale = 2_f64.powi(i32::from(spec.bits_per_sample) - 1);
    let all: Box<dyn Iterator<Item = hound::Result<f64>>> = match spec.sample_format {
        hound::SampleFormat::Float => Box::new(reader.into_samples::<f32>().map(|sample| sample.map(f64::from))),
        hound::SampleFormat::Int => {
            Box::new(reader.into_samples::<i32>().map(move |sample| Ok(f64::from(sample?) / full_scale)))
        }
    };
    let values = all.enumerate().filter(move |(index, sample)| index % channels == channel - 1 || sample.is_err()).map(
        move |(index, sample)| {
            let frame = index / channels;
            let value = sample.with_context(|| format!("cannot read sample {frame} of {len}"))?;
            ensure!(value.is_finite(), "sample {frame} is {value}");
            Ok(value)
        },
    );
    Ok(Source { name: format!("channel {channel}"), len: Some(len), values: Box::new(values) })
}

fn table<'a>(bytes: impl Read + 'a, wanted: Option<&str>, count: usize) -> Result<Source<'a>> {
    let mut lines = Lines::new(bytes)?;
    let mut lines = std::iter::from_fn(move || lines.next_line().transpose());
    let first: Vec<(usize, String)> = lines.by_ref().take(FIRST_LINES).collect::<Result<_>>()?;
    ensure!(!first.is_empty(), "the input is empty");
    let layout = Layout::guess(&first, wanted, count)?;
    let (name, mut previous) = (layout.name.clone(), None);
    let rows = first.into_iter().skip(layout.headings).map(Ok).chain(lines).map(move |line| {
        let (line, text) = line?;
        row(&layout, &text, &mut previous).map_err(|error| anyhow!("line {line}: {error}"))
    });
    let values = rows.flat_map(|row| {
        let (values, error) = row.map_or_else(|error| (Vec::new(), Some(Err(error))), |values| (values, None));
        values.into_iter().map(Ok).chain(error)
    });
    Ok(Source { name, len: None, values: Box::new(values) })
}

/// A line that starts with #, unless that is a spreadsheet's error such as #N/A or #DIV/0!.
fn is_comment(line: &str) -> bool {
    let errors = ["N/A", "DIV/0", "VALUE!", "REF!", "NUM!", "NAME?", "NULL!", "NV", "WERT!", "ZAHL!"];
    line.trim_start().strip_prefix('#').is_some_and(|rest| !errors.iter().any(|error| rest.starts_with(error)))
}

/// The values of one line; none for a comment or an empty row. `previous` is the last place on the axis.
fn row(layout: &Layout, text: &str, previous: &mut Option<f64>) -> Result<Vec<f64>> {
    let fields = layout.separator.split(text);
    if is_comment(text) || fields.iter().all(String::is_empty) {
        return Ok(Vec::new());
    }
    let filled = fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1);
    let numeric_excess = filled > layout.width && fields[layout.width..].iter().any(|field| number(field).is_some());
    ensure!(!numeric_excess, "there are {filled} fields, where the first rows have {}", layout.width);
    if let Some((place, step)) = layout.axis.and_then(|(column, step)| Some((number(fields.get(column)?)?, step))) {
        // Exports round their times, more and more coarsely as they grow.
        let slack = 0.6 * step + 2e-6 * place.abs();
        if let Some(before) = previous.replace(place).filter(|before| (place - before - step).abs() > slack) {
            bail!(
                "the axis goes from {before} to {place}, not in steps of {step:.3e}: rows are missing or out of order"
            );
        }
    }
    let value = |&column: &usize| {
        let field = fields.get(column).filter(|field| !field.is_empty());
        let field =
            field.with_context(|| format!("column {} is empty, which leaves a hole in the data", column + 1))?;
        number(field)
            .filter(|value| value.is_finite())
            .with_context(|| format!("{} in column {} is not a finite number", quote(field), column + 1))
    };
    layout.columns.iter().map(value).collect()
}
