//! Learns a table from a pool of edges: fits the edges to the table and the table to the edges in turn, and then tests
//! whether it predicts edges that it was not fitted to.

use super::equations::{Equations, Scale};
use super::pool::Pool;
use super::prior::{Prior, variance};
use crate::Real;
use crate::edge::level::difference_noise;
use crate::instrument::fit::{CURVES, Fit, TERMS};
use crate::instrument::response::StepResponse;
use crate::instrument::response::profile::Profile;
use crate::instrument::response::shape::{PAD, Shape};
use crate::instrument::tuning::{FIRST_SPAN, LARGEST_UNCERTAINTY, LEAST_EDGES, MARGIN, NARROW, SPLINE_ERROR};
use crate::linalg::ldl::packed_index;
use crate::slices::{at_or_zero, clipped, clipped_mut, set_if_inside, take_up_to};

/// The fewest rounds of learning with a prior that knows nothing of this response.
const BLIND_ROUNDS: usize = 2;
/// The fewest further rounds, with a prior that follows the response.
const INFORMED_ROUNDS: usize = 4;
/// The most rounds of each kind. Slow resonances take up to eight.
const MOST_ROUNDS: usize = 10;
/// The table has settled once a round changes the power of the heights by under this many errors of a coefficient.
const SETTLED_ERRORS: f64 = 4.0;
/// An end of the table that rings by more than this makes the table grow.
const STILL_RINGING: f64 = 1.5e-3;
/// The edges are split into this many groups, and each is predicted from the others.
const FOLDS: usize = 3;
/// This share of the edges must be predicted.
const PREDICTED: f64 = 0.6;
/// The coefficients at an end that show whether it still rings.
const END: usize = 16;
/// A misfit is still falling if a round leaves less than this share of it.
const FALLING: f64 = 0.6;

/// A table on its way to being learnt.
pub(super) struct Rounds<'a, T> {
    pool: Pool<'a, T>,
    /// Memory for the table, of which the first `len` coefficients are in use.
    table: &'a mut [T],
    len: usize,
    centre: usize,
    /// Memory for the [`Equations`]: their cross terms, and the rest.
    cross: &'a mut [T],
    memory: &'a mut [T],
    /// The first guess of the rise time.
    rise: T,
    scale: Scale<T>,
    noise: T,
    /// The sum of the squares of the heights, in the scale's unit.
    power: T,
}

/// Lays out the equations for a table of `len` coefficients.
fn equations<'a, T>(len: usize, cross: &'a mut [T], mut memory: &'a mut [T]) -> Equations<'a, T> {
    let side = len.saturating_sub(2 * PAD);
    let right = take_up_to(&mut memory, side);
    let misfits = take_up_to(&mut memory, len);
    Equations {
        matrix: take_up_to(&mut memory, packed_index(side, 0)),
        right,
        cross: clipped_mut(cross, 0, TERMS * side),
        misfits,
    }
}

fn response<T: Real>(table: &[T], len: usize) -> StepResponse<'_, T> {
    StepResponse::new(clipped(table, 0, len), T::ZERO)
}

impl<'a, T: Real> Rounds<'a, T> {
    /// Starts from a smooth step.
    pub(super) fn new(pool: Pool<'a, T>, table: &'a mut [T], cross: &'a mut [T], memory: &'a mut [T]) -> Self {
        let len = table.len().min(2 * (FIRST_SPAN.0 + FIRST_SPAN.1));
        let centre = len.saturating_sub(2 * FIRST_SPAN.1);
        let rise = T::ONE.max(pool.rise().min(T::of(8.0)));
        for (value, index) in table.iter_mut().zip(0..) {
            let x = (T::of_i32(index - centre as i32) / (rise * T::of(1.5))).max(-T::ONE).min(T::ONE);
            *value = T::of(0.5) + x * (T::of(0.75) - T::of(0.25) * x * x);
        }
        let unit = T::largest_of(pool.members().iter().map(|member| member.step.height));
        let scale = Scale { unit, misfit: T::ZERO, robust: false };
        Self { pool, table, len, centre, cross, memory, rise, scale, noise: T::ZERO, power: T::ZERO }
    }

