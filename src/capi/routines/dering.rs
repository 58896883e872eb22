//! Deringing on one record.

use super::prelude::*;
use crate::dering::{DeringIn, Ends, Options, Report};

type Dering = WithFallback<DeringIn<fN, Lent, Lent>, fN>;

impl Object for Dering {
    const TAG: u32 = tag::<fN>(*b"der");
    type Shape = (usize, usize);

    fn build_in(arena: &mut Arena, (len, capacity): Self::Shape) -> Result<Self, Error> {
        DeringIn::build(arena, len, capacity).map(Self::off)
    }
}

/// Facts about a record, for deringing and the stream. None of them is a setting to tune.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_options_fN {
    /// The size of this struct.
    pub size: usize,
    /// The front end's gain at each mode 0 to len / 2, which is then undone.
    pub response: *const ungibbs_complex_fN,
    /// The number of gains; 0 if they are not known.
    pub response_len: usize,
    /// The fraction of Nyquist up to which the front end is flat; 0 finds it from the data.
    pub flat_band: fN,
    /// `UNGIBBS_BAND_LIMITED`, `UNGIBBS_CELL_AVERAGES` or `UNGIBBS_POINTS`.
    pub data: u32,
    /// `UNGIBBS_PERIODIC` or `UNGIBBS_OPEN`. A stream is open whichever it is.
    pub ends: u32,
    /// Stops the search for edges after about the work of this many FFTs of the record; 0 is the default.
    pub work_limit: u32,
}

/// The caller's options, with `forced` ends if the routine has only one kind.
pub(super) unsafe fn read_options<'a>(
    call: &mut Call,
    options: *const ungibbs_options_fN,
    forced: Option<Ends>,
) -> Result<Options<'a, fN>, Refusal> {
    let given = call.options(options)?;
    let gains = call.input(given.response.cast::<Complex<fN>>(), given.response_len)?;
    let options = Options::new(data(given.data)?, forced.unwrap_or(ends(given.ends)?));
    let options = unless_zero(options, given.flat_band, Options::flat_band);
    let options = unless_zero(options, given.work_limit, Options::work_limit);
    Ok(if gains.is_empty() { options } else { options.response(gains) })
}

/// The edges of a record, and how far to trust them.
#[repr(C)]
pub struct ungibbs_report_fN {
    /// The jumps, from left to right. They lie in the workspace, and last until its next use.
    pub edges: *const ungibbs_edge_fN,
    /// The number of jumps.
    pub count: usize,
    /// What the edges leave unexplained in the upper band, as the deviation of white noise that would leave as much.
    pub misfit: fN,
    /// The deviation of the noise in a sample.
    pub noise: fN,
    /// Any of the `UNGIBBS_FLAG_` bits.
    pub flags: u32,
}

impl ungibbs_report_fN {
    pub(super) fn new(report: Report<'_, fN>, has_fallback: bool) -> Self {
        Self {
            edges: report.edges().as_ptr().cast(),
            count: report.edges().len(),
            misfit: report.misfit(),
            noise: report.noise(),
            flags: flags(report, has_fallback),
        }
    }
}

/// The bytes of workspace for deringing on records of `len` >= 16 samples, with up to `capacity` >= 1 edges.
#[unsafe(export_name = symbol!("ungibbs_dering_size"))]
pub extern "C" fn dering_size(len: usize, capacity: usize) -> usize {
    workspace::size::<Dering>((len, capacity))
}

/// Prepares a workspace of `size` bytes for deringing.
#[unsafe(export_name = symbol!("ungibbs_dering_init"))]
pub unsafe extern "C" fn dering_init(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    capacity: usize,
) -> ungibbs_status {
    workspace::init::<Dering>(workspace, size, (len, capacity))
}

/// Finds the jumps in `samples` and removes their ringing, in place. Null `options` mean one period of band-limited
/// samples. `report` may be null. A record without jumps or corners comes back bit for bit.
#[unsafe(export_name = symbol!("ungibbs_dering_process"))]
pub unsafe extern "C" fn dering_process(
    workspace: *mut c_void,
    samples: *mut fN,
    len: usize,
    options: *const ungibbs_options_fN,
    report: *mut ungibbs_report_fN,
) -> ungibbs_status {
    run(|call| {
        let mut options = read_options(call, options, None)?;
        let (samples, report) = (call.output(samples, len)?, call.optional_result(report)?);
        let Dering { routine, fallback } = call.open(workspace)?;
        options.fallback = *fallback;
        report.set(ungibbs_report_fN::new(routine.process_with(samples, &options)?, fallback.is_some()))
    })
}

/// Interpolates `samples` without ringing onto an `output` of any length: one period of a periodic record, or from the
/// first sample to the last of an open one. The edges' positions are in samples of the output.
#[unsafe(export_name = symbol!("ungibbs_dering_resample"))]
pub unsafe extern "C" fn dering_resample(
    workspace: *mut c_void,
    samples: *const fN,
    len: usize,
    options: *const ungibbs_options_fN,
    output: *mut fN,
    output_len: usize,
    report: *mut ungibbs_report_fN,
) -> ungibbs_status {
    run(|call| {
        let (samples, mut options) = (call.input(samples, len)?, read_options(call, options, None)?);
        let (output, report) = (call.output(output, output_len)?, call.optional_result(report)?);
        let Dering { routine, fallback } = call.open(workspace)?;
        options.fallback = *fallback;
        report.set(ungibbs_report_fN::new(routine.resample(samples, &options, output)?, fallback.is_some()))
    })
}

/// Sums the Fourier modes c_0, c_1, ... without ringing onto one period in an `output` of any length. `count` is from 8
/// to len / 2 + 1; a Nyquist mode is not used. The edges' positions are in samples of the output.
#[unsafe(export_name = symbol!("ungibbs_dering_process_modes"))]
pub unsafe extern "C" fn dering_process_modes(
    workspace: *mut c_void,
    modes: *const ungibbs_complex_fN,
    count: usize,
    options: *const ungibbs_options_fN,
    output: *mut fN,
    output_len: usize,
    report: *mut ungibbs_report_fN,
) -> ungibbs_status {
    run(|call| {
        let (modes, mut options) = (call.input(modes.cast(), count)?, read_options(call, options, None)?);
        let (output, report) = (call.output(output, output_len)?, call.optional_result(report)?);
        let Dering { routine, fallback } = call.open(workspace)?;
        options.fallback = *fallback;
        report.set(ungibbs_report_fN::new(routine.process_modes(modes, &options, output)?, fallback.is_some()))
    })
}

/// Turns on the fallback of deringing, until the next init: ringing that no model explains is taken off, which leaves its
/// edge about a sample wide. Flags then include `UNGIBBS_FLAG_CORRECTED` and `UNGIBBS_FLAG_SMOOTHED`.
#[unsafe(export_name = symbol!("ungibbs_dering_use_fallback"))]
pub unsafe extern "C" fn dering_use_fallback(workspace: *mut c_void) -> ungibbs_status {
    run(|call| call.open::<Dering>(workspace).map(|held| held.fallback = Some(Fallback::new())))
}

/// Gives what was done to edge `index` of the last report, which must have that edge: one of the `UNGIBBS_EDGE_` values.
#[unsafe(export_name = symbol!("ungibbs_dering_treatment"))]
pub unsafe extern "C" fn dering_treatment(workspace: *mut c_void, index: usize, result: *mut u32) -> ungibbs_status {
    run(|call| call.result(result)?.set(treatment(call.open::<Dering>(workspace)?.routine.treatments(), index)?))
}
