//! Images.

use super::prelude::*;
use crate::image::{ImageDeringIn, ImageOptions, ImageReport, Pixel};

type Image<P> = ImageDeringIn<fN, P, Lent, Lent, Lent>;

impl<P: Pixel<fN>> Object for Image<P> {
    const TAG: u32 = tag::<fN>(if P::PARTS == 1 { *b"img" } else { *b"imz" });
    type Shape = (usize, usize);

    fn build_in(arena: &mut Arena, (width, height): Self::Shape) -> Result<Self, Error> {
        Self::build(arena, width, height)
    }
}

/// Facts about an image. None of them is a setting to tune.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_image_options_fN {
    /// The size of this struct.
    pub size: usize,
    /// The modes acquired along a row, from a quarter of the width to all of it. With both counts given, the image is
    /// treated whatever it shows; with both 0, they and the decision come from the data.
    pub band_width: usize,
    /// The same along a column.
    pub band_height: usize,
    /// 1 if the pixels are absolute values, whose negative lobes are folded up; otherwise 0.
    pub magnitude: u32,
    /// 1 if k-space has the mean at column width / 2 of row height / 2; 0 if the mean comes first.
    pub centred: u32,
}

unsafe fn read_options(call: &mut Call, options: *const ungibbs_image_options_fN) -> Result<ImageOptions, Refusal> {
    let (given, booleans) = (call.options(options)?, [(0, false), (1, true)]);
    let options = ImageOptions::new().magnitude(choose("magnitude", &booleans, given.magnitude)?);
    let options = options.centred(choose("centred", &booleans, given.centred)?);
    Ok(unless_zero(options, [given.band_width, given.band_height], ImageOptions::band))
}

/// Whether an image rings, and its band.
#[repr(C)]
pub struct ungibbs_image_report_fN {
    /// The modes along a row: fewer than the width if it is zero-filled.
    pub band_width: usize,
    /// The same along a column.
    pub band_height: usize,
    /// `UNGIBBS_FLAG_RINGS` and `UNGIBBS_FLAG_HAS_EDGES`.
    pub flags: u32,
}

impl From<ImageReport> for ungibbs_image_report_fN {
    fn from(report: ImageReport) -> Self {
        let [band_width, band_height] = report.band();
        let flags =
            (u32::from(report.rings()) * UNGIBBS_FLAG_RINGS) | (u32::from(report.has_edges()) * UNGIBBS_FLAG_HAS_EDGES);
        Self { band_width, band_height, flags }
    }
}

/// Opens the workspace for images whose size the caller repeats, and gives the elements that `count` of them span.
unsafe fn open<'a, P: Pixel<fN>>(
    call: &mut Call,
    workspace: *mut c_void,
    [width, height, stride, count]: [usize; 4],
) -> Result<(&'a mut Image<P>, usize), Refusal> {
    let image = call.open::<Image<P>>(workspace)?;
    require([width, height] == [image.width(), image.height()], UNGIBBS_WRONG_LENGTH)?;
    let span = image.layout(stride, count).span();
    Ok((image, span))
}

unsafe fn process<P: Pixel<fN>>(
    workspace: *mut c_void,
    pixels: *mut P,
    [width, height, stride]: [usize; 3],
    options: *const ungibbs_image_options_fN,
    report: *mut ungibbs_image_report_fN,
) -> ungibbs_status {
    run(|call| {
        let (options, report) = (read_options(call, options)?, call.optional_result(report)?);
        let (image, span) = open(call, workspace, [width, height, stride, 1])?;
        report.set(image.process_in(call.output(pixels, span)?, stride, &options)?.into())
    })
}

unsafe fn process_modes<P: Pixel<fN>>(
    workspace: *mut c_void,
    (modes, modes_stride): (*const ungibbs_complex_fN, usize),
    options: *const ungibbs_image_options_fN,
    pixels: *mut P,
    [width, height, stride]: [usize; 3],
    report: *mut ungibbs_image_report_fN,
) -> ungibbs_status {
    run(|call| {
        let (options, report) = (read_options(call, options)?, call.optional_result(report)?);
        let (image, span) = open(call, workspace, [width, height, stride, 1])?;
        let modes = call.input(modes.cast(), image.layout(modes_stride, 1).span())?;
        report
            .set(image.process_modes_in((modes, modes_stride), &options, (call.output(pixels, span)?, stride))?.into())
    })
}

unsafe fn survey<P: Pixel<fN>>(
    workspace: *mut c_void,
    series: *const P,
    shape @ [_, _, stride, count]: [usize; 4],
    report: *mut ungibbs_image_report_fN,
) -> ungibbs_status {
    run(|call| {
        let (report, (image, span)) = (call.result(report)?, open(call, workspace, shape)?);
        report.set(image.survey_in(call.input(series, span)?, stride, count)?.into())
    })
}

/// The bytes of workspace for real images of `height` rows of `width` pixels: at most 32768 a side, and 2^24 in all.
#[unsafe(export_name = symbol!("ungibbs_image_size"))]
pub extern "C" fn image_size(width: usize, height: usize) -> usize {
    workspace::size::<Image<fN>>((width, height))
}

