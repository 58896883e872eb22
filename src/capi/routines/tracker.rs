//! A known front end, one sample at a time.

use super::instrument::{read_response, ungibbs_response_fN};
use super::prelude::*;
use super::stream::{listener, ungibbs_on_edge_fN};
use crate::instrument::{Sample, StepResponse, TrackerIn};

type Tracker = TrackerIn<'static, fN, Lent>;

impl Object for Tracker {
    const TAG: u32 = tag::<fN>(*b"trk");
    type Shape = (usize, StepResponse<'static, fN>);

    fn build_in(arena: &mut Arena, (len, response): Self::Shape) -> Result<Self, Error> {
        Self::build(arena, len, response)
    }
}

/// The tracker in a `workspace`. Its table is an input of every call.
unsafe fn open<'a>(call: &mut Call, workspace: *mut c_void) -> Result<&'a mut Tracker, Refusal> {
    let tracker = call.open::<Tracker>(workspace)?;
    let table = tracker.response().table();
    call.input(table.as_ptr(), table.len())?;
    Ok(tracker)
}

unsafe fn process<X: Sample<fN>>(
    workspace: *mut c_void,
    samples: *mut X,
    len: usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    run(|call| {
        let samples = call.output(samples, len)?;
        Ok(open(call, workspace)?.process(samples, listener(on_edge, context))?)
    })
}

/// The timing of a tracker, and what it has met.
#[repr(C)]
pub struct ungibbs_tracker_info_fN {
    /// The delay in samples.
    pub latency: usize,
    /// The deviation of the noise, over the last 600 samples or so.
    pub noise: fN,
    /// How many edges did not ring as the response says, and were left as they came.
    pub unexplained_count: u32,
    /// `UNGIBBS_FLAG_UNEXPLAINED` if there are any.
    pub flags: u32,
}

/// The bytes of workspace for a tracker whose response has a table of `table_len` values.
#[unsafe(export_name = symbol!("ungibbs_tracker_size"))]
pub extern "C" fn tracker_size(table_len: usize) -> usize {
    workspace::size::<Tracker>((table_len, StepResponse::new(&[], 0.0)))
}

/// Prepares a workspace of `size` bytes for a tracker, or makes it start again. The table of the `response` is not
/// copied: it may be in flash, and must stay as it is while the tracker is in use.
#[unsafe(export_name = symbol!("ungibbs_tracker_init"))]
pub unsafe extern "C" fn tracker_init(
    workspace: *mut c_void,
    size: usize,
    response: *const ungibbs_response_fN,
) -> ungibbs_status {
    run(|call| {
        let response = read_response(call, response)?;
        call.claim(workspace.addr(), size, crate::capi::header::ALIGNMENT, true)?;
        let status = workspace::init::<Tracker>(workspace, size, (response.table().len(), response));
        require(status == UNGIBBS_OK, status)
    })
}

/// Takes in `len` `samples`, one or a block, and puts in their place those from the latency before. The result does not
/// depend on how the input is cut, and the work for each sample has a bound. `on_edge` may be null. After a refusal the
/// tracker goes on as if the call had not been made.
#[unsafe(export_name = symbol!("ungibbs_tracker_process"))]
pub unsafe extern "C" fn tracker_process(
    workspace: *mut c_void,
    samples: *mut fN,
    len: usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    process(workspace, samples, len, on_edge, context)
}

/// The same for signed 16-bit samples, which come out rounded and within their range.
#[unsafe(export_name = symbol!("ungibbs_tracker_process_i16"))]
pub unsafe extern "C" fn tracker_process_i16(
    workspace: *mut c_void,
    samples: *mut i16,
    len: usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    process(workspace, samples, len, on_edge, context)
}

/// The same for unsigned 16-bit samples.
#[unsafe(export_name = symbol!("ungibbs_tracker_process_u16"))]
pub unsafe extern "C" fn tracker_process_u16(
    workspace: *mut c_void,
    samples: *mut u16,
    len: usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    process(workspace, samples, len, on_edge, context)
}

/// The same for signed 32-bit samples, of which a float holds 24 bits.
#[unsafe(export_name = symbol!("ungibbs_tracker_process_i32"))]
pub unsafe extern "C" fn tracker_process_i32(
    workspace: *mut c_void,
    samples: *mut i32,
    len: usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    process(workspace, samples, len, on_edge, context)
}

/// Ends the record: writes its last samples, as many as the latency, to an `output` at least that long. Their number
/// goes to `written`. The next sample starts a new record.
#[unsafe(export_name = symbol!("ungibbs_tracker_flush"))]
pub unsafe extern "C" fn tracker_flush(
    workspace: *mut c_void,
    output: *mut fN,
    output_len: usize,
    written: *mut usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    run(|call| {
        let (output, written) = (call.output(output, output_len)?, call.result(written)?);
        written.set(open(call, workspace)?.flush(output, listener(on_edge, context))?)
    })
}

/// Gives the tracker's latency, the noise that it has found, and its count of edges that the response did not explain.
#[unsafe(export_name = symbol!("ungibbs_tracker_describe"))]
pub unsafe extern "C" fn tracker_describe(
    workspace: *mut c_void,
    info: *mut ungibbs_tracker_info_fN,
) -> ungibbs_status {
    run(|call| {
        let (info, tracker) = (call.result(info)?, open(call, workspace)?);
        info.set(ungibbs_tracker_info_fN {
            latency: tracker.latency(),
            noise: tracker.noise(),
            unexplained_count: tracker.unexplained_count(),
            flags: u32::from(tracker.unexplained_count() > 0) * UNGIBBS_FLAG_UNEXPLAINED,
        })
    })
}
