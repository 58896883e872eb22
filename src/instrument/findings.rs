//! What a [`Restorer`](super::Restorer) found.

use super::learner::Unlearnt;
use super::response::StepResponse;
use crate::dering::Report;
use crate::{Edge, Real};

/// Which model explained a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Method {
    /// That of [`Dering`](crate::Dering), which corrects the edges that it explains and leaves the rest.
    Ideal,
    /// A response that was learnt, and does not ring. It measured the edges, and the samples are as they came.
    Measured,
    /// A response that was learnt.
    Learnt,
    /// The response in the options.
    Told,
    /// None: the ideal fit took the signal's own swings for edges in noise. The samples are as they came.
    Untreated,
}

/// Findings without their edges and their response.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Summary<T> {
    pub method: Method,
    pub count: usize,
    pub noise: T,
    pub misfit: T,
    pub unlearnt: Option<Unlearnt>,
    pub too_close: bool,
    pub too_many: bool,
    pub cut_short: bool,
    pub unexplained: bool,
}

impl<T: Real> Summary<T> {
    pub(super) const NONE: Self = Self {
        method: Method::Ideal,
        count: 0,
        noise: T::ZERO,
        misfit: T::ZERO,
        unlearnt: None,
        too_close: false,
        too_many: false,
        cut_short: false,
        unexplained: false,
    };

    pub(super) fn of(report: &Report<'_, T>) -> Self {
        Self {
            count: report.edges().len(),
            noise: report.noise(),
            misfit: report.misfit(),
            too_close: report.too_close(),
            too_many: report.too_many(),
            cut_short: report.cut_short(),
            unexplained: report.unexplained(),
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
            too_close: self.too_close | block.too_close,
            too_many: self.too_many | block.too_many,
            cut_short: self.cut_short | block.cut_short,
            unexplained: self.unexplained | block.unexplained,
            ..block
        }
    }
}

/// The edges of a record, its front end, and how far to trust them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Findings<'a, T> {
    pub(super) edges: &'a [Edge<T>],
    pub(super) learnt: Option<StepResponse<'a, T>>,
    pub(super) summary: Summary<T>,
}

impl<'a, T: Real> Findings<'a, T> {
    /// The edges, from left to right: those that were corrected, and those that are too weak or were not explained.
    pub fn edges(&self) -> &'a [Edge<T>] {
        self.edges
    }

    /// The model that was used.
    pub fn method(&self) -> Method {
        self.summary.method
    }

    /// The response that was learnt, if it was used.
    pub fn response(&self) -> Option<StepResponse<'a, T>> {
        self.learnt.filter(|_| matches!(self.summary.method, Method::Learnt | Method::Measured))
    }

    /// Why no response was learnt, if that was tried and failed.
    pub fn unlearnt(&self) -> Option<Unlearnt> {
        self.summary.unlearnt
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
        self.summary.too_close
    }

    /// Whether there were more edges than there is room for.
    pub fn too_many(&self) -> bool {
        self.summary.too_many
    }

    /// As [`Report::cut_short`].
    pub fn cut_short(&self) -> bool {
        self.summary.cut_short
    }

    /// Whether some edge was left as it came, because the model does not explain how it rings.
    pub fn unexplained(&self) -> bool {
        self.summary.unexplained
    }
}
