//! Works out, from its first lines, which columns of a table are the signal and which are its axis.

#[path = "axis.rs"]
pub mod axis;
#[path = "cell.rs"]
pub mod cell;
#[path = "clock.rs"]
mod clock;
#[path = "headings.rs"]
pub mod headings;
#[path = "notation.rs"]
pub mod notation;
#[path = "separator.rs"]
mod separator;

use anyhow::{Result, bail, ensure};
use axis::{Axis, Trend};
use headings::{Head, Names};
use notation::{Notation, decimal_sign};
use separator::Separator;

use crate::text::quote;

/// Names of a column that says when or where, and not how much.
const AXES: [&str; 7] = ["time", "timestamp", "index", "sequence", "second", "seconds", "epoch"];
/// Names that a signal may have too.
const MAYBE_AXES: [&str; 7] = ["t", "x", "n", "k", "sample", "position", "#"];

/// Where the data is.
pub struct Layout {
    pub separator: Separator,
    /// How many of the first lines are headings.
    pub headings: usize,
    /// The columns to read, from 0.
    pub columns: Vec<(usize, Notation)>,
    pub axes: Vec<Axis>,
    /// How many fields a row needs to have all its numbers, and how many it usually has.
    pub least: usize,
    pub width: usize,
    /// The first column of numbers, where a summary row has its label.
    pub leading: usize,
    /// The columns that hold a word such as "max" in the first row, and so do not mark a summary by it.
    pub labels: Vec<usize>,
    pub name: String,
}

fn is_called(names: &Names, column: usize, list: &[&str]) -> bool {
    let word = |name: &str| name.split(['(', '[', ' ', '_', '/']).next().unwrap_or("").to_lowercase();
    names.of(column).any(|name| list.contains(&word(name).as_str()))
}

/// Before what is wanted, this says that it is a name, though it may be a number.
const BY_NAME: &str = "name=";

/// The column that is `wanted` by name or by number from 1. A number that would be an axis is a name, if there is one.
fn find(wanted: &str, head: &Head<'_>, names: &Names, axes: &[Axis]) -> Result<usize> {
    let called = |name: &str| -> Vec<usize> {
        (0..head.width).filter(|&column| names.of(column).any(|other| other.to_lowercase() == name)).collect()
    };
    let name = wanted.trim().to_lowercase();
    let exactly = called(&name);
    let named = match name.strip_prefix(BY_NAME) {
        Some(bare) if exactly.is_empty() => called(bare),
        _ => exactly,
    };
    let numbered = name.parse::<usize>().ok().and_then(|place| place.checked_sub(1));
    let numbered = numbered.filter(|&column| named.is_empty() || axes.iter().all(|axis| axis.column != column));
    if let Some(column) = numbered.filter(|column| !named.is_empty() && !named.contains(column)) {
        crate::warn(&format!(
            "--column {name} counts from the left, and gives column {}. For the one that is called {name}, give --column \
             {BY_NAME}{name}",
            names.describe(&[column])
        ));
    }
    ensure!(
        numbered.is_some() || named.len() < 2,
        "columns {} are all called {}: give --column a number",
        names.describe(&named),
        quote(wanted)
    );
    match numbered.or(named.first().copied()).filter(|column| head.numeric.contains(column)) {
        Some(column) => Ok(column),
        None => bail!("there is no column of numbers {}; there are: {}", quote(wanted), names.describe(&head.numeric)),
    }
}

impl Layout {
    /// For reading `count` columns side by side, from the one that is `wanted`. The rows should be `even`ly spaced.
    pub fn guess(lines: &[(usize, String)], wanted: Option<&str>, count: usize, even: bool) -> Result<Self> {
        let texts = lines.iter().map(|(_, text)| text.as_str());
        let texts: Vec<&str> = texts.filter(|text| !text.trim_start().starts_with('#')).collect();
        let separator = Separator::guess(&texts, wanted.map(|wanted| wanted.trim_start_matches(BY_NAME)));
        let head = Head::new(lines, separator)?;
        let (headings, numeric) = (head.headings(), &head.numeric);
        let (names, line) = (head.names(headings, separator), lines[headings.min(lines.len() - 1)].0);
        let fields = |column: usize| head.column(headings, column);
        let decimal = numeric.iter().flat_map(|&column| fields(column)).find_map(decimal_sign);
        let notation = |column: usize| Notation::new(fields(column), decimal, separator == Separator::Byte(b';'));

        // A name does not make an axis: the column must also behave as one.
        let as_axis = |&column: &usize| {
            let leads = column == numeric[0] && head.clocks.is_empty();
            let needed = match is_called(&names, column, &MAYBE_AXES) {
                _ if is_called(&names, column, &AXES) => Trend::Stairs,
                named if leads && (named || !even) => Trend::OneWay,
                named if named || column == numeric[0] => Trend::Even,
                _ => return None,
            };
            Some(Axis::new(column, Some(notation(column)), fields(column))).filter(|axis| axis.trend >= needed)
        };
        let mut axes: Vec<Axis> = numeric.iter().filter_map(as_axis).collect();
        let is_signal =
            |&column: &usize| numeric.len() == count || axes.binary_search_by_key(&column, |axis| axis.column).is_err();
        let signals: Vec<usize> = numeric.iter().copied().filter(is_signal).collect();

        let is_named =
            |axis: &Axis| is_called(&names, axis.column, &AXES) || is_called(&names, axis.column, &MAYBE_AXES);
        let first = match wanted {
            Some(wanted) => find(wanted, &head, &names, &axes)?,
            None if numeric.len() == 1 && axes.iter().any(|axis| is_named(axis) && axis.trend == Trend::Even) => bail!(
                "the only column of numbers, {}, is an axis. If it is the signal, choose it with --column",
                names.describe(numeric)
            ),
            None if signals.len() == count => signals[0],
            None if numeric.len() < count => bail!("line {line}: {count} columns are needed, re and im"),
            None => bail!(
                "line {line}: the signal could be in any of the columns {}: choose with --column{}",
                names.describe(if signals.is_empty() { numeric } else { &signals }),
                if separator == Separator::Byte(b',') && head.width == 2 && decimal.is_none() {
                    ". If the comma is a decimal sign, put a name above the numbers and give that"
                } else {
                    ""
                }
            ),
        };
        let chosen = first..first + count;
        axes.retain(|axis| !chosen.contains(&axis.column));
        axes.extend(head.clocks.iter().map(|&column| Axis::new(column, None, fields(column))));
        Ok(Self {
            separator,
            headings,
            columns: chosen.map(|column| (column, notation(column))).collect(),
            axes,
            least: numeric[numeric.len() - 1] + 1,
            width: head.width,
            leading: numeric[0],
            labels: (0..head.width).filter(|&column| fields(column).next().is_some_and(cell::is_summary)).collect(),
            name: names.of(first).next().unwrap_or("value").to_owned(),
        })
    }
}
