//! S11 from a Touchstone file, of version 1 or 2.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};
use ungibbs::Complex;

use crate::text::{Lines, number, quote};

/// The most rows that are read.
pub const MOST_ROWS: usize = 1 << 22;

/// The reflection at one frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub line: usize,
    pub hertz: f64,
    pub reflection: Complex<f64>,
}

#[derive(Clone, Copy)]
enum Form {
    RealImaginary,
    MagnitudeAngle,
    DecibelAngle,
}

/// The option line's unit, in hertz, and form. What it leaves out is GHz and MA.
fn options(line: &str) -> Result<(f64, Form)> {
    let (mut unit, mut form) = (1e9, Form::MagnitudeAngle);
    for word in line.split_whitespace() {
        match word {
            "hz" => unit = 1.0,
            "khz" => unit = 1e3,
            "mhz" => unit = 1e6,
            "ghz" => unit = 1e9,
            "ri" => form = Form::RealImaginary,
            "ma" => form = Form::MagnitudeAngle,
            "db" => form = Form::DecibelAngle,
            "y" | "z" | "h" | "g" => {
                bail!("the file has {}-parameters, and S-parameters are needed", word.to_uppercase())
            }
            "s" | "r" => {}
            _ => ensure!(number(word.trim_start_matches('r')).is_some(), "{} is not a Touchstone option", quote(word)),
        }
    }
    Ok((unit, form))
}

impl Form {
    fn complex(self, first: f64, second: f64) -> Complex<f64> {
        let turn = Complex::new(second.to_radians().cos(), second.to_radians().sin());
        match self {
            Self::RealImaginary => Complex::new(first, second),
            Self::MagnitudeAngle => turn * first,
            Self::DecibelAngle => turn * 10_f64.powf(first / 20.0),
        }
    }
}

/// Reads the rows. Without a number of `ports` from the file's name or contents, its first row tells: 1 or 2.
pub fn read(bytes: impl Read, mut ports: Option<usize>) -> Result<Vec<Row>> {
    let (mut lines, mut rows) = (Lines::new(bytes)?, Vec::<Row>::new());
    let (mut chosen, mut numbers, mut start, mut skipping) = (None, Vec::new(), 0, false);
    while let Some((line, text)) = lines.next_line()? {
        let text = text.split('!').next().unwrap_or("").trim().to_lowercase();
        if let Some(text) = text.strip_prefix('#') {
            // Only the first option line counts.
            chosen = chosen.or(Some(options(text).with_context(|| format!("line {line}"))?));
        } else if let Some((keyword, value)) = text.strip_prefix('[').and_then(|text| text.split_once(']')) {
            match keyword.trim() {
                "number of ports" => ports = value.trim().parse().ok(),
                "noise data" | "end" => break,
                "matrix format" => ensure!(value.trim() == "full", "line {line}: only the full matrix format is read"),
                "mixed-mode order" => bail!("line {line}: mixed-mode parameters are not read"),
                _ => {}
            }
            // What follows another keyword belongs to it.
            skipping = keyword.trim() != "network data";
        } else if !text.is_empty() && !skipping {
            let (unit, form) = chosen.with_context(|| {
                format!("line {line}: {} comes before the option line, such as # GHz S RI R 50", quote(&text))
            })?;
            start = if numbers.is_empty() { line } else { start };
            // Commas separate the numbers if they have decimal points.
            let separates = |sign: char| sign.is_whitespace() || sign == ';' || (sign == ',' && text.contains('.'));
            for word in text.split(separates).filter(|word| !word.is_empty()) {
                // A perfect match is minus infinity in dB.
                numbers.push(
                    number(word)
                        .filter(|value| *value < f64::INFINITY)
                        .with_context(|| format!("line {line}: {} is not a number", quote(word)))?,
                );
            }
            let ports = *ports.get_or_insert(if numbers.len() > 3 { 2 } else { 1 });
            ensure!((1..=16).contains(&ports), "line {line}: there must be from 1 to 16 ports");
            // The noise parameters of a two-port start again at a lower frequency.
            if ports == 2 && numbers.len() == 5 && rows.last().is_some_and(|last| numbers[0] * unit <= last.hertz) {
                return Ok(rows);
            }
            let width = 1 + 2 * ports * ports;
            ensure!(
                numbers.len() <= width || numbers.len() % width == 0,
                "line {start}: a row of a {ports}-port has {width} numbers"
            );
            if numbers.len() >= width {
                for row in numbers.chunks(width) {
                    let row = Row { line: start, hertz: row[0] * unit, reflection: form.complex(row[1], row[2]) };
                    ensure!(
                        (row.hertz + row.reflection.norm_sqr()).is_finite(),
                        "line {start}: a number is not finite"
                    );
                    rows.push(row);
                }
                numbers.clear();
            }
            ensure!(rows.len() <= MOST_ROWS, "there are more than {MOST_ROWS} rows");
        }
    }
    ensure!(numbers.is_empty(), "line {start}: the last row is cut short");
    ensure!(!rows.is_empty(), "there are no rows of data");
    Ok(rows)
}
