//! Deringing on one record, in little flash and in bounded time.

use super::dering::ungibbs_report_fN;
use super::prelude::*;
use crate::dering::{QuickIn, QuickOptions};

type Quick = QuickIn<fN, Lent>;

impl Object for Quick {
    const TAG: u32 = tag::<fN>(*b"qui");
    type Shape = usize;

    fn build_in(arena: &mut Arena, capacity: usize) -> Result<Self, Error> {
        Self::build(arena, capacity)
    }
}

/// The bytes of workspace for quick deringing, with up to `capacity` >= 1 edges in a record of any length.
#[unsafe(export_name = symbol!("ungibbs_quick_size"))]
pub extern "C" fn quick_size(capacity: usize) -> usize {
    workspace::size::<Quick>(capacity)
}

/// Prepares a workspace of `size` bytes for quick deringing.
#[unsafe(export_name = symbol!("ungibbs_quick_init"))]
pub unsafe extern "C" fn quick_init(workspace: *mut c_void, size: usize, capacity: usize) -> ungibbs_status {
    workspace::init::<Quick>(workspace, size, capacity)
}

/// Removes the ringing from `len` >= 32 band-limited `samples`, in place, in bounded time and without an FFT. Null
/// `options` mean one period. `report` may be null; its flags include `UNGIBBS_FLAG_CORRECTED` and
/// `UNGIBBS_FLAG_SMOOTHED`, which are no warnings.
#[unsafe(export_name = symbol!("ungibbs_quick_process"))]
pub unsafe extern "C" fn quick_process(
    workspace: *mut c_void,
    samples: *mut fN,
    len: usize,
    options: *const ungibbs_quick_options,
    report: *mut ungibbs_report_fN,
) -> ungibbs_status {
    run(|call| {
        let given = call.options(options)?;
        Error::require(given.strict <= 1, "strict", "0 or 1")?;
        let options = QuickOptions::new(ends(given.ends)?);
        let options = if given.strict == 1 { options.strict() } else { options };
        let samples = call.output(samples, len)?;
        let report = call.optional_result(report)?;
        let found = call.open::<Quick>(workspace)?.process_with(samples, &options)?;
        report.set(ungibbs_report_fN::new(found, true))
    })
}
