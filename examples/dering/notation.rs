//! Numbers with a decimal point or comma, and with or without thousands separators.
//!
//! 1,234 and 1.234 can each be read in two ways. The other numbers of the column decide, or those of the table.

use anyhow::{Result, bail};

use crate::text::{number, quote};

/// What parts the thousands, besides the sign that is not the decimal one: spaces of several widths, and apostrophes.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '\u{2019}'];

fn other(sign: char) -> char {
    if sign == '.' { ',' } else { '.' }
}

/// The number in `field`, if `decimal` is the decimal sign.
fn value(field: &str, decimal: char) -> Option<f64> {
    let is_grouper = |sign: char| sign == other(decimal) || GROUPERS.contains(&sign);
    if !field.contains(is_grouper) {
        return number(field);
    }
    let (whole, fraction) = field.split_once(decimal).unwrap_or((field, ""));
    let groups: Vec<&str> = whole.trim_start_matches(['-', '+', '\u{2212}']).split(is_grouper).collect();
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let [first, middle @ .., last] = &groups[..] else { return None };
    // In India the groups before the last have two digits.
    let regular = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && middle.iter().all(|group| (2..=3).contains(&group.len()))
        && last.len() == 3;
    (regular && groups.iter().all(|group| digits(group)) && digits(fraction))
        .then(|| number(&field.replace(is_grouper, "")))?
}

/// Whether `field` is a number in some notation.
pub fn is_number(field: &str) -> bool {
    value(field, '.').or_else(|| value(field, ',')).is_some()
}

/// The decimal sign, if `field` is a number with only one of the two.
pub fn decimal_sign(field: &str) -> Option<char> {
    match (value(field, '.'), value(field, ',')) {
        (Some(_), None) => Some('.'),
        (None, Some(_)) => Some(','),
        _ => None,
    }
}

/// How the numbers of one column are written, as far as is known.
#[derive(Clone, Copy)]
pub struct Notation {
    decimal: Option<char>,
    /// Semicolons part the fields, as they do where the comma is the decimal sign.
    semicolons: bool,
    /// There has been a number such as 600, after which 1.020 may well be a thousand and twenty.
    bare: bool,
}

impl Notation {
    /// From the first `fields` of the column, and the decimal sign of the `table`, if that has shown.
    pub fn new<'a>(fields: impl Iterator<Item = &'a str> + Clone, table: Option<char>, semicolons: bool) -> Self {
        let bare = fields.clone().any(is_bare);
        // Who writes 600 without decimals does not write 2.600 for 2.6.
        let padded = fields.clone().filter(|field| bare && field.ends_with('0') && is_number(field));
        let grouped = padded.filter_map(|field| field.chars().find(|sign| ['.', ','].contains(sign))).map(other).next();
        Self { decimal: fields.into_iter().find_map(decimal_sign).or(grouped).or(table), semicolons, bare }
    }

    /// The number in the next `field` of the column, if it is one.
    pub fn read(&mut self, field: &str) -> Result<Option<f64>> {
        if self.decimal.is_none() {
            self.bare |= is_bare(field);
            self.decimal = match (decimal_sign(field), field.chars().find(|sign| ['.', ','].contains(sign))) {
                (None, Some(sign)) if is_number(field) && (self.bare || (sign == ',') != self.semicolons) => {
                    bail!(
                        "the '{sign}' in {} may be a decimal sign or part the thousands: save the numbers without thousands \
                     separators, and not with exactly three decimals",
                        quote(field)
                    )
                }
                (None, sign) => sign.filter(|_| is_number(field)),
                (sure, _) => sure,
            };
        }
        let decimal = self.decimal.unwrap_or('.');
        match value(field, decimal) {
            None if is_number(field) => {
                bail!("{} does not go with the decimal '{decimal}' of the other rows", quote(field))
            }
            value => Ok(value),
        }
    }
}

/// Whether it is a whole number below a thousand. Some writers drop the decimals of 0 or 1 alone.
fn is_bare(field: &str) -> bool {
    field.parse::<i16>().is_ok_and(|whole| (10..1000).contains(&whole.unsigned_abs()))
}
