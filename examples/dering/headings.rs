//! Where the data of a table starts, and what its columns are called.

use anyhow::{Result, bail};

use super::notation::is_number;
use super::separator::{Fields, Separator};
use super::{cell, clock};
use crate::text::{number, quote};

/// A message lists no more columns than this.
const LISTED: usize = 8;

/// The first lines of a table, cut into fields.
pub struct Head<'a> {
    pub lines: &'a [(usize, String)],
    pub rows: Vec<Fields<'a>>,
    /// The number of fields that most rows of data have.
    pub width: usize,
    /// The columns that mostly hold numbers, and those that mostly hold dates or times.
    pub numeric: Vec<usize>,
    pub clocks: Vec<usize>,
}

pub fn field<'a>(row: &'a Fields<'_>, column: usize) -> &'a str {
    row.get(column).map_or("", |field| field)
}

fn is_comment(row: &Fields<'_>) -> bool {
    cell::starts_comment(field(row, 0))
}

impl<'a> Head<'a> {
    /// The columns are judged by the second half of the lines.
    pub fn new(lines: &'a [(usize, String)], separator: Separator) -> Result<Self> {
        let rows: Vec<Fields<'a>> = lines.iter().map(|(_, line)| separator.split(line)).collect();
        let filled: Vec<_> =
            rows.iter().filter(|row| !is_comment(row) && row.iter().any(|field| !field.is_empty())).collect();
        let tail = &filled[filled.len() / 2..];
        let mut widths: Vec<usize> = tail.iter().map(|row| row.len()).collect();
        widths.sort_unstable();
        let width = widths.get(widths.len() / 2).copied().unwrap_or(0);
        let mostly = |test: &dyn Fn(&str) -> bool| -> Vec<usize> {
            (0..width)
                .filter(|&column| 2 * tail.iter().filter(|row| test(field(row, column))).count() > tail.len())
                .collect()
        };
        let (numeric, clocks) = (mostly(&is_number), mostly(&|field| clock::stamp(field).is_some()));
        if numeric.is_empty() {
            let (line, text) = lines.last().map_or((1, ""), |(line, text)| (*line, text));
            bail!("no column of numbers was found; line {line} is {}", quote(text));
        }
        Ok(Self { lines, rows, width, numeric, clocks })
    }

    /// The fields of `column` from row `first` on.
    pub fn column(&self, first: usize, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows[first..].iter().filter(|row| !is_comment(row)).map(move |row| field(row, column))
    }

    /// Whether `row` has something where the data is, and all of that is a number, a time or passes `otherwise`.
    fn fits(&self, row: &Fields<'_>, otherwise: impl Fn(&str) -> bool) -> bool {
        let numbers = self.numeric.iter().map(|&column| field(row, column)).map(|field| (field, is_number(field)));
        let times =
            self.clocks.iter().map(|&column| field(row, column)).map(|field| (field, clock::stamp(field).is_some()));
        // A date on a line of its own is a title.
        let mut filled =
            numbers.chain(times.filter(|_| row.len() > 1)).filter(|(field, _)| !field.is_empty()).peekable();
        !is_comment(row) && filled.peek().is_some() && filled.all(|(field, right)| right || otherwise(field))
    }

    /// How many of the rows are headings. A row with a hole or an error is data, to be refused by name.
    pub fn headings(&self) -> usize {
        let rows = &self.rows;
        let mut first = rows.iter().position(|row| self.fits(row, |_| false)).unwrap_or(rows.len());
        let closes_comments =
            |row: usize| cell::is_rule(self.lines[row].1.trim()) && rows[..row].iter().any(is_comment);
        // Dashes under the names of several columns say that they have no unit.
        let is_units = |row: &Fields<'_>| row.len() > 1 && row.iter().all(|field| ["-", ""].contains(&&**field));
        let is_spoilt = |row: &Fields<'_>| self.fits(row, cell::is_spoilt) && !is_units(row);
        while first > 0 && is_spoilt(&rows[first - 1]) && !closes_comments(first - 1) {
            first -= 1;
        }
        first -= usize::from(self.is_mistyped_before(first));
        first + usize::from(first == 0 && self.starts_with_column_numbers())
    }

