//! What the caller knows about an image.

use super::tuning::MOST_ZOOM;
use crate::Error;

/// Facts about an image. None of them is a setting to tune.
///
/// ```
/// use ungibbs::image::{ImageDering, ImageOptions};
///
/// // A magnitude that was acquired at 16 by 12 and zero-filled.
/// let options = ImageOptions::new().magnitude(true).band([16, 12]);
/// let report = ImageDering::<f32, 32, 24>::new().process_with(&mut [1.0; 32 * 24], &options)?;
/// assert_eq!(report.band(), [16, 12]);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ImageOptions {
    pub(super) magnitude: bool,
    pub(super) band: Option<[usize; 2]>,
    pub(super) centred: bool,
}

impl ImageOptions {
    /// Signed or complex values, whose band is found from the data.
    pub const fn new() -> Self {
        Self { magnitude: false, band: None, centred: false }
    }

    /// Whether the pixels are absolute values, in which the negative lobes of the ringing are folded up.
    ///
    /// They must then be real and nowhere negative. One that is positive stays so.
    #[must_use]
    pub const fn magnitude(mut self, magnitude: bool) -> Self {
        self.magnitude = magnitude;
        self
    }

    /// The image rings, and was made of this many `modes` along a row and along a column: the acquisition matrix.
    ///
    /// It is then treated whatever it shows, and anything beyond the band is replaced. Each count is from a quarter of
    /// the pixels on its axis to all of them.
    #[must_use]
    pub const fn band(mut self, modes: [usize; 2]) -> Self {
        self.band = Some(modes);
        self
    }

    /// Whether k-space has the mean at column W/2 of row H/2, as after `fftshift`. Otherwise the mean comes first.
    #[must_use]
    pub const fn centred(mut self, centred: bool) -> Self {
        self.centred = centred;
        self
    }

    /// Refuses what cannot hold for pixels of so many real `parts`, in an image of these `sides`.
    pub(super) fn check(&self, sides: [usize; 2], parts: usize) -> Result<(), Error> {
        Error::require(!self.magnitude || parts == 1, "a magnitude", "real")?;
        let fits = |(modes, side): (usize, usize)| (side.div_ceil(MOST_ZOOM)..=side).contains(&modes);
        let band = self.band.unwrap_or(sides);
        Error::require(band.into_iter().zip(sides).all(fits), "the band", "from a quarter of each side to all of it")
    }
}
