//! What was found in an image.

/// Whether an image rings, and its band.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ImageReport {
    pub(super) finding: Finding,
    pub(super) band: [usize; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Finding {
    NoEdges,
    NoRinging,
    Ringing,
}

impl ImageReport {
    /// Whether the image rings, and so was treated or, after a survey, is to be. If not, it is as it came, bit for bit.
    pub fn rings(&self) -> bool {
        self.finding == Finding::Ringing
    }

    /// Whether edges stand out of the noise. An image that has some is left alone only if its band has no sharp end.
    pub fn has_edges(&self) -> bool {
        self.finding != Finding::NoEdges
    }

    /// The number of modes along a row and along a column. It is below the number of pixels on a zero-filled axis,
    /// where an odd number is found to within one.
    pub fn band(&self) -> [usize; 2] {
        self.band
    }
}
