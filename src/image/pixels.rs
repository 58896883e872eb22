//! The caller's pixels: their kinds, their places in a buffer, and the checks on them.

use crate::slices::{check_finite, check_len, part, part_mut};
use crate::{Complex, Error, Real};

/// No result is more than this many times the largest pixel.
pub(super) const HEADROOM: f64 = 1024.0;

pub(super) mod sealed {
    /// A pixel as one or two reals.
    pub(crate) trait Parts<T>: Copy + PartialEq {
        const PARTS: usize;
        /// The real part for 0, and the imaginary part for 1.
        fn part(self, index: usize) -> T;
        fn from_parts(part: impl Fn(usize) -> T) -> Self;
    }
}

/// `T` or `Complex<T>`.
pub trait Pixel<T: Real>: sealed::Parts<T> + Send + Sync + 'static {}

impl<T: Real> Pixel<T> for T {}

impl<T: Real> sealed::Parts<T> for T {
    const PARTS: usize = 1;

    fn part(self, _: usize) -> T {
        self
    }

    fn from_parts(part: impl Fn(usize) -> T) -> T {
        part(0)
    }
}

impl<T: Real> Pixel<T> for Complex<T> {}

impl<T: Real> sealed::Parts<T> for Complex<T> {
    const PARTS: usize = 2;

    fn part(self, index: usize) -> T {
        if index == 0 { self.re } else { self.im }
    }

    fn from_parts(part: impl Fn(usize) -> T) -> Self {
        Self::new(part(0), part(1))
    }
}

/// Where the rows of one image, or of several end to end, lie in a buffer.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub width: usize,
    pub height: usize,
    /// From the start of a row to the start of the next.
    pub stride: usize,
    pub images: usize,
}

impl Layout {
    /// The pixels from the first of the first row to the last of the last.
    pub(crate) fn span(&self) -> usize {
        let rows = self.height.saturating_mul(self.images);
        rows.checked_sub(1).map_or(0, |before| before.saturating_mul(self.stride).saturating_add(self.width))
    }

    /// Row `y`, counted through all the images.
    pub(super) fn row<'a, P>(&self, pixels: &'a [P], y: usize) -> &'a [P] {
        part(pixels, y * self.stride, y * self.stride + self.width)
    }

    pub(super) fn row_mut<'a, P>(&self, pixels: &'a mut [P], y: usize) -> &'a mut [P] {
        part_mut(pixels, y * self.stride, y * self.stride + self.width)
    }

    /// Refuses rows that overlap, and a buffer of any other `len` than their span.
    pub(super) fn check_shape(&self, len: usize) -> Result<(), Error> {
        Error::require(self.stride >= self.width, "the stride", "at least the width")?;
        check_len(len, self.span().max(1))
    }

    /// The largest part of any pixel. Refuses a wrong length, what is not finite, and a negative `magnitude`.
    pub(super) fn check<T: Real, P: Pixel<T>>(&self, pixels: &[P], magnitude: bool) -> Result<T, Error> {
        self.check_shape(pixels.len())?;
        let (mut largest, mut negative) = (T::ZERO, false);
        for y in 0..self.height * self.images {
            for (x, pixel) in self.row(pixels, y).iter().enumerate() {
                let (re, im, index) = (pixel.part(0), pixel.part(1), y * self.stride + x);
                if !(re.is_finite() && im.is_finite()) {
                    let infinite = matches!(check_finite(&[re, im]), Err(Error::Infinite { .. }));
                    return Err(if infinite { Error::Infinite { index } } else { Error::NotANumber { index } });
                }
                (largest, negative) = (largest.max(re.abs().max(im.abs())), negative || re < T::ZERO);
            }
        }
        Error::require(!(magnitude && negative), "a magnitude", "nowhere negative")?;
        if largest > T::MAX / T::of(HEADROOM) { Err(Error::Overflow) } else { Ok(largest) }
    }
}

/// The power of two that the pixels are divided by, so that their squares neither overflow nor vanish.
pub(super) fn unit<T: Real>(largest: T) -> T {
    largest.binade().max(T::MIN_POSITIVE)
}