    /// Gives the number of coefficients and their uncertainty, if the table predicts edges. The pool is left as it was.
    pub(super) fn run(mut self) -> Option<(usize, T)> {
        self.pool.set_ringing(&Shape::new(clipped(self.table, 0, self.len)), true);
        let uncertainty = self.learn().and_then(|()| self.validate());
        let shape = Shape::new(clipped(self.table, 0, self.len));
        self.pool.set_ringing(&shape, false);
        self.pool.shift(T::of_usize(self.centre) * T::of(0.5) - shape.lead_in);
        Some((self.len, uncertainty?))
    }

    fn learn(&mut self) -> Option<()> {
        self.refit_all();
        for round in 0..MOST_ROUNDS {
            let before = self.scale.misfit;
            self.refit_all();
            // A large misfit makes the prior strong, so it must not follow the table until the misfit has stopped falling.
            let falling = self.scale.misfit < before * T::of(FALLING);
            if round >= BLIND_ROUNDS && !self.grow() && !falling {
                break;
            }
            self.improve(true, |_| true)?;
            self.scale.robust = round > 0;
        }
        for round in 1..MOST_ROUNDS + 1 {
            let before = self.power;
            self.improve(false, |_| true)?;
            self.refit_all();
            // The slow part of the table settles last, and shows in the heights.
            if round >= INFORMED_ROUNDS && (self.power / before - T::ONE).abs() < T::of(SETTLED_ERRORS) * self.error() {
                break;
            }
        }
        Some(())
    }

    /// The samples before and after an edge that are fitted.
    fn reach(&self) -> (i32, i32) {
        ((self.centre / 2) as i32 + MARGIN, (self.len.saturating_sub(self.centre) / 2) as i32 + MARGIN)
    }

    /// The deviation that the misfit of the samples leaves in a coefficient.
    fn error(&self) -> T {
        self.scale.misfit * (T::of(2.0) / self.power).sqrt()
    }

    fn refit_all(&mut self) {
        let profile = Profile::new(response(self.table, self.len));
        let reach = self.reach();
        for index in 0..self.pool.fill.members {
            let Some(&member) = self.pool.members.get(index) else { break };
            let fit = Fit::new::<CURVES>(&profile, self.pool.window(index, reach), member.step);
            self.pool.replace(index, &profile.shape, member.step, fit.step);
            if let Some(member) = self.pool.members.get_mut(index) {
                member.step = fit.step;
                member.misfit = fit.variance().sqrt();
            }
        }
        // Until it is taken off, long ringing passes for noise.
        let unit = self.scale.unit;
        let clean = clipped(self.pool.samples, 0, self.pool.fill.samples.min(self.memory.len()));
        self.noise = self.pool.fill.noise.min(difference_noise(clean, unit * T::of(SPLINE_ERROR / 3.0), self.memory));
        let typical = self.pool.median(|member| member.misfit * (member.step.height / unit).abs());
        self.scale.misfit = typical.max(self.noise / unit).max(T::of(SPLINE_ERROR / 3.0));
        self.power = self.pool.members().iter().map(|member| member.step.height / unit).map(|size| size * size).sum();
    }

    /// One Gauss-Newton step on the table, from the members that are `included`.
    fn improve(&mut self, blind: bool, included: impl Fn(usize) -> bool) -> Option<()> {
        let reach = self.reach();
        let error = self.error();
        let shape = Shape::new(clipped(self.table, 0, self.len));
        let mut equations = equations(self.len, self.cross, self.memory);
        equations.clear();
        for index in (0..self.pool.fill.members).filter(|&index| included(index)) {
            equations.add_edge(&self.pool, index, &shape, reach, self.scale);
        }
        Prior { table: shape.table, centre: self.centre, rise: self.rise, blind }.add_to(
            &mut equations,
            self.scale.misfit,
            error,
        );
        equations.anchor(shape.table, self.power * T::of(0.1));
        equations.solve().then(|| self.apply(T::ONE))
    }

