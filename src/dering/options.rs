//! What the caller knows about the data.

use super::fallback::Fallback;
use crate::transform::{Basis, Domain};
use crate::{Complex, Data, Error, Real};

/// How a record goes on past its last sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Ends {
    /// It is one period: the first sample follows the last.
    Periodic,
    /// It is cut from a longer signal. The step between its ends is not a jump.
    Open,
}

/// Facts about a record. None of them is a setting to tune.
///
/// ```
/// use ungibbs::dering::{Data, Dering, Ends, Options};
///
/// // A cut from a converter whose anti-alias filter is flat up to 0.8 of Nyquist.
/// let options = Options::new(Data::BandLimited, Ends::Open).flat_band(0.8);
/// let mut samples: [f32; 64] = core::array::from_fn(|i| 0.1 * i as f32);
/// let mut dering = Dering::<f32, 64>::new();
/// assert!(dering.process_with(&mut samples, &options)?.edges().is_empty());
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options<'a, T> {
    pub(crate) data: Data,
    pub(crate) ends: Ends,
    pub(super) flat_band: Option<T>,
    pub(super) response: Option<&'a [Complex<T>]>,
    pub(super) work_limit: Option<u32>,
    pub(crate) fallback: Option<Fallback<T>>,
}

impl<'a, T: Real> Options<'a, T> {
    /// Says what the numbers are. The band of band-limited data is found from the data.
    pub const fn new(data: Data, ends: Ends) -> Self {
        Self { data, ends, flat_band: None, response: None, work_limit: None, fallback: None }
    }

    /// The front end is flat up to this `fraction` of Nyquist, in (0, 1], and falls in some unknown way above it.
    ///
    /// If the record has edges, what lies above the flat band is replaced by what they imply there.
    #[must_use]
    pub const fn flat_band(mut self, fraction: T) -> Self {
        self.flat_band = Some(fraction);
        self
    }

    /// The front end's gain at each mode 0..=N/2: a window that has been applied, or a measured filter.
    ///
    /// It is undone, edges or not, up to the first mode at which it falls below 2% of its peak.
    #[must_use]
    pub const fn response(mut self, gains: &'a [Complex<T>]) -> Self {
        self.response = Some(gains);
        self
    }

    /// Limits a call on band-limited data to about the work of this many real FFTs of the record's length.
    ///
    /// A limit below 20 counts as 20. Without one it is 200 for each edge of the capacity and at least 1600, and more
    /// below 256 samples; it can only be lowered. What has been found by then is used, and
    /// [`Report::cut_short`](super::Report::cut_short) says so. docs/costs.md gives the measured costs.
    #[must_use]
    pub const fn work_limit(mut self, transforms: u32) -> Self {
        self.work_limit = Some(transforms);
        self
    }

    /// Takes off the ringing of band-limited data that no model explains, by least total variation. Such an edge comes out
    /// about a sample wide, and [`Report::smoothed`](super::Report::smoothed) says so.
    ///
    /// Without this call its samples stay bit for bit, and none of the fallback's code is linked. Its work is not counted
    /// against a [`work_limit`](Self::work_limit).
    ///
    /// ```
    /// use ungibbs::dering::{Data, Dering, Ends, Options, Treatment};
    ///
    /// // A step behind a resonance at Nyquist, which no ideal filter explains.
    /// let mut samples: [f32; 64] = core::array::from_fn(|j| if j < 30 { 0.0 } else { 1.0 + 0.1 * (-0.7_f32).powi(j as i32 - 30) });
    /// let options = Options::new(Data::BandLimited, Ends::Open).fallback();
    /// let mut dering = Dering::<f32, 64>::new();
    /// assert_eq!(dering.process_with(&mut samples, &options)?.treatments(), [Treatment::Smoothed]);
    /// assert!(samples[34..].iter().all(|value| (value - 1.0).abs() < 0.006)); // It was 0.024.
    /// # Ok::<(), ungibbs::Error>(())
    /// ```
    #[must_use]
    pub const fn fallback(mut self) -> Self {
        self.fallback = Some(Fallback::new());
        self
    }

    /// Whether they allow the front end to be an ideal filter that is cut at Nyquist.
    pub(super) fn may_be_ideal(&self) -> bool {
        self.response.is_none() && self.flat_band.is_none_or(|fraction| fraction == T::ONE)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let fraction = self.flat_band.unwrap_or(T::ONE);
        Error::require(fraction > T::ZERO && fraction <= T::ONE, "the flat band", "above 0 and at most 1")?;
        let filtered = self.flat_band.is_some() || self.response.is_some();
        Error::require(
            !filtered || self.data == Data::BandLimited,
            "data with a flat band or a response",
            "band-limited",
        )
    }
}

#[cfg(feature = "defmt")]
impl<T: defmt::Format> defmt::Format for Options<'_, T> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let data = self.data;
        let ends = self.ends;
        let gains = self.response.map_or(0, <[_]>::len);
        defmt::write!(
            f,
            "Options {{ {}, {}, flat_band: {}, gains: {}, work_limit: {}, fallback: {} }}",
            data,
            ends,
            self.flat_band,
            gains,
            self.work_limit,
            self.fallback.is_some()
        );
    }
}

/// Facts about a series on an interval, for [`IntervalDering`](super::IntervalDering).
///
/// ```
/// use ungibbs::dering::{Data, IntervalDering, IntervalOptions};
/// use ungibbs::transform::{Basis, Domain};
///
/// let options = IntervalOptions::new(Data::Points, Basis::Legendre).domain(Domain::new(0.0, 5.0));
/// let mut dering = IntervalDering::<f64, 16>::new();
/// assert!((dering.process_values(&[2.0; 16], &options)?.evaluate(4.5)? - 2.0).abs() < 1e-14);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct IntervalOptions<T> {
    pub(super) data: Data,
    pub(super) basis: Basis,
    pub(super) domain: Domain<T>,
    pub(super) work_limit: Option<u32>,
}

impl<T: Real> IntervalOptions<T> {
    /// The data is [`Data::BandLimited`] if it comes from a series that was cut off, and [`Data::Points`] if it is the
    /// function's own values, which place a jump only between two nodes. Cell averages are refused.
    pub const fn new(data: Data, basis: Basis) -> Self {
        Self { data, basis, domain: Domain::STANDARD, work_limit: None }
    }

    /// Puts the series on an interval other than [-1, 1], or on a mapped grid.
    #[must_use]
    pub const fn domain(mut self, domain: Domain<T>) -> Self {
        self.domain = domain;
        self
    }

    /// As [`Options::work_limit`], in FFTs of twice the length. It holds for each fit: one for a Chebyshev series, and
    /// up to seven for a Legendre one.
    #[must_use]
    pub const fn work_limit(mut self, transforms: u32) -> Self {
        self.work_limit = Some(transforms);
        self
    }
}
