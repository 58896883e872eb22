//! The types of number in a file.

use anyhow::{Result, ensure};
use ungibbs::Complex;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Unsigned,
    Signed,
    Float,
    Complex,
}

/// How one value is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    pub kind: Kind,
    /// In bytes, for both parts of a complex number.
    pub size: usize,
    pub big_endian: bool,
}

impl Element {
    pub fn new(kind: Kind, size: usize, big_endian: bool) -> Result<Self> {
        let sizes: &[usize] = match kind {
            Kind::Unsigned | Kind::Signed => &[1, 2, 4, 8],
            Kind::Float => &[4, 8],
            Kind::Complex => &[8, 16],
        };
        ensure!(sizes.contains(&size), "{kind:?} values of {size} bytes are not supported");
        Ok(Self { kind, size, big_endian })
    }

    /// Whether `f32` cannot hold every value.
    pub fn is_wide(self) -> bool {
        self.size > if matches!(self.kind, Kind::Unsigned | Kind::Signed) { 2 } else { 4 * self.parts() }
    }

    /// The float or complex type that holds these values.
    pub fn floating(self) -> Self {
        let kind = if self.kind == Kind::Complex { Kind::Complex } else { Kind::Float };
        Self { kind, size: self.parts() * if self.is_wide() { 8 } else { 4 }, ..self }
    }

    fn parts(self) -> usize {
        if self.kind == Kind::Complex { 2 } else { 1 }
    }

    pub fn read(self, bytes: &[u8]) -> Complex<f64> {
        let part = |bytes: &[u8]| {
            let append = |bits: u64, &byte: &u8| (bits << 8) | u64::from(byte);
            let bits = if self.big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) };
            let unused = 64 - 8 * bytes.len();
            match self.kind {
                Kind::Unsigned => bits as f64,
                Kind::Signed => ((bits << unused) as i64 >> unused) as f64,
                _ if bytes.len() == 4 => f32::from_bits(bits as u32).into(),
                _ => f64::from_bits(bits),
            }
        };
        let (re, im) = bytes.split_at(self.size / self.parts());
        Complex::new(part(re), if im.is_empty() { 0.0 } else { part(im) })
    }

    /// An integer is rounded, and saturates.
    pub fn write(self, value: Complex<f64>, bytes: &mut [u8]) {
        for (bytes, part) in bytes.chunks_exact_mut(self.size / self.parts()).zip([value.re, value.im]) {
            let unused = 64 - 8 * bytes.len();
            let bits = match self.kind {
                Kind::Unsigned => (part.round() as u64).min(u64::MAX >> unused),
                Kind::Signed => (part.round() as i64).clamp(i64::MIN >> unused, i64::MAX >> unused) as u64,
                _ if bytes.len() == 4 => (part as f32).to_bits().into(),
                _ => part.to_bits(),
            };
            bytes.copy_from_slice(&bits.to_le_bytes()[..bytes.len()]);
            if self.big_endian {
                bytes.reverse();
            }
        }
    }
}
