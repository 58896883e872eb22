//! Real front ends: their step responses, learning one, and the one call for a record of unknown origin.

use super::prelude::*;
use super::stream::{listener, ungibbs_on_edge_fN};
use crate::dering::Ends;
use crate::instrument::{LearnerIn, RestorerIn, RestorerOptions, RestorerReport, RestorerStreamIn, StepResponse};

type Learner = LearnerIn<fN, Lent, Lent, Lent>;
type Restorer = WithFallback<RestorerIn<fN, Lent, Lent>, fN>;
type RestorerStream = WithFallback<RestorerStreamIn<fN, Lent, Lent>, fN>;

impl Object for Learner {
    const TAG: u32 = tag::<fN>(*b"lrn");
    type Shape = (usize, usize);

    fn build_in(arena: &mut Arena, (span, samples): Self::Shape) -> Result<Self, Error> {
        Self::build(arena, span, samples)
    }
}

impl Object for Restorer {
    const TAG: u32 = tag::<fN>(*b"rst");
    type Shape = (usize, usize, usize);

    fn build_in(arena: &mut Arena, (len, capacity, span): Self::Shape) -> Result<Self, Error> {
        RestorerIn::build(arena, len, capacity, span).map(Self::off)
    }
}

impl Object for RestorerStream {
    const TAG: u32 = tag::<fN>(*b"rss");
    type Shape = (usize, usize, usize);

    fn build_in(arena: &mut Arena, (len, capacity, span): Self::Shape) -> Result<Self, Error> {
        RestorerStreamIn::build(arena, len, capacity, span).map(Self::off)
    }
}

/// What a front end makes of a step from 0 to 1. `dering --source c` prints one as a constant.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_response_fN {
    /// The coefficients of cubic B-splines half a sample apart.
    pub table: *const fN,
    /// Their number; 0 where there is no response.
    pub len: usize,
    /// One standard deviation of the response's error, as a share of the step.
    pub uncertainty: fN,
}

impl From<Option<StepResponse<'_, fN>>> for ungibbs_response_fN {
    fn from(response: Option<StepResponse<'_, fN>>) -> Self {
        let none = Self { table: core::ptr::null(), len: 0, uncertainty: 0.0 };
        response.map_or(none, |some| Self {
            table: some.table().as_ptr(),
            len: some.table().len(),
            uncertainty: some.uncertainty(),
        })
    }
}

/// The caller's response, checked.
pub(super) unsafe fn read_response<'a>(
    call: &mut Call,
    response: *const ungibbs_response_fN,
) -> Result<StepResponse<'a, fN>, Refusal> {
    let given = *call.input(response, 1)?.first().ok_or(Refusal(UNGIBBS_NULL))?;
    let response = StepResponse::new(call.input(given.table, given.len)?, given.uncertainty);
    response.check()?;
    Ok(response)
}

/// Makes the `response` of a FIR filter that runs at `decimation` times the rate of the samples. Its table lies in
/// `buffer`, which needs two values for each sample that the response lasts, and at least 80.
#[unsafe(export_name = symbol!("ungibbs_response_from_taps"))]
pub unsafe extern "C" fn response_from_taps(
    taps: *const fN,
    len: usize,
    decimation: usize,
    buffer: *mut fN,
    buffer_len: usize,
    response: *mut ungibbs_response_fN,
) -> ungibbs_status {
    run(|call| {
        let (taps, buffer) = (call.input(taps, len)?, call.output(buffer, buffer_len)?);
        call.result(response)?.set(Some(StepResponse::from_taps(taps, decimation, buffer)?).into())
    })
}

/// The same, from the `values` of a measured step, of which there are `per_sample` >= 1 for each sample.
#[unsafe(export_name = symbol!("ungibbs_response_from_samples"))]
pub unsafe extern "C" fn response_from_samples(
    values: *const fN,
    len: usize,
    per_sample: fN,
    buffer: *mut fN,
    buffer_len: usize,
    response: *mut ungibbs_response_fN,
) -> ungibbs_status {
    run(|call| {
        let (values, buffer) = (call.input(values, len)?, call.output(buffer, buffer_len)?);
        call.result(response)?.set(Some(StepResponse::from_samples(values, per_sample, buffer)?).into())
    })
}

