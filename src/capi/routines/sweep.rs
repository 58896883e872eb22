//! From a network analyser's sweep to its step response.

use super::dering::ungibbs_report_fN;
use super::prelude::*;
use crate::sweep::{Sweep, TdrIn, Trace};

type Tdr = TdrIn<fN, Lent, Lent>;

impl Object for Tdr {
    const TAG: u32 = tag::<fN>(*b"tdr");
    type Shape = (usize, usize);

    fn build_in(arena: &mut Arena, (len, capacity): Self::Shape) -> Result<Self, Error> {
        Self::build(arena, len, capacity)
    }
}

/// The time axis and the echoes of a step response. Sample i is at the time `start + i * interval`.
#[repr(C)]
pub struct ungibbs_trace_fN {
    /// The echoes, as edges whose positions are in samples of the output. Its flags include `UNGIBBS_FLAG_UNSETTLED`.
    pub report: ungibbs_report_fN,
    /// A quiet moment a little before time 0.
    pub start: fN,
    /// In the inverse of the frequencies' unit.
    pub interval: fN,
}

impl From<Trace<'_, fN>> for ungibbs_trace_fN {
    fn from(trace: Trace<'_, fN>) -> Self {
        let mut report = ungibbs_report_fN::new(trace.report(), false);
        report.flags |= u32::from(trace.unsettled()) * UNGIBBS_FLAG_UNSETTLED;
        Self { report, start: trace.time(0.0), interval: trace.interval() }
    }
}

/// The bytes of workspace for step responses, with up to `capacity` >= 1 echoes. `len` >= 16 is at least twice the sum of a
/// sweep's points and of the whole steps below its start: 256 serves 101 points, and 1024 serves 401.
#[unsafe(export_name = symbol!("ungibbs_tdr_size"))]
pub extern "C" fn tdr_size(len: usize, capacity: usize) -> usize {
    workspace::size::<Tdr>((len, capacity))
}

/// Prepares a workspace of `size` bytes for step responses.
#[unsafe(export_name = symbol!("ungibbs_tdr_init"))]
pub unsafe extern "C" fn tdr_init(workspace: *mut c_void, size: usize, len: usize, capacity: usize) -> ungibbs_status {
    workspace::init::<Tdr>(workspace, size, (len, capacity))
}

/// Turns `count` `reflections`, at the frequencies `start`, `start + step`, ..., into one period 1 / `step` of the step
/// response, without ringing, in an `output` at least as long. `start` is from 0 to 10 steps, and at most `count` / 4.
/// Ringing that no ideal step explains is taken off by the fallback.
#[unsafe(export_name = symbol!("ungibbs_tdr_process"))]
pub unsafe extern "C" fn tdr_process(
    workspace: *mut c_void,
    reflections: *const ungibbs_complex_fN,
    count: usize,
    start: fN,
    step: fN,
    output: *mut fN,
    output_len: usize,
    trace: *mut ungibbs_trace_fN,
) -> ungibbs_status {
    run(|call| {
        let sweep = Sweep::new(start, step, call.input(reflections.cast(), count)?);
        let output = call.output(output, output_len)?;
        call.result(trace)?.set(call.open::<Tdr>(workspace)?.process(&sweep, output)?.into())
    })
}

/// The same without the fallback, which it does not link: an echo that no ideal step explains keeps its ringing.
#[unsafe(export_name = symbol!("ungibbs_tdr_process_strict"))]
pub unsafe extern "C" fn tdr_process_strict(
    workspace: *mut c_void,
    reflections: *const ungibbs_complex_fN,
    count: usize,
    start: fN,
    step: fN,
    output: *mut fN,
    output_len: usize,
    trace: *mut ungibbs_trace_fN,
) -> ungibbs_status {
    run(|call| {
        let sweep = Sweep::new(start, step, call.input(reflections.cast(), count)?);
        let output = call.output(output, output_len)?;
        call.result(trace)?.set(call.open::<Tdr>(workspace)?.process_strict(&sweep, output)?.into())
    })
}
