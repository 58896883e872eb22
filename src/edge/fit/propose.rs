//! Moves: changes to the model that might be worth their penalty. A proposal edits the cluster, which holds copies, and
//! leaves the list of knots as it is. [`select`](super::select) decides.

use core::slice::from_ref;

use super::band::SLOTS;
use super::knot::{CORNER, JUMP, Kind, Knot, SPIKE, WIDTH, last_slot, slots};
use super::model::Model;
use super::solve::{self, MEMBERS};
use super::sweep;
use super::tuning::{
    CERTAIN, CLOSE, COLOURED, LONGEST_STEP, NEAR, POOR_FIT, QUIET, ROUNDED, SHARP_RISE, SLIGHT_JUMP, STRONG_TERM,
    SUSPECT_PENALTY, TERM_PENALTY, TWO_AT_ONCE, WIDTH_FIRST, WRONG_KIND,
};
use super::work::{SHORT_PASS, TAIL};
use crate::Real;
use crate::slices::at;

/// What can be tried on a knot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// A jump that is mostly a change of slope becomes a corner.
    Flatten,
    /// A width that hardly differs from zero is dropped.
    Sharpen,
    /// The knots of the cluster get a width, or more derivatives.
    Raise,
    /// The knot is replaced by the best of another kind.
    Replace,
    /// The same for a corner. It may be a small jump, which has to be tried before a neighbour is split to make up for it.
    ReplaceCorner,
    /// The knot gets a close neighbour, in place of the terms that may have been standing in for one.
    Split,
    Drop,
}

/// The terms that a knot could be given: the next two derivatives, one of each parity, and a width. A rounded jump is
/// no longer a short series in 1/ω, and gets none beyond the slope.
fn on_offer<T: Real>(knot: &Knot<T>) -> u16 {
    let last = match knot.kind {
        Kind::Spike => 0,
        Kind::End => CORNER + 2,
        _ if knot.place.width.abs() > T::of(ROUNDED) => CORNER,
        _ => last_slot::<T>(),
    };
    (slots(knot.top_slot() + 1, knot.top_slot() + 2) & slots(0, last)) | u16::from(knot.kind == Kind::Jump) << WIDTH
}

impl Move {
    /// Whether there is a reason to try it on `knot`.
    pub(super) fn suits<T: Real>(self, knot: &Knot<T>, model: &Model<'_, T>) -> bool {
        let (band, noise, jump) = (&model.band, model.noise, knot.kind == Kind::Jump);
        let misfits = knot.misfit > T::of(0.5 * QUIET) * noise;
        let poor = knot.misfit > T::of(QUIET) * noise && knot.misfit > T::of(POOR_FIT) * knot.energy(knot.lead(), band);
        let variance = model.local_variance(knot.misfit);
        match self {
            Self::Flatten => jump && knot.size().abs() < T::of(SLIGHT_JUMP) * knot.terms[CORNER].abs(),
            Self::Sharpen => {
                let loss = knot.place.width * knot.size();
                jump && knot.has(WIDTH)
                    && (knot.evidence() < T::of(CERTAIN) * variance
                        || loss * loss * band.norm(WIDTH) < T::of(CERTAIN * TERM_PENALTY) * variance)
            }
            Self::Raise => {
                on_offer(knot) & !knot.active != 0
                    && (misfits
                        || promises_more(knot, model)
                        || model.is_covered(0)
                        || model.colour() > T::of(COLOURED))
            }
            Self::Replace => {
                poor && (knot.kind == Kind::Spike || (jump && knot.misfit * T::of(WRONG_KIND) > knot.evidence()))
            }
            Self::ReplaceCorner => poor && knot.kind == Kind::Corner,
            Self::Split => poor && jump && knot.place.width < T::of(SHARP_RISE) && !model.knots.is_full(),
            Self::Drop => {
                let shadowed = model.knots.all().iter().any(|other| knot.is_in_shadow_of(other, band));
                knot.kind != Kind::End
                    && knot.evidence() < T::of(if shadowed { SUSPECT_PENALTY } else { CERTAIN }) * noise
            }
        }
    }