/// The same, from `poles` and `zeros` in radians a sample. Both of a conjugate pair are listed.
#[unsafe(export_name = symbol!("ungibbs_response_from_poles"))]
pub unsafe extern "C" fn response_from_poles(
    poles: *const ungibbs_complex_fN,
    pole_count: usize,
    zeros: *const ungibbs_complex_fN,
    zero_count: usize,
    buffer: *mut fN,
    buffer_len: usize,
    response: *mut ungibbs_response_fN,
) -> ungibbs_status {
    run(|call| {
        let (poles, zeros) = (call.input(poles.cast(), pole_count)?, call.input(zeros.cast(), zero_count)?);
        let buffer = call.output(buffer, buffer_len)?;
        call.result(response)?.set(Some(StepResponse::from_poles(poles, zeros, buffer)?).into())
    })
}

/// The usual figures of a step response.
#[repr(C)]
pub struct ungibbs_response_info_fN {
    /// The samples from 10% to 90%.
    pub rise_time: fN,
    /// How far it goes above 1.
    pub overshoot: fN,
    /// How far it goes below 0.
    pub preshoot: fN,
    /// The samples after the edge from which it stays within 1%.
    pub settling_time: fN,
}

/// Gives the figures of a `response`.
#[unsafe(export_name = symbol!("ungibbs_response_describe"))]
pub unsafe extern "C" fn response_describe(
    response: *const ungibbs_response_fN,
    info: *mut ungibbs_response_info_fN,
) -> ungibbs_status {
    run(|call| {
        let response = read_response(call, response)?;
        call.result(info)?.set(ungibbs_response_info_fN {
            rise_time: response.rise_time(),
            overshoot: response.overshoot(),
            preshoot: response.preshoot(),
            settling_time: response.settling_time(0.01),
        })
    })
}

/// The bytes of workspace to learn a response of up to `span` samples, from 40 to 512, with as many edges and
/// for `samples` >= 6 `span` round them. 52 and 1024 suit most front ends.
#[unsafe(export_name = symbol!("ungibbs_learner_size"))]
pub extern "C" fn learner_size(span: usize, samples: usize) -> usize {
    workspace::size::<Learner>((span, samples))
}

/// Prepares a workspace of `size` bytes for learning, or makes it forget all that it has seen.
#[unsafe(export_name = symbol!("ungibbs_learner_init"))]
pub unsafe extern "C" fn learner_init(
    workspace: *mut c_void,
    size: usize,
    span: usize,
    samples: usize,
) -> ungibbs_status {
    workspace::init::<Learner>(workspace, size, (span, samples))
}

/// Keeps the edges of a `record` of any length, until it is full. `edges`, which may be null, gets the number kept.
#[unsafe(export_name = symbol!("ungibbs_learner_observe"))]
pub unsafe extern "C" fn learner_observe(
    workspace: *mut c_void,
    record: *const fN,
    len: usize,
    edges: *mut usize,
) -> ungibbs_status {
    run(|call| {
        let (record, edges) = (call.input(record, len)?, call.optional_result(edges)?);
        let learner = call.open::<Learner>(workspace)?;
        learner.observe(record)?;
        edges.set(learner.edge_count())
    })
}

/// Learns the `response` from the edges kept. Its table lies in the workspace, and lasts until this is next called.
/// It fails with `UNGIBBS_TOO_FEW_EDGES` or `UNGIBBS_EDGES_DIFFER`.
#[unsafe(export_name = symbol!("ungibbs_learner_learn"))]
pub unsafe extern "C" fn learner_learn(workspace: *mut c_void, response: *mut ungibbs_response_fN) -> ungibbs_status {
    run(|call| {
        let response = call.result(response)?;
        response.set(Some(call.open::<Learner>(workspace)?.learn()?).into())
    })
}

