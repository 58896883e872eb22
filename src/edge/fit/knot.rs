//! One singular point of the signal, and its terms.

use crate::Real;
use crate::real::round;
use crate::slices::{at_or_zero, set_if_inside};

/// A knot's spectrum is exp(-iωx) Σ terms\[slot\] (s/i)^(slot - 2), where s is the band's top frequency over ω.
pub(crate) const SLOTS: usize = 11;
/// The term that softens a jump, as a finite rise time does.
pub(crate) const ROUNDING: usize = 1;
/// An impulse. On a jump, the first-order effect of moving it.
pub(crate) const SPIKE: usize = 2;
/// A jump of the value.
pub(crate) const JUMP: usize = 3;
/// A jump of the slope. Each later slot is a jump of the next derivative.
pub(crate) const CORNER: usize = 4;

/// The highest slot in use: beyond the fourth derivative in `f32` and the seventh in `f64`, the normal equations lose
/// more than the term gains.
pub(crate) const fn last_slot<T: Real>() -> usize {
    if T::SINGLE { JUMP + 4 } else { JUMP + 7 }
}

/// A knot moves by at most this phase at the top frequency in one step, which is half a sample.
const LONGEST_STEP: f64 = 1.5;

/// What the output does with a knot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It only kept the fit of the others honest, and returns to the smooth remainder.
    Nuisance,
    /// It does not ring, or cannot be resolved, and passes through as it is.
    Held,
    /// It is replaced by its closed form.
    Sharp,
}

/// A jump, a corner or a spike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Knot<T> {
    /// The position is `cell` + `offset` samples, kept apart so that phases stay accurate in long records.
    pub cell: usize,
    pub offset: T,
    pub terms: [T; SLOTS],
    /// One bit for each slot that is fitted.
    pub active: u16,
    /// Slots that would improve the fit, should nothing else explain the misfit.
    pub offer: u16,
    /// What the next derivative, the one after it, and the lower terms would each explain.
    pub gains: [T; 3],
    /// The slot that defines the knot. The one below it stands for a small shift.
    pub lead: u8,
    pub role: Role,
    /// It sits on the ends of the record.
    pub end: bool,
    /// Higher terms have done it harm, and are not tried again.
    pub capped: bool,
    /// It stands for two edges that could not be told apart.
    pub merged: bool,
    /// It was proposed from the residual, so the same place must not be proposed again if it fails.
    pub late: bool,
    /// It has been changed from a corner to a jump, which is allowed once.
    pub promoted: bool,
    /// It has been tried as two jumps, or is one of them.
    pub split: bool,
    /// About how much of the residual's norm a new solve for this knot would explain.
    pub stale: T,
    /// While it or some of its terms are on trial, the residual energy that there was near it; otherwise 0.
    pub probation: T,
    /// The variances of the lead term and of the one below, for unit noise.
    pub variances: [T; 2],
}

/// What a new knot starts from.
#[derive(Clone, Copy)]
pub(crate) struct Seed<T> {
    pub cell: usize,
    pub offset: T,
    pub lead: usize,
    pub size: T,
    pub active: u16,
}

impl<T: Real> Seed<T> {
    /// A jump or a corner with only its lead and its shift; or a spike, which also stands for any pulse too narrow to
    /// resolve, with all of its terms.
    pub(crate) fn new(cell: usize, offset: T, lead: usize, size: T) -> Self {
        Self {
            cell,
            offset,
            lead,
            size,
            active: if lead == SPIKE { slots(0, CORNER) } else { slots(lead.wrapping_sub(1), lead) },
        }
    }

    pub(crate) fn position(&self) -> T {
        T::of_usize(self.cell) + self.offset
    }
}

/// The bits of slots `first..=last`.
pub(crate) const fn slots(first: usize, last: usize) -> u16 {
    ((2_u32 << (last & 15)).wrapping_sub(1 << (first & 15))) as u16
}

impl<T: Real> Knot<T> {
    pub(crate) const EMPTY: Self = Self {
        cell: 0,
        offset: T::ZERO,
        terms: [T::ZERO; SLOTS],
        active: 0,
        offer: 0,
        gains: [T::ZERO; 3],
        lead: 0,
        role: Role::Nuisance,
        end: false,
        capped: false,
        merged: false,
        late: false,
        promoted: false,
        split: false,
        stale: T::ZERO,
        probation: T::ZERO,
        variances: [T::ZERO; 2],
    };

