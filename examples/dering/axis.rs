//! A column of times or indices, which shows where rows are missing or repeated.

use anyhow::{Result, bail};

use super::cell;
use super::clock::{self, Stamp};
use super::notation::Notation;
use crate::text::quote;

/// A logger's clock may put a row off by this share of a step. A missing or a repeated row is off by a whole one.
const JITTER: f64 = 0.6;
/// Steps within this share of each other count as equal, and so many of all steps may be other than that.
const ALIKE: f64 = 0.1;
/// Where a time of day starts again: after a day, half of one, or 60 of the minutes in 59:59.
const WRAPS: [f64; 3] = [86_400.0, 43_200.0, 216_000.0];

/// How a column goes from row to row.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Trend {
    /// Up and down.
    None,
    /// One way, but mostly not at all.
    Stairs,
    OneWay,
    /// In equal steps, but for a few, for jitter or for rounding.
    Even,
}

/// Reads the places on an axis, and checks each step.
#[derive(Clone)]
pub struct Axis {
    pub column: usize,
    pub trend: Trend,
    /// `None` for dates and times.
    notation: Option<Notation>,
    step: f64,
    /// The steps are unequal because the places have too few digits.
    rounded: bool,
    /// The finest last digit so far, and the most significant digits. Writers drop zeros at the end.
    unit: f64,
    digits: i32,
    /// The last place, as read and as written.
    previous: Option<f64>,
    text: String,
}

impl Axis {
    /// From the first `fields` of a column.
    pub fn new<'a>(column: usize, notation: Option<Notation>, fields: impl Iterator<Item = &'a str>) -> Self {
        let (trend, unit, text) = (Trend::None, f64::INFINITY, String::new());
        let mut axis =
            Self { column, trend, notation, step: 0.0, rounded: false, unit, digits: 0, previous: None, text };
        let stamps: Vec<Stamp> = fields.filter_map(|field| axis.stamp(field).ok().flatten()).collect();
        let mut steps: Vec<f64> = stamps.windows(2).map(|pair| pair[1].value - pair[0].value).collect();
        let [first, .., last] = stamps[..] else { return axis };
        let mean = (last.value - first.value) / steps.len() as f64;
        steps.sort_by(f64::total_cmp);
        let median = steps[steps.len() / 2];
        let most = |test: &dyn Fn(f64) -> bool| {
            steps.iter().filter(|&&step| !test(step)).count() as f64 <= (ALIKE * steps.len() as f64).round()
        };
        let within = |share: f64| median != 0.0 && most(&|step| (step / median - 1.0).abs() <= share);
        let (equal, steady) = (within(ALIKE), within(JITTER / 2.0));
        let on_line = |(stamp, row): (&Stamp, u32)| {
            (stamp.value - first.value - mean * f64::from(row)).abs() <= axis.rounding(*stamp)
        };
        let one_way = most(&|step| step >= 0.0) || most(&|step| step <= 0.0);
        axis.rounded = !equal && one_way && stamps.iter().zip(0..).all(on_line);
        axis.step = if axis.rounded { mean } else { median };
        // A signal that rises once, by its last digit, lies on a line too.
        let ticks = steps.iter().filter(|&&step| step != 0.0).count();
        axis.trend = match one_way {
            _ if steady || (axis.rounded && ticks as f64 >= ALIKE * steps.len() as f64 && ticks > 2) => Trend::Even,
            true if median != 0.0 => Trend::OneWay,
            true => Trend::Stairs,
            false => Trend::None,
        };
        axis
    }

    fn stamp(&mut self, field: &str) -> Result<Option<Stamp>> {
        let stamp = match &mut self.notation {
            None => clock::stamp(field),
            Some(notation) => notation.read(field)?.filter(|value| value.is_finite()).map(|value| {
                let mantissa = field.split(['e', 'E', 'd', 'D']).next().unwrap_or(field);
                let digits =
                    mantissa.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count() as i32;
                // Numbers with an exponent have often been through an f32, whatever their digits.
                let kept = if mantissa.len() < field.len() && digits <= 9 { digits.min(7) } else { digits };
                self.digits = self.digits.max(kept);
                Stamp { value, unit: if digits > 0 { last_digit(value, digits) } else { f64::INFINITY }, wraps: false }
            }),
        };
        self.unit = stamp.map_or(self.unit, |stamp| self.unit.min(stamp.unit));
        Ok(stamp)
    }

    /// The step to which places are rounded near `stamp`. With a fixed number of digits, it grows with them.
    fn rounding(&self, stamp: Stamp) -> f64 {
        let floating = if self.notation.is_some() { last_digit(stamp.value, self.digits) } else { 0.0 };
        self.unit.max(floating).max(4.0 * f64::EPSILON * stamp.value.abs())
    }

    /// The place in the next row. One that is marked as unknown is taken to be where it should.
    pub fn place(&mut self, field: &str) -> Result<Option<Stamp>> {
        match self.stamp(field)? {
            None if !cell::is_spoilt(field) => bail!(
                "column {} has {} for a time or an index. If this row sums up the others, delete it",
                self.column + 1,
                quote(field)
            ),
            stamp => Ok(stamp),
        }
    }

    /// Refuses the next row unless it is one step on.
    pub fn check(&mut self, field: &str) -> Result<()> {
        let Some(stamp) = self.place(field)? else {
            self.previous = self.previous.map(|place| place + self.step);
            return Ok(());
        };
        if let Some(before) = self.previous.replace(stamp.value) {
            // Places that are rounded to the step itself are exact.
            let (size, rounding) = (self.step.abs(), self.rounding(stamp));
            let coarse = self.rounded || rounding > (1.0 + ALIKE) * size;
            let slack = (JITTER * size).max(if coarse { 1.001 * rounding } else { 0.0 });
            let fits = |wrap: &f64| (stamp.value + wrap - before - self.step).abs() <= slack;
            if !(fits(&0.0) || (stamp.wraps && WRAPS.iter().any(fits))) {
                let cause = match (stamp.value - before) / self.step {
                    _ if stamp.value == before => "a row is repeated",
                    ..0.0 => "rows are out of order",
                    _ => "rows are missing, or the samples are not evenly spaced",
                };
                let (from, to, unit) =
                    (quote(&self.text), quote(field), if self.notation.is_none() { " s" } else { "" });
                bail!("the axis goes from {from} to {to}, not in steps of {:.3e}{unit}: {cause}", self.step);
            }
        }
        field.clone_into(&mut self.text);
        Ok(())
    }
}

/// What the last of so many significant `digits` of `value` is worth.
fn last_digit(value: f64, digits: i32) -> f64 {
    if value == 0.0 { 0.0 } else { 10_f64.powi((value.abs().log10() + 1e-13).floor() as i32 + 1 - digits) }
}