/// Facts about a record of unknown origin. None of them is a setting to tune.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_restorer_options_fN {
    /// The size of this struct.
    pub size: usize,
    /// The front end's response; null if it is to be learnt.
    pub response: *const ungibbs_response_fN,
    /// The fraction of Nyquist up to which the front end is flat; 0 finds it from the data.
    pub flat_band: fN,
    /// `UNGIBBS_BAND_LIMITED`, `UNGIBBS_CELL_AVERAGES` or `UNGIBBS_POINTS`.
    pub data: u32,
    /// `UNGIBBS_PERIODIC` or `UNGIBBS_OPEN`. A stream is open whichever it is.
    pub ends: u32,
}

unsafe fn read_options<'a>(
    call: &mut Call,
    options: *const ungibbs_restorer_options_fN,
    forced: Option<Ends>,
) -> Result<RestorerOptions<'a, fN>, Refusal> {
    let given = call.options(options)?;
    let options = RestorerOptions::new(data(given.data)?, forced.unwrap_or(ends(given.ends)?));
    let options = unless_zero(options, given.flat_band, RestorerOptions::flat_band);
    Ok(if given.response.is_null() { options } else { options.step_response(read_response(call, given.response)?) })
}

/// The edges of a record, its front end, and how far to trust them. What it points to lies in the workspace, and lasts
/// until its next use.
#[repr(C)]
pub struct ungibbs_restorer_report_fN {
    /// The edges, from left to right.
    pub edges: *const ungibbs_edge_fN,
    /// Their number.
    pub count: usize,
    /// The response that was learnt and used. Its `len` is 0 if the ideal fit or the caller's response was used.
    pub learnt: ungibbs_response_fN,
    /// The deviation of what the model leaves unexplained round the edges.
    pub misfit: fN,
    /// The deviation of the noise in a sample.
    pub noise: fN,
    /// Any of the `UNGIBBS_FLAG_` bits.
    pub flags: u32,
    /// One of the `UNGIBBS_METHOD_` values. Later versions may add some.
    pub method: u32,
    /// Why no response was learnt, if that was tried and failed; otherwise `UNGIBBS_OK`.
    pub learn_status: ungibbs_status,
}

impl ungibbs_restorer_report_fN {
    fn new(report: RestorerReport<'_, fN>, has_fallback: bool) -> Self {
        Self {
            edges: report.edges().as_ptr().cast(),
            count: report.edges().len(),
            learnt: report.learnt().into(),
            misfit: report.misfit(),
            noise: report.noise(),
            flags: flags(report.record(), has_fallback),
            method: method(report.method()),
            learn_status: report.learn_error().map_or(UNGIBBS_OK, |error| Refusal::from(error).0),
        }
    }
}

/// The bytes of workspace for records of unknown origin of `len` >= 16 samples, with up to `capacity` >= 1 edges, and for a
/// response of up to `span` samples, from 40 to 512.
#[unsafe(export_name = symbol!("ungibbs_restorer_size"))]
pub extern "C" fn restorer_size(len: usize, capacity: usize, span: usize) -> usize {
    workspace::size::<Restorer>((len, capacity, span))
}

/// Prepares a workspace of `size` bytes for records of unknown origin.
#[unsafe(export_name = symbol!("ungibbs_restorer_init"))]
pub unsafe extern "C" fn restorer_init(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    capacity: usize,
    span: usize,
) -> ungibbs_status {
    workspace::init::<Restorer>(workspace, size, (len, capacity, span))
}