    /// Adds the last solution to the table, `times` times.
    fn apply(&mut self, times: T) {
        let old = Shape::new(clipped(self.table, 0, self.len));
        let lead_in = old.lead_in;
        self.pool.set_ringing(&old, false);
        let change = equations(self.len, self.cross, self.memory).right;
        self.table.iter_mut().skip(PAD).zip(change).for_each(|(value, change)| *value += *change * times);
        let new = Shape::new(clipped(self.table, 0, self.len));
        self.pool.shift(new.lead_in - lead_in);
        self.pool.set_ringing(&new, true);
    }

    /// Lengthens the ends of the table that still ring by three fifths, as far as its memory allows. Says whether it did.
    fn grow(&mut self) -> bool {
        let limit = T::of(STILL_RINGING).max(self.error() * T::of(2.0));
        let capacity = self.table.len();
        let more = |start: usize, size: usize, most: usize| {
            let rings = variance(clipped(self.table, start, start + END)) > limit * limit;
            if rings { (size * 3 / 5).min(most) & !1 } else { 0 }
        };
        let spare = capacity.saturating_sub(self.len);
        let before = more(PAD, self.centre, (capacity / 2).saturating_sub(self.centre).min(spare / 2));
        let after = more(self.len.saturating_sub(PAD + END), self.len.saturating_sub(self.centre), spare - before);
        for index in (0..self.len + before + after).rev() {
            let old = index.wrapping_sub(before);
            let value = if index >= before + self.len { T::ONE } else { at_or_zero(self.table, old) };
            set_if_inside(self.table, index, value);
        }
        self.len = self.len + before + after;
        self.centre += before;
        before + after > 0
    }

    /// The table's uncertainty, if it explains most edges when it is fitted without them.
    fn validate(&mut self) -> Option<T> {
        let count = self.pool.fill.members;
        let noise = self.noise;
        let mut predicted = 0;
        let mut jackknife = T::ZERO;
        for fold in 0..FOLDS {
            self.improve(false, |index| index % FOLDS != fold)?;
            let profile = Profile::new(response(self.table, self.len));
            let mut growth = T::ZERO;
            let mut power = T::ZERO;
            for index in (0..count).filter(|index| index % FOLDS == fold) {
                let Some(&member) = self.pool.members.get(index) else { break };
                let fit = Fit::new::<CURVES>(&profile, self.pool.window(index, (NARROW, NARROW)), member.step);
                predicted += usize::from(fit.explains(&profile, noise));
                let wide = Fit::new::<CURVES>(&profile, self.pool.window(index, self.reach()), member.step);
                let old = member.step.height / self.scale.unit;
                let new = wide.step.height / self.scale.unit;
                growth += old * (new - old);
                power += old * old;
                if let Some(member) = self.pool.members.get_mut(index) {
                    member.misfit = fit.variance().sqrt();
                }
            }
            // An error in the slow part of the table leaves no misfit, but shows in the heights.
            jackknife += (growth / power) * (growth / power) * T::of(1.0 - 1.0 / FOLDS as f64);
            self.apply(-T::ONE);
        }
        let missed = self.pool.median(|member| {
            member.misfit * member.misfit - (noise / member.step.height) * (noise / member.step.height)
        });
        let uncertainty =
            (missed.max(T::ZERO) + jackknife + self.error() * self.error()).sqrt().max(T::of(SPLINE_ERROR));
        let enough = predicted >= LEAST_EDGES && T::of_usize(predicted) >= T::of(PREDICTED) * T::of_usize(count);
        (enough && uncertainty < T::of(LARGEST_UNCERTAINTY)).then_some(uncertainty)
    }
}
