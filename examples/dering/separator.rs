//! How the fields of a line are separated.

use std::borrow::Cow;

use csv_core::ReadFieldResult;

use super::axis::{Axis, Trend};
use super::notation::{Notation, is_number};

pub type Fields<'a> = Vec<Cow<'a, str>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Byte(u8),
    Spaces,
}

impl Separator {
    pub fn split(self, line: &str) -> Fields<'_> {
        let Self::Byte(byte) = self else {
            // Every other piece is in quotes.
            let pieces = line.split('"').zip([false, true].into_iter().cycle());
            let fields = pieces.flat_map(|(piece, quoted)| {
                let words = piece.split(move |sign: char| !quoted && sign.is_ascii_whitespace());
                words.map(str::trim).filter(move |word| quoted || !word.is_empty())
            });
            return fields.map(Cow::from).collect();
        };
        if !line.contains('"') {
            return line.split(char::from(byte)).map(|field| field.trim().into()).collect();
        }
        let mut reader = csv_core::ReaderBuilder::new().delimiter(byte).build();
        let mut rest = line.trim_start_matches(' ').as_bytes();
        let mut buffer = vec![0; line.len() + 1];
        let mut fields = Vec::new();
        // The last field is complete only once the reader has been given empty input.
        let mut len = 0;
        loop {
            let (result, read, written) = reader.read_field(rest, &mut buffer[len..]);
            rest = &rest[read..];
            len += written;
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { .. } => {
                    fields.push(String::from_utf8_lossy(&buffer[..len]).trim().trim_matches('"').to_owned().into());
                    len = 0;
                }
                ReadFieldResult::OutputFull | ReadFieldResult::End => return fields,
            }
        }
    }

    /// The separator of the `lines`, judged by their second half, where the data is. The user has `wanted` a column.
    pub fn guess(lines: &[&str], wanted: Option<&str>) -> Self {
        let data = &lines[lines.len() / 2..];
        let share =
            |sign: char| data.iter().filter(|line| line.trim().contains(sign)).count() as f64 / data.len() as f64;
        if let Some(byte) = [b';', b'\t', b'|'].into_iter().find(|&byte| share(byte.into()) > 0.5) {
            return Self::Byte(byte);
        }
        if share(',') <= 0.5 {
            return Self::Spaces;
        }
        // The commas may yet lie inside numbers, if the lines make sense that way.
        let numbers = |line: &str| {
            line.split_ascii_whitespace()
                .all(|field| !field.ends_with(',') && !field.starts_with(',') && is_number(field))
        };
        let table: Vec<&str> = lines.iter().copied().skip_while(|line| !numbers(line)).collect();
        if table.len() < data.len() || !data.iter().all(|line| numbers(line)) {
            return Self::Byte(b',');
        }
        let heading = lines[..lines.len() - table.len()].last();
        let named = heading
            .zip(wanted)
            .is_some_and(|(heading, name)| heading.trim().to_lowercase() == name.trim().to_lowercase());
        let inside = share(' ') > 0.5
            || named
            || (!heading.is_some_and(|line| line.contains(',')) && is_one_column(&table, heading.is_some()));
        if inside { Self::Spaces } else { Self::Byte(b',') }
    }
}

/// Whether `lines` such as 12,5 have a sign of being one number each, and not two whole ones.
fn is_one_column(lines: &[&str], has_heading: bool) -> bool {
    let pairs: Vec<(&str, &str)> = lines.iter().filter_map(|line| line.trim().split_once(',')).collect();
    let wholes = || pairs.iter().map(|pair| pair.0);
    if Axis::new(0, Some(Notation::new(wholes(), None, false)), wholes()).trend == Trend::Even {
        return false;
    }
    let padded = |digits: &str| digits.starts_with('0') && digits.as_bytes().get(1).is_some_and(u8::is_ascii_digit);
    let fractions = pairs.iter().any(|&(whole, rest)| whole == "-0" || padded(rest)) && !wholes().any(padded);
    let tenths = has_heading && pairs.iter().all(|pair| pair.1.len() == 1) && pairs.iter().any(|pair| pair.1 > "4");
    fractions || tenths || 10 * pairs.len() <= 9 * lines.len()
}
