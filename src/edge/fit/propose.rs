//! Moves: changes to the model that might be worth their penalty. A proposal edits the cluster, which holds copies, and
//! leaves the list of singularities as it is. [`select`](super::select) decides.

use core::slice::from_ref;

use super::band::ORDERS;
use super::model::Model;
use super::noise::{CERTAIN, NEAR, QUIET, TERM_PENALTY};
use super::singularity::{CORNER, Kind, LONGEST_STEP, SPIKE, Singularity, WIDTH, last_order, orders};
use super::solve::{self, MEMBERS};
use super::sweep;
use super::work::{SHORT_PASS, TAIL};
use crate::Real;
use crate::slices::at;

/// A term with this energy is likely to be followed by one that is significant.
const STRONG_TERM: f64 = 3000.0;
/// A width is proposed before higher terms if it explains this share of what they do, on top of them.
const WIDTH_FIRST: f64 = 0.05;

/// What can be tried on a singularity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// A width that hardly differs from zero is dropped.
    Sharpen,
    /// The singularities of the cluster get a width, or more derivatives.
    Raise,
    /// The singularity is replaced by the best of another kind.
    Replace,
    /// The same for a corner. It may be a small jump, which has to be tried before a neighbour is split to make up for it.
    ReplaceCorner,
    /// The singularity gets a close neighbour, in place of the terms that may have been standing in for one.
    Split,
    /// The singularity is taken out.
    Drop,
}

/// The terms that a singularity could be given: the next two derivatives, one of each parity, and a width.
fn on_offer<T: Real>(singularity: &Singularity<T>) -> u16 {
    let last = match singularity.kind {
        Kind::Spike => 0,
        Kind::End => CORNER + 2,
        Kind::Jump | Kind::Corner => last_order::<T>(),
    };
    let derivatives = orders(singularity.top_order() + 1, singularity.top_order() + 2) & orders(0, last);
    derivatives | u16::from(singularity.kind == Kind::Jump) << WIDTH
}

/// Whether a singularity's last term is so far above the noise that the next is likely to be significant.
fn promises_more<T: Real>(singularity: &Singularity<T>, model: &Model<'_, T>) -> bool {
    let top = singularity.top_order();
    singularity.is_singular()
        && top >= CORNER
        && singularity.energy(top, &model.band) > T::of(STRONG_TERM) * model.noise
}

/// Whether a jump has a width, and that or the jump itself is not certain.
fn has_uncertain_width<T: Real>(jump: &Singularity<T>, model: &Model<'_, T>) -> bool {
    let certain = T::of(CERTAIN) * model.local_variance(jump.misfit);
    let term = jump.place.width * jump.size();
    jump.has(WIDTH)
        && (jump.evidence() < certain || term * term * model.band.norm(WIDTH) < T::of(TERM_PENALTY) * certain)
}

impl Move {
    /// Whether there is a reason to try it on `singularity`.
    pub(super) fn suits<T: Real>(self, singularity: &Singularity<T>, model: &Model<'_, T>) -> bool {
        let is_jump = singularity.kind == Kind::Jump;
        let misfits = singularity.misfit > T::of(QUIET) * model.noise;
        match self {
            Self::Sharpen => is_jump && has_uncertain_width(singularity, model),
            Self::Raise => {
                // A term is cheaper than a singularity, so less of a misfit calls for one.
                let may_misfit = singularity.misfit > T::of(0.5 * QUIET) * model.noise;
                on_offer(singularity) & !singularity.active != 0
                    && (may_misfit || promises_more(singularity, model) || model.is_covered())
            }
            Self::Replace => misfits && (is_jump || singularity.kind == Kind::Spike),
            Self::ReplaceCorner => misfits && singularity.kind == Kind::Corner,
            Self::Split => misfits && is_jump && !singularity.is_wide() && !model.singularities.is_full(),
            Self::Drop => singularity.kind != Kind::End && singularity.evidence() < T::of(CERTAIN) * model.noise,
        }
    }

    /// How many more terms each singularity of the cluster may need.
    pub(super) fn new_terms(self) -> usize {
        if self == Self::Raise { 3 } else { 0 }
    }

