//! Decides which knots are real, and reports the jumps.

use super::band::{mode, ramp, update};
use super::knot::{CORNER, JUMP, Knot, Role, SLOTS, SPIKE, short_way};
use super::trace::Trace;
use super::{Fit, rotor, sweep};
use crate::real::cis;
use crate::slices::{at_or_zero, clipped, copy_what_fits};
use crate::transform::Plan;
use crate::{Edge, Real};

/// A knot is believed when its lead term is this many variances from zero: six standard deviations.
const CERTAIN: f64 = 36.0;
/// It must also have this many times the energy that is left near it.
const CLEAN: f64 = 5.0;
/// Its higher terms together must be below this share of its lead at the top frequency. If they are not, they cancel
/// it there, and the feature is smooth.
const DOMINANT: f64 = 0.3;
/// A jump that is rounded by this much might be two, and one that is rounded by this much is a smooth rise.
const BLUNT: f64 = 0.8;
const SMOOTH: f64 = 1.2;
/// A jump that is rounded by less than this was sampled without a filter, and does not ring.
const UNFILTERED: f64 = -0.3;
/// An unresolved pulse is worth a warning if it has this share of the energy of the strongest knot.
const NOTABLE: f64 = 0.003;
/// The data must have this share of a sharp knot's own energy in the top of the band. Two real edges cancel less.
const BORNE_OUT: f64 = 0.06;
/// A step keeps at least this share of its height for a few samples.
const LASTING: f64 = 0.3;
/// Bounds on a height, relative to the largest value. Less, if it fits poorly or lies beside an end, is what the ends or a tone have left.
/// More is not a step of this signal.
const PLAUSIBLE: [f64; 2] = [3e-4, 2.6];
/// Data in `f64` has mostly been computed in it, so its errors follow the phase and are not white: they can look like a
/// step of a few ε for each sample of the period. A step must have this many.
const ABOVE_ROUNDING: f64 = 16.0;