/// Removes the ringing of any front end from `samples`, in place: with a response learnt from their edges, or with the
/// ideal fit, whichever explains more. Samples that neither explains stay as they are. `report` may be null.
/// Null `options` mean one *period* of band-limited samples, where Rust's `Restorer::process` takes an open record: for a
/// capture, set `ends` to `UNGIBBS_OPEN`.
#[unsafe(export_name = symbol!("ungibbs_restorer_process"))]
pub unsafe extern "C" fn restorer_process(
    workspace: *mut c_void,
    samples: *mut fN,
    len: usize,
    options: *const ungibbs_restorer_options_fN,
    report: *mut ungibbs_restorer_report_fN,
) -> ungibbs_status {
    run(|call| {
        let mut options = read_options(call, options, None)?;
        let (samples, report) = (call.output(samples, len)?, call.optional_result(report)?);
        let Restorer { routine, fallback } = call.open(workspace)?;
        options.ideal.fallback = *fallback;
        report.set(ungibbs_restorer_report_fN::new(routine.process_with(samples, &options)?, fallback.is_some()))
    })
}

/// The same onto an `output` of any length, with the grid and the positions of `ungibbs_dering_resample`.
#[unsafe(export_name = symbol!("ungibbs_restorer_resample"))]
pub unsafe extern "C" fn restorer_resample(
    workspace: *mut c_void,
    samples: *const fN,
    len: usize,
    options: *const ungibbs_restorer_options_fN,
    output: *mut fN,
    output_len: usize,
    report: *mut ungibbs_restorer_report_fN,
) -> ungibbs_status {
    run(|call| {
        let (samples, mut options) = (call.input(samples, len)?, read_options(call, options, None)?);
        let (output, report) = (call.output(output, output_len)?, call.optional_result(report)?);
        let Restorer { routine, fallback } = call.open(workspace)?;
        options.ideal.fallback = *fallback;
        report.set(ungibbs_restorer_report_fN::new(routine.resample(samples, &options, output)?, fallback.is_some()))
    })
}

/// Turns on the fallback of a restorer, until the next init: ringing that no model explains is taken off, which leaves its
/// edge about a sample wide. Flags then include `UNGIBBS_FLAG_CORRECTED` and `UNGIBBS_FLAG_SMOOTHED`.
#[unsafe(export_name = symbol!("ungibbs_restorer_use_fallback"))]
pub unsafe extern "C" fn restorer_use_fallback(workspace: *mut c_void) -> ungibbs_status {
    run(|call| call.open::<Restorer>(workspace).map(|held| held.fallback = Some(Fallback::new())))
}

/// Gives what was done to edge `index` of the last report, which must have that edge: one of the `UNGIBBS_EDGE_` values.
#[unsafe(export_name = symbol!("ungibbs_restorer_treatment"))]
pub unsafe extern "C" fn restorer_treatment(workspace: *mut c_void, index: usize, result: *mut u32) -> ungibbs_status {
    run(|call| call.result(result)?.set(treatment(call.open::<Restorer>(workspace)?.routine.treatments(), index)?))
}

/// Gives how far the last output still overshoots, as a share of its edge; or 0 if it does not ring.
#[unsafe(export_name = symbol!("ungibbs_restorer_overshoot"))]
pub unsafe extern "C" fn restorer_overshoot(workspace: *mut c_void, result: *mut fN) -> ungibbs_status {
    run(|call| call.result(result)?.set(call.open::<Restorer>(workspace)?.routine.overshoot))
}

/// The bytes of workspace for an endless record of unknown origin, in blocks of `len` >= 256 samples. The rest is as
/// for `ungibbs_restorer_size`.
#[unsafe(export_name = symbol!("ungibbs_restorer_stream_size"))]
pub extern "C" fn restorer_stream_size(len: usize, capacity: usize, span: usize) -> usize {
    workspace::size::<RestorerStream>((len, capacity, span))
}

/// Prepares a workspace of `size` bytes for such a stream.
#[unsafe(export_name = symbol!("ungibbs_restorer_stream_init"))]
pub unsafe extern "C" fn restorer_stream_init(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    capacity: usize,
    span: usize,
) -> ungibbs_status {
    workspace::init::<RestorerStream>(workspace, size, (len, capacity, span))
}

