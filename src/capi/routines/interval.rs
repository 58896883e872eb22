//! Deringing on a Chebyshev or Legendre series.

use super::dering::ungibbs_report_fN;
use super::prelude::*;
use crate::dering::{IntervalDeringIn, IntervalOptions};

type IntervalDering = IntervalDeringIn<fN, Lent, Lent>;

impl Object for IntervalDering {
    const TAG: u32 = tag::<fN>(*b"int");
    type Shape = (usize, usize);

    fn build_in(arena: &mut Arena, (len, capacity): Self::Shape) -> Result<Self, Error> {
        Self::build(arena, len, capacity)
    }
}

/// Facts about a polynomial series, for deringing.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_interval_options_fN {
    /// The size of this struct.
    pub size: usize,
    /// `UNGIBBS_BAND_LIMITED` if the series was cut off, or `UNGIBBS_POINTS` for the function's own values.
    pub data: u32,
    /// Stops each search for edges after about the work of this many FFTs of twice the length; 0 is the default.
    pub work_limit: u32,
}

impl ungibbs_interval_options_fN {
    fn read(self, basis: u32) -> Result<IntervalOptions<fN>, Refusal> {
        let options = IntervalOptions::new(data(self.data)?, polynomials(basis)?);
        Ok(unless_zero(options, self.work_limit, IntervalOptions::work_limit))
    }
}

/// The bytes of workspace for deringing on a polynomial series of `len` >= 8 modes, with up to `capacity` >= 1 edges.
#[unsafe(export_name = symbol!("ungibbs_interval_size"))]
pub extern "C" fn interval_size(len: usize, capacity: usize) -> usize {
    workspace::size::<IntervalDering>((len, capacity))
}

/// Prepares a workspace of `size` bytes for deringing on a polynomial series.
#[unsafe(export_name = symbol!("ungibbs_interval_init"))]
pub unsafe extern "C" fn interval_init(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    capacity: usize,
) -> ungibbs_status {
    workspace::init::<IntervalDering>(workspace, size, (len, capacity))
}

/// Finds the jumps of a series in the `basis` `UNGIBBS_CHEBYSHEV` or `UNGIBBS_LEGENDRE`, and writes its `output`
/// without ringing at `count` `positions` in [-1, 1]. `report` may be null.
#[unsafe(export_name = symbol!("ungibbs_interval_process_modes"))]
pub unsafe extern "C" fn interval_process_modes(
    workspace: *mut c_void,
    basis: u32,
    modes: *const fN,
    len: usize,
    options: *const ungibbs_interval_options_fN,
    positions: *const fN,
    count: usize,
    output: *mut fN,
    report: *mut ungibbs_report_fN,
) -> ungibbs_status {
    run(|call| {
        let (modes, positions) = (call.input(modes, len)?, call.input(positions, count)?);
        let (output, report) = (call.output(output, count)?, call.optional_result(report)?);
        let options = call.options(options)?.read(basis)?;
        let curve = call.open::<IntervalDering>(workspace)?.process_modes(modes, &options)?;
        sample(&|x| curve.evaluate(x), positions, output)?;
        report.set(ungibbs_report_fN::new(curve.report(), false))
    })
}

/// The same from `values` at the Lobatto nodes of the basis.
#[unsafe(export_name = symbol!("ungibbs_interval_process_values"))]
pub unsafe extern "C" fn interval_process_values(
    workspace: *mut c_void,
    basis: u32,

    values: *const fN,
    len: usize,
    options: *const ungibbs_interval_options_fN,
    positions: *const fN,
    count: usize,
    output: *mut fN,
    report: *mut ungibbs_report_fN,
) -> ungibbs_status {
    run(|call| {
        let (values, positions) = (call.input(values, len)?, call.input(positions, count)?);
        let (output, report) = (call.output(output, count)?, call.optional_result(report)?);
        let options = call.options(options)?.read(basis)?;
        let curve = call.open::<IntervalDering>(workspace)?.process_values(values, &options)?;
        sample(&|x| curve.evaluate(x), positions, output)?;
        report.set(ungibbs_report_fN::new(curve.report(), false))
    })
}
