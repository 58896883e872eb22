//! What a [`Restorer`](super::Restorer) found.

use super::learner::LearnError;
use super::response::StepResponse;
use crate::dering::{Report, Warnings};
use crate::{Edge, Real};

/// Which model explained a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Method {
    /// That of [`Dering`](crate::Dering), which corrects the edges that it explains and leaves the rest.
    Ideal,
    /// A response that was learnt, and does not ring. It served to measure the edges; the samples are as they came.
    NoRinging,
    /// A response that was learnt.
    Learnt,
    /// The [response in the options](super::RestorerOptions::step_response).
    Known,
    /// None: the ideal fit took the signal's own swings for edges in noise. The samples are as they came.
    Untreated,
}

/// A report without its edges and its response.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Summary<T> {
    pub method: Method,
    pub count: usize,
    pub noise: T,
    pub misfit: T,
    pub learn_error: Option<LearnError>,
    pub warnings: Warnings,
}

impl<T: Real> Summary<T> {
    pub(super) const NONE: Self = Self {
        method: Method::Ideal,
        count: 0,
        noise: T::ZERO,
        misfit: T::ZERO,
        learn_error: None,
        warnings: Warnings::NONE,
    };

    pub(super) fn of(report: &Report<'_, T>) -> Self {
        Self {
            count: report.edges().len(),
            noise: report.noise(),
            misfit: report.misfit(),
            warnings: report.warnings(),
            ..Self::NONE
        }
    }

    /// That of a stream, after one more `block`.
    pub(super) fn and(self, block: Self) -> Self {
        Self {
            method: if matches!(self.method, Method::Learnt)
                || matches!(block.method, Method::Ideal | Method::Untreated)
            {
                self.method
            } else {
                block.method
            },
            count: 0,
            warnings: self.warnings.or(block.warnings),
            ..block
        }
    }
}

/// The edges of a record, its front end, and how far to trust them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RestorerReport<'a, T> {
    pub(super) edges: &'a [Edge<T>],
    pub(super) learnt: Option<StepResponse<'a, T>>,
    pub(super) summary: Summary<T>,
}

impl<'a, T: Real> RestorerReport<'a, T> {
    #[cfg(feature = "capi")]
    pub(crate) fn warnings(&self) -> Warnings {
        self.summary.warnings
    }

    /// The edges, from left to right: those that were corrected, and those that are too weak or were not explained.
    pub fn edges(&self) -> &'a [Edge<T>] {
        self.edges
    }

    /// The model that was used.
    pub fn method(&self) -> Method {
        self.summary.method
    }

    /// The response that was learnt, if it was used.
    pub fn learnt(&self) -> Option<StepResponse<'a, T>> {
        self.learnt.filter(|_| matches!(self.summary.method, Method::Learnt | Method::NoRinging))
    }

    /// Why no response was learnt, if that was tried and failed.
    pub fn learn_error(&self) -> Option<LearnError> {
        self.summary.learn_error
    }

    /// The deviation of the noise in a sample.
    pub fn noise(&self) -> T {
        self.summary.noise
    }

    /// The deviation of what the model leaves unexplained round the edges. It is near the noise if the model fits.
    pub fn misfit(&self) -> T {
        self.summary.misfit
    }

    /// As [`Report::too_close`].
    pub fn too_close(&self) -> bool {
        self.summary.warnings.too_close
    }

    /// Whether the edges exceeded the capacity.
    pub fn too_many(&self) -> bool {
        self.summary.warnings.too_many
    }

    /// As [`Report::cut_short`].
    pub fn cut_short(&self) -> bool {
        self.summary.warnings.cut_short
    }

    /// Whether some edge was left as it came, because the model does not explain how it rings.
    pub fn unexplained(&self) -> bool {
        self.summary.warnings.unexplained
    }
}
