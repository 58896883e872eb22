//! Samples from a WAV or RF64 file, read in one pass so that it may come from a pipe.

use std::io::{self, BufRead, BufReader, Read};

use anyhow::{Context, Result, bail, ensure};

use super::Source;
use crate::text::peek;

const INTEGER: u64 = 1;
const FLOAT: u64 = 3;
/// The format tag that puts the real one in an extension.
const EXTENSIBLE: u64 = 0xFFFE;
/// A writer that cannot seek back leaves the size at 0, or at or just below 2^31 or 2^32.
const UNKNOWN_SIZES: [std::ops::RangeInclusive<u64>; 3] = [0..=0, 0x7FFF_0000..=0x8000_0000, 0xFFFF_0000..=0xFFFF_FFFF];
/// So many bytes of the data show where in its container a sample lies.
const PROBE: u64 = 1 << 20;

/// The little-endian number in `bytes`.
fn unsigned(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

#[derive(Clone, Copy)]
struct Format {
    float: bool,
    channels: usize,
    /// The bytes that a sample takes.
    width: usize,
    /// How many of them are padding.
    spare: usize,
}

impl Format {
    fn new(chunk: &[u8]) -> Result<Self> {
        let at =
            |start: usize, len: usize| chunk.get(start..start + len).map(unsigned).context("its format is cut short");
        let (extended, channels, frame, bits) = (at(0, 2)? == EXTENSIBLE, at(2, 2)?, at(12, 2)?, at(14, 2)?);
        let tag = if extended { at(24, 2)? } else { at(0, 2)? };
        ensure!([INTEGER, FLOAT].contains(&tag), "its samples are compressed (format {tag:#x}): convert them to PCM");
        ensure!(channels > 0 && frame % channels == 0, "a frame of {frame} bytes cannot hold {channels} channels");
        let (width, float) = (frame / channels, tag == FLOAT);
        let possible =
            if float { [32, 64].contains(&bits) && bits == 8 * width } else { (1..=8 * width).contains(&bits) };
        ensure!(possible && width <= 8, "samples of {bits} bits in {width} bytes are not read");
        let valid = if extended && !float { at(18, 2)? } else { bits };
        let spare = if valid > 0 { width.saturating_sub(valid.div_ceil(8)) } else { 0 };
        Ok(Self { float, channels: channels as usize, width: width as usize, spare: spare as usize })
    }

    /// At a full scale of 1. Bytes are unsigned, and all wider integers signed.
    fn value(self, bytes: &[u8]) -> f64 {
        match bytes.len() {
            4 if self.float => f32::from_bits(unsigned(bytes) as u32).into(),
            8 if self.float => f64::from_bits(unsigned(bytes)),
            1 => f64::from(bytes[0]) / 128.0 - 1.0,
            len => (unsigned(bytes) << (64 - 8 * len)) as i64 as f64 / 2_f64.powi(63),
        }
    }
}

/// Reads up to the samples. Gives their format, and their size in bytes if that is known.
fn header(bytes: &mut impl BufRead) -> Result<(Format, Option<u64>)> {
    let mut start = [0; 12];
    bytes.read_exact(&mut start).context("it is cut short")?;
    ensure!(&start[8..] == b"WAVE", "it holds no sound");
    let (mut format, mut long_size, mut offset) = (None, None, 12);
    loop {
        let mut head = [0; 8];
        bytes.read_exact(&mut head).context("it has no data chunk")?;
        let size = unsigned(&head[4..]);
        offset += 8 + size;
        if head.starts_with(b"data") {
            let total = unsigned(&start[4..8]);
            let is_unknown = |size: u64| UNKNOWN_SIZES.iter().any(|sizes| sizes.contains(&size));
            // A size that looks unknown is true if the file's size shows another chunk after it.
            let known = !is_unknown(size) || (total >= offset && !is_unknown(total));
            let size = match long_size {
                Some(long) if size == u32::MAX.into() => Some(long).filter(|long| (1..i64::MAX as u64).contains(long)),
                _ => known.then_some(size),
            };
            return Ok((format.context("its data comes before its format")?, size));
        }
        let (mut chunk, mut body) = (bytes.by_ref().take(size), Vec::new());
        chunk.by_ref().take(40).read_to_end(&mut body)?;
        io::copy(&mut chunk, &mut io::sink())?;
        match &head[..4] {
            b"fmt " => format = Some(Format::new(&body)?),
            b"ds64" => long_size = body.get(8..16).map(unsigned),
            _ => {}
        }
        // A chunk of odd size is padded, though some writers forget. Then the next one's name follows at once.
        if size % 2 == 1 && bytes.fill_buf()?.first().is_some_and(|byte| !byte.is_ascii_alphabetic()) {
            bytes.consume(1);
            offset += 1;
        }
    }
}

/// Reads up to the first byte that is not 0, and counts the others.
fn skip_zeros(bytes: &mut impl BufRead) -> io::Result<u64> {
    let mut count = 0;
    loop {
        let zeros = bytes.fill_buf()?.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(count);
        }
        bytes.consume(zeros);
        count += zeros as u64;
    }
}