    /// How many singularities it appends to the cluster.
    pub(super) fn new_singularities(self) -> usize {
        usize::from(matches!(self, Self::Split | Self::Replace | Self::ReplaceCorner))
    }

    /// Applies it to the first singularity of the cluster. Tells whether there is anything to judge.
    #[inline(never)]
    pub(super) fn apply<T: Real>(self, model: &mut Model<'_, T>) -> bool {
        let kept = match self {
            Self::Raise => return raise(model),
            Self::Sharpen => !(1 << WIDTH),
            Self::Split => orders(SPIKE, CORNER),
            Self::Replace | Self::ReplaceCorner | Self::Drop => 0,
        };
        let Model { band, residual, cluster, .. } = model;
        let Some(singularity) = cluster.singularities.first_mut() else { return false };
        let Singularity { place, kind, .. } = *singularity;
        sweep::add_singularity(band, residual, singularity, T::ONE);
        singularity.keep(kept);
        sweep::add_singularity(band, residual, singularity, -T::ONE);
        match self {
            Self::Replace | Self::ReplaceCorner => {
                best_new_singularity(model, place.cell, place.offset, Some(kind), T::ZERO) > T::ZERO
            }
            Self::Split => best_neighbour(model),
            _ => true,
        }
    }
}

/// The energy that the terms on offer to one singularity would explain, each beyond those before it.
#[derive(Clone, Copy)]
struct Gains<T> {
    next: T,
    after_next: T,
    width: T,
}

/// What the terms on offer to a cluster would explain.
struct Forecast<T> {
    members: [Gains<T>; MEMBERS],
    /// The sums over all members: for their derivatives, for their widths, and for the terms that they already have.
    derivatives: T,
    widths: T,
    unsettled: T,
}

impl<T: Real> Forecast<T> {
    /// For the cluster of a `model`, unless there is no work left for it.
    #[inline(never)]
    fn of(model: &mut Model<'_, T>) -> Option<Self> {
        if !model.work.try_spend(solve::cost(&model.band, &model.cluster.singularities, 3)) {
            return None;
        }
        let none = Gains { next: T::ZERO, after_next: T::ZERO, width: T::ZERO };
        let mut forecast = Self { members: [none; MEMBERS], derivatives: T::ZERO, widths: T::ZERO, unsettled: T::ZERO };
        let singularities = &model.cluster.singularities;
        model.system.predict(&model.band, model.residual, singularities, &on_offer, &mut |member, order, gain| {
            let Some((singularity, gains)) = singularities.get(member).zip(forecast.members.get_mut(member)) else {
                return;
            };
            if singularity.has(order) {
                forecast.unsettled += gain;
            } else if order == WIDTH {
                gains.width = gain;
                forecast.widths += gain;
            } else {
                *(if order > singularity.top_order() + 1 { &mut gains.after_next } else { &mut gains.next }) = gain;
                forecast.derivatives += gain;
            }
        });
        Some(forecast)
    }

    fn total(&self) -> T {
        self.derivatives + self.widths + self.unsettled
    }
}

/// The energy that more terms for the singularities of the cluster would explain.
pub(super) fn gain_of_more_terms<T: Real>(model: &mut Model<'_, T>) -> T {
    Forecast::of(model).map_or(T::ZERO, |forecast| forecast.total())
}

/// Gives the singularities of the cluster the terms on offer that would be significant. Tells whether a new solve is called for.
fn raise<T: Real>(model: &mut Model<'_, T>) -> bool {
    let Some(forecast) = Forecast::of(model) else { return false };
    // The noise and the misfit are taken as they would be with those terms.
    let energy_left = model.energy - forecast.total();
    let noise = model.noise.min(energy_left / model.freedom(3 * model.cluster.singularities.len())).max(model.floor);
    let misfit_left = model.cluster_misfit() - forecast.derivatives - forecast.widths;
    let least = T::of(TERM_PENALTY) * (noise + model.local_variance(misfit_left) - model.local_variance(T::ZERO));
    let widens = forecast.widths > forecast.derivatives * T::of(WIDTH_FIRST) && forecast.widths > least * T::of(0.5);

    let mut has_grown = false;
    for (singularity, gains) in model.cluster.singularities.iter_mut().zip(forecast.members) {
        let next = singularity.top_order() + 1;
        let wanted = match widens {
            true if gains.next + gains.after_next + gains.width > least => 1 << WIDTH,
            false if gains.after_next > least => orders(next, next + 1),
            false if gains.next > least => orders(next, next),
            _ => 0,
        };
        let added = wanted & on_offer(singularity) & !singularity.active;
        if singularity.top_order() <= CORNER && added >> (CORNER + 1) != 0 {
            model.work.reserve += TAIL;
        }
        singularity.active |= added;
        has_grown |= added != 0;
    }
    has_grown || forecast.unsettled > least
}

