//! Lines and numbers, from text as people save it.

// Each example uses a part of this.
#![allow(dead_code)]

use std::io::{self, BufRead, BufReader, Cursor, Read};

use anyhow::{Result, bail, ensure};

/// No line of a table is this long, so a longer one is not read into memory.
const LONGEST_LINE: usize = 1 << 20;

/// The first bytes of `source`, and all of it again.
pub fn peek<R: Read>(mut source: R, count: u64) -> io::Result<(Vec<u8>, impl Read)> {
    let mut head = Vec::new();
    source.by_ref().take(count).read_to_end(&mut head)?;
    Ok((head.clone(), Cursor::new(head).chain(source)))
}

/// UTF-16, read as UTF-8. What is not a whole character becomes U+FFFD.
struct Utf16<R> {
    source: R,
    /// Joins two bytes in the order of the file.
    unit: fn([u8; 2]) -> u16,
    decoded: Cursor<String>,
}

impl<R: Read> Utf16<R> {
    fn new(source: R, unit: fn([u8; 2]) -> u16) -> Self {
        Self { source, unit, decoded: Cursor::default() }
    }

    /// Adds up to `count` more to the `units`.
    fn read_units(&mut self, count: u64, units: &mut Vec<u16>) -> io::Result<()> {
        let mut bytes = Vec::new();
        self.source.by_ref().take(2 * count).read_to_end(&mut bytes)?;
        units.extend(bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, self.unit)));
        Ok(())
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if self.decoded.fill_buf()?.is_empty() {
            let mut units = Vec::new();
            self.read_units(1 << 12, &mut units)?;
            // The first half of a surrogate pair needs its second.
            if units.last().is_some_and(|last| (0xd800..0xdc00).contains(last)) {
                self.read_units(1, &mut units)?;
            }
            self.decoded = Cursor::new(String::from_utf16_lossy(&units));
        }
        self.decoded.read(bytes)
    }
}

/// The lines of a text in UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends.
pub struct Lines<'a> {
    source: Box<dyn BufRead + 'a>,
    bytes: Vec<u8>,
    after_return: bool,
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(source: impl Read + 'a) -> Result<Self> {
        let (head, source) = peek(source, 64)?;
        let zeros =
            |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() * 4 > head.len();
        let source = BufReader::with_capacity(1 << 16, source);
        let utf16 = |unit: fn([u8; 2]) -> u16, source| Box::new(BufReader::new(Utf16::new(source, unit)));
        let source: Box<dyn BufRead + 'a> = match head[..] {
            [0xff, 0xfe, ..] => utf16(u16::from_le_bytes, source),
            [0xfe, 0xff, ..] => utf16(u16::from_be_bytes, source),
            _ if zeros(1) => utf16(u16::from_le_bytes, source),
            _ if zeros(0) => utf16(u16::from_be_bytes, source),
            _ => Box::new(source),
        };
        Ok(Self { source, bytes: Vec::new(), after_return: false, number: 0 })
    }

    /// The next line that is not blank, and its number. Bytes of a legacy code page become U+FFFD.
    pub fn next_line(&mut self) -> Result<Option<(usize, String)>> {
        while self.read_line()? {
            ensure!(!self.bytes.contains(&0), "line {}: this is binary data, not text", self.number);
            let line = String::from_utf8_lossy(&self.bytes);
            // DOS ends a file with Ctrl-Z, and a byte-order mark may start it, or each of several that were joined.
            let line = line.trim_matches(['\u{1a}', '\u{feff}']);
            if !line.trim().is_empty() {
                return Ok(Some((self.number, line.to_owned())));
            }
        }
        Ok(None)
    }

    fn read_line(&mut self) -> Result<bool> {
        self.bytes.clear();
        self.number += 1;
        loop {
            let buffer = self.source.fill_buf()?;
            let Some(&first) = buffer.first() else { return Ok(!self.bytes.is_empty()) };
            if std::mem::take(&mut self.after_return) && first == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            self.bytes.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.source.consume(used);
            if self.bytes.len() > LONGEST_LINE {
                bail!("line {} is longer than {LONGEST_LINE} bytes: put one sample on each line", self.number);
            }
            if end.is_some() {
                return Ok(true);
            }
        }
    }
}

/// The number in `field`, which may have a decimal comma, a typographic minus or Fortran's exponent.
pub fn number(field: &str) -> Option<f64> {
    let field = field.trim();
    field.parse().ok().or_else(|| {
        let plain = field.replace('\u{2212}', "-").replace(',', ".").replace(['d', 'D'], "e");
        plain.parse().ok()
    })
}

/// Text from a file, made safe and short enough for a message.
pub fn quote(text: &str) -> String {
    let shown: String = text.trim().chars().take(40).collect();
    format!("{shown:?}")
}
