//! The one rule by which a model, ideal or learnt, may correct an edge, and the bound on that correction.
//!
//! A model *explains* an edge if, beyond the noise, it leaves a small share of the ringing that it removes. Whatever it does
//! not explain is left to the fallback, so there is no partial credit.

use super::Bounds;
use crate::Real;

/// The squares that a model leaves round an edge, beyond the noise, may add up to this share of those of the ringing.
const LEFT_SHARE: f64 = 0.01;
/// The squares of an ideal filter's ringing round a step of 1 add up to 0.02, for the mean place between two samples. If the
/// filter is another, an ideal fit's other terms take up nine tenths of the error, so it is held to a tenth of that.
pub(crate) const IDEAL_RINGING: f64 = 0.002;
/// Noise under this share of an edge's size needs no proof that it is noise. Filters that are not ideal leave more.
const PRECISE: f64 = 3.5e-3;
/// The explained edges must have this many times the size of the others. Another filter can imitate an ideal one at one
/// edge, but all edges have passed the same filter.
const MAJORITY: f64 = 2.0;
/// With fewer samples than this for each edge, no stretch is far enough from them to show the noise alone.
const SAMPLES_FOR_NOISE: usize = 40;
/// What passes for noise above this share of the samples' span is more often the texture of a signal, or a tone.
const MOST_NOISE: f64 = 1.0 / 60.0;
/// The samples of a pulse that is two samples wide can be lower than it by this share of their span.
const LOWERED_PULSE: f64 = 0.05;
/// No corrected sample leaves the range of the input by more than this share of it.
pub(crate) const LARGEST_MARGIN: f64 = 0.25;

/// Whether a model explains an edge, if it leaves squares that add up to `left`, and removes those of the `ringing`.
pub(crate) fn explains<T: Real>(left: T, ringing: T) -> bool {
    left <= T::of(LEFT_SHARE) * ringing
}

/// Whether edges of the total size `explained` outvote the `others`.
pub(crate) fn has_majority<T: Real>(explained: T, others: T) -> bool {
    explained > T::of(MAJORITY) * others
}

/// Whether `count` edges leave no stretch of `len` samples in which to measure the noise.
pub(crate) fn is_crowded(count: usize, len: usize) -> bool {
    count * SAMPLES_FOR_NOISE > len
}

/// Whether what has been measured as `noise`, in samples of this `span`, is low enough to be believed.
pub(crate) fn is_low<T: Real>(noise: T, span: T) -> bool {
    noise < T::of(MOST_NOISE) * span
}

/// Whether what passes for `noise` is so small beside an edge of this `size` that it does not matter what it is.
pub(crate) fn is_precise<T: Real>(noise: T, size: T) -> bool {
    noise < T::of(PRECISE) * size
}

/// The range that an ideal fit's output stays in, for an input within these `bounds`.
///
/// The filter cuts the tip off a ramp that ends in an edge, so a sample may go past the bounds by the `steepness`: what the
/// steepest side rises in one sample. It also lowers a narrow pulse or a crest beside an edge, which a fit may undo only if it
/// `is_complete`.
pub(crate) fn allowed_range<T: Real>(bounds: Bounds<T>, steepness: T, is_complete: bool) -> Bounds<T> {
    let lowered = if is_complete { T::of(LOWERED_PULSE) * bounds.span() } else { T::ZERO };
    bounds.widened((T::of(LARGEST_MARGIN) * bounds.span()).min(steepness + lowered))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_may_leave_a_tenth_of_the_amplitude_of_the_ringing() {
        assert!(explains(0.09_f64.powi(2), 1.0) && !explains(0.11_f64.powi(2), 1.0));
    }

    #[test]
    fn one_explained_edge_does_not_outvote_its_equal() {
        assert!(!has_majority(1.0, 1.0) && has_majority(3.0, 1.0) && !has_majority(0.0, 0.0));
    }

    #[test]
    fn only_a_complete_fit_may_raise_a_level_side_and_none_goes_past_a_quarter() {
        let bounds = Bounds::of(&[0.0, 2.0]);
        assert_eq!(allowed_range(bounds, 0.0, false).hold(9.0), 2.0);
        assert_eq!(allowed_range(bounds, 0.125, false).hold(-9.0), -0.125);
        assert_eq!(allowed_range(bounds, 0.0, true).hold(9.0), 2.1);
        assert_eq!(allowed_range(bounds, 7.0, true).hold(9.0), 2.5);
    }
}
