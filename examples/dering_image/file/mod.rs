//! An array of any shape as a file holds it, and the three formats.

mod element;
mod gzip;
mod nifti;
mod npy;
mod png;

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
pub use element::{Element, Kind};
use flate2::Compression;
use flate2::write::GzEncoder;
use ungibbs::Complex;

use crate::memory;

/// The most values in a file, which is held in memory.
const MOST_VALUES: u64 = 1 << 30;
/// Deflate cannot compress by more.
const BEST_COMPRESSION: u64 = 1032;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Nifti,
    GzippedNifti,
    Npy,
    Png,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        let name = path.to_string_lossy().to_lowercase();
        let endings =
            [(".nii", Self::Nifti), (".nii.gz", Self::GzippedNifti), (".npy", Self::Npy), (".png", Self::Png)];
        let found = endings.into_iter().find(|(ending, _)| name.ends_with(ending));
        Ok(found.with_context(|| format!("{} does not end in .nii, .nii.gz, .npy or .png", path.display()))?.1)
    }
}

/// What a file holds besides its values. It is written back to a file of the same format.
pub enum Header {
    None,
    /// Every byte before the values.
    Nifti(Vec<u8>),
    Png(Box<png::Extras>),
}

/// Looks at a volume before its values are read, and may refuse it.
pub type Admit<'a> = &'a dyn Fn(&Volume) -> Result<()>;

/// The axes are numbered as nibabel and numpy do: i, j, k, t for NIfTI, and row, column, colour for PNG.
pub struct Volume {
    pub shape: Vec<usize>,
    /// Whether the first axis runs fastest, and not the last.
    pub first_fastest: bool,
    pub element: Element,
    pub bytes: Vec<u8>,
    /// The slope and the intercept that turn a stored number into its value, unless they change nothing.
    pub scaling: Option<(f64, f64)>,
    /// The axes of a slice, unless the user names others.
    pub slice_axes: [usize; 2],
    pub header: Header,
}

/// The two axes of a slice: those that are `named` as such, and then the first that are longer than 1. The one that runs
/// `across` the slices comes last.
fn slice_axes(shape: &[usize], named: &[usize], across: Option<usize>) -> [usize; 2] {
    let mut axes: Vec<usize> = (0..shape.len()).collect();
    axes.sort_by_key(|axis| (Some(*axis) == across, !named.contains(axis), shape[*axis] == 1));
    [axes[0].min(axes[1]), axes[0].max(axes[1])]
}

impl Volume {
    /// A volume that has no values yet. Refuses a shape that is empty or too large.
    pub fn new(shape: &[u64], first_fastest: bool, element: Element) -> Result<Self> {
        ensure!(shape.len() >= 2, "an image has at least 2 dimensions, and this has {}", shape.len());
        ensure!(!shape.contains(&0), "its shape {shape:?} is empty");
        let count = shape.iter().fold(1_u64, |count, &side| count.saturating_mul(side));
        ensure!(count <= MOST_VALUES, "its shape {shape:?} is past the limit of {MOST_VALUES} values");
        let shape: Vec<usize> = shape.iter().map(|&side| side as usize).collect();
        let slice_axes = slice_axes(&shape, &[], None);
        Ok(Self { shape, first_fastest, element, bytes: Vec::new(), scaling: None, slice_axes, header: Header::None })
    }

    pub fn read(file: File, format: Format, admit: Admit<'_>) -> Result<Self> {
        let metadata = file.metadata()?;
        ensure!(!metadata.is_dir(), "it is a folder");
        let size = if metadata.is_file() { metadata.len() } else { u64::MAX };
        Self::decode(BufReader::new(file), size, format, admit)
    }

    /// Reads a `file` that has at most `size` bytes.
    pub fn decode(mut file: impl BufRead + Seek, size: u64, format: Format, admit: Admit<'_>) -> Result<Self> {
        match format {
            Format::Nifti => nifti::read(&mut file, size, admit),
            Format::GzippedNifti => {
                let mut inflated = gzip::Members::new(file);
                let volume = nifti::read(&mut inflated, size.saturating_mul(BEST_COMPRESSION), admit)?;
                // The checksum comes last, and is checked only when it is reached.
                std::io::copy(&mut inflated.take(1 << 20), &mut std::io::sink())?;
                Ok(volume)
            }
            Format::Npy => npy::read(&mut file, size, admit),
            Format::Png => png::read(file, admit),
        }
    }

