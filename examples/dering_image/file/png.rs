//! PNG, grey or in colour. Each colour is a slice, and opacity is kept as it is.

use std::io::{BufRead, Seek, Write};

use anyhow::{Context, Result, ensure};
use png::{BitDepth, ColorType, Decoder, Encoder, Info, Transformations};
use ungibbs::image::MAX_PIXELS;

use super::{Admit, Element, Header, Kind, Volume};
use crate::memory;

/// The bytes in a chunk of pixels that is written.
const CHUNK: usize = 1 << 16;

/// What is no part of the colours.
pub struct Extras {
    /// The size of a pixel, the colour space and the text.
    info: Info<'static>,
    /// The stored opacity of each pixel, or nothing.
    alpha: Vec<u8>,
}

pub fn read(file: impl BufRead + Seek, admit: Admit<'_>) -> Result<Volume> {
    let mut decoder = Decoder::new(file);
    decoder.set_transformations(Transformations::EXPAND);
    let mut reader = decoder.read_info().context("it has no PNG header")?;
    let ((width, height), (colour, depth)) = (reader.info().size(), reader.output_color_type());
    // The first image of an animation need not be one of its frames.
    ensure!(reader.info().animation_control.is_none() && reader.info().frame_control.is_none(), "it is animated");
    // The decoder panics on a palette with a partial colour, or with more than 256.
    let palette = reader.info().palette.as_deref().unwrap_or_default();
    ensure!(palette.len() % 3 == 0 && palette.len() <= 3 * 256, "its palette is not up to 256 whole colours");
    let pixels = u64::from(width) * u64::from(height);
    ensure!(pixels <= MAX_PIXELS as u64, "its {width} by {height} pixels are past the limit of {MAX_PIXELS}");
    let (colours, size) = (if colour.samples() < 3 { 1 } else { 3 }, depth as usize / 8);
    let shape = [height.into(), width.into(), 3];
    let mut volume = Volume::new(&shape[..2 + colours / 3], false, Element::new(Kind::Unsigned, size, true)?)?;
    volume.slice_axes = [0, 1];
    admit(&volume)?;

    let mut bytes = memory::filled(0, reader.output_buffer_size().ok_or(ungibbs::Error::OutOfMemory)?)?;
    reader.next_frame(&mut bytes).context("its pixels are damaged, or fewer than its header claims")?;
    reader.finish()?;
    let alpha = take_alpha(&mut bytes, colour.samples() * size, colours * size)?;
    volume.bytes = bytes;
    volume.header = Header::Png(Box::new(Extras { info: reader.info().clone(), alpha }));
    Ok(volume)
}

/// Leaves the first `kept` bytes of each pixel of this `size`, and gives the others.
fn take_alpha(bytes: &mut Vec<u8>, size: usize, kept: usize) -> Result<Vec<u8>> {
    let pixels = bytes.len() / size;
    let mut alpha = Vec::new();
    memory::grow(&mut alpha, pixels * (size - kept))?;
    for pixel in 0..pixels {
        alpha.extend(&bytes[pixel * size + kept..(pixel + 1) * size]);
        bytes.copy_within(pixel * size..pixel * size + kept, pixel * kept);
    }
    bytes.truncate(pixels * kept);
    Ok(alpha)
}

pub fn check_fits(volume: &Volume) -> Result<()> {
    let element = volume.element;
    ensure!(matches!(volume.shape[2..], [] | [1 | 3]), "PNG holds one image, grey or in 3 colours");
    let fits = element.kind == Kind::Unsigned && element.size <= 2 && volume.scaling.is_none();
    ensure!(fits, "PNG holds only unscaled, unsigned integers of 8 or 16 bits; --picture draws any values");
    Ok(())
}

pub fn write(volume: &Volume, file: &mut dyn Write) -> Result<()> {
    let (mut info, alpha) = match &volume.header {
        Header::Png(extras) => (extras.info.clone(), &extras.alpha[..]),
        _ => (Info::with_size(volume.shape[1].try_into()?, volume.shape[0].try_into()?), &[][..]),
    };
    let (colours, element) = (volume.shape.get(2).copied().unwrap_or(1), volume.element);
    info.color_type = match (colours, alpha.is_empty()) {
        (1, true) => ColorType::Grayscale,
        (1, false) => ColorType::GrayscaleAlpha,
        (_, true) => ColorType::Rgb,
        (_, false) => ColorType::Rgba,
    };
    info.bit_depth = if element.size == 1 { BitDepth::Eight } else { BitDepth::Sixteen };
    // These describe the pixels before they were expanded.
    (info.palette, info.trns, info.sbit, info.bkgd, info.interlaced) = (None, None, None, None, false);
    (info.source_gamma, info.source_chromaticities) = (info.gama_chunk, info.chrm_chunk);

    let axes: Vec<usize> = (0..volume.shape.len()).rev().collect();
    let mut alpha = alpha.chunks_exact(element.size);
    let mut writer = Encoder::with_info(file, info)?.write_header()?;
    let mut rows = writer.stream_writer_with_size(CHUNK)?;
    for (index, sample) in volume.stored(&axes).enumerate() {
        match sample {
            &[low, high] if !element.big_endian => rows.write_all(&[high, low])?,
            _ => rows.write_all(sample)?,
        }
        if (index + 1) % colours == 0 {
            rows.write_all(alpha.next().unwrap_or_default())?;
        }
    }
    rows.finish()?;
    Ok(writer.finish()?)
}
