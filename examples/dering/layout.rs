//! Works out, from its first lines, how a table is laid out.

use anyhow::{Result, bail, ensure};

use crate::text::{number, quote};

/// Names of a column that says when or where, and not how much.
const AXES: [&str; 12] =
    ["t", "x", "n", "k", "time", "index", "sample", "position", "sequence", "second", "seconds", "#"];

/// How the fields of a line are separated.
#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Byte(u8),
    Spaces,
}

impl Separator {
    pub fn split(self, line: &str) -> Vec<String> {
        let Self::Byte(byte) = self else {
            return line.split_whitespace().map(|field| field.trim_matches('"').to_owned()).collect();
        };
        if !line.contains('"') {
            return line.split(char::from(byte)).map(|field| field.trim().to_owned()).collect();
        }
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(byte)
            .has_headers(false)
            .from_reader(line.trim_start_matches(' ').as_bytes());
        let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
        record.iter().map(|field| field.trim().trim_matches('"').to_owned()).collect()
    }

    /// The separator of the `lines`, judged by their second half, where the data is.
    fn guess(lines: &[(usize, String)]) -> Self {
        let data = &lines[lines.len() / 2..];
        let most =
            |test: &dyn Fn(&str) -> bool| 2 * data.iter().filter(|(_, line)| test(line.trim())).count() > data.len();
        if let Some(byte) = [b';', b'\t', b'|'].into_iter().find(|&byte| most(&|line| line.contains(char::from(byte))))
        {
            return Self::Byte(byte);
        }
        // A comma is a decimal sign where spaces separate several numbers, or where there is a heading without one.
        let numbers = |line: &str| {
            line.split_whitespace()
                .all(|field| !field.ends_with(',') && !field.starts_with(',') && number(field).is_some())
        };
        let heading = lines.iter().take_while(|(_, line)| !numbers(line)).last();
        let one_column = heading.is_some_and(|(_, line)| !line.contains(','));
        let decimal = data.iter().all(|(_, line)| numbers(line) && !line.contains('.'))
            && (one_column || most(&|line| line.contains(' ')));
        if !decimal && most(&|line| line.contains(',')) { Self::Byte(b',') } else { Self::Spaces }
    }
}

/// Where the data is.
pub struct Layout {
    pub separator: Separator,
    /// How many of the first lines are headings.
    pub headings: usize,
    /// The columns to read, from 0.
    pub columns: Vec<usize>,
    /// A column that rises evenly, and its step.
    pub axis: Option<(usize, f64)>,
    /// How many fields a row has, if commas separate them: more would be decimal commas.
    pub width: usize,
    pub name: String,
}

/// The step of a column that rises evenly, but for rows that may be missing.
fn even_step(values: &[f64]) -> Option<f64> {
    let mut steps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    steps.sort_by(f64::total_cmp);
    let step = *steps.get(steps.len() / 2)?;
    let even = steps.iter().filter(|other| (*other / step - 1.0).abs() < 0.1).count();
    (steps[0] > 0.0 && 10 * even >= 9 * steps.len()).then_some(step)
}

/// Whether a field is a number, or what a spreadsheet or an instrument leaves in the place of one.
fn is_meant_as_number(field: &str) -> bool {
    let marks = ["n/a", "na", "null", "none", "over", "-", "?"];
    field.starts_with('#') || field.chars().any(char::is_numeric) || marks.contains(&field.to_lowercase().as_str())
}

