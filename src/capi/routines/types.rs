//! The twins of `Complex` and `Edge`, which have the same layout, and helpers of several routines.

use super::prelude::*;
use crate::transform::Series;

/// A complex number, laid out as C99's and C++'s are.
#[repr(C)]
pub struct ungibbs_complex_fN {
    pub re: fN,
    pub im: fN,
}

/// A jump in a signal.
#[repr(C)]
pub struct ungibbs_edge_fN {
    /// In samples, with sample i at i; or x in [-1, 1] for a polynomial basis.
    pub position: fN,
    /// The right limit minus the left limit, in the signal's unit.
    pub height: fN,
    /// One standard deviation of `position`; 0 where the method gives no estimate.
    pub position_uncertainty: fN,
    /// One standard deviation of `height`; 0 where the method gives no estimate.
    pub height_uncertainty: fN,
}

const _: () = assert!(size_of::<ungibbs_edge_fN>() == size_of::<Edge<fN>>());

impl From<Edge<fN>> for ungibbs_edge_fN {
    fn from(Edge { position, height, position_uncertainty, height_uncertainty }: Edge<fN>) -> Self {
        Self { position, height, position_uncertainty, height_uncertainty }
    }
}

/// Applies a builder method, unless the field of the options is 0, which stands for the default.
pub(super) fn unless_zero<B, X: PartialEq + Default>(builder: B, field: X, set: impl FnOnce(B, X) -> B) -> B {
    if field == X::default() { builder } else { set(builder, field) }
}

/// Writes the `curve` at each of `positions`, or nothing if it refuses any. That takes two passes.
pub(super) fn sample(
    curve: &dyn Fn(fN) -> Result<fN, Error>,
    positions: &[fN],
    values: &mut [fN],
) -> Result<(), Refusal> {
    positions.iter().try_for_each(|&position| curve(position).map(drop))?;
    for (value, &position) in values.iter_mut().zip(positions) {
        *value = curve(position)?;
    }
    Ok(())
}

/// The `modes` as a series in the basis that the code names.
pub(super) fn series_in(basis: u32, modes: &[fN]) -> Result<Series<'_, fN>, Refusal> {
    Ok(if basis == UNGIBBS_FOURIER { Series::packed(modes) } else { Series::polynomial(polynomials(basis)?, modes) })
}