/// As `ungibbs_stream_push`. The latency is the block's length less 1.
#[unsafe(export_name = symbol!("ungibbs_restorer_stream_push"))]
pub unsafe extern "C" fn restorer_stream_push(
    workspace: *mut c_void,
    input: *const fN,
    len: usize,
    options: *const ungibbs_restorer_options_fN,
    output: *mut fN,
    output_len: usize,
    written: *mut usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    run(|call| {
        let (input, mut options) = (call.input(input, len)?, read_options(call, options, Some(Ends::Open))?);
        let (output, written) = (call.output(output, output_len)?, call.result(written)?);
        let RestorerStream { routine, fallback } = call.open(workspace)?;
        options.ideal.fallback = *fallback;
        written.set(routine.push(input, &options, output, listener(on_edge, context))?)
    })
}

/// As `ungibbs_stream_flush`. The response and the flags stay.
#[unsafe(export_name = symbol!("ungibbs_restorer_stream_flush"))]
pub unsafe extern "C" fn restorer_stream_flush(
    workspace: *mut c_void,
    options: *const ungibbs_restorer_options_fN,
    output: *mut fN,
    output_len: usize,
    written: *mut usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    run(|call| {
        let mut options = read_options(call, options, Some(Ends::Open))?;
        let (output, written) = (call.output(output, output_len)?, call.result(written)?);
        let RestorerStream { routine, fallback } = call.open(workspace)?;
        options.ideal.fallback = *fallback;
        written.set(routine.flush(&options, output, listener(on_edge, context))?)
    })
}

/// Forgets everything, the response and the flags included, and starts again at sample 0.
#[unsafe(export_name = symbol!("ungibbs_restorer_stream_reset"))]
pub unsafe extern "C" fn restorer_stream_reset(workspace: *mut c_void) -> ungibbs_status {
    run(|call| call.open::<RestorerStream>(workspace).map(|held| held.routine.reset()))
}

/// The timing of a restorer's stream, and what it has met.
#[repr(C)]
pub struct ungibbs_restorer_stream_info_fN {
    /// The delay in samples: the block's length less 1.
    pub latency: usize,
    /// The samples from one block to the next.
    pub hop: usize,
    /// The flags of all blocks since the last reset, the noise of the last, and a learnt response if any used one. It has
    /// no edges: those go to `on_edge`.
    pub report: ungibbs_restorer_report_fN,
}

/// Gives the stream's timing, and what it has met.
#[unsafe(export_name = symbol!("ungibbs_restorer_stream_describe"))]
pub unsafe extern "C" fn restorer_stream_describe(
    workspace: *mut c_void,
    info: *mut ungibbs_restorer_stream_info_fN,
) -> ungibbs_status {
    run(|call| {
        let info = call.result(info)?;
        let RestorerStream { routine: stream, fallback } = call.open(workspace)?;
        let report = ungibbs_restorer_report_fN::new(stream.report(), fallback.is_some());
        info.set(ungibbs_restorer_stream_info_fN { latency: stream.latency(), hop: stream.hop(), report })
    })
}

/// Turns on the fallback of a restorer's stream, until the next init: ringing that no model explains is taken off, which leaves its
/// edge about a sample wide. Flags then include `UNGIBBS_FLAG_CORRECTED` and `UNGIBBS_FLAG_SMOOTHED`.
#[unsafe(export_name = symbol!("ungibbs_restorer_stream_use_fallback"))]
pub unsafe extern "C" fn restorer_stream_use_fallback(workspace: *mut c_void) -> ungibbs_status {
    run(|call| call.open::<RestorerStream>(workspace).map(|held| held.fallback = Some(Fallback::new())))
}

/// Gives the largest overshoot that the stream's output has had since the last reset, as a share of its edge; or 0.
#[unsafe(export_name = symbol!("ungibbs_restorer_stream_overshoot"))]
pub unsafe extern "C" fn restorer_stream_overshoot(workspace: *mut c_void, result: *mut fN) -> ungibbs_status {
    run(|call| call.result(result)?.set(call.open::<RestorerStream>(workspace)?.routine.report().overshoot()))
}
