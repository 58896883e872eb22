//! The empirical constants that the fit of a record, the learner and the tracker have in common.

/// A peak in the differences is tried as an edge if it implies this many deviations of the noise: five of its own.
pub(super) const CANDIDATE: f64 = 7.0;
/// An edge is corrected from this many deviations of the noise. Below, its ringing is lost in the noise, and the steps
/// of a coarse converter would pass.
pub(super) const CORRECTED: f64 = 14.0;
/// A peak within a table's length of an edge must have this share of its height; less may be that edge's misfit.
pub(super) const SIDE_LOBE: f64 = 0.04;
/// The same, until that edge has been fitted. A parabola places it to a tenth of a sample, which leaves up to 0.15.
pub(super) const FIRST_SIDE_LOBE: f64 = 0.2;
/// Edges are at least this many samples apart, or their fits have no samples to spare.
pub(super) const SPACING: f64 = 2.25;
/// A run of edges counts only from one with this many quiet samples on a side. Without that it may be a tone, which is
/// all that a filter leaves of a fast square wave.
pub(super) const ANCHOR: i32 = 8;

/// A fit takes the slope of each side if both have this many samples.
pub(super) const SLOPED: i32 = 7;
/// The samples on each side in a wide fit, which has the least noise.
pub(super) const WIDE: i32 = 24;
/// The samples on each side in a narrow fit, which keeps clear of other features.
pub(super) const NARROW: i32 = 9;

/// Tables that this library makes run on for at least this many samples after the edge: what a tracker waits for.
pub(super) const LEAST_TAIL: usize = 30;
/// The ends of a table are cut where the response stays this close to 0 or 1.
pub(super) const SETTLED: f64 = 1.5e-4;
/// The error of a spline with two knots a sample, for a filter that is flat up to Nyquist.
pub(super) const SPLINE_ERROR: f64 = 3e-4;
/// A response whose error is above this share of a step is not worth having.
pub(super) const LARGEST_UNCERTAINTY: f64 = 0.02;

/// The fewest edges to learn from: with three, two can outvote the third.
pub(super) const LEAST_EDGES: usize = 3;
/// The samples before and after the edge that learning starts with; enough for converters' filters.
pub(super) const FIRST_SPAN: (usize, usize) = (22, 30);
/// The samples that are kept beyond each end of the table, to show the level there.
pub(super) const MARGIN: i32 = 14;
