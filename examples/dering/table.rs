//! Values from the rows of a table, each checked against the first rows.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use super::{Rows, Source};
use crate::layout::headings::field;
use crate::layout::notation::{Notation, is_number};
use crate::layout::{Layout, cell};
use crate::text::{Lines, quote};

/// The layout of a table is judged from this many lines, or from as many as have this many bytes.
const FIRST_LINES: usize = 400;
const FIRST_BYTES: usize = 1 << 21;

pub fn open<'a>(bytes: impl Read + 'a, wanted: Option<&str>, rows: Rows) -> Result<Source<'a>> {
    let mut lines = Lines::new(bytes)?;
    let mut lines = std::iter::from_fn(move || lines.next_line().transpose());
    let (mut first, mut size) = (Vec::new(), 0);
    while first.len() < FIRST_LINES && size < FIRST_BYTES {
        let Some(line) = lines.next().transpose()? else { break };
        size += line.1.len();
        first.push(line);
    }
    ensure!(!first.is_empty(), "the input is empty");
    let layout = Layout::guess(&first, wanted, rows.count, rows.nodes.is_none())?;
    let last_line = first[..layout.headings].last().map(|(line, _)| *line);
    let (name, lines) = (layout.name.clone(), first.into_iter().skip(layout.headings).map(Ok).chain(lines));
    let mut table = Table { layout, places: rows.nodes.map(|_| Vec::new()), last_line, warned: false };
    if let Some(nodes) = rows.nodes {
        let values = lines.flat_map(|line| table.values(line)).take(super::MOST_NODES + 1).collect::<Result<_>>()?;
        let values = nodes.ascending(values, table.places.unwrap_or_default())?;
        return Ok(Source { name, len: Some(values.len()), values: Box::new(values.into_iter().map(Ok)) });
    }
    Ok(Source { name, len: None, values: Box::new(lines.flat_map(move |line| table.values(line))) })
}

struct Table {
    layout: Layout,
    /// Those of the last axis, if the rows are not evenly spaced.
    places: Option<Vec<f64>>,
    last_line: Option<usize>,
    warned: bool,
}

impl Table {
    fn values(&mut self, line: Result<(usize, String)>) -> impl Iterator<Item = Result<f64>> + use<> {
        line.iter().for_each(|(line, _)| self.note_empty_lines(*line));
        let row = line.and_then(|(line, text)| self.row(&text).with_context(|| format!("line {line}")));
        let (values, error) = row.map_or_else(|error| (Vec::new(), Some(Err(error))), |values| (values, None));
        values.into_iter().map(Ok).chain(error)
    }

    /// In a single column, an empty line is also how a spreadsheet saves an empty cell.
    fn note_empty_lines(&mut self, line: usize) {
        let skipped = self.last_line.replace(line).map(|last| last + 1).filter(|&next| next < line);
        if let Some(empty) = skipped.filter(|_| self.layout.width == 1 && !self.warned) {
            self.warned = true;
            let text = "is empty and was skipped, as later ones will be. If a sample is missing there, fill it in";
            crate::warn(&format!("line {empty} {text}"));
        }
    }

    /// The values of one line; none for a comment or an empty row.
    fn row(&mut self, text: &str) -> Result<Vec<f64>> {
        let Layout { separator, columns, axes, least, width, leading, labels, .. } = &mut self.layout;
        let fields = separator.split(text);
        // In a single column, "" is how a missing value is told from an empty line.
        let empty = fields.iter().all(|field| field.is_empty()) && !(*width == 1 && text.trim() == "\"\"");
        if empty || (cell::starts_comment(field(&fields, 0)) && !cell::is_tag(text.trim())) {
            return Ok(Vec::new());
        }
        let is_summary = |(column, field): &(usize, &str)| cell::is_summary(field) && !labels.contains(column);
        if let Some((_, label)) = fields.iter().map(|field| &**field).enumerate().find(is_summary) {
            bail!("{} marks a row that sums up the others: delete it", quote(label));
        }
        let value = |(column, notation): &mut (usize, Notation)| {
            let field = field(&fields, *column);
            ensure!(!field.is_empty(), "column {} is empty, which leaves a hole in the data", *column + 1);
            let value = notation.read(field)?.filter(|value| value.is_finite());
            value.with_context(|| format!("{} in column {} is not a finite number", quote(field), *column + 1))
        };
        let values = columns.iter_mut().map(value).collect::<Result<_>>()?;
        let label = field(&fields, *leading);
        ensure!(
            label.is_empty() || is_number(label) || cell::is_spoilt(label),
            "{} in column {} is not a number. If this row sums up the others, delete it",
            quote(label),
            *leading + 1
        );
        // A separator inside a number, or a cell that is left out, moves the columns after it.
        let shifted = fields.len() < *least || fields.iter().skip(*width).any(|field| is_number(field));
        ensure!(!shifted, "there are {} fields, where most rows have {width}", fields.len());
        match (&mut self.places, axes.last_mut()) {
            (Some(places), Some(axis)) => {
                places.push(axis.place(field(&fields, axis.column))?.context("x is missing")?.value)
            }
            _ => axes.iter_mut().try_for_each(|axis| axis.check(field(&fields, axis.column)))?,
        }
        Ok(values)
    }
}
