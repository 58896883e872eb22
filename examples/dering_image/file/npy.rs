//! numpy's `.npy`.

use std::io::{Read, Write};

use anyhow::{Context, Result, bail};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar, WriteOptions, WriterBuilder};

use super::{Element, Kind, Volume};

const TYPES: [(TypeChar, Kind); 4] = [
    (TypeChar::Uint, Kind::Unsigned),
    (TypeChar::Int, Kind::Signed),
    (TypeChar::Float, Kind::Float),
    (TypeChar::Complex, Kind::Complex),
];

pub fn read(file: &mut dyn Read, size: u64) -> Result<Volume> {
    let header = NpyHeader::from_reader(&mut *file).context("it has no .npy header")?;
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
