//! Samples from a table or a WAV file, one at a time.

#[path = "nodes.rs"]
mod nodes;
#[path = "table.rs"]
mod table;
#[path = "wav.rs"]
mod wav;

use std::io::Read;

use anyhow::{Result, bail, ensure};
use nodes::MOST_NODES;
pub use nodes::Nodes;

use crate::text::peek;

/// A signal's values, and what it is called.
pub struct Source<'a> {
    pub name: String,
    /// How many there are, if the file says.
    pub len: Option<usize>,
    pub values: Box<dyn Iterator<Item = Result<f64>> + 'a>,
}

/// What the rows of a file are.
#[derive(Clone, Copy)]
pub struct Rows {
    /// The values in each, side by side.
    pub count: usize,
    /// Where they lie, unless they are evenly spaced.
    pub nodes: Option<Nodes>,
}

impl From<usize> for Rows {
    /// Evenly spaced rows of so many values.
    fn from(count: usize) -> Self {
        Self { count, nodes: None }
    }
}

/// Reads the `rows`, from the column that is `wanted`. The kind of file is told by its contents.
pub fn open<'a>(bytes: impl Read + 'a, wanted: Option<&str>, rows: impl Into<Rows>) -> Result<Source<'a>> {
    let ((head, bytes), rows) = (peek(bytes, 4)?, rows.into());
    match &head[..] {
        b"RIFF" | b"RF64" | b"BW64" => {
            ensure!(rows.count == 1, "a WAV file holds samples, not Fourier modes");
            wav::open(bytes, wanted)
        }
        b"RIFX" | b"riff" | b"fLaC" | b"OggS" | b"caff" => {
            bail!("this kind of sound file is not read: convert it to WAV")
        }
        b"PK\x03\x04" | b"\xd0\xcf\x11\xe0" => bail!("this is a workbook or an archive: save the sheet as CSV"),
        [0x1f, 0x8b, ..] => bail!("this file is compressed: unpack it, or pipe it in"),
        _ => table::open(bytes, wanted, rows),
    }
}
