//! Sharpening a solver's output.

use super::prelude::*;
use crate::reconstruct::{Grid, SharpenerIn};
use crate::transform::Domain;

type Sharpener = SharpenerIn<fN, Lent, Lent>;

impl Object for Sharpener {
    const TAG: u32 = tag::<fN>(*b"shp");
    type Shape = (usize, usize);

    fn build_in(arena: &mut Arena, (len, capacity): Self::Shape) -> Result<Self, Error> {
        Self::build(arena, len, capacity)
    }
}

/// Where the values to be sharpened lie. By default they are even samples of one period.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_grid_fN {
    /// The size of this struct.
    pub size: usize,
    /// The left end of an interval. With `right` 0 too, it is [-1, 1].
    pub left: fN,
    /// Its right end.
    pub right: fN,
    /// The parameter of Kosloff and Tal-Ezer's map, below 1.
    pub gamma: fN,
    /// Not 0 for the ascending Lobatto nodes of an interval.
    pub interval: u32,
    /// For an interval: `UNGIBBS_CHEBYSHEV` or `UNGIBBS_LEGENDRE`.
    pub basis: u32,
}

impl ungibbs_grid_fN {
    fn read(self) -> Result<Grid<fN>, Refusal> {
        let ends =
            if self.left == 0.0 && self.right == 0.0 { Domain::STANDARD } else { Domain::new(self.left, self.right) };
        Error::require(self.interval != 0 || self.basis == 0, "basis", "0 on a period")?;
        let grid = if self.interval == 0 { Grid::periodic() } else { Grid::lobatto(polynomials(self.basis)?) };
        Ok(grid.domain(ends.mapped(self.gamma)))
    }
}

/// What sharpening has found.
#[repr(C)]
pub struct ungibbs_sharpening_fN {
    /// The fronts that ring, in ascending order. They lie in the workspace, until its next use.
    pub edges: *const ungibbs_edge_fN,
    /// Their number.
    pub count: usize,
    /// `UNGIBBS_FLAG_TOO_MANY`, or 0.
    pub flags: u32,
}

/// The bytes of workspace for sharpening `len` values, from 4 to 4096, with up to `capacity` edges.
#[unsafe(export_name = symbol!("ungibbs_sharpener_size"))]
pub extern "C" fn sharpener_size(len: usize, capacity: usize) -> usize {
    workspace::size::<Sharpener>((len, capacity))
}

/// Prepares a workspace of `size` bytes for sharpening.
#[unsafe(export_name = symbol!("ungibbs_sharpener_init"))]
pub unsafe extern "C" fn sharpener_init(
    workspace: *mut c_void,
    size: usize,
    len: usize,
    capacity: usize,
) -> ungibbs_status {
    workspace::init::<Sharpener>(workspace, size, (len, capacity))
}

/// Takes the ringing out of a spectral solver's `values` on a `grid`, and writes the `output` at `count` `positions`:
/// samples on a period, and x on an interval. Null `positions` are the `len` nodes. `found` may be null.
#[unsafe(export_name = symbol!("ungibbs_sharpener_process"))]
pub unsafe extern "C" fn sharpener_process(
    workspace: *mut c_void,
    values: *const fN,
    len: usize,
    grid: *const ungibbs_grid_fN,
    positions: *const fN,
    count: usize,
    output: *mut fN,
    found: *mut ungibbs_sharpening_fN,
) -> ungibbs_status {
    run(|call| {
        let (values, grid, output) =
            (call.input(values, len)?, call.options(grid)?.read()?, call.output(output, count)?);
        let positions = if positions.is_null() { None } else { Some(call.input(positions, count)?) };
        require(positions.is_some() || count == len, UNGIBBS_WRONG_LENGTH)?;
        let found = call.optional_result(found)?;
        let sharp = call.open::<Sharpener>(workspace)?.sharpen(values, &grid)?;
        match positions {
            Some(positions) => sample(&|position| sharp.evaluate(position), positions, output)?,
            None => crate::slices::copy(sharp.values(), output),
        }
        let (edges, flags) = (sharp.edges(), u32::from(sharp.too_many()) * UNGIBBS_FLAG_TOO_MANY);
        found.set(ungibbs_sharpening_fN { edges: edges.as_ptr().cast(), count: edges.len(), flags })
    })
}
