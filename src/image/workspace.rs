//! The struct that owns the memory, and its calls.

use core::fmt;
use core::marker::PhantomData;

use super::fine::Fine;
use super::options::ImageOptions;
use super::pixels::{HEADROOM, Layout, Pixel};
use super::report::ImageReport;
use super::solver::{PIXEL_ROWS, Solver};
use super::spectrum::{AXIS_ROWS, Axis, Spectrum};
use crate::slices::{MAX_LEN, take};
use crate::storage::sealed::Buffer;
use crate::storage::{Fixed, FixedGrid, Rows, Storage};
use crate::transform::{BATCH_ROWS, Planner};
use crate::{Complex, Error, Real};

/// The most pixels in an image: 2^24, as in 4096 by 4096.
pub const MAX_PIXELS: usize = MAX_LEN;
/// The most pixels in a row or a column.
pub const MAX_SIDE: usize = 1 << 15;

/// The reals for each pixel of a side: its tables, and a batch of fine lines.
const SIDE_ROWS: usize = AXIS_ROWS + 2 * BATCH_ROWS;

/// Removes the ringing from real images of `H` rows of `W` pixels, in 13 `W` `H` + 40 (`W` + `H`) reals of memory.
///
/// An image is one period on both axes. Any size works, at a cost for each pixel of the sum of the prime factors of
/// the sides; `heap::ImageDering` is O(P log P) in the pixels at every size.
///
/// ```
/// use std::f32::consts::PI;
/// use ungibbs::image::ImageDering;
///
/// // A square of height 1, from 31 modes on each axis.
/// let wave = |x: f32, k: f32| 2.0 * (PI * k / 2.0).sin() / (PI * k) * (PI * k * (x - 16.0) / 16.0).cos();
/// let line = |x: usize| 0.5 + (1..16).map(|k| wave(x as f32, k as f32)).sum::<f32>();
/// let mut pixels: [f32; 32 * 32] = std::array::from_fn(|i| line(i % 32) * line(i / 32));
/// assert!(pixels[9 * 32 + 9] > 1.1);
///
/// assert!(ImageDering::<f32, 32, 32>::new().process(&mut pixels)?.rings());
/// assert!(pixels.iter().all(|&pixel| (-0.03..1.03).contains(&pixel)));
/// # Ok::<(), ungibbs::Error>(())
/// ```
///
/// ```compile_fail
/// let dering = ungibbs::image::ImageDering::<f32, 32, 0>::new();
/// ```
pub type ImageDering<T, const W: usize, const H: usize> = ImageDeringIn<T, T, Fixed<W>, Fixed<H>, FixedGrid<W, H>>;

/// [`ImageDering`] for complex pixels, in 26 `W` `H` + 40 (`W` + `H`) reals. Both parts share their edges.
pub type ComplexImageDering<T, const W: usize, const H: usize> =
    ImageDeringIn<T, Complex<T>, Fixed<W>, Fixed<H>, FixedGrid<W, H, 2>>;

/// [`ImageDering`] for pixels `P` in any storage: `X` for a row, `Y` for a column, and `G` for the grid.
pub struct ImageDeringIn<T: Real, P, X: Storage, Y: Storage, G: Storage> {
    planners: [Planner<T>; 2],
    across: Rows<X, T, SIDE_ROWS>,
    down: Rows<Y, T, SIDE_ROWS>,
    grid: Rows<G, T, PIXEL_ROWS>,
    pixel: PhantomData<P>,
}

impl<T: Real, P: Pixel<T>, const W: usize, const H: usize, const C: usize>
    ImageDeringIn<T, P, Fixed<W>, Fixed<H>, FixedGrid<W, H, C>>
{
    /// All zero bytes, so that a `static` costs no flash. A side of 0, or a size past the limits, does not compile.
    pub const fn new() -> Self {
        const { assert!(W >= 1 && H >= 1 && W <= MAX_SIDE && H <= MAX_SIDE, "a side must be from 1 to 32768") };
        const { assert!(W * H <= MAX_PIXELS, "an image has at most 2^24 pixels") };
        const { assert!(C == P::PARTS, "the grid must have a copy for each real part of a pixel") };
        Self {
            planners: [Planner::new(), Planner::new()],
            across: [[T::ZERO; W]; SIDE_ROWS],
            down: [[T::ZERO; H]; SIDE_ROWS],
            grid: FixedGrid::rows(T::ZERO),
            pixel: PhantomData,
        }
    }
}

impl<T: Real, P: Pixel<T>, const W: usize, const H: usize, const C: usize> Default
    for ImageDeringIn<T, P, Fixed<W>, Fixed<H>, FixedGrid<W, H, C>>
{
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(any(feature = "std", feature = "capi"))]
impl<T: Real, P: Pixel<T>, S: Storage> ImageDeringIn<T, P, S, S, S> {
    pub(crate) fn build<R>(source: &mut R, width: usize, height: usize) -> Result<Self, Error>
    where
        R: crate::storage::Source<Storage = S>,
    {
        use crate::slices::check_range;
        check_range(width, 1, MAX_SIDE)?;
        check_range(height, 1, MAX_SIDE)?;
        check_range(width * height, 1, MAX_PIXELS)?;
        Ok(Self {
            across: source.rows::<T, SIDE_ROWS>(width, T::ZERO)?,
            down: source.rows::<T, SIDE_ROWS>(height, T::ZERO)?,
            // The extra column is slack, to align the planes with.
            grid: source.rows::<T, PIXEL_ROWS>(P::PARTS * width * height + 1, T::ZERO)?,
            planners: [Planner::for_source::<R>(2 * width)?, Planner::for_source::<R>(2 * height)?],
            pixel: PhantomData,
        })
    }
}

