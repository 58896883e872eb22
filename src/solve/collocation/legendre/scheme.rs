//! The right-hand side of the Legendre spectral viscosity scheme (Guo, Ma and Tadmor 2001, eq. 2.14).

use super::super::range::{GROWTH, Range};
use super::LegendreSvOptions;
use crate::Real;
use crate::slices::{at, copy};
use crate::solve::{Boundary, Flux, Setting, Stepper, System};
use crate::transform::{LegendrePlan, integrate_by_parts};
use crate::viscosity::{LegendreViscosity, inverse_norm};

/// How often the stiff part is taken: the order in time of the stabilised rate, which matches RK4's.
const ORDER: usize = 4;
/// h over dt. Viscous eigenvalues then stay below `ORDER`/h = 2/dt, inside the real limit of both steppers.
const IMPLICIT_STEP: f64 = 2.0;
/// Inflow is sampled at times ahead that grow by this factor, so that a step never outruns a rising speed.
const LOOK_AHEAD: f64 = 4.0;
/// The most such samples: from the clock's rounding error, they reach beyond 10^22 times the time.
const LOOKS: usize = 64;

pub(super) struct Scheme<'a, T, F, B> {
    pub(super) flux: &'a F,
    pub(super) boundary: &'a B,
    pub(super) options: LegendreSvOptions<T>,
    pub(super) plan: LegendrePlan<'a, T>,
    pub(super) tabulated: &'a mut Setting<LegendreViscosity<T>>,
    /// Its q_k.
    pub(super) factors: &'a mut [T],
    pub(super) modes: &'a mut [T],
    pub(super) scratch: &'a mut [T],
    /// The largest absolute value that has been prescribed at an end.
    pub(super) largest_inflow: &'a mut T,
    /// ε in this step, for the coordinate ξ.
    pub(super) amplitude: T,
}

impl<T: Real, F: Flux<T>, B: Boundary<T>> Scheme<'_, T, F, B> {
    fn inflow(&self, time: T) -> impl Iterator<Item = T> + use<T, F, B> {
        self.boundary.inflow(time).into_iter().flatten()
    }

    /// Writes the modes of −f(u)_x into `self.modes`, with Godunov's fluxes F through the two ends.
    fn transport(&mut self, time: T, values: &[T]) {
        let len = values.len();
        let inside @ [first, last] = [at(values, 0), at(values, len - 1)];
        let [before, after] = self.boundary.outside(time, inside);
        if !(before.is_finite() && after.is_finite()) {
            // Godunov's flux compares its arguments, and could drop a NaN.
            return self.modes.fill(before + after);
        }
        // Fluxes count from that at the left end, so that a constant state has a rate of exactly zero.
        let entering = self.flux.godunov(before, first);
        let leaving = self.flux.godunov(last, after) - entering;
        self.scratch.iter_mut().zip(values).for_each(|(slot, &u)| *slot = self.flux.value(u) - entering);
        self.plan.forward(self.scratch, self.modes);
        let scale = T::ONE / self.options.domain.half();
        integrate_by_parts(self.modes, [T::ZERO, leaving], |k| scale * inverse_norm(k, len));
    }

    /// The height of a jump with the largest of the upper half of the modes: it has modes of up to height/√k.
    fn upper_jump(&mut self, values: &[T]) -> T {
        self.plan.forward(values, self.modes);
        let upper = self.modes.iter().enumerate().skip(values.len() / 2);
        T::largest_of(upper.map(|(k, &mode)| mode * T::of_usize(k).sqrt()))
    }

    /// Transport's eigenvalues are at most n(n + 1)/4 + n times the speed in ξ, for degree n: the first term is the
    /// corner of the differentiation matrix, and the second covers low degrees. They lie anywhere in the left half-plane.
    fn limit(&self, stepper: Stepper, range: Range<T>) -> T {
        let degree = T::of_usize(self.factors.len() - 1);
        let radius = range.speed(self.flux) * degree * (T::of(0.25) * (degree + T::ONE) + T::ONE);
        stepper.disc_limit::<T>() * self.options.domain.half() / radius
    }
}

impl<T: Real, F: Flux<T>, B: Boundary<T>> System<T> for Scheme<'_, T, F, B> {
    fn begin_step(&mut self, time: T, values: &[T]) {
        let (range, flux, given) = (Range::of(values).with(self.inflow(time)), self.flux, self.options.viscosity);
        let safe = given.for_any_flux().filter(|_| range.may_miss_entropy(flux, || self.upper_jump(values)));
        let viscosity = safe.unwrap_or(given);
        if self.tabulated.change_to(viscosity) {
            let factor = viscosity.factors(values.len());
            self.factors.iter_mut().enumerate().for_each(|(k, slot)| *slot = factor(k));
        }
        let (speed, half) = (range.speed(flux), self.options.domain.half());
        self.amplitude = self.options.viscosity.amplitude_for(values.len(), speed * half) / half / half;
    }

    /// The rate r of eq. 2.14, less (hεV (1 + hεV)⁻¹)⁴ r. That changes it by O(dt⁴), keeps the mean and every steady
    /// state, and takes the viscosity's O(1/N³) limit off the step.
    fn rate(&mut self, time: T, dt: T, values: &[T], rate: &mut [T]) {
        *self.largest_inflow = self.inflow(time).fold(*self.largest_inflow, |most, value| most.max(value.abs()));
        self.transport(time, values);
        let stiffness = self.options.viscosity.stiffness(|k| at(self.factors, k));
        self.plan.forward(values, rate);
        stiffness.multiply(-self.amplitude, rate);
        self.modes.iter_mut().zip(&*rate).for_each(|(mode, &viscous)| *mode += viscous);
        copy(self.modes, rate);
        for _ in 0..ORDER {
            stiffness.keep_stiff_part(T::of(IMPLICIT_STEP) * dt * self.amplitude, rate, self.scratch);
        }
        self.modes.iter_mut().zip(&*rate).for_each(|(mode, &stiff)| *mode -= stiff);
        self.plan.inverse(self.modes, rate);
    }

    fn step_limit(&mut self, stepper: Stepper, time: T, values: &[T]) -> T {
        let mut range = Range::of(values).with(self.inflow(time));
        let mut limit = self.limit(stepper, range);
        let (mut safe, mut ahead) = (T::ZERO, T::EPSILON * time.abs().max(limit.min(T::ONE)));
        for _ in 0..self.inflow(time).next().map_or(0, |_| LOOKS) {
            if safe >= limit || !(time + ahead).is_finite() {
                break;
            }
            range = range.with(self.inflow(time + ahead));
            limit = self.limit(stepper, range).max(safe);
            (safe, ahead) = (ahead, (T::of(LOOK_AHEAD) * ahead).min(limit));
        }
        limit
    }

    fn bound(&mut self, _: T, initial: T) -> T {
        T::of(GROWTH) * initial.max(*self.largest_inflow)
    }
}