    pub(super) fn replaces(self) -> bool {
        matches!(self, Self::Replace | Self::ReplaceCorner)
    }

    /// How many more terms each knot of the cluster may need, and how many more knots.
    pub(super) fn growth(self) -> (usize, usize) {
        (if self == Self::Raise { 3 } else { 0 }, usize::from(self == Self::Split))
    }

    /// Applies it to the first knot of the cluster. Tells whether there is anything to judge.
    #[inline(never)]
    pub(super) fn apply<T: Real>(self, model: &mut Model<'_, T>) -> bool {
        if self == Self::Raise {
            return raise(model).1;
        }
        let Model { band, residual, cluster, .. } = model;
        let Some(knot) = cluster.knots.first_mut() else { return false };
        sweep::add_knot(band, residual, knot, T::ONE);
        let (place, kind, misfit) = (knot.place, knot.kind, knot.misfit);
        match self {
            Self::Flatten => {
                knot.kind = Kind::Corner;
                knot.keep(slots(JUMP, SLOTS));
                knot.recentre(-knot.terms[JUMP] / knot.terms[CORNER], T::ZERO, band);
            }
            Self::Sharpen => knot.keep(!(1 << WIDTH)),
            Self::Split => knot.keep(slots(SPIKE, CORNER)),
            _ => knot.keep(0),
        }
        sweep::add_knot(band, residual, knot, -T::ONE);
        match self {
            _ if self.replaces() => new_knot_gain(model, place.cell, place.offset, Some(kind), misfit) > T::ZERO,
            Self::Split => neighbour(model),
            _ => true,
        }
    }
}

/// Whether a knot's last term is so far above the noise that the next is likely to be significant.
fn promises_more<T: Real>(knot: &Knot<T>, model: &Model<'_, T>) -> bool {
    let top = knot.top_slot();
    knot.is_singular() && top >= CORNER && knot.energy(top, &model.band) > T::of(STRONG_TERM) * model.noise
}

/// Gives the knots of the cluster the terms on offer that would be significant. Gives what all those on offer would
/// explain, and whether a new solve is called for.
pub(super) fn raise<T: Real>(model: &mut Model<'_, T>) -> (T, bool) {
    // For each member: the next derivative, the one after it, and the width.
    let (mut gains, mut totals, misfit) = ([[T::ZERO; 3]; MEMBERS], [T::ZERO; 2], model.cluster_misfit());
    if !model.work.try_spend(solve::cost(&model.band, &model.cluster.knots, 3)) {
        return (T::ZERO, false);
    }
    let (knots, mut unsettled) = (&model.cluster.knots, T::ZERO);
    model.system.predict(&model.band, model.residual, knots, &on_offer, &mut |member, slot, gain| {
        if let Some((knot, gains)) = knots.get(member).zip(gains.get_mut(member)).filter(|(knot, _)| !knot.has(slot)) {
            gains[if slot == WIDTH { 2 } else { usize::from(slot > knot.top_slot() + 1) }] = gain;
            totals[usize::from(slot == WIDTH)] += gain;
        } else {
            unsettled += gain;
        }
    });
    let ([higher, width], mut count) = (totals, 0);
    let noise =
        model.noise.min((model.energy - higher - width - unsettled) / model.freedom(3 * knots.len())).max(model.floor);
    let least =
        T::of(TERM_PENALTY) * (noise + model.local_variance(misfit - higher - width) - model.local_variance(T::ZERO));
    let widen = width > higher * T::of(WIDTH_FIRST) && width > least * T::of(0.5);
    for (knot, [first, second, width]) in model.cluster.knots.iter_mut().zip(gains) {
        let next = knot.top_slot() + 1;
        let chosen = if widen {
            if first + second + width > least {
                slots(WIDTH, CORNER) & !(u16::from(first < least) << CORNER)
            } else {
                0
            }
        } else if second > least || first > least * T::of(TWO_AT_ONCE) {
            slots(next, next + 1)
        } else if first > least {
            slots(next, next)
        } else {
            0
        };
        let chosen = chosen & on_offer(knot) & !knot.active;
        model.work.reserve += if knot.top_slot() <= CORNER && chosen >> (CORNER + 1) != 0 { TAIL } else { 0 };
        (knot.active, count) = (knot.active | chosen, count + chosen.count_ones() as usize);
    }
    (higher + width + unsettled, count > 0 || unsettled > least)
}

