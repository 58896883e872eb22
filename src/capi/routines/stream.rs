//! Deringing on an endless record.

use super::dering::{read_options, ungibbs_options_fN};
use super::prelude::*;
use crate::dering::{Ends, StreamEdge, StreamIn};

type Stream = WithFallback<StreamIn<fN, Lent, Lent>, fN>;

impl Object for Stream {
    const TAG: u32 = tag::<fN>(*b"str");
    type Shape = (usize, usize);

    fn build_in(arena: &mut Arena, (len, capacity): Self::Shape) -> Result<Self, Error> {
        StreamIn::build(arena, len, capacity).map(Self::off)
    }
}

/// Receives each jump of a stream once, in order. It lies `edge->position`, from 0 to 1, after `sample`, which counts
/// from the start of the stream. `edge` lasts only for the call.
pub type ungibbs_on_edge_fN =
    Option<unsafe extern "C" fn(context: *mut c_void, sample: u64, edge: *const ungibbs_edge_fN)>;

pub(super) unsafe fn listener(on_edge: ungibbs_on_edge_fN, context: *mut c_void) -> impl FnMut(StreamEdge<fN>) {
    move |found| {
        if let Some(on_edge) = on_edge {
            on_edge(context, found.sample(), &found.edge().into());
        }
    }
}

/// The timing of a stream, and what it has met.
#[repr(C)]
pub struct ungibbs_stream_info_fN {
    /// The delay in samples: the block's length less 1.
    pub latency: usize,
    /// The samples from one block to the next.
    pub hop: usize,
    /// The `UNGIBBS_FLAG_` bits of all blocks since the last reset.
    pub flags: u32,
}

/// The bytes of workspace for a stream in blocks of `len` >= 128 samples, with up to `capacity` >= 1 edges in each.
#[unsafe(export_name = symbol!("ungibbs_stream_size"))]
pub extern "C" fn stream_size(len: usize, capacity: usize) -> usize {
    workspace::size::<Stream>((len, capacity))
}

/// Prepares a workspace of `size` bytes for a stream.
#[unsafe(export_name = symbol!("ungibbs_stream_init"))]
pub unsafe extern "C" fn stream_init(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    capacity: usize,
) -> ungibbs_status {
    workspace::init::<Stream>(workspace, size, (len, capacity))
}

/// Takes in a chunk of any size, and writes the samples that are due to `output`, which must be as long. Their number
/// goes to `written`; it is `len` once the latency has passed. The result does not depend on how the input is cut.
/// `on_edge` may be null. After a refusal the stream goes on as if the call had not been made.
#[unsafe(export_name = symbol!("ungibbs_stream_push"))]
pub unsafe extern "C" fn stream_push(
    workspace: *mut c_void,
    input: *const fN,
    len: usize,
    options: *const ungibbs_options_fN,
    output: *mut fN,
    output_len: usize,
    written: *mut usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    run(|call| {
        let (input, mut options) = (call.input(input, len)?, read_options(call, options, Some(Ends::Open))?);
        let (output, written) = (call.output(output, output_len)?, call.result(written)?);
        let Stream { routine, fallback } = call.open(workspace)?;
        options.fallback = *fallback;
        written.set(routine.push(input, &options, output, listener(on_edge, context))?)
    })
}

/// Ends the record: writes the samples that are still inside to an `output` at least as long as the latency, reports
/// their jumps, and starts again at sample 0.
#[unsafe(export_name = symbol!("ungibbs_stream_flush"))]
pub unsafe extern "C" fn stream_flush(
    workspace: *mut c_void,
    options: *const ungibbs_options_fN,
    output: *mut fN,
    output_len: usize,
    written: *mut usize,
    on_edge: ungibbs_on_edge_fN,
    context: *mut c_void,
) -> ungibbs_status {
    run(|call| {
        let mut options = read_options(call, options, Some(Ends::Open))?;
        let (output, written) = (call.output(output, output_len)?, call.result(written)?);
        let Stream { routine, fallback } = call.open(workspace)?;
        options.fallback = *fallback;
        written.set(routine.flush(&options, output, listener(on_edge, context))?)
    })
}

/// Forgets everything, the flags included, and starts again at sample 0.
#[unsafe(export_name = symbol!("ungibbs_stream_reset"))]
pub unsafe extern "C" fn stream_reset(workspace: *mut c_void) -> ungibbs_status {
    run(|call| call.open::<Stream>(workspace).map(|held| held.routine.reset()))
}

/// Gives the stream's timing and flags.
#[unsafe(export_name = symbol!("ungibbs_stream_describe"))]
pub unsafe extern "C" fn stream_describe(workspace: *mut c_void, info: *mut ungibbs_stream_info_fN) -> ungibbs_status {
    run(|call| {
        let info = call.result(info)?;
        let Stream { routine: stream, fallback } = call.open(workspace)?;
        let flags = flags(stream.report(), fallback.is_some());
        info.set(ungibbs_stream_info_fN { latency: stream.latency(), hop: stream.hop(), flags })
    })
}

/// Turns on the fallback of a stream, until the next init: ringing that no model explains is taken off, which leaves its
/// edge about a sample wide. Flags then include `UNGIBBS_FLAG_CORRECTED` and `UNGIBBS_FLAG_SMOOTHED`.
#[unsafe(export_name = symbol!("ungibbs_stream_use_fallback"))]
pub unsafe extern "C" fn stream_use_fallback(workspace: *mut c_void) -> ungibbs_status {
    run(|call| call.open::<Stream>(workspace).map(|held| held.fallback = Some(Fallback::new())))
}
