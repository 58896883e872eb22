//! The sawtooth reconstruction.

use super::filter::ungibbs_filter_fN;
use super::prelude::*;
use crate::reconstruct::{SawtoothIn, SawtoothOptions};

type Sawtooth = SawtoothIn<fN, Lent>;

impl Object for Sawtooth {
    const TAG: u32 = tag::<fN>(*b"saw");
    type Shape = usize;

    fn build_in(arena: &mut Arena, len: usize) -> Result<Self, Error> {
        Self::build(arena, len)
    }
}

/// What the series of a sawtooth reconstruction is, and what is fitted to it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_sawtooth_options_fN {
    /// The size of this struct.
    pub size: usize,
    /// `UNGIBBS_BAND_LIMITED` for a truncated (Galerkin) series, or `UNGIBBS_POINTS` for one of point values.
    pub data: u32,
    /// Not 0 to fit and remove the jumps of the slope too.
    pub slope_jumps: u32,
}

impl ungibbs_sawtooth_options_fN {
    fn read(self) -> Result<SawtoothOptions, Refusal> {
        Ok(SawtoothOptions::new(data(self.data)?).slope_jumps(self.slope_jumps != 0))
    }
}

/// The bytes of workspace for the sawtooth reconstruction (Cai, Gottlieb and Shu 1989) of `len` >= 8 samples.
#[unsafe(export_name = symbol!("ungibbs_sawtooth_size"))]
pub extern "C" fn sawtooth_size(len: usize) -> usize {
    workspace::size::<Sawtooth>(len)
}

/// Prepares a workspace of `size` bytes for the sawtooth reconstruction.
#[unsafe(export_name = symbol!("ungibbs_sawtooth_init"))]
pub unsafe extern "C" fn sawtooth_init(workspace: *mut c_void, size: usize, len: usize) -> ungibbs_status {
    workspace::init::<Sawtooth>(workspace, size, len)
}

/// Finds `wanted` <= len / 4 jumps in a Fourier series. Their `count` is less only if nothing is left in the upper modes.
#[unsafe(export_name = symbol!("ungibbs_sawtooth_locate"))]
pub unsafe extern "C" fn sawtooth_locate(
    workspace: *mut c_void,
    series: *const fN,
    len: usize,
    options: *const ungibbs_sawtooth_options_fN,
    edges: *mut ungibbs_edge_fN,
    wanted: usize,
    count: *mut usize,
) -> ungibbs_status {
    run(|call| {
        let (series, options) = (call.input(series, len)?, call.options(options)?.read()?);
        let (edges, count) = (call.output(edges.cast(), wanted)?, call.result(count)?);
        count.set(call.open::<Sawtooth>(workspace)?.locate_packed(series, options, edges)?.len())
    })
}

/// Subtracts a sawtooth at each of `count` edges, filters what remains, adds the sawteeth back, and writes the `len`
/// `values`. A null `filter` is none.
#[unsafe(export_name = symbol!("ungibbs_sawtooth_reconstruct"))]
pub unsafe extern "C" fn sawtooth_reconstruct(
    workspace: *mut c_void,
    series: *const fN,
    len: usize,
    edges: *const ungibbs_edge_fN,
    count: usize,
    filter: *const ungibbs_filter_fN,
    options: *const ungibbs_sawtooth_options_fN,
    values: *mut fN,
) -> ungibbs_status {
    run(|call| {
        let (series, edges) = (call.input(series, len)?, call.input(edges.cast(), count)?);
        let (filter, options) = (call.options(filter)?, call.options(options)?.read()?);
        let (values, sawtooth) = (call.output(values, len)?, call.open::<Sawtooth>(workspace)?);
        filter.with(&mut |filter| sawtooth.reconstruct_packed(series, edges, filter, options, values).map(drop))
    })
}
