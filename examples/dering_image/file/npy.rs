//! numpy's `.npy`.

use std::io::{self, Read, Write};

use anyhow::{Context, Result, bail};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar, WriteOptions, WriterBuilder};

use super::{Admit, Element, Kind, Volume};
use crate::memory;

const TYPES: [(TypeChar, Kind); 4] = [
    (TypeChar::Uint, Kind::Unsigned),
    (TypeChar::Int, Kind::Signed),
    (TypeChar::Float, Kind::Float),
    (TypeChar::Complex, Kind::Complex),
];

/// The header of a plain array opens two brackets, and the bytes of its length may look like more.
const MOST_BRACKETS: usize = 6;

/// A header that is refused once it opens too many brackets. Parsing takes time that is exponential in their depth.
struct Shallow<'a> {
    file: &'a mut dyn Read,
    brackets: usize,
}

impl Read for Shallow<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(bytes)?;
        self.brackets += bytes[..count].iter().filter(|byte| b"([{".contains(byte)).count();
        if self.brackets > MOST_BRACKETS {
            return Err(io::Error::other("a nested or structured type is not supported"));
        }
        Ok(count)
    }
}

pub fn read(file: &mut dyn Read, size: u64, admit: Admit<'_>) -> Result<Volume> {
    let header =
        NpyHeader::from_reader(Shallow { file, brackets: 0 }).context("it has no .npy header of a plain array")?;
    let unsupported = || format!("the type {} is not supported", header.dtype().descr());
    let DType::Plain(plain) = header.dtype() else { bail!(unsupported()) };
    let kind = TYPES.iter().find(|entry| entry.0 == plain.type_char()).with_context(unsupported)?.1;
    let big_endian = plain.endianness() == Endianness::Big;
    let is_half = kind == Kind::Float && plain.size_field() == 2;
    let element = Element::new(if is_half { Kind::Signed } else { kind }, plain.size_field() as usize, big_endian)?;
    let volume = Volume::new(header.shape(), header.order() == Order::Fortran, element)?;
    let volume = volume.read_values(file, size, admit)?;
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
    let letter = TYPES.iter().find(|entry| entry.1 == kind).context("numpy has no such type")?.0.to_str();
    let plain = format!("{}{letter}{size}", if big_endian { '>' } else { '<' }).parse()?;
    let shape: Vec<u64> = volume.shape.iter().map(|&side| side as u64).collect();
    let options = WriteOptions::new_header_only().order(if volume.first_fastest { Order::Fortran } else { Order::C });
    options.dtype(DType::Plain(plain)).shape(&shape).writer(&mut *file).write_header_only()?;
    Ok(file.write_all(&volume.bytes)?)
}
