//! What is known of a step response, besides its values.

use core::fmt;

use crate::dering::Report;
use crate::transform::packed;
use crate::{Complex, Real};

/// The time axis and the echoes of a step response, from [`Tdr::process`](super::TdrIn::process).
#[derive(Clone, Copy)]
pub struct Trace<'a, T> {
    pub(super) report: Report<'a, T>,
    /// Packed.
    pub(super) harmonics: &'a [T],
    pub(super) count: usize,
    /// The time of the first value, in intervals.
    pub(super) first: i32,
    pub(super) interval: T,
    pub(super) unsettled: bool,
}

impl<'a, T: Real> Trace<'a, T> {
    /// The echoes, as edges whose positions are in samples of the output.
    pub fn report(&self) -> Report<'a, T> {
        self.report
    }

    /// The time of the round trip at `position`, in samples of the output.
    ///
    /// The output starts at a quiet moment a little before time 0, which lies on a sample. An echo up to 1.5 / (the top
    /// frequency) or 0.5% of the period before time 0 is early. One before that counts as late, at the far end.
    pub fn time(&self, position: T) -> T {
        (position + T::of_i32(self.first)) * self.interval
    }

    /// The time from one sample of the output to the next.
    pub fn interval(&self) -> T {
        self.interval
    }

    /// Whether the levels are in doubt: the response still moves at the end of the period, or has a slow part that
    /// the lowest frequencies do not pin down. Sweep in smaller steps, and from a lower start.
    pub fn unsettled(&self) -> bool {
        self.unsettled
    }

    /// The reflections at 0, 1, 2, ... steps: measured where the sweep has them, and estimated elsewhere.
    pub fn harmonics(&self) -> impl ExactSizeIterator<Item = Complex<T>> + use<'a, T> {
        let harmonics = self.harmonics;
        (0..self.count).map(move |k| packed::mode(harmonics, k))
    }
}

impl<T: Real> fmt::Debug for Trace<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace")
            .field("report", &self.report)
            .field("unsettled", &self.unsettled)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl<T: defmt::Format> defmt::Format for Trace<'_, T> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Trace {{ {}, unsettled: {} }}", self.report, self.unsettled);
    }
}
