//! What the caller of `Quick` knows, and wants.

use crate::dering::Ends;

/// How a record ends, and whether [`Quick`](super::Quick) may damp what its fit does not explain.
///
/// ```
/// use ungibbs::dering::{Ends, Quick, QuickOptions};
///
/// // A step behind a resonance at Nyquist, which no ideal filter explains.
/// let given: [f32; 64] = core::array::from_fn(|j| if j < 30 { 0.0 } else { 1.0 + 0.1 * (-0.7_f32).powi(j as i32 - 30) });
/// let mut quick = Quick::<f32>::new();
///
/// let mut samples = given;
/// assert!(quick.process_with(&mut samples, &QuickOptions::new(Ends::Open))?.smoothed());
/// assert!((samples[31] - 1.0).abs() < 0.02);
///
/// let mut samples = given;
/// assert!(quick.process_with(&mut samples, &QuickOptions::new(Ends::Open).strict())?.unexplained());
/// assert_eq!(samples, given);
/// # Ok::<(), ungibbs::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct QuickOptions {
    pub(super) ends: Ends,
    pub(super) strict: bool,
}

impl QuickOptions {
    /// For a record with these `ends`.
    pub const fn new(ends: Ends) -> Self {
        Self { ends, strict: false }
    }

    /// Turns the fallback off: an edge that the fit does not explain keeps its ringing.
    #[must_use]
    pub const fn strict(mut self) -> Self {
        self.strict = true;
        self
    }
}
