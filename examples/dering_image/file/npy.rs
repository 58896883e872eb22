//! numpy's `.npy`: a magic string, a version, the length of a header, and the header as a Python dictionary.
//!
//! ```text
//! {'descr': '<f4', 'fortran_order': False, 'shape': (40, 33), }
//! ```

use std::io::{Read, Write};

use anyhow::{Context, Result, ensure};

use super::{Admit, Element, Kind, Volume};
use crate::memory;

const MAGIC: &[u8] = b"\x93NUMPY";
const TYPES: [(char, Kind); 4] = [('u', Kind::Unsigned), ('i', Kind::Signed), ('f', Kind::Float), ('c', Kind::Complex)];
/// The header of a plain array is far shorter.
const LONGEST_HEADER: usize = 1 << 16;
/// The values start at a multiple of this many bytes.
const ALIGNMENT: usize = 64;

/// The dictionary, without white space, and with one kind of quote.
fn read_header(file: &mut dyn Read) -> Result<String> {
    let mut start = [0; 8];
    file.read_exact(&mut start)?;
    let version = start[6];
    ensure!(start.starts_with(MAGIC) && (1..=3).contains(&version), "it does not start as one of version 1 to 3");
    let mut len = [0; 4];
    file.read_exact(&mut len[..if version == 1 { 2 } else { 4 }])?;
    let len = u32::from_le_bytes(len) as usize;
    ensure!(len <= LONGEST_HEADER, "the header has {len} bytes");
    let mut header = vec![0; len];
    file.read_exact(&mut header)?;
    Ok(String::from_utf8_lossy(&header).replace('"', "'").split_whitespace().collect())
}

/// What the `header` has for a `key`, between the two `marks`.
fn entry<'a>(header: &'a str, key: &str, marks: [&str; 2]) -> Option<&'a str> {
    let (_, rest) = header.split_once(&format!("'{key}':"))?;
    Some(rest.strip_prefix(marks[0])?.split_once(marks[1])?.0)
}

/// The kind, the size and whether it is big-endian, of a type such as `<f4`.
fn plain_type(name: &str) -> Option<(Kind, usize, bool)> {
    let bare = name.strip_prefix(['<', '>', '|', '=']).unwrap_or(name);
    let (letter, kind) = TYPES.into_iter().find(|(letter, _)| bare.starts_with(*letter))?;
    let big_endian = name.starts_with('>') || (cfg!(target_endian = "big") && !name.starts_with('<'));
    Some((kind, bare.strip_prefix(letter)?.parse().ok()?, big_endian))
}

pub fn read(file: &mut dyn Read, size: u64, admit: Admit<'_>) -> Result<Volume> {
    let header = read_header(file).context("it has no .npy header of a plain array")?;
    let name = entry(&header, "descr", ["'", "'"]).context("a nested or structured type is not supported")?;
    let (kind, bytes, big_endian) =
        plain_type(name).with_context(|| format!("the type {name:.20} is not supported"))?;
    let first_fastest = header.contains("'fortran_order':True");
    ensure!(first_fastest || header.contains("'fortran_order':False"), "its header has no order");
    // Python 2 puts an L after a long integer.
    let side = |side: &str| side.trim_end_matches('L').parse::<u64>().ok();
    let shape = entry(&header, "shape", ["(", ")"]).and_then(|sides| sides.split_terminator(',').map(side).collect());
    let shape: Vec<u64> = shape.context("its header has no shape")?;

    let is_half = kind == Kind::Float && bytes == 2;
    let element = Element::new(if is_half { Kind::Signed } else { kind }, bytes, big_endian)?;
    let volume = Volume::new(&shape, first_fastest, element)?.read_values(file, size, admit)?;
    if is_half { widened(volume) } else { Ok(volume) }
}

/// A `volume` of 16-bit floats that were read as integers, in `f32`, which holds them exactly.
fn widened(volume: Volume) -> Result<Volume> {
    let element = Element::new(Kind::Float, 4, volume.element.big_endian)?;
    let mut bytes = memory::filled(0, 4 * volume.count())?;
    for (index, bytes) in bytes.chunks_exact_mut(4).enumerate() {
        element.write(half(volume.value(index).re as i16).into(), bytes);
    }
    Ok(Volume { element, bytes, ..volume })
}

/// IEEE's binary16 has a sign, 5 bits of exponent and 10 of fraction.
fn half(bits: i16) -> f64 {
    let fraction = f64::from(bits & 0x3ff) / 1024.0;
    let size = match (bits >> 10) & 0x1f {
        0 => fraction * 2_f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1.0 + fraction) * 2_f64.powi(i32::from(exponent) - 15),
    };
    if bits < 0 { -size } else { size }
}

pub fn write(volume: &Volume, file: &mut dyn Write) -> Result<()> {
    let Element { kind, size, big_endian } = volume.element;
    let letter = TYPES.iter().find(|entry| entry.1 == kind).context("numpy has no such type")?.0;
    let order = if big_endian { '>' } else { '<' };
    let fortran = if volume.first_fastest { "True" } else { "False" };
    let shape: Vec<String> = volume.shape.iter().map(usize::to_string).collect();
    let header =
        format!("{{'descr': '{order}{letter}{size}', 'fortran_order': {fortran}, 'shape': ({}), }}", shape.join(", "));

    // Ten bytes come before the header, and a line feed ends it.
    let len = (10 + header.len() + 1).next_multiple_of(ALIGNMENT) - 10;
    file.write_all(&[MAGIC, &[1, 0], &u16::try_from(len)?.to_le_bytes()].concat())?;
    writeln!(file, "{header:0$}", len - 1)?;
    Ok(file.write_all(&volume.bytes)?)
}
