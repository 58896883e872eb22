//! What a [`Restorer`](crate::instrument::Restorer) found.

use crate::dering::{Report, Treatment};
use crate::edge::survey::swings::Remains;
use crate::instrument::learn::LearnError;
use crate::instrument::response::StepResponse;
use crate::{Edge, Real};

/// Which model explained a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Method {
    /// That of [`Dering`](crate::Dering), which corrects the edges that it explains; or there was nothing to explain. Cell
    /// averages always report this method.
    Ideal,
    /// A response that was learnt. It does not ring, and nor does the output. It served to measure the edges, and corrected none.
    NoRinging,
    /// A response that was learnt.
    Learnt,
    /// The [response in the options](crate::instrument::RestorerOptions::step_response).
    Known,
    /// None, though the record rings. Unless the fallback has acted, the samples are as they came.
    Untreated,
}

/// What a report says of the front end.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct FrontEnd {
    pub method: Method,
    pub learn_error: Option<LearnError>,
}

impl Method {
    /// The method to report: `Untreated` if the `record` rings, and nothing has corrected or converted it.
    pub(super) fn as_shown_by<T: Real>(self, record: &Report<'_, T>) -> Self {
        match self {
            Self::Known => self,
            _ if record.summary.converted => self,
            Self::Learnt if record.corrected() => self,
            _ if record.corrected() => Self::Ideal,
            _ if record.unexplained() || record.smoothed() => Self::Untreated,
            _ => self,
        }
    }
}

impl FrontEnd {
    pub(super) const NONE: Self = Self { method: Method::Ideal, learn_error: None };
}

/// The edges of a record, its front end, and how far to trust them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RestorerReport<'a, T> {
    pub(super) record: Report<'a, T>,
    pub(super) learnt: Option<StepResponse<'a, T>>,
    pub(super) front_end: FrontEnd,
    pub(super) remains: Remains<T>,
}

impl<'a, T: Real> RestorerReport<'a, T> {
    #[cfg(feature = "capi")]
    pub(crate) fn record(&self) -> Report<'a, T> {
        self.record
    }

    /// The edges, from left to right: those that were corrected, and those that are too weak or were not explained.
    pub fn edges(&self) -> &'a [Edge<T>] {
        self.record.edges()
    }

    /// What was done to each of the [`edges`](Self::edges).
    pub fn treatments(&self) -> &'a [Treatment] {
        self.record.treatments()
    }

    /// As [`Report::corrected`].
    pub fn corrected(&self) -> bool {
        self.record.corrected()
    }

    /// As [`Report::smoothed`].
    pub fn smoothed(&self) -> bool {
        self.record.smoothed()
    }

    /// The model that was used.
    pub fn method(&self) -> Method {
        self.front_end.method
    }

    /// The response that was learnt, if it was used.
    pub fn learnt(&self) -> Option<StepResponse<'a, T>> {
        self.learnt.filter(|_| matches!(self.front_end.method, Method::Learnt | Method::NoRinging))
    }

    /// Why no response was learnt, if that was tried and failed.
    pub fn learn_error(&self) -> Option<LearnError> {
        self.front_end.learn_error
    }

    /// The deviation of the noise in a sample.
    pub fn noise(&self) -> T {
        self.record.noise()
    }

    /// The deviation of what the model leaves unexplained round the edges. It is near the noise if the model fits.
    pub fn misfit(&self) -> T {
        self.record.misfit()
    }

    /// How far the output still overshoots, as a share of the edge that does so most; or 0 if it does not ring. Ringing with a
    /// period of tens of samples is a circuit's own, and stays.
    pub fn overshoot(&self) -> T {
        self.remains.overshoot
    }

    /// The period of that ringing in samples of the input, if it could be measured.
    pub fn ringing_period(&self) -> Option<T> {
        Some(self.remains.period).filter(|&period| period > T::ZERO)
    }

    /// Whether some large edge is not among the [`edges`](Self::edges): it is too slow, or its levels cannot be seen.
    pub fn has_unlisted(&self) -> bool {
        self.remains.has_unlisted
    }

    /// As [`Report::too_close`].
    pub fn too_close(&self) -> bool {
        self.record.too_close()
    }

    /// Whether the edges exceeded the capacity.
    pub fn too_many(&self) -> bool {
        self.record.too_many()
    }

    /// As [`Report::cut_short`].
    pub fn cut_short(&self) -> bool {
        self.record.cut_short()
    }

    /// As [`Report::unexplained`]. It is true whenever there is an [`overshoot`](Self::overshoot).
    pub fn unexplained(&self) -> bool {
        self.record.unexplained()
    }
}
