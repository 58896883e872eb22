/// One transform.
pub(crate) const TRANSFORM: usize = 16;
/// One pass over the band for a jump with a change of slope, and for any other singularity.
pub(crate) const SHORT_PASS: usize = 5;
pub(crate) const LONG_PASS: usize = 8;
/// Gathering a cluster and committing it; and copying the residual and pricing the cluster, for a move.
pub(crate) const GATHER: usize = 4;
pub(crate) const MOVE: usize = 6;
/// Looking at one steep gap.
pub(crate) const EXAMINE: usize = 1;
/// Comparing a new seed with one listed singularity, times the length of the record.
pub(crate) const OFFER: usize = 512;
/// One look at the residual.
pub(crate) const LOOK: usize = 36;
/// Taking out a tone that lies between two modes.
pub(crate) const TONE: usize = 8 * TRANSFORM;
/// The search for the end of the band; and the samples of a band that ends early, with its tables.
pub(crate) const CUTOFF: usize = 2 * TRANSFORM;
pub(crate) const NARROW_BAND: usize = 5 * TRANSFORM;
/// The samples of the remainder; what a singularity adds to the output; and what its higher terms add.
pub(crate) const REMAINDER: usize = 36;
pub(crate) const OUTPUT: usize = 4;
pub(crate) const TAIL: usize = 28;
/// One pass of the survey of the edges that the model has not corrected.
pub(crate) const SURVEY_PASS: usize = 16 * TRANSFORM;
/// Taking in a record, and writing it back.
const FIXED: usize = 3 * TRANSFORM;
/// The lowest limit, in transforms.
pub(crate) const FLOOR: u32 = 20;
/// The limit for each singularity of the capacity. Exact data, which takes most, needs a third of it.
const TRANSFORMS_PER_SINGULARITY: u32 = 100;

/// The work that may still be done.
#[derive(Clone, Copy)]
pub(crate) struct Work {
    left: usize,
    /// What is held back for the output.
    pub reserve: usize,
    /// Something has been left undone.
    pub exhausted: bool,
}

impl Work {
    /// For a caller's `limit` in transforms, and a list of up to this many `singularities` in `len` samples.
    pub(crate) fn new(limit: Option<u32>, singularities: usize, len: usize) -> Self {
        // Solving for a cluster costs the same at any length, which is more transforms of a short record.
        let most = (singularities as u32)
            .max(16)
            .saturating_mul(TRANSFORMS_PER_SINGULARITY * (256 / len.max(16)).max(1) as u32);
        let transforms = limit.unwrap_or(most).min(most).max(FLOOR) as usize;
        Self { left: transforms.saturating_mul(TRANSFORM) - FIXED, reserve: REMAINDER, exhausted: false }
    }

    /// Pays for something that is about to be done, or tells that it may not be.
    #[inline(never)]
    pub(crate) fn try_spend(&mut self, cost: usize) -> bool {
        let enough = cost + self.reserve <= self.left;
        self.exhausted |= !enough;
        self.left -= if enough { cost } else { 0 };
        enough
    }

    /// How many times something of this `cost` could still be paid for.
    pub(crate) fn affords(&self, cost: usize) -> usize {
        self.left.saturating_sub(self.reserve).checked_div(cost).unwrap_or(0)
    }

    /// Pays for something that has to be done.
    pub(crate) fn spend(&mut self, cost: usize) {
        self.left = self.left.saturating_sub(cost);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refuses_what_would_pass_the_limit_and_says_so() {
        let mut work = Work::new(Some(30), 16, 256);
        assert!(work.try_spend(30 * TRANSFORM - FIXED - REMAINDER - 1) && !work.exhausted);
        assert!(!work.try_spend(2) && work.exhausted && work.try_spend(1));
        work.reserve = 0;
        assert!(work.try_spend(REMAINDER) && !work.try_spend(1));
    }

    #[test]
    fn a_limit_is_raised_to_the_floor() {
        assert!(Work::new(Some(0), 16, 256).try_spend(FLOOR as usize * TRANSFORM - FIXED - REMAINDER));
    }
}
