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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dering::Summary;

    fn candidate(method: Method, explained: usize, misfit: f64, is_complete: bool) -> Candidate<f64> {
        let mut summary = Summary { misfit, corrected: explained > 0, ..Summary::NONE };
        summary.warnings.unexplained = !is_complete;
        Candidate {
            method,
            corrected: Corrected { summary, is_complete, survey_passes: 0, has_refused: false },
            explained,
        }
    }

    #[test]
    fn a_model_that_is_enough_spares_the_other() {
        let ideal = candidate(Method::Ideal, 2, 1.0, true);
        let learnt = candidate(Method::Learnt, 2, 1.0, true);
        let first = choose(Order::IdealFirst, &mut || Ok(ideal), &mut || panic!("learnt"));
        let second = choose(Order::LearntFirst, &mut || panic!("fitted"), &mut || Some(learnt));
        assert_eq!((first.unwrap().method, second.unwrap().method), (Method::Ideal, Method::Learnt));
    }

    #[test]
    fn more_edges_win_and_then_less_misfit() {
        let ideal = candidate(Method::Ideal, 3, 1.0, false);
        for (explained, misfit, winner) in
            [(4, 2.0, Method::Learnt), (2, 0.1, Method::Ideal), (3, 0.5, Method::Learnt), (3, 2.0, Method::Ideal)]
        {
            let learnt = candidate(Method::Learnt, explained, misfit, false);
            assert_eq!(choose(Order::IdealFirst, &mut || Ok(ideal), &mut || Some(learnt)).unwrap().method, winner);
        }
    }
}
