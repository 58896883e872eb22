//! numpy's `.npy`.

use std::io::{self, Read, Write};

use anyhow::{Context, Result, bail};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar, WriteOptions, WriterBuilder};

use super::{Element, Kind, Volume};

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

pub fn read(file: &mut dyn Read, size: u64) -> Result<Volume> {
    let header =
        NpyHeader::from_reader(Shallow { file, brackets: 0 }).context("it has no .npy header of a plain array")?;
    let unsupported = || format!("the type {} is not supported", header.dtype().descr());
    let DType::Plain(plain) = header.dtype() else { bail!(unsupported()) };
    let kind = TYPES.iter().find(|entry| entry.0 == plain.type_char()).with_context(unsupported)?.1;
    let element = Element::new(kind, plain.size_field() as usize, plain.endianness() == Endianness::Big)?;
    Volume::new(header.shape(), header.order() == Order::Fortran, element)?.read_values(file, size)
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
