//! Filters.

use super::prelude::*;
use crate::filter::{ErfcLog, Exponential, Fejer, Filter, Lanczos, RaisedCosine, Vandeven, filter_packed};

/// A factor for each mode, as a function of eta: 0 at the mean, and 1 at the top of the band.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct ungibbs_filter_fN {
    /// The size of this struct.
    pub size: usize,
    /// For `UNGIBBS_FILTER_CUSTOM`: the factor at `eta`. It is asked more than once, and must give the same answer.
    pub factor: Option<unsafe extern "C" fn(context: *mut c_void, eta: fN) -> fN>,
    /// Passed to `factor`.
    pub context: *mut c_void,
    /// At least 1, and a whole number for the exponential and Vandeven filters. The others but erfc-log have none.
    pub order: fN,
    /// For the exponential filter: the modes up to this eta, in [0, 1), are left alone.
    pub cutoff: fN,
    /// For the exponential filter: the top mode is multiplied by exp(-strength). 0 takes it to the rounding error.
    pub strength: fN,
    /// One of the `UNGIBBS_FILTER_` constants.
    pub kind: u32,
}

impl ungibbs_filter_fN {
    /// Does `work` with the filter that this describes.
    pub(super) unsafe fn with(self, work: &mut dyn FnMut(&dyn Filter<fN>) -> Result<(), Error>) -> Result<(), Refusal> {
        let whole = || {
            Error::require(self.order as u32 as fN == self.order, "order", "a whole number").map(|()| self.order as u32)
        };
        Ok(match self.kind {
            UNGIBBS_FILTER_NONE => work(&|_| 1.0),
            UNGIBBS_FILTER_EXPONENTIAL => {
                work(&unless_zero(Exponential::new(whole()?).cutoff(self.cutoff), self.strength, Exponential::strength))
            }
            UNGIBBS_FILTER_VANDEVEN => work(&Vandeven::new(whole()?)),
            UNGIBBS_FILTER_ERFC_LOG => work(&ErfcLog::new(self.order)),
            UNGIBBS_FILTER_RAISED_COSINE => work(&RaisedCosine),
            UNGIBBS_FILTER_LANCZOS => work(&Lanczos),
            UNGIBBS_FILTER_FEJER => work(&Fejer),
            UNGIBBS_FILTER_CUSTOM => {
                let factor = self.factor.ok_or(Refusal(UNGIBBS_NULL))?;
                work(&|eta| factor(self.context, eta))
            }
            _ => return Err(parameter("kind", "one of its constants")),
        }?)
    }
}

/// Filters the `len` coefficients of a Chebyshev, Legendre or other polynomial series, with eta = k / (len - 1).
#[unsafe(export_name = symbol!("ungibbs_filter_apply"))]
pub unsafe extern "C" fn filter_apply(modes: *mut fN, len: usize, filter: *const ungibbs_filter_fN) -> ungibbs_status {
    run(|call| {
        require(!filter.is_null(), UNGIBBS_NULL)?;
        let (filter, modes) = (call.options(filter)?, call.output(modes, len)?);
        filter.with(&mut |filter| Filter::apply(&filter, modes))
    })
}

/// Filters a Fourier series, with eta = 2 k / len.
#[unsafe(export_name = symbol!("ungibbs_filter_apply_fourier"))]
pub unsafe extern "C" fn filter_apply_fourier(
    series: *mut fN,
    len: usize,
    filter: *const ungibbs_filter_fN,
) -> ungibbs_status {
    run(|call| {
        require(!filter.is_null(), UNGIBBS_NULL)?;
        let (filter, series) = (call.options(filter)?, call.output(series, len)?);
        filter.with(&mut |filter| filter_packed(filter, series))
    })
}