impl Layout {
    /// For reading `count` columns side by side, from the one that is `wanted` by name or by number from 1.
    pub fn guess(lines: &[(usize, String)], wanted: Option<&str>, count: usize) -> Result<Self> {
        let separator = Separator::guess(lines);
        let split = lines.iter().map(|(_, line)| separator.split(line));
        let rows: Vec<Vec<String>> = split.collect();
        let field = |row: &[String], column: usize| row.get(column).and_then(|field| number(field));
        let tail: Vec<&Vec<String>> =
            rows[rows.len() / 2..].iter().filter(|row| row.iter().any(|field| !field.is_empty())).collect();
        let width = tail.iter().map(|row| row.len()).max().unwrap_or(0);
        let numeric: Vec<usize> = (0..width)
            .filter(|&column| 2 * tail.iter().filter(|row| field(row, column).is_some()).count() > tail.len())
            .collect();
        if numeric.is_empty() {
            let (line, text) = lines.last().map_or((1, ""), |(line, text)| (*line, text));
            bail!("no column of numbers was found; line {line} is {}", quote(text));
        }
        // A row with a hole is still data, to be refused by name; a row with words is a heading.
        let is_data = |row: &Vec<String>| {
            let blank = |column: usize| row.get(column).is_none_or(String::is_empty);
            numeric.iter().any(|&column| !blank(column))
                && numeric.iter().all(|&column| blank(column) || field(row, column).is_some())
        };
        // So is a row between the names and the data, if it has a number and a spoilt one.
        let has_number = |row: &Vec<String>| numeric.iter().any(|&column| field(row, column).is_some());
        let is_spoilt = |row: &Vec<String>| {
            numeric.iter().all(|&column| row.get(column).is_none_or(|text| is_meant_as_number(text)))
        };
        let headings = match rows.iter().position(is_data).unwrap_or(rows.len()) {
            first @ 2..
                if !has_number(&rows[first - 2]) && has_number(&rows[first - 1]) && is_spoilt(&rows[first - 1]) =>
            {
                first - 1
            }
            first => first,
        };
        // Titles have fewer fields than the table.
        let names = |column: usize| {
            let full = rows[..headings].iter().filter(|row| row.len() > numeric[numeric.len() - 1]);
            full.filter_map(move |row| row.get(column)).filter(|name| !name.is_empty())
        };
        let describe = |columns: &[usize]| {
            let named = |&column: &usize| {
                format!(
                    "{}{}",
                    column + 1,
                    names(column).next().map_or(String::new(), |name| format!(" ({})", quote(name)))
                )
            };
            columns.iter().map(named).collect::<Vec<_>>().join(", ")
        };
        let values = |column: usize| rows[headings..].iter().filter_map(|row| field(row, column)).collect::<Vec<_>>();
        let step = |column: usize| even_step(&values(column));
        let is_named_axis = |column: usize| {
            let word = |name: &String| name.split(['(', '[', ' ', '_']).next().unwrap_or("").to_lowercase();
            names(column).any(|name| AXES.contains(&word(name).as_str()))
        };
        let is_axis = |&column: &usize| is_named_axis(column) || (column == numeric[0] && step(column).is_some());
        let signals: Vec<usize> =
            numeric.iter().copied().filter(|column| numeric.len() == count || !is_axis(column)).collect();

        let first = match wanted {
            Some(wanted) => {
                let named: Vec<usize> = (0..width)
                    .filter(|&column| names(column).any(|name| name.to_lowercase() == wanted.trim().to_lowercase()))
                    .collect();
                let numbered = wanted.trim().parse::<usize>().ok().and_then(|place| place.checked_sub(1));
                ensure!(
                    named.len() < 2,
                    "columns {} are all called {}: give --column a number",
                    describe(&named),
                    quote(wanted)
                );
                match numbered.or(named.first().copied()).filter(|column| numeric.contains(column)) {
                    Some(column) => column,
                    None => bail!("there is no column of numbers {}; there are: {}", quote(wanted), describe(&numeric)),
                }
            }
            None if numeric.len() == 1 && is_named_axis(numeric[0]) && step(numeric[0]).is_some() => {
                bail!(
                    "the only column of numbers, {}, is an axis. If it is the signal, choose it with --column",
                    describe(&numeric)
                )
            }
            None if signals.len() == count => signals[0],
            None if numeric.len() < count => {
                bail!("line {}: {count} columns are needed, re and im", lines[headings.min(lines.len() - 1)].0)
            }
            None => bail!(
                "line {}: the signal could be in any of the columns {}: choose with --column. If the comma is a decimal sign, put a heading above the column",
                lines[headings.min(lines.len() - 1)].0,
                describe(if signals.is_empty() { &numeric } else { &signals })
            ),
        };
        let columns: Vec<usize> = (first..first + count).collect();
        let axis = numeric
            .iter()
            .filter(|column| !columns.contains(column) && is_axis(column))
            .find_map(|&column| Some((column, step(column)?)));
        let name = names(first).next().cloned().unwrap_or_else(|| "value".into());
        Ok(Self { separator, headings, columns, axis, width, name })
    }
}
