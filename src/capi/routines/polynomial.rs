//! Chebyshev and Legendre series.

use super::prelude::*;
use crate::slices::check_len;
use crate::transform::{ChebyshevIn, LegendreIn};

type Chebyshev = ChebyshevIn<fN, Lent>;
type Legendre = LegendreIn<fN, Lent>;

impl Object for Chebyshev {
    const TAG: u32 = tag::<fN>(*b"che");
    type Shape = usize;

    fn build_in(arena: &mut Arena, len: usize) -> Result<Self, Error> {
        Self::build(arena, len)
    }
}

impl Object for Legendre {
    const TAG: u32 = tag::<fN>(*b"leg");
    type Shape = usize;

    fn build_in(arena: &mut Arena, len: usize) -> Result<Self, Error> {
        Self::build(arena, len)
    }
}

/// The `value` at `x` in [-1, 1] of a series in the `basis` `UNGIBBS_CHEBYSHEV` or `UNGIBBS_LEGENDRE`.
#[unsafe(export_name = symbol!("ungibbs_basis_evaluate"))]
pub unsafe extern "C" fn basis_evaluate(
    basis: u32,
    modes: *const fN,
    len: usize,
    x: fN,
    value: *mut fN,
) -> ungibbs_status {
    run(|call| {
        let (modes, value) = (call.input(modes, len)?, call.result(value)?);
        value.set(polynomials(basis)?.evaluate(modes, x)?)
    })
}

/// Replaces the `modes` of such a series by those of its derivative.
#[unsafe(export_name = symbol!("ungibbs_basis_differentiate"))]
pub unsafe extern "C" fn basis_differentiate(basis: u32, modes: *mut fN, len: usize) -> ungibbs_status {
    run(|call| Ok(polynomials(basis)?.differentiate(call.output(modes, len)?)?))
}

/// The bytes of workspace for the Chebyshev transform of `len` >= 2 points. It costs an FFT of 2 (len - 1).
#[unsafe(export_name = symbol!("ungibbs_chebyshev_size"))]
pub extern "C" fn chebyshev_size(len: usize) -> usize {
    workspace::size::<Chebyshev>(len)
}

/// Prepares a workspace of `size` bytes for the Chebyshev transform.
#[unsafe(export_name = symbol!("ungibbs_chebyshev_init"))]
pub unsafe extern "C" fn chebyshev_init(workspace: *mut c_void, size: usize, len: usize) -> ungibbs_status {
    workspace::init::<Chebyshev>(workspace, size, len)
}

/// Writes the Chebyshev-Lobatto `nodes`, from -1 up to 1.
#[unsafe(export_name = symbol!("ungibbs_chebyshev_nodes"))]
pub unsafe extern "C" fn chebyshev_nodes(workspace: *mut c_void, nodes: *mut fN, len: usize) -> ungibbs_status {
    run(|call| {
        let (nodes, transform) = (call.output(nodes, len)?, call.open::<Chebyshev>(workspace)?);
        check_len(len, transform.len())?;
        nodes.iter_mut().zip(transform.nodes()).for_each(|(slot, node)| *slot = node);
        Ok(())
    })
}

/// From `values` at those nodes to the `modes` of degree 0 to len - 1.
#[unsafe(export_name = symbol!("ungibbs_chebyshev_forward"))]
pub unsafe extern "C" fn chebyshev_forward(
    workspace: *mut c_void,
    values: *const fN,
    len: usize,
    modes: *mut fN,
) -> ungibbs_status {
    run(|call| Ok(call.open::<Chebyshev>(workspace)?.forward(call.input(values, len)?, call.output(modes, len)?)?))
}

/// From `modes` to `values` at those nodes.
#[unsafe(export_name = symbol!("ungibbs_chebyshev_inverse"))]
pub unsafe extern "C" fn chebyshev_inverse(
    workspace: *mut c_void,
    modes: *const fN,
    len: usize,
    values: *mut fN,
) -> ungibbs_status {
    run(|call| Ok(call.open::<Chebyshev>(workspace)?.inverse(call.input(modes, len)?, call.output(values, len)?)?))
}

/// The bytes of workspace for the Legendre transform of `len` >= 2 points. It costs O(len^2).
#[unsafe(export_name = symbol!("ungibbs_legendre_size"))]
pub extern "C" fn legendre_size(len: usize) -> usize {
    workspace::size::<Legendre>(len)
}

/// Prepares a workspace of `size` bytes for the Legendre transform.
#[unsafe(export_name = symbol!("ungibbs_legendre_init"))]
pub unsafe extern "C" fn legendre_init(workspace: *mut c_void, size: usize, len: usize) -> ungibbs_status {
    workspace::init::<Legendre>(workspace, size, len)
}

/// Writes the Legendre-Lobatto `nodes`, from -1 up to 1.
#[unsafe(export_name = symbol!("ungibbs_legendre_nodes"))]
pub unsafe extern "C" fn legendre_nodes(workspace: *mut c_void, nodes: *mut fN, len: usize) -> ungibbs_status {
    run(|call| {
        let (nodes, transform) = (call.output(nodes, len)?, call.open::<Legendre>(workspace)?);
        check_len(len, transform.len())?;
        nodes.iter_mut().zip(transform.nodes()).for_each(|(slot, node)| *slot = node);
        Ok(())
    })
}

/// From `values` at those nodes to the `modes` of degree 0 to len - 1.
#[unsafe(export_name = symbol!("ungibbs_legendre_forward"))]
pub unsafe extern "C" fn legendre_forward(
    workspace: *mut c_void,
    values: *const fN,
    len: usize,
    modes: *mut fN,
) -> ungibbs_status {
    run(|call| Ok(call.open::<Legendre>(workspace)?.forward(call.input(values, len)?, call.output(modes, len)?)?))
}

/// From `modes` to `values` at those nodes.
#[unsafe(export_name = symbol!("ungibbs_legendre_inverse"))]
pub unsafe extern "C" fn legendre_inverse(
    workspace: *mut c_void,
    modes: *const fN,
    len: usize,
    values: *mut fN,
) -> ungibbs_status {
    run(|call| Ok(call.open::<Legendre>(workspace)?.inverse(call.input(modes, len)?, call.output(values, len)?)?))
}
