//! Spaces out a costly attempt that keeps failing.

/// Each failure in a row multiplies the wait by this much, up to the longest, in blocks.
const GROWTH: u8 = 8;
const LONGEST: u8 = 64;

/// The blocks that an attempt sits out.
#[derive(Clone, Copy)]
pub(super) struct Backoff {
    blocks_left: u8,
    last_wait: u8,
}

impl Backoff {
    pub(super) const START: Self = Self { blocks_left: 0, last_wait: 0 };

    /// Whether the attempt sits out this block.
    pub(super) fn waits(&mut self) -> bool {
        let waits = self.blocks_left > 0;
        self.blocks_left = self.blocks_left.saturating_sub(1);
        waits
    }

    /// Takes note of an attempt.
    pub(super) fn note(&mut self, has_failed: bool) {
        self.last_wait = if has_failed { self.last_wait.max(1).saturating_mul(GROWTH).min(LONGEST) } else { 0 };
        self.blocks_left = self.last_wait;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn failures_are_spaced_out_and_a_success_ends_that() {
        let mut backoff = Backoff::START;
        let tried = (0..150).filter(|&block| {
            let tries = !backoff.waits();
            if tries {
                backoff.note(block < 130);
            }
            tries
        });
        assert!(tried.take(6).eq([0, 9, 74, 139, 140, 141]));
    }
}
