//! The constants and functions that do not depend on the float type.

use core::ffi::{c_char, c_void};

use super::call::{LARGEST_OPTIONS, run};
use super::status::*;
use crate::Real;
use crate::dering::{Data, Ends, Report, Treatment};
use crate::instrument::Method;
use crate::transform::Basis;
use crate::viscosity::{Form, Profile};

/// Data: samples behind a low-pass filter. They ring, and place a jump to a small fraction of a sample.
pub const UNGIBBS_BAND_LIMITED: u32 = 0;
/// Data: means over cells, cell i centred on i. Values at the centres come out.
pub const UNGIBBS_CELL_AVERAGES: u32 = 1;
/// Data: samples taken without a filter. They stay as they are, and tell only which gap a jump is in.
pub const UNGIBBS_POINTS: u32 = 2;

pub(super) fn data(code: u32) -> Result<Data, Refusal> {
    let kinds = [
        (UNGIBBS_BAND_LIMITED, Data::BandLimited),
        (UNGIBBS_CELL_AVERAGES, Data::CellAverages),
        (UNGIBBS_POINTS, Data::Points),
    ];
    choose("data", &kinds, code)
}

/// Ends: the record is one period.
pub const UNGIBBS_PERIODIC: u32 = 0;
/// Ends: the record is cut from a longer signal, so the step between its ends is not a jump.
pub const UNGIBBS_OPEN: u32 = 1;

pub(super) fn ends(code: u32) -> Result<Ends, Refusal> {
    choose("ends", &[(UNGIBBS_PERIODIC, Ends::Periodic), (UNGIBBS_OPEN, Ends::Open)], code)
}

/// Flag: some edges were too close to tell apart.
pub const UNGIBBS_FLAG_TOO_CLOSE: u32 = 1;
/// Flag: the edges exceeded the capacity. The strongest are kept.
pub const UNGIBBS_FLAG_TOO_MANY: u32 = 2;
/// Flag: the search ran into its work limit.
pub const UNGIBBS_FLAG_CUT_SHORT: u32 = 4;
/// Flag: some edge rings in a way that the model does not explain. It is listed, and unless they were
/// smoothed or are cell averages, its samples are as they came.
pub const UNGIBBS_FLAG_UNEXPLAINED: u32 = 8;
/// Flag of a step response: its levels are in doubt, because it has not settled within the period.
pub const UNGIBBS_FLAG_UNSETTLED: u32 = 16;
/// Flag of an image: it rings, and was treated or, after a survey, is to be. Without it, it is as it came, bit for bit.
pub const UNGIBBS_FLAG_RINGS: u32 = 32;
/// Flag of an image: edges stand out of the noise. An image that has some is left alone only if they do not ring.
pub const UNGIBBS_FLAG_HAS_EDGES: u32 = 64;
/// Flag of a routine whose fallback is on, and no warning: a model explained some edge, which is now sharp and does not ring.
pub const UNGIBBS_FLAG_CORRECTED: u32 = 128;
/// Flag, and no warning: the fallback took off the ringing of an edge that no model explained. That edge is about a sample wide.
pub const UNGIBBS_FLAG_SMOOTHED: u32 = 256;

/// The flags of a `report`. Callers compare them with 0, so only one that `has_fallback` is told what was corrected.
pub(super) fn flags<T: Real>(report: Report<'_, T>, has_fallback: bool) -> u32 {
    let warnings = report.summary.warnings;
    (u32::from(report.corrected() && has_fallback) * UNGIBBS_FLAG_CORRECTED)
        | (u32::from(report.smoothed()) * UNGIBBS_FLAG_SMOOTHED)
        | (u32::from(warnings.too_close) * UNGIBBS_FLAG_TOO_CLOSE)
        | (u32::from(warnings.too_many) * UNGIBBS_FLAG_TOO_MANY)
        | (u32::from(warnings.cut_short) * UNGIBBS_FLAG_CUT_SHORT)
        | (u32::from(warnings.unexplained) * UNGIBBS_FLAG_UNEXPLAINED)
}

/// Treatment of an edge: none. It does not ring, or no model explains it and no fallback has acted.
pub const UNGIBBS_EDGE_LEFT: u32 = 0;
/// Treatment of an edge: a model explains it, and it is sharp.
pub const UNGIBBS_EDGE_SHARPENED: u32 = 1;
/// Treatment of an edge: the fallback took its ringing off, and it is about a sample wide.
pub const UNGIBBS_EDGE_SMOOTHED: u32 = 2;

/// The code of entry `index` of some `treatments`.
pub(super) fn treatment(treatments: &[Treatment], index: usize) -> Result<u32, Refusal> {
    match treatments.get(index).ok_or_else(|| parameter("the index", "that of an edge"))? {
        Treatment::Left => Ok(UNGIBBS_EDGE_LEFT),
        Treatment::Sharpened => Ok(UNGIBBS_EDGE_SHARPENED),
        Treatment::Smoothed => Ok(UNGIBBS_EDGE_SMOOTHED),
    }
}

/// Options of quick deringing, in either float type.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_quick_options {
    /// The size of this struct.
    pub size: usize,
    /// `UNGIBBS_PERIODIC` or `UNGIBBS_OPEN`.
    pub ends: u32,
    /// 1 leaves ringing that the fit does not explain as it came; 0 damps it.
    pub strict: u32,
}

