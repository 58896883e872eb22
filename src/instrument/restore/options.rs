//! What the caller knows about a record of unknown origin.

use crate::dering::{self, Ends};
use crate::instrument::response::StepResponse;
use crate::{Data, Error, Real};

/// Facts about a record, for a [`Restorer`](crate::instrument::Restorer). None of them is a setting to tune.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RestorerOptions<'a, T> {
    /// Those of the ideal fit.
    pub(crate) ideal: dering::Options<'a, T>,
    pub(super) response: Option<StepResponse<'a, T>>,
}

impl<'a, T: Real> RestorerOptions<'a, T> {
    /// Says what the numbers are. Only band-limited data has a response to learn.
    pub const fn new(data: Data, ends: Ends) -> Self {
        Self { ideal: dering::Options::new(data, ends), response: None }
    }

    /// Tells the ideal fit [the flat band](dering::Options::flat_band).
    #[must_use]
    pub const fn flat_band(mut self, fraction: T) -> Self {
        self.ideal = self.ideal.flat_band(fraction);
        self
    }

    /// The front end's response is known. Nothing is learnt, the ideal fit is not tried, and edges may be crowded.
    #[must_use]
    pub const fn step_response(mut self, response: StepResponse<'a, T>) -> Self {
        self.response = Some(response);
        self
    }

    /// Takes off the ringing that no model explains, with [the fallback](dering::Options::fallback).
    #[must_use]
    pub const fn fallback(mut self) -> Self {
        self.ideal = self.ideal.fallback();
        self
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        self.ideal.check()?;
        let filtered = self.response.is_none() || self.ideal.data == Data::BandLimited;
        Error::require(filtered, "data with a flat band or a response", "band-limited")?;
        self.response.map_or(Ok(()), |response| response.check())
    }
}
