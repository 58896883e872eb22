//! Chooses between the ideal fit and a learnt response.

use super::report::Method;
use crate::dering::Corrected;
use crate::edge::{EdgeList, Treatment};
use crate::{Error, Real};

/// A model, and what it has made of a record.
#[derive(Clone, Copy)]
pub(super) struct Candidate<T> {
    pub method: Method,
    pub corrected: Corrected<T>,
    /// The number of edges that it has made sharp.
    explained: usize,
}

impl<T: Real> Candidate<T> {
    pub(super) fn new(method: Method, corrected: Corrected<T>, list: &EdgeList<'_, T>) -> Self {
        let sharp = list.iter().filter(|(_, treatment)| *treatment == Treatment::Sharpened);
        Self { method, corrected, explained: sharp.count() }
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
        if self.explained != other.explained {
            self.explained > other.explained
        } else if self.explained > 0 {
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
