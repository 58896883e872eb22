//! NIfTI-1 in one file. The header and its extensions go back as they came, but for the type and the scaling.

use std::io::{BufWriter, Read, Write};

use anyhow::{Context, Result, ensure};

use super::{Admit, Element, Header, Kind, Volume, slice_axes};

/// The header, and the four bytes that say whether extensions follow.
const HEADER: usize = 352;
/// Where the fields lie.
const DIM_INFO: usize = 39;
const DIM: usize = 40;
const DATATYPE: usize = 70;
const PIXDIM: usize = 76;
const VOX_OFFSET: usize = 108;
const SCL_SLOPE: usize = 112;
const MAGIC: usize = 344;

/// The code of each type, its kind and its size.
const TYPES: [(u16, Kind, usize); 12] = [
    (2, Kind::Unsigned, 1),
    (512, Kind::Unsigned, 2),
    (768, Kind::Unsigned, 4),
    (1280, Kind::Unsigned, 8),
    (256, Kind::Signed, 1),
    (4, Kind::Signed, 2),
    (8, Kind::Signed, 4),
    (1024, Kind::Signed, 8),
    (16, Kind::Float, 4),
    (64, Kind::Float, 8),
    (32, Kind::Complex, 8),
    (1792, Kind::Complex, 16),
];

pub fn read(file: &mut dyn Read, size: u64, admit: Admit<'_>) -> Result<Volume> {
    let mut bytes = vec![0; HEADER];
    file.read_exact(&mut bytes).context("it has no NIfTI header")?;
    ensure!(&bytes[4..7] != b"n+2", "it is NIfTI-2, and only NIfTI-1 is read");
    ensure!(&bytes[MAGIC..][..4] == b"n+1\0", "it is not NIfTI-1 in a single file");

    // The number of axes is from 1 to 7, so only one of its two bytes is set.
    let big_endian = bytes[DIM] == 0;
    let field =
        |start: usize, kind: Kind, size: usize| Element { kind, size, big_endian }.read(&bytes[start..][..size]).re;
    let short = |start: usize| field(start, Kind::Unsigned, 2) as u16;
    let float = |start: usize| field(start, Kind::Float, 4);

    let code = short(DATATYPE);
    let known = TYPES.iter().find(|entry| entry.0 == code);
    let &(_, kind, bytes_each) = known.with_context(|| format!("the NIfTI type {code} is not supported"))?;
    let axes = usize::from(short(DIM));
    ensure!(axes <= 7, "its header has {axes} axes, and NIfTI has at most 7");
    let shape: Vec<u64> = (1..=axes).map(|axis| short(DIM + 2 * axis).into()).collect();
    let mut volume = Volume::new(&shape, true, Element::new(kind, bytes_each, big_endian)?)?;

    let (slope, intercept) = (float(SCL_SLOPE), float(SCL_SLOPE + 4));
    let scaling = (slope, if intercept.is_finite() { intercept } else { 0.0 });
    volume.scaling = (slope.is_normal() && scaling != (1.0, 0.0)).then_some(scaling);
    // Two bits each of `dim_info` name the axes of frequency, of phase and across the slices, counted from 1.
    let space = &volume.shape[..shape.len().min(3)];
    let axis =
        |shift: u8| usize::from((bytes[DIM_INFO] >> shift) & 3).checked_sub(1).filter(|&axis| axis < space.len());
    let named: Vec<usize> = [axis(0), axis(2)].into_iter().flatten().collect();
    volume.slice_axes = slice_axes(space, &named, axis(4));

    let start = (float(VOX_OFFSET) as u64).max(HEADER as u64);
    ensure!(start <= size, "its values are said to start at byte {start}, past the end of the file");
    file.take(start - HEADER as u64).read_to_end(&mut bytes)?;
    volume.header = Header::Nifti(bytes);
    volume.read_values(file, size - start, admit)
}

pub fn check_fits(volume: &Volume) -> Result<()> {
    let fits = volume.shape.len() <= 7 && volume.shape.iter().all(|&side| i16::try_from(side).is_ok());
    ensure!(fits, "NIfTI-1 holds at most 7 axes of 32767");
    Ok(())
}

pub fn write(volume: &Volume, file: &mut dyn Write) -> Result<()> {
    let element = volume.element;
    let put = |header: &mut [u8], start: usize, kind: Kind, size: usize, values: &[f64]| {
        for (bytes, &value) in header[start..].chunks_exact_mut(size).zip(values) {
            Element { kind, size, ..element }.write(value.into(), bytes);
        }
    };
    let mut header = vec![0; HEADER];
    let mut extensions: &[u8] = &[];
    if let Header::Nifti(kept) = &volume.header {
        header.copy_from_slice(&kept[..HEADER]);
        extensions = &kept[HEADER..];
    } else {
        // Voxels of size 1, with no place in space.
        let sides = volume.shape.iter().map(|&side| side as f64).chain([1.0; 7]).take(7);
        put(&mut header, 0, Kind::Signed, 4, &[348.0]);
        put(
            &mut header,
            DIM,
            Kind::Signed,
            2,
            &[volume.shape.len() as f64].into_iter().chain(sides).collect::<Vec<_>>(),
        );
        put(&mut header, PIXDIM, Kind::Float, 4, &[1.0; 8]);
        put(&mut header, VOX_OFFSET, Kind::Float, 4, &[HEADER as f64]);
        header[MAGIC..][..3].copy_from_slice(b"n+1");
    }
    let datatype = TYPES.iter().find(|entry| (entry.1, entry.2) == (element.kind, element.size));
    let code = datatype.context("NIfTI has no such type")?.0;
    put(&mut header, DATATYPE, Kind::Signed, 2, &[code.into(), 8.0 * element.size as f64]);
    let (slope, intercept) = volume.scaling.unwrap_or((1.0, 0.0));
    put(&mut header, SCL_SLOPE, Kind::Float, 4, &[slope, intercept]);
    file.write_all(&header)?;
    file.write_all(extensions)?;

    if volume.first_fastest {
        return Ok(file.write_all(&volume.bytes)?);
    }
    let axes: Vec<usize> = (0..volume.shape.len()).collect();
    let mut file = BufWriter::new(file);
    volume.stored(&axes).try_for_each(|bytes| file.write_all(bytes))?;
    Ok(file.flush()?)
}