    /// Becomes a new knot, due to be solved for. Knots are large, so they are made where they are kept.
    #[inline(never)]
    pub(crate) fn plant(&mut self, seed: &Seed<T>, len: usize) {
        *self = Self::EMPTY;
        (self.cell, self.lead, self.active) = (seed.cell, seed.lead as u8, seed.active);
        set_if_inside(&mut self.terms, seed.lead, seed.size);
        self.move_by(seed.offset, len);
        self.unsettle();
        // One bad sample is described exactly, if the knot is on it.
        if seed.lead == SPIKE && self.offset.abs() < T::of(0.2) {
            self.offset = T::ZERO;
        }
    }

    pub(crate) fn seed(&self) -> Seed<T> {
        Seed::new(self.cell, self.offset, self.lead(), self.size())
    }

    /// Spikes and ends stay where they are, and free terms take up their shape.
    pub(crate) fn is_pinned(&self) -> bool {
        self.end || self.lead() == SPIKE
    }

    pub(crate) fn unsettle(&mut self) {
        self.stale = T::of(1e15);
    }

    /// Drops rounding, and all terms beyond the slope's.
    pub(crate) fn simplify(&mut self) {
        self.keep(slots(self.lead().wrapping_sub(1), CORNER));
    }

    /// Drops all terms but those in the `chosen` slots.
    #[inline(never)]
    pub(crate) fn keep(&mut self, chosen: u16) {
        self.active &= chosen;
        for (slot, term) in self.terms.iter_mut().enumerate() {
            *term = if self.active & slots(slot, slot) == 0 { T::ZERO } else { *term };
        }
    }

    /// Whether the terms that its kind should not have much of are twice its lead: it is then of the wrong kind, or in
    /// the wrong place.
    pub(crate) fn is_wild(&self) -> bool {
        let usual = slots(self.lead().wrapping_sub(1), self.lead().max(CORNER * usize::from(self.lead() == JUMP)));
        let others = self.terms.iter().enumerate().filter(|&(slot, _)| usual & slots(slot, slot) == 0);
        !self.is_pinned() && others.map(|(_, term)| term.abs()).sum::<T>() > T::of(2.0) * self.size().abs()
    }

    pub(crate) fn lead(&self) -> usize {
        self.lead.into()
    }

    pub(crate) fn size(&self) -> T {
        at_or_zero(&self.terms, self.lead())
    }

    pub(crate) fn has(&self, slot: usize) -> bool {
        self.active & slots(slot, slot) != 0
    }

    pub(crate) fn top_slot(&self) -> usize {
        (self.active | 1).ilog2() as usize
    }

    pub(crate) fn position(&self) -> T {
        T::of_usize(self.cell) + self.offset
    }

    /// The share of a jump that its rounding takes away at the top frequency. Below zero it is sharper than a
    /// band-limited jump can be.
    pub(crate) fn rounding(&self) -> T {
        if self.lead() == JUMP && self.has(ROUNDING) && self.size() != T::ZERO {
            self.terms[ROUNDING] / self.size()
        } else {
            T::ZERO
        }
    }

    /// The move that the term below the lead stands for, as a phase at the top frequency.
    pub(crate) fn shift(&self) -> T {
        let (below, size) = (at_or_zero(&self.terms, self.lead().wrapping_sub(1)), self.size());
        if self.is_pinned() || size == T::ZERO {
            return T::ZERO;
        }
        (-below / size).min(T::of(LONGEST_STEP)).max(T::of(-LONGEST_STEP))
    }

    /// Moves by `distance` samples, round a period of `len`. The terms stay.
    #[inline(never)]
    pub(crate) fn move_by(&mut self, distance: T, len: usize) {
        let offset = self.offset + distance;
        let whole = round(offset);
        self.offset = offset - T::of_i32(whole);
        self.cell = (self.cell + len).wrapping_add_signed(whole as isize).checked_rem(len).unwrap_or(0);
    }

    /// Moves by the `phase` at the top frequency, and expands the jumps of the derivatives about the new place.
    pub(crate) fn recentre(&mut self, phase: T, top_frequency: T, len: usize) {
        self.move_by(phase / top_frequency, len);
        let top = self.top_slot();
        for slot in self.lead()..top {
            let mut sum = at_or_zero(&self.terms, top);
            for higher in (slot..top).rev() {
                sum = at_or_zero(&self.terms, higher) + sum * phase / T::of_usize(higher + 1 - slot);
            }
            set_if_inside(&mut self.terms, slot, sum);
        }
        let below = self.lead().wrapping_sub(1);
        set_if_inside(&mut self.terms, below, T::ZERO);
    }
}

/// `distance` taken the short way round a `period`, for |`distance`| below 1.5 periods.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn short_way<T: Real>(distance: T, period: T) -> T {
    if (distance + distance).abs() <= period {
        distance
    } else if distance > T::ZERO {
        distance - period
    } else {
        distance + period
    }
}
