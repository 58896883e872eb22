//! Which form of the method to use.

/// Where a [`Sawtooth`](super::Sawtooth)'s series came from, and what is corrected at each jump.
///
/// ```
/// use ungibbs::reconstruct::SawtoothOptions;
///
/// const OPTIONS: SawtoothOptions = SawtoothOptions::galerkin().slope_jumps(true);
/// assert_ne!(OPTIONS, SawtoothOptions::collocation());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SawtoothOptions {
    pub(super) collocation: bool,
    pub(super) slope_jumps: bool,
}

impl SawtoothOptions {
    /// The modes are the function's own Fourier coefficients, or come from band-limited samples. The Nyquist mode,
    /// which has lost its phase, is not used.
    pub const fn galerkin() -> Self {
        Self { collocation: false, slope_jumps: false }
    }

    /// The modes come from point values. These fix only the gap that a jump lies in, so its position tends to the
    /// middle of that gap.
    pub const fn collocation() -> Self {
        Self { collocation: true, slope_jumps: false }
    }

    /// Whether the jump of the slope is fitted and removed too (eq. 2.16), which gains an order beside each edge.
    #[must_use]
    pub const fn slope_jumps(self, slope_jumps: bool) -> Self {
        Self { slope_jumps, ..self }
    }
}