/// Method: the fit of `ungibbs_dering_process`, which corrects the edges that it explains and leaves the rest.
/// Cell averages always report it, and are converted to point values.
pub const UNGIBBS_METHOD_IDEAL: u32 = 0;
/// Method: a response that was learnt.
pub const UNGIBBS_METHOD_LEARNT: u32 = 1;
/// Method: the response in the options.
pub const UNGIBBS_METHOD_KNOWN: u32 = 2;
/// Method: a response that was learnt, and does not ring. It served to measure the edges, and corrected none.
pub const UNGIBBS_METHOD_NO_RINGING: u32 = 3;
/// Method: none, though the record rings. Unless the fallback has acted, the samples are as they came.
pub const UNGIBBS_METHOD_UNTREATED: u32 = 4;

pub(super) fn method(method: Method) -> u32 {
    match method {
        Method::Ideal => UNGIBBS_METHOD_IDEAL,
        Method::Learnt => UNGIBBS_METHOD_LEARNT,
        Method::Known => UNGIBBS_METHOD_KNOWN,
        Method::NoRinging => UNGIBBS_METHOD_NO_RINGING,
        Method::Untreated => UNGIBBS_METHOD_UNTREATED,
    }
}

/// Filter: 1 for every mode.
pub const UNGIBBS_FILTER_NONE: u32 = 0;
/// Filter: exp(-strength ((eta - cutoff) / (1 - cutoff))^order) above the cutoff.
pub const UNGIBBS_FILTER_EXPONENTIAL: u32 = 1;
/// Filter: Vandeven's, of a whole order.
pub const UNGIBBS_FILTER_VANDEVEN: u32 = 2;
/// Filter: Boyd's erfc-log, of any order.
pub const UNGIBBS_FILTER_ERFC_LOG: u32 = 3;
/// Filter: (1 + cos(pi eta)) / 2.
pub const UNGIBBS_FILTER_RAISED_COSINE: u32 = 4;
/// Filter: sin(pi eta) / (pi eta).
pub const UNGIBBS_FILTER_LANCZOS: u32 = 5;
/// Filter: 1 - eta.
pub const UNGIBBS_FILTER_FEJER: u32 = 6;
/// Filter: the caller's own function.
pub const UNGIBBS_FILTER_CUSTOM: u32 = 7;

/// Viscosity profile: exp(-(n - k)^2 / (k - m)^2) above the threshold m, n being the top mode.
pub const UNGIBBS_PROFILE_SMOOTH: u32 = 0;
/// Viscosity profile: (k - m) / (n - m).
pub const UNGIBBS_PROFILE_LINEAR: u32 = 1;
/// Viscosity profile: 1 - (m / k)^2.
pub const UNGIBBS_PROFILE_QUADRATIC: u32 = 2;
/// Viscosity profile: 1 - (m / k)^4.
pub const UNGIBBS_PROFILE_QUARTIC: u32 = 3;
/// Viscosity profile: 1.
pub const UNGIBBS_PROFILE_STEP: u32 = 4;

pub(super) fn profile(code: u32) -> Result<Profile, Refusal> {
    let profiles = [
        (UNGIBBS_PROFILE_SMOOTH, Profile::Smooth),
        (UNGIBBS_PROFILE_LINEAR, Profile::Linear),
        (UNGIBBS_PROFILE_QUADRATIC, Profile::Quadratic),
        (UNGIBBS_PROFILE_QUARTIC, Profile::Quartic),
        (UNGIBBS_PROFILE_STEP, Profile::Step),
    ];
    choose("profile", &profiles, code)
}

/// Viscosity form: the profile multiplies the modes of the solution.
pub const UNGIBBS_FORM_SOLUTION: u32 = 0;
/// Viscosity form: the profile multiplies the modes of its derivative.
pub const UNGIBBS_FORM_DERIVATIVE: u32 = 1;

pub(super) fn form(code: u32) -> Result<Form, Refusal> {
    choose("form", &[(UNGIBBS_FORM_SOLUTION, Form::Solution), (UNGIBBS_FORM_DERIVATIVE, Form::Derivative)], code)
}

/// Basis: Chebyshev polynomials on [-1, 1].
pub const UNGIBBS_CHEBYSHEV: u32 = 0;
/// Basis: Legendre polynomials on [-1, 1].
pub const UNGIBBS_LEGENDRE: u32 = 1;
/// Basis: a Fourier series, laid out as the FFT writes it. Only the Gegenbauer reconstruction takes this constant.
pub const UNGIBBS_FOURIER: u32 = 2;

pub(super) fn polynomials(code: u32) -> Result<Basis, Refusal> {
    choose("basis", &[(UNGIBBS_CHEBYSHEV, Basis::Chebyshev), (UNGIBBS_LEGENDRE, Basis::Legendre)], code)
}

/// Concentration factor: eta^order. The narrowest peak, with the longest ringing.
pub const UNGIBBS_FACTOR_POLYNOMIAL: u32 = 1;
/// Concentration factor: sin(pi eta). It hardly rings, but a steep slope shows in it.
pub const UNGIBBS_FACTOR_TRIGONOMETRIC: u32 = 2;
/// Concentration factor: eta exp(1 / (order eta (eta - 1))). Blind to smooth parts; 6 is the usual order.
pub const UNGIBBS_FACTOR_EXPONENTIAL: u32 = 3;

/// The version of the library that is linked, such as "0.1.0". `UNGIBBS_VERSION` is that of the header.
#[unsafe(no_mangle)]
pub extern "C" fn ungibbs_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Sets any struct of options to its defaults: `ungibbs_options_init(&options, sizeof options)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ungibbs_options_init(options: *mut c_void, size: usize) -> ungibbs_status {
    run(|call| {
        require((size_of::<usize>()..=LARGEST_OPTIONS).contains(&size), UNGIBBS_OPTIONS_SIZE)?;
        call.claim(options.addr(), size, align_of::<usize>(), true)?;
        options.cast::<u8>().write_bytes(0, size);
        options.cast::<usize>().write(size);
        Ok(())
    })
}
