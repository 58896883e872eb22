//! One singular point of the signal, and its terms.

use super::band::{Band, ORDERS};
use crate::Real;
use crate::real::{limited, round};
use crate::slices::{at, at_or_zero, part, set, tail_mut};

/// Two singularities closer than this, in intervals, fit well with very wrong heights.
const RESOLVED: f64 = 1.55;
/// Singularities are solved together within this many intervals, and this many more for each derivative: higher terms live on the
/// low modes, and so reach further.
pub(super) const REACH: f64 = 4.5;
pub(super) const REACH_PER_TERM: f64 = 2.5;
/// A singularity d intervals from a larger one may be a side lobe of it, if it has less than (`SIDE_LOBE` / d)² of its size.
const SIDE_LOBE: f64 = 3.0;
/// A series converges if its terms beyond the slope add up to less than this share of its size.
const CONVERGING: f64 = 0.3;
/// The longest step, as a phase at the top frequency. Beyond it a linear step only says which way to go.
pub(super) const LONGEST_STEP: f64 = 1.2;
/// The range of a singularity's width, in nepers at the top frequency: from a jump sampled without a filter to one that the
/// band hardly sees.
const LEAST_WIDTH: f64 = -0.8;
const MOST_WIDTH: f64 = 24.0;
/// The share of a step's second-order term that the singularity's own terms cannot take up.
const SECOND_ORDER: f64 = 0.3;
/// A jump that is wider than this, in nepers at the top frequency, does not ring: the band ends where little of it is left.
pub(crate) const RINGING_WIDTH: f64 = 1.6;

// A singularity has a term of each *order*: the power of 1/(iω) in its modes, plus 1.

/// The first-order effect of widening a jump, or of moving a spike.
pub(crate) const WIDTH: usize = 0;
/// An impulse. On a jump, the first-order effect of moving it.
pub(crate) const SPIKE: usize = 1;
/// A jump of the value.
pub(crate) const JUMP: usize = 2;
/// A jump of the slope. Each later order is a jump of the next derivative.
pub(crate) const CORNER: usize = 3;

/// The staleness of a singularity that must be solved for, whatever the noise.
pub(crate) const UNSOLVED: f64 = 1e15;

/// The highest order in use: beyond the fourth derivative in `f32` and the seventh in `f64`, the normal equations lose
/// more than the term gains.
pub(crate) const fn last_order<T: Real>() -> usize {
    if T::SINGLE { JUMP + 4 } else { ORDERS - 1 }
}

/// The bits of orders `first..=last`.
pub(crate) const fn orders(first: usize, last: usize) -> u16 {
    ((2_u32 << (last & 15)).wrapping_sub(1 << (first & 15))) as u16
}

/// What a singularity stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Whatever happens where a record is cut. It does not move.
    End,
    /// One bad sample, or a pulse too narrow to resolve.
    Spike = SPIKE as isize,
    Jump = JUMP as isize,
    /// A jump of height zero would have a double root for its place, so a corner is a kind of its own.
    Corner = CORNER as isize,
}

/// Where a singularity is, and how wide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place<T> {
    /// The position is `cell` + `offset` samples, kept apart so that phases stay accurate in long records.
    pub cell: usize,
    pub offset: T,
    /// The loss at the top frequency, in nepers, of a Gaussian rounding. Below zero the singularity is sharper than the band.
    pub width: T,
}

/// A singular point. Its modes are exp(-iωx - `width`/s²) Σ `terms[order]` (s/i)^(order - 1).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Singularity<T> {
    pub place: Place<T>,
    pub terms: [T; ORDERS],
    /// One bit for each order that is fitted; none for a singularity that is being taken out. The orders below the leading term stand
    /// for the position and the width, and their terms are zero between steps.
    pub active: u16,
    pub kind: Kind,
    /// One bit for each kind of move that has failed here.
    pub tried: u8,
    /// The verdict: it explains its neighbourhood; and it is to be replaced by its closed form.
    pub is_explained: bool,
    pub is_accepted: bool,
    /// About how much of the residual's norm a new solve for this singularity would explain.
    pub stale: T,
    /// The residual energy near it, beyond the noise's.
    pub misfit: T,
    /// The variances of the leading term and of the one below, for unit noise. Once the search is over, the first is for
    /// the noise near it, and the second is a standard deviation.
    pub variances: [T; 2],
}

impl<T: Real> Singularity<T> {
    pub(crate) const EMPTY: Self = Self {
        place: Place { cell: 0, offset: T::ZERO, width: T::ZERO },
        terms: [T::ZERO; ORDERS],
        active: 0,
        kind: Kind::End,
        tried: 0,
        is_explained: false,
        is_accepted: false,
        stale: T::ZERO,
        misfit: T::ZERO,
        variances: [T::ZERO; 2],
    };

