//! The kinds of data.

use crate::Error;

/// What the numbers are, which decides what can be known about a jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Data {
    /// Samples behind a low-pass filter. They ring, and place a jump to a small fraction of a sample.
    BandLimited,
    /// Means over cells, cell i centred on i. A jump is placed inside its cell, and point values come out.
    CellAverages,
    /// Samples taken without a filter. They are right as they are, and tell only which gap a jump is in.
    Points,
}

impl Data {
    /// Whether these are point values, for a method that cannot take cell averages.
    pub(crate) fn is_points(self) -> Result<bool, Error> {
        Error::require(self != Self::CellAverages, "the data for this method", "band-limited or points")?;
        Ok(self == Self::Points)
    }
}
