//! The jumps and corners that the local fit works on.

use super::ideal::{ORDERS, Ringing};
use crate::edge::undecided::undecided_reach;
use crate::real::round;
use crate::slices::{clipped, clipped_mut};
use crate::{Edge, Real};

/// A jump is listed if it is this many deviations high.
const CERTAIN_DEVIATIONS: f64 = 5.0;

/// What the last fit of a singularity has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// The model does not describe the samples round it, or has not been fitted to them.
    Unexplained,
    /// A neighbour or an end of the record leaves too few samples for a fit.
    Crowded,
    /// The residual is small beside its size, but more than noise.
    Approximate,
    /// The residual is noise.
    Exact,
}

/// How good the last fit of a singularity was.
#[derive(Clone, Copy)]
pub(crate) struct Quality<T> {
    pub verdict: Verdict,
    /// The root mean square of the residual.
    pub misfit: T,
    /// By how much the correction lowers the squared third differences on its two sides, in variances of the noise.
    pub smoothing: T,
    /// One standard deviation of the position, in samples, and of the height.
    pub position_deviation: T,
    pub height_deviation: T,
    /// The absolute slope of the steeper side.
    pub steepness: T,
}

/// A place where the signal or its slope jumps.
#[derive(Clone, Copy)]
pub(crate) struct Singularity<T> {
    /// The nearest sample, which in a period may be a few past an end.
    pub cell: i32,
    /// The position less `cell`, from -1/2 to 1/2.
    pub offset: T,
    /// The jumps of the value and of its derivatives.
    pub jumps: [T; ORDERS],
    /// Only the slope jumps, and not the value.
    pub is_corner: bool,
    /// It has to be fitted again.
    pub is_due: bool,
    /// Its ringing is to be subtracted.
    pub is_accepted: bool,
    pub quality: Quality<T>,
    pub(super) ringing: Ringing<T>,
}

impl<T: Real> Singularity<T> {
    pub(crate) const NONE: Self = Self {
        cell: 0,
        offset: T::ZERO,
        jumps: [T::ZERO; ORDERS],
        is_corner: false,
        is_due: false,
        is_accepted: false,
        quality: Quality {
            verdict: Verdict::Unexplained,
            misfit: T::ZERO,
            smoothing: T::ZERO,
            position_deviation: T::ZERO,
            height_deviation: T::ZERO,
            steepness: T::ZERO,
        },
        ringing: Ringing::NONE,
    };

    /// The absolute jump of the value plus that of the slope.
    pub(crate) fn size(&self) -> T {
        self.jumps[0].abs() + self.jumps[1].abs()
    }

    pub(crate) fn is_explained(&self) -> bool {
        matches!(self.quality.verdict, Verdict::Approximate | Verdict::Exact)
    }

    /// Whether abs(height) > 5σ. [`Self::settle`] has zeroed the height of one that was not accepted.
    pub(super) fn is_certain_jump(&self) -> bool {
        self.jumps[0].abs() > T::of(CERTAIN_DEVIATIONS) * self.quality.height_deviation
    }

    /// The last sample on its left.
    pub(super) fn last_before(&self) -> i32 {
        self.cell - i32::from(self.offset < T::ZERO)
    }

    /// Moves by `distance` samples, and works out the ringing there.
    pub(super) fn move_by(&mut self, distance: T) {
        let offset = self.offset + distance;
        let whole = round(offset);
        self.cell += whole;
        self.offset = offset - T::of_i32(whole);
        self.ringing = Ringing::new(self.jumps, -self.offset);
    }

    /// Leaves in its ringing only what is to be subtracted: one that is not accepted keeps just its place. If the nearest
    /// sample could be on either side, it will get a value between the two.
    pub(super) fn settle(&mut self, is_accepted: bool) {
        self.is_accepted = is_accepted;
        if !is_accepted {
            self.jumps = [T::ZERO; ORDERS];
            return self.move_by(T::ZERO);
        }
        let certainty = self.offset.abs() / undecided_reach(self.quality.position_deviation);
        if certainty < T::ONE {
            let towards_middle = T::of(0.5) * (T::ONE - certainty) * self.jumps[0];
            self.ringing.nearest += if self.offset < T::ZERO { towards_middle } else { -towards_middle };
        }
    }

    /// As it is reported, in a record of `len` samples.
    pub(crate) fn edge(&self, len: usize) -> Edge<T> {
        Edge {
            position: crate::edge::within_period(T::of_i32(self.cell) + self.offset, len),
            height: self.jumps[0],
            position_uncertainty: self.quality.position_deviation,
            height_uncertainty: self.quality.height_deviation,
        }
    }
}

/// A list in borrowed memory, in no order.
pub(super) struct Singularities<'a, T> {
    slots: &'a mut [Singularity<T>],
    count: usize,
}

impl<'a, T: Real> Singularities<'a, T> {
    pub(super) fn new(slots: &'a mut [Singularity<T>]) -> Self {
        Self { slots, count: 0 }
    }

    pub(super) fn all(&self) -> &[Singularity<T>] {
        clipped(self.slots, 0, self.count)
    }

    pub(super) fn all_mut(&mut self) -> &mut [Singularity<T>] {
        clipped_mut(self.slots, 0, self.count)
    }

    /// The entries, for as long as the memory is borrowed.
    pub(super) fn into_all(self) -> &'a mut [Singularity<T>] {
        clipped_mut(self.slots, 0, self.count)
    }

    pub(super) fn is_full(&self) -> bool {
        self.count == self.slots.len()
    }

    /// A new entry for the caller to fill in, unless the list is full. Entries are large, so none is copied in.
    pub(super) fn push(&mut self) -> Option<&mut Singularity<T>> {
        let slot = self.slots.get_mut(self.count)?;
        self.count += 1;
        Some(slot)
    }

    /// Takes out entry `index`. The last one fills its place.
    pub(super) fn remove(&mut self, index: usize) {
        if let Some([gone, .., last]) = self.all_mut().get_mut(index..) {
            // An assignment would link `memmove`.
            core::mem::swap(gone, last);
        }
        self.count -= 1;
    }
}
