//! The real FFT, and calculus on its series.

use super::prelude::*;
use crate::slices::{MAX_LEN, check_finite, check_range};
use crate::transform::{FftIn, packed};

type Fft = FftIn<fN, Lent>;

impl Object for Fft {
    const TAG: u32 = tag::<fN>(*b"fft");
    type Shape = usize;

    fn build_in(arena: &mut Arena, len: usize) -> Result<Self, Error> {
        Self::build(arena, len)
    }
}

/// Refuses what a `FourierSeries` could not hold: a length out of range, NaN or infinity.
pub(super) fn checked<S: AsRef<[fN]>>(series: S) -> Result<S, Error> {
    check_range(series.as_ref().len(), 1, MAX_LEN)?;
    check_finite(series.as_ref())?;
    Ok(series)
}

/// The bytes of workspace for the real FFT of any `len` >= 1. A transform costs `len` times the sum of its prime factors.
#[unsafe(export_name = symbol!("ungibbs_fft_size"))]
pub extern "C" fn fft_size(len: usize) -> usize {
    workspace::size::<Fft>(len)
}

/// Prepares a workspace of `size` bytes for the FFT.
#[unsafe(export_name = symbol!("ungibbs_fft_init"))]
pub unsafe extern "C" fn fft_init(workspace: *mut c_void, size: usize, len: usize) -> ungibbs_status {
    workspace::init::<Fft>(workspace, size, len)
}

/// The series through `values`: c_k = (1 / len) sum u_j exp(-2 pi i j k / len). A series is `len` reals: the real parts
/// of modes 0 to len / 2, then the imaginary parts of modes 1 to (len - 1) / 2.
#[unsafe(export_name = symbol!("ungibbs_fft_forward"))]
pub unsafe extern "C" fn fft_forward(
    workspace: *mut c_void,
    values: *const fN,
    len: usize,
    series: *mut fN,
) -> ungibbs_status {
    run(|call| {
        let (values, series) = (call.input(values, len)?, call.output(series, len)?);
        Ok(packed::forward(&mut call.open::<Fft>(workspace)?.plan(), values, series)?)
    })
}

/// The values of `series` at its `len` samples. It undoes the forward transform.
#[unsafe(export_name = symbol!("ungibbs_fft_inverse"))]
pub unsafe extern "C" fn fft_inverse(
    workspace: *mut c_void,
    series: *const fN,
    len: usize,
    values: *mut fN,
) -> ungibbs_status {
    run(|call| {
        let (series, values) = (call.input(series, len)?, call.output(values, len)?);
        Ok(packed::inverse(&mut call.open::<Fft>(workspace)?.plan(), series, values)?)
    })
}

/// Writes c_0, c_1, ... of `series` as `count` complex numbers. Those above len / 2 are 0.
#[unsafe(export_name = symbol!("ungibbs_series_modes"))]
pub unsafe extern "C" fn series_modes(
    series: *const fN,
    len: usize,
    modes: *mut ungibbs_complex_fN,
    count: usize,
) -> ungibbs_status {
    run(|call| {
        let (series, modes) = (checked(call.input(series, len)?)?, call.output(modes.cast(), count)?);
        modes.iter_mut().enumerate().for_each(|(k, mode)| *mode = packed::mode(series, k));
        Ok(())
    })
}

/// Makes a `series` of `len` reals from c_0, c_1, ..., at most len / 2 + 1 of them. The modes after them are 0.
#[unsafe(export_name = symbol!("ungibbs_series_set_modes"))]
pub unsafe extern "C" fn series_set_modes(
    modes: *const ungibbs_complex_fN,
    count: usize,
    series: *mut fN,
    len: usize,
) -> ungibbs_status {
    run(|call| {
        check_range(len, 1, MAX_LEN)?;
        Ok(packed::pack(call.input(modes.cast(), count)?, call.output(series, len)?)?)
    })
}

/// The `value` of `series` at `position`, in samples and in any period.
#[unsafe(export_name = symbol!("ungibbs_series_evaluate"))]
pub unsafe extern "C" fn series_evaluate(
    series: *const fN,
    len: usize,
    position: fN,
    value: *mut fN,
) -> ungibbs_status {
    run(|call| {
        let (series, value) = (call.input(series, len)?, call.result(value)?);
        value.set(packed::evaluate(checked(series)?, position)?)
    })
}

/// Replaces `series` by its derivative along a coordinate in which one period is `period` long.
#[unsafe(export_name = symbol!("ungibbs_series_differentiate"))]
pub unsafe extern "C" fn series_differentiate(series: *mut fN, len: usize, period: fN) -> ungibbs_status {
    run(|call| Ok(packed::differentiate(checked(call.output(series, len)?)?, period)?))
}

/// Writes the same function as a series of any other length. A shorter one drops the modes that it cannot hold.
#[unsafe(export_name = symbol!("ungibbs_series_resample"))]
pub unsafe extern "C" fn series_resample(
    series: *const fN,
    len: usize,
    resampled: *mut fN,
    resampled_len: usize,
) -> ungibbs_status {
    run(|call| {
        check_range(resampled_len, 1, MAX_LEN)?;
        let (series, resampled) = (call.input(series, len)?, call.output(resampled, resampled_len)?);
        Ok(packed::resample(checked(series)?, resampled)?)
    })
}

/// Replaces the function by its average over a cell one sample wide.
#[unsafe(export_name = symbol!("ungibbs_series_average_over_cells"))]
pub unsafe extern "C" fn series_average_over_cells(series: *mut fN, len: usize) -> ungibbs_status {
    run(|call| Ok(packed::average_over_cells(checked(call.output(series, len)?)?)?))
}

/// Turns the series of cell averages into that of the values at the cells' centres.
#[unsafe(export_name = symbol!("ungibbs_series_recover_point_values"))]
pub unsafe extern "C" fn series_recover_point_values(series: *mut fN, len: usize) -> ungibbs_status {
    run(|call| Ok(packed::recover_point_values(checked(call.output(series, len)?)?)?))
}
