//! Chooses between the ideal fit and a learnt response.

use super::report::Method;
use crate::dering::Corrected;
use crate::edge::{EdgeList, Treatment};
use crate::instrument::StepResponse;
use crate::{Error, Real};

/// Two models explain the same edges if their total heights differ by less than this share.
const SAME_EDGES: f64 = 0.05;
/// A learnt response rings if it leaves the range of the step by this share of it, beyond this many deviations of its error.
const LEAST_RINGING: f64 = 0.01;
const ERROR_DEVIATIONS: f64 = 3.0;

/// A model, and what it has made of a record.
#[derive(Clone, Copy)]
pub(super) struct Candidate<T> {
    pub method: Method,
    pub corrected: Corrected<T>,
    /// The total height of the edges that it has made sharp.
    explained: T,
}

impl<T: Real> Candidate<T> {
    pub(super) fn new(method: Method, corrected: Corrected<T>, list: &EdgeList<'_, T>) -> Self {
        let sharp = list.iter().filter(|(_, treatment)| *treatment == Treatment::Sharpened);
        Self { method, corrected, explained: sharp.map(|(edge, _)| edge.height.abs()).sum() }
    }

    /// Whether no other model could do much better.
    fn is_enough(&self) -> bool {
        let summary = &self.corrected.summary;
        match self.method {
            Method::Ideal => self.corrected.is_complete,
            _ => summary.corrected && !summary.warnings.unexplained,
        }
    }

    fn beats(&self, other: &Self) -> bool {
        let margin = T::of(SAME_EDGES) * self.explained.max(other.explained);
        if (self.explained - other.explained).abs() > margin {
            self.explained > other.explained
        } else if self.explained > T::ZERO {
            self.corrected.summary.misfit < other.corrected.summary.misfit
        } else {
            // Such a response measures the edges better than the samples alone do.
            self.method == Method::NoRinging && !other.corrected.summary.corrected
        }
    }
}

/// Which model is tried first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    IdealFirst,
    LearntFirst,
}

/// The better of the `ideal` fit and a `learnt` response, if there is one. Each is tried at most once, and the second in the
/// `order` only if the first is not enough.
pub(super) fn choose<T: Real>(
    order: Order,
    ideal: &mut dyn FnMut() -> Result<Candidate<T>, Error>,
    learnt: &mut dyn FnMut() -> Option<Candidate<T>>,
) -> Result<Candidate<T>, Error> {
    let early = if order == Order::LearntFirst { learnt() } else { None };
    if let Some(learnt) = early.filter(Candidate::is_enough) {
        return Ok(learnt);
    }
    let ideal = ideal()?;
    if ideal.is_enough() {
        return Ok(ideal);
    }
    let learnt = if order == Order::LearntFirst { early } else { learnt() };
    Ok(learnt.filter(|learnt| learnt.beats(&ideal)).unwrap_or(ideal))
}

/// Whether a learnt `response` rings.
pub(super) fn rings<T: Real>(response: StepResponse<'_, T>) -> bool {
    let least = T::of(LEAST_RINGING) + T::of(ERROR_DEVIATIONS) * response.uncertainty();
    response.overshoot().max(response.preshoot()) > least
}
