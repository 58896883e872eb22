//! Which form of the method to use.

use crate::Data;

/// Where a [`Sawtooth`](super::Sawtooth)'s series came from, and what is corrected at each jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SawtoothOptions {
    pub(super) data: Data,
    pub(super) slope_jumps: bool,
}

impl SawtoothOptions {
    /// [`Data::BandLimited`] is the paper's Galerkin form: the modes are the function's own, and the Nyquist mode, which
    /// has lost its phase, is not used. [`Data::Points`] is its collocation form: these fix only the gap that a jump
    /// lies in, so its position tends to the middle of that gap. Cell averages are refused.
    pub const fn new(data: Data) -> Self {
        Self { data, slope_jumps: false }
    }

    pub(super) fn collocation(self) -> bool {
        self.data == Data::Points
    }

    /// Whether the jump of the slope is fitted and removed too (eq. 2.16), which gains an order beside each edge.
    #[must_use]
    pub const fn slope_jumps(self, slope_jumps: bool) -> Self {
        Self { slope_jumps, ..self }
    }
}