/// Appends to the cluster the singularity near `cell` + `offset`, of any kind but `unlike`, that would explain most. Gives how
/// much. There is this `misfit` near it.
pub(super) fn best_new_singularity<T: Real>(
    model: &mut Model<'_, T>,
    cell: usize,
    offset: T,
    unlike: Option<Kind>,
    misfit: T,
) -> T {
    let Model { band, residual, cluster, work, .. } = model;
    let mut sums = [T::ZERO; 2 * ORDERS];
    let mut trial = Singularity::EMPTY;
    let mut best_gain = T::ZERO;
    let mut best_kind = Kind::Jump;
    let mut best_offset = offset;
    for half_intervals in -2..3 {
        if !work.try_spend(SHORT_PASS) {
            break;
        }
        let offset = offset + T::of_i32(half_intervals) * T::of(0.5) * band.blur;
        trial.plant(Kind::Jump, cell, offset, band.len);
        sweep::measure(band, Some(residual), &trial.place, CORNER, &mut sums);
        for kind in [Kind::Jump, Kind::Corner, Kind::Spike] {
            // The leading term and the one that moves it differ in parity, so each explains its own share.
            let leading = kind as usize;
            let size = at(&sums, leading) / band.norm(leading);
            let shift = at(&sums, leading - 1) / band.norm(leading - 1);
            let gain = size * at(&sums, leading) + shift * at(&sums, leading - 1);
            if gain > best_gain && Some(kind) != unlike && shift.abs() < size.abs() * T::of(LONGEST_STEP) {
                best_gain = gain;
                best_kind = kind;
                best_offset = offset - shift / (size * band.top_frequency);
            }
        }
    }
    trial.plant(best_kind, cell, best_offset, band.len);
    trial.misfit = misfit;
    if cluster.singularities.extend_from_slice(from_ref(&trial)).is_ok() { best_gain } else { T::ZERO }
}

/// Appends to the cluster the jump near its first singularity that would explain most together with it. Two close jumps
/// interfere, so the residual's peak is not where the second is, and every place has to be tried.
#[inline(never)]
fn best_neighbour<T: Real>(model: &mut Model<'_, T>) -> bool {
    let Model { band, residual, cluster, system, work, .. } = model;
    let Some(host) = cluster.singularities.first() else { return false };
    let place = host.place;
    let mut pair = [*host; 2];
    // With a change of slope, so close a jump would be too free.
    let plant = |singularity: &mut Singularity<T>, offset: T| {
        singularity.plant(Kind::Jump, place.cell, offset, band.len);
        singularity.keep(!(1 << CORNER));
    };
    let mut best_gain = T::ZERO;
    let mut best_offset = T::ZERO;
    for intervals in 1 - NEAR as i32..NEAR as i32 {
        let offset = place.offset + T::of_i32(intervals) * band.stretch;
        plant(&mut pair[1], offset);
        let is_clear = !cluster.singularities.iter().any(|other| pair[1].collides(other, band));
        if is_clear && work.try_spend(solve::cost(band, &pair, 0)) {
            let mut total = T::ZERO;
            system.predict(band, residual, &pair, &|_| 0, &mut |_, _, gain| total += gain);
            if total > best_gain {
                best_gain = total;
                best_offset = offset;
            }
        }
    }
    plant(&mut pair[1], best_offset);
    best_gain > T::ZERO && cluster.singularities.extend_from_slice(&pair[1..]).is_ok()
}
