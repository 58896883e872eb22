//! The reflection at one port, from a Touchstone file of version 1 or 2.

#[path = "header.rs"]
mod header;
#[path = "impedance.rs"]
mod impedance;
#[path = "network.rs"]
mod network;

use std::io::Read;

use anyhow::{Context, Result, ensure};
use header::{Header, Parameters, Section};
use impedance::PortImpedances;
use network::Network;
use ungibbs::Complex;

use crate::memory;
use crate::text::{Lines, number, quote};

/// The most rows that are read.
const MOST_ROWS: usize = 1 << 22;
/// The numbers in a row of a two-port's noise parameters.
const NOISE_WIDTH: usize = 5;

/// The reflection at one frequency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub line: usize,
    pub hertz: f64,
    pub reflection: Complex<f64>,
}

/// The reflections at a port, with all others matched.
#[derive(Debug)]
pub struct Port {
    pub rows: Vec<Row>,
    /// Its reference resistance.
    pub ohms: f64,
    pub is_from_comments: bool,
}

/// The numbers of a line. Commas separate them if they have decimal points.
fn numbers(text: &str) -> Result<Vec<f64>> {
    let commas = text.contains('.');
    let words = text.split(|sign: char| sign.is_whitespace() || sign == ';' || (sign == ',' && commas));
    // A perfect match is minus infinity in dB.
    let parse = |word| number(word).filter(|&value| value < f64::INFINITY);
    let words = words.filter(|word| !word.is_empty());
    words.map(|word| parse(word).with_context(|| format!("{} is not a number", quote(word)))).collect()
}

/// Gathers lines of numbers into rows.
struct Reader {
    header: Header,
    /// From 0.
    port: usize,
    /// It is known once the number of ports is.
    network: Option<Network>,
    /// The numbers of a row that is not complete yet, and the line that it starts on.
    pending: Vec<f64>,
    start: usize,
    rows: Vec<Row>,
}

impl Reader {
    fn line(&mut self, line: usize, numbers: Vec<f64>) -> Result<()> {
        // A row is a frequency and pairs, so a line with an odd count starts one.
        if numbers.len() % 2 == 1 && !self.pending.is_empty() {
            self.end_first_row()?;
            let alike = self.pending.len() == numbers.len() && !self.header.has_keywords;
            ensure!(!alike, "line {}: {}, and this has {}", self.start, self.shape(), numbers.len());
        }
        if self.pending.is_empty() {
            self.start = line;
            // In version 1, noise parameters follow without a keyword, and start again at a lower frequency.
            let falls = |last: &Row| numbers[0] * self.header.unit <= last.hertz;
            if self.header.ports == Some(2) && numbers.len() == NOISE_WIDTH && self.rows.last().is_some_and(falls) {
                self.header.section = Section::End;
                return Ok(());
            }
        }
        memory::grow(&mut self.pending, numbers.len())?;
        self.pending.extend(numbers);
        ensure!(self.pending.len() <= Network::WIDEST, "line {}: the row does not end", self.start);
        self.take_rows()
    }

    /// Where neither the file's name nor a keyword gives the number of ports, the length of the first row does.
    fn end_first_row(&mut self) -> Result<()> {
        if self.header.ports.is_none() {
            let ports = (self.pending.len() / 2).isqrt();
            let whole = ports > 0 && 1 + 2 * ports * ports == self.pending.len();
            ensure!(whole, "line {}: no network has {} numbers in a row", self.start, self.pending.len());
            self.header.ports = Some(ports);
        }
        self.take_rows()
    }

    fn take_rows(&mut self) -> Result<()> {
        let Some(ports) = self.header.ports else { return Ok(()) };
        let network = match &mut self.network {
            Some(network) => network,
            none => none.insert(Network::new(&self.header, ports, self.port)?),
        };
        let (line, width) = (self.start, network.width());
        if self.pending.len() < width {
            return Ok(());
        }
        let rows = self.pending.chunks_exact(width);
        let excess = rows.remainder().len();
        for row in rows {
            let row = Row { line, hertz: row[0] * self.header.unit, reflection: network.reflection(&row[1..]) };
            ensure!((row.hertz + row.reflection.norm_sqr()).is_finite(), "line {line}: the row has no finite value");
            memory::grow(&mut self.rows, 1)?;
            self.rows.push(row);
        }
        ensure!(excess == 0, "line {line}: {}", self.shape());
        ensure!(self.rows.len() <= MOST_ROWS, "there are more than {MOST_ROWS} rows");
        self.pending.clear();
        Ok(())
    }

    fn shape(&self) -> String {
        let (ports, width) = (self.header.ports.unwrap_or(0), self.network.as_ref().map_or(0, Network::width));
        format!("a row of a {ports}-port has {width} numbers")
    }
}

/// Reads the reflections at `port`, counted from 0. The number of `ports` is that in the file's name, if any.
pub fn read(bytes: impl Read, ports: Option<usize>, port: usize) -> Result<Port> {
    let (mut lines, header) = (Lines::new(bytes)?, Header::new(ports));
    let mut reader = Reader { header, port, network: None, pending: Vec::new(), start: 0, rows: Vec::new() };
    let mut impedances = PortImpedances::default();
    while let Some((line, text)) = lines.next_line()?.filter(|_| reader.header.section != Section::End) {
        let text = text.to_lowercase();
        let (text, comment) = text.split_once('!').unwrap_or((&text, ""));
        let text = text.trim();
        if !text.is_empty() {
            impedances.close()?;
        }
        impedances.read(line, comment)?;
        let place = || format!("line {line}");
        if !text.is_empty() && !reader.header.read(text).with_context(place)? {
            let numbers = numbers(text).with_context(place)?;
            if !numbers.is_empty() {
                reader.line(line, numbers)?;
            }
        }
    }
    if !reader.pending.is_empty() {
        reader.end_first_row()?;
    }
    let Reader { header, network, pending, start, rows, .. } = reader;
    ensure!(pending.is_empty(), "line {start}: the last row is cut short");
    let network = network.context("there are no rows of data")?;
    let declared = header.frequencies.unwrap_or(rows.len());
    ensure!(rows.len() == declared, "the file declares {declared} frequencies, and has {}", rows.len());
    // Impedances and admittances in ohms and siemens do not depend on a reference.
    let is_absolute = header.has_keywords && header.parameters != Parameters::Scattering;
    let commented = if is_absolute { None } else { impedances.ohms(port, header.ports.unwrap_or(1))? };
    Ok(Port { rows, ohms: commented.unwrap_or(network.ohms()), is_from_comments: commented.is_some() })
}