    /// Becomes a new singularity of size zero, due to be solved for. Singularities are large, so they are made where they are kept.
    #[inline(never)]
    pub(crate) fn plant(&mut self, kind: Kind, cell: usize, offset: T, len: usize) {
        *self = Self::EMPTY;
        self.kind = kind;
        self.place.cell = cell;
        self.stale = T::of(UNSOLVED);
        self.active = match kind {
            Kind::End => orders(WIDTH, CORNER + 1),
            Kind::Jump => orders(SPIKE, CORNER),
            Kind::Spike | Kind::Corner => orders(self.leading_order() - 1, self.leading_order()),
        };
        self.move_by(offset, len);
    }

    /// Becomes a copy of `other`. Behind two references the compiler knows that they do not overlap, and links no `memmove`.
    #[inline(never)]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        *self = *other;
    }

    /// Gives a new jump a `width`, which is then fitted too.
    pub(crate) fn widen(&mut self, width: T) {
        self.active |= 1 << WIDTH;
        self.place.width = width.min(T::of(MOST_WIDTH));
    }

    /// Whether it is too wide to ring.
    pub(crate) fn is_wide(&self) -> bool {
        self.place.width >= T::of(RINGING_WIDTH)
    }

    /// The order that defines it.
    pub(crate) fn leading_order(&self) -> usize {
        if self.kind == Kind::End { JUMP } else { self.kind as usize }
    }

    pub(crate) fn size(&self) -> T {
        at(&self.terms, self.leading_order())
    }

    pub(crate) fn has(&self, order: usize) -> bool {
        self.active >> (order & 15) & 1 != 0
    }

    #[inline(never)]
    pub(crate) fn top_order(&self) -> usize {
        (self.active | 1).ilog2() as usize
    }

    #[inline(never)]
    pub(crate) fn unknowns(&self) -> usize {
        self.active.count_ones() as usize
    }

    #[inline(never)]
    pub(crate) fn position(&self) -> T {
        T::of_usize(self.place.cell) + self.place.offset
    }

    /// Whether it is a jump or a corner.
    pub(crate) fn is_singular(&self) -> bool {
        matches!(self.kind, Kind::Jump | Kind::Corner)
    }

    /// Whether it is a jump or a corner whose series converges. The closed form of any other would be huge.
    pub(crate) fn has_closed_form(&self) -> bool {
        self.is_singular()
            && self.sum_from(CORNER + 1) <= T::of(CONVERGING) * (self.terms[JUMP].abs() + self.terms[CORNER].abs())
    }

    /// The sum of the absolute terms from order `first` up.
    #[inline(never)]
    pub(crate) fn sum_from(&self, first: usize) -> T {
        part(&self.terms, first, last_order::<T>() + 1).iter().map(|term| term.abs()).sum()
    }

    /// The weighted energy of the term in `order`, were the singularity sharp.
    #[inline(never)]
    pub(crate) fn energy(&self, order: usize, band: &Band<'_, T>) -> T {
        at(&self.terms, order) * at(&self.terms, order) * band.norm(order)
    }

    /// The square of the leading term in units of its own variance, for unit noise.
    #[inline(never)]
    pub(crate) fn evidence(&self) -> T {
        if self.variances[0] > T::ZERO { self.size() * self.size() / self.variances[0] } else { T::ZERO }
    }

    /// One standard deviation of its position, in samples, once the search is over. It is at most half an interval.
    pub(crate) fn position_uncertainty(&self, top_frequency: T) -> T {
        (self.variances[1] / self.size().abs().max(T::MIN_POSITIVE)).min(T::of(0.5) * T::PI) / top_frequency
    }

    /// The standard deviation of its rounding, in samples.
    #[inline(never)]
    pub(crate) fn rounding(&self, band: &Band<'_, T>) -> T {
        if self.place.width > T::ZERO { (self.place.width * T::of(2.0)).sqrt() / band.top_frequency } else { T::ZERO }
    }

    /// The distance in samples within which its functions overlap strongly with another's, with `spare` more terms.
    #[inline(never)]
    pub(crate) fn reach(&self, spare: usize, band: &Band<'_, T>) -> T {
        (T::of(REACH) + T::of(REACH_PER_TERM) * T::of_usize((self.top_order() + spare).saturating_sub(JUMP)))
            * band.blur
    }

    /// The distance to `other`, in intervals.
    #[inline(never)]
    pub(crate) fn gap(&self, other: &Self, band: &Band<'_, T>) -> T {
        band.short_way(other.position() - self.position()).abs() / band.stretch
    }

    /// Whether the two cannot be told apart.
    #[inline(never)]
    pub(crate) fn collides(&self, other: &Self, band: &Band<'_, T>) -> bool {
        self.active != 0 && other.active != 0 && self.gap(other, band) < T::of(RESOLVED)
    }

    /// Whether it is small enough, and near enough, to be the ringing of the `other` behind some front end.
    pub(crate) fn may_be_side_lobe_of(&self, other: &Self, band: &Band<'_, T>) -> bool {
        let closeness = T::of(SIDE_LOBE) * (T::ONE + other.rounding(band) / band.stretch) / self.gap(other, band);
        self.size().abs() < other.size().abs() * (closeness * closeness).min(T::ONE)
    }

    /// Drops all terms but those in the `chosen` orders.
    pub(crate) fn keep(&mut self, chosen: u16) {
        self.active &= chosen;
        for (order, term) in self.terms.iter_mut().enumerate() {
            *term = if self.active >> order & 1 == 0 { T::ZERO } else { *term };
        }
        self.place.width = if self.has(WIDTH) { self.place.width } else { T::ZERO };
    }

    /// Moves by `distance` samples, round a period of `len`. The terms stay.
    #[inline(never)]
    pub(crate) fn move_by(&mut self, distance: T, len: usize) {
        let offset = self.place.offset + distance;
        let whole = round(offset);
        self.place.offset = offset - T::of_i32(whole);
        self.place.cell = (self.place.cell + len).wrapping_add_signed(whole as isize).checked_rem(len).unwrap_or(0);
    }

    /// Moves by a `phase` at the top frequency and widens by `loss`, and changes the terms to keep the modes as they are.
    /// What then lies below the leading term is dropped.
    pub(crate) fn recentre(&mut self, phase: T, loss: T, band: &Band<'_, T>) {
        self.move_by(phase / band.top_frequency, band.len);
        self.place.width += loss;
        let top = self.top_order();
        for order in 0..top + 1 {
            // The series of exp(phase D - loss D²), where D lowers the order.
            let mut sum = T::ZERO;
            let mut previous = T::ZERO;
            let mut factor = T::ONE;
            for (power, &term) in part(&self.terms, order, top + 1).iter().enumerate() {
                sum += factor * term;
                let next = (phase * factor - (loss + loss) * previous) / T::of_usize(power + 1);
                previous = factor;
                factor = next;
            }
            let term = if order < self.leading_order() { T::ZERO } else { sum };
            set(&mut self.terms, order, term);
        }
    }

    /// Turns the terms below the leading term, which a linear solve has just set, into a new position and width.
    pub(crate) fn absorb(&mut self, band: &Band<'_, T>) {
        self.stale = T::ZERO;
        if self.kind == Kind::End {
            return;
        }
        let leading = self.leading_order();
        let size = self.size();
        let width = self.place.width;
        let relative = |order: usize| if size == T::ZERO { size } else { at_or_zero(&self.terms, order) / size };
        let longest = T::of(LONGEST_STEP);
        let has_width = self.kind == Kind::Jump && self.has(WIDTH);

        let wanted_loss = if has_width { relative(WIDTH) } else { T::ZERO };
        let mut loss = wanted_loss.min(longest).max(T::of(-0.5) * longest);
        let wanted_phase = loss * relative(leading + 1) - relative(leading - 1);
        let phase = limited(wanted_phase, longest);
        // To second order, a singularity that is out of place looks wider by this much.
        let bend = T::of(0.5) * phase * phase;
        if has_width {
            loss = (loss - bend).min(T::of(MOST_WIDTH) - width).max(T::of(LEAST_WIDTH) - width);
        }
        if phase != wanted_phase {
            // This far from its place, the other terms only make up for the error, and may be huge.
            tail_mut(&mut self.terms, leading + 1).fill(T::ZERO);
        }
        self.recentre(phase, loss, band);

        // What the first-order step has got wrong, as a share of the leading term.
        let bend_left = if has_width { bend } else { bend * (T::of(SECOND_ORDER) + phase.abs()) };
        let of_higher_terms = phase * phase * self.sum_from(leading + 1) / size.abs().max(T::MIN_POSITIVE);
        let error = T::of(SECOND_ORDER) * (bend_left + loss * loss) + of_higher_terms;
        let was_linear = phase == wanted_phase && wanted_loss.abs() < longest * T::of(0.5);
        self.stale = if was_linear { error * self.energy(leading, band).sqrt() } else { T::of(UNSOLVED) };
    }
}