    /// Whether the row between the names and row `first` is data with a slip of the hand, and not one more heading.
    fn is_mistyped_before(&self, first: usize) -> bool {
        let Some([.., names, row, next]) = self.rows.get(..=first) else { return false };
        let has_data = |row: &Fields<'_>| {
            self.numeric.iter().any(|&column| is_number(field(row, column)))
                || self.clocks.iter().any(|&column| clock::stamp(field(row, column)).is_some())
        };
        // Alone in its row, it must end in as many decimals as the number below it, and not be a setting's value.
        let decimals = |text: &str| {
            text.rsplit_once(['.', ',', '\u{ff0e}'])
                .map(|(_, end)| end.chars().filter(|sign| sign.is_numeric()).count())
        };
        let (own, below) = (field(row, row.len().saturating_sub(1)), field(next, self.numeric[0]));
        let alike = self.width == 1
            && decimals(own) > Some(1)
            && decimals(own) == decimals(below)
            && !row.concat().contains([':', '=']);
        !has_data(names)
            && !is_comment(row)
            && (alike || (has_data(row) && self.fits(row, |field| field.chars().any(char::is_numeric))))
    }

    /// Whether the first row is the 0,1,2,... that pandas writes for columns without names.
    fn starts_with_column_numbers(&self) -> bool {
        let [top, next, after, ..] = &self.rows[..] else { return false };
        let indexed = top.len() > 1 && field(top, 0).is_empty();
        if !top.iter().skip(indexed.into()).zip(0_u32..).all(|(name, place)| *name == place.to_string()) {
            return false;
        }
        // It writes every float with a decimal sign or an exponent, so a bare 0 above them is not one of them.
        let rest = || self.numeric.iter().flat_map(|&column| self.column(1, column));
        let (second, third) = (number(field(next, 0)).unwrap_or(0.0), number(field(after, 0)).unwrap_or(0.0));
        let starts_axis = top.len() > 1 && second != 0.0 && (third / second - 2.0).abs() < 0.1;
        let restarts_axis = top.len() > 1 && second == 0.0 && third > 0.0;
        if indexed || restarts_axis {
            return true;
        } else if starts_axis || rest().any(|field| field.parse::<i64>().is_ok()) {
            return false;
        } else if top.len() > 1 || rest().any(|field| field.ends_with(".0")) {
            return true;
        }
        crate::warn(&format!(
            "line {}: the 0 was taken as a sample. If it is the name that pandas gives a column, put a word in its place",
            self.lines[0].0
        ));
        false
    }

    /// The names in the first rows, which are `headings`. Titles and remarks have other fields than the table.
    pub fn names(&self, headings: usize, separator: Separator) -> Names {
        let last = self.numeric[self.numeric.len() - 1];
        let by = |separator: Separator, text: &str| {
            let names = join_units(separator.split(text), separator);
            (if separator == Separator::Spaces { names.len() == self.width } else { names.len() > last })
                .then_some(names)
        };
        let names = |row: usize| {
            let (line, from_end) = (self.lines[row].1.trim_start_matches(' '), headings - row);
            let Some(bare) = line.strip_prefix(['#', '%']) else { return by(separator, line) };
            // numpy puts a # before the names and the units, and separates them as its user did. A # may be a name, too.
            let own = || by(separator, line).filter(|names| names[0] == "#" && from_end == 1);
            let spaced = || by(Separator::Spaces, &bare.replace(',', " "));
            match separator {
                _ if from_end > 2 => None,
                Separator::Spaces => spaced().or_else(own),
                Separator::Byte(_) => own().or_else(|| by(separator, bare)).or_else(spaced),
            }
        };
        Names((0..headings).filter_map(names).collect())
    }
}

/// Where spaces separate the names, a word in brackets is the unit of the one before.
fn join_units(words: Fields<'_>, separator: Separator) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for word in words {
        match names.last_mut() {
            Some(name) if separator == Separator::Spaces && word.starts_with(['(', '[']) => {
                *name += &format!(" {word}")
            }
            _ => names.push(word.into_owned()),
        }
    }
    names
}

/// The rows of names and units.
pub struct Names(Vec<Vec<String>>);

impl Names {
    pub fn of(&self, column: usize) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(move |row| row.get(column)).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// Some `columns`, for a message.
    pub fn describe(&self, columns: &[usize]) -> String {
        let named = |&column: &usize| {
            format!(
                "{}{}",
                column + 1,
                self.of(column).next().map_or(String::new(), |name| format!(" ({})", quote(name)))
            )
        };
        let listed = columns.iter().take(LISTED).map(named).collect::<Vec<_>>().join(", ");
        if columns.len() > LISTED { format!("{listed} and {} more", columns.len() - LISTED) } else { listed }
    }
}
