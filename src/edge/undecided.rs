//! How far from a jump a value cannot be given to one of its two sides.

use crate::Real;

/// The jump itself may lie this many deviations from its position.
const DEVIATIONS: f64 = 2.0;
/// A real edge takes time to rise, and noise hides a short rise. A sample on it would be wrong by half the jump on
/// either side. Its half-width is taken as min(`HIDDEN_RISE` · 2σ, `LONGEST_HIDDEN` samples).
const HIDDEN_RISE: f64 = 30.0;
const LONGEST_HIDDEN: f64 = 0.25;

/// The distance in samples within which values go from one side to the other, for a position with this `deviation`.
pub(crate) fn undecided_reach<T: Real>(deviation: T) -> T {
    let uncertain = T::of(DEVIATIONS) * deviation;
    (T::of(HIDDEN_RISE) * uncertain).min(T::of(LONGEST_HIDDEN)).max(uncertain)
}