impl<T: Real, P: Pixel<T>, X: Storage, Y: Storage, G: Storage> ImageDeringIn<T, P, X, Y, G> {
    /// The pixels in a row.
    pub fn width(&self) -> usize {
        self.across.flat().len() / SIDE_ROWS
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.down.flat().len() / SIDE_ROWS
    }

    /// Removes the ringing from `pixels`, which are rows end to end, in place.
    ///
    /// Each becomes the mean over its area, but one that is exactly zero stays so. An image without edges, or with edges
    /// that plainly do not ring, comes back bit for bit.
    ///
    /// # Errors
    /// A wrong length; NaN or infinity; [`Error::Overflow`] for values within a factor of 1024 of the largest float.
    pub fn process(&mut self, pixels: &mut [P]) -> Result<ImageReport, Error> {
        self.process_with(pixels, &ImageOptions::new())
    }

    /// As [`process`](Self::process), with what the caller knows.
    ///
    /// # Errors
    /// Also a band that does not fit the image, and a magnitude that is complex or has a negative pixel.
    pub fn process_with(&mut self, pixels: &mut [P], options: &ImageOptions) -> Result<ImageReport, Error> {
        self.process_in(pixels, self.width(), options)
    }

    /// Sums k-space without ringing: pixel (x, y) is Σ c exp(2πi (kx x / W + ky y / H)), so the mode 0 is the mean.
    ///
    /// The `modes` are rows of one ky, in the order of an FFT unless the options say that they are
    /// [centred](ImageOptions::centred). Real pixels take the real part.
    ///
    /// # Errors
    /// As for [`process_with`](Self::process_with), but no sum is a magnitude, and [`Error::Overflow`] is for modes
    /// within a factor of 4096 W H of the largest float.
    pub fn process_modes(
        &mut self,
        modes: &[Complex<T>],
        options: &ImageOptions,
        pixels: &mut [P],
    ) -> Result<ImageReport, Error> {
        self.process_modes_in((modes, self.width()), options, (pixels, self.width()))
    }

    /// Decides for a whole `series` of images, end to end, and changes none.
    ///
    /// Treatment also lowers the noise, so a series should be treated all or not at all: if the report says so, give its
    /// [band](ImageOptions::band) to [`process_with`](Self::process_with) for each image.
    ///
    /// # Errors
    /// As for [`process`](Self::process). The length must be that of one image or more.
    pub fn survey(&mut self, series: &[P]) -> Result<ImageReport, Error> {
        let images = series.len().checked_div(self.width() * self.height()).unwrap_or(0);
        self.survey_in(series, self.width(), images.max(1))
    }

    pub(crate) fn layout(&self, stride: usize, images: usize) -> Layout {
        Layout { width: self.width(), height: self.height(), stride, images }
    }

    pub(crate) fn process_in(
        &mut self,
        pixels: &mut [P],
        stride: usize,
        options: &ImageOptions,
    ) -> Result<ImageReport, Error> {
        let layout = self.layout(stride, 1);
        options.check([layout.width, layout.height], P::PARTS)?;
        let largest = layout.check(pixels, options.magnitude)?;
        finished(self.solver().treat(pixels, layout, largest, options))
    }

    pub(crate) fn process_modes_in(
        &mut self,
        (modes, modes_stride): (&[Complex<T>], usize),
        options: &ImageOptions,
        (pixels, stride): (&mut [P], usize),
    ) -> Result<ImageReport, Error> {
        let (from, to) = (self.layout(modes_stride, 1), self.layout(stride, 1));
        Error::require(!options.magnitude, "an image from k-space", "signed or complex, not a magnitude")?;
        options.check([to.width, to.height], P::PARTS)?;
        to.check_shape(pixels.len())?;
        if from.check::<T, _>(modes, false)? > T::MAX / (T::of(4.0 * HEADROOM) * T::of_usize(to.width * to.height)) {
            return Err(Error::Overflow);
        }
        finished(self.solver().sum_modes((modes, from), options.centred, (&mut *pixels, to)))?;
        self.process_in(pixels, stride, options)
    }

    pub(crate) fn survey_in(&mut self, series: &[P], stride: usize, images: usize) -> Result<ImageReport, Error> {
        let layout = self.layout(stride, images);
        let largest = layout.check(series, false)?;
        finished(self.solver().survey(series, layout, largest))
    }

    fn solver(&mut self) -> Solver<'_, T> {
        let (width, height, [rows, columns]) = (self.width(), self.height(), &mut self.planners);
        let (mut across, mut down) = (self.across.flat_mut(), self.down.flat_mut());
        let axes = [Axis::new(take(&mut across, AXIS_ROWS * width)), Axis::new(take(&mut down, AXIS_ROWS * height))];
        let fine = Fine { rows: rows.batch(across), columns: columns.batch(down) };
        Solver::new(Spectrum { fine, axes }, P::PARTS, self.grid.flat_mut())
    }
}

/// The kernels give `None` only if memory has the wrong length, which the constructors rule out.
fn finished<R>(result: Option<R>) -> Result<R, Error> {
    debug_assert!(result.is_some(), "the memory does not have the planned length");
    result.ok_or(Error::OutOfMemory)
}

impl<T: Real, P: Pixel<T>, X: Storage, Y: Storage, G: Storage> fmt::Debug for ImageDeringIn<T, P, X, Y, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ImageDering")
            .field("width", &self.width())
            .field("height", &self.height())
            .finish_non_exhaustive()
    }
}
