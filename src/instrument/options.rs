//! What the caller knows about a record of unknown origin.

use super::response::StepResponse;
use crate::dering::{self, Ends};
use crate::{Data, Error, Real};

/// Facts about a record, for a [`Restorer`](super::Restorer). None of them is a setting to tune.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RestorerOptions<'a, T> {
    pub(super) data: Data,
    pub(super) ends: Ends,
    flat_band: Option<T>,
    pub(super) response: Option<StepResponse<'a, T>>,
}

impl<'a, T: Real> RestorerOptions<'a, T> {
    /// Says what the numbers are. Only band-limited data has a response to learn.
    pub const fn new(data: Data, ends: Ends) -> Self {
        Self { data, ends, flat_band: None, response: None }
    }

    /// Tells the ideal fit [the flat band](dering::Options::flat_band).
    #[must_use]
    pub const fn flat_band(mut self, fraction: T) -> Self {
        self.flat_band = Some(fraction);
        self
    }

    /// The front end's response is known. Nothing is learnt, the ideal fit is not tried, and edges may be crowded.
    #[must_use]
    pub const fn step_response(mut self, response: StepResponse<'a, T>) -> Self {
        self.response = Some(response);
        self
    }

    /// Those of the ideal fit.
    pub(super) fn ideal(&self) -> dering::Options<'static, T> {
        self.flat_band.into_iter().fold(dering::Options::new(self.data, self.ends), dering::Options::flat_band)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        self.ideal().check()?;
        let filtered = self.response.is_none() || self.data == Data::BandLimited;
        Error::require(filtered, "data with a flat band or a response", "band-limited")?;
        self.response.map_or(Ok(()), |response| response.check())
    }
}