/// Appends to the cluster the knot near `cell` + `offset`, of any kind but `unlike`, that would explain most. Gives how
/// much. There is this `misfit` near it.
pub(super) fn new_knot_gain<T: Real>(
    model: &mut Model<'_, T>,
    cell: usize,
    offset: T,
    unlike: Option<Kind>,
    misfit: T,
) -> T {
    let Model { band, residual, cluster, work, .. } = model;
    let (mut sums, mut trial, mut best) = ([T::ZERO; 2 * SLOTS], Knot::EMPTY, (T::ZERO, Kind::Jump, offset));
    for step in (-2..3).take_while(|_| work.try_spend(SHORT_PASS)) {
        let offset = offset + T::of_i32(step) * T::of(0.5) * band.blur;
        trial.plant(Kind::Jump, cell, offset, band.len);
        sweep::measure(band, Some(residual), &trial.place, CORNER, &mut sums);
        for kind in [Kind::Jump, Kind::Corner, Kind::Spike] {
            // The lead and its shift differ in parity, so each explains its own share.
            let [shift, lead] =
                [kind as usize - 1, kind as usize].map(|slot| (at(&sums, slot), at(&sums, slot) / band.norm(slot)));
            let gain = lead.0 * lead.1 + shift.0 * shift.1;
            if gain > best.0 && Some(kind) != unlike && shift.1.abs() < lead.1.abs() * T::of(LONGEST_STEP) {
                best = (gain, kind, offset - shift.1 / (lead.1 * band.top_frequency));
            }
        }
    }
    trial.plant(best.1, cell, best.2, band.len);
    let alone = cluster.knots.iter().all(|other| other.active == 0 || trial.gap(other, band) > T::of(CLOSE));
    trial.active |= u16::from(alone && trial.kind == Kind::Jump) << CORNER;
    trial.misfit = if unlike.is_some() { T::ZERO } else { misfit };
    if cluster.knots.extend_from_slice(from_ref(&trial)).is_ok() { best.0 } else { T::ZERO }
}

/// Appends to the cluster the jump near its first knot that would explain most together with it. Two close jumps
/// interfere, so the residual's peak is not where the second is, and every place has to be tried.
#[inline(never)]
fn neighbour<T: Real>(model: &mut Model<'_, T>) -> bool {
    let Model { band, residual, cluster, system, work, .. } = model;
    let Some(host) = cluster.knots.first() else { return false };
    let (mut pair, mut best) = ([*host; 2], (T::ZERO, T::ZERO));
    let (place, reach) = (host.place, NEAR as i32 - 1);
    for step in (-reach..reach + 1).filter(|step| step.abs() > 1) {
        let (offset, mut total) = (place.offset + T::of_i32(step) * band.stretch, T::ZERO);
        pair[1].plant(Kind::Jump, place.cell, offset, band.len);
        if cluster.knots.iter().any(|other| pair[1].collides(other, band))
            || !work.try_spend(solve::cost(band, &pair, 0))
        {
            continue;
        }
        system.predict(band, residual, &pair, &|_| 0, &mut |_, _, gain| total += gain);
        best = if total > best.0 { (total, offset) } else { best };
    }
    pair[1].plant(Kind::Jump, place.cell, best.1, band.len);
    best.0 > T::ZERO && cluster.knots.extend_from_slice(&pair[1..]).is_ok()
}