    /// Reads the values from a file that has at most `size` bytes.
    fn read_values(mut self, file: &mut dyn Read, size: u64, admit: Admit<'_>) -> Result<Self> {
        let claimed = self.count() as u64 * self.element.size as u64;
        let short = || format!("its header claims {claimed} bytes of values, more than the file holds");
        ensure!(claimed <= size, short());
        admit(&self)?;
        memory::grow(&mut self.bytes, usize::try_from(claimed)?)?;
        match file.take(claimed).read_to_end(&mut self.bytes) {
            Ok(len) if len as u64 == claimed => Ok(self),
            Err(error) if error.kind() != std::io::ErrorKind::UnexpectedEof => Err(error.into()),
            _ => bail!(short()),
        }
    }

    /// Refuses a `format` that cannot hold this volume.
    pub fn check_fits(&self, format: Format) -> Result<()> {
        match format {
            Format::Nifti | Format::GzippedNifti => nifti::check_fits(self),
            Format::Npy => Ok(()),
            Format::Png => png::check_fits(self),
        }
    }

    pub fn write(&self, format: Format, file: &mut dyn Write) -> Result<()> {
        match format {
            Format::Nifti => nifti::write(self, file),
            Format::GzippedNifti => {
                // Floats hardly shrink, and a higher level would take as long as the treatment.
                let mut deflated = GzEncoder::new(file, Compression::fast());
                nifti::write(self, &mut deflated)?;
                Ok(deflated.try_finish()?)
            }
            Format::Npy => npy::write(self, file),
            Format::Png => png::write(self, file),
        }
    }

    pub fn count(&self) -> usize {
        self.shape.iter().product()
    }

    /// The values from one to the next along each axis.
    pub fn strides(&self) -> Vec<usize> {
        let faster = |axis: usize| if self.first_fastest { &self.shape[..axis] } else { &self.shape[axis + 1..] };
        (0..self.shape.len()).map(|axis| faster(axis).iter().product()).collect()
    }

    /// The index of every value, with the first of the `axes` running fastest.
    pub fn indices(&self, axes: &[usize]) -> impl Iterator<Item = usize> + use<> {
        let strides = self.strides();
        let mut wheels: Vec<_> = axes.iter().map(|&axis| (0, self.shape[axis], strides[axis])).collect();
        let mut next = 0;
        (0..self.count()).map(move |_| {
            let index = next;
            for (position, side, stride) in &mut wheels {
                (*position, next) = (*position + 1, next + *stride);
                if position < side {
                    break;
                }
                (*position, next) = (0, next - *side * *stride);
            }
            index
        })
    }

    pub fn value(&self, index: usize) -> Complex<f64> {
        let stored = self.element.read(&self.bytes[index * self.element.size..][..self.element.size]);
        let Some((slope, intercept)) = self.scaling else { return stored };
        stored * slope + Complex::new(intercept, if self.element.kind == Kind::Complex { intercept } else { 0.0 })
    }

    /// Replaces the contents by `values` of this `element`, in the order of [`indices`](Self::indices).
    pub fn set_values(
        &mut self,
        element: Element,
        axes: &[usize],
        values: impl Iterator<Item = Complex<f64>>,
    ) -> Result<()> {
        (self.element, self.scaling, self.bytes) = (element, None, Vec::new());
        self.bytes = memory::filled(0, self.count() * element.size)?;
        for (index, value) in self.indices(axes).zip(values) {
            element.write(value, &mut self.bytes[index * element.size..][..element.size]);
        }
        Ok(())
    }

    /// The stored bytes of each value, in the order of [`indices`](Self::indices).
    fn stored(&self, axes: &[usize]) -> impl Iterator<Item = &[u8]> {
        self.indices(axes).map(|index| &self.bytes[index * self.element.size..][..self.element.size])
    }
}