impl<T: Real> Fit<'_, T> {
    fn role(&self, knot: &Knot<T>, near: T) -> Role {
        // With few degrees of freedom the noise level is itself uncertain.
        let certain = T::of(CERTAIN) * (T::ONE + T::of(10.0) / self.freedom());
        if knot.lead() == SPIKE {
            return Role::Held;
        }
        // What was found late in a residual that is not noise, or beside something much larger, must fit better.
        let doubtful = near > T::of(0.5) * certain * self.noise;
        let satellite = self.is_satellite(knot, T::of(0.1));
        let certain = if satellite { certain * T::of(4.0) } else { certain };
        // A band that ends early may be a chirp's, which enough knots can imitate. So they pay for the freedom they take.
        let crowding = self.band.freedom() / self.freedom();
        let bar = certain
            * if self.band_is_guessed {
                self.variance * (crowding * crowding) * (crowding * crowding)
            } else {
                self.noise
            };
        let clean = T::of(CLEAN)
            * if doubtful && satellite {
                T::of(10.0)
            } else if doubtful && knot.late {
                T::of(8.0)
            } else {
                T::ONE
            };
        let height = knot.size().abs() * self.band.top_frequency;
        let implausible = (height < T::of(PLAUSIBLE[0]) && ((doubtful && knot.late) || self.is_near_end(knot)))
            || height * T::of(1.0 / PLAUSIBLE[1]) > self.largest
            || (!T::SINGLE && height < T::of(ABOVE_ROUNDING) * T::EPSILON * T::of_usize(self.band.len));
        if knot.end || implausible || self.evidence(knot) < bar || self.strength(knot) < clean * near {
            return Role::Nuisance;
        }
        if knot.rounding() < T::of(UNFILTERED) {
            return Role::Held;
        }
        let higher: T = clipped(&knot.terms, CORNER + 1, SLOTS).iter().map(|term| term.abs()).sum();
        let lead = knot.size().abs().max(knot.terms[CORNER].abs());
        let lower = if knot.lead() == CORNER { knot.terms[SPIKE].abs() } else { T::ZERO };
        if higher + lower < T::of(DOMINANT) * lead && knot.rounding() < T::of(SMOOTH) {
            Role::Sharp
        } else {
            Role::Nuisance
        }
    }

    /// Gives each knot its role and its uncertainty.
    /// Without a `trace`, the residual is known to be noise.
    #[inline(never)]
    pub(super) fn judge(&mut self, trace: Option<&Trace<'_, T>>) {
        for index in 0..self.knots.count {
            let Some(knot) = self.knots.get(index) else { break };
            let near = trace.map_or(T::ZERO, |trace| trace.near(knot.cell));
            let role = self.role(knot, near);
            let lone_sample = (knot.offset.abs() + knot.terms[JUMP].abs() / knot.size().abs()) < T::of(0.1)
                && at_or_zero(&knot.terms, 0).abs() < knot.size().abs() * T::of(0.1);
            self.too_close |= match knot.lead() {
                SPIKE => !lone_sample && self.is_notable(knot),
                JUMP => role == Role::Sharp && (knot.merged || knot.rounding() > T::of(BLUNT)),
                _ => false,
            };
            // From here on, the variances are those of the actual noise. About four numbers are free near a knot.
            let noise = self.noise.max(near * T::of(0.25) - self.noise * T::of(2.0));
            if let Some(knot) = self.knots.get_mut(index) {
                (knot.role, knot.stale, knot.variances) =
                    (role, near, [knot.variances[0] * noise, knot.variances[1] * noise]);
            }
        }
    }

    /// Whether an unresolved knot is worth a warning.
    fn is_notable(&self, knot: &Knot<T>) -> bool {
        self.strength(knot) > self.strongest() * T::of(NOTABLE) + T::of(4.0 * CERTAIN) * self.noise
    }

    /// Whether a lone jump that fits badly is one side of a pulse too narrow to resolve: the smoothed `data` is at
    /// much the same level three Nyquist intervals before it and after.
    fn undoes_itself(&self, knot: &Knot<T>, data: &[T]) -> bool {
        let rival = |other: &&Knot<T>| {
            self.apart(other, knot) < T::of(5.0) && other.size().abs() > knot.size().abs() * T::of(0.3)
        };
        if knot.stale < self.strength(knot) * T::of(2e-4) + T::of(CERTAIN) * self.noise
            || self.knots.all().iter().filter(rival).count() > 1
        {
            return false;
        }
        let (band, end) = (&self.band, T::of_usize(self.band.top) + T::of(0.5));
        let term = |k: usize| {
            let share = T::of_usize(k) / end;
            (mode(data, k) * rotor::phase(k, knot.cell, knot.offset, band.len)).im
                * cis(share * T::of(1.5)).im
                * ramp(T::ONE - share)
        };
        let change = T::of(-4.0) * (1..band.top + 1).map(term).sum::<T>() / T::of_usize(band.len);
        change / (knot.size() * band.top_frequency) < T::of(LASTING)
    }

    /// Demotes the sharp knots that the data does not bear out in the top third of the band. A smooth feature can be
    /// fitted with several knots that cancel each other there, or with one that leaves a misfit there.
    #[inline(never)]
    pub(super) fn confirm(&mut self, plan: &mut Plan<'_, T>, row: &mut [T]) {
        let doubtful =
            |knot: &Knot<T>| knot.stale > T::of(0.5 * CERTAIN) * self.noise || self.has_neighbour(knot, T::of(5.0));
        if !self.knots.all().iter().any(|knot| knot.role == Role::Sharp && doubtful(knot)) {
            return;
        }
        let (band, end) = (&self.band, T::of_usize(self.band.top) + T::of(0.5));
        copy_what_fits(self.spectrum, row);
        for knot in self.knots.all().iter().filter(|knot| !knot.end) {
            sweep::add(band, row, band.modes(), knot, u16::MAX, T::ONE);
        }
        let mut pulses = false;
        for index in 0..self.knots.count {
            let Some(knot) = self.knots.get(index) else { break };
            if knot.role == Role::Sharp && knot.lead() == JUMP && self.undoes_itself(knot, row) {
                pulses |= self.is_notable(knot);
                let (position, period, reach) = (knot.position(), T::of_usize(band.len), T::of(5.0) * band.stretch);
                for other in self
                    .knots
                    .all_mut()
                    .iter_mut()
                    .filter(|other| short_way(other.position() - position, period).abs() < reach)
                {
                    other.role = Role::Nuisance;
                }
            }
        }
        self.too_close |= pulses;
        let mut norm = T::ZERO;
        update(row, 0..band.len / 2 + 1, &mut |k, mode| {
            let share = T::of_usize(k) / end;
            let weight = ramp((share - T::of(0.6)) * T::of(5.0)) * ramp((T::ONE - share) * T::of(5.0));
            norm += weight * weight;
            mode * weight
        });
        plan.inverse(row);
        let (len, radius) = (band.len, (T::of(5.0) * band.stretch).to_index().min(band.len / 2));
        for knot in self.knots.all_mut().iter_mut().filter(|knot| knot.role == Role::Sharp) {
            let near = (0..2 * radius + 1)
                .map(|step| at_or_zero(row, (knot.cell + len + step - radius).checked_rem(len).unwrap_or(0)));
            let energy = near.map(|value| value * value).sum::<T>() / T::of_usize(2 * len);
            if energy < T::of(BORNE_OUT) * norm * knot.size() * knot.size() {
                knot.role = Role::Nuisance;
            }
        }
    }

    /// Puts the sharp knots in their final places, and writes the strongest jumps to `edges`, from left to right.
    #[inline(never)]
    pub(crate) fn conclude(&mut self, edges: &mut [Edge<T>]) -> usize {
        let is_edge = |knot: &Knot<T>| knot.lead() == JUMP && knot.role != Role::Nuisance;
        for knot in self.knots.room.iter_mut().take(self.knots.count).filter(|knot| knot.role == Role::Sharp) {
            knot.recentre(knot.shift(), self.band.top_frequency, self.band.len);
        }
        let count = self.knots.all().iter().filter(|knot| is_edge(knot)).count();
        for _ in edges.len()..count {
            self.knots.overflowed = true;
            let (index, _) = self.knots.weakest(&|knot| if is_edge(knot) { knot.size().abs() } else { T::MAX });
            if let Some(knot) = self.knots.get_mut(index) {
                knot.role = Role::Nuisance;
            }
        }

        let (frequency, period) = (self.band.top_frequency, T::of_usize(self.band.len));
        let mut count = 0;
        for knot in self.knots.all().iter().filter(|knot| is_edge(knot)) {
            let position = knot.position();
            let position = if position < T::ZERO { position + period } else { position };
            let edge = Edge {
                position: if position < period { position } else { T::ZERO },
                height: knot.size() * frequency,
                position_uncertainty: knot.variances[1].sqrt() / (knot.size().abs() * frequency),
                height_uncertainty: knot.variances[0].sqrt() * frequency,
            };
            count = crate::edge::insert_sorted(edges, count, edge);
        }
        count
    }
}