/// The channel that is `wanted`, from 1.
fn channel(wanted: Option<&str>, channels: usize) -> Result<usize> {
    let channel = match wanted.map(|wanted| wanted.trim().to_lowercase()).as_deref() {
        None if channels == 1 => 1,
        None => bail!("there are {channels} channels: choose one with --column"),
        Some("left") => 1,
        Some("right") => 2,
        Some(other) => other.parse().unwrap_or(0),
    };
    ensure!((1..=channels).contains(&channel), "--column must be a channel from 1 to {channels}");
    Ok(channel)
}

pub fn open<'a>(bytes: impl Read + 'a, wanted: Option<&str>) -> Result<Source<'a>> {
    let mut bytes = BufReader::new(bytes);
    let (format, size) = header(&mut bytes).context("not a WAV file that can be read")?;
    let (channel, Format { width, spare, .. }) = (channel(wanted, format.channels)?, format);
    let frame_size = format.channels * width;
    let len = size.map(|size| size / frame_size as u64);

    // The specification puts the padding at the low end, where it is zero. ALSA and others put it at the high end.
    // Digital silence shows neither, so the probe starts after it.
    let mut data = bytes.take(size.unwrap_or(u64::MAX));
    let silence = if spare > 0 { skip_zeros(&mut data)? } else { 0 };
    let in_sample = silence % width as u64;
    let (probe, data) = peek(io::repeat(0).take(in_sample).chain(data), if spare > 0 { PROBE } else { 0 })?;
    let data = io::repeat(0).take(silence - in_sample).chain(data);
    let zeros = probe.chunks_exact(width).all(|sample| unsigned(&sample[..spare]) == 0);
    let is_padding = |bytes: &[u8]| bytes.iter().all(|byte| [0, 0xFF].contains(byte));
    let low = !zeros && probe.chunks_exact(width).all(|sample| is_padding(&sample[width - spare..]));
    let sample = (channel - 1) * width..channel * width - if low { spare } else { 0 };

    let (mut data, mut frame) = (BufReader::new(data), Vec::new());
    let mut next = move |index: u64| -> Result<Option<f64>> {
        frame.clear();
        if data.by_ref().take(frame_size as u64).read_to_end(&mut frame)? < frame_size {
            return match len {
                Some(len) if index < len => bail!("the file ends at sample {index} of {len}"),
                // One byte may pad the data to an even size.
                None if frame.len() as u64 > index * frame_size as u64 % 2 => {
                    bail!("the file ends within sample {index}")
                }
                _ => Ok(None),
            };
        }
        // In 8 bits it is a whole frame, which would read as -1.
        if len.is_none() && frame == [0] && index % 2 == 1 && data.fill_buf()?.is_empty() {
            return Ok(None);
        }
        ensure!(!zeros || unsigned(&frame[sample.start..][..spare]) == 0, "sample {index} has bits in its padding");
        let value = format.value(&frame[sample.clone()]);
        ensure!(value.is_finite(), "sample {index} is {value}");
        Ok(Some(value))
    };
    let values = (0..len.unwrap_or(u64::MAX)).map_while(move |index| next(index).transpose());
    let len = len.map(|len| len.try_into().unwrap_or(usize::MAX));
    Ok(Source { name: format!("channel {channel}"), len, values: Box::new(values) })
}