/// Prepares a workspace of `size` bytes for real images.
#[unsafe(export_name = symbol!("ungibbs_image_init"))]
pub unsafe extern "C" fn image_init(
    workspace: *mut c_void,
    size: usize,
    width: usize,
    height: usize,
) -> ungibbs_status {
    workspace::init::<Image<fN>>(workspace, size, (width, height))
}

/// Removes the ringing from an image in place. Its rows start `stride` >= `width` pixels apart; what lies between them
/// is not touched, but counts as part of the buffer. `report` may be null. A pixel that is exactly zero stays so, and an
/// image without edges comes back bit for bit.
#[unsafe(export_name = symbol!("ungibbs_image_process"))]
pub unsafe extern "C" fn image_process(
    workspace: *mut c_void,
    pixels: *mut fN,
    width: usize,
    height: usize,
    stride: usize,
    options: *const ungibbs_image_options_fN,
    report: *mut ungibbs_image_report_fN,
) -> ungibbs_status {
    process(workspace, pixels, [width, height, stride], options, report)
}

/// Writes the real part of the sum of `width` by `height` Fourier modes to `pixels`, without ringing. The modes are rows
/// of one ky, `modes_stride` apart, and mode 0 is the mean.
#[unsafe(export_name = symbol!("ungibbs_image_process_modes"))]
pub unsafe extern "C" fn image_process_modes(
    workspace: *mut c_void,
    modes: *const ungibbs_complex_fN,
    modes_stride: usize,
    options: *const ungibbs_image_options_fN,
    pixels: *mut fN,
    width: usize,
    height: usize,
    stride: usize,
    report: *mut ungibbs_image_report_fN,
) -> ungibbs_status {
    process_modes(workspace, (modes, modes_stride), options, pixels, [width, height, stride], report)
}

/// Decides for a `series` of `count` images, `height * stride` pixels apart, and changes none. If the report says that
/// they are to be treated, put its band in the options for each.
#[unsafe(export_name = symbol!("ungibbs_image_survey"))]
pub unsafe extern "C" fn image_survey(
    workspace: *mut c_void,
    series: *const fN,
    width: usize,
    height: usize,
    stride: usize,
    count: usize,
    report: *mut ungibbs_image_report_fN,
) -> ungibbs_status {
    survey(workspace, series, [width, height, stride, count], report)
}

/// The bytes of workspace for complex images of `height` rows of `width` pixels: at most 32768 a side, and 2^24 in all.
#[unsafe(export_name = symbol!("ungibbs_complex_image_size"))]
pub extern "C" fn complex_image_size(width: usize, height: usize) -> usize {
    workspace::size::<Image<Complex<fN>>>((width, height))
}

/// Prepares a workspace of `size` bytes for complex images.
#[unsafe(export_name = symbol!("ungibbs_complex_image_init"))]
pub unsafe extern "C" fn complex_image_init(
    workspace: *mut c_void,
    size: usize,
    width: usize,
    height: usize,
) -> ungibbs_status {
    workspace::init::<Image<Complex<fN>>>(workspace, size, (width, height))
}

/// Removes the ringing from a complex image in place, as from a real one.
#[unsafe(export_name = symbol!("ungibbs_complex_image_process"))]
pub unsafe extern "C" fn complex_image_process(
    workspace: *mut c_void,
    pixels: *mut ungibbs_complex_fN,
    width: usize,
    height: usize,
    stride: usize,
    options: *const ungibbs_image_options_fN,
    report: *mut ungibbs_image_report_fN,
) -> ungibbs_status {
    process(workspace, pixels.cast::<Complex<fN>>(), [width, height, stride], options, report)
}

/// Writes the sum of the modes to complex `pixels` without ringing, as to real ones.
#[unsafe(export_name = symbol!("ungibbs_complex_image_process_modes"))]
pub unsafe extern "C" fn complex_image_process_modes(
    workspace: *mut c_void,
    modes: *const ungibbs_complex_fN,
    modes_stride: usize,
    options: *const ungibbs_image_options_fN,
    pixels: *mut ungibbs_complex_fN,
    width: usize,
    height: usize,
    stride: usize,
    report: *mut ungibbs_image_report_fN,
) -> ungibbs_status {
    process_modes(
        workspace,
        (modes, modes_stride),
        options,
        pixels.cast::<Complex<fN>>(),
        [width, height, stride],
        report,
    )
}

/// Decides for a series of complex images, as for real ones.
#[unsafe(export_name = symbol!("ungibbs_complex_image_survey"))]
pub unsafe extern "C" fn complex_image_survey(
    workspace: *mut c_void,
    series: *const ungibbs_complex_fN,
    width: usize,
    height: usize,
    stride: usize,
    count: usize,
    report: *mut ungibbs_image_report_fN,
) -> ungibbs_status {
    survey(workspace, series.cast::<Complex<fN>>(), [width, height, stride, count], report)
}
