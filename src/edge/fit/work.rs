//! Counts work, in sixteenths of a real FFT of the record. The costs are those of a Cortex-M4F at 256 samples.

/// One transform.
pub(crate) const TRANSFORM: usize = 16;
/// One pass over the band for a jump with a change of slope, and for any other knot.
pub(crate) const SHORT_PASS: usize = 6;
pub(crate) const LONG_PASS: usize = 11;
/// Taking in a record, the first guess, one look at the residual and the output. It is set aside at the start.
const FIXED: usize = 9 * TRANSFORM;
/// The lowest limit, in transforms, that leaves the fit anything.
pub(crate) const FLOOR: u32 = 20;
/// The limit for each knot that there is room for. Exact data, which takes most, needs a third of it.
const TRANSFORMS_PER_KNOT: u32 = 100;

/// The work that may still be done.
pub(crate) struct Work {
    left: usize,
    /// Something has been left undone.
    pub exhausted: bool,
}

impl Work {
    /// For a caller's `limit` in transforms, and a list with room for this many `knots`.
    pub(crate) fn new(limit: Option<u32>, knots: usize) -> Self {
        let most = (knots as u32).max(16).saturating_mul(TRANSFORMS_PER_KNOT);
        let transforms = limit.unwrap_or(most).min(most).max(FLOOR) as usize;
        Self { left: transforms.saturating_mul(TRANSFORM) - FIXED, exhausted: false }
    }

    /// Pays for something that is about to be done, or tells that it may not be.
    pub(crate) fn afford(&mut self, cost: usize) -> bool {
        let enough = cost <= self.left;
        self.exhausted |= !enough;
        self.left -= if enough { cost } else { 0 };
        enough
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refuses_what_would_pass_the_limit_and_says_so() {
        let mut work = Work::new(Some(30), 16);
        assert!(work.afford(30 * TRANSFORM - FIXED - 1) && !work.exhausted);
        assert!(!work.afford(2) && work.exhausted && work.afford(1));
    }

    #[test]
    fn a_limit_is_raised_to_the_floor() {
        assert!(Work::new(Some(0), 16).afford(FLOOR as usize * TRANSFORM - FIXED));
    }
}
