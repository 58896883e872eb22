//! The image readers give an error or a well-formed volume, and what is written reads back in every format.
#![no_main]
#![allow(dead_code)]

#[path = "../../examples/dering_image/file/mod.rs"]
mod file;
#[path = "../../examples/support/memory.rs"]
mod memory;

use std::io::Cursor;

use arbitrary::Arbitrary;
use file::{Element, Format, Kind, Volume};

const FORMATS: [Format; 4] = [Format::Nifti, Format::GzippedNifti, Format::Npy, Format::Png];

#[derive(Arbitrary, Debug)]
enum Input<'a> {
    /// A format, and the whole file.
    Bytes(u8, &'a [u8]),
    /// A format, a volume that is written in it, and changes to that file.
    Written(u8, Recipe, [Option<Change<'a>>; 4]),
    /// A PNG's sides, depth, colour type and interlacing; the chunks before its pixels, and its filtered rows.
    Png([u8; 5], [Option<(u8, &'a [u8])>; 3], &'a [u8]),
    /// The type, the order and the shape in the header of a `.npy`, and its values.
    Npy(&'a str, bool, Vec<u64>, &'a [u8]),
}

#[derive(Arbitrary, Debug)]
struct Recipe {
    shape: [Option<u8>; 4],
    first_fastest: bool,
    /// The kind, the size and the byte order.
    element: (u8, u8, bool),
    /// These are repeated to fill the volume.
    bytes: [u8; 19],
}

/// Each starts at a byte of the file.
#[derive(Arbitrary, Debug)]
enum Change<'a> {
    Replace(u16, &'a [u8]),
    Insert(u16, &'a [u8]),
    Cut(u16),
}

impl Recipe {
    fn volume(&self) -> anyhow::Result<Volume> {
        let (kind, size, big_endian) = self.element;
        let kind = [Kind::Unsigned, Kind::Signed, Kind::Float, Kind::Complex][usize::from(kind % 4)];
        let shape: Vec<u64> = self.shape.iter().flatten().map(|side| u64::from(1 + side % 5)).collect();
        let mut volume = Volume::new(&shape, self.first_fastest, Element::new(kind, 1 << (size % 5), big_endian)?)?;
        volume.bytes = self.bytes.into_iter().cycle().take(volume.count() * volume.element.size).collect();
        Ok(volume)
    }
}

fn read(bytes: &[u8], format: Format) -> anyhow::Result<Volume> {
    let volume = Volume::decode(Cursor::new(bytes), bytes.len() as u64, format, &|_| Ok(()))?;
    let ([first, second], axes) = (volume.slice_axes, volume.shape.len());
    assert!(first != second && first < axes && second < axes);
    assert!(volume.count() > 0 && volume.bytes.len() == volume.count() * volume.element.size);
    assert!(volume.scaling.is_none_or(|(slope, intercept)| slope.is_normal() && intercept.is_finite()));
    Ok(volume)
}

/// The bits of the values, with the first axis running fastest.
fn values(volume: &Volume) -> Vec<[u64; 2]> {
    let bits = |part: f64| if part.is_nan() { u64::MAX } else { part.to_bits() };
    let indices = volume.indices(&(0..volume.shape.len()).collect::<Vec<usize>>());
    indices.map(|index| volume.value(index)).map(|value| [bits(value.re), bits(value.im)]).collect()
}

/// The file of a `volume` that the `format` says it can hold. It reads back the same, and is then written the same.
fn write(volume: &Volume, format: Format) -> anyhow::Result<Vec<u8>> {
    volume.check_fits(format)?;
    let (mut bytes, mut again) = (Vec::new(), Vec::new());
    volume.write(format, &mut bytes).unwrap();
    let back = read(&bytes, format).unwrap();
    // A grey PNG has no axis of colours.
    assert!(back.shape == volume.shape || (format == Format::Png && [&back.shape[..], &[1]].concat() == volume.shape));
    assert_eq!(values(&back), values(volume));
    back.write(format, &mut again).unwrap();
    // Deflate's output depends on the pieces that it is given.
    assert!(again == bytes || format == Format::GzippedNifti);
    Ok(bytes)
}

fn png([width, height, depth, colour, interlaced]: [u8; 5], chunks: &[Option<(u8, &[u8])>], rows: &[u8]) -> Vec<u8> {
    const NAMES: [&[u8; 4]; 16] = [
        b"PLTE", b"tRNS", b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"pHYs", b"sBIT", b"bKGD", b"tEXt", b"zTXt", b"iTXt",
        b"eXIf", b"cICP", b"acTL", b"fcTL",
    ];
    let header = [0, 0, 0, width % 9, 0, 0, 0, height % 9, 1 << (depth % 5), colour % 7, 0, 0, interlaced % 2];
    let mut pixels = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    std::io::Write::write_all(&mut pixels, &[rows, &[0; 600]].concat()).unwrap();
    let (pixels, mut bytes) = (pixels.finish().unwrap(), b"\x89PNG\r\n\x1a\n".to_vec());
    let chunks = chunks.iter().flatten().map(|&(name, data)| (NAMES[usize::from(name) % NAMES.len()], data));
    for (name, data) in
        [(b"IHDR", &header[..])].into_iter().chain(chunks).chain([(b"IDAT", &pixels[..]), (b"IEND", &[])])
    {
        let (body, mut crc) = ([name, data].concat(), flate2::Crc::new());
        crc.update(&body);
        bytes.extend([&(data.len() as u32).to_be_bytes(), &body[..], &crc.sum().to_be_bytes()].concat());
    }
    bytes
}

fn check(input: Input<'_>) -> anyhow::Result<()> {
    let (format, bytes) = match input {
        Input::Bytes(format, bytes) => (FORMATS[usize::from(format % 4)], bytes.to_vec()),
        Input::Written(format, recipe, changes) => {
            let format = FORMATS[usize::from(format % 4)];
            let mut bytes = write(&recipe.volume()?, format)?;
            for change in changes.into_iter().flatten() {
                let (Change::Replace(at, _) | Change::Insert(at, _) | Change::Cut(at)) = change;
                let at = usize::from(at) % (bytes.len() + 1);
                match change {
                    Change::Replace(_, new) => bytes[at..].iter_mut().zip(new).for_each(|(byte, &new)| *byte = new),
                    Change::Insert(_, new) => drop(bytes.splice(at..at, new.iter().copied())),
                    Change::Cut(_) => bytes.truncate(at),
                }
            }
            (format, bytes)
        }
        Input::Png(header, chunks, rows) => (Format::Png, png(header, &chunks, rows)),
        Input::Npy(kind, fortran, shape, values) => {
            let order = if fortran { "True" } else { "False" };
            let shape: String = shape.iter().map(|side| format!("{side},")).collect();
            let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape})}}\n");
            (
                Format::Npy,
                [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), values].concat(),
            )
        }
    };
    let volume = read(&bytes, format)?;
    // The program applies any scaling before it writes a `.npy`.
    let formats = FORMATS.into_iter().filter(|&format| format != Format::Npy || volume.scaling.is_none());
    formats.for_each(|format| drop(write(&volume, format)));
    Ok(())
}

libfuzzer_sys::fuzz_target!(|input: Input<'_>| drop(check(input)));
